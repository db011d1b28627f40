"""A column of inputs that read and write the open study."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent, QKeyEvent
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLayout, QWidget

from orcap_app.errors import InputError
from orcap_app.exhibits.inputs.field import Field
from orcap_app.exhibits.inputs.fields import ORIGINS
from orcap_app.study.model import Study
from orcap_app.ui.dialogs import announce
from orcap_app.ui.session import Session
from orcap_app.ui.widgets.basics import (
    STRETCH,
    Choice,
    Slider,
    StudyLine,
    button,
    column,
    label,
    restyle,
    row,
    say,
    tip,
)
from orcap_app.ui.widgets.day_ticks import DayTicks
from orcap_app.ui.widgets.entry import LISTS, explain, read_field


class Entry(StudyLine):
    """A number counts as it is typed; text and lists count when the field is left.

    A typo or Escape brings back the value from before the typing, so that "2,5oo" never leaves 2.5 behind.
    """

    validity_changed = Signal()

    def __init__(self, session: Session, field: Field) -> None:
        super().__init__()
        self._session, self.field = session, field
        self.problem, self._typing, self._shown = "", False, object()
        self._before: Study | None = None
        self.setPlaceholderText(field.blank)
        self.editingFinished.connect(self._finish)
        if field.kind not in ("text", "clock", "month", *LISTS):
            self.setAlignment(Qt.AlignmentFlag.AlignRight)
            self.textEdited.connect(self._commit)

    def _set_problem(self, problem: str) -> None:
        if problem != self.problem:
            self.problem = problem
            restyle(self, "invalid", bool(problem))
            self.validity_changed.emit()

    def _commit(self) -> None:
        study, self._typing = self._session.study, True
        self._before = self._before or study
        try:
            self._session.write(self.field, read_field(self.field, self.text(), study))
            self._set_problem("")
        except InputError as error:
            self._take_back()
            self._set_problem(explain(self.field, error))
        self._typing = False

    def _take_back(self) -> None:
        study, before = self._session.study, self._before
        path = self.field.path
        if before and (self.field.derived or not (before.has_place_for(path) and study.has_place_for(path))):
            # Typing has changed other inputs too, as when it dropped the other way of stating the demand.
            path = path.rpartition(".")[0]
        if before and before.get(path) != study.get(path):
            restored = study.with_value(path, before.get(path)).changed(origins=before.origins)
            self._session.edit(restored, self.field.label, run=self.field.path)

    def _finish(self) -> None:
        if self.isModified() and (self.field.write or self._session.study.has_place_for(self.field.path)):
            self._commit()
            if not self.problem:
                self.restore()

    def restore(self) -> None:
        self._shown, self._before = self.field.value(self._session.study), None
        self.setText(self.field.text(self._shown))
        self.setCursorPosition(0 if self.field.kind == "text" else len(self.text()))
        self._set_problem("")

    def follow(self, value: Any) -> None:
        if self._typing:
            self._shown = value
        elif value != self._shown:
            self.restore()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._take_back()
            self.restore()
        else:
            super().keyPressEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        self._finish()
        if self.problem:
            announce(self, f"{self.problem} It is unchanged.")
        self.restore()


def _source(study: Study, field: Field) -> str:
    if not study.has_place_for(field.path):
        return ""
    follows = field.derived and study.get(field.path) is None and field.derived(study)
    return "follows" if follows else ORIGINS[study.origin(field.path)]


class Form(QWidget):
    validity_changed = Signal()

    def __init__(self, session: Session, margins: bool = True) -> None:
        super().__init__()
        self._session, self._grid = session, QGridLayout()
        self._followers: list[Callable[[], None]] = []
        self._entries: list[Entry] = []
        self.sliders: dict[str, Slider] = {}
        self._parts: list[tuple[Form, Callable[[Study], bool]]] = []
        self._grid.setVerticalSpacing(4)
        self._grid.setColumnStretch(0, 1)
        self.setLayout(outer := column(self._grid, None))
        if margins:
            outer.setContentsMargins(14, 0, 8, 10)

    @property
    def problem(self) -> str:
        problems = (*(entry.problem for entry in self._entries), *(part.problem for part, _ in self._parts))
        return next(filter(None, problems), "")

    def part(self, applies: Callable[[Study], bool]) -> "Form":
        """Inputs that show only for some studies."""
        part = Form(self._session, margins=False)
        part.validity_changed.connect(self.validity_changed)
        self._parts.append((part, applies))
        self.add(part)
        return part

    def more(self) -> "Form":
        """Inputs that show only when they are asked for."""

        def turn() -> None:
            opener.setText("Less ▴" if opener.isChecked() else "More ▾")
            self.follow()

        opener = button("More ▾", turn, "link")
        opener.setCheckable(True)
        opener.setAccessibleName("More")
        self.add(row(opener, STRETCH))
        return self.part(lambda study: opener.isChecked())

    def add(self, item: QWidget | QLayout) -> None:
        """Across the whole width."""
        if isinstance(item, QLayout):
            self._grid.addLayout(item, self._grid.rowCount(), 0, 1, 4)
        else:
            self._grid.addWidget(item, self._grid.rowCount(), 0, 1, 4)

    def heading(self, text: str) -> None:
        made = label(text, "heading")
        made.setContentsMargins(0, 8, 0, 0)
        self.add(made)

    def hint(self, text: str) -> None:
        self.add(label(text, "muted"))

    def told(self, words: Callable[[Study], str]) -> None:
        """A hint that follows the study, such as the value of an input whose home is another page."""
        self.add(made := label(role="muted"))
        self._followers.append(lambda: say(made, words(self._session.study)))

    def labelled(self, text: str, widget: QWidget, columns: int = 3) -> int:
        """With three columns, the widget takes all the width that its label leaves."""
        line, name = self._grid.rowCount(), label(text, wrap=False)
        name.setBuddy(widget)
        name.setToolTip(widget.toolTip())
        widget.setAccessibleName(text)
        if columns == 3:
            name.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 12)
            self.add(both := row(name, widget))
            both.setStretch(1, 1)
        else:
            self._grid.addWidget(name, line, 0)
            self._grid.addWidget(widget, line, 1, 1, columns)
        return line

    def section(self, title: str, *fields: Field) -> None:
        if title:
            self.heading(title)
        makers = {"choice": self._choice, "switch": self._switch, "days": self._days}
        for field in fields:
            makers.get(field.kind, self._entry)(field)

    def switch(self, field: Field, is_on: Callable[[Any], bool]) -> None:
        """A tick box for a value that need not be true or false. The field's `write` is given the tick."""
        box = QCheckBox(field.label)
        box.clicked.connect(lambda on: self._session.write(field, on))
        self._describe(box, field, lambda value: box.setChecked(is_on(value)))
        self.add(box)

    def _describe(self, widget: QWidget, field: Field, show: Callable[[Any], None]) -> None:
        widget.setObjectName(field.path)
        widget.setToolTip(tip(field.help))
        widget.setAccessibleDescription(field.help)
        self._followers.append(lambda: show(field.value(self._session.study)))

    def _origin(self, field: Field, line: int) -> None:
        if field.path.startswith("scenario"):
            self._grid.addWidget(origin := label(role="origin", wrap=False), line, 3)
            origin.setMinimumWidth(origin.fontMetrics().horizontalAdvance("published"))
            self._followers.append(lambda: origin.setText(_source(self._session.study, field)))

    def _switch(self, field: Field) -> None:
        self.switch(field, bool)

    def _days(self, field: Field) -> None:
        ticks = DayTicks(field.help)

        def write() -> None:
            try:
                self._session.write(field, ticks.days)
            except InputError as error:
                ticks.tick(field.value(self._session.study))
                announce(self, f"{explain(field, error)} It is unchanged.")

        ticks.clicked.connect(write)
        self._describe(ticks, field, ticks.tick)
        ticks.setAccessibleName(field.label)
        if field.among:
            self._followers.append(lambda: ticks.offer(self._session.study.get(field.among)))
            self.add(row(label(field.label, wrap=False), ticks))
        else:  # All seven need a line of their own.
            self.add(label(field.label, wrap=False))
            self.add(ticks)

    def _choice(self, field: Field) -> None:
        choice = Choice(field.label, field.choices)
        choice.activated.connect(lambda: self._session.set(field.path, choice.value, field.label))
        self._describe(choice, field, choice.pick)
        self._origin(field, self.labelled(field.label, choice, 2 if field.path.startswith("scenario") else 3))

    def _entry(self, field: Field) -> None:
        entry, problem = Entry(self._session, field), label(role="error")
        self._entries.append(entry)
        self._describe(entry, field, entry.follow)
        wide = field.kind in (*LISTS, "month") or (field.kind == "text" and not field.path.endswith("currency"))
        line = self.labelled(field.label, entry, 3 if wide else 1)
        if not wide:
            entry.setFixedWidth(entry.fontMetrics().horizontalAdvance("000,000,000") + 8)
            self._grid.addWidget(unit := label(role="muted", wrap=False), line, 2)
            unit.setMinimumWidth(unit.fontMetrics().horizontalAdvance("months") + 2)
            self._followers.append(lambda: unit.setText(field.unit_text(self._session.study.currency)))
            self._origin(field, line)
        if field.slider:
            self._slider(field, *field.slider)
        self.add(problem)
        problem.hide()
        entry.validity_changed.connect(lambda: say(problem, entry.problem))
        entry.validity_changed.connect(self.validity_changed)

    def _slider(self, field: Field, low: int, high: int) -> None:
        slider = self.sliders[field.path] = Slider()
        slider.setRange(low, high)
        slider.setAccessibleName(f"{field.label}, slider")
        slider.actionTriggered.connect(
            lambda: self._session.set(field.path, slider.sliderPosition() / 100, field.label)
        )

        def follow() -> None:
            if (value := field.value(self._session.study)) is not None:
                slider.setValue(round(100 * value))

        self._followers.append(follow)
        self.add(slider)

    def follow(self) -> None:
        for follower in self._followers:
            follower()
        for part, applies in self._parts:
            part.setVisible(shown := applies(self._session.study))
            if shown:
                part.follow()
