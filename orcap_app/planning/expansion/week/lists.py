"""Who would fill an evening's lists. A list is one room for one shift, and belongs to one surgeon's service."""

import math
from dataclasses import dataclass

from orcap_app.planning.expansion.week.search import Frame
from orcap_app.planning.rooms.shift import Shape

_DAYS_A_WEEK = 5


@dataclass(frozen=True)
class Lists:
    """Lists a week."""

    needed: int
    by_service: dict[str, int]
    """What each service could fill from its own cases in the pool. Those that could fill none are left out."""

    @property
    def fillable(self) -> int:
        return sum(self.by_service.values())


def lists_of(frame: Frame, shape: Shape) -> Lists | None:
    """None unless a log has shown the pool's services."""
    if not shape.pool.services:
        return None
    cases_a_week, cases_a_list = _DAYS_A_WEEK * frame.supply(shape.pool), shape.cases_per_shift / shape.rooms
    could_fill = {name: math.floor(part * cases_a_week / cases_a_list + 1e-6) for name, part in shape.pool.services}
    return Lists(_DAYS_A_WEEK * shape.rooms, {name: lists for name, lists in could_fill.items() if lists})
