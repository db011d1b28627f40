"""The questions that a file leaves open, asked in an import dialog as they come up."""

import re
from collections.abc import Callable

from PySide6.QtWidgets import QFormLayout, QWidget

from orcap_app.errors import USER_ERRORS
from orcap_app.files.logs.local_time import TIME_ZONE
from orcap_app.files.rankings.direction import HIGHEST, LOWEST
from orcap_app.files.rankings.ranks_or_cards import MEANINGS
from orcap_app.files.tables.reading import WHOLE_FLAGS, Undecided
from orcap_app.files.tables.rows import TableFile
from orcap_app.files.tables.zones import city_of
from orcap_app.ui import error_log
from orcap_app.ui.widgets.basics import Choice, label

SHEET, CELLS, DATES, UNIT, _COLUMN = "--sheet ", "--cells ", "--dates ", "--unit ", "--column "
BEST_SCORE = WHOLE_FLAGS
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
    **{key: words.capitalize() for key, words in MEANINGS.items()},
}


def _in_words(flag: str, option: str) -> str:
    """A zone's city comes first, so that typing it finds the zone."""
    if flag == TIME_ZONE:
        return f"{city_of(option)} ({option.partition('/')[0]})" if "/" in option else f"{option}: as they are written"
    return _WORDS.get(option, option)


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
            name = _NAMES.get(flag) or f"Column for {flag.removeprefix(_COLUMN).rstrip('=')}"
            own = self._choices[flag] = Choice(
                name, [(None, "As the file shows"), *((o, _in_words(flag, o)) for o in options)]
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
            return f"{error.doubt} Choose under “{choice.accessibleName()}”."
        if not isinstance(error, USER_ERRORS):
            return error_log.log(error)
        cause = str(error).removeprefix(str(self._path)).lstrip(":, ")
        return without_flags(cause[:1].upper() + cause[1:])


def without_flags(text: str) -> str:
    """The readers' advice on flags is for the command line; the window has a control for each."""
    text = re.sub(r"\s?\(--[a-z-]+\)|,? with --(?:column \w+=(?:HEADER)?|unit|time-zone NAME)", "", text)
    return " ".join(part for part in re.split(r"(?<=\.) ", text) if "--" not in part)
