"""Print preview, printing and saving as PDF, for any document."""

from collections.abc import Callable

from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrintPreviewDialog
from PySide6.QtWidgets import QWidget

from orcap_app.report.document import Document
from orcap_app.report.layout import Printout
from orcap_app.report.output import print_pages, write_pdf
from orcap_app.ui import dialogs
from orcap_app.ui.widgets.basics import button, row


def _printer(printout: Printout) -> QPrinter:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setPageSize(printout.paper)
    printer.setFullPage(True)
    printer.setDocName(printout.document.title)
    return printer


class PrintButtons(QWidget):
    def __init__(self, document: Callable[[], Document]) -> None:
        super().__init__()
        self._document = document
        self.setLayout(
            row(button("Preview…", self.preview), button("Print…", self.print), button("Save PDF…", self.save))
        )

    def _send(self, printout: Printout, printer: QPrinter) -> None:
        ranges = printer.pageRanges()
        with dialogs.reporting(self):
            print_pages(
                printout, printer, [p for p in range(len(printout)) if ranges.isEmpty() or ranges.contains(p + 1)]
            )

    def preview(self) -> None:
        printout = Printout(self._document())
        dialog = QPrintPreviewDialog(printer := _printer(printout), self)
        dialog.paintRequested.connect(lambda: self._send(printout, printer))
        dialog.resize(self.window().size() * 0.9)
        dialog.exec()
        dialog.deleteLater()

    def print(self) -> None:
        printout = Printout(self._document())
        dialog = QPrintDialog(printer := _printer(printout), self)
        if dialog.exec():
            self._send(printout, printer)
        dialog.deleteLater()

    def save(self) -> None:
        document = self._document()
        if path := dialogs.ask_save(self, "Save PDF", "PDF (*.pdf)", document.title):
            with dialogs.reporting(self):
                write_pdf(Printout(document), path)
                dialogs.announce(self, f"Saved {path}")
