"""The frame around a chart or a table: its title, caption and Export button."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QFrame, QWidget

from orcap_app.exhibits.table import Table
from orcap_app.report.spreadsheets import write_tables
from orcap_app.ui import dialogs
from orcap_app.ui.widgets.basics import button, column, label, row, say


class Exhibit(QFrame):
    kinds = dialogs.SHEETS

    def __init__(self, body: QWidget, mark: Callable[[], str], *above: QWidget) -> None:
        super().__init__()
        self.setObjectName("exhibit")
        self._body, self.mark = body, mark
        self._title, self._caption = label(role="heading"), label(role="muted")
        self.export_button = button("Export…", self._export, "link")
        top = row(self._title, self.export_button)
        top.setStretch(0, 1)
        self.stack = column(top, *above, body, self._caption, margin=8, spacing=2)
        self.setLayout(self.stack)

    def entitle(self, title: str, caption: str) -> None:
        self._title.setText(title)
        say(self._caption, caption)
        self._body.setAccessibleName(title)
        self.export_button.setAccessibleName(f"Export {title}")

    def numbers(self) -> Table:
        raise NotImplementedError

    def write(self, path: Path) -> None:
        table = self.numbers()
        if mark := self.mark():
            table = replace(table, headings=(f"{table.headings[0]} ({mark.lower()})".strip(), *table.headings[1:]))
        write_tables(path, [table])

    def _export(self) -> None:
        if path := dialogs.ask_save(self, "Export", self.kinds, self._title.text()):
            with dialogs.reporting(self):
                self.write(path)
                dialogs.announce(self, f"Saved {path}")
