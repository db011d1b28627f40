"""The audit of a promise."""

from datetime import date

import numpy as np

from orcap_app.exhibits.chart import BLUE, Axis, Chart, Dots, Rule, percent_axis, whiskers
from orcap_app.exhibits.day import between, promise
from orcap_app.exhibits.table import Table
from orcap_app.planning.estimates import Estimate
from orcap_app.planning.inputs import clock_minutes
from orcap_app.planning.logs.agreement import Agreement
from orcap_app.planning.logs.audit import FEWEST_DAYS, MARGIN, TOLERATED_BREACHES, Audit
from orcap_app.wording import NONE, clock, count, listed, number, percent, plain


def rule(agreed: Agreement | None) -> str:
    planned = agreed is not None and agreed.plan is not None
    limits = "the cap, the buffers or the kinds of case" if planned else "the cap or the buffers"
    return (
        f"After {FEWEST_DAYS} days, the promise is broken if the whole 95% interval lies below it, or if {limits} "
        f"were clearly overrun on more than {percent(TOLERATED_BREACHES)} of room-days. It is kept once the "
        f"interval rules out a shortfall of {plain(100 * MARGIN)} points and overruns are within that share."
    ) + " The handover and the finish are each judged in the same way." * planned


def _finish(agreed: Agreement) -> str:
    return clock(clock_minutes(agreed.evening_start) + agreed.home_by_minutes)


def audit_sentence(audit: Audit) -> str:
    agreed, promised = audit.agreement, promise(audit.agreement.reliability)
    facts = (
        [f"{percent(audit.reliability.value)} of cases started on time, against {promised} promised"]
        if audit.reliability
        else []
    )
    if audit.handover and (audit.handover_broken or not facts):
        facts.append(f"the room was free for the first case on {percent(audit.handover.value)} of evenings")
    if audit.finish_broken or (agreed.plan and not audit.reliability):
        facts.append(f"{percent(audit.home_in_time)} of evenings ended by {_finish(agreed)}")
    facts = facts or ["no case followed another"]
    if audit.verdict == "too early to tell":
        return f"Too early to tell: after {count(audit.days, 'day')}, {listed(facts)}."
    if audit.buffers_broken:
        strays = any(breach.other_kinds for breach in audit.breaches)
        what = "the cap, the buffers or the kinds of case" if strays else "the cap or the buffers"
        facts.append(f"{what} were overrun on {percent(audit.breach_share.value)} of room-days")
    return f"The promise was {audit.verdict}: {', and '.join(facts)}."


def unchecked(audit: Audit) -> list[str]:
    """The parts of a planned evening's promise that this log cannot show."""
    handover = "The handover is not checked, because the log has no day lists."
    kinds = (
        "The kinds of case are not checked. That takes agreed procedures or a booked length, and the same in the log."
    )
    return [handover] * (audit.handover is None) + [kinds] * (not audit.kinds_checked) if audit.agreement.plan else []


def _delivered(share: Estimate | None) -> str:
    return f"{percent(share.value, 1)} ({between(share, percent)})" if share else NONE


def audit_table(audit: Audit) -> Table:
    agreed, rooms = audit.agreement, len(audit.finishes)
    opens = clock_minutes(agreed.evening_start)
    over_cap = sum(breach.over_cap for breach in audit.breaches)
    squeezed = sum(breach.squeezed_minutes > 0 for breach in audit.breaches)
    rows = [
        ("Later cases on time", promise(agreed.reliability), _delivered(audit.reliability)),
        *(
            [("Room free for the first case", promise(agreed.reliability), _delivered(audit.handover))]
            if agreed.plan
            else []
        ),
        ("First cases on time", NONE, percent(audit.first_cases_on_time)),
        (
            "Finished by, 9 days in 10",
            clock(opens + agreed.home_by_minutes),
            clock(opens + float(np.quantile(audit.finishes, 0.9))),
        ),
        ("Room-days finished by the agreed time", "90% or more", _delivered(audit.finished)),
        (f"Room-days over the cap of {count(agreed.cap, 'case')}", "none", f"{over_cap:,} of {rooms:,}"),
        ("Room-days with a buffer cut", "none", f"{squeezed:,} of {rooms:,}"),
    ]
    if agreed.plan:
        strays = sum(breach.other_kinds for breach in audit.breaches)
        rows.append(
            ("Cases of another kind", "none", f"{strays:,} of {audit.cases:,}" if audit.kinds_checked else NONE)
        )
    period = f"{audit.first_day.isoformat()} to {audit.last_day.isoformat()}"
    caption = f"{count(audit.cases, 'case')}, {period}. On time is within {count(agreed.grace_minutes, 'minute')}."
    return Table("Promised and delivered", ("", "Promised", "Delivered"), rows, " ".join([caption, *unchecked(audit)]))


def weeks_chart(audit: Audit) -> Chart:
    x = [float(monday.toordinal()) for monday in audit.weeks]
    share, low, high = np.array([(w.value, w.low, w.high) for w in audit.weeks.values()]).reshape(-1, 3).T
    first, last = audit.first_day.toordinal() - 10, audit.last_day.toordinal() + 4
    rows = [
        (monday.isoformat(), *(percent(v, 1) for v in (w.value, w.low, w.high))) for monday, w in audit.weeks.items()
    ]
    return Chart(
        "Later cases on time, by week",
        Axis(
            "",
            lambda day: f"{date.fromordinal(round(day)):%d %b %y}",
            low=first,
            high=last,
            steps=(7, 14, 28, 56, 91, 182),
        ),
        percent_axis("", 0, 1.03),
        [
            whiskers("95% interval", x, low, high, BLUE, upright=True),
            Dots("Delivered", x, share, BLUE, size=8),
            Rule("Promised", audit.agreement.reliability, upright=False),
        ],
        data=Table("Weeks", ("Week of", "On time", "From", "To"), rows),
    )


def breaches_table(audit: Audit, most: int | None = None) -> Table:
    breaches = audit.breaches[-most:] if most else audit.breaches
    rows = [
        (
            b.day.isoformat(),
            b.room,
            number(b.cases),
            "over" if b.over_cap else "kept",
            number(b.squeezed_minutes or None, 0, "min"),
            *([number(b.other_kinds or None)] if audit.agreement.plan else []),
        )
        for b in breaches
    ]
    caption = f"The latest {len(rows)} of {len(audit.breaches):,}." if len(rows) < len(audit.breaches) else ""
    return Table(
        "Days on which the terms were overrun",
        ("Day", "Room", "Cases", "Cap", "Buffer cut by", *["Of another kind"] * bool(audit.agreement.plan)),
        rows,
        caption,
    )


def agreement_sentence(agreed: Agreement | None) -> str:
    if agreed is None:
        return (
            "No terms are recorded as agreed, so those now on the Contract tab are used. Record them there to fix them."
        )
    terms = (
        f"{promise(agreed.reliability)} on time and at most {count(agreed.cap, 'case')} a room, from "
        f"{agreed.evening_start}"
    )
    return f"Agreed on {agreed.agreed_on}: {terms}."
