"""A scenario solved on some terms: by its plan if it states a need, and otherwise as in the paper."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from orcap_app.planning.arrays import Floats
from orcap_app.planning.expansion.contract.parties import Party
from orcap_app.planning.expansion.contract.program import Contract, Program, refusers
from orcap_app.planning.expansion.contract.terms import Terms
from orcap_app.planning.expansion.years import investment
from orcap_app.planning.expansion.years.investment import Decision
from orcap_app.planning.expansion.years.plan import Option, Plan, make_plan
from orcap_app.planning.inputs import HIGHEST_RELIABILITY, LOWEST_RELIABILITY, Scenario
from orcap_app.planning.rooms.day import Day, plan_day
from orcap_app.planning.rooms.frontier import RELIABILITIES
from orcap_app.planning.rooms.profit_curve import profit_curve
from orcap_app.planning.rooms.shift import Shift
from orcap_app.progress import Progress, unwatched


class Choice(NamedTuple):
    """What a board decides."""

    built_rooms: int
    evening: bool


class ByPromise(NamedTuple):
    """Money per shift, and extending less building, at each promise. NaN where it cannot be made."""

    promises: Floats
    profit: Floats
    bonus_cost: Floats
    advantage: Floats


@dataclass(frozen=True)
class Outcome(ABC):
    scenario: Scenario
    terms: Terms

    @property
    @abstractmethod
    def contract(self) -> Contract | None:
        """That of the best evening, even where building is better."""

    @property
    @abstractmethod
    def decision(self) -> Decision: ...

    @property
    @abstractmethod
    def choice(self) -> Choice: ...

    @property
    @abstractmethod
    def shift_rooms(self) -> int: ...

    @property
    @abstractmethod
    def day(self) -> Day | None:
        """The contract's evening in one room."""

    @property
    @abstractmethod
    def refusers(self) -> tuple[str, ...]:
        """The categories that stand in the way, when there is no contract."""

    @abstractmethod
    def by_promise(self, progress: Progress = unwatched) -> ByPromise: ...

    @abstractmethod
    def break_even_reliability(self) -> float | None:
        """The least promise at which extending wins, or None if it never does."""

    @property
    def parties(self) -> tuple[Party, ...]:
        """Everyone on one shift."""
        return self.terms.staffing(self.shift_rooms)

    def under(self, **terms: Any) -> "Outcome":
        return solve(self.scenario, replace(self.terms, **terms))

    def bonus_only(self) -> "Outcome":
        return solve(self.scenario, replace(self.terms.free, promised=self.terms.today))

    def no_bonus(self) -> "Outcome":
        return solve(self.scenario, self.terms.free.with_bonuses({party.name: 0.0 for party in self.terms.parties}))


class PaperOutcome(Outcome):
    """The evening's shape is given, and its rival is as many new rooms."""

    @property
    def shift_rooms(self) -> int:
        return self.scenario.expansion.rooms or 0

    @cached_property
    def program(self) -> Program:
        return Program(profit_curve(self.scenario), self.terms.today, self.parties)

    @cached_property
    def contract(self) -> Contract | None:
        return self.program.solve(self.terms.promised)

    @cached_property
    def decision(self) -> Decision:
        return investment.decide(self.scenario, self.program, self.contract)

    @property
    def choice(self) -> Choice:
        return Choice(0, True) if self.decision.extends else Choice(self.shift_rooms, False)

    @cached_property
    def day(self) -> Day | None:
        """Also None when a typed curve's terms have no timetable."""
        rooms = self.scenario.extra_rooms
        if self.contract is None or rooms.arrivals_per_day >= rooms.rooms * rooms.cases_per_room:
            return None
        if not LOWEST_RELIABILITY <= self.contract.reliability <= HIGHEST_RELIABILITY:
            return None
        return plan_day(rooms, rooms.cases_per_room, self.contract.reliability)

    @property
    def refusers(self) -> tuple[str, ...]:
        return self.program.refusers(self.terms.promised)

    def by_promise(self, progress: Progress = unwatched) -> ByPromise:
        program = self.program
        at = np.union1d(program.curve.grid[::4], [row.reliability for row in program.slopes()])
        cost, ahead = program.bonus_cost(at), investment.advantages(self.scenario, program, at)
        return ByPromise(at, program.curve(at), *(np.where(np.isinf(each), np.nan, each) for each in (cost, ahead)))

    def break_even_reliability(self) -> float | None:
        return investment.break_even_reliability(self.scenario, self.program)


@dataclass(frozen=True)
class PlannedOutcome(Outcome):
    """The evening's shape is found, and its rival is the option with no evening."""

    plan: Plan

    @property
    def chosen(self) -> Option:
        """The best option, unless another has been picked. A picked one need not work."""
        picked, options = self.terms.built_rooms, self.plan.options
        return self.plan.best if picked is None else options[min(picked, len(options) - 1)]

    @cached_property
    def option(self) -> Option | None:
        """The option that the contract describes."""
        chosen = self.chosen
        return chosen if chosen.evening else self.plan.best_with_evening if chosen.works else None

    @property
    def shift(self) -> Shift | None:
        return self.option.evening if self.option else None

    @property
    def shift_rooms(self) -> int:
        return self.shift.shape.rooms if self.shift else 0

    @property
    def contract(self) -> Contract | None:
        return self.option.contract if self.option else None

    @cached_property
    def decision(self) -> Decision:
        rival = self.plan.without_evening
        return Decision(
            rival.cash,
            self.option.cash if self.option else None,
            rival.daily_gain,
            investment.shift_value(self.scenario),
        )

    @property
    def choice(self) -> Choice:
        return Choice(self.chosen.built_rooms, self.chosen.evening is not None)

    @property
    def day(self) -> Day | None:
        return self.shift.day if self.shift else None

    @property
    def refusers(self) -> tuple[str, ...]:
        if len(self.plan.options) == 1:
            return ()
        nearest = (self.plan.options[-2] if self.chosen.works else self.chosen).obstacle
        promises = np.array(RELIABILITIES if self.terms.promised is None else [self.terms.promised])
        anywhere = refusers(self.terms.parties, promises - self.terms.today)
        never = np.isinf(self.terms.bonus_costs(np.ones(1, int), promises)).all()
        return nearest.refused_by if nearest and nearest.refused_by else anywhere if never else ()

    def by_promise(self, progress: Progress = unwatched) -> ByPromise:
        """With the same rooms built, and the best evening for each promise."""
        found, day = np.full((3, len(RELIABILITIES)), np.nan), (self.option or self.plan.options[0]).day
        for at, promise in enumerate(RELIABILITIES if day.spill else ()):
            progress(at / len(RELIABILITIES))
            option = Option.found(self.plan.frame, replace(self.terms, promised=promise), day)
            if contract := option.contract:
                found[:, at] = contract.profit, contract.bonus_cost, option.cash.npv - self.decision.build.npv
        return ByPromise(np.array(RELIABILITIES), *found)

    def break_even_reliability(self) -> float | None:
        if not self.under(promised=None).decision.extends:
            return self.terms.promised if self.decision.extends else None
        return next(promise for promise in RELIABILITIES if self.under(promised=promise).decision.extends)


def solve(scenario: Scenario, terms: Terms, progress: Progress = unwatched) -> Outcome:
    if scenario.need is None:
        return PaperOutcome(scenario, terms)
    return PlannedOutcome(scenario, terms, make_plan(scenario, terms, progress))
