"""What staff have said to offers: for each shift and category, the answers that stand."""

import math
from dataclasses import dataclass
from functools import lru_cache, partial, reduce
from itertools import product

import numpy as np

from orcap_app.planning.expansion.contract.pledges import Pledges
from orcap_app.planning.expansion.contract.population import EVEN_ODDS
from orcap_app.planning.expansion.outcome import Outcome
from orcap_app.planning.expansion.week.limits import limits_of
from orcap_app.planning.inputs import Category
from orcap_app.planning.sources import ShiftKind
from orcap_app.study.model import Study
from orcap_app.study.offers.offer import Offer
from survey.names import category_key

FEWEST_TO_COUNT = 5
"""So many answers of a category, or half of its staff, are enough to count."""

_pledges = lru_cache(maxsize=256)(Pledges)


@dataclass(frozen=True)
class Answers:
    """What one category said about one kind of shift, as it now stands."""

    category: Category
    kind: ShiftKind
    offer: Offer
    pledges: Pledges
    """Without a headcount, those who answered are taken for the whole staff."""
    earlier_noes: int = 0
    """Those among the pledges that were given to an earlier offer, by people who cannot have been asked again."""

    @property
    def name(self) -> str:
        return self.category.name

    @property
    def are_enough(self) -> bool:
        half_the_staff = (self.category.headcount or math.inf) / 2
        return len(self.pledges.answers) >= min(FEWEST_TO_COUNT, half_the_staff)

    def hold_for(self, offer: Offer) -> bool:
        """Whether its yeses count for the shift of that offer."""
        return self.offer.covers(offer, self.kind, self.name)

    def most_lists(self, days: int, confidence: float) -> int:
        """A week, of a shift on so many days."""
        offered = np.quantile(self.pledges.offered(days), 1 - confidence)
        return math.floor(offered / self.pledges.needed(self.category.staff_per_room, 1) + 1e-9)

    def fill(self, outcome: Outcome, confidence: float) -> bool:
        people = outcome.shift_rooms * self.category.staff_per_room
        return self.pledges.chance_filled(people, outcome.shift_days) >= confidence


def confidence_asked(study: Study) -> float:
    return study.questions.rota_confidence if study.questions.must_win == "rota" else EVEN_ODDS


def most_paid(study: Study, kind: ShiftKind, category: Category) -> float:
    """The highest bonus that pay rules and negotiation leave open."""
    limits = category.most_bonus, study.fixed_bonuses(kind).get(category.name)
    return min((amount for amount in limits if amount is not None), default=math.inf)


def can_be_kept(study: Study, offer: Offer, kind: ShiftKind) -> bool:
    """Whether the inputs, and whatever has been negotiated, still allow terms that are no worse than these."""
    shift, promised = offer.shift(kind), study.promise(kind)
    if shift is None or (offer.day_shift, offer.currency) != (study.deck_plan.day_shift, study.currency):
        return False
    if promised is not None and promised < shift.reliability - 1e-9:
        return False
    if any(most_paid(study, kind, each) < shift.bonus(each.name) - 0.5 for each in study.scenario.category):
        return False
    if study.scenario.need is None:
        return True
    limits = limits_of(study.scenario)[kind]
    shared_days = set(limits.days) & set(shift.days)
    return (
        (shared_days == set(limits.days) if limits.every_day else bool(shared_days))
        and max(limits.rules.earliest_start, shift.opens) < min(limits.latest_finish, shift.home_by)
        and limits.rules.pay_premium >= (shift.pay_premium or 0)
    )


def _answers(category: Category, kind: ShiftKind, offer: Offer, a_month: list[int], earlier_noes: int = 0) -> Answers:
    everyone = tuple(sorted([*a_month, *[0] * earlier_noes]))
    pledges = _pledges(everyone, max(category.headcount or 0, len(everyone)))
    return Answers(category, kind, offer, pledges, earlier_noes)


def _asked_again(study: Study, earlier: Answers, later: Answers) -> Answers:
    """What stands after a later round.

    Each of its answers can lift one earlier no, so that a few keen people cannot speak for a category that refused. If
    its terms can no longer be kept, its yeses lift none, and the less willing round stands.
    """
    if not earlier.are_enough:
        return later
    if not later.are_enough:
        return earlier
    then, now = earlier.pledges, later.pledges
    if not can_be_kept(study, later.offer, later.kind) and then.share_of_yeses < now.share_of_yeses:
        return earlier
    not_asked_again = max(len(then.answers) - then.yes - len(now.answers), 0)
    return _answers(later.category, later.kind, later.offer, list(now.answers), not_asked_again)


def standing_answers(study: Study) -> list[Answers]:
    """For each shift and each category that has answered."""
    given: dict[tuple[ShiftKind, str, str], list[int]] = {}
    for each in study.sign_ups:
        for kind, a_month in each.a_month:
            given.setdefault((kind, category_key(each.category), each.offer), []).append(a_month)
    found = []
    for kind, category in product(study.scenario.kinds, study.scenario.category):
        rounds = [
            _answers(category, kind, offer, own)
            for offer in study.offers
            if offer.shift(kind)
            if category.staff_per_room and (own := given.get((kind, category_key(category.name), offer.id)))
        ]
        if rounds:
            found.append(reduce(partial(_asked_again, study), rounds))
    return found
