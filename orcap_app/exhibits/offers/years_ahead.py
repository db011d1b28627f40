"""What the plan's years mean for staff who would arrange their lives round its shifts."""

from orcap_app.exhibits.plan.dates import Calendar
from orcap_app.planning.expansion.outcome import Outcome
from orcap_app.planning.sources import LONGER_LIST
from orcap_app.study.recommendation import Recommendation
from orcap_app.wording import count, listed


def not_needed_yet(answer: Recommendation) -> list[str]:
    """One warning, or none. It stands on agreed terms too, whose start date is typed freely."""
    if not answer.recommended or (year := answer.outcome.starts_in_year) == 1:
        return []
    calendar = Calendar.of(answer.study.scenario)
    start = calendar.start_of(year) if calendar.start else f"year {year} of the plan"
    return [f"These shifts are not needed until {start}."]


def _when_they_stop(outcome: Outcome, calendar: Calendar) -> list[str]:
    """A plan may drop a shift once a room opens."""
    stopping: dict[str, list[str]] = {}
    for kind in outcome.kinds_that_week:
        runs = {year.number: kind in year.week.shifts for year in outcome.chosen.years[outcome.starts_in_year :]}
        if stops := next((number for number in runs if not runs[number]), None):
            returns = next((number for number in runs if number > stops and runs[number]), None)
            again = f", and start again in {calendar.start_of(returns)}" if returns else ""
            stopping.setdefault(f"stop {calendar.at_end_of(stops - 1)}{again}", []).append(kind.plural)
    each = "; ".join(f"{listed(kinds)} {when}" for when, kinds in stopping.items())
    return [f"In the plan, {each}."] if each else []


def _when_they_grow(outcome: Outcome, calendar: Calendar) -> list[str]:
    offered, busiest = outcome.year, max(outcome.chosen.years, key=lambda year: year.week.extra_lists)
    if offered is None or busiest.week.extra_lists <= offered.week.extra_lists:
        return []
    noun = LONGER_LIST.noun if set(busiest.week.shifts) == {LONGER_LIST} else "extra list"
    return [
        f"By {calendar.name(busiest.number)} the plan has {count(busiest.week.extra_lists, noun)} a week. "
        f"This offer covers only {offered.week.extra_lists:,}."
    ]


def years_ahead(answer: Recommendation) -> list[str]:
    """One warning, or none: when the shifts start, stop and grow."""
    if not (answer.recommended and answer.planned):
        return []
    outcome, calendar = answer.outcome, Calendar.of(answer.study.scenario)
    said = [*not_needed_yet(answer), *_when_they_stop(outcome, calendar), *_when_they_grow(outcome, calendar)]
    return [" ".join(said)] if said else []
