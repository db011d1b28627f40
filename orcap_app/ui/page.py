"""What every page has: its answer on top, inputs on the left, and results that follow them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Generic, Literal, TypeVar

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QColor, QHideEvent, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QProgressBar, QScrollArea, QWidget

from orcap_app.errors import USER_ERRORS
from orcap_app.progress import Progress
from orcap_app.study.cautions.general import illustrative
from orcap_app.study.model import Study
from orcap_app.ui import error_log, theme
from orcap_app.ui.jobs import Worker
from orcap_app.ui.session import Session
from orcap_app.ui.widgets.basics import button, column, label, restyle, row, say
from orcap_app.ui.widgets.form import Form
from orcap_app.ui.widgets.notes import Notes
from orcap_app.ui.widgets.results import Results, Rows

State = Literal["current", "working", "stopped", "invalid"]
Result = TypeVar("Result")


@dataclass(frozen=True)
class View(Generic[Result]):
    headline: str
    rows: Rows = ()
    notes: Sequence[str] = ()
    result: Result | None = None
    """Whatever the page's buttons need."""
    rest: Callable[[Progress], Rows] | None = None
    """Further rows that are slower to work out. The first ones show meanwhile."""


Work = Callable[[Progress], View[Result]]


def _completed(view: View[Result], progress: Progress) -> View[Result]:
    """If the inputs allow no further rows, the reason stands in their place."""
    assert view.rest is not None
    try:
        further = view.rest(progress)
    except USER_ERRORS as error:
        further = [{"why no more": str(error)}]
    return replace(view, rows=[*view.rows, *further], rest=None)


class _Veil(QWidget):
    """Fades the results under it, and takes their clicks, while they are out of date."""

    def __init__(self, over: QWidget) -> None:
        super().__init__(over)
        self.words = label(role="problem")
        self.setLayout(inside := column(self.words, None))
        inside.setContentsMargins(0, 0, 28, 0)
        over.installEventFilter(self)
        self.hide()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and isinstance(watched, QWidget):
            self.resize(watched.size())
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        colour = QColor(theme.current().window)
        colour.setAlphaF(0.85)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colour)


def _scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(content)
    return area


class Page(QWidget, Generic[Result]):
    """A subclass fills `form` and says in `work` what to compute. Only a page that is on screen computes."""

    form_width = 50
    """In digits. A page with no inputs has 0."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session, self.form = session, Form(session)
        self.view: View[Result] | None = None
        """None unless it is current."""
        self.state: State = "working"
        self._asked: object = None
        self._first_part: View[Result] | None = None
        self.results = Results(lambda: self.mark(session.study))
        self.headline, self.notes = label(role="headline"), Notes()
        self.headline.setAccessibleDescription("The answer of this page")
        self._bar = QProgressBar(textVisible=False)
        self._bar.setFixedWidth(160)
        self._bar.setAccessibleName("Progress")
        self.stop_button = button("Cancel", self._stop_or_resume, "link")
        self.content = QWidget()
        self.content.setLayout(body := column(self.notes, self.results))
        body.setContentsMargins(0, 0, 12, 8)
        body.setStretch(1, 1)
        self.notes.hide()
        self._inputs, self.outputs = _scrolling(self.form), _scrolling(self.content)
        self._veil = _Veil(self.outputs)
        top = row(self.headline, self._bar, self.stop_button)
        top.setContentsMargins(14, 8, 12, 0)
        top.setStretch(0, 1)
        self.setLayout(column(top, row(self._inputs, self.outputs)))
        self.layout().setStretch(1, 1)  # type: ignore[union-attr]
        self._worker = Worker(self)
        self._worker.done.connect(self._show)
        self._worker.failed.connect(self._fail)
        self._worker.progressed.connect(self._progress)
        session.changed.connect(self.refresh)
        self.form.validity_changed.connect(self.refresh)

    @property
    def result(self) -> Result:
        """For the actions that are enabled only while there is one."""
        assert self.view is not None and self.view.result is not None
        return self.view.result

    def work(self, study: Study) -> Work[Result]:
        """Called on the interface thread. What it returns runs on another, so it must touch no widget."""
        raise NotImplementedError

    def inputs(self, study: Study) -> object:
        """What the result depends on. It is computed again when this changes."""
        return study

    def mark(self, study: Study) -> str:
        return illustrative(study)

    def prepare(self) -> None:
        """Whatever has to happen to the study before the page reads it."""

    def follow(self, study: Study) -> None:
        """Bring the page's own widgets in line with the study."""

    def present(self, view: View[Result] | None) -> None:
        """Bring them in line with the result, or with there being none."""

    def refresh(self) -> None:
        if not self.isVisible():
            return
        self.prepare()
        study = self.session.study
        self.form.follow()
        self.follow(study)
        if self.form.problem:
            self._abandon()
            self._enter("invalid", self.form.problem)
        elif (asked := (self.inputs(study),)) != self._asked:
            self._asked, self._first_part = asked, None
            self._worker.submit(self.work(study))

    def _abandon(self) -> None:
        self._worker.cancel()
        self._asked = self._first_part = None

    def _enter(self, state: State, headline: str, view: View[Result] | None = None) -> None:
        self.state, self.view = state, view
        # A second line would move the form while it is being typed in, so a long error goes over the results.
        long = state == "invalid" and self.headline.fontMetrics().horizontalAdvance(headline) > self.width() - 60
        # Nor may a shorter headline move it.
        is_typing = (focus := self.focusWidget()) is not None and focus.hasFocus() and self.form.isAncestorOf(focus)
        self.headline.setMinimumHeight(self.headline.height() if is_typing else 0)
        self.headline.setText("There is no answer yet." if long else headline)
        say(self._veil.words, headline * long)
        restyle(self.headline, "invalid", state == "invalid")
        self._veil.setVisible(view is None)
        self._veil.raise_()
        self.results.setEnabled(view is not None)
        self._bar.setVisible(state == "working")
        self.stop_button.setVisible(state in ("working", "stopped"))
        self.stop_button.setText("Cancel" if state == "working" else "Compute again")
        self.present(view)

    def _show(self, view: View[Result]) -> None:
        if view.rest is None:
            self._display("current", view)
        else:
            # It is shown only if the rest proves slow, so that a quick page does not flicker.
            self._first_part = view
            self._worker.submit(partial(_completed, view))

    def _display(self, state: State, view: View[Result]) -> None:
        self.notes.show_notes(view.notes)
        self.results.show_rows(view.rows)
        self._enter(state, view.headline, view)

    def _fail(self, error: Exception) -> None:
        self._enter("invalid", str(error) if isinstance(error, USER_ERRORS) else error_log.log(error))

    def _progress(self, share: float) -> None:
        if self._first_part:
            if self.view is not self._first_part:
                self._display("working", self._first_part)
        elif self.state != "working" or self.view or not self.headline.text():
            self._enter("working", "Working…")
        self._bar.setValue(round(100 * share))

    def _stop_or_resume(self) -> None:
        self._abandon()
        if self.state == "working":
            self._enter("stopped", "Cancelled. What is shown is out of date.")
        else:
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self.form.follow()
        self._inputs.setVisible(self.form_width > 0)
        self.outputs.setViewportMargins(0 if self.form_width else 14, 0, 0, 0)
        wanted = self.form_width * max(self.fontMetrics().horizontalAdvance("0"), 7)
        needed = self.form.minimumSizeHint().width() + self._inputs.verticalScrollBar().sizeHint().width()
        self._inputs.setFixedWidth(max(wanted, needed))
        self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        if self._worker.busy:
            self._abandon()
