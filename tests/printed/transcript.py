"""All that a study shows and prints, as plain text: each page of the window, each document and each command."""

import dataclasses
import re
import zlib

import numpy as np

from orcap_app import api
from orcap_app.exhibits.chart import Chart
from orcap_app.exhibits.table import Formula, Table
from orcap_app.report.document import Figure, SideBySide
from orcap_app.report.workbook import workbook_tables

MOST_ROWS = 40
NUMBER = re.compile(r"\d[\d,]*(?:\.\d+)?")


def _some_of(values):
    """A long series by its length, its ends, its middle and its mean."""
    values = np.asarray(values, float)
    if len(values) <= 6:
        return " ".join(f"{value + 0:.4g}" for value in values.round(6))
    known = values[np.isfinite(values)]
    picked = [known[0], known[len(known) // 2], known[-1], known.mean()] if len(known) else []
    return f"{len(known)} of {len(values)}: {_some_of(picked)}"


def _mark(mark):
    parts = []
    for field in dataclasses.fields(mark):
        value = getattr(mark, field.name)
        if field.name == "tips":
            parts += value[-1:]
        elif isinstance(value, str | bool):
            parts += [f"{field.name} {value}"] if value else []
        else:
            parts.append(f"{field.name} {_some_of(np.atleast_1d(value))}")
    return f"  {type(mark).__name__}: {'; '.join(parts)}"


def _to_nine_digits(expression):
    """A formula's constants have fifteen digits, and processors disagree on the last three."""
    return re.sub(r"\d+\.\d+", lambda constant: f"{float(constant[0]):.9g}", expression)


def _cell(cell):
    if isinstance(cell, Formula):
        return f"{cell} ={_to_nine_digits(cell.expression)}"
    return f"{cell:.5g}" if isinstance(cell, float) else "" if cell is None else str(cell)


def _table(table):
    yield f"Table: {table.title}"
    rows = list(table.rows)
    if len(rows) > MOST_ROWS:
        yield f"  Some of {len(rows)} rows"
        rows = rows[:: len(rows) // 4]
    for row in (table.headings, *rows):
        yield "  " + " | ".join(map(_cell, row))
    yield f"  {table.caption}"


def _chart(chart):
    yield f"Chart: {chart.title}"
    for axis, scale in ((chart.x, chart.x_scale), (chart.y, chart.y_scale)):
        yield f"  Axis {axis.label}: {' | '.join(text for _, text in scale.ticks)}"
    yield from map(_mark, chart.marks)
    yield f"  {chart.caption}"
    if chart.data:
        yield from _table(chart.data)
    elif exported := chart.table().rows:
        yield f"  Exported last: {' | '.join(map(_cell, exported[-1]))}"
    middle = (0.55 * scale.low + 0.45 * scale.high for scale in (chart.x_scale, chart.y_scale))
    yield f"  Pointing near the middle: {chart.read_out(*middle)}"


def _lines(block):
    if isinstance(block, Table):
        yield from _table(block)
    elif isinstance(block, Chart):
        yield from [] if block.is_empty else _chart(block)
    elif isinstance(block, Figure | SideBySide):
        for part in block.charts if isinstance(block, Figure) else block.tables:
            yield from _lines(part)
    elif getattr(block, "style", "") != "byline":  # The byline has today's date.
        yield getattr(block, "text", None) or str(block)


class Transcript:
    def __init__(self):
        self.lines, self._seen = [], set()

    def add(self, heading, blocks):
        """A table or a chart that has been seen already is only named."""
        self.lines.append(f"## {heading}")
        for block in blocks:
            lines = [line.rstrip() for line in "\n".join(_lines(block)).splitlines() if line.strip()]
            key = zlib.crc32("\n".join(lines).encode())
            self.lines += [f"{lines[0]} (as above)"] if len(lines) > 2 and key in self._seen else lines
            self._seen.add(key)

    def add_page(self, user, tab, page):
        answer = user.document(page) if tab == "Print" else user.go(tab, page)
        view = user.page.view
        blocks = [*view.notes, *(block for row in view.rows for block in row.values())] if view else []
        if view and tab == "Print":
            document = view.result.document
            blocks += [document.title, document.mark, *document.blocks]
        self.add(f"{tab}, {page}", [answer, *blocks])
        if view and page == "Board report":
            self.add("Workbook", workbook_tables(view.result.evidence))

    def add_command(self, name, path, *arguments, **options):
        try:
            answer = getattr(api, name)(path, *arguments, **options)
            blocks = [*answer.summary.split("\n\n"), *answer.warnings]
        except api.InputError as error:
            blocks = [str(error)]
        self.add(f"orcap {name}", [block.replace(str(path), path.name) for block in blocks])


def _rounds_alike(first, second):
    """Another machine's arithmetic may tip the last digit that is printed."""
    last_digit = 10.0 ** -len(first.partition(".")[2])
    return abs(float(first.replace(",", "")) - float(second.replace(",", ""))) <= 1.01 * last_digit


def reads_the_same(line, recorded):
    """Figures of four digits or more may differ in the last. All else must be the same to the letter."""
    if NUMBER.sub("#", line) != NUMBER.sub("#", recorded):
        return False
    return all(
        now == then or (len(re.sub(r"\D", "", now).lstrip("0")) >= 4 and _rounds_alike(now, then))
        for now, then in zip(NUMBER.findall(line), NUMBER.findall(recorded), strict=True)
    )
