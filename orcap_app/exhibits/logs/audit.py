"""The audit of a promise: its verdict, and each part of it."""

from datetime import date

import numpy as np

from orcap_app.exhibits.chart import Axis, Chart, Dots, Mark, Rule, percent_axis, whiskers
from orcap_app.exhibits.colours import BLUE
from orcap_app.exhibits.rooms.day import between, promise
from orcap_app.exhibits.table import Table
from orcap_app.planning.inputs import clock_minutes
from orcap_app.planning.logs.agreement import Agreement
from orcap_app.planning.logs.audit import TOLERATED_BREACHES, Audit, Part
from orcap_app.planning.logs.list_checks import CheckedList
from orcap_app.planning.logs.promises import FEWEST_DAYS, MARGIN, Promise
from orcap_app.planning.rooms.day import HOME_IN_TIME
from orcap_app.wording import NONE, clock, count, listed, long_date, number, percent, plain, sentence

_PART_NAMES = {
    "starts": "the later starts",
    "handover": "the handover",
    "finish": "the finish",
    "terms": "the bookings",
}
_DAYS_A_TICK = (7, 14, 28, 56, 91, 182)


def rule(agreed: Agreement | None = None) -> str:
    if agreed and agreed.longer_lists:
        return (
            f"After {FEWEST_DAYS} days, the promise is broken if its whole likely range (95%) lies below what was "
            "promised, "
            f"and kept once that range rules out a shortfall of {plain(100 * MARGIN)} in 100. An emergency is no "
            "excuse for a late finish."
        )
    return (
        f"A list is one room's cases on one shift. After {FEWEST_DAYS} days, a part of the promise is broken if its "
        "whole likely range (95%) lies below what was promised, and kept once that range rules out a shortfall of "
        f"{plain(100 * MARGIN)} in 100. The promise is broken if any part is, and kept when all are. An emergency "
        f"is no excuse for a late start. Every list should be booked as agreed; {percent(TOLERATED_BREACHES)} are "
        "allowed for slips and for errors in the log."
    )


def _clock(agreed: Agreement, minutes: float) -> str:
    return clock(clock_minutes(agreed.evening_start) + minutes)


def _faults(audit: Audit) -> dict[str, int]:
    """How many lists were booked wrongly in each way that could be checked."""
    faults = {
        f"over the cap of {count(audit.agreement.cap, 'case')}": sum(own.over_cap for own in audit.lists),
        "with a buffer cut": sum(own.squeezed_minutes > 0 for own in audit.lists),
        "with the first case rebooked later": sum(own.rebooked_minutes > 0 for own in audit.lists),
    }
    if audit.kinds_checked:
        faults["with another kind of case"] = sum(own.other_kinds > 0 for own in audit.lists)
    return faults


def _fact(audit: Audit, part: Part) -> str:
    agreed, found = audit.agreement, audit.parts[part]
    share, against = percent(found.delivered.value), f"against {promise(found.promised)} promised"
    if part == "starts":
        return f"{share} of later cases started on time, {against}"
    if part == "handover":
        return f"the room was free at {agreed.evening_start} for {share} of lists, {against}"
    if part == "finish":
        return f"{share} of lists ended by {_clock(agreed, agreed.home_by_minutes)}, {against}"
    if not audit.breaches:
        return "every list was booked as agreed"
    faults = _faults(audit)
    commonest = max(faults, key=faults.__getitem__)
    return f"{percent(1 - found.delivered.value)} of lists were not booked as agreed, most often {commonest}"


def audit_sentence(audit: Audit) -> str:
    """It gives the weakest of the parts that settle the verdict, or that keep it open."""
    parts, days = audit.parts, count(audit.days, "day")
    deciding = [part for part, found in parts.items() if found.verdict == audit.verdict] or list(parts)
    if not deciding:
        return f"Too early to tell after {days}: no list has a time out for its last case."
    to_tell = [part for part in deciding if part != "terms" or audit.breaches] or deciding
    weakest = min(to_tell, key=lambda part: parts[part].delivered.value - parts[part].promised)
    fact = _fact(audit, weakest)
    if audit.verdict == "broken":
        others = [_PART_NAMES[part] for part in deciding if part != weakest]
        return f"The promise was broken: {fact}." + f" It was also broken for {listed(others)}." * bool(others)
    if audit.verdict == "kept":
        unseen = audit.agreement.promises_handover and audit.handover is None
        short = parts[weakest].delivered.value < parts[weakest].promised
        return (
            f"The promise was kept over {days}{', as far as this log shows' * unseen}: {fact}."
            + " So small a shortfall can be chance." * short
        )
    if audit.too_much_in_doubt:
        return f"Too early to tell after {days}: too many lists cannot be told from day lists. Of the rest, {fact}."
    return f"Too early to tell after {days}: so far, {fact}."


def _part_row(name: str, promised: float, found: Promise | None, judged: bool) -> tuple[str, ...]:
    if found is None:
        return name, promise(promised), NONE, NONE, "Not checked"
    verdict = found.verdict.removesuffix(" to tell").capitalize() if judged else "Not judged"
    return name, promise(promised), percent(found.delivered.value, 1), between(found.delivered, percent), verdict


