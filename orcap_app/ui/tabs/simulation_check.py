"""The "Check by simulation" button."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QPushButton

from orcap_app.exhibits.plan.shift import shift_check_table
from orcap_app.exhibits.rooms.day import check_table
from orcap_app.exhibits.table import Table
from orcap_app.planning.rooms.day import Day
from orcap_app.planning.rooms.replay import check
from orcap_app.planning.rooms.shift import Shift
from orcap_app.planning.rooms.shift_replay import check_shift
from orcap_app.progress import Progress
from orcap_app.ui.jobs import wait_for
from orcap_app.ui.page import Page
from orcap_app.ui.widgets.basics import STRETCH, button, column, row
from orcap_app.ui.widgets.table_view import TableView


def _table(subject: Day | Shift, seed: int, progress: Progress) -> Table:
    if isinstance(subject, Shift):
        return shift_check_table(subject, *check_shift(subject, seed, progress))
    return check_table(subject, check(subject.hospital, subject.point, seed, progress))


def check_button(page: Page, subject: Callable[[], Day | Shift]) -> QPushButton:
    def run() -> None:
        study = page.session.study
        found = wait_for(page, "Simulating…", partial(_table, subject(), study.questions.seed))
        if found:
            dialog, table = QDialog(page), TableView(lambda: page.mark(study))
            dialog.setWindowTitle("Check by simulation")
            dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            dialog.setMinimumWidth(600)
            table.show_table(found)
            dialog.setLayout(column(table, row(STRETCH, button("Close", dialog.accept)), margin=12))
            dialog.open()

    return button("Check by simulation", run)
