"""Where today's plan has moved away from what was agreed."""

from dataclasses import replace

from orcap_app.exhibits.table import Table
from orcap_app.study.offers.agreement import changes_since_agreed
from orcap_app.study.recommendation import Recommendation
from orcap_app.wording import listed, long_date


def differences(answer: Recommendation) -> list[str]:
    """One warning, or none."""
    recorded, parts = answer.study.agreements, []
    for kind, changed in changes_since_agreed(answer).items():
        if changed:
            parts.append(f"changes the {kind.noun}'s {listed(changed)}")
        else:
            parts.append(f"has no {kind.noun}" if kind in recorded else f"adds {kind.one}")
    if not parts:
        return []
    day = next(iter(recorded.values())).agreed_on
    when = f" on {long_date(day)}" if day else ""
    return [
        f"Today's plan differs from what was agreed{when}: it {listed(parts)}. The agreed terms stand until changed."
    ]


def marked_if_agreed(terms: Table, answer: Recommendation) -> Table:
    day = next((agreed.agreed_on for agreed in answer.study.agreements.values()), None)
    if day is None or differences(answer):
        return terms
    return replace(terms, title=f"{terms.title}, as agreed on {long_date(day)}")
