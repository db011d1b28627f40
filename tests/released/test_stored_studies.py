"""A study that a release saved loses nothing when today's code opens it and saves it again."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from orcap_app.files.studies import StudyFile
from tests.support import FIXTURES

STUDIES = [*sorted(Path(__file__).parent.glob("*/*.orcap")), *sorted(FIXTURES.glob("**/*.orcap"))]


def stored_in(path):
    """Everything in the file, read without orcap."""
    with closing(sqlite3.connect(path)) as database:
        database.row_factory = sqlite3.Row
        settings = database.execute("SELECT name, value FROM setting").fetchall()
        decks = database.execute("SELECT definition FROM deck ORDER BY position").fetchall()
        responses = database.execute("SELECT * FROM response ORDER BY position").fetchall()
    return {
        "settings": {row["name"]: json.loads(row["value"]) for row in settings},
        "decks": [json.loads(row["definition"]) for row in decks],
        "responses": [dict(row) | {"ranks": json.loads(row["ranks"])} for row in responses],
    }


def assert_still_holds(now, then, place):
    """Later releases may add keys. Every value must be exactly what it was."""
    if isinstance(then, dict):
        for key in then:
            assert key in now, f"{place}.{key} has gone."
            assert_still_holds(now[key], then[key], f"{place}.{key}")
    elif isinstance(then, list):
        assert len(now) == len(then), place
        for index in range(len(then)):
            assert_still_holds(now[index], then[index], f"{place}[{index}]")
    else:
        assert now == then, place


@pytest.mark.parametrize("released", STUDIES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_a_released_study_opens_whole(released, tmp_path):
    original = shutil.copyfile(released, tmp_path / "original.orcap")
    before = stored_in(original)
    # Saving in place writes only what was edited, so it would hide a setting that was dropped on opening.
    saved_again = StudyFile.create(tmp_path / "saved-again.orcap", StudyFile.open(original).study)
    assert_still_holds(stored_in(saved_again.path), before, released.name)
