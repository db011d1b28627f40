"""What one more case of average length costs from each source, and how many each could do in a year.

These explain a plan, whose search uses the full costs. They leave out launch costs, and count the first year's pools.
"""

import math
from typing import NamedTuple

from orcap_app.planning.expansion.week.memory import MEMORY
from orcap_app.planning.expansion.years.day_rooms import day_costs
from orcap_app.planning.expansion.years.discounting import annuity
from orcap_app.planning.expansion.years.plan import Plan
from orcap_app.planning.inputs import Scenario
from orcap_app.planning.rooms.day_lists import day_lists
from orcap_app.planning.sources import (
    DARK_LISTS,
    NEW_ROOMS,
    OUTSOURCING,
    RENTED_ROOMS,
    SENT_AWAY,
    SOURCES,
    TODAYS_LISTS,
    CapacitySource,
    ShiftKind,
)

_FEWEST_CASES_A_YEAR = 0.5


class UnitCost(NamedTuple):
    cost_per_case: float
    most_per_year: float
    """Infinite where there is no limit."""
    staffing: float = 0
    """This and the next are parts of its cost."""
    bonuses: float = 0


def years_of_a_room(scenario: Scenario) -> float:
    """Those over which its price is spread."""
    return scenario.future.room_life_years or scenario.expansion.horizon_years


def _by_day(scenario: Scenario, can_build: bool) -> dict[CapacitySource, UnitCost]:
    hospital, costs, lists = scenario.hospital, scenario.expansion, day_lists(scenario)
    days, weekdays = hospital.working_days_per_year, len(hospital.weekdays)
    a_day = hospital.todays_lists / weekdays
    today, full = (a_day, hospital.arrivals_per_day), (a_day, a_day * lists.full)
    staffing, space = day_costs(lists, [today, full]), full[1] - today[1]
    on_a_new_list, a_room = staffing[full] / full[1], lists.full * days
    found: dict[CapacitySource, UnitCost] = {}
    if space > 0:
        overtime = (staffing[full] - staffing[today]) / space
        found[TODAYS_LISTS] = UnitCost(overtime, space * days, overtime)

    def in_rooms(a_year: float, rooms: float) -> UnitCost:
        return UnitCost(on_a_new_list + a_year / a_room, a_room * rooms, on_a_new_list)

    found[DARK_LISTS] = in_rooms(0, (hospital.room_days - hospital.todays_lists) / weekdays)
    if can_build:
        capital = costs.build_cost_per_room / float(annuity(costs, years_of_a_room(scenario)))
        most_rooms = math.inf if costs.most_new_rooms is None else costs.most_new_rooms
        found[NEW_ROOMS] = in_rooms(capital + costs.running_cost_per_room_year, most_rooms)
    if rented := scenario.rented:
        found[RENTED_ROOMS] = in_rooms(rented.cost_per_room_year, rented.most_rooms)
    return found


def _of_shifts(plan: Plan, kind: ShiftKind) -> UnitCost | None:
    hospital, demand = plan.scenario.hospital, plan.best.years[0].demand
    found = MEMORY.search(plan.scenario, plan.terms, math.inf, demand).at_best(kind, demand, hospital.room_days)
    if found is None:
        return None
    cheapest, largest = found
    a_case = cheapest.shifts_a_day / cheapest.spill_taken
    most = largest.spill_taken * hospital.working_days_per_year
    return UnitCost(cheapest.cost * a_case, most, cheapest.shift.staffing_cost * a_case, cheapest.bonus_cost * a_case)


def unit_costs(plan: Plan) -> dict[CapacitySource, UnitCost | None]:
    """For each source that the scenario states, the cheapest first. It is None for one that cannot run."""
    scenario = plan.scenario
    found: dict[CapacitySource, UnitCost | None] = {kind: _of_shifts(plan, kind) for kind in scenario.kinds}
    found |= _by_day(scenario, can_build=bool(plan.best.timeline.can_open.any()))
    if provider := scenario.outsourcing:
        most = math.inf if provider.most_per_year is None else provider.most_per_year
        found[OUTSOURCING] = UnitCost(provider.cost_per_case, most)
    running = {source: own for source, own in found.items() if own and own.most_per_year >= _FEWEST_CASES_A_YEAR}
    stated = [source for source in SOURCES if scenario.states(source) and source != SENT_AWAY]
    in_order = sorted(stated, key=lambda source: running[source].cost_per_case if source in running else math.inf)
    return {source: running.get(source) for source in in_order}
