"""The board report and the staff offer, as they will print."""

from datetime import date
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QRectF, QTimer
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QCheckBox, QRadioButton, QWidget

from orcap_app.exhibits.inputs.fields import PRINTING
from orcap_app.exhibits.kept.findings import kept_on
from orcap_app.exhibits.plan.verdict import negotiation_note, verdict
from orcap_app.progress import Progress
from orcap_app.report.board import SECTIONS, board_report
from orcap_app.report.document import Document
from orcap_app.report.evidence import Evidence, gather
from orcap_app.report.layout import Printout
from orcap_app.report.offer import staff_offer
from orcap_app.report.spreadsheets import write_tables
from orcap_app.report.workbook import workbook_tables
from orcap_app.study.model import Study
from orcap_app.study.recommendation import recommend
from orcap_app.ui import dialogs, theme
from orcap_app.ui.page import Page, View, Work
from orcap_app.ui.printing import PrintButtons
from orcap_app.ui.session import Session
from orcap_app.ui.widgets.basics import STRETCH, button, row
from orcap_app.ui.widgets.form import Form

BOARD_REPORT, STAFF_OFFER = "Board report", "Staff offer"
_GAP, _LARGEST_ZOOM = 12, 1.15


class _Paper(NamedTuple):
    document: Document
    evidence: Evidence | None = None


class _Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("The pages as they will print")
        self._printout: Printout | None = None
        self._zoom = 1.0

    def show_pages(self, printout: Printout) -> None:
        self._printout = printout
        self._fit()
        self.update()

    def _fit(self) -> None:
        if self._printout:
            self._zoom = min((self.width() - 2) / self._printout.size.width(), _LARGEST_ZOOM)
            self.setMinimumHeight(round(len(self._printout) * (self._printout.size.height() * self._zoom + _GAP)))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._printout is None:
            return
        size = self._printout.size * self._zoom
        with QPainter(self) as painter:
            for page in range(len(self._printout)):
                sheet = QRectF(
                    (self.width() - size.width()) / 2, page * (size.height() + _GAP), size.width(), size.height()
                )
                if sheet.intersects(QRectF(event.rect())):
                    painter.resetTransform()
                    painter.fillRect(sheet.adjusted(-1, -1, 1, 1), QColor(theme.current().line))
                    painter.fillRect(sheet, QColor("white"))
                    painter.translate(sheet.topLeft())
                    painter.scale(self._zoom, self._zoom)
                    self._printout.paint(painter, page)


def _board_report(study: Study, earlier: Evidence | None, progress: Progress) -> View[_Paper]:
    evidence = gather(study, progress, earlier)
    answer = evidence.answer
    return View(verdict(answer), (), negotiation_note(answer), _Paper(board_report(evidence), evidence))


def _staff_offer(study: Study, progress: Progress) -> View[_Paper]:
    answer = recommend(study, progress, allow_provisional=True)
    return View(verdict(answer), (), negotiation_note(answer), _Paper(staff_offer(answer.for_print())))


class PrintPage(Page[_Paper]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._preview, self._wanted_on_paper = _Preview(), False
        self._evidence: Evidence | None = None
        self.results.hide()
        self.content.layout().addWidget(self._preview)  # type: ignore[union-attr]
        self._documents = {name: QRadioButton(name) for name in (BOARD_REPORT, STAFF_OFFER)}
        self._documents[BOARD_REPORT].setChecked(True)
        for choice in self._documents.values():
            choice.clicked.connect(self.refresh)
        self.buttons = PrintButtons(lambda: self.result.document)
        self.buttons.printed.connect(self._keep_the_plan)
        self.form.heading("Print or save")
        self.form.add(row(*self._documents.values(), STRETCH, spacing=16))
        self.form.add(self.buttons)
        self._fill_for_the_board(self.form.part(lambda _: self._is_for_the_board))
        self._fill_for_staff(self.form.part(lambda _: not self._is_for_the_board))

    @property
    def _is_for_the_board(self) -> bool:
        return self._documents[BOARD_REPORT].isChecked()

    def _fill_for_the_board(self, form: Form) -> None:
        self._workbook = button("Save the numbers as a workbook…", self._save_workbook)
        form.add(self._workbook)
        form.section("Heading", PRINTING.title)
        form.heading("After the first page")
        self._sections = {key: QCheckBox(title) for key, (title, _) in SECTIONS.items()}
        for box in self._sections.values():
            box.clicked.connect(self._choose_sections)
            form.add(box)

    def _fill_for_staff(self, form: Form) -> None:
        form.section("For those who want to join", PRINTING.start_date, PRINTING.contact, PRINTING.how_to_sign_up)
        form.part(lambda study: bool(study.agreements)).section("", PRINTING.offer_new_terms)
        form.hint("Phones, sheets and the screen show this same offer. It has nobody's answers, and no margins.")

    def _choose_sections(self) -> None:
        chosen = tuple(key for key, box in self._sections.items() if box.isChecked())
        self.session.set("printing.sections", chosen, "Report sections")

    def _save_workbook(self) -> None:
        evidence = self._evidence
        assert evidence is not None
        if path := dialogs.ask_save(self, "Save the workbook", "Excel workbook (*.xlsx)", "Numbers"):
            with dialogs.reporting(self):
                write_tables(path, workbook_tables(evidence))
                dialogs.announce(self, f"Saved {path}")
                self._keep_the_plan()

    def _keep_the_plan(self) -> None:
        if self._is_for_the_board and self._evidence:
            self.session.keep_plan(kept_on(BOARD_REPORT, date.today(), self._evidence.answer))

    def print_the_report_when_ready(self) -> None:
        self._documents[BOARD_REPORT].click()
        self._wanted_on_paper = True
        self.present(self.view)

    def follow(self, study: Study) -> None:
        for key, box in self._sections.items():
            box.setChecked(key in study.printing.sections)

    def inputs(self, study: Study) -> object:
        return study.changed(saved=()), self._is_for_the_board

    def work(self, study: Study) -> Work[_Paper]:
        if self._is_for_the_board:
            return partial(_board_report, study, self._evidence)
        return partial(_staff_offer, study)

    def present(self, view: View[_Paper] | None) -> None:
        for way in (self.buttons, self._workbook):
            way.setEnabled(view is not None)
        if view:
            self._evidence = self.result.evidence or self._evidence
            self._preview.show_pages(Printout(self.result.document))
            if self._wanted_on_paper:
                QTimer.singleShot(0, self, self.buttons.print)
        self._wanted_on_paper &= self.state == "working"
