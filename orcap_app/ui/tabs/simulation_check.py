"""The "Check by simulation" button."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QPushButton

from orcap_app.exhibits.day import check_table
from orcap_app.planning.rooms.day import Day
from orcap_app.planning.rooms.replay import check
from orcap_app.ui.jobs import wait_for
from orcap_app.ui.page import Page
from orcap_app.ui.widgets.basics import STRETCH, button, column, row
from orcap_app.ui.widgets.table_view import TableView


def check_button(page: Page, day_of: Callable[[], Day]) -> QPushButton:
    def run() -> None:
        day, study = day_of(), page.session.study
        found = wait_for(
            page, "Simulating…", lambda progress: check(day.hospital, day.point, study.questions.seed, progress)
        )
        if found:
            dialog, table = QDialog(page), TableView(lambda: page.mark(study))
            dialog.setWindowTitle("Check by simulation")
            dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            dialog.setMinimumWidth(600)
            table.show_table(check_table(day, found))
            dialog.setLayout(column(table, row(STRETCH, button("Close", dialog.accept)), margin=12))
            dialog.open()

    return button("Check by simulation", run)
