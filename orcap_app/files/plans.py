"""A plan: a scenario or a study."""

from pathlib import Path

from orcap_app.files.scenarios import read_scenario
from orcap_app.files.studies import StudyFile
from orcap_app.study.model import Study


def read_plan(path: Path) -> tuple[Study, list[str]]:
    """The plan as a study, and notes on how it was read."""
    if path.suffix.lower() == ".orcap":
        return StudyFile.open(path).study, []
    return read_scenario(path)
