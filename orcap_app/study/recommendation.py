"""The study's answer: the contract, the decision, and the evening that they describe."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from orcap_app.errors import InputError
from orcap_app.planning.arrays import boundary
from orcap_app.planning.expansion.contract.parties import Party, Utility
from orcap_app.planning.expansion.contract.population import EVEN_ODDS, Range
from orcap_app.planning.expansion.contract.program import Contract
from orcap_app.planning.expansion.contract.terms import Terms, WeekTerms
from orcap_app.planning.expansion.decision import Decision
from orcap_app.planning.expansion.outcome import Outcome
from orcap_app.planning.expansion.paper_case import PaperOutcome
from orcap_app.planning.expansion.week.lists import Lists, lists_of
from orcap_app.planning.expansion.years.unit_costs import UnitCost, unit_costs
from orcap_app.planning.inputs import Category
from orcap_app.planning.logs.shift_backtest import ShiftBacktest, backtest_shift
from orcap_app.planning.rooms.day import Day
from orcap_app.planning.sources import EVENING, CapacitySource, ShiftKind
from orcap_app.progress import Progress, stage, unwatched
from orcap_app.study.model import Study
from orcap_app.study.offers.drafting import offer_from
from orcap_app.study.offers.heeding import heeding
from orcap_app.study.offers.offer import Offer
from orcap_app.study.offers.proposal import Proposal, proposal_of
from orcap_app.study.offers.sign_ups import Answers, standing_answers
from orcap_app.study.settings import MustWin
from orcap_app.study.staff.utilities import CategoryUtility, Surveyed, category_utilities, stand_in
from orcap_app.study.staff.volunteers import Turnout, answered, predicted, targets
from orcap_app.wording import Shown, money

SMALLEST_GROUP_SHOWN = 5


@dataclass(frozen=True)
class Recommendation:
    study: Study
    categories: list[CategoryUtility]
    outcome: Outcome
    """On the study's terms, negotiated or not."""
    provisional: bool = False
    """Whether the paper's staff stand in for the hospital's, who have no utilities yet."""
    answers: list[Answers] = field(default_factory=list)
    """What staff have said to offers, about every kind of shift."""
    before_answers: Outcome | None = None
    """The plan that the hospital would want, if enough staff said yes."""
    discreet: bool = False
    """Whether the views of small groups are held back, as they are in all that is printed."""

    @property
    def terms(self) -> Terms:
        return self.outcome.terms

    @property
    def today(self) -> float:
        return self.terms.today

    @property
    def kind(self) -> ShiftKind:
        """Of the shift that the contract describes."""
        return self.outcome.kind

    def amount(self, value: float | None, short: bool = True) -> Shown:
        """Money in the study's currency. Large sums are rounded, unless `short` is false."""
        return money(value, self.study.currency, short)

    def about(self, kind: ShiftKind) -> "Recommendation":
        return self if kind == self.outcome.about else self.on(replace(self.outcome, about=kind))

    @cached_property
    def first_week(self) -> list["Recommendation"]:
        """About each shift of the week that the contract describes."""
        return [self.about(kind) for kind in self.outcome.kinds_that_week]

    @property
    def negotiated(self) -> bool:
        """Whether anything has been fixed by hand."""
        terms = self.outcome.week_terms
        return terms != terms.free or self.outcome.picked is not None

    @cached_property
    def best(self) -> Outcome:
        outcome = self.outcome
        return (
            outcome.of(outcome.scenario, outcome.week_terms.free, about=outcome.about) if self.negotiated else outcome
        )

    @property
    def planned(self) -> Outcome | None:
        """The outcome, unless it is the paper's case and so has no plan."""
        return None if isinstance(self.outcome, PaperOutcome) else self.outcome

    @property
    def follows_the_best(self) -> bool:
        """Whether there is a plan, and its best course is the one that is chosen."""
        return self.planned is not None and self.outcome.chosen is self.outcome.plan.best

    @property
    def contract(self) -> Contract | None:
        return self.outcome.contract

    @property
    def decision(self) -> Decision:
        return self.outcome.decision

    @property
    def day(self) -> Day | None:
        return self.outcome.day

    @property
    def recommended(self) -> bool:
        """Whether the contract's shift is advised. Every sentence that speaks of it as going ahead asks here."""
        return self.outcome.recommended and not self.unstaffed and (self.planned is not None or self.decision.pays)

    @property
    def terms_refused(self) -> bool:
        """Whether what has been fixed by hand cannot be done, or rules out a contract that could be had."""
        if self.outcome.picked is not None:
            return not self.outcome.chosen.works
        return self.contract is None and self.best.contract is not None

    @cached_property
    def unit_costs(self) -> dict[CapacitySource, UnitCost | None]:
        return unit_costs(self.outcome.plan)

    @cached_property
    def break_even_reliability(self) -> float | None:
        return self.outcome.break_even_reliability()

    @property
    def wanted(self) -> Outcome:
        return self.before_answers or self.outcome

    @cached_property
    def proposal(self) -> Proposal | None:
        return proposal_of(self.study, self.outcome, self.wanted, self.answers_that_count)

    @property
    def offer(self) -> Offer | None:
        """What staff are to be asked. None where there is no shift to offer."""
        return self.proposal.offer if self.proposal else None

    @property
    def answers_that_count(self) -> list[Answers]:
        return [each for each in self.answers if each.are_enough]

    @property
    def counted(self) -> dict[str, Answers]:
        """By category: the answers about this kind of shift that are enough to count."""
        return {each.name: each for each in self.answers_that_count if each.kind == self.kind}

    @cached_property
    def to_ask_again(self) -> list[str]:
        """The categories whose yeses do not count, because this shift's terms are worse than those they answered."""
        offer = offer_from(self.study, self.outcome) if self.counted else None
        return [
            name for name, each in self.counted.items() if offer and offer.shift(self.kind) and not each.hold_for(offer)
        ]

    def for_print(self) -> "Recommendation":
        return replace(self, discreet=True)

    @cached_property
    def hidden(self) -> frozenset[str]:
        """The categories whose views are held back. The terms still rest on them."""

        def size(entry: CategoryUtility) -> float:
            return entry.survey.fit.respondents if entry.survey else entry.category.headcount or math.inf

        small = (entry.name for entry in self.categories if entry.utility and size(entry) < SMALLEST_GROUP_SHOWN)
        return frozenset(small if self.discreet else ())

    @property
    def shown(self) -> list[CategoryUtility]:
        return [entry for entry in self.categories if entry.name not in self.hidden]

    @property
    def withholds_answers(self) -> bool:
        """Where there is a small group, nobody's answers are printed, or its own could be had by taking those away.

        That holds before it has answered too, since a reader may keep an earlier report.
        """
        answering = [len(each.pledges.answers) for each in self.answers_that_count]
        on_staff = [entry.category.headcount for entry in self.staffed if entry.category.headcount]
        return self.discreet and bool(answering) and min(answering + on_staff) < SMALLEST_GROUP_SHOWN

    @property
    def blames_nobody(self) -> bool:
        """Whether a refusal goes unnamed. To name only large groups would point at the small one by silence."""
        return self.withholds_answers or bool(self.hidden)

    @cached_property
    def backtest(self) -> ShiftBacktest | None:
        """Of a planned shift whose cases come from a log."""
        return backtest_shift(shift, self.study.held_out) if (shift := self.outcome.timetabled) else None

    @property
    def lists(self) -> Lists | None:
        year = self.outcome.year
        return lists_of(year.week, self.outcome.limits, year.demand) if year else None

    @cached_property
    def surveys(self) -> dict[str, Surveyed]:
        """Of the categories that the contract has to win."""
        return {entry.name: entry.survey for entry in self.staffed if entry.survey and entry.name not in self.hidden}

    @cached_property
    def staffed(self) -> list[CategoryUtility]:
        needed = {party.name for party in (*self.terms.parties, *self.terms.unasked)}
        return [entry.on(self.kind) for entry in self.categories if entry.name in needed]

    def with_populations(self, progress: Progress) -> "Recommendation":
        """Does the slow part of `turnouts` now, where it can be watched and cancelled."""
        surveys = [survey for each in self.first_week or [self] for survey in each.surveys.values()]
        for at, survey in enumerate(surveys):
            survey.population(stage(progress, at / len(surveys), (at + 1) / len(surveys)))
        return self

    @cached_property
    def tried(self) -> tuple[Outcome, float, dict[str, float]] | None:
        """A shift, its promise and its bonuses: the contract's, or else the best one's with whatever has been fixed."""
        if self.contract:
            return self.outcome, self.contract.reliability, self.contract.bonuses
        if not (self.terms_refused and (best := self.best.contract)):
            return None
        promise = best.reliability if self.terms.promised is None else self.terms.promised
        at_that_promise = self.best.under(promised=promise).contract or best
        return self.best, promise, at_that_promise.bonuses | self.study.fixed_bonuses(self.kind)

    @cached_property
    def _turnouts(self) -> list[Turnout]:
        if self.tried is None:
            return []
        (outcome, promise, bonuses), found = self.tried, []
        rooms, days = outcome.shift_rooms, outcome.shift_days
        for entry in self.staffed:
            own = predicted(self.study, entry, rooms, days, promise - self.today, bonuses.get(entry.name, 0))
            if said := self.counted.get(entry.name):
                yeses_hold = self.contract is not None and entry.name not in self.to_ask_again
                found.append(answered(own, said.pledges, rooms * entry.category.staff_per_room, days, yeses_hold))
            elif entry.survey or entry.category.headcount:
                found.append(own)
        return found

    @property
    def turnouts(self) -> list[Turnout]:
        """On the terms `tried`, for each category that has rankings, answers to the offer or a headcount."""
        if self.withholds_answers:
            return []
        return [each for each in self._turnouts if each.pledges or each.name not in self.hidden or each.share is None]

    @property
    def acceptance(self) -> dict[str, Range]:
        return {each.name: each.share for each in self.turnouts if each.share}

    @property
    def unstaffed(self) -> list[Turnout]:
        """Whose rota has less than even odds. Only a typed evening on the average member's terms can have any."""
        known = self.counted or any(entry.category.headcount for entry in self.staffed)
        checked = self._turnouts if known and self.contract else []
        return [each for each in checked if each.chance_filled is not None and each.chance_filled < EVEN_ODDS]

    def no_bonus_from(self, party: Party) -> float | None:
        """The least promise at which this party is won with no bonus. None if there is none, or it is held back.

        It is read from the prices that the contract pays, so it holds for a share or a rota as for the average member.
        """
        free = replace(party, fixed_bonus=None, most_bonus=None)
        if party.name in self.hidden or free.bonus(np.array(1 - self.today)) > 0:
            return None
        return boundary(lambda promise: bool(free.bonus(np.array(promise - self.today)) == 0), 0, 1, 14)

    def winning(self, must_win: MustWin) -> Outcome:
        """On the best terms that would win these."""
        study = self.study.with_open_terms().with_value("questions.must_win", must_win)
        return recommend(study, unwatched, True).about(self.kind).outcome

    def on(self, outcome: Outcome) -> "Recommendation":
        """The same study on other terms."""
        return replace(self, outcome=outcome)


