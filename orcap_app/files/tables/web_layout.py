"""What a browser does to a page before it is read: hiding parts, breaking lines and placing merged cells."""

import re
from collections.abc import Iterator

from selectolax.lexbor import LexborHTMLParser, LexborNode

from orcap_app.files.tables.text import tidy
from orcap_app.files.tables.web_styles import Styled, styled

_NEVER_SHOWN = "script, style, noscript, template, datalist"
_SET_APART = "br, hr, p, div, li, dt, dd, pre, center, blockquote, address, section, h1, h2, h3, h4, h5, h6"
_INVISIBLE = ("hidden", "collapse")
# The HTML standard's own limits.
_MOST_COLUMNS_SPANNED, _MOST_ROWS_SPANNED = 1000, 65534


def _is_blanked(text: LexborNode, visibility: dict[int, Styled]) -> bool:
    """The nearest element that states a visibility decides."""
    around = text.parent
    while around is not None and around.mem_id not in visibility:
        around = around.parent
    return around is not None and visibility[around.mem_id].value in _INVISIBLE


def remove_hidden(page: LexborHTMLParser) -> None:
    display, visibility = styled(page, "display"), styled(page, "visibility")
    removed = [each.node for each in display.values() if each.value == "none"]
    removed += [node for node in page.css("[hidden]") if node.mem_id not in display]
    # An invisible element keeps its place, and so the cells after it keep their columns.
    invisible = [each.node for each in visibility.values() if each.value in _INVISIBLE]
    parts = {part.mem_id: part for node in invisible for part in node.traverse(include_text=True)}
    for text in [part for part in parts.values() if part.tag == "-text" and _is_blanked(part, visibility)]:
        text.decompose(recursive=False)
    for node in removed:
        if node.tag != "html":
            node.decompose(recursive=False)


def make_text_plain(page: LexborHTMLParser) -> None:
    """After this, a cell's text is the words that it shows, with a space wherever a line ends."""
    for node in page.css(_NEVER_SHOWN):
        node.decompose(recursive=False)
    for box in page.css("input[value]"):
        if (box.attrs.get("type") or "text").lower() in ("text", "number", "date", "time", "datetime-local"):
            box.insert_after(box.attrs.get("value") or " ")
    for menu in page.css("select"):
        if shown := menu.css_first("option[selected]") or menu.css_first("option"):
            menu.insert_after(shown.text() or " ")
        menu.decompose(recursive=False)
    for node in page.css(f"table :is({_SET_APART}), table table :is(td, th)"):
        node.insert_before(" ")
        node.insert_after(" ")


def children(node: LexborNode, *tags: str) -> list[LexborNode]:
    return [child for child in node.iter() if child.tag in tags]


def _span(stated: str | None, most: int) -> int:
    digits = re.match(r"\s*\+?([0-9]{1,9})", stated or "")
    return min(int(digits[1]), most) if digits else 1


def _rows_of_group(group: LexborNode) -> Iterator[list[str]]:
    """A cell that spans rows is repeated in each. One that spans columns stands in the first."""
    reaching_down: dict[int, tuple[int, str]] = {}  # For a column: the last row that is covered, and the text.
    for number, row in enumerate(children(group, "tr")):
        placed = {column: text for column, (last_row, text) in reaching_down.items() if last_row >= number}
        column = 0
        for cell in children(row, "td", "th"):
            while column in placed:
                column += 1
            placed[column] = tidy(cell.text())
            stated, across = cell.attributes, 1
            if "colspan" in stated or "rowspan" in stated:
                across = _span(stated.get("colspan"), _MOST_COLUMNS_SPANNED) or 1
                down = _span(stated.get("rowspan"), _MOST_ROWS_SPANNED) or _MOST_ROWS_SPANNED
                for covered in range(column, column + across) if down > 1 else ():
                    reaching_down[covered] = number + down - 1, placed.get(covered, "")
            column += across
        yield [placed.get(column, "") for column in range(max(placed, default=-1) + 1)]


def shown_rows(table: LexborNode) -> Iterator[list[str]]:
    """The first head is drawn at the top and the first foot at the bottom, wherever they were written."""
    head, foot = children(table, "thead")[:1], children(table, "tfoot")[:1]
    moved = {group.mem_id for group in head + foot}
    body = [group for group in children(table, "thead", "tbody", "tfoot") if group.mem_id not in moved]
    for group in head + body + foot:
        yield from _rows_of_group(group)
