"""Documents laid out on pages. A block is never cut: it moves to the next page, or a long table is split by rows."""

import math
import re
from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby
from typing import Any

from jinja2 import Environment
from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QAbstractTextDocumentLayout, QColor, QPageSize, QPainter, QPalette, QTextDocument

from orcap_app.exhibits.table import Table
from orcap_app.report import paper_forms
from orcap_app.report.chart_painter import paint_chart
from orcap_app.report.columns import column_widths, left_paddings
from orcap_app.report.document import AnswerSheet, Block, CardRow, Document, Figure, NewPage, SideBySide, Text, Tiles
from orcap_app.report.drawing import BLACK, MUTED, RIGHT, font, write
from orcap_app.shipped import RESOURCES

DOTS_AN_INCH = 96
_SIDE, _TOP, _BOTTOM = 64, 60, 68
_GUTTER = 24
_WELL_FILLED, _SHORT_FIRST_PAGE = 0.65, 0.8
_MOST_SHRUNK = 50
_SCALES = (1.0, 0.96, 0.92, 0.88, 1.05, 0.84, 1.1, 0.8)
_SPACE_BEFORE = {
    "heading": 28,
    "subheading": 14,
    "byline": 2,
    "bullet": 4,
    "caption": 6,
    "answer": 14,
    "warning": 6,
    "body": 6,
    "signature": 22,
}


@cache
def _macros() -> Any:
    source = (RESOURCES / "templates" / "blocks.html").read_text(encoding="utf-8")
    return Environment(autoescape=True).from_string(source).module


@dataclass(frozen=True)
class _Laid:
    height: float
    paint: Callable[[QPainter], None]
    space_before: float = 14
    keep_with_next: bool = False
    keep_with_last: bool = False


def _a_line_ends_in_a_minus(text: QTextDocument) -> bool:
    text.size()  # This lays it out.
    for number in range(text.blockCount()):
        block = text.findBlockByNumber(number)
        letters, layout = block.text(), block.layout()
        starts = (layout.lineAt(line).textStart() for line in range(1, layout.lineCount()))
        if any(letters[start - 1 : start] == "−" for start in starts):
            return True
    return False


def _rich(html: str, width: float) -> _Laid:
    text = QTextDocument()
    text.setDefaultFont(font(13))
    text.setDocumentMargin(0)
    text.setUseDesignMetrics(True)
    text.setDefaultStyleSheet("p { margin: 0 }")
    text.setHtml(str(html))
    text.setTextWidth(width)
    # A break after a minus turns a loss into a gain. The joiner is a last resort, since it is copied out as a space.
    if _a_line_ends_in_a_minus(text):
        text.setHtml(re.sub(r"−(?=[^\d\s])", "−\N{WORD JOINER}", str(html)))
    # The colour is stated, or a dark theme would print white on white.
    context: Any = QAbstractTextDocumentLayout.PaintContext()
    palette = QPalette()
    palette.setColor(QPalette.ColorRole.Text, QColor(BLACK))
    context.palette = palette
    return _Laid(text.size().height(), lambda painter: text.documentLayout().draw(painter, context))


def _table(table: Table, width: float, tallest: float, size: int = 12) -> Iterator[_Laid]:
    rows, title = list(table.rows), table.title
    size = size if len(table.headings) <= 8 else 10
    columns = list(zip(column_widths(table, size, width), table.numeric_columns, left_paddings(table), strict=True))

    def part(count: int) -> _Laid:
        caption = table.caption if count == len(rows) else ""
        return _rich(_macros().table(title, table.headings, rows[:count], columns, caption, size), width)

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


def _side_by_side(block: SideBySide, width: float) -> _Laid:
    each = (width + _GUTTER) / len(block.tables)
    parts = [next(_table(table, each - _GUTTER, math.inf, 11)) for table in block.tables]

    def paint(painter: QPainter) -> None:
        for part in parts:
            part.paint(painter)
            painter.translate(each, 0)

    return _Laid(max(part.height for part in parts), paint, 12)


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
        if not block.is_empty:
            yield from (replace(laid, space_before=12) for laid in _table(block, width, tallest - 60))
    elif isinstance(block, SideBySide):
        yield _side_by_side(block, width)
    elif isinstance(block, Figure):
        if drawn := tuple(chart for chart in block.charts if not chart.is_empty):
            yield _figure(replace(block, charts=drawn), width)
    elif isinstance(block, CardRow):
        yield _Laid(paper_forms.card_height(block), lambda p: paper_forms.paint_cards(p, block, width), 0)
    elif isinstance(block, AnswerSheet):
        yield _Laid(paper_forms.sheet_height(block), lambda p: paper_forms.paint_sheet(p, block, width))
    else:
        assert isinstance(block, NewPage)
        yield None


