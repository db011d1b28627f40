"""The tables of a web page, which is what many reporting systems save under the name .xls."""

import re
from html.parser import HTMLParser
from pathlib import Path

from orcap_app.errors import InputError
from orcap_app.files.tables.rows import MOST_COLUMNS, Sheet, require_rows_within_limit, rows_of
from orcap_app.files.tables.text import tidy
from orcap_app.progress import Progress

_CHUNK = 200_000


def is_web_page(text: str) -> bool:
    return bool(re.match(r"\s*<(\?xml|!|html|head|body|meta|table|style|div)", text, re.IGNORECASE))


class _Table:
    def __init__(self) -> None:
        self.rows: list[list[str]] = []
        self.cell: list[str] | None = None
        self.span = 1, 1
        self._reaching_down: dict[int, tuple[int, str]] = {}

    def _fill_from_above(self) -> None:
        row = self.rows[-1]
        while (above := self._reaching_down.get(len(row))) and above[0] >= len(self.rows):
            row.append(above[1])

    def close_cell(self) -> None:
        if self.cell is not None and self.rows:
            self._fill_from_above()
            for text in (tidy("".join(self.cell)), *[""] * (self.span[0] - 1)):
                self._reaching_down[len(self.rows[-1])] = len(self.rows) + self.span[1] - 1, text
                self.rows[-1].append(text)
            self._fill_from_above()
        self.cell = None


def _span(value: str | None) -> int:
    return min(max(int(value), 1), MOST_COLUMNS) if value and re.fullmatch(r"[0-9]{1,6}", value) else 1


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: list[_Table] = []
        self._open: list[_Table] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.tables.append(_Table())
            self._open.append(self.tables[-1])
        elif self._open and tag in ("tr", "td", "th"):
            table, stated = self._open[-1], dict(attrs)
            table.close_cell()
            if tag == "tr":
                table.rows.append([])
            elif table.rows and len(table.rows[-1]) <= MOST_COLUMNS:
                table.cell, table.span = [], (_span(stated.get("colspan")), _span(stated.get("rowspan")))
        elif tag in ("br", "p"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if self._open and tag in ("table", "tr", "td", "th"):
            (self._open.pop() if tag == "table" else self._open[-1]).close_cell()

    def handle_data(self, data: str) -> None:
        if self._open and self._open[-1].cell is not None:
            self._open[-1].cell.append(data)


def web_page_sheets(text: str, path: Path, progress: Progress) -> list[Sheet]:
    page = _Page()
    for start in range(0, len(text), _CHUNK):
        progress(start / len(text))
        page.feed(text[start : start + _CHUNK])
    page.close()
    if not any(table.rows for table in page.tables):
        raise InputError(
            f"{path}: this is a web page with no table in it. Export the data as CSV, or open "
            "it in Excel and save it as .xlsx."
        )
    for table in page.tables:
        table.close_cell()
        require_rows_within_limit(len(table.rows), path)
    return [
        Sheet(f"Table {at}", rows_of(table.rows, path, len(table.rows), progress))
        for at, table in enumerate(page.tables, 1)
    ]
