"""A study with the figures of a case log applied."""

from collections.abc import Collection
from typing import Any

from orcap_app.planning.inputs import Shape
from orcap_app.planning.logs.calibration import Calibration
from orcap_app.planning.logs.pools import day_ends, pools
from orcap_app.planning.logs.predictability import Knowledge
from orcap_app.study.model import Study

POOLS, DAY_ENDS = "scenario.evening_pool", "scenario.day_ends"


def logged_figures(
    found: Calibration, knowledge: Knowledge | None = None, shape: Shape | None = None
) -> dict[str, Any]:
    """All that the log can tell, by its path in a study. By default with the knowledge and shape that fit best."""
    knowledge = knowledge or found.best_knowledge
    hospital = found.hospital_figures(knowledge, shape or found.best_shape(knowledge))
    evening = {POOLS: pools(found), DAY_ENDS: day_ends(found)}
    return {f"scenario.hospital.{key}": value for key, value in hospital.items()} | {
        path: value for path, value in evening.items() if value
    }


def with_figures(study: Study, figures: dict[str, Any], leaving: Collection[str] = ()) -> Study:
    for path, value in figures.items():
        if path not in leaving:
            study = study.with_value(path, value, "logged")
    return study
