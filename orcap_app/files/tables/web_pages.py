"""The tables of a web page, which is what many reporting systems save under the name .xls."""

import re
from pathlib import Path

from selectolax.lexbor import LexborHTMLParser, LexborNode

from orcap_app.errors import InputError
from orcap_app.files.tables.rows import Row, Sheet, require_rows_within_limit, rows_of
from orcap_app.files.tables.web_layout import children, make_text_plain, remove_hidden, shown_rows
from orcap_app.progress import Progress
from orcap_app.wording import count

_PAGE_START = re.compile(r"\s*<(\?xml|!|html|head|body|meta|table|style|div)", re.IGNORECASE)
_TAG = re.compile(r"<[a-z!]", re.IGNORECASE)
_TABLE = re.compile(r"<table[\s>]", re.IGNORECASE)
_END_OF_A_CSV_CELL = re.compile(r'</table>[",;|]', re.IGNORECASE)
_MOST_LINES_IN_A_CELL = 3


def is_web_page(text: str) -> bool:
    """Anything may stand before a page's table. A CSV file that has a table in one of its cells is no page."""
    if _PAGE_START.match(text):
        return True
    if not _TABLE.search(text) or not (first_tag := _TAG.search(text)):
        return False
    lead = text[: first_tag.start()]
    in_columns = any(sum(separator in line for line in lead.splitlines()) > 1 for separator in ",;|\t")
    in_quotes = lead.count('"') % 2 == 1
    return not lead.strip() or not (in_columns or in_quotes or _END_OF_A_CSV_CELL.search(text))


def _width(rows: list[Row]) -> int:
    return max(len(row.cells) for row in rows)


def _only_arranges_a_cell(table: LexborNode, rows: list[Row]) -> bool:
    """Whether this is a line or a short stack of words, within one of several cells of another table's row."""
    if len(rows) > 1 and (_width(rows) > 1 or len(rows) > _MOST_LINES_IN_A_CELL):
        return False
    outer_row = table.parent
    while outer_row is not None and outer_row.tag != "tr":
        outer_row = outer_row.parent
    return outer_row is not None and len(children(outer_row, "td", "th")) > 1


def _where_digits_are(row: Row) -> list[bool]:
    return [any(map(str.isdigit, cell)) for cell in row.cells]


def _continues(above: list[Row], below: list[Row]) -> bool:
    """Scrolling grids draw their headings as a table of their own, and reports start a new table on each page."""
    if len(above) == 1:
        return _width(above) == _width(below) > 1
    digits = _where_digits_are(below[0])
    return sum(digits) > 1 and digits == _where_digits_are(above[-1]) and below[0].cells != above[0].cells


def _joined(sheets: list[Sheet]) -> list[Sheet]:
    joined: list[Sheet] = []
    for sheet in sheets:
        if joined and _continues(joined[-1].rows, sheet.rows):
            last = joined[-1].rows[-1].number
            joined[-1].rows.extend(Row(last + row.number, row.cells) for row in sheet.rows)
        else:
            joined.append(sheet)
    return joined


def _sheets(page: LexborHTMLParser, names: dict[int, str], path: Path, progress: Progress) -> list[Sheet]:
    make_text_plain(page)
    sheets = []
    # Inner tables come first, and are taken out, so that the table that lays them out does not repeat their text.
    for table in reversed(page.css("table")):
        rows = rows_of(shown_rows(table), path, len(table.css("tr")), progress)
        if rows and not _only_arranges_a_cell(table, rows):
            sheets.append(Sheet(names[table.mem_id], rows))
            table.decompose(recursive=False)
    return _joined(sheets[::-1])


def _table_names(page: LexborHTMLParser) -> dict[int, str]:
    return {table.mem_id: f"Table {at}" for at, table in enumerate(page.css("table"), 1)}


def _rows_with_cells(page: LexborHTMLParser) -> int:
    return len(page.css("tr:has(> td:not(:empty))"))


def web_page_sheets(text: str, path: Path, progress: Progress) -> tuple[list[Sheet], list[str]]:
    """The tables, and a note if some of their rows are hidden."""
    require_rows_within_limit(len(re.findall(r"<tr[\s>]", text, re.IGNORECASE)), path)
    page = LexborHTMLParser(text)
    names, written = _table_names(page), _rows_with_cells(page)
    remove_hidden(page)
    hidden = written - _rows_with_cells(page)
    if sheets := _sheets(page, names, path, progress):
        return sheets, [f"{path.name} has {count(hidden, 'hidden row')}, not read."] if hidden else []
    # Some pages hide everything until a script has run.
    page = LexborHTMLParser(text)
    if sheets := _sheets(page, _table_names(page), path, progress):
        return sheets, [f"{path.name} shows no table until a script has run, so its hidden parts were read."]
    raise InputError(
        f"{path}: this is a web page with no table in it. Export the data as CSV, or open "
        "it in Excel and save it as .xlsx."
    )
