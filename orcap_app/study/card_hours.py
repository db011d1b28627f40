"""The cards follow the plan: its hours, and every other setting, for as long as nobody has seen them."""

import math

from orcap_app.errors import USER_ERRORS
from orcap_app.planning.inputs import clock_of
from orcap_app.study.model import Study
from orcap_app.study.recommendation import recommend

_START_STEP, _FINISH_STEP = 15, 30


def _on_average(study: Study) -> Study:
    """Cards are made at a keystroke, so they cannot wait for an estimate of who would volunteer."""
    categories = tuple(category.changed(headcount=None) for category in study.scenario.category)
    return study.with_value("scenario.category", categories).with_value("questions.must_win", "average")


def planned_hours(study: Study) -> str:
    """Those of the planned evening, rounded outwards; or else its limits. Empty without a plan."""
    if (need := study.scenario.need) is None:
        return ""
    try:
        outcome = recommend(_on_average(study), allow_provisional=True).planned
    except USER_ERRORS:
        outcome = None
    if outcome is None or outcome.shift is None:
        return f"{study.scenario.expansion.evening_start}–{need.latest_finish}"
    evening, frame = outcome.shift, outcome.plan.frame
    start = max(evening.opens // _START_STEP * _START_STEP, frame.setting.earliest_start)
    finish = min(math.ceil(evening.finish / _FINISH_STEP) * _FINISH_STEP, frame.latest_finish)
    return f"{clock_of(start)}–{clock_of(finish)}"


def with_planned_hours(study: Study) -> Study:
    return study.with_value("deck_plan.evening_hours", planned_hours(study))


def with_draft_followed(study: Study) -> Study:
    """Raises if the settings make no deck."""
    if not study.deck_is_draft:
        return study
    followed = with_planned_hours(study)
    return followed.with_planned_deck() if followed.deck_is_outdated else study
