"""The Help window: every term and every input, searchable, with no network."""

import html
import tomllib

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLineEdit, QTextBrowser, QWidget

from orcap_app.exhibits.inputs.fields import GROUPS
from orcap_app.shipped import RESOURCES
from orcap_app.ui.widgets.basics import column


def glossary() -> list[tuple[str, str]]:
    """How to get started, and then the terms that the manual shares."""
    return list(tomllib.loads((RESOURCES / "glossary.toml").read_text(encoding="utf-8")).items())


def entries() -> list[tuple[str, str]]:
    first, *terms = glossary()
    terms += [(f"{field.label} (input)", field.help) for group in GROUPS for field in group]
    return [first, *sorted(terms, key=lambda entry: entry[0].casefold())]


class Help(QDialog):
    def __init__(self, parent: QWidget, about: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle("orcap help")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(600, 560)
        self._entries = entries()
        self.search, self.text = (QLineEdit(about, placeholderText="Search", clearButtonEnabled=True), QTextBrowser())
        self.search.setAccessibleName("Search the help")
        self.text.setAccessibleName("Terms")
        self.setLayout(column(self.search, self.text, margin=12))
        self.search.textChanged.connect(self._filter)
        self._filter()

    def _filter(self) -> None:
        wanted = self.search.text().strip().casefold()
        found = [entry for entry in self._entries if wanted in " ".join(entry).casefold()]
        found.sort(key=lambda entry: wanted not in entry[0].casefold())
        page = "".join(f"<p><b>{html.escape(term)}</b><br>{html.escape(meaning)}</p>" for term, meaning in found)
        self.text.setHtml(page or "<p>Nothing matches.</p>")
