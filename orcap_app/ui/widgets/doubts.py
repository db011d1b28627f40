"""What the file readers say to a command line, put as questions and advice for a person who has only the window."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import (
    QFormLayout,
    QListView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionComboBox,
    QWidget,
)

from orcap_app.errors import USER_ERRORS, InputError
from orcap_app.files.logs.local_time import TIME_ZONE
from orcap_app.files.rankings.direction import HIGHEST, LOWEST
from orcap_app.files.tables.reading import WHOLE_FLAGS, Reading, Undecided
from orcap_app.files.tables.rows import TableFile
from orcap_app.files.tables.zones import city_of
from orcap_app.ui import error_log
from orcap_app.ui.widgets.basics import Choice, label

SHEET, CELLS, DATES, UNIT, _COLUMN = "--sheet ", "--cells ", "--dates ", "--unit ", "--column "
BEST_SCORE = WHOLE_FLAGS
HIGHEST_IS_BEST, TAKE_PROPOSAL = "The highest number, or the last place, is best", "Read it that way"
_HOLDS = {
    "in": "the time into the room",
    "out": "the time out of the room",
    "duration": "the time in the room",
    "scheduled": "the scheduled start",
    "scheduled_end": "the scheduled end",
    "booked": "the booked length",
    "case": "the case number",
    "description": "the procedure's description",
    "status": "the case's status",
    "respondent": "the person who answered",
    "category": "the staff category",
    "order": "the cards in order",
    "rank": "the rank or score",
    "count": "the number of people",
    "excluded": "the mark to leave a person out",
    "source": "the way it was collected",
    "orcapid": "orcap's code for the answer",
}
"""What a column holds, where the readers' name for that is not plain."""
_NAMES = {
    BEST_SCORE: "The best score is",
    SHEET: "Sheet",
    CELLS: "Each number is",
    DATES: "03/04 means",
    UNIT: "Durations are in",
    TIME_ZONE: "The hospital's time zone",
    f"{_COLUMN}question=": "The ranking is",
}
_WORDS = {
    HIGHEST: "The highest",
    LOWEST: "The lowest",
    "day-first": "3 April",
    "month-first": "March 4",
    "ranks": "A rank: each column is one card",
    "cards": "A card: each column is one place in the order",
}
_FLAG = r"(?<![\w-])--[a-z]"
_WRAPPED = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextWordWrap
_WIDEST_LIST, _MOST_LISTED = 700, 14


def _holds(role: str) -> str:
    return _HOLDS.get(role, f"the {role}")


def _in_words(flag: str, option: str) -> str:
    """A zone's city comes first, so that typing it finds the zone."""
    if flag == TIME_ZONE:
        return f"{city_of(option)} ({option.partition('/')[0]})" if "/" in option else f"{option}: as they are written"
    return _WORDS.get(option, option)


class WholeChoice(Choice):
    """For a file's headings and for cards: the box and its list wrap a long text, where others would cut it."""

    def __init__(self, name: str, options: Iterable[tuple[Any, str]] = ()) -> None:
        super().__init__(name, options)
        self.setView(view := QListView(wordWrap=True))
        view.setTextElideMode(Qt.TextElideMode.ElideNone)
        view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        view.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        self.setStyleSheet("combobox-popup: 0")  # Otherwise a list of long cards fills the screen.
        self.setMaxVisibleItems(_MOST_LISTED)
        self.setItemDelegate(QStyledItemDelegate(self))
        self.currentIndexChanged.connect(self._grow)

    def _look(self) -> tuple[QStyleOptionComboBox, QRect]:
        self.initStyleOption(option := QStyleOptionComboBox())
        box, field = QStyle.ComplexControl.CC_ComboBox, QStyle.SubControl.SC_ComboBoxEditField
        return option, self.style().subControlRect(box, option, field, self).adjusted(2, 0, -2, 0)

    def _grow(self) -> None:
        metrics = self.fontMetrics()
        lines = metrics.boundingRect(self._look()[1], _WRAPPED, self.currentText()).height()
        self.setFixedHeight(self.sizeHint().height() + max(lines - metrics.height(), 0))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._grow()

    def paintEvent(self, event: QPaintEvent) -> None:
        option, room = self._look()
        with QPainter(self) as painter:
            self.style().drawComplexControl(QStyle.ComplexControl.CC_ComboBox, option, painter, self)
            painter.setPen(self.palette().buttonText().color())
            painter.drawText(room, _WRAPPED, self.currentText())

    def showPopup(self) -> None:
        widths = (self.fontMetrics().horizontalAdvance(self.itemText(at)) for at in range(self.count()))
        self.view().setMinimumWidth(min(max(widths, default=0) + 30, _WIDEST_LIST))
        super().showPopup()


