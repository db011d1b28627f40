"""The paper's own case, for a scenario with no `[need]`: a typed evening against as many new rooms."""

from dataclasses import replace
from functools import cached_property
from typing import Self

import numpy as np

from orcap_app.planning.arrays import Floats, boundary
from orcap_app.planning.expansion.contract.program import Contract, Program
from orcap_app.planning.expansion.decision import Decision
from orcap_app.planning.expansion.outcome import ByPromise, Outcome
from orcap_app.planning.expansion.week.limits import working_days_a_week
from orcap_app.planning.expansion.years.course import FirstStep
from orcap_app.planning.expansion.years.discounting import CashFlow, annuity
from orcap_app.planning.inputs import HIGHEST_RELIABILITY, LOWEST_RELIABILITY
from orcap_app.planning.rooms.day import Day, plan_day
from orcap_app.planning.rooms.profit_curve import profit_curve
from orcap_app.planning.sources import EVENING
from orcap_app.progress import Progress, unwatched


class PaperOutcome(Outcome):
    """It has no plan and so no courses. Its contract is that of program PP."""

    def _with_plan(self, progress: Progress) -> Self:
        return replace(self, picked=None, about=None)

    @cached_property
    def option(self) -> None:
        return None

    @property
    def shift_rooms(self) -> int:
        return self.scenario.expansion.rooms or 0

    @property
    def shift_days(self) -> int:
        return working_days_a_week(self.scenario.hospital)

    @cached_property
    def program(self) -> Program:
        return Program(profit_curve(self.scenario), self.terms.today, self.parties)

    @cached_property
    def contract(self) -> Contract | None:
        return self.program.solve(self.terms.promised)

    @cached_property
    def decision(self) -> Decision:
        costs, days, rooms = self.scenario.expansion, self.scenario.hospital.working_days_per_year, self.shift_rooms
        by_day, upkeep = self.program.curve.at(self.terms.today), rooms * costs.running_cost_per_room_year
        return Decision(
            build=CashFlow(costs, rooms * costs.build_cost_per_room, by_day * days - upkeep),
            extend=CashFlow(costs, costs.evening_setup_cost, self.contract.net * days) if self.contract else None,
            build_profit_per_shift=by_day,
            shift_value=days * float(annuity(costs, costs.horizon_years)),
        )

    @property
    def first_step(self) -> FirstStep:
        return FirstStep(0, (EVENING,)) if self.recommended else FirstStep(self.shift_rooms)

    @property
    def recommended(self) -> bool:
        return self.decision.extends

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

    def _advantages(self, promises: Floats) -> Floats:
        """Extending less building at each promise; minus infinity where a category refuses."""
        extending = self.program.net(promises) * self.decision.shift_value - self.scenario.expansion.evening_setup_cost
        return extending - self.decision.build.npv

    def by_promise(self, progress: Progress = unwatched) -> ByPromise:
        at = np.union1d(self.program.curve.grid[::4], [row.reliability for row in self.program.slopes()])
        return ByPromise(at, np.nan_to_num(self._advantages(at), neginf=np.nan), np.zeros(len(at)))

    def break_even_reliability(self) -> float | None:
        optimum = self.program.solve()
        candidates = self.program.candidates([optimum.reliability] if optimum else [])
        if not len(wins := np.flatnonzero(self._advantages(candidates) >= 0)):
            return None
        below, above = float(candidates[max(wins[0] - 1, 0)]), float(candidates[wins[0]])
        return boundary(lambda at: bool(self._advantages(np.array(at)) >= 0), below, above, 16)
