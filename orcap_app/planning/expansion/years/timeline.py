"""The years of a plan: the extra demand of each, and what its cash and its new rooms are worth today."""

import math
from dataclasses import dataclass

import numpy as np

from orcap_app.errors import InputError
from orcap_app.planning.arrays import Flags, Floats
from orcap_app.planning.expansion.years.discounting import annuity, discount
from orcap_app.planning.expansion.years.waiting_list import WaitingList, waiting_list_of
from orcap_app.planning.inputs import Scenario


@dataclass(frozen=True, eq=False)
class Timeline:
    """Each array has an entry per year. Level demand has one long year, which lasts for the whole horizon."""

    extra_cases: Floats
    """The new cases a working day, on top of today's."""
    weights: Floats
    """Today's value of one unit of the year's cash."""
    ordered_after: Floats
    """Years from today at which a room that opens at the year's start is ordered and paid for. It may be negative."""
    room_cost: Floats
    """Today's value of that payment."""
    part_left: Floats
    """The share of that room's price that it is still worth at the horizon."""
    room_left: Floats
    """Today's value of what is then left of it."""
    lost_per_case: float
    """Infinite where no case may be sent away."""
    waiting_list: WaitingList | None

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
    return scenario.future.lost_per_case or scenario.hospital.margin_per_case


def _extra_cases(scenario: Scenario, years: Floats) -> Floats:
    hospital, outlook = scenario.hospital, scenario.future
    growth = hospital.arrivals_per_day * ((1 + outlook.growth_per_year) ** years - 1)
    backlog = outlook.backlog_cases / (outlook.backlog_years * hospital.working_days_per_year)
    part_of_the_year = np.clip(outlook.backlog_years - (years - 1), 0, 1)
    return np.maximum(scenario.extra_cases + growth + backlog * part_of_the_year, 0)


def timeline_of(scenario: Scenario) -> Timeline:
    """A scenario with no `[outlook]` keeps two rules as released: it has one long year, and sends no case away."""
    costs, outlook, horizon = scenario.expansion, scenario.future, scenario.expansion.horizon_years
    starts = np.arange(horizon) if scenario.outlook else np.zeros(1)
    lost = worth_of_a_case(scenario) if scenario.outlook and not scenario.waiting else math.inf
    if lost <= 0:
        raise InputError(
            "With no margin, say what a case costs that is sent away or not done ([outlook] lost_per_case). "
            "Otherwise doing nothing would cost nothing."
        )
    ordered_after, life = starts - outlook.build_months / 12, outlook.room_life_years
    part_left = np.maximum(1 - (horizon - starts) / life, 0) if life else np.zeros(len(starts))
    return Timeline(
        extra_cases=_extra_cases(scenario, starts + 1.0),
        weights=np.diff(annuity(costs, np.append(starts, horizon))),
        ordered_after=ordered_after,
        room_cost=costs.build_cost_per_room * discount(costs, ordered_after),
        part_left=part_left,
        room_left=costs.build_cost_per_room * part_left * discount(costs, horizon),
        lost_per_case=lost,
        waiting_list=waiting_list_of(scenario),
    )
