"""Which cases of a log were planned ahead."""

import re

import numpy as np

from orcap_app.planning.arrays import Flags

_YES = {"1", "1.0", "yes", "y", "true", "x"}
_UNPLANNED = re.compile(
    r"emerg|emop|urgent|add.?on|non.?elect|unplanned|unscheduled|trauma|immediate|expedited", re.IGNORECASE
)


def elective(heading: str, cells: list[str]) -> Flags:
    """From words such as Urgent, or from yes and no under a heading such as Emergency or Elective."""

    def planned(cell: str) -> bool:
        if _UNPLANNED.search(cell):
            return False
        if _UNPLANNED.search(heading):
            return cell.casefold() not in _YES
        return cell.casefold() not in {"0", "no", "n", "false"} or "elective" not in heading.casefold()

    known = {cell: planned(cell) for cell in set(cells)}
    return np.array([known[cell] for cell in cells], bool)
