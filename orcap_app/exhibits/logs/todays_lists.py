"""Today's lists as a log shows them, so that a manager can recognise the hospital."""

from orcap_app.exhibits.table import Table
from orcap_app.planning.logs.demand import weekday
from orcap_app.planning.logs.todays_lists import ListsOfADay, TodaysLists
from orcap_app.planning.logs.trend import Trend
from orcap_app.planning.sources import DAY_NAMES, OWN_DAY_KINDS
from orcap_app.wording import FULL_DAY_NAMES, clock, count, number, percent, some

_WEEKS_IN_ALL_SEASONS = 52


def lists_tables(found: TodaysLists, assumed_end: str = "") -> list[Table]:
    """One table, or none where the log lacks rooms, times or days enough. `assumed_end` is a remark on the hours."""
    usual, weekdays = found.on(), found.weekdays
    if found.use is None or usual is None or weekdays is None:
        return []

    def row(name: str, day: ListsOfADay, days: int = 1) -> tuple[str, ...]:
        late = None if day.late_minutes is None else days * day.late_minutes / 60
        paid = days * day.lists * (found.ends - found.opens) / 60
        return name, number(days * day.lists, 1), number(paid), percent(day.use), number(late, 1)

    rows = [row(FULL_DAY_NAMES[name], day) for name in weekdays if (day := found.on(name))]
    caption = (
        f"A list is one room's day with an elective case, paid from {clock(found.opens)} to {clock(found.ends)}. Cases "
        f"of any kind and their turnovers fill it, but not after it has ended. {assumed_end}"
    )
    headings = "", "Lists", "Paid hours", "Filled", "Late hours"
    return [Table("Today's lists", headings, [*rows, row("A week", usual, len(weekdays))], caption.strip())]


def _lists_on_days_off(found: TodaysLists) -> list[str]:
    """A day that has some lists, but too few to be a working day, is still open to a plan."""
    cases, weekdays, notes = found.source.planned.cases, found.weekdays, []
    listed = cases.only(cases.elective & (cases.room_day >= 0))
    weeks = len(set((found.source.working_days // len(DAY_NAMES)).tolist()))
    for kind in OWN_DAY_KINDS if weekdays else ():
        days = set(listed.day[weekday(listed.day) == DAY_NAMES.index(kind.days[0])].tolist())
        if weekdays and kind.days[0] not in weekdays and 2 * len(days) >= weeks:
            notes.append(
                f"The log already has small elective lists on {count(len(days), kind.noun)}. Any {kind.noun} rooms in "
                "the plan come on top of those."
            )
    return notes


def lists_cautions(found: TodaysLists) -> list[str]:
    notes = _lists_on_days_off(found)
    if names := [f"“{name}”" for name in found.rooms_for_add_ons]:
        holds, is_it = ("holds", "it is") if len(names) == 1 else ("hold", "they are")
        notes.append(f"{some(names)} {holds} only or mainly emergencies and add-ons, so {is_it} not among the rooms.")
    return notes


def trend_sentence(trend: Trend, typed_growth: float | None = None) -> str:
    words = (
        f"Over {count(trend.weeks, 'week')}, the log's own trend is {percent(trend.value, 1)} a year (95% interval "
        f"{percent(trend.low, 1)} to {percent(trend.high, 1)})"
    )
    if typed_growth is not None:
        words += f", against the plan's {percent(typed_growth, 1)}"
    return f"{words}." if trend.weeks >= _WEEKS_IN_ALL_SEASONS else f"{words}; under a year, that may be the season."
