"""Who would fill a week's lists. A list is one room for one shift, and belongs to one surgeon's service."""

import math
from dataclasses import dataclass

from orcap_app.planning.expansion.week.limits import ShiftLimits
from orcap_app.planning.expansion.week.search import Week
from orcap_app.planning.rooms.shift import Shift
from orcap_app.planning.sources import ShiftKind


@dataclass(frozen=True)
class Lists:
    """Lists a week."""

    needed: int
    by_service: dict[str, int]
    """What each service could fill from its own cases in the pool. Those that could fill none are left out."""

    @property
    def fillable(self) -> int:
        return sum(self.by_service.values())


def lists_of(week: Week, every_limit: dict[ShiftKind, ShiftLimits], demand: float) -> Lists | None:
    """Of the shifts that have a pool, from the largest. None unless a log has shown its services."""
    shifts = [each.shift for each in week.shifts.values() if isinstance(each.shift, Shift)]
    if not shifts:
        return None
    limits = every_limit[shifts[0].kind]
    pool = max((shift.shape.pool for shift in shifts), key=limits.part_of_demand)
    if not pool.services:
        return None
    needed = sum(len(shift.days) * shift.shape.rooms for shift in shifts)
    cases_a_list = sum(len(shift.days) * shift.shape.cases_per_shift for shift in shifts) / needed
    cases_a_week = len(limits.weekdays) * limits.part_of_demand(pool) * demand
    could_fill = {name: math.floor(part * cases_a_week / cases_a_list + 1e-6) for name, part in pool.services}
    return Lists(needed, {name: lists for name, lists in could_fill.items() if lists})
