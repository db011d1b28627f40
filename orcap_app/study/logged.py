"""A study with the figures of a case log applied."""

from typing import Any

from orcap_app.planning.inputs import Shape
from orcap_app.planning.logs.held_out import hold_out
from orcap_app.planning.logs.pools import pools
from orcap_app.planning.logs.predictability import Knowledge
from orcap_app.planning.logs.shift_log import ShiftLog
from orcap_app.study.model import Study

POOLS, DAY_ENDS, HELD_OUT = "scenario.evening_pool", "scenario.day_ends", "held_out"


def _hospital(*keys: str) -> tuple[str, ...]:
    return tuple(f"scenario.hospital.{key}" for key in keys)


GROUPS = {
    "Rooms, cap and cases a day": _hospital(
        "rooms", "cases_per_room", "arrivals_per_day", "unplanned_minutes_per_room"
    ),
    "Case lengths": _hospital("case_mean_minutes", "case_sd_minutes", "case_distribution", "case_sample_minutes"),
    "The first case's start": _hospital("day_start", "first_start_mean_minutes", "first_start_sd_minutes"),
    "On time today": _hospital("current_reliability"),
    "Cases for the evening": (POOLS, HELD_OUT),
    "When the day lists end": (DAY_ENDS,),
}
"""The figures that make sense only together, and so are taken or left as one."""


def logged_figures(source: ShiftLog, knowledge: Knowledge | None = None, shape: Shape | None = None) -> dict[str, Any]:
    """All that the log can tell, by its path in a study. By default with the knowledge and shape that fit best."""
    found = source.planned
    knowledge = knowledge or found.best_knowledge
    hospital = found.hospital_figures(knowledge, shape or found.best_shape(knowledge))
    hospital["unplanned_minutes_per_room"] = source.unplanned_minutes_per_room
    figures = {f"scenario.hospital.{key}": value for key, value in hospital.items() if value is not None}
    if movable := pools(source):
        figures |= {POOLS: movable, HELD_OUT: hold_out(source)}
    return figures | ({DAY_ENDS: source.day_ends} if source.day_ends else {})


def with_figures(study: Study, figures: dict[str, Any]) -> Study:
    for path, value in figures.items():
        study = study.with_value(path, value, "logged")
    return study
