"""What the latest finish is worth: the best option at each half hour around it."""

from orcap_app.planning.expansion.outcome import PlannedOutcome
from orcap_app.planning.expansion.years.plan import Option, make_plan
from orcap_app.planning.inputs import clock_of
from orcap_app.progress import Progress, unwatched

STEP_MINUTES = 30
_STEPS_EACH_WAY = 4


def best_by_finish(outcome: PlannedOutcome, progress: Progress = unwatched) -> dict[int, Option]:
    """By minutes after midnight, with nothing fixed by hand."""
    frame, found = outcome.plan.frame, dict[int, Option]()
    for step in range(-_STEPS_EACH_WAY, _STEPS_EACH_WAY + 1):
        progress(len(found) / (2 * _STEPS_EACH_WAY + 1))
        if frame.setting.earliest_start < (finish := frame.latest_finish + STEP_MINUTES * step) <= frame.morning:
            moved = frame.scenario.changed(need=frame.need.changed(latest_finish=clock_of(finish)))
            found[finish] = make_plan(moved, outcome.terms.free).best
    return found
