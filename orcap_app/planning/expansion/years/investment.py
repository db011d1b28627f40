"""Extend against build, by net present value."""

import math
from dataclasses import dataclass

import numpy as np

from orcap_app.errors import InputError
from orcap_app.planning.arrays import Floats, boundary
from orcap_app.planning.expansion.contract.program import Contract, Program
from orcap_app.planning.inputs import Expansion, Scenario


def annuity(expansion: Expansion, years: float) -> float:
    """Today's value of one unit a year."""
    rate = expansion.cost_of_capital
    if rate < 1e-9:
        if math.isinf(years):
            raise InputError(
                "An endless horizon (horizon_years = inf) needs a cost of capital above zero; "
                "otherwise both options are worth an endless amount."
            )
        return years
    early = 1 + rate if expansion.cash_flow_timing == "start" else 1
    return early * -math.expm1(-years * math.log1p(rate)) / rate


def _years_to_recover(expansion: Expansion, outlay: float, yearly: float) -> float | None:
    """When `yearly`, discounted, has added up to `outlay`. None is never."""
    if outlay == 0 or yearly == 0 or outlay / yearly < 0:
        return None
    rate = expansion.cost_of_capital
    if rate < 1e-9:
        return outlay / yearly
    share = outlay / yearly / annuity(expansion, math.inf)
    return -math.log1p(-share) / math.log1p(rate) if share < 1 else None


@dataclass(frozen=True)
class CashFlow:
    expansion: Expansion
    outlay: float
    yearly: float

    def value_after(self, years: float) -> float:
        return self.yearly * annuity(self.expansion, years) - self.outlay

    @property
    def npv(self) -> float:
        return self.value_after(self.expansion.horizon_years)

    def cumulative(self, years: Floats) -> Floats:
        return np.array([self.value_after(float(year)) for year in years])


@dataclass(frozen=True)
class Decision:
    """`extend` is None when there is no contract, and so is every figure that needs one."""

    build: CashFlow
    extend: CashFlow | None
    build_profit_per_shift: float
    shift_value: float
    """Today's value of one unit on every shift of the horizon."""
    doing_nothing: float | None = None
    """Its value, in a plan with an outlook. The cash flows are then level ones of the same worth."""

    @property
    def advantage(self) -> float | None:
        """Net present value of extending, less that of building."""
        return None if self.extend is None else self.extend.npv - self.build.npv

    @property
    def extends(self) -> bool:
        return self.advantage is not None and self.advantage >= 0

    @property
    def pays(self) -> bool:
        """Whether the better option beats doing nothing."""
        return self.build.npv + max(self.advantage or 0, 0) > (self.doing_nothing or 0) + 1e-6

    @property
    def bonus_pool(self) -> float | None:
        """What else could be paid on every shift before building wins."""
        return None if self.advantage is None else max(self.advantage, 0) / self.shift_value

    @property
    def years_until_building_wins(self) -> float | None:
        """None is never; zero is from the start."""
        if self.extend is None:
            return 0.0
        if self.doing_nothing is not None:
            return None if self.extends else 0.0
        dearer, richer = self.build.outlay - self.extend.outlay, self.build.yearly - self.extend.yearly
        if dearer < 0 or (dearer == 0 and richer > 0):
            return 0.0
        return _years_to_recover(self.build.expansion, dearer, richer)


def shift_value(scenario: Scenario) -> float:
    return scenario.hospital.working_days_per_year * annuity(scenario.expansion, scenario.expansion.horizon_years)


def decide(scenario: Scenario, program: Program, contract: Contract | None) -> Decision:
    """As in the paper: building is charged for as many rooms as the evening uses."""
    costs, days, rooms = scenario.expansion, scenario.hospital.working_days_per_year, scenario.expansion.rooms or 0
    by_day = program.curve.at(program.today)
    return Decision(
        build=CashFlow(
            costs, rooms * costs.build_cost_per_room, by_day * days - rooms * costs.running_cost_per_room_year
        ),
        extend=None if contract is None else CashFlow(costs, costs.evening_setup_cost, contract.net * days),
        build_profit_per_shift=by_day,
        shift_value=shift_value(scenario),
    )


def advantages(scenario: Scenario, program: Program, reliability: Floats) -> Floats:
    """Extend less build at each promised reliability; minus infinity where a category refuses."""
    alone = decide(scenario, program, None)
    return program.net(reliability) * alone.shift_value - scenario.expansion.evening_setup_cost - alone.build.npv


def break_even_reliability(scenario: Scenario, program: Program) -> float | None:
    """The least reliability at which extending wins, or None if it never does."""
    optimum = program.solve()
    candidates = program.candidates([optimum.reliability] if optimum else [])
    wins = np.flatnonzero(advantages(scenario, program, candidates) >= 0)
    if not len(wins):
        return None
    below, above = float(candidates[max(wins[0] - 1, 0)]), float(candidates[wins[0]])
    return boundary(lambda at: bool(advantages(scenario, program, np.array(at)) >= 0), below, above, 16)
