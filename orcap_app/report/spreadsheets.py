"""Tables written as CSV or as an Excel workbook. Text stays text, and numbers stay numbers."""

import csv
import io
import re
from collections.abc import Sequence
from pathlib import Path

from orcap_app.errors import InputError
from orcap_app.exhibits.table import Cell, Formula, Table
from orcap_app.files.disk import write_bytes
from orcap_app.wording import Shown

_LONGEST_SHEET_NAME = 31


def _value(cell: Cell) -> Cell:
    if isinstance(cell, Shown) and cell.value is not None:
        return float(cell.value)
    return cell if isinstance(cell, str | None) else float(cell)


def _csv_cell(cell: Cell) -> str:
    value = _value(cell)
    if isinstance(value, str):
        # A spreadsheet would run this as a formula. The table reader takes the apostrophe off again.
        return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value
    return "" if value is None else f"{value:.12g}"


def _csv(table: Table) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([_csv_cell(cell) for cell in row] for row in (table.headings, *table.rows))
    return text.getvalue().encode("utf-8-sig")


def _number_format(cell: Cell) -> str:
    digits = re.search(r"\d[\d,]*(\.\d+)?(%?)", cell) if isinstance(cell, Shown) else None
    if not digits:
        return "General"
    decimals = "." + "0" * (len(digits[1]) - 1) if digits[1] else ""
    return f"#,##0{decimals}{digits[2]}"


def _sheet_name(title: str, ending: str = "") -> str:
    """Excel bars some signs, and allows 31 letters. A longer title is cut after a whole word, if it has one."""
    name, room = re.sub(r"[\[\]:*?/\\']", " ", title).strip() or "Table", _LONGEST_SHEET_NAME - len(ending)
    if len(name) > room:
        name = (name[:room].rpartition(" ")[0].rstrip(", ") or name[: room - 1]) + "…"
    return name + ending


def _workbook(tables: Sequence[Table]) -> bytes:
    from xlsxwriter import Workbook

    data = io.BytesIO()
    with Workbook(data, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True, "bottom": 1, "text_wrap": True, "valign": "top"})
        formats, names = {}, set[str]()
        for table in tables:
            name = _sheet_name(table.title)
            name = _sheet_name(table.title, f" {len(names) + 1}") if name.casefold() in names else name
            names.add(name.casefold())
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 0)
            for column, heading in enumerate(table.headings):
                sheet.write_string(0, column, heading, bold)
                longest = max(
                    (len(str(row[column])) for row in table.rows[:200] if isinstance(row[column], str)), default=0
                )
                sheet.set_column(column, column, min(max(longest + 3, min(len(heading) + 2, 22), 9), 70))
            for line, row in enumerate(table.rows, 1):
                for column, cell in enumerate(row):
                    value = _value(cell)
                    if isinstance(value, str):
                        sheet.write_string(line, column, value)
                    elif value is not None:
                        if (pattern := _number_format(cell)) not in formats:
                            formats[pattern] = book.add_format({"num_format": pattern})
                        if isinstance(cell, Formula):
                            sheet.write_formula(line, column, f"={cell.expression}", formats[pattern], value)
                        else:
                            sheet.write_number(line, column, value, formats[pattern])
            if table.caption:
                sheet.write_string(len(table.rows) + 2, 0, table.caption)
    return data.getvalue()


def write_tables(path: Path, tables: Sequence[Table]) -> None:
    """A workbook takes every table; a CSV file takes the first."""
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"{path}: the name must end in .xlsx or .csv.")
    write_bytes(path, _csv(tables[0]) if path.suffix.lower() == ".csv" else _workbook(tables))
