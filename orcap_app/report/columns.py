"""How wide a printed table's columns are. Left alone, Qt breaks a word or an amount before it wraps a heading."""

import numpy as np
from PySide6.QtGui import QFontMetricsF

from orcap_app.exhibits.table import Table
from orcap_app.report.drawing import font

_KEPT_WHOLE = 18
"""A cell of up to this many characters stays on one line, if there is room."""
_SLACK = 6


def left_paddings(table: Table) -> list[int]:
    return [3 if at == 0 else 12 if numeric else 20 for at, numeric in enumerate(table.numeric_columns)]


def column_widths(table: Table, size: int, room: float) -> list[float]:
    """Space goes first to whole words, then to short lines, then to whole cells, and last to whole headings."""
    measure = QFontMetricsF(font(size)).horizontalAdvance

    def longest_word(text: str) -> float:
        return max(map(measure, text.split(" ")))

    def needs(heading: str, cells: list[str]) -> list[float]:
        words, whole = max(map(longest_word, [heading, *cells])), max(map(measure, cells), default=0)
        return [words, max((measure(cell[:_KEPT_WHOLE]) for cell in cells), default=0), whole, measure(heading)]

    columns = [needs(heading, [str(row[at]) for row in table.rows]) for at, heading in enumerate(table.headings)]
    tiers = np.maximum.accumulate(np.array(columns).T, axis=0) + np.array(left_paddings(table)) + _SLACK
    totals = tiers.sum(axis=1)
    widths = np.array([np.interp(room, totals, column) for column in tiers.T])
    return list(widths * room / widths.sum())
