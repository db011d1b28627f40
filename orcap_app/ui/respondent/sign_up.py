"""One person after another is asked the offer: category, a number for each shift, hand over."""

import uuid
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QGridLayout, QLayout, QWidget

from orcap_app.exhibits.offers.notice import Notice
from orcap_app.exhibits.offers.offer import (
    QUESTION,
    SIGN_UP_STORED,
    answer_words,
    asked_categories,
    shift_lines,
    shift_title,
)
from orcap_app.study.offers.offer import MOST_REVISIONS, SignUp
from orcap_app.ui import dialogs
from orcap_app.ui.respondent.screens import Screens, centred, centred_buttons, paragraph
from orcap_app.ui.session import Session
from orcap_app.ui.widgets.basics import STRETCH, button, column, restyle, row

_NUMBERS_A_ROW = 8


class _Numbers(QWidget):
    """None is picked at first, so there is no untouched answer to hand in."""

    picked = Signal()

    def __init__(self, most: int) -> None:
        super().__init__()
        self.value: int | None = None
        self._typed = ""
        self._buttons = [button(str(n or "None"), partial(self.pick, n), "big") for n in range(most + 1)]
        grid = QGridLayout(self)
        for number, each in enumerate(self._buttons):
            each.setCheckable(True)
            each.setAutoDefault(True)
            each.setMinimumWidth(self._buttons[0].fontMetrics().horizontalAdvance("None") * 2 + 60)
            grid.addWidget(each, *divmod(number, _NUMBERS_A_ROW))
        self.setAccessibleName(QUESTION)

    def pick(self, value: int) -> None:
        self.value, self._typed = value, ""
        for number, each in enumerate(self._buttons):
            each.setChecked(number == value)
            restyle(each, "role", "big primary" if number == value else "big")
        self.picked.emit()

    def type(self, digit: str) -> None:
        """It joins the digit before it, if together they make one of the numbers."""
        for typed in (self._typed + digit, digit):
            if int(typed) < len(self._buttons):
                self.pick(int(typed))
                self._typed = typed
                return


class SignUpKiosk(Screens):
    def __init__(self, session: Session, notice: Notice, main: QWidget) -> None:
        self._numbers: _Numbers | None = None
        self._notice, self._offer = notice, notice.offer
        self._recorded: SignUp | None = None
        super().__init__(notice.title, asked_categories(notice.offer), main, notice.mark)
        self._session, self._category, self._given = session, "", dict[int, int]()

    def _small_print(self) -> list[QLayout]:
        if self._recorded:  # Otherwise this would pass for a fresh start, and the next person would replace an answer.
            changing = paragraph("You are changing your answer. To keep it as it was, press “Next person”.", "notes")
            return [changing, centred_buttons(button("Next person", self._next_person, "big"))]
        cautions = [paragraph(caution, "notes") for caution in self._notice.cautions]
        return [*cautions, paragraph("\n".join(self._notice.practical), "")]

    def _begin(self, category: str) -> None:
        self._category, self._given = category, {}
        self._ask(0)

    def _ask(self, at: int) -> None:
        shifts = self._offer.shifts
        numbers = self._numbers = _Numbers(shifts[at].most_a_month)
        last = at == len(shifts) - 1
        back = button("Back", partial(self._ask, at - 1) if at else self._ask_category, "big")
        onwards = button(
            "Confirm my answer" if last else "Next shift",
            self._record if last else partial(self._ask, at + 1),
            "big primary",
        )
        onwards.setEnabled(False)
        for each in (back, onwards):
            each.setAutoDefault(True)

        def follow() -> None:
            assert numbers.value is not None
            self._given[at] = numbers.value
            onwards.setEnabled(True)
            onwards.setFocus()

        numbers.picked.connect(follow)
        question = centred(QUESTION, "large")
        question.setStyleSheet("font-weight: 700")
        place = f" · shift {at + 1} of {len(shifts)}" * (len(shifts) > 1)
        self._message(
            shift_title(shifts[at]),
            "\n".join(shift_lines(self._offer, shifts[at], self._category)),
            column(question, row(STRETCH, numbers, STRETCH), centred("Click a number, or type it.", "muted")),
            centred_buttons(back, onwards),
            centred(f"{self._category}{place}\n{SIGN_UP_STORED}", "muted"),
            focus=numbers,
        )
        if at in self._given:
            numbers.pick(self._given[at])

    def _ask_category(self) -> None:
        self._numbers = None
        super()._ask_category()

    def _next_person(self) -> None:
        self._recorded = None
        super()._next_person()

    def _record(self) -> None:
        """An answer that is changed after the thanks takes the place of the first."""
        a_month = tuple((shift.kind, self._given[at]) for at, shift in enumerate(self._offer.shifts))
        earlier = self._recorded
        answer = self._recorded = SignUp(
            id=earlier.id if earlier else uuid.uuid4().hex,
            offer=self._offer.id,
            category=self._category,
            a_month=a_month,
            source="screen",
            revision=min(earlier.revision + 1, MOST_REVISIONS) if earlier else 0,
        )
        with dialogs.reporting(self):
            on_disk, self._numbers = self._session.record_sign_ups([answer], [self._offer]), None
            change = button("Change my answer", partial(self._ask, 0), "big")
            self._thank(f"answer ({self._category}: {answer_words(a_month)})", on_disk, change)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._numbers and Qt.Key.Key_0 <= event.key() <= Qt.Key.Key_9:
            self._numbers.type(chr(event.key()))
        else:
            super().keyPressEvent(event)
