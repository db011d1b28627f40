"""How a file was read."""

from collections.abc import Sequence

from orcap_app.exhibits.table import Table
from orcap_app.files.tables.reading import Reading, quoted
from orcap_app.files.tables.rows import Rejected


def reading_table(reading: Reading) -> Table:
    rows = []
    for each in reading.decisions:
        rivals = f"not {quoted(each.others, 3)}" if each.others else ""
        rows.append((each.subject, "; ".join(filter(None, (each.choice, each.evidence, rivals)))))
    return Table(f"How {reading.path.name} was read", ("", "Taken as"), rows)


def rejected_table(rejected: Sequence[Rejected]) -> Table:
    return Table("Rows not used", ("Row", "Reason"), [(each.place, each.reason) for each in rejected])
