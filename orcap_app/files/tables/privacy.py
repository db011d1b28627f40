"""What a message may quote from a table. A row of data may identify a patient, and messages get passed around."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from orcap_app.files.tables.numbers import is_blank, is_number
from orcap_app.files.tables.reading import quoted
from orcap_app.files.tables.rows import Row
from orcap_app.wording import count

_DATE_TIME_OR_ID = re.compile(r"\d:\d\d|\d[-/.]\w+[-/.]\d|\d{5}")
_ROWS_COMPARED = 50
_ROWS_SHARING_A_LABEL = 3


def _is_value(cell: str) -> bool:
    return bool(_DATE_TIME_OR_ID.search(cell[:100])) or is_number(cell[:100])


def holds_values(row: Row) -> bool:
    """Numbers, dates or times. Columns that are numbered 1, 2, 3 are headings all the same."""
    values = [cell for cell in row.cells if _is_value(cell)]
    numbered = len(values) > 2 and values == [str(number) for number in range(1, len(values) + 1)]
    return bool(values) and not numbered


def surely_headings(header: Row, rows: Sequence[Row]) -> bool:
    """Only if it is unlike the rows below: it holds no value, and has a word above a column of them."""
    below = rows[:_ROWS_COMPARED]
    return not holds_values(header) and any(
        not is_blank(cell) and not _is_value(cell) and 2 * sum(_is_value(row[column]) for row in below) > len(below)
        for column, cell in enumerate(header.cells)
    )


def quoted_labels(values: Iterable[str], cells: Iterable[str], most: int = 8) -> str:
    """Of these values of a column, the ones that several rows share. The rest may be free text, and are counted."""
    uses, values = Counter(cells), list(values)
    labels = [value for value in values if uses[value] >= _ROWS_SHARING_A_LABEL]
    rare = count(len(values) - len(labels), "rare value")
    return quoted(values, most) if labels == values else f"{quoted(labels, most)} and {rare}" if labels else rare
