"""Whether the first order of rooms is right: how far its cost and time may overrun, or what one would lose."""

from bisect import bisect_left
from typing import NamedTuple

from orcap_app.planning.expansion.years.course import Course, FirstStep
from orcap_app.planning.expansion.years.plan import Plan, best_after, best_course
from orcap_app.planning.expansion.years.timeline import timeline_of
from orcap_app.planning.inputs import Scenario
from orcap_app.planning.sources import DARK_LISTS, KINDS, OUTSOURCING, RENTED_ROOMS
from orcap_app.progress import Progress, unwatched

MOST_PERCENT, MOST_YEARS = 100, 3
"""No larger overrun is tried."""
_LONGEST_BUILD_MONTHS = 360


class Overrun(NamedTuple):
    """Each is the most with which the best plan still orders as many rooms in its first twelve months."""

    percent: int
    years: int
    a_year_late: Course | None
    """The best course after that first step, if rooms take a year longer. None if they would open past the horizon."""


def overrun(plan: Plan, progress: Progress = unwatched) -> Overrun | None:
    """None if no room is ordered in those months. Rooms open at a year's start, so a delay is counted in years."""
    scenario, ordered = plan.scenario, plan.best.first_step.built_rooms
    if not (ordered and scenario.outlook):
        return None
    price, months = scenario.expansion.build_cost_per_room, scenario.outlook.build_months

    def dearer_by(percent: int) -> Scenario:
        return scenario.with_input("expansion.build_cost_per_room", min(price * (1 + percent / 100), 1e13))

    def late_by(years: int) -> Scenario:
        return scenario.with_input("outlook.build_months", min(months + 12 * years, _LONGEST_BUILD_MONTHS))

    def orders_fewer(then: Scenario) -> bool:
        progress(0)
        course = best_course(then, plan.terms)
        return course is None or course.first_step.built_rooms < ordered

    too_dear = bisect_left(range(MOST_PERCENT + 1), True, lo=1, key=lambda percent: orders_fewer(dearer_by(percent)))
    too_late = next((years for years in range(1, MOST_YEARS + 1) if orders_fewer(late_by(years))), MOST_YEARS + 1)
    opens_in_time = timeline_of(late_by(1)).can_open.any()
    late = best_after(late_by(1), plan.terms, plan.best.first_step, unwatched) if opens_in_time else None
    return Overrun(too_dear - 1, too_late - 1, late)


def with_a_room_ordered(plan: Plan) -> Course | None:
    """The best course that orders one room within twelve months. None where no room could be built."""
    scenario = plan.scenario
    if scenario.outlook is None or scenario.expansion.most_new_rooms == 0 or not plan.best.timeline.can_open.any():
        return None
    beside_any_source = FirstStep(1, KINDS, (DARK_LISTS, RENTED_ROOMS, OUTSOURCING))
    return best_after(scenario, plan.terms, beside_any_source, unwatched)
