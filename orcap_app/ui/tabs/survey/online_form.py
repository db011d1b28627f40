"""The deck as text, a piece at a time, to paste into an online form."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QGridLayout, QPlainTextEdit, QWidget

from orcap_app.exhibits.survey.online_form import form_steps, form_texts
from orcap_app.study.model import Study
from orcap_app.ui.widgets.basics import STRETCH, button, column, label, row
from survey.cards import Deck

_MOST_LINES = 3


class OnlineForm(QDialog):
    def __init__(self, parent: QWidget, study: Study, deck: Deck) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Deck {deck.code} for an online form")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(980, 660)
        self._copied, grid, top = label(role="muted", wrap=False), QGridLayout(), Qt.AlignmentFlag.AlignTop
        texts = form_texts(study, deck)
        for at, (name, text) in enumerate(texts.items()):
            box, copy = QPlainTextEdit(text, readOnly=True), button("Copy", partial(self._copy, name, text))
            box.setTabChangesFocus(True)
            box.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
            box.setAccessibleName(name)
            copy.setAccessibleName(f"Copy {name.lower()}")
            if at < len(texts) - 1:
                lines = min(text.count("\n") + 1 + len(text) // 100, _MOST_LINES)
                box.setFixedHeight(lines * box.fontMetrics().lineSpacing() + 20)
            (heading := label(name, wrap=False)).setContentsMargins(0, 5, 0, 0)
            grid.addWidget(heading, at, 0, top)
            grid.addWidget(box, at, 1)
            grid.addWidget(copy, at, 2, top)
        steps = (label(step) for step in form_steps(deck))
        grid.setContentsMargins(0, 8, 0, 0)
        self.setLayout(column(*steps, grid, row(self._copied, STRETCH, button("Close", self.reject)), margin=14))

    def _copy(self, name: str, text: str) -> None:
        QGuiApplication.clipboard().setText(text)
        self._copied.setText(f"Copied: {name.lower()}.")
