import json
import math
import shutil
import sqlite3
from contextlib import closing

import pytest

from orcap_app.errors import InputError
from orcap_app.files import studies
from orcap_app.files.studies import DamagedStudy, StudyFile, salvage
from orcap_app.study.recommendation import recommend
from tests.support import AWKWARD_NAMES, FIXTURES, fill_disk


@pytest.fixture
def file(tmp_path, surveyed):
    return StudyFile.create(tmp_path / "étude #1 50%.orcap", surveyed)


@pytest.mark.parametrize("version", range(1, studies.FORMAT_VERSION + 1))
def test_a_study_of_every_format_opens_whole(tmp_path, version):
    """Never regenerate these fixtures: they stand for what users have saved."""
    path = shutil.copy(FIXTURES / f"format-{version}.orcap", tmp_path / "old.orcap")
    study = StudyFile.open(path).study
    with closing(sqlite3.connect(path)) as db:
        stored = {name: json.loads(value) for name, value in db.execute("SELECT * FROM setting")}
        stored["decks"] = [json.loads(text) for (text,) in db.execute("SELECT definition FROM deck")]
        stored["responses"] = [
            {"id": key, "deck": deck, "category": who, "ranks": json.loads(ranks), "source": source, "excluded": out}
            for _, key, deck, who, ranks, source, out in db.execute("SELECT * FROM response")
        ]
    assert_holds(json.loads(study.model_dump_json()), stored)


def test_a_format_1_study_keeps_its_answer_and_is_marked_as_newer_only_once_saved(tmp_path):
    file = StudyFile.open(shutil.copy(FIXTURES / "format-1.orcap", tmp_path / "old.orcap"))
    study = file.study
    assert file.path.read_bytes() == (FIXTURES / "format-1.orcap").read_bytes()
    file.save(planned := study.with_value("scenario.need", {"growth": 0.1, "latest_finish": "22:00"}))
    assert (StudyFile.open(file.path).study, file.path.read_bytes()[63]) == (planned, studies.FORMAT_VERSION)
    assert (len(study.decks), len(study.responses), study.saved[0].name) == (2, 50, "Example figures")
    assert study.scenario.expansion.horizon_years == math.inf
    assert recommend(study).contract.bonuses["Surgeons"] == 400


def assert_holds(now, then):
    """Later versions may add keys."""
    if isinstance(then, dict):
        for key in then:
            assert_holds(now[key], then[key])
    elif isinstance(then, list):
        for pair in zip(now, then, strict=True):
            assert_holds(*pair)
    else:
        assert now == then


def test_every_change_reads_back(file):
    study = file.study
    for change in (
        lambda: study.with_value("scenario.hospital.name", AWKWARD_NAMES[-1]),
        lambda: study.with_category_name(0, AWKWARD_NAMES[2]),
        lambda: study.with_excluded({study.responses[3].id}, True),
        lambda: study.changed(responses=study.responses[:5]),
        lambda: study.with_deck(study.with_value("deck_plan.seed", 9).planned_deck),
    ):
        file.save(study := change())
        assert StudyFile.open(file.path).study == study


def test_a_newer_file_is_refused_and_left_alone(file):
    with closing(sqlite3.connect(file.path)) as db:
        db.execute("PRAGMA user_version = 99")
    before = file.path.read_bytes()
    with pytest.raises(InputError, match="newer orcap"):
        StudyFile.open(file.path)
    assert file.path.read_bytes() == before


def test_a_file_cut_short_is_named_as_damaged_and_partly_recovered(file):
    file.path.write_bytes(cut := file.path.read_bytes()[:-4096])
    with pytest.raises(DamagedStudy):
        StudyFile.open(file.path)
    study, lost = salvage(file.path)
    assert (study.scenario, lost) == (file.study.scenario, [])
    assert 0 < len(study.responses) < len(file.study.responses)
    assert file.path.read_bytes() == cut


def test_damage_anywhere_gives_a_clear_error_or_a_study(file):
    whole, refused = file.path.read_bytes(), 0
    for at in range(0, len(whole), 397):
        file.path.write_bytes(whole[:at] + b"\xff" * 8 + whole[at + 8 :])
        try:
            assert len(StudyFile.open(file.path).study.responses) == len(file.study.responses)
        except DamagedStudy:
            refused += 1
            assert salvage(file.path)[0].decks
        except InputError:
            assert at < 100
    assert refused > 10


def test_a_second_writer_cannot_overwrite_the_first(file):
    other = StudyFile.open(file.path)
    file.save(first := file.study.with_value("scenario.hospital.rooms", 26))
    with pytest.raises(InputError, match="changed in another window"):
        other.save(other.study.with_value("scenario.hospital.rooms", 27))
    assert StudyFile.open(file.path).study == first


def test_a_full_disk_leaves_the_file_as_it_was(file, monkeypatch):
    before, longer = file.path.read_bytes(), file.study.with_value("scenario.hospital.case_sample_minutes", range(9000))
    fill_disk(monkeypatch, file.path.parent)
    for write in (file.save, lambda study: StudyFile.create(file.path, study)):
        with pytest.raises(InputError, match="the disk is full"):
            write(longer)
    assert file.path.read_bytes() == before
    assert list(file.path.parent.iterdir()) == [file.path]


def test_a_read_only_file_opens_and_says_why_it_cannot_be_saved(file, monkeypatch):
    monkeypatch.setattr(studies, "_connect", lambda path: sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True))
    opened = StudyFile.open(file.path)
    with pytest.raises(InputError, match="read-only"):
        opened.save(opened.study.with_value("scenario.hospital.rooms", 26))


def test_a_vanished_file_is_not_made_anew_empty(file):
    file.path.unlink()
    with pytest.raises(InputError, match="gone or out of reach"):
        file.save(file.study.with_value("scenario.hospital.rooms", 26))
    assert not file.path.exists()
