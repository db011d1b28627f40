"""Where today's plan has moved away from what was agreed."""

from dataclasses import replace

from orcap_app.exhibits.offers.offer import terms_in_brief
from orcap_app.exhibits.table import Table
from orcap_app.study.model import Study
from orcap_app.study.offers.agreement import changes_since_agreed
from orcap_app.study.offers.drafting import offer_of
from orcap_app.study.recommendation import Recommendation
from orcap_app.wording import count, listed, long_date


def _agreed_in_brief(study: Study) -> str:
    offer = offer_of(study, study.agreements)
    each = []
    for shift in offer.shifts:
        agreed = study.agreements[shift.kind]
        size = f"{count(agreed.rooms, 'room')} on " if agreed.rooms else ""
        size = f"{agreed.longer_lists} a week of " if agreed.longer_lists else size
        each.append(size + terms_in_brief(offer, shift))
    return "; ".join(each)


def differences(answer: Recommendation, beside_the_terms: bool = False) -> list[str]:
    """One warning, or none. It gives the agreed terms, unless it is to be printed beside them."""
    recorded, parts = answer.study.agreements, []
    for kind, changed in changes_since_agreed(answer).items():
        if changed:
            parts.append(f"changes the {listed(changed)} for {kind.plural}")
        else:
            parts.append(f"has {kind.none}" if kind in recorded else f"adds {kind.plural}")
    if not parts:
        return []
    day = next(iter(recorded.values())).agreed_on
    when = f" on {long_date(day)}" if day else ""
    differs = f"Today's plan differs from what was agreed{when}: it {listed(parts)}."
    if beside_the_terms:
        return [f"{differs} The agreed terms, which follow, stand until changed."]
    return [f"{differs} The agreed terms stand until changed: {_agreed_in_brief(answer.study)}."]


def standing_of_the_terms(study: Study) -> str:
    day = next((agreed.agreed_on for agreed in study.agreements.values()), None)
    when = f" on {long_date(day)}" if day else ""
    return f"Recorded as agreed{when}: {_agreed_in_brief(study)}." if study.agreements else ""


def marked_if_agreed(terms: Table, answer: Recommendation) -> Table:
    day = next((agreed.agreed_on for agreed in answer.study.agreements.values()), None)
    if day is None or differences(answer):
        return terms
    return replace(terms, title=f"{terms.title}, as agreed on {long_date(day)}")
