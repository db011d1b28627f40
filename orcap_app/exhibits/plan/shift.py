"""A planned shift: its hours, its cases and its handover, and how it fared when tried."""

from dataclasses import replace

import numpy as np

from orcap_app.exhibits.chart import Axis, Boxes, Chart, Dots, Mark, Rule, clock_axis, spans
from orcap_app.exhibits.colours import GREY
from orcap_app.exhibits.rooms.day import check_table, day_chart, promise
from orcap_app.exhibits.table import Cell, Table
from orcap_app.planning.expansion.contract.program import Contract
from orcap_app.planning.expansion.week.lists import Lists
from orcap_app.planning.expansion.week.menu import AnyShift, StaffedShift
from orcap_app.planning.inputs import HandoverRule, Pool
from orcap_app.planning.logs.shift_backtest import ShiftBacktest
from orcap_app.planning.rooms.day import HOME_IN_TIME
from orcap_app.planning.rooms.longer_lists import LongerLists
from orcap_app.planning.rooms.replay import Check
from orcap_app.planning.rooms.shift import Shift
from orcap_app.planning.rooms.shift_replay import Delivered
from orcap_app.planning.sources import LONGER_LIST, WEEKDAYS, ShiftKind
from orcap_app.study.offers.offer import OfferedShift
from orcap_app.wording import NONE, clock, count, days_in_words, money, number, percent, plain, some


def hours_of(shift: AnyShift) -> str:
    ends = shift.each.booked_until if isinstance(shift, LongerLists) else shift.home_by
    return f"{clock(shift.opens)} to {clock(ends)}"


def days_text(kind: ShiftKind, days: tuple[str, ...]) -> str:
    """ "Tuesday to Thursday evenings", "Monday and Friday evenings" or "Saturdays". No days is every one."""
    if len(kind.days) == 1 or kind == LONGER_LIST:
        return kind.plural
    if days in ((), WEEKDAYS):
        return f"every weekday {kind.noun}"
    return f"{days_in_words(days)} {kind.plural}"


def days_of(shift: AnyShift | OfferedShift) -> str:
    return days_text(shift.kind, shift.days)


def what_opens(shift: AnyShift) -> str:
    if isinstance(shift, LongerLists):
        return f"{count(shift.a_week, 'longer list')} a week"
    return f"{count(shift.rooms, 'room')} on {days_of(shift)}"


def size_of(shift: AnyShift) -> str:
    if isinstance(shift, LongerLists):
        return f"{count(shift.a_week, 'list')} a week"
    rooms, cap = shift.shape.rooms, shift.shape.cases_per_room
    return f"{count(rooms, 'room')}, {'up to ' * (cap > 1)}{count(cap, 'case')}{' each' * (rooms > 1)}"


def bonuses_paid(contract: Contract, currency: str) -> str:
    """Such as “Surgeons £105”. It is empty where nobody is paid one."""
    return some([f"{name} {money(bonus, currency)}" for name, bonus in contract.bonuses.items() if bonus >= 0.5], 4)


def terms_in_words(contract: Contract, currency: str, verb: str = "promise") -> str:
    paid = bonuses_paid(contract, currency)
    pay = f" and pay {paid} extra a shift" if paid else ", with no bonus"
    return f"{verb} {promise(contract.reliability)} on-time starts{pay}"


def kinds_of_case(pool: Pool) -> str:
    if pool.longest_expected_minutes:
        how = "cases booked for" if pool.by_booked_time else "procedures that usually take"
        return f"{how} {plain(pool.longest_expected_minutes)} minutes or less"
    if pool.of_any_length:
        return "planned cases of any kind"
    return f"“{pool.name}”, which take {number(pool.case_mean_minutes)} minutes on average with turnover"


def handover_rule(rule: HandoverRule | None, rooms: int) -> str:
    if rule != "any":
        return "Each evening team takes over its own room when that room's day list has ended." if rule else ""
    first = "the first room" if rooms == 1 else f"the first {rooms} rooms"
    return f"The evening takes {first} to come free. A day list that is still running stays with its day team."


def overrun_sentence(lists: LongerLists) -> str:
    """Paid hours are not the time at which staff go home."""
    longer, ordinary = lists.each.fullest
    return (
        f"The fullest longer lists have {count(longer, 'case')}, and end by {clock(lists.home_by)} nine times in ten. "
        f"The fullest ordinary lists have {ordinary}, and end by {clock(lists.each.ordinary_home_by)}."
    )


def _longer_lists_sentence(lists: LongerLists) -> str:
    return (
        f"A longer list is booked and paid until {clock(lists.each.booked_until)}, with the same team. "
        f"It does {number(lists.more_cases, 1)} more cases on average, and the plan has {lists.a_week} a week. "
        f"{overrun_sentence(lists)}"
    )


def _paid_hours(shift: Shift) -> str:
    """A shift's hours allow for a slow day, so the plan need not pay for them all."""
    paid_until = shift.opens + shift.day.point.day_minutes
    return f"Staff are paid until {clock(paid_until)}, and overtime if they work later."


