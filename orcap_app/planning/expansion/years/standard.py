"""What the waiting standard costs: the best course with none, and with it due a year sooner or later."""

from typing import NamedTuple

from orcap_app.planning.expansion.years.course import Course
from orcap_app.planning.expansion.years.plan import Plan, best_course


class OtherStandards(NamedTuple):
    due: int
    """The year from which the plan is held to the standard."""
    without: Course
    sooner: Course | None
    """None if no course can meet it then."""
    later: Course | None
    """None if that would be past the horizon."""


def other_standards(plan: Plan) -> OtherStandards | None:
    """None unless the best course meets a standard."""
    scenario, met = plan.scenario, plan.best.meets_standard_from
    if scenario.waiting is None or met is None:
        return None
    due = max(met, scenario.waiting.by_year)

    def due_in(year: int) -> Course | None:
        if not 1 <= year <= len(plan.best.years):
            return None
        course = best_course(scenario.with_input("waiting.by_year", year), plan.terms)
        return course if course and not course.years_late else None

    without = best_course(scenario.with_input("waiting.target_share", None), plan.terms)
    return OtherStandards(due, without or plan.best, due_in(due - 1), due_in(due + 1))
