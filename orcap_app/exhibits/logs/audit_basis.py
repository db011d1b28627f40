"""What an audit rests on: how the shift's lists were told, what was left out, and what the log cannot show."""

from collections.abc import Callable, Iterator

from orcap_app.exhibits.table import Table
from orcap_app.planning.inputs import clock_minutes
from orcap_app.planning.logs.audit import Audit
from orcap_app.planning.logs.finding_lists import LeftOut
from orcap_app.planning.logs.longer_lists import CLEARLY_LONGER_MINUTES
from orcap_app.wording import clock, count, listed, number, some

_DOUBT_WORTH_A_WARNING = 0.05


def _method(audit: Audit) -> str:
    found, agreed = audit.found, audit.agreement
    rooms = f" in {some(found.scope.rooms)}" if found.scope.rooms else ""
    if marked := found.scope.marked:
        values = listed([f"“{value}”" for value in marked.values], "or")
        return f"The shift's cases are those{rooms} with {values} under “{marked.heading}”."
    if found.method == "bookings":
        past = clock(clock_minutes(agreed.evening_start) + CLEARLY_LONGER_MINUTES)
        return f"The longer lists are those{rooms} that were booked past {past}, up to {agreed.longer_lists} a week."
    if found.method == "rooms":
        return f"The shift's cases are the elective ones{rooms} that were scheduled from {agreed.evening_start}."
    best = f", in the {count(agreed.rooms, 'room')} a day that best fit the timetable" if agreed.rooms else ""
    among = f" Only {some(found.scope.rooms)} were considered." if rooms else ""
    return (
        f"The shift's lists were found by the agreed first start of {agreed.evening_start} and the elective cases "
        f"that follow it{best}.{among}"
    )


def how_told(audit: Audit) -> str:
    minutes = count(round(audit.turnover.minutes), "minute")
    turnover = {
        "logged": f"Turnover is {minutes}, as in the log's day lists.",
        "agreed": f"Turnover is the agreed {minutes}.",
        "unknown": "",
    }
    return f"{_method(audit)} {turnover[audit.turnover.source]}".strip()


def left_out_sentence(audit: Audit) -> str:
    reasons = [f"{reason.value} ({len(rows):,})" for reason, rows in audit.found.left_out.items()]
    still = " They still count when they hold a room." * (audit.handover is not None)
    return f"Cases left out: {'; '.join(reasons)}.{still}" if reasons else "No case was left out."


def left_out_table(audit: Audit, place: Callable[[int], str]) -> Table:
    """`place` names a row as its file does."""
    rows = [
        (reason.value.capitalize(), number(len(own)), some([place(row) for row in own], 3))
        for reason, own in audit.found.left_out.items()
    ]
    caption = "They still count when they hold a room that the shift waits for." * (audit.handover is not None)
    return Table("Cases that are not the shift's", ("Reason", "Cases", "Rows"), rows, caption)


def left_out_rows_table(audit: Audit, place: Callable[[int], str]) -> Table:
    rows = sorted((row, reason.value) for reason, own in audit.found.left_out.items() for row in own)
    return Table("Every row left out", ("Row", "Reason"), [(place(row), reason.capitalize()) for row, reason in rows])


def _doubts(audit: Audit) -> Iterator[str]:
    found, agreed = audit.found, audit.agreement
    if found.lists_in_doubt > _DOUBT_WORTH_A_WARNING * len(audit.lists):
        yield (
            f"{count(found.lists_in_doubt, 'list')} could not be told from late day lists, and are left out. Name "
            "the shift's rooms, or a column that marks its cases."
        )
    if agreed.longer_lists and LeftOut.SURPLUS in found.left_out:
        yield f"Some weeks had more lists than the {agreed.longer_lists} agreed. The furthest booked are audited."
    if agreed.rooms and not agreed.longer_lists:
        days = [own.day for own in audit.lists]
        if crowded := sum(days.count(day) > agreed.rooms for day in set(days)):
            yield f"On {count(crowded, 'day')} there were more lists than the {agreed.rooms} agreed. All are audited."
    if not found.urgency_known and found.method != "column" and any(own.over_cap for own in audit.lists):
        yield (
            "The log marks no case as an emergency or add-on, so any that has a scheduled time counts against the "
            "cap. Export each case's urgency to set them apart."
        )
    if agreed.agreed_on and audit.lists[0].day < agreed.agreed_on:
        yield f"The days audited begin on {audit.lists[0].day}, before the terms were agreed on {agreed.agreed_on}."


def _unchecked(audit: Audit) -> Iterator[str]:
    agreed = audit.agreement
    if agreed.promises_handover and not audit.has_day_lists:
        yield "The handover is not checked, because the log has no day lists."
    if agreed.plan and not audit.kinds_checked:
        yield (
            "The kinds of case are not checked. That takes agreed procedures or a booked length, and the same in "
            "the log."
        )
    if agreed.cap > 1 and audit.starts is None:
        yield "No case followed another, so the later starts cannot be checked."
    if audit.turnover.source == "unknown":
        yield (
            "Neither the log nor the agreement gives the turnover, so none is counted, and rooms seem to be free "
            "earlier than they were. State it under Hospital > Case log."
        )


def cautions(audit: Audit) -> list[str]:
    return [*_doubts(audit), *_unchecked(audit)]
