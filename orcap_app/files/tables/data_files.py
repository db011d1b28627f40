"""SPSS data files."""

import io
import math
from itertools import chain
from pathlib import Path
from typing import Any

from orcap_app.errors import InputError
from orcap_app.files.tables.rows import MOST_CELLS, MOST_ROWS, Sheet, cell_text, require_rows_within_limit, rows_of
from orcap_app.progress import Progress


def _texts(values: list[Any], labels: dict[Any, str]) -> list[str]:
    """As SPSS shows them with value labels on. A number keeps its place where only some have a label."""
    known = {value for value in values if not (value is None or (isinstance(value, float) and math.isnan(value)))}
    texts = {value: cell_text(value) for value in known}
    whole = known <= labels.keys()
    texts |= {
        value: cell_text(labels[value] if whole else f"{texts[value]} ({labels[value]})")
        for value in known & labels.keys()
    }
    return [texts.get(value, "") for value in values]


def spss_sheet(data: bytes, path: Path, progress: Progress) -> Sheet:
    """Its variables' names are the first row, and their labels, if any has one, the second."""
    import pyreadstat

    try:
        width = len(pyreadstat.read_sav(io.BytesIO(data), metadataonly=True, output_format="dict")[1].column_names)
        most = min(MOST_ROWS, MOST_CELLS // max(width, 1)) + 1
        columns, about = pyreadstat.read_sav(io.BytesIO(data), output_format="dict", row_limit=most)
    except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, ValueError, OverflowError) as error:
        raise InputError(
            f"{path}: this SPSS file cannot be read ({error}). Save it from SPSS as CSV or Excel."
        ) from None
    require_rows_within_limit(about.number_rows or 0, path)
    labels = [cell_text(label or name) for name, label in zip(about.column_names, about.column_labels, strict=True)]
    heads = [about.column_names, labels] if labels != about.column_names else [labels]
    cells = (_texts(list(columns[name]), about.variable_value_labels.get(name, {})) for name in about.column_names)
    return Sheet("", rows_of(chain(heads, zip(*cells, strict=True)), path, about.number_rows or 1, progress))
