"""What every respondent mode has: the full screen, the choice of category, the thanks and the way out."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QGridLayout, QInputDialog, QLabel, QLayout, QPushButton, QWidget

from orcap_app.ui.widgets.basics import STRETCH, button, column, label, literal, row

LEAVING_WORD = "leave"


def centred(text: str, role: str) -> QLabel:
    made = label(text, role)
    made.setAlignment(Qt.AlignmentFlag.AlignCenter)
    return made


def paragraph(text: str, role: str) -> QLayout:
    words = centred(text, role)
    words.setFixedWidth(760)
    return row(STRETCH, words, STRETCH)


def centred_buttons(*buttons: QPushButton) -> QLayout:
    return row(STRETCH, *buttons, STRETCH, spacing=16)


class Screens(QWidget):
    """It hides the main window, so that nobody reaches the plans or the others' answers by accident."""

    def __init__(self, title: str, categories: Sequence[str], main: QWidget, mark: str = "") -> None:
        super().__init__()
        self._categories, self._main, self._screen = categories, main, QWidget()
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._stack = column(
            self._screen,
            row(label(mark, "mark", wrap=False), STRETCH, button("Facilitator…", self.close, "link")),
            margin=16,
            spacing=2,
        )
        self.setLayout(self._stack)
        self._ask_category()
        self.showFullScreen()
        main.hide()

    def _begin(self, category: str) -> None:
        """Show the first screen for a person of this category."""
        raise NotImplementedError

    def _small_print(self) -> list[QLayout]:
        """What the first screen says besides."""
        return []

    def _show(self, layout: QLayout, focus: QWidget) -> None:
        earlier, self._screen = self._screen, QWidget()
        self._screen.setLayout(layout)
        self._stack.replaceWidget(earlier, self._screen)
        self._stack.setStretch(0, 1)
        self._screen.show()
        if isinstance(focus, QPushButton):
            for each in self._screen.findChildren(QPushButton):
                each.setAutoDefault(True)
        focus.setFocus()
        earlier.hide()
        earlier.deleteLater()

    def _message(self, title: str, text: str, *rest: QLayout | QWidget, focus: QWidget) -> None:
        self._show(
            column(STRETCH, centred(title, "title"), paragraph(text, "large"), *rest, STRETCH, spacing=24), focus
        )

    def _ask_category(self) -> None:
        grid = QGridLayout()
        choices = [button(literal(name), partial(self._begin, name), "big") for name in self._categories]
        for place, choice in enumerate(choices):
            grid.addWidget(choice, *divmod(place, 1 + len(choices) // 6))
        self._message(
            self.windowTitle(),
            "First, which of these are you?",
            row(STRETCH, grid, STRETCH),
            *self._small_print(),
            focus=choices[0],
        )

    def _next_person(self) -> None:
        self._ask_category()

    def _thank(self, what: str, on_disk: bool, *other_actions: QPushButton) -> None:
        onwards = button("Next person", self._next_person, "big primary")
        if on_disk:
            title, text = "Thank you", f"Your {what} is saved. Press “Next person”, and pass the laptop on."
        else:
            title = "Not saved yet"
            text = f"Your {what} is noted, but it could not be written to disk. Please call the facilitator now."
        self._message(title, text, centred_buttons(*other_actions, onwards), focus=onwards)

    def closeEvent(self, event: QCloseEvent) -> None:
        prompt = f"To end the session and show the study, type the word “{LEAVING_WORD}”."
        if QInputDialog.getText(self, "For the facilitator", prompt)[0].strip().casefold() == LEAVING_WORD:
            self._main.show()
        else:
            event.ignore()
