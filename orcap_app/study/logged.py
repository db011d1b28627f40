"""A study with the figures of a case log applied."""

from typing import Any

from orcap_app.planning.inputs import Scenario, Shape, clock_minutes
from orcap_app.planning.logs.held_out import hold_out
from orcap_app.planning.logs.pools import pools
from orcap_app.planning.logs.predictability import Knowledge
from orcap_app.planning.logs.shift_log import ShiftLog
from orcap_app.planning.logs.todays_lists import TodaysLists, todays_lists
from orcap_app.planning.logs.trend import trend_of
from orcap_app.study.model import Study

POOLS, DAY_ENDS, HELD_OUT, TREND = "scenario.evening_pool", "scenario.day_ends", "held_out", "logged_trend"


def _hospital(*keys: str) -> tuple[str, ...]:
    return tuple(f"scenario.hospital.{key}" for key in keys)


_ROOMS, _WEEKDAYS, _LISTS, _USE = _hospital("rooms", "weekdays", "lists_a_week", "day_use")
GROUPS = {
    "Rooms, lists and cases a day": (
        *(_ROOMS, _WEEKDAYS, _LISTS, _USE, TREND),
        *_hospital("cases_per_room", "arrivals_per_day", "unplanned_minutes_per_room"),
    ),
    "Case lengths": _hospital("case_mean_minutes", "case_sd_minutes", "case_distribution", "case_sample_minutes"),
    "The first case's start": _hospital("day_start", "first_start_mean_minutes", "first_start_sd_minutes"),
    "On time today": _hospital("current_reliability"),
    "Cases for the evening": (POOLS, HELD_OUT),
    "When the day lists end": (DAY_ENDS,),
}
"""The figures that make sense only together, and so are taken or left as one."""


def lists_in(source: ShiftLog, scenario: Scenario) -> TodaysLists:
    """A log cannot tell when paid hours end, so that is the scenario's."""
    return todays_lists(source, clock_minutes(scenario.hospital.day_start), clock_minutes(scenario.day_end))


def logged_figures(
    source: ShiftLog, scenario: Scenario, knowledge: Knowledge | None = None, shape: Shape | None = None
) -> dict[str, Any]:
    """All that the log can tell, by its path in a study. By default with the knowledge and shape that fit best."""
    found = source.planned
    knowledge = knowledge or found.best_knowledge
    hospital = found.hospital_figures(knowledge, shape or found.best_shape(knowledge))
    hospital |= lists_in(source, scenario).hospital_figures(hospital)
    figures = {f"scenario.hospital.{key}": value for key, value in hospital.items() if value is not None}
    if found.demand:
        figures[TREND] = trend_of(found.demand)
    if movable := pools(source):
        figures |= {POOLS: movable, HELD_OUT: hold_out(source)}
    return figures | ({DAY_ENDS: source.day_ends} if source.day_ends else {})


def with_figures(study: Study, figures: dict[str, Any]) -> Study:
    """The lists a week and their use belong to the rooms, so they do not outlast the log's rooms."""
    for path in (_LISTS, _USE) if _ROOMS in figures else ():
        study = study.with_value(path, None, "logged")
    if _WEEKDAYS in figures:
        study = study.with_weekdays(figures[_WEEKDAYS])
    for path, value in figures.items():
        study = study.with_value(path, value, "logged")
    return study