def _details(audit: Audit) -> list[str]:
    agreed, lists = audit.agreement, audit.lists
    details = [
        f"{count(audit.cases, 'case')} on {count(len(lists), 'list')}, {lists[0].day} to {lists[-1].day}.",
        f"On time is within {count(agreed.grace_minutes, 'minute')}; "
        f"{percent(sum(own.first_on_time for own in lists) / len(lists))} of first cases were.",
    ]
    if finishes := [own.finish for own in lists if own.finish is not None]:
        details.append(f"Nine lists in ten ended by {_clock(agreed, float(np.quantile(finishes, HOME_IN_TIME)))}.")
    if interrupted := sum(own.interruptions > 0 for own in lists):
        details.append(f"Emergencies or other cases interrupted {count(interrupted, 'list')}.")
    if faults := [f"{count(lists, 'list')} {fault}" for fault, lists in _faults(audit).items() if lists]:
        details.append(f"Not as agreed: {listed(faults)}.")
    return details


def audit_table(audit: Audit) -> Table:
    agreed, rows, sure = audit.agreement, [], not audit.too_much_in_doubt
    if agreed.promises_handover:
        rows.append(_part_row(f"Room free at {agreed.evening_start}", agreed.reliability, audit.handover, sure))
    if agreed.cap > 1:
        rows.append(_part_row("Later cases on time", agreed.reliability, audit.starts, sure))
    finish = f"Lists ended by {_clock(agreed, agreed.home_by_minutes)}"
    rows.append(_part_row(finish, HOME_IN_TIME, audit.finish, sure and "finish" in audit.parts))
    if not agreed.longer_lists:
        rows.append(_part_row("Lists booked as agreed", 1 - TOLERATED_BREACHES, audit.terms, sure))
    headings = ("", "At least", "Delivered", "Likely range (95%)", "Verdict")
    return Table("Promised and delivered", headings, rows, " ".join(_details(audit)))


def weeks_chart(audit: Audit) -> Chart:
    x = [float(monday.toordinal()) for monday in audit.weeks]
    share, low, high = np.array([(w.value, w.low, w.high) for w in audit.weeks.values()]).reshape(-1, 3).T
    first, last = audit.lists[0].day.toordinal() - 10, audit.lists[-1].day.toordinal() + 4
    rows = [
        (monday.isoformat(), *(percent(v, 1) for v in (w.value, w.low, w.high))) for monday, w in audit.weeks.items()
    ]
    weeks = Axis("", lambda day: f"{date.fromordinal(round(day)):%d %b %y}", low=first, high=last, steps=_DAYS_A_TICK)
    marks: list[Mark] = [
        whiskers("Likely range (95%)", x, low, high, BLUE, upright=True),
        Dots("Delivered", x, share, BLUE, size=8),
        Rule("Promised", audit.agreement.reliability, upright=False),
    ]
    data = Table("Weeks", ("Week of", "On time", "From", "To"), rows)
    return Chart("Later cases on time, by week", weeks, percent_axis("", 0, 1.03), marks, data=data)


def _what_differed(own: CheckedList) -> str:
    faults = {
        f"over the cap, with {count(own.cases, 'case')}": own.over_cap,
        f"a buffer cut by {number(own.squeezed_minutes, 0, 'min')}": own.squeezed_minutes,
        f"first case rebooked {number(own.rebooked_minutes, 0, 'min')} later": own.rebooked_minutes,
        f"another kind of case in {count(own.other_kinds, 'slot')}": own.other_kinds,
    }
    return sentence("; ".join(words for words, present in faults.items() if present)).removesuffix(".")


def breaches_table(audit: Audit, most: int | None = None) -> Table:
    breaches = audit.breaches[-most:] if most else audit.breaches
    rows = [(f"{own.day}, {own.room}", _what_differed(own)) for own in breaches]
    caption = f"The latest {len(rows)} of {len(audit.breaches):,}." if len(rows) < len(audit.breaches) else ""
    return Table("Lists that were not booked as agreed", ("Day and room", "What differed"), rows, caption)


def agreement_sentence(agreed: Agreement | None) -> str:
    if agreed is None or agreed.agreed_on is None:
        return (
            "No terms are recorded as agreed, so the study's current ones are used. Record them under Terms "
            "to fix them."
        )
    if agreed.longer_lists:
        lists, home_by = count(agreed.longer_lists, "longer list"), _clock(agreed, agreed.home_by_minutes)
        return f"Agreed on {long_date(agreed.agreed_on)}: {lists} a week, of which nine in ten end by {home_by}."
    days = f" on {listed(agreed.days)}" if agreed.days else ""
    return (
        f"Agreed on {long_date(agreed.agreed_on)}: {promise(agreed.reliability)} on time and at most "
        f"{count(agreed.cap, 'case')} a room, from {agreed.evening_start}{days}."
    )
