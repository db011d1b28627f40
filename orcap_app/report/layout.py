"""Documents laid out on pages. A block is never cut: it moves to the next page, or a long table is split by rows."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files
from typing import Any

from jinja2 import Environment
from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QAbstractTextDocumentLayout, QColor, QPageSize, QPainter, QPalette, QTextDocument

from orcap_app.exhibits.table import Table
from orcap_app.report import paper_forms
from orcap_app.report.chart_painter import paint_chart
from orcap_app.report.document import AnswerSheet, Block, CardRow, Document, Figure, NewPage, Text, Tiles
from orcap_app.report.drawing import BLACK, MUTED, RIGHT, font, write

DOTS_AN_INCH = 96
_SIDE, _TOP, _BOTTOM = 64, 60, 68
_SPACE_BEFORE = {
    "heading": 28,
    "subheading": 14,
    "byline": 2,
    "bullet": 4,
    "caption": 6,
    "answer": 14,
    "warning": 6,
    "body": 6,
}


@cache
def _macros() -> Any:
    source = (files("resources") / "templates" / "blocks.html").read_text(encoding="utf-8")
    return Environment(autoescape=True).from_string(source).module


@dataclass(frozen=True)
class _Laid:
    height: float
    paint: Callable[[QPainter], None]
    space_before: float = 14
    keep_with_next: bool = False
    keep_with_last: bool = False


def _rich(html: str, width: float) -> _Laid:
    text = QTextDocument()
    text.setDefaultFont(font(13))
    text.setDocumentMargin(0)
    text.setUseDesignMetrics(True)
    text.setDefaultStyleSheet("p { margin: 0 }")
    text.setHtml(str(html))
    text.setTextWidth(width)
    # The colour is stated, or a dark theme would print white on white.
    context: Any = QAbstractTextDocumentLayout.PaintContext()
    palette = QPalette()
    palette.setColor(QPalette.ColorRole.Text, QColor(BLACK))
    context.palette = palette
    return _Laid(text.size().height(), lambda painter: text.documentLayout().draw(painter, context))


def _table(table: Table, width: float, tallest: float) -> Iterator[_Laid]:
    rows, title = list(table.rows), table.title
    size = 12 if len(table.headings) <= 8 else 10

    def part(count: int) -> _Laid:
        caption = table.caption if count == len(rows) else ""
        return _rich(_macros().table(title, table.headings, rows[:count], table.numeric_columns, caption, size), width)

    while True:
        count = len(rows)
        while (laid := part(count)).height > tallest and count > 1:
            count = max(1, min(count - 1, int(count * tallest / laid.height)))
        yield laid
        rows, title = rows[count:], f"{table.title} (continued)"
        if not rows:
            return


def _figure(figure: Figure, width: float) -> _Laid:
    each = (width + 12) / len(figure.charts)
    words = " ".join(chart.caption for chart in figure.charts).strip()
    caption = _rich(_macros().text(Text(words, "caption")), width)

    def paint(painter: QPainter) -> None:
        for place, chart in enumerate(figure.charts):
            paint_chart(painter, chart, QRectF(place * each, 0, each - 12, figure.height))
        painter.translate(0, figure.height)
        caption.paint(painter)

    return _Laid(figure.height + (caption.height if words else 0), paint)


def _lay(block: Block, width: float, tallest: float) -> Iterator[_Laid | None]:
    """None asks for a new page."""
    if isinstance(block, Text):
        laid = _rich(_macros().text(block), width)
        heading = block.style in ("heading", "subheading")
        yield replace(
            laid,
            space_before=_SPACE_BEFORE.get(block.style, 12),
            keep_with_next=heading,
            keep_with_last=block.style == "caption",
        )
    elif isinstance(block, Tiles):
        yield replace(_rich(_macros().tiles(block), width), space_before=8)
    elif isinstance(block, Table):
        yield from (replace(laid, space_before=12) for laid in _table(block, width, tallest - 60))
    elif isinstance(block, Figure):
        yield _figure(block, width)
    elif isinstance(block, CardRow):
        yield _Laid(paper_forms.card_height(block), lambda p: paper_forms.paint_cards(p, block, width), 0)
    elif isinstance(block, AnswerSheet):
        yield _Laid(paper_forms.sheet_height(block), lambda p: paper_forms.paint_sheet(p, block, width))
    else:
        assert isinstance(block, NewPage)
        yield None


def _paginate(blocks: list[_Laid | None], room: float) -> list[list[tuple[float, _Laid]]]:
    pages: list[list[tuple[float, _Laid]]] = [[]]
    bottom = 0.0
    for index, block in enumerate(blocks):
        if block is None:
            pages.append([])
            continue
        needed, last = block.space_before + block.height, block
        for following in blocks[index + 1 :]:
            if not (following and (last.keep_with_next or following.keep_with_last)):
                break
            needed, last = needed + following.space_before + following.height, following
        if pages[-1] and bottom + needed > room:
            pages.append([])
        top = bottom + block.space_before if pages[-1] else 0.0
        pages[-1].append((top, block))
        bottom = top + block.height
    return [page for page in pages if page]


class Printout:
    """Pages that can be painted on a screen, a printer or a PDF file."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.paper = QPageSize(QPageSize.PageSizeId.A4 if document.paper == "A4" else QPageSize.PageSizeId.Letter)
        self.size: QSizeF = self.paper.size(QPageSize.Unit.Inch) * DOTS_AN_INCH
        blocks = list(document.blocks)
        cut = next((at for at, block in enumerate(blocks) if isinstance(block, NewPage)), len(blocks))
        tries = (self._laid_out(blocks[:cut], 0.94**step) for step in range(12 if document.one_page else 0))
        first = next((pages for pages in tries if len(pages) == 1), None) or self._laid_out(blocks[:cut], 1)
        self._pages = first + self._laid_out(blocks[cut:], 1)

    def _laid_out(self, blocks: list[Block], scale: float) -> list[tuple[float, list[tuple[float, _Laid]]]]:
        width, room = (self.size.width() - 2 * _SIDE) / scale, (self.size.height() - _TOP - _BOTTOM) / scale
        return [(scale, page) for page in _paginate([part for b in blocks for part in _lay(b, width, room)], room)]

    def __len__(self) -> int:
        return len(self._pages)

    def paint(self, painter: QPainter, page: int) -> None:
        """The painter's unit must be 1/96 inch, with its origin at the corner of the paper."""
        width, foot = self.size.width() - 2 * _SIDE, self.size.height() - 50
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
        write(painter, QRectF(_SIDE, 32, width, 16), self.document.mark, 11, RIGHT, "#9a3412", bold=True)
        write(painter, QRectF(_SIDE, foot, width - 90, 16), self.document.footer, 10, colour=MUTED)
        write(painter, QRectF(_SIDE, foot, width, 16), f"Page {page + 1} of {len(self)}", 10, RIGHT, MUTED)
        scale, blocks = self._pages[page]
        for top, block in blocks:
            painter.save()
            painter.translate(_SIDE, _TOP)
            painter.scale(scale, scale)
            painter.translate(0, top)
            block.paint(painter)
            painter.restore()
