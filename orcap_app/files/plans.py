"""A plan named on the command line or dropped on the window: a scenario or a study."""

from pathlib import Path

from orcap_app.files.scenarios import read_scenario
from orcap_app.files.studies import StudyFile
from orcap_app.study.model import Study, study_of


def read_plan(path: Path) -> tuple[Study, list[str]]:
    """The plan as a study, and notes on how it was read."""
    if path.suffix.lower() == ".orcap":
        return StudyFile.open(path).study, []
    scenario, has_expansion, notes = read_scenario(path)
    study = study_of(scenario, "file")
    if not has_expansion:
        study = study.changed(origins=(*study.origins, ("scenario.expansion", "example")))
    return study, notes
