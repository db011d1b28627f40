import shutil
import sys

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QPushButton

from orcap_app.files import places
from orcap_app.files.studies import StudyFile
from orcap_app.ui.error_log import install_exception_hook
from orcap_app.ui.tabs.hospital import today
from tests.support import fill_disk
from tests.ui.user import CONTROL, Key


def set_rooms(user, rooms):
    user.go("Hospital", "Today")
    user.type("scenario.hospital.rooms", str(rooms))
    session = user.window.studies.session
    with user.bot.waitSignal(session.stored):
        pass


def rooms_in(path):
    return StudyFile.open(path).study.scenario.hospital.rooms


def test_changes_save_themselves_and_the_window_remembers(start, tmp_path):
    user = start()
    user.click("New study")
    path = user.save_as(tmp_path / "Ward.orcap")
    set_rooms(user, 14)
    assert rooms_in(path) == 14
    user.window.resize(920, 560)
    user.press(Key.Key_Q, CONTROL)
    assert not user.window.isVisible()
    user = start()
    user.click(f"Ward   ({tmp_path.name})")
    assert (user.window.workspace.tab, user.study.scenario.hospital.rooms) == ("Hospital", 14)


def test_an_unnamed_study_is_offered_again(start):
    user = start()
    user.click("New study")
    set_rooms(user, 14)
    user.when_asked("Cancel")
    assert not user.window.close()
    heard = user.when_asked("Keep for later")
    assert user.window.close() and "no name yet" in heard[0]
    user = start()
    assert "Recovered work" in user.words()
    user.click(next(b for b in user.window.findChildren(QPushButton) if b.text().startswith("Unnamed")))
    assert user.study.scenario.hospital.rooms == 14


def test_a_vanished_folder_keeps_the_work_and_offers_save_as(user, tmp_path):
    user.click("New study")
    (folder := tmp_path / "stick").mkdir()
    user.save_as(folder / "s.orcap")
    shutil.rmtree(folder)
    set_rooms(user, 14)
    assert "gone or out of reach" in user.words() and "recovery copy" in user.words()
    assert [rooms_in(draft) for draft in places.drafts().glob("*.orcap")] == [14]
    user.picks_file(tmp_path / "rescued.orcap")
    user.click("Save as…")
    assert rooms_in(tmp_path / "rescued.orcap") == 14 and not user.window.workspace.alert.isVisible()


def test_a_full_disk_says_so_and_saves_once_there_is_room(user_of, paper, surveyed, tmp_path, monkeypatch):
    user = user_of(paper)
    user.go("Staff", "Collect")
    user.picks_file(StudyFile.create(tmp_path / "other.orcap", surveyed).path)
    with monkeypatch.context() as patch:
        fill_disk(patch, tmp_path)
        user.click("Merge a study…")
        user.dismiss()
        assert "the disk is full" in user.words()
    assert StudyFile.open(tmp_path / "study.orcap").study == paper
    user.click("Try again")
    assert len(StudyFile.open(tmp_path / "study.orcap").study.responses) == 44


def test_a_second_window_gets_a_copy(user_of, start, paper, tmp_path):
    user_of(paper)
    second = start()
    heard = second.when_asked("Open a copy")
    second.open(tmp_path / "study.orcap")
    set_rooms(second, 30)
    assert "open in another orcap window" in heard[0] and rooms_in(tmp_path / "study.orcap") == 25


def test_a_damaged_study_is_recovered_into_a_new_one(user, surveyed, tmp_path):
    path = StudyFile.create(tmp_path / "s.orcap", surveyed).path
    path.write_bytes(cut := path.read_bytes()[:-4096])
    user.when_asked("Recover")
    user.open(path)
    assert f"{len(user.study.responses)} rankings were recovered" in user.dismiss()
    assert user.study.responses and path.read_bytes() == cut


def test_an_unexpected_error_is_logged_shown_and_survived(user_of, paper, home, monkeypatch, tmp_path):
    user = user_of(paper)
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    install_exception_hook(user.window, user.window.save_now)
    monkeypatch.setattr(today, "today", lambda hospital: 1 / 0)
    user.type("scenario.hospital.rooms", "26")
    assert "unexpected error" in user.answer()
    user.type("scenario.hospital.rooms", "26")
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: {}["fault"])
    user.press(Key.Key_S, CONTROL | Qt.KeyboardModifier.ShiftModifier)
    assert "KeyError" in user.dismiss()
    assert rooms_in(tmp_path / "study.orcap") == 26
    log = (home / "errors.log").read_text(encoding="utf-8")
    assert "ZeroDivisionError" in log and "KeyError" in log
    (home / "errors.log").unlink()


def test_a_scenario_is_exported_and_imported(user_of, paper, tmp_path):
    user = user_of(paper)
    path = user.picks_file(tmp_path / "s.toml")
    user.menu("Export the scenario…")
    path.write_text(path.read_text("utf-8").replace("rooms = 25", "rooms = 31"), "utf-8")
    user.menu("Import a scenario…")
    assert user.study.scenario.hospital.rooms == 31
    path.write_text(path.read_text("utf-8").replace("rooms = 31", "roms = 32"), "utf-8")
    user.menu("Import a scenario…")
    assert "roms" in user.dismiss() and user.study.scenario.hospital.rooms == 31
