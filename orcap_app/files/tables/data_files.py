"""The data files of statistics packages: SPSS, SPSS portable and Stata."""

import io
import math
import re
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

from orcap_app.errors import InputError
from orcap_app.files.tables.rows import MOST_CELLS, MOST_ROWS, Sheet, cell_text, require_rows_within_limit, rows_of
from orcap_app.files.vocabulary import says
from orcap_app.progress import Progress

# Before Stata 13, a file starts with its format's number, its byte order, a one and a zero.
_OLDER_STATA = re.compile(rb"[\x68-\x73][\x01\x02]\x01\x00")
# A portable file's mark follows 456 characters of preamble, in lines of 80.
_PORTABLE_MARK = slice(456, 464)


@dataclass(frozen=True)
class DataFormat:
    program: str
    reader: str
    """The name of pyreadstat's function."""


def data_format(data: bytes) -> DataFormat | None:
    if data.startswith((b"$FL2", b"$FL3")):
        return DataFormat("SPSS", "read_sav")
    if data.startswith(b"<stata_dta>") or _OLDER_STATA.match(data):
        return DataFormat("Stata", "read_dta")
    preamble = b"".join(line.ljust(80) for line in data[:600].splitlines())
    if preamble[_PORTABLE_MARK] == b"SPSSPORT":
        return DataFormat("SPSS", "read_por")
    return None


def _labels_a_scale(labels: dict[Any, str]) -> bool:
    """Labels such as "Very poor" and "Excellent", which cannot be put in order without their numbers."""
    points = [label for label in labels.values() if says("scale_point", label) and not re.search(r"\d", label)]
    return 2 * len(points) > len(labels)


def _texts(values: list[Any], labels: dict[Any, str]) -> list[str]:
    """As shown with value labels on. A number keeps its place on a scale, and where only some have a label."""
    known = {value for value in values if not (value is None or (isinstance(value, float) and math.isnan(value)))}
    texts = {value: cell_text(value) for value in known}
    labels_alone = known <= labels.keys() and not _labels_a_scale(labels)
    texts |= {
        value: cell_text(labels[value] if labels_alone else f"{texts[value]} ({labels[value]})")
        for value in known & labels.keys()
    }
    return [texts.get(value, "") for value in values]


def data_sheet(data: bytes, kind: DataFormat, path: Path, progress: Progress) -> Sheet:
    """Its variables' names are the first row, and their labels, if any has one, the second."""
    import pyreadstat

    read = getattr(pyreadstat, kind.reader)
    try:
        width = len(read(io.BytesIO(data), metadataonly=True, output_format="dict")[1].column_names)
        most = min(MOST_ROWS, MOST_CELLS // max(width, 1)) + 1
        columns, about = read(io.BytesIO(data), output_format="dict", row_limit=most)
    except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, ValueError, OverflowError) as error:
        raise InputError(
            f"{path}: this {kind.program} file cannot be read ({error}). Save it from {kind.program} as CSV or Excel."
        ) from None
    length = max(map(len, columns.values()), default=0)
    require_rows_within_limit(length, path)
    labels = [cell_text(label or name) for name, label in zip(about.column_names, about.column_labels, strict=True)]
    heads = [about.column_names, labels] if labels != about.column_names else [labels]
    cells = (_texts(list(columns[name]), about.variable_value_labels.get(name, {})) for name in about.column_names)
    return Sheet("", rows_of(chain(heads, zip(*cells, strict=True)), path, length or 1, progress))