class Doubts(QWidget):
    """A list for each flag that a command would take. An answer stays on show, and can be changed."""

    def __init__(self, table: TableFile, changed: Callable[[], object]) -> None:
        super().__init__()
        self._path, self._changed, self._form = table.path, changed, QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.ExpandingFieldsGrow)
        self._choices: dict[str, Choice] = {}
        if len(names := [sheet.name for sheet in table.sheets if sheet.name]) > 1:
            self.offer(SHEET, names)

    def offer(self, flag: str, options: list[str] | tuple[str, ...]) -> Choice:
        if flag not in self._choices:
            name = _NAMES.get(flag) or f"Column with {_holds(flag.removeprefix(_COLUMN).rstrip('='))}"
            own = self._choices[flag] = WholeChoice(
                name, [(None, "Not chosen: go by the file"), *((o, _in_words(flag, o)) for o in options)]
            )
            own.setMinimumContentsLength(40)
            own.activated.connect(lambda: self._changed())
            self._form.addRow(label(name, wrap=False), own)
            own.show()
        return self._choices[flag]

    def asks(self, flag: str) -> bool:
        return flag in self._choices

    def answer(self, flag: str) -> str | None:
        return self._choices[flag].value if flag in self._choices else None

    @property
    def columns(self) -> dict[str, str]:
        named = ((flag, choice.value) for flag, choice in self._choices.items() if flag.startswith(_COLUMN))
        return {flag.removeprefix(_COLUMN).rstrip("="): heading for flag, heading in named if heading}

    def explain(self, error: Exception) -> str:
        """An error for the dialog, which names no file and no flag. A doubt becomes a question."""
        if isinstance(error, Undecided):
            (choice := self.offer(error.flag, error.options)).setFocus()
            return f"{without_flags(error.doubt)} Choose under “{choice.accessibleName()}”."
        if not isinstance(error, USER_ERRORS):
            return error_log.log(error)
        cause = str(error).removeprefix(str(self._path)).lstrip(":, ")
        return self.advise(cause[:1].upper() + cause[1:])

    def advise(self, text: str) -> str:
        """Where a reader's advice names a flag, this names the control that does the same."""
        best, asked = f"under “{_NAMES[BEST_SCORE]}”", self.asks(BEST_SCORE)
        highest = f"choose “{_WORDS[HIGHEST]}” {best}" if asked else f"tick “{HIGHEST_IS_BEST}”"
        lowest = f"choose “{_WORDS[LOWEST]}” {best}" if asked else f"untick “{HIGHEST_IS_BEST}”"
        controls = {
            rf"(?<=lowest is best, )say {LOWEST}(?: without {HIGHEST})?": lowest,
            rf"say {HIGHEST}": highest,
            rf"{HIGHEST} says which end is best": f"If it is, {highest}",
            rf"say {CELLS}\w+": f"choose under “{_NAMES[CELLS]}”",
            rf"{SHEET}picks a sheet": f"To read it, choose it under “{_NAMES[SHEET]}”",
            rf"(?<=If that is right, )add: {_COLUMN}.*": f"press “{TAKE_PROPOSAL}”.",
            rf"(?<=If so, )add: {_COLUMN}.*": "swap them below.",
            rf"match (?:them|the columns) with flags such as {_COLUMN}.*": "choose the right columns below.",
            rf"leave it out with {_COLUMN}date=": "choose “Not in this log” under “Date”",
            rf"Match the other with {_COLUMN}\w+=HEADER": "Choose the other column below",
            rf"with {_COLUMN}\w+=HEADER(?: (?:and|or) {_COLUMN}\w+=HEADER)?": "below",
            rf"state their unit with {UNIT.strip()}": f"choose their unit under “{_NAMES[UNIT]}”",
            rf"name the hospital's time zone with {TIME_ZONE}NAME": f"choose under “{_NAMES[TIME_ZONE]}”",
        }
        for flag, control in controls.items():
            text = re.sub(flag, control, text)
        return without_flags(text)


def without_flags(text: str) -> str:
    """A reader's message, without advice that needs a command line. What it quotes from the file stays as it is."""
    text = re.sub(r"(?<=” as )“([a-z_]+)”|the “([a-z_]+)” column(?=, and)", lambda at: _holds(at[1] or at[2]), text)
    text = text.replace(f"Name it with {SHEET.strip()}", "Unhide it, save the file, and open it again")
    text = re.sub(r"\s?\(--[a-z-]+\)|,? with --(?:column \w+=(?:HEADER)?|unit|time-zone NAME)", "", text)
    sentences = re.findall(r'(?:“[^”]*”|"[^"]*"|.)+?(?:\.(?: |$)|$)', text)
    return "".join(each for each in sentences if not re.search(_FLAG, re.sub("“[^”]*”", "", each))).rstrip()


def in_plain_words(reading: Reading) -> Reading:
    """With each column called by what it holds."""
    starts = {"Column": "Column with", "Unit": "Unit of", "Dates": "Day and month in"}

    def plain(subject: str) -> str:
        start, _, role = subject.partition(" for ")
        return f"{starts[start]} {_holds(role)}" if start in starts and role else subject

    return replace(reading, decisions=[replace(each, subject=plain(each.subject)) for each in reading.decisions])


@contextmanager
def plain_refusals() -> Iterator[None]:
    """For a file that is refused before its import window can open."""
    try:
        yield
    except InputError as error:
        raise InputError(without_flags(str(error))) from error