def shift_sentence(staffed: StaffedShift) -> str:
    if isinstance(shift := staffed.shift, LongerLists):
        return _longer_lists_sentence(shift)
    shape = shift.shape
    usual = staffed.spill_taken / staffed.shifts_a_day
    does = f"A shift does {number(shape.cases_per_shift, 1)} cases"
    if abs(usual / shape.cases_per_shift - 1) > 0.03:
        length = "shorter" if usual < shape.cases_per_shift else "longer"
        does += f"; being {length} than most, they free the day time of {number(usual, 1)} average ones"
    return (
        f"{count(shape.rooms, 'room opens', 'rooms open')} on {days_of(shift)}, {hours_of(shift)}, with at most "
        f"{count(shape.cases_per_room, 'case')} in {'it' if shape.rooms == 1 else 'each'}, "
        f"for {kinds_of_case(shape.pool)}. {does}. {_paid_hours(shift)} {handover_rule(shape.rules.rule, shape.rooms)}"
    ).strip()


def shift_chart(shift: Shift, latest_finish: float, title: str = "") -> Chart:
    """The chart of a day, under a row for the handover if there is one."""
    day, shape = day_chart(shift.day), shift.shape
    title = title or f"A full {shift.kind.noun} in one room"
    limit = Rule(f"Latest finish, {clock(latest_finish)}", latest_finish)
    if shape.rules.rule is None:
        return replace(day, title=title, marks=[*(mark for mark in day.marks if not isinstance(mark, Rule)), limit])
    early, late = replace(shape.rules, earliest_start=0).handover(shape.rooms).quantile(np.array([0.1, 0.9]))
    marks: list[Mark] = [
        spans("Room comes free, 8 days in 10", [0], [early], [max(late, early + 2)], 0.4, GREY, pale=True)
    ]
    for mark in day.marks:
        if isinstance(mark, Boxes):
            marks.append(replace(mark, bottom=np.add(mark.bottom, 1), top=np.add(mark.top, 1)))
        elif isinstance(mark, Dots):
            marks.append(replace(mark, y=np.add(mark.y, 1)))
    marks.append(limit)
    opens = max(min(float(early), shift.opens), shift.opens - 180)
    return Chart(title, clock_axis(opens), Axis("", names=["Day list", *day.y.names]), marks, data=day.data)


def _delivered_rows(reliability: float, found: Delivered) -> list[tuple[str, str, str]]:
    cases = [
        (f"Case {at}: room free at its start", promise(reliability), percent(share, 1))
        for at, share in enumerate(found.on_time, 1)
    ]
    return [*cases, ("A full list ends in time", percent(HOME_IN_TIME), percent(found.finished, 1))]


def shift_check_table(shift: Shift, check: Check, full: Delivered) -> Table:
    table = check_table(shift.day, check)
    waits, _, cost = table.rows
    return replace(table, rows=[*((*row, NONE) for row in _delivered_rows(shift.reliability, full)), waits, cost])


def lists_sentence(lists: Lists) -> str:
    could = some([f"{name} {count}" for name, count in lists.by_service.items()], 6)
    needed = f"It takes {count(lists.needed, 'list')} a week, each from one service."
    return (
        f"{needed} From their own cases they could fill: {could}."
        if could
        else f"{needed} None has cases enough for one."
    )


def backtest_sentence(test: ShiftBacktest) -> str:
    worst, finished = min(test.delivered.on_time), test.delivered.finished
    return (
        "On logged cases that it had not seen, the shift "
        f"{'kept' if test.kept else 'fell short of'} its promise: every case "
        f"found its room free on at least {percent(worst)} of days ({promise(test.reliability)} promised), and "
        f"{percent(finished)} ended in time ({percent(HOME_IN_TIME)} promised)."
    )


def backtest_table(test: ShiftBacktest) -> Table:
    rows: list[tuple[Cell, ...]] = list(_delivered_rows(test.reliability, test.delivered))
    for weekday in test.weekdays:
        shares = (*weekday.delivered.on_time, weekday.delivered.finished)
        rows = [(*row, percent(share)) for row, share in zip(rows, shares, strict=True)]
    if test.weekdays:
        rows.append(("Days replayed", NONE, number(test.days), *(number(each.days) for each in test.weekdays)))
    part = "the first two thirds of the log's days" if test.by_date else "a random two thirds of the log"
    handovers = (
        "Its rooms came free as they did on those days, after emergencies and add-ons too."
        if test.days
        else "The day lists were simulated." * test.kind.follows_day_lists
    )
    return Table(
        f"Tried on logged cases: the planned {test.kind.noun}",
        ("", "Promised", "Delivered", *(weekday.name for weekday in test.weekdays)),
        rows,
        f"The same shift was timetabled from {part} alone, and filled with the {test.cases:,} real cases of its kind "
        f"in the rest. {handovers} No grace period is allowed.",
    )
