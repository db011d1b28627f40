"""What the evening's latest finish is worth: the best option at each half hour around it."""

from orcap_app.planning.expansion.week.limits import permitted_hours
from orcap_app.planning.expansion.week.obstacles import LATEST_FINISH_SUGGESTED
from orcap_app.planning.expansion.years.course import Course
from orcap_app.planning.expansion.years.plan import Plan, make_plan
from orcap_app.planning.inputs import clock_of
from orcap_app.planning.sources import EVENING
from orcap_app.progress import Progress, unwatched

STEP_MINUTES = 30
_STEPS_EACH_WAY = 4


def best_by_finish(plan: Plan, progress: Progress = unwatched) -> dict[int, Course]:
    """The best course for each finish, which is in minutes after midnight. Nothing is fixed by hand."""
    scenario, found = plan.scenario, dict[int, Course]()
    start, latest = permitted_hours(scenario, EVENING)
    for step in range(-_STEPS_EACH_WAY, _STEPS_EACH_WAY + 1):
        progress(len(found) / (2 * _STEPS_EACH_WAY + 1))
        if start < (finish := latest + STEP_MINUTES * step) <= max(latest, LATEST_FINISH_SUGGESTED):
            moved = scenario.with_input("need.latest_finish", clock_of(finish))
            found[finish] = make_plan(moved, plan.terms.free).best
    return found
