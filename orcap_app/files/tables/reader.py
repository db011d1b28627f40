"""The one table reader: CSV in any dialect, workbooks, SPSS and Stata files and web pages, as rows of tidy text."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice
from pathlib import Path

from orcap_app.errors import InputError
from orcap_app.files.disk import MEGABYTE, read_bytes
from orcap_app.files.tables.data_files import data_format, data_sheet
from orcap_app.files.tables.rows import Sheet, TableFile, require_rows_within_limit, rows_of
from orcap_app.files.tables.text import decode, tidy
from orcap_app.files.tables.web_pages import is_web_page, web_page_sheets
from orcap_app.files.tables.workbooks import workbook_sheets
from orcap_app.progress import Progress, unwatched

MOST_BYTES = 200 * MEGABYTE
# A long note in one cell is no reason to refuse a file.
csv.field_size_limit(MOST_BYTES)


def _lines(text: str) -> Iterator[str]:
    return (match[0] for match in re.finditer(r"[^\n]*\n|[^\n]+", text))


def _separator(text: str) -> str | None:
    """The separator that splits the most of the first rows into the same number of cells."""
    lines = [line for line in islice(_lines(text), 200) if line.strip()]
    if all(re.fullmatch(r"\s*-?\d+(,\d+)?\s*", line) for line in lines[1:]) and "," not in "".join(lines[:1]):
        return None

    def evenness(separator: str) -> tuple[int, int, int]:
        widths = Counter(len(record) for record in csv.reader(lines, delimiter=separator, skipinitialspace=True))
        widths.pop(1, None)
        width, rows = max(widths.items(), key=lambda pair: pair[::-1], default=(0, 0))
        return widths.total(), rows, width

    best = max("\t;|,", key=evenness)
    return best if evenness(best)[0] > len(lines) / 4 else None


def _text_sheets(text: str, path: Path, progress: Progress) -> list[Sheet]:
    lines = text.count("\n") + 1
    require_rows_within_limit(lines - 1, path)
    declared = re.match(r'"?sep=(.)"?\s*?\n', text)
    text = text[declared.end() - 1 :] if declared else text
    # Repeated cells then share one string, which is most of a case log.
    shared = lru_cache(maxsize=100_000)(tidy)

    def split(separator: str | None) -> Sheet:
        reader = csv.reader(_lines(text), delimiter=separator or "\x1f", skipinitialspace=True)

        def records() -> Iterator[Iterable[str]]:
            line = width = 0
            for record in reader:
                if reader.line_num > line + 1 and separator and width > 1:
                    swallowed = (part for cell in record for part in cell.split("\n")[1:])
                    if any(part.count(separator) >= width - 1 for part in swallowed):
                        raise InputError(f"{path}, line {line + 1}: a quotation mark is opened and not closed.")
                line, width = reader.line_num, max(width, len(record))
                yield map(shared, record)

        return Sheet("", rows_of(records(), path, lines, progress), separator)

    try:
        sheet = split(declared[1] if declared else _separator(text))
        # A lone first cell is either a title, or the heading of one column whose cells hold the separator.
        lone = sheet.separator and sheet.rows and len(sheet.rows[0].cells) == 1 and len(text) < MEGABYTE
        return [sheet, split(None)] if lone else [sheet]
    except (csv.Error, ValueError, TypeError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{path}: this is not a table; a quotation mark may be left open ({error}).") from None


def _refuse_other_kinds(data: bytes, path: Path) -> None:
    start = data[:2000].lstrip(b"\xef\xbb\xbf \t\r\n").lower()
    kinds = {
        "a PDF document": start.startswith(b"%pdf"),
        "a web archive (MHTML)": start.startswith(b"mime-version"),
        "an XML document": start.startswith(b"<?xml") and not re.search(rb"<(?:html|tr|thead)\b", start),
        "a Word or PowerPoint document": data.startswith(b"PK")
        and (b"word/document.xml" in data or b"ppt/presentation.xml" in data),
    }
    for kind in (kind for kind, found in kinds.items() if found):
        raise InputError(
            f"{path}: this is {kind}, not a table. Export the data as CSV, or open it in Excel and save it as .xlsx."
        )


def read_table(path: Path, progress: Progress = unwatched, sheet: str | None = None) -> TableFile:
    """What the file is comes from its content, not from its name. A hidden sheet is read only if it is `sheet`."""
    data, notes, hidden = read_bytes(path, MOST_BYTES), list[str](), tuple[str, ...]()
    _refuse_other_kinds(data, path)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        sheets, hidden = workbook_sheets(data, path, progress, sheet)
    elif kind := data_format(data):
        sheets = [data_sheet(data, kind, path, progress)]
    else:
        text, notes = decode(data, path)
        del data
        if is_web_page(text):
            sheets, page_notes = web_page_sheets(text, path, progress)
            notes += page_notes
        else:
            sheets = _text_sheets(text, path, progress)
    sheets = [each for each in sheets if each.rows]
    if not sheets:
        raise InputError(
            f"{path}: the file is "
            f"empty{f', but for the hidden sheet “{hidden[0]}”. Name it with --sheet' if hidden else ''}."
        )
    return TableFile(path, sheets, notes, hidden)
