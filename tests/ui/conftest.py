import gc
import threading

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from orcap_app.files.studies import StudyFile
from orcap_app.ui import jobs
from orcap_app.ui.application import prepare
from orcap_app.ui.window import Window
from tests.ui.user import User


@pytest.fixture(scope="session")
def application(qapp):
    prepare(qapp)
    return qapp


@pytest.fixture
def start(application, qtbot, monkeypatch, home):
    """Opens a window. Afterwards no thread may be left, and no unexpected error logged."""
    threads, windows = set(threading.enumerate()), []
    # The collection at the end then visits only this test's objects, and not all that earlier tests have cached.
    gc.freeze()

    def start():
        windows.append(window := Window())
        window.resize(1366, 700)
        window.show()
        qtbot.waitExposed(window)
        return User(qtbot, monkeypatch, window)

    yield start
    jobs.finish_all()
    for window in windows:
        if window.studies.session:
            window.studies.session.close()
    for widget in QApplication.topLevelWidgets():
        if widget.parent() is None and type(widget).__module__.startswith("orcap_app"):
            widget.hide()
            widget.deleteLater()
    application.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    # Left to chance, this could happen on a worker thread or in the middle of the next test.
    gc.collect()
    gc.unfreeze()
    assert set(threading.enumerate()) <= threads
    assert not (home / "errors.log").exists(), (home / "errors.log").read_text(encoding="utf-8")


@pytest.fixture
def user(start):
    return start()


@pytest.fixture
def user_of(user, tmp_path):
    """A user who has opened this study from a file."""

    def opened(study):
        user.open(StudyFile.create(tmp_path / "study.orcap", study).path)
        user.answer()
        return user

    return opened
