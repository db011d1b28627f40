"""What a browser does to a page before it is read: hiding parts, breaking lines and placing merged cells."""

import re
from collections.abc import Iterator
from contextlib import suppress

from selectolax.lexbor import LexborHTMLParser, LexborNode, SelectolaxError

from orcap_app.files.tables.text import tidy

_NEVER_SHOWN = "script, style, noscript, template, datalist"
_SET_APART = "br, hr, p, div, li, dt, dd, pre, center, blockquote, address, section, h1, h2, h3, h4, h5, h6"
_REMOVED = re.compile(r"(?<![\w-])display\s*:\s*none", re.IGNORECASE)
_BLANKED = re.compile(r"(?<![\w-])visibility\s*:\s*(?:hidden|collapse)", re.IGNORECASE)
_DISPLAYED = re.compile(r"(?<![\w-])display\s*:\s*(?!none|\s)", re.IGNORECASE)
# The HTML standard's own limits.
_MOST_COLUMNS_SPANNED, _MOST_ROWS_SPANNED = 1000, 65534


def _style_rules(page: LexborHTMLParser) -> Iterator[tuple[str, str]]:
    """Selectors with their declarations. Those for paper, or under a condition such as a narrow screen, are left."""
    for sheet in page.css("style"):
        if (sheet.attributes.get("media") or "").strip().lower() == "print":
            continue
        text = re.sub(r"/\*.*?(?:\*/|\Z)|<!--|-->", "", sheet.text(), flags=re.DOTALL)
        open_blocks: list[str] = []
        for before, brace in re.findall(r"([^{}]*)([{}]|\Z)", text):
            if brace == "{":
                open_blocks.append(before.rpartition(";")[2].strip())
            elif open_blocks:
                selector = open_blocks.pop()
                if all(re.fullmatch(r"@media\s+(?:screen|all)", outer) for outer in open_blocks):
                    yield selector, before


def _styled(page: LexborHTMLParser, declaration: re.Pattern[str]) -> dict[int, LexborNode]:
    """The elements that a style sheet or their own style gives this declaration, by their identity."""
    found = [node for node in page.css("[style]") if declaration.search(node.attrs.get("style") or "")]
    for selector, declarations in _style_rules(page):
        if declaration.search(declarations):
            with suppress(SelectolaxError):  # A browser, too, passes over a selector that it does not know.
                found += page.css(selector)
    return {node.mem_id: node for node in found}


def remove_hidden(page: LexborHTMLParser) -> None:
    removed = _styled(page, _REMOVED) | {node.mem_id: node for node in page.css("[hidden]")}
    for node in _styled(page, _BLANKED).values():
        # It keeps its place, and so the cells after it keep their columns.
        for part in [part for part in node.traverse(include_text=True) if part.tag == "-text"]:
            part.decompose(recursive=False)
    for node in removed.values():
        if node.tag != "html" and not _DISPLAYED.search(node.attrs.get("style") or ""):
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
