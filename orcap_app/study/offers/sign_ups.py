"""The answers to an offer, set against the plan. They count while its terms are no worse than those offered."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product

import numpy as np

from orcap_app.planning.expansion.contract.pledges import AsOffered, Pledges
from orcap_app.planning.expansion.contract.population import EVEN_ODDS
from orcap_app.planning.expansion.contract.terms import Hours, Terms
from orcap_app.planning.expansion.outcome import Outcome
from orcap_app.planning.sources import ShiftKind
from orcap_app.study.model import Study
from orcap_app.study.offers.drafting import offer_from
from orcap_app.study.offers.offer import Offer
from survey.names import category_key

FEWEST_TO_COUNT = 5
"""So many answers of a category, or half of its staff, take the place of the prediction."""

_pledges = lru_cache(maxsize=256)(Pledges)


@dataclass(frozen=True)
class SignedUp:
    """The answers about one kind of shift."""

    offer: Offer
    by_category: dict[str, Pledges]
    """Without a headcount, those who answered are taken for the whole staff."""
    counted: frozenset[str]
    as_offered: Outcome
    """The plan before these answers, about this kind."""

    def pledges(self, name: str) -> Pledges | None:
        return self.by_category[name] if name in self.counted else None

    def most_lists(self, confidence: float) -> int:
        """A week, on the days that were offered."""
        days, each = self.as_offered.shift_days, self.as_offered.scenario.category
        offered = (
            np.quantile(pledges.offered(days), 1 - confidence) / pledges.needed(own.staff_per_room, 1)
            for own in each
            if (pledges := self.pledges(own.name))
        )
        return math.floor(min(offered) + 1e-9)

    def fills(self, confidence: float) -> bool:
        rooms, days = self.as_offered.shift_rooms, self.as_offered.shift_days
        each = ((self.pledges(own.name), own.staff_per_room) for own in self.as_offered.scenario.category)
        return all(pledges.chance_filled(rooms * staff, days) >= confidence for pledges, staff in each if pledges)


def confidence_asked(study: Study) -> float:
    return study.questions.rota_confidence if study.questions.must_win == "rota" else EVEN_ODDS


def _answers(study: Study, offer: Offer, outcome: Outcome) -> SignedUp | None:
    given: dict[str, list[int]] = {}
    for each in study.sign_ups:
        if each.offer == offer.id and outcome.kind in (a_month := dict(each.a_month)):
            given.setdefault(category_key(each.category), []).append(a_month[outcome.kind])
    by_category, counted = {}, set()
    for category in study.scenario.category:
        if category.staff_per_room and (own := given.get(category_key(category.name))):
            by_category[category.name] = _pledges(tuple(sorted(own)), max(category.headcount or 0, len(own)))
            if len(own) >= min(FEWEST_TO_COUNT, (category.headcount or 2 * FEWEST_TO_COUNT) / 2):
                counted.add(category.name)
    return SignedUp(offer, by_category, frozenset(counted), outcome) if by_category else None


def signed_up(study: Study, outcome: Outcome) -> dict[ShiftKind, SignedUp]:
    """For each shift of the first week: the answers to the latest offer that covers it."""
    now, found = offer_from(study, outcome) if study.sign_ups else None, dict[ShiftKind, SignedUp]()
    if now is None:
        return found
    alike = [offer for offer in study.offers if (offer.day_shift, offer.currency) == (now.day_shift, now.currency)]
    for shift, offer in product(now.shifts, alike):
        asked = offer.shift(shift.kind)
        if asked and asked.covers(shift) and (answers := _answers(study, offer, replace(outcome, about=shift.kind))):
            found[shift.kind] = answers
    return found


def _kept_to(signed: SignedUp, terms: Terms, confidence: float) -> Terms:
    shift, contract = signed.offer.shift(signed.as_offered.kind), signed.as_offered.contract
    assert shift is not None and contract is not None
    change, paid = contract.reliability - terms.today, contract.bonuses
    goals = {
        party.name: AsOffered(change, paid.get(party.name, 0), signed.pledges(party.name), confidence, party.goal)
        for party in (*terms.parties, *terms.unasked)
    }
    return replace(terms.with_goals(goals), within=Hours(shift.days, shift.opens, shift.home_by))


def within_the_answers(study: Study, outcome: Outcome, signed: dict[ShiftKind, SignedUp]) -> Outcome:
    """The plan as it is if the answers fill its first week. Otherwise every year keeps to what they would fill."""
    confidence = confidence_asked(study)
    if study.scenario.need is None or all(each.fills(confidence) for each in signed.values()):
        return outcome
    terms = outcome.week_terms.each(
        lambda own: _kept_to(signed[own.kind], own, confidence) if own.kind in signed else own
    )
    return outcome.solved(terms=terms).of_any_shift()
