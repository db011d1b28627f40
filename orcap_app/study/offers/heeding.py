"""The plan that heeds what staff have said.

A no stands, on any terms and in every year, until it is asked again. A yes counts only on terms that are no worse than
those it was given to. So the plan that the rankings predict is made again in two steps:

1. The *wanted* plan cuts no promise and no bonus that staff have answered, unless the inputs force it to.
2. The plan itself has no more shifts than the answers would fill. Answers that fall short of the wanted plan have shown
   the prediction wrong, so it then also keeps to the days and hours that were offered, and rests on the yeses.
"""

from collections.abc import Collection
from dataclasses import dataclass, replace

from orcap_app.planning.expansion.contract.parties import Party
from orcap_app.planning.expansion.contract.pledges import Answered, Floor
from orcap_app.planning.expansion.contract.terms import Hours, Terms
from orcap_app.planning.expansion.outcome import Outcome
from orcap_app.planning.sources import ShiftKind
from orcap_app.study.model import Study
from orcap_app.study.offers.offer import Offer, OfferedShift
from orcap_app.study.offers.sign_ups import Answers, can_be_kept, confidence_asked, most_paid


@dataclass(frozen=True)
class _Asked:
    """One kind of shift about which answers count."""

    study: Study
    terms: Terms
    """As predicted."""
    answers: dict[str, Answers]

    @property
    def offer(self) -> Offer:
        """The last that any category answered."""
        return max((each.offer for each in self.answers.values()), key=self.study.offers.index)

    @property
    def shift(self) -> OfferedShift:
        return next(shift for shift in self.offer.shifts if shift.kind == self.terms.kind)

    def floor(self, name: str) -> Floor:
        """What was offered to this category, or as much of it as has not been ruled out by hand."""
        category = next(each for each in self.study.scenario.category if each.name == name)
        promise = min(self.shift.reliability, 1 if self.terms.promised is None else self.terms.promised)
        bonus = min(self.shift.bonus(name), most_paid(self.study, self.terms.kind, category))
        return Floor(promise - self.terms.today, bonus)

    def is_cut_by(self, planned: Outcome) -> bool:
        assert planned.contract is not None
        change = planned.contract.reliability - self.terms.today
        each = ((paid, self.floor(name)) for name, paid in planned.contract.bonuses.items())
        return any(change < floor.change - 1e-9 or paid < floor.bonus - 0.5 for paid, floor in each)

    def heeded(self, *, floor: bool, noes: bool = False, hours: bool = False) -> Terms:
        """The terms, held to the offer's promise and bonuses, to what the answers would fill, and to its hours."""
        shift, confidence = self.shift, confidence_asked(self.study)
        hours = hours and can_be_kept(self.study, self.offer, self.terms.kind)

        def with_goal(party: Party) -> Party:
            own = self.answers.get(party.name) if noes else None
            pledges, least = own.pledges if own else None, self.floor(party.name) if floor else None
            on_yeses = hours and own is not None and own.hold_for(self.offer)
            return replace(party, goal=Answered(party.goal, pledges, confidence, least, on_yeses))

        within = Hours(shift.days, shift.opens, shift.home_by) if hours else None
        return replace(self.terms.each(with_goal), within=within)


def _opened(outcome: Outcome, kinds: Collection[ShiftKind]) -> dict[ShiftKind, Outcome]:
    """About each of these kinds that the outcome recommends in any year."""
    each = {kind: replace(outcome, about=kind) for kind in kinds}
    return {kind: own for kind, own in each.items() if own.recommended and own.shift}


def _solved(predicted: Outcome, changed: Collection[Terms]) -> Outcome:
    terms = predicted.week_terms
    for each in changed:
        terms = terms.with_terms(each)
    return predicted.solved(terms=terms).of_any_shift()


def _wanted(predicted: Outcome, asked: dict[ShiftKind, _Asked]) -> tuple[Outcome, list[ShiftKind]]:
    """With the kinds for which it needed a floor. A floor that would leave no such shift at all is not set."""
    cut = [kind for kind, own in _opened(predicted, asked).items() if asked[kind].is_cut_by(own)]
    while cut:
        wanted = _solved(predicted, [asked[kind].heeded(floor=True) for kind in cut])
        if (kept := list(_opened(wanted, cut))) == cut:
            return wanted, cut
        cut = kept
    return predicted, []


def heeding(study: Study, predicted: Outcome, answers: list[Answers]) -> tuple[Outcome, Outcome]:
    """The wanted plan, and the plan. Both are the predicted one where no answers count, or where it has no plan."""
    counted = [each for each in answers if each.are_enough]
    if study.scenario.need is None or not counted:
        return predicted, predicted
    asked = {
        kind: _Asked(study, predicted.week_terms.of(kind), {each.name: each for each in counted if each.kind == kind})
        for kind in dict.fromkeys(each.kind for each in counted)
    }
    wanted, floored = _wanted(predicted, asked)
    opened, confidence = _opened(wanted, asked), confidence_asked(study)
    fall_short = any(not each.fill(opened[each.kind], confidence) for each in counted if each.kind in opened)
    terms = []
    for kind, own in asked.items():
        # Yeses can also open a shift that the prediction alone would not.
        to_the_offer = fall_short or kind not in opened
        terms.append(own.heeded(floor=to_the_offer or kind in floored, noes=True, hours=to_the_offer))
    return wanted, _solved(predicted, terms)