def _party(study: Study, kind: ShiftKind, category: Category, utility: Utility) -> Party:
    least, most = category.least_bonus.of(kind), category.most_bonus
    fixed = study.fixed_bonuses(kind).get(category.name)
    fixed_at = f"{category.name}: the bonus is fixed at {money(fixed, study.currency)}, but their pay rules"
    if fixed is not None and most is not None and fixed > most:
        raise InputError(f"{fixed_at} allow only {money(most, study.currency)}.")
    if fixed is not None and fixed < least:
        raise InputError(f"{fixed_at} require {money(least, study.currency)}.")
    step = study.scenario.need.bonus_step if study.scenario.need else 0
    return Party(category.name, category.staff_per_room, utility, fixed, None, most, least, step)


def _terms(study: Study, kind: ShiftKind, staffed: list[CategoryUtility], progress: Progress) -> Terms:
    """The paper's staff stand in until any category has a utility."""
    asked, staffed = study.questions, [entry.on(kind) for entry in staffed]
    known = [entry for entry in staffed if entry.utility]
    part = study.scenario.parts_of_an_evening[kind]
    parties = tuple(
        _party(study, kind, e.category, e.utility or stand_in(e.name).scaled(part)) for e in known or staffed
    )
    unasked = tuple(_party(study, kind, e.category, Utility(0, 0, 0)) for e in staffed if known and not e.utility)
    today, promised = study.scenario.hospital.current_reliability, study.promise(kind)
    terms = Terms(kind, today, parties, promised, unasked=unasked)
    if study.scenario.need and kind == EVENING:
        terms = replace(terms, rooms=asked.evening_rooms, cases_per_room=asked.evening_cases_per_room)
    return terms.with_goals(targets(study, staffed, progress))


def recommend(study: Study, progress: Progress = unwatched, allow_provisional: bool = False) -> Recommendation:
    scenario, asked, found = study.scenario, study.questions, category_utilities(study, progress)
    staffed = [entry for entry in found if entry.category.staff_per_room > 0]
    terms = WeekTerms(
        tuple(_terms(study, kind, staffed, progress) for kind in dict.fromkeys([EVENING, *scenario.kinds]))
    )
    picked = asked.course if scenario.outlook else asked.built_rooms
    prediction = (Outcome if scenario.need else PaperOutcome).of(scenario, terms, picked, progress=progress)
    answers = standing_answers(study)
    wanted, outcome = heeding(study, prediction, answers)
    answer = Recommendation(study, found, outcome, answers=answers, before_answers=wanted)
    if any(entry.utility for entry in staffed) or answer.outcome.copes or not scenario.kinds:
        return answer
    if allow_provisional and staffed:
        return replace(answer, provisional=True)
    if not staffed:
        raise InputError("No category staffs a room yet. Add those who do, such as surgeons and nurses.")
    raise InputError(
        "What the staff want is not known yet. Under Staff, collect their rankings, or type "
        "what an evening and on-time starts are worth to them."
    )
