"""The cards follow the plan's hours, how often a shift comes, and every other setting, until anybody has seen them."""

import math
from contextlib import suppress
from dataclasses import replace

from orcap_app.errors import USER_ERRORS
from orcap_app.planning.expansion.outcome import Outcome
from orcap_app.planning.inputs import clock_minutes, clock_of
from orcap_app.planning.sources import KINDS, LONGER_LIST, OPTIONAL_KINDS, TIMETABLED_KINDS, ShiftKind
from orcap_app.study.model import Study
from orcap_app.study.recommendation import recommend
from survey.names import fold

_START_STEP, _FINISH_STEP = 15, 30


def _on_average(study: Study) -> Study:
    """Cards are made at a keystroke, so they cannot wait for an estimate of who would volunteer."""
    categories = tuple(category.changed(headcount=None) for category in study.scenario.category)
    unanswered = study.changed(sign_ups=())
    return unanswered.with_value("scenario.category", categories).with_value("questions.must_win", "average")


def _hours(outcome: Outcome, kind: ShiftKind) -> str:
    """Those of the planned shift, rounded outwards; or else its limits."""
    limits, shift = outcome.limits[kind], replace(outcome, about=kind).timetabled
    start, finish = limits.rules.earliest_start, limits.latest_finish
    if shift:
        start = max(shift.opens // _START_STEP * _START_STEP, start)
        finish = min(math.ceil(shift.finish / _FINISH_STEP) * _FINISH_STEP, finish)
    return f"{clock_of(start)}–{clock_of(finish)}"


def planned_hours(study: Study) -> dict[ShiftKind, str]:
    """For each kind of shift that the plan permits.

    Until some staff have prices there is no plan of their own, and the one that follows the survey may use any of the
    permitted hours. So the cards then state those.
    """
    scenario = study.scenario
    permitted = scenario.kinds if scenario.need else ()
    hours = {
        kind: f"{scenario.get(kind.path('start'))}–{scenario.get(kind.path('latest_finish'))}"
        for kind in permitted
        if kind in TIMETABLED_KINDS
    }
    with suppress(*USER_ERRORS):
        if hours:
            outcome = recommend(_on_average(study)).outcome
            hours = {kind: _hours(outcome, kind) for kind in hours}
    if longer := scenario.longer_lists:
        hours[LONGER_LIST] = f"until {clock_of(clock_minutes(scenario.day_end) + longer.minutes)}"
    return hours


def with_planned_hours(study: Study) -> Study:
    """An optional kind of shift comes onto the cards when it first comes into the plan, and leaves them with it."""
    hours, plan = planned_hours(study), study.deck_plan
    followed: dict[str, object] = {kind.key("hours"): hours.get(kind, "") for kind in KINDS}
    followed["shifts_a_week"] = study.questions.evenings_a_week
    for kind in OPTIONAL_KINDS:
        if (kind in hours) != bool(plan.hours(kind)):
            followed[kind] = kind in hours and all(fold(extra.name) != fold(kind) for extra in plan.extras)
    return study.with_value("deck_plan", plan.changed(**followed))


def with_draft_followed(study: Study) -> Study:
    """Raises if the settings make no deck."""
    if not study.deck_is_draft:
        return study
    followed = with_planned_hours(study)
    return followed.with_planned_deck() if followed.deck_is_outdated else study
