"""The column of a case log that marks the cases of the extra shift."""

from collections import Counter
from collections.abc import Sequence

from orcap_app.errors import InputError
from orcap_app.files.tables.reading import quoted
from orcap_app.files.tables.records import Records, column_named
from orcap_app.planning.logs.finding_lists import Marked

_MOST_VALUES = 30
_FEWEST_ROWS_A_VALUE = 3


def _labels(records: Records, column: int) -> list[str]:
    """A column's values, if they are a few that repeat. Others could name a patient, and are never shown."""
    uses = Counter(cell for cell in records.column(column) if cell and cell != records.header[column])
    if len(uses) > _MOST_VALUES:
        return []
    return sorted(value for value, rows in uses.items() if rows >= _FEWEST_ROWS_A_VALUE)


def marking_columns(records: Records) -> dict[str, list[str]]:
    """The headings of the columns that could mark a shift, each with its values."""
    found: dict[str, list[str]] = {}
    for column, heading in enumerate(records.header.cells):
        if heading and (labels := _labels(records, column)):
            found.setdefault(heading, labels)
    return found


def marked_rows(records: Records, heading: str, values: Sequence[str]) -> Marked:
    column = column_named(records, heading)
    cells = [cell.strip().casefold() for cell in records.column(column)]
    wanted = {value.strip().casefold(): value for value in values}
    if missing := [value for key, value in wanted.items() if key not in cells]:
        labels = _labels(records, column)
        has = f" It has {quoted(labels)}." if labels else ""
        raise InputError(f"{records.table.path}: no row has {quoted(missing)} under “{heading}”.{has}")
    rows = frozenset(row.number for row, cell in zip(records.rows, cells, strict=True) if cell in wanted)
    return Marked(records.header[column], tuple(values), rows)
