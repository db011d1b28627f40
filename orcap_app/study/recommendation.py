"""The study's answer: the contract, the decision, and the evening that they describe."""

from dataclasses import dataclass, replace
from functools import cached_property

from orcap_app.errors import InputError
from orcap_app.planning.expansion.contract.parties import Party
from orcap_app.planning.expansion.contract.population import EVEN_ODDS, Range
from orcap_app.planning.expansion.contract.program import Contract
from orcap_app.planning.expansion.contract.terms import Terms
from orcap_app.planning.expansion.outcome import Outcome, PlannedOutcome, solve
from orcap_app.planning.expansion.week.lists import Lists, lists_of
from orcap_app.planning.expansion.years.investment import Decision
from orcap_app.planning.logs.shift_backtest import ShiftBacktest, backtest_shift
from orcap_app.planning.rooms.day import Day
from orcap_app.progress import Progress, stage, unwatched
from orcap_app.study.model import Study
from orcap_app.study.settings import MustWin
from orcap_app.study.utilities import CategoryUtility, Surveyed, category_utilities, stand_in
from orcap_app.study.volunteers import Turnout, targets, turnout


@dataclass(frozen=True)
class Recommendation:
    study: Study
    categories: list[CategoryUtility]
    outcome: Outcome
    """On the study's terms, negotiated or not."""
    provisional: bool = False
    """Whether the paper's staff stand in for the hospital's, who have no utilities yet."""

    @property
    def terms(self) -> Terms:
        return self.outcome.terms

    @property
    def today(self) -> float:
        return self.terms.today

    @property
    def negotiated(self) -> bool:
        """Whether anything has been fixed by hand."""
        return self.terms != self.terms.free

    @cached_property
    def best(self) -> Outcome:
        return solve(self.study.scenario, self.terms.free) if self.negotiated else self.outcome

    @property
    def planned(self) -> PlannedOutcome | None:
        return self.outcome if isinstance(self.outcome, PlannedOutcome) else None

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
    def terms_refused(self) -> bool:
        """Whether what has been fixed by hand cannot be done, or rules out a contract that could be had."""
        if self.planned and self.terms.built_rooms is not None:
            return not self.planned.chosen.works
        return self.contract is None and self.best.contract is not None

    @cached_property
    def break_even_reliability(self) -> float | None:
        return self.outcome.break_even_reliability()

    @cached_property
    def backtest(self) -> ShiftBacktest | None:
        """Of a planned evening whose cases come from a log."""
        evening = self.planned.shift if self.planned else None
        return backtest_shift(evening, self.study.held_out) if evening else None

    @property
    def lists(self) -> Lists | None:
        planned = self.planned
        return lists_of(planned.plan.frame, planned.shift.shape) if planned and planned.shift else None

    @cached_property
    def surveys(self) -> dict[str, Surveyed]:
        """Of the categories that the contract has to win."""
        return {entry.name: entry.survey for entry in self.staffed if entry.survey}

    @property
    def staffed(self) -> list[CategoryUtility]:
        needed = {party.name for party in self.terms.parties}
        return [entry for entry in self.categories if entry.name in needed]

    def with_populations(self, progress: Progress) -> "Recommendation":
        """Does the slow part of `turnouts` now, where it can be watched and cancelled."""
        for at, survey in enumerate(self.surveys.values()):
            survey.population(stage(progress, at / len(self.surveys), (at + 1) / len(self.surveys)))
        return self

    @cached_property
    def turnouts(self) -> list[Turnout]:
        """On the contract's terms, for each category that has rankings or a headcount."""
        if (contract := self.contract) is None:
            return []
        rooms, change = self.outcome.shift_rooms, contract.reliability - self.today
        return [
            turnout(self.study, entry, rooms, change, contract.bonuses[entry.name])
            for entry in self.staffed
            if entry.survey or entry.category.headcount
        ]

    @property
    def acceptance(self) -> dict[str, Range]:
        return {each.name: each.share for each in self.turnouts if each.share}

    @property
    def unstaffed(self) -> list[Turnout]:
        """Whose rota has less than even odds. Only a typed evening on the average member's terms can have any."""
        checked = self.turnouts if any(entry.category.headcount for entry in self.staffed) else []
        return [each for each in checked if each.chance_filled is not None and each.chance_filled < EVEN_ODDS]

    def winning(self, must_win: MustWin) -> Outcome:
        """On the best terms that would win these."""
        return recommend(
            self.study.with_open_terms().with_value("questions.must_win", must_win), unwatched, True
        ).outcome

    def on(self, outcome: Outcome) -> "Recommendation":
        """The same study on other terms."""
        return replace(self, outcome=outcome)


def recommend(study: Study, progress: Progress = unwatched, allow_provisional: bool = False) -> Recommendation:
    scenario, asked, found = study.scenario, study.questions, category_utilities(study, progress)
    staffed = [entry for entry in found if entry.category.staff_per_room > 0]
    parties = tuple(Party(e.name, e.category.staff_per_room, e.utility) for e in staffed if e.utility)
    stand_ins = tuple(Party(e.name, e.category.staff_per_room, stand_in(e.name)) for e in staffed)
    terms = Terms(scenario.hospital.current_reliability, parties or stand_ins, asked.promised_reliability)
    if scenario.need:
        terms = replace(
            terms,
            built_rooms=asked.built_rooms,
            evening_rooms=asked.evening_rooms,
            cases_per_room=asked.evening_cases_per_room,
        )
    terms = terms.with_goals(targets(study, staffed, progress)).with_bonuses(dict(asked.fixed_bonuses))
    answer = Recommendation(study, found, solve(scenario, terms, progress))
    if parties or (answer.planned and len(answer.planned.plan.options) == 1):
        return answer
    if answer.planned and allow_provisional and stand_ins:
        return replace(answer, provisional=True)
    raise InputError(
        "No category that staffs a room has utilities yet. Collect rankings on the Survey tab, or type "
        "its evening, reliability and bonus utilities."
    )
