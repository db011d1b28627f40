"""A scenario solved on some terms: by its plan if it states a need, and otherwise as in the paper."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from orcap_app.planning.arrays import Floats
from orcap_app.planning.expansion.contract.parties import Party
from orcap_app.planning.expansion.contract.program import Contract, Program, priced, refusers
from orcap_app.planning.expansion.contract.terms import Terms, WeekTerms
from orcap_app.planning.expansion.week.limits import ShiftLimits, limits_of, working_days_a_week
from orcap_app.planning.expansion.week.pricing import StaffedShift
from orcap_app.planning.expansion.years import investment
from orcap_app.planning.expansion.years.course import Course, CourseName, FirstStep, Year
from orcap_app.planning.expansion.years.investment import Decision
from orcap_app.planning.expansion.years.plan import Plan, make_plan
from orcap_app.planning.expansion.years.timeline import worth_of_a_case
from orcap_app.planning.inputs import HIGHEST_RELIABILITY, LOWEST_RELIABILITY, Scenario
from orcap_app.planning.rooms.day import Day, plan_day
from orcap_app.planning.rooms.frontier import RELIABILITIES
from orcap_app.planning.rooms.profit_curve import profit_curve
from orcap_app.planning.rooms.shift import Shift
from orcap_app.planning.sources import EVENING, ShiftKind
from orcap_app.progress import Progress, unwatched

Pick = int | CourseName | None
"""Rooms built, or the name of a course."""


class ByPromise(NamedTuple):
    """Money per shift, and extending less building, at each promise. NaN where it cannot be made."""

    promises: Floats
    profit: Floats
    bonus_cost: Floats
    advantage: Floats


@dataclass(frozen=True)
class Outcome(ABC):
    """The contract, the day and the parties are those of one `kind` of shift, and `terms` are that kind's."""

    scenario: Scenario
    week_terms: WeekTerms
    picked: Pick = None
    """An option of a plan that was picked by hand."""
    about: ShiftKind | None = None
    """The kind, if one was asked for."""

    @property
    def kind(self) -> ShiftKind:
        return EVENING

    @property
    def limits(self) -> dict[ShiftKind, ShiftLimits]:
        return limits_of(self.scenario) if self.scenario.need else {}

    @property
    def terms(self) -> Terms:
        return self.week_terms.of(self.kind)

    @property
    @abstractmethod
    def contract(self) -> Contract | None:
        """That of the best shift, even where building is better."""

    @property
    @abstractmethod
    def decision(self) -> Decision: ...

    @property
    @abstractmethod
    def first_step(self) -> FirstStep: ...

    @property
    @abstractmethod
    def shift_rooms(self) -> int: ...

    @property
    @abstractmethod
    def day(self) -> Day | None:
        """The contract's shift in one room."""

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
    def recommended(self) -> bool:
        """Whether the contract's shift is part of what is recommended."""
        return bool(self.first_step.shifts)

    @property
    def shift_days(self) -> int:
        """A week, as the rota counts them."""
        return working_days_a_week(self.scenario.hospital)

    @property
    def parties(self) -> tuple[Party, ...]:
        """Everyone on one shift."""
        return self.terms.staffing(self.shift_rooms, self.shift_days)

    def solved(self, scenario: Scenario | None = None, terms: WeekTerms | None = None) -> "Outcome":
        """Again, about the same kind of shift."""
        return solve(scenario or self.scenario, terms or self.week_terms, self.picked, self.kind)

    def unpicked(self) -> "Outcome":
        return replace(self, picked=None, about=self.kind)

    def under(self, **terms: Any) -> "Outcome":
        return self.solved(terms=self.week_terms.with_terms(replace(self.terms, **terms)))

    def _only(self, terms: Terms) -> "Outcome":
        return self.unpicked().solved(terms=self.week_terms.free.with_terms(terms))

    def bonus_only(self) -> "Outcome":
        return self._only(replace(self.terms.free, promised=self.terms.today))

    def no_bonus(self) -> "Outcome":
        return self._only(self.terms.free.with_bonuses({party.name: 0.0 for party in self.terms.parties}))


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
    def first_step(self) -> FirstStep:
        return FirstStep(0, (EVENING,)) if self.decision.extends else FirstStep(self.shift_rooms)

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
    """The shifts are found, and their rival is the best option that has none."""

    plan: Plan = field(kw_only=True, compare=False)

    @cached_property
    def chosen(self) -> Course:
        """The best option, unless another has been picked. A picked one need not work."""
        if self.picked is None:
            return self.plan.best
        options = self.plan.options
        if isinstance(self.picked, int):
            return options[min(self.picked, len(options) - 1)]
        return next((option for option in options if option.name == self.picked), self.plan.best)

    @cached_property
    def option(self) -> Course | None:
        """The option that the contract describes: the chosen one, or else the best that has such a shift."""
        chosen = self.chosen
        return chosen if chosen.first_with(self.about) else self.plan.best_with(self.about) if chosen.works else None

    @property
    def year(self) -> Year | None:
        """That option's first year with such a shift."""
        return self.option.first_with(self.about) if self.option else None

    @cached_property
    def kind(self) -> ShiftKind:
        kinds = list(self.year.week.shifts if self.year else self.plan.limits)
        return self.about or (kinds[0] if kinds else EVENING)

    @property
    def staffed(self) -> StaffedShift | None:
        return self.year.week.shifts[self.kind] if self.year else None

    @property
    def shift(self) -> Shift | None:
        return self.staffed.shift if self.staffed else None

    @property
    def shift_rooms(self) -> int:
        return self.shift.shape.rooms if self.shift else 0

    @property
    def shift_days(self) -> int:
        limits = self.plan.limits.get(self.kind)
        return limits.rota_days(len(self.shift.days) if self.shift else 1) if limits else 1

    @cached_property
    def contract(self) -> Contract | None:
        return contract_of(self.staffed, self.scenario) if self.staffed else None

    @cached_property
    def decision(self) -> Decision:
        rival, option, nothing = self.plan.without_shifts, self.option, self.plan.nothing
        days = self.scenario.hospital.working_days_per_year
        shifts = [
            year.week.shifts[self.kind].shifts_a_day if self.kind in year.week.shifts else 0.0
            for year in (option or rival).years
        ]
        return Decision(
            build=rival.cash,
            extend=option.cash if option else None,
            build_profit_per_shift=rival.years[self.year.number - 1 if self.year else 0].gain,
            shift_value=days * rival.today(shifts if option else [1.0] * len(shifts)),
            doing_nothing=nothing.cash.npv if nothing else None,
        )

    @property
    def first_step(self) -> FirstStep:
        return self.chosen.first_step

    @property
    def recommended(self) -> bool:
        return self.option is self.chosen

    @property
    def day(self) -> Day | None:
        return self.shift.day if self.shift else None

    @property
    def refusers(self) -> tuple[str, ...]:
        if self.plan.copes or self.kind not in self.plan.limits:
            return ()
        failing = [option for option in self.plan.options if not option.works]
        nearest = self.plan.options[-2] if self.chosen.works else self.chosen
        if any(option is nearest for option in failing) and (refused := self.plan.obstacle(nearest).refused_by):
            return refused
        promises = np.array(RELIABILITIES if self.terms.promised is None else [self.terms.promised])
        days = self.plan.limits[self.kind].rota_days(1)
        if np.isinf(self.terms.bonus_costs(1, days, promises)).all():
            return refusers(self.terms.everyone(1, days), promises - self.terms.today)
        return ()

    def by_promise(self, progress: Progress = unwatched) -> ByPromise:
        """With the whole plan solved again for each promise."""
        key = (
            self.scenario,
            self.week_terms.with_terms(replace(self.terms, promised=None)),
            self.picked,
            self.kind,
        )
        if (curves := _curves.get(key)) is None:
            found = np.full((3, len(RELIABILITIES)), np.nan)
            for at, promise in enumerate(() if self.plan.copes else RELIABILITIES):
                progress(at / len(RELIABILITIES))
                outcome = self.under(promised=promise)
                if contract := outcome.contract:
                    found[:, at] = contract.profit, contract.bonus_cost, outcome.decision.advantage
            if len(_curves) > _CURVES_KEPT:
                _curves.clear()
            curves = _curves[key] = ByPromise(np.array(RELIABILITIES), *found)
        return curves

    def break_even_reliability(self) -> float | None:
        if not self.under(promised=None).decision.extends:
            return self.terms.promised if self.decision.extends else None
        return next((promise for promise in RELIABILITIES if self.under(promised=promise).decision.extends), None)


_CURVES_KEPT = 8
_curves: dict[object, ByPromise] = {}


def contract_of(staffed: StaffedShift, scenario: Scenario) -> Contract:
    """Its profit is the shift's own: what its cases are worth, less its staffing and overhead."""
    worth = worth_of_a_case(scenario) * staffed.spill_taken / staffed.shifts_a_day
    profit = worth - staffed.shift.staffing_cost - staffed.overhead
    contract = priced(staffed.parties, scenario.hospital.current_reliability, staffed.shift.reliability, profit)
    assert contract is not None
    return contract


def solve(
    scenario: Scenario,
    terms: WeekTerms,
    picked: Pick = None,
    about: ShiftKind | None = None,
    progress: Progress = unwatched,
) -> Outcome:
    if scenario.need is None:
        return PaperOutcome(scenario, terms)
    return PlannedOutcome(scenario, terms, picked, about, plan=make_plan(scenario, terms, progress))
