"""What kind of row each is: a case that was done, one that was cancelled, an emergency, or no case at all."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from orcap_app.files.logs.columns import URGENT, LogColumns, is_a_quantity
from orcap_app.files.logs.headings import likely_roles
from orcap_app.files.logs.values import is_a_total, values_of
from orcap_app.files.tables.numbers import is_blank
from orcap_app.files.tables.privacy import quoted_labels
from orcap_app.files.tables.reading import Reading
from orcap_app.files.tables.records import Records
from orcap_app.files.vocabulary import says
from orcap_app.planning.arrays import Flags, Floats


def _where(cells: Sequence[str], test: Callable[[str], bool]) -> tuple[Flags, list[str]]:
    """The rows whose cell passes, and those cells' values."""
    passing = {cell for cell in set(cells) if test(cell)}
    rows = np.array([cell in passing for cell in cells], bool) if passing else np.zeros(len(cells), bool)
    return rows, sorted(passing)


def _unplanned(heading: str, is_flag: bool, cell: str) -> bool:
    """From words such as Urgent or its initial, or from yes and no under a heading such as Emergency or Elective."""
    if is_flag and (says("yes", cell) or says("no", cell)):
        return says("yes", cell) if says("unplanned", heading) else says("no", cell)
    return says("unplanned", cell) or cell == URGENT


def elective(records: Records, columns: LogColumns, reading: Reading) -> Flags:
    planned = np.ones(len(records.rows), bool)
    for column in (columns.at["urgency"], *columns.more_urgency) if "urgency" in columns.at else ():
        heading, cells = records.header[column], records.column(column)
        flag = (says("unplanned", heading) or says("elective", heading)) and not is_a_quantity(heading, cells)
        unplanned, values = _where(cells, partial(_unplanned, heading, flag))
        planned &= ~unplanned
        if values:
            reading.decide("Not elective", f"{quoted_labels(values, cells)} under “{heading}”")
        clear = {"elective", "unplanned", *(("yes", "no") if flag else ())}
        if unclear := sorted(
            c for c in set(cells) - {heading, URGENT} if not is_blank(c) and not any(says(word, c) for word in clear)
        ):
            reading.warn(
                f"Cases with {quoted_labels(unclear, cells)} under “{heading}” are taken as elective. If "
                "they are not, write Emergency there."
            )
    return planned


def cancelled(records: Records, columns: LogColumns, reading: Reading) -> Flags:
    if "status" not in columns.at:
        return np.zeros(len(records.rows), bool)
    heading, cells = records.header[columns.at["status"]], records.column(columns.at["status"])
    some_done = any(says("done", cell) for cell in set(cells))

    def not_done(cell: str) -> bool:
        if says("cancelled", heading):
            return not (
                is_blank(cell) or says("no", cell) or says("done", cell) or cell.casefold().startswith("not cancel")
            )
        return says("cancelled", cell) or (some_done and says("not_yet", cell))

    found, values = _where(cells, not_done)
    if values:
        reading.decide("Cancelled", f"{quoted_labels(values, cells, 4)} under “{heading}”")
    return found


def only_booked(records: Records, columns: LogColumns) -> bool:
    """Whether a column of statuses says of most cases that they are still to come, and of none that it was done."""
    for column, heading in enumerate(records.header.cells):
        if column == columns.at.get("status") or ("status" in likely_roles(heading) and "status" not in columns.at):
            statuses = [cell for cell in values_of(records)[column].filled if not says("cancelled", cell)]
            if 2 * sum(says("not_yet", cell) for cell in statuses) > len(statuses):
                # Beside "Add-on", "Scheduled" means elective.
                return not any(says("done", cell) or says("unplanned", cell) for cell in set(records.column(column)))
    return False


def totals(records: Records, columns: LogColumns) -> Flags:
    """Rows that are labelled so. A procedure's name is no label: “Total” may be a knee."""
    labels = {
        0,
        *(columns.at[role] for role in ("date", "room", "site", "service", "case", "in", "out") if role in columns.at),
    }
    labels -= {columns.at.get("procedure"), columns.at.get("description")}
    found = np.zeros(len(records.rows), bool)
    for column in labels:
        found |= _where(records.column(column), is_a_total)[0]
    return found


def unlabelled_totals(minutes: Floats, bare: Flags) -> Flags:
    """Rows with nothing but a duration, which is the sum of the rows since the last such one, or of all."""
    found, running = np.zeros(len(minutes), bool), np.cumsum(np.where(bare, 0, np.nan_to_num(minutes)))
    before = 0.0
    for at in np.flatnonzero(bare) if bare.mean() < 0.5 else ():
        found[at] = at > 1 and min(abs(minutes[at] - running[at]), abs(minutes[at] - running[at] + before)) < 0.51
        before = running[at] if found[at] else before
    return found
