"""The years of a plan: the extra demand of each, and what its cash and its new rooms are worth today."""

import math
from dataclasses import dataclass

import numpy as np

from orcap_app.errors import InputError
from orcap_app.planning.arrays import Flags, Floats
from orcap_app.planning.expansion.years.investment import annuity
from orcap_app.planning.inputs import Outlook, Scenario


@dataclass(frozen=True, eq=False)
class Timeline:
    """Arrays have an entry per year. Without an outlook there is one, which stands for every year of the horizon."""

    extra_cases: Floats
    """Δ, a working day."""
    weights: Floats
    """Today's value of one unit of the year's cash."""
    ordered_after: Floats
    """Years from today at which a room that opens at the year's start is ordered and paid for. It may be negative."""
    room_cost: Floats
    """Today's value of that payment; and below, of what is left of that room at the horizon."""
    room_left: Floats
    lost_per_case: float
    """Infinite where no case may be sent away."""

    def __len__(self) -> int:
        return len(self.weights)

    @property
    def can_open(self) -> Flags:
        return np.asarray(self.ordered_after > -1e-9)

    @property
    def first_orders(self) -> int:
        """How many of the first years have their rooms ordered within twelve months."""
        return int((self.ordered_after < 1 - 1e-9).sum())


def worth_of_a_case(scenario: Scenario) -> float:
    """What the hospital gains by doing one more case, and not sending it away."""
    return (scenario.outlook and scenario.outlook.lost_per_case) or scenario.hospital.margin_per_case


def _extra_cases(scenario: Scenario, outlook: Outlook, years: Floats) -> Floats:
    hospital = scenario.hospital
    growth = hospital.arrivals_per_day * ((1 + outlook.growth_per_year) ** years - 1)
    backlog = outlook.backlog_cases / (outlook.backlog_years * hospital.working_days_per_year)
    lasts = np.clip(outlook.backlog_years - (years - 1), 0, 1)
    return np.maximum(scenario.extra_cases + growth + backlog * lasts, 0)


def timeline_of(scenario: Scenario) -> Timeline:
    costs, outlook = scenario.expansion, scenario.outlook
    if outlook is None:
        return Timeline(
            extra_cases=np.array([scenario.extra_cases]),
            weights=np.array([annuity(costs, costs.horizon_years)]),
            ordered_after=np.zeros(1),
            room_cost=np.array([costs.build_cost_per_room]),
            room_left=np.zeros(1),
            lost_per_case=math.inf,
        )
    if worth_of_a_case(scenario) <= 0:
        raise InputError(
            "With no margin, say what a case costs that is sent away or not done ([outlook] lost_per_case). "
            "Otherwise doing nothing would cost nothing."
        )
    years, discount = np.arange(1.0, costs.horizon_years + 1), 1 / (1 + costs.cost_of_capital)
    ordered_after, age = years - 1 - outlook.build_months / 12, costs.horizon_years - (years - 1)
    part_left = np.maximum(1 - age / outlook.room_life_years, 0) if outlook.room_life_years else 0 * age
    return Timeline(
        extra_cases=_extra_cases(scenario, outlook, years),
        weights=discount ** (years - (costs.cash_flow_timing == "start")),
        ordered_after=ordered_after,
        room_cost=costs.build_cost_per_room * discount**ordered_after,
        room_left=costs.build_cost_per_room * part_left * discount**costs.horizon_years,
        lost_per_case=worth_of_a_case(scenario),
    )
