"""Print preview, printing and saving as PDF, for any document."""

import sys
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QPaintEngine
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrintPreviewDialog
from PySide6.QtWidgets import QWidget

from orcap_app.errors import InputError
from orcap_app.report.document import Document
from orcap_app.report.layout import Printout
from orcap_app.report.output import print_pages, write_pdf
from orcap_app.ui import dialogs
from orcap_app.ui.widgets.basics import button, row
from orcap_app.wording import count

# There, Qt's dialog closes at once and says nothing.
_DIALOG_NEEDS_A_PRINTER = sys.platform in ("win32", "darwin")


def _printer(printout: Printout) -> QPrinter:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setPageSize(printout.paper)
    printer.setFullPage(True)
    printer.setDocName(printout.document.title)
    return printer


def sheets(printer: QPrinter, pages: int) -> list[int]:
    """The pages in the order asked for. Qt leaves the order to us, and the copies too unless a printer makes them."""
    ranges = printer.pageRanges()
    wanted = [page for page in range(pages) if ranges.isEmpty() or ranges.contains(page + 1)]
    if not wanted:
        raise InputError(
            f"Nothing was printed: you asked for {ranges.toString()}, and the document has {count(pages, 'page')}."
        )
    if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst:
        wanted.reverse()
    by_itself = printer.supportsMultipleCopies() and printer.outputFormat() == QPrinter.OutputFormat.NativeFormat
    copies = 1 if by_itself else printer.copyCount()
    return wanted * copies if printer.collateCopies() else [page for page in wanted for _ in range(copies)]


class PrintButtons(QWidget):
    printed = Signal()
    """On paper or as a file, but not as a preview."""

    def __init__(self, document: Callable[[], Document]) -> None:
        super().__init__()
        self._document = document
        actions = {"Preview…": self.preview, "Print…": self.print, "Save PDF…": self.save}
        self.setLayout(row(*(button(text, partial(self._reporting, action)) for text, action in actions.items())))

    def _reporting(self, action: Callable[[], None]) -> None:
        with dialogs.reporting(self):
            action()

    def _send(self, printout: Printout, printer: QPrinter) -> None:
        previewing = printer.paintEngine().type() == QPaintEngine.Type.Picture
        with dialogs.reporting(self):
            print_pages(printout, printer, None if previewing else sheets(printer, len(printout)))
            if not previewing:
                self.printed.emit()

    def preview(self) -> None:
        printout = Printout(self._document())
        dialog = QPrintPreviewDialog(printer := _printer(printout), self)
        dialog.paintRequested.connect(lambda: self._send(printout, printer))
        dialog.resize(self.window().size() * 0.9)
        dialog.exec()
        dialog.deleteLater()

    def print(self) -> None:
        printout = Printout(self._document())
        printer = _printer(printout)
        if _DIALOG_NEEDS_A_PRINTER and printer.outputFormat() != QPrinter.OutputFormat.NativeFormat:
            if dialogs.choose(self, "This computer has no printer set up.", "Save PDF…"):
                self.save()
            return
        dialog = QPrintDialog(printer, self)
        dialog.setMinMax(1, len(printout))
        if dialog.exec():
            self._send(printout, printer)
        dialog.deleteLater()

    def save(self) -> None:
        document = self._document()
        if path := dialogs.ask_save(self, "Save PDF", "PDF (*.pdf)", document.title):
            with dialogs.reporting(self):
                write_pdf(Printout(document), path)
                dialogs.announce(self, f"Saved {path}")
                self.printed.emit()
