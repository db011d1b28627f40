"""The study's answer: the contract, the decision, and the evening that they describe."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from orcap_app.errors import InputError
from orcap_app.planning.expansion.acceptance import Target, cheapest_contract, share_accepting
from orcap_app.planning.expansion.contract import Contract, Party, Program
from orcap_app.planning.expansion.investment import Decision, break_even_reliability, decide
from orcap_app.planning.inputs import HIGHEST_RELIABILITY, LOWEST_RELIABILITY
from orcap_app.planning.logs.audit import Agreement
from orcap_app.planning.rooms.day import Day, plan_day
from orcap_app.planning.rooms.profit_curve import profit_curve
from orcap_app.progress import Progress, unwatched
from orcap_app.study.model import Study
from orcap_app.study.utilities import CategoryUtility, Surveyed, category_utilities

_WEEKS_A_YEAR = 52


@dataclass(frozen=True)
class Recommendation:
    study: Study
    categories: list[CategoryUtility]
    free: Program
    """Program PP with nothing negotiated."""

    @property
    def promised(self) -> float | None:
        return self.study.questions.promised_reliability

    @cached_property
    def program(self) -> Program:
        return self.free.with_fixed_bonuses(dict(self.study.questions.fixed_bonuses))

    @property
    def negotiated(self) -> bool:
        return self.promised is not None or any(party.fixed_bonus is not None for party in self.program.parties)

    @cached_property
    def optimum(self) -> Contract | None:
        return self.free.solve()

    @cached_property
    def contract(self) -> Contract | None:
        return self.program.solve(self.promised) if self.negotiated else self.optimum

    @property
    def terms_refused(self) -> bool:
        """Whether there is a contract to be had, but not on the negotiated terms."""
        return self.contract is None and self.optimum is not None

    @cached_property
    def decision(self) -> Decision:
        return self.decide(self.contract)

    def decide(self, contract: Contract | None) -> Decision:
        return decide(self.study.scenario, self.free, contract)

    @cached_property
    def break_even_reliability(self) -> float | None:
        return break_even_reliability(self.study.scenario, self.program)

    @cached_property
    def surveys(self) -> dict[str, Surveyed]:
        """Of the categories that the contract has to win."""
        needed = {party.name for party in self.free.parties}
        return {entry.name: entry.survey for entry in self.categories if entry.survey and entry.name in needed}

    def acceptance(self, contract: Contract) -> dict[str, float]:
        change = contract.reliability - self.free.today
        return {
            name: float(share_accepting(survey.people, change, contract.bonuses[name]))
            for name, survey in self.surveys.items()
        }

    def winning(self, shares: dict[str, float]) -> Contract | None:
        """The best contract that these shares of the surveyed categories would accept."""
        return cheapest_contract(self.free, {n: Target(self.surveys[n].people, s) for n, s in shares.items()})

    @property
    def rota_shares(self) -> dict[str, float]:
        """The share of each surveyed category with a headcount that has to volunteer to fill the rota."""
        scenario = self.study.scenario
        a_week = scenario.hospital.working_days_per_year / _WEEKS_A_YEAR
        turns = max(a_week / self.study.questions.evenings_a_week, 1)
        return {
            category.name: scenario.expansion.rooms * category.staff_per_room * turns / category.headcount
            for category in scenario.category
            if category.headcount and category.name in self.surveys
        }

    @cached_property
    def evening(self) -> Day | None:
        """None without a contract, or when a typed curve's terms have no timetable."""
        rooms = self.study.scenario.extra_rooms
        if self.contract is None or rooms.arrivals_per_day >= rooms.rooms * rooms.cases_per_room:
            return None
        if not LOWEST_RELIABILITY <= self.contract.reliability <= HIGHEST_RELIABILITY:
            return None
        return plan_day(rooms, rooms.cases_per_room, self.contract.reliability)

    def agreement(self, agreed_on: date | None = None) -> Agreement:
        if self.contract is None:
            raise InputError("There is no contract that every category accepts, so there is nothing to offer.")
        if self.evening is None:
            raise InputError(
                "These terms have no timetable: it takes a reliability from 1% to 99%, and evening rooms with "
                "space for more cases than arrive."
            )
        return Agreement(
            agreed_on=agreed_on,
            reliability=self.contract.reliability,
            bonuses=tuple(self.contract.bonuses.items()),
            evening_start=self.study.scenario.expansion.evening_start,
            day_start=self.study.scenario.hospital.day_start,
            start_minutes=self.evening.point.start_minutes,
            case_minutes=self.evening.case_minutes,
            home_by_minutes=self.evening.home_by,
            grace_minutes=self.study.questions.grace_minutes,
        )


def recommend(study: Study, progress: Progress = unwatched) -> Recommendation:
    scenario, found = study.scenario, category_utilities(study, progress)
    parties = tuple(
        Party(entry.name, scenario.expansion.rooms * entry.category.staff_per_room, entry.utility)
        for entry in found
        if entry.utility and entry.category.staff_per_room > 0
    )
    if not parties:
        raise InputError(
            "No category that staffs a room has utilities yet. Collect rankings on the Survey tab, or type "
            "its evening, reliability and bonus utilities."
        )
    return Recommendation(study, found, Program(profit_curve(scenario), scenario.hospital.current_reliability, parties))
