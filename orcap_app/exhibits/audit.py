"""The audit of a promise."""

from datetime import date

import numpy as np

from orcap_app.exhibits.chart import BLUE, Axis, Chart, Dots, Rule, percent_axis, whiskers
from orcap_app.exhibits.day import between, promise
from orcap_app.exhibits.table import Table
from orcap_app.planning.inputs import clock_minutes
from orcap_app.planning.logs.audit import FEWEST_DAYS, MARGIN, TOLERATED_BREACHES, Agreement, Audit
from orcap_app.wording import NONE, clock, count, number, percent, plain

RULE = (
    f"After {FEWEST_DAYS} days, the promise is broken if the whole 95% interval lies below it, or if the cap or the "
    f"buffers were clearly overrun on more than {percent(TOLERATED_BREACHES)} of room-days. It is kept once the "
    f"interval rules out a shortfall of {plain(100 * MARGIN)} points and overruns are within that share."
)


def audit_sentence(audit: Audit) -> str:
    promised = promise(audit.agreement.reliability)
    starts = (
        f"{percent(audit.reliability.value)} of cases started on time, against {promised} promised"
        if audit.reliability
        else "no case followed another"
    )
    if audit.verdict == "too early to tell":
        return f"Too early to tell: after {count(audit.days, 'day')}, {starts}."
    overruns = f"the cap or the buffers were overrun on {percent(audit.breach_share.value)} of room-days"
    return f"The promise was {audit.verdict}: {starts}{f', and {overruns}' if audit.buffers_broken else ''}."


def audit_table(audit: Audit) -> Table:
    agreed, rooms = audit.agreement, len(audit.finishes)
    opens = clock_minutes(agreed.evening_start)
    over_cap = sum(breach.over_cap for breach in audit.breaches)
    squeezed = sum(breach.squeezed_minutes > 0 for breach in audit.breaches)
    delivered = (
        f"{percent(audit.reliability.value, 1)} ({between(audit.reliability, percent)})" if audit.reliability else NONE
    )
    rows = [
        ("Later cases on time", promise(agreed.reliability), delivered),
        ("First cases on time", NONE, percent(audit.first_cases_on_time)),
        (
            "Finished by, 9 days in 10",
            clock(opens + agreed.home_by_minutes),
            clock(opens + float(np.quantile(audit.finishes, 0.9))),
        ),
        ("Room-days finished by the agreed time", "90% or more", percent(audit.home_in_time)),
        (f"Room-days over the cap of {count(agreed.cap, 'case')}", "none", f"{over_cap:,} of {rooms:,}"),
        ("Room-days with a buffer cut", "none", f"{squeezed:,} of {rooms:,}"),
    ]
    period = f"{audit.first_day.isoformat()} to {audit.last_day.isoformat()}"
    caption = f"{count(audit.cases, 'case')}, {period}. On time is within {count(agreed.grace_minutes, 'minute')}."
    return Table("Promised and delivered", ("", "Promised", "Delivered"), rows, caption)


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
        )
        for b in breaches
    ]
    caption = f"The latest {len(rows)} of {len(audit.breaches):,}." if len(rows) < len(audit.breaches) else ""
    return Table(
        "Days on which the cap or a buffer was overrun", ("Day", "Room", "Cases", "Cap", "Buffer cut by"), rows, caption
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
