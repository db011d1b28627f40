"""Messages, questions and file choosers."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QMainWindow, QMessageBox, QWidget

from orcap_app.errors import USER_ERRORS
from orcap_app.files.disk import exists, is_folder
from orcap_app.ui.theme import preferences

STUDIES = "orcap studies (*.orcap)"
SCENARIOS = "Scenarios (*.toml)"
TABLES = "Tables (*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods *.sav *.por *.dta *.htm *.html);;All files (*)"
SHEETS = "Excel workbook (*.xlsx);;CSV (*.csv)"


def _box(parent: QWidget, text: str, icon: QMessageBox.Icon) -> QMessageBox:
    box = QMessageBox(icon, "orcap", text, parent=QApplication.activeModalWidget() or parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


def message(parent: QWidget, text: str, good: bool = False) -> QMessageBox:
    box = _box(parent, text, QMessageBox.Icon.Information if good else QMessageBox.Icon.Warning)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
    return box


def choose(parent: QWidget, text: str, *options: str) -> str | None:
    """The option picked, or None for Cancel. The first is the default."""
    box = _box(parent, text, QMessageBox.Icon.Question)
    buttons = [box.addButton(option, QMessageBox.ButtonRole.AcceptRole) for option in options]
    box.addButton(QMessageBox.StandardButton.Cancel)
    box.setDefaultButton(buttons[0])
    box.exec()
    box.deleteLater()
    return next(
        (option for option, button in zip(options, buttons, strict=True) if button is box.clickedButton()), None
    )


@contextmanager
def reporting(parent: QWidget) -> Iterator[None]:
    """Show an error in the user's input, and carry on."""
    try:
        yield
    except USER_ERRORS as error:
        message(parent, str(error))


def _folder() -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    choices = Path(str(preferences().value("folder", documents))), Path(documents), Path.home()
    return next(filter(is_folder, choices), Path())


def _remembered(name: str) -> Path | None:
    if name:
        preferences().setValue("folder", str(Path(name).parent))
    return Path(name) if name else None


def ask_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    return _remembered(QFileDialog.getOpenFileName(parent, title, str(_folder()), kinds)[0])


def ask_save(parent: QWidget, title: str, kinds: str, name: str) -> Path | None:
    """The path always ends in the suffix of one of the `kinds`."""
    suggested = re.sub(r'[\\/:*?"<>|\s]+', " ", name).strip(" .") or "orcap"
    chosen, kind = QFileDialog.getSaveFileName(parent, title, str(_folder() / suggested), kinds)
    path = _remembered(chosen)
    if path is None or path.suffix.lower() in re.findall(r"\*(\.\w+)", kinds):
        return path
    path = path.with_name(path.name + re.findall(r"\*(\.\w+)", kind or kinds)[0])
    return path if not exists(path) or choose(parent, f"{path.name} already exists.", "Replace it") else None


def announce(source: QWidget, text: str) -> None:
    """Confirm in the status bar that something was done."""
    if isinstance(window := source.window(), QMainWindow):
        window.statusBar().showMessage(text, 8000)
