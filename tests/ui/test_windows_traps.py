"""What goes wrong on a locked-down laptop, brought about on any system."""

import os
import threading

import pytest
from PySide6.QtGui import QPageRanges
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QFileDialog

from orcap_app.files import places
from orcap_app.files.studies import StudyFile
from orcap_app.locks import claim, left_behind
from orcap_app.ui import loading, printing
from orcap_app.ui.theme import preferences
from tests.support import pdf_pages


def test_a_remembered_folder_that_is_now_denied_is_passed_over(user_of, paper, tmp_path, monkeypatch):
    user, denied, stat, offered = user_of(paper), tmp_path / "denied", os.stat, []

    def guarded(path, **options):
        if str(path).startswith(str(denied)):
            raise PermissionError(13, "Access is denied")
        return stat(path, **options)

    monkeypatch.setattr(os, "stat", guarded)
    preferences().setValue("folder", str(denied))
    for name in ("getOpenFileName", "getSaveFileName"):
        monkeypatch.setattr(QFileDialog, name, lambda *asked: (offered.append(asked[2]) or "", ""))
    for action in ("Open…", "Save as…", "Export the scenario…"):
        user.menu(action)
    assert len(offered) == 3 and not any(str(denied) in folder for folder in offered)
    user.save_as(denied / "study")
    assert "cannot be written" in user.dismiss()


@pytest.mark.parametrize("left", [b"", b"\0" * 40, b"1\nanother program\nanother computer\n"])
def test_a_lock_that_nobody_holds_hides_no_study(paper, home, left):
    places.drafts().mkdir()
    path = StudyFile.create(places.drafts() / "unnamed.orcap", paper).path
    lock = claim(path)
    (file,) = (home / "locks").iterdir()
    assert not left_behind() and claim(path) is None
    lock.unlock()
    file.write_bytes(left)
    assert list(left_behind()) == [path]


@pytest.fixture
def prints(user_of, paper, tmp_path, monkeypatch):
    """Presses Print, and answers the system's dialog."""
    user, file = user_of(paper), tmp_path / "printed.pdf"
    user.go("Documents", "Print")
    monkeypatch.setattr(printing, "_DIALOG_NEEDS_A_PRINTER", False)

    def prints(pages, copies=1, collate=True, order=QPrinter.PageOrder.FirstPageFirst):
        def answer(dialog):
            printer = dialog.printer()
            printer.setOutputFileName(str(file))
            printer.setPageRanges(QPageRanges.fromString(pages))
            printer.setCopyCount(copies)
            printer.setCollateCopies(collate)
            printer.setPageOrder(order)
            return True

        monkeypatch.setattr(QPrintDialog, "exec", answer)
        user.click("Print…")
        return [int(page.split("Page ")[1].split()[0]) for page in pdf_pages(file)] if file.exists() else user.dismiss()

    return prints


def test_printing_follows_the_pages_the_copies_and_the_order(prints):
    assert prints("50-60").startswith("Nothing was printed: you asked for 50-60, and the document has")
    assert prints("1-2,50", copies=2) == [1, 2, 1, 2]
    assert prints("2-3", copies=2, collate=False, order=QPrinter.PageOrder.LastPageFirst) == [3, 3, 2, 2]


def test_with_no_printer_a_pdf_is_offered(user_of, paper, tmp_path, monkeypatch):
    user = user_of(paper)
    if QPrinter().outputFormat() == QPrinter.OutputFormat.NativeFormat:
        pytest.skip("this computer has a printer")
    monkeypatch.setattr(printing, "_DIALOG_NEEDS_A_PRINTER", True)
    user.document("Staff offer")
    file, heard = user.picks_file(tmp_path / "offer.pdf"), user.when_asked("Save PDF…")
    user.click("Print…")
    assert "no printer" in heard[0] and "Our offer" in pdf_pages(file)[0]


def test_a_click_before_the_models_have_loaded_shows_progress(start, monkeypatch):
    loaded, load = threading.Event(), loading.import_module
    monkeypatch.setattr(loading, "import_module", lambda name: loaded.wait(60) and load(name))
    user = start()
    heard = user.when_asked(loaded.set)
    user.click("Open the example: The published case")
    assert "Getting ready" in heard[0] and "94.4%" in user.answer()