_Page = list[tuple[float, _Laid]]


def _stacked(blocks: list[_Laid]) -> _Page:
    page: _Page = []
    bottom = 0.0
    for block in blocks:
        page.append((top := bottom + block.space_before * bool(page), block))
        bottom = top + block.height
    return page


def _height(page: _Page) -> float:
    return page[-1][0] + page[-1][1].height


def _balanced(blocks: list[_Laid], room: float) -> list[_Page]:
    """The fewest pages, filled as evenly as they can be. A heading stays with what follows it."""
    best: dict[int, tuple[float, list[_Page]]] = {0: (0.0, [])}
    for end in range(1, len(blocks) + 1):
        parted = end < len(blocks) and (blocks[end - 1].keep_with_next or blocks[end].keep_with_last)
        ways: list[tuple[float, list[_Page]]] = []
        for start in range(end - 1, -1, -1):
            spare = 1 - _height(page := _stacked(blocks[start:end])) / room
            if spare < 0 and ways:
                break
            ways.append((best[start][0] + 10 + 1000 * parted + spare**2, [*best[start][1], page]))
        best[end] = min(ways, key=lambda way: way[0])
    return best[len(blocks)][1]


def _paginate(blocks: list[_Laid | None], room: float) -> list[_Page]:
    runs = (list(filter(None, run)) for _, run in groupby(blocks, lambda block: block is None))
    return [page for run in runs for page in _balanced(run, room)]


class Printout:
    """Pages that can be painted on a screen, a printer or a PDF file."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.paper = QPageSize(QPageSize.PageSizeId.A4 if document.paper == "A4" else QPageSize.PageSizeId.Letter)
        self.size: QSizeF = self.paper.size(QPageSize.Unit.Inch) * DOTS_AN_INCH
        blocks = list(document.blocks)
        cut = next((at for at, block in enumerate(blocks) if isinstance(block, NewPage)), len(blocks))
        first = self._on_one_page(blocks[:cut]) if document.one_page else self._laid_out(blocks[:cut], 1)
        after = blocks[cut] if cut < len(blocks) else None
        if not (isinstance(after, NewPage) and after.unless_short):
            self._pages = first + self._laid_out(blocks[cut:], 1)
            return
        self._pages = first + self._well_filled(blocks[cut:], len(first))
        if self._emptiest(self._pages) < _WELL_FILLED and self._emptiest(first) < _SHORT_FIRST_PAGE:
            run_on = self._well_filled(blocks[:cut] + blocks[cut + 1 :], 0)
            self._pages = max(run_on, self._pages, key=self._emptiest)

    @property
    def _room(self) -> float:
        return self.size.height() - _TOP - _BOTTOM

    def _laid_out(self, blocks: list[Block], scale: float) -> list[tuple[float, _Page]]:
        width, room = (self.size.width() - 2 * _SIDE) / scale, self._room / scale
        return [(scale, page) for page in _paginate([part for b in blocks for part in _lay(b, width, room)], room)]

    def _on_one_page(self, blocks: list[Block]) -> list[tuple[float, _Page]]:
        """In the largest type that fits, to the nearest 1%. What would not fit even at half size stays as it is."""

        @cache
        def shrunk_by(percent: int) -> list[tuple[float, _Page]]:
            return self._laid_out(blocks, 1 - percent / 100)

        def fits(percent: int) -> bool:
            return len(shrunk_by(percent)) == 1

        if fits(0):
            return shrunk_by(0)
        percent = bisect_left(range(_MOST_SHRUNK + 1), True, lo=1, key=fits)
        return shrunk_by(percent if percent <= _MOST_SHRUNK else 0)

    def _emptiest(self, pages: list[tuple[float, _Page]]) -> float:
        return min((scale * _height(page) / self._room for scale, page in pages), default=1)

    def _well_filled(self, blocks: list[Block], pages_before: int) -> list[tuple[float, _Page]]:
        """A little smaller or larger, if there would otherwise be too many pages, or one that is half empty."""

        def too_many(pages: list[tuple[float, _Page]]) -> int:
            return max(pages_before + len(pages) - self.document.most_pages, 0) if self.document.most_pages else 0

        tried = []
        for scale in _SCALES:
            tried.append(self._laid_out(blocks, scale))
            if self._emptiest(tried[-1]) >= _WELL_FILLED and not too_many(tried[-1]):
                break
        return max(tried, key=lambda pages: (-too_many(pages), round(self._emptiest(pages), 2)))

    @property
    def least_filled(self) -> float:
        """The share of its height that the emptiest page uses."""
        return self._emptiest(self._pages)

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
