"""The one offer that staff are shown, on paper, on screen and on their phones."""

from dataclasses import dataclass

from orcap_app.planning.expansion.outcome import Outcome
from orcap_app.study.model import Study
from orcap_app.study.offers.drafting import Shifts, drafts, offer_of
from orcap_app.study.offers.offer import Offer, OfferedShift
from orcap_app.study.offers.sign_ups import Answers


@dataclass(frozen=True)
class Proposal:
    shifts: Shifts
    """In full, as the printed offer gives them."""
    offer: Offer
    """The same terms as they are answered."""
    outcome: Outcome | None
    """The plan that they come from. None for terms that have been agreed."""


def _of_plan(study: Study, outcome: Outcome) -> Proposal | None:
    shifts = drafts(study, outcome)
    return Proposal(shifts, offer_of(study, shifts), outcome) if shifts else None


def _is_settled(shift: OfferedShift, planned: Offer, wanted: Offer, answers: list[Answers]) -> bool:
    """Whether a planned shift needs no offer of its own: the wanted one covers it, or the answers so far do."""
    if all(wanted.covers(planned, shift.kind, name) for name, _ in shift.bonuses):
        return True
    given = [each for each in answers if each.kind == shift.kind]
    return bool(given and wanted.shift(shift.kind)) and all(each.hold_for(planned) for each in given)


def proposal_of(study: Study, outcome: Outcome, wanted: Outcome, answers: list[Answers]) -> Proposal | None:
    """Agreed terms, unless the study says to offer new ones. None where there is no shift to offer.

    The `answers` are those that count. Where they shrink the plan, the offer stays the one that the hospital `wanted`.
    Otherwise the second half of a room would answer another question than the first.
    """
    if (agreed := study.agreements) and not study.printing.offer_new_terms:
        return Proposal(agreed, offer_of(study, agreed), None)
    planned = _of_plan(study, outcome)
    before = _of_plan(study, wanted) if wanted is not outcome else None
    if before is None or planned is None:
        return planned or before
    settled = all(_is_settled(shift, planned.offer, before.offer, answers) for shift in planned.offer.shifts)
    return before if settled and planned.offer != before.offer else planned
