"""Why no evening can take a spill of cases, and the smallest change to each limit that would let one."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from orcap_app.planning.expansion.contract.parties import Party
from orcap_app.planning.expansion.contract.program import refusers
from orcap_app.planning.expansion.contract.rota import short_of
from orcap_app.planning.expansion.week.search import Search, frame_of
from orcap_app.planning.rooms.shift import Shift

_FINISH_STEP = 5
_LONGEST_WAIT_SUGGESTED = 10


@dataclass(frozen=True)
class Obstacle:
    """Each remedy would be enough alone. It is None where no change to that limit is."""

    refused_by: tuple[str, ...] = ()
    short_of: tuple[tuple[str, int, int], ...] = ()
    """Where there are too few staff: the name, the volunteers that the smallest evening needs, and the headcount."""
    finish: float | None = None
    finish_as_punctual: float | None = None
    """The finish that would also keep today's reliability."""
    rooms: int | None = None
    wait_days: float | None = None
    any_room: bool = False
    """Whether taking the first rooms to come free would do."""
    whole_pool: bool = False
    """Whether drawing on all of a logged pool would do."""
    unfixed: bool = False
    """Whether leaving the promise, the bonuses, the rooms and the cap open would do."""


def _finish(evening: Shift | None) -> float | None:
    return _FINISH_STEP * math.ceil(evening.finish / _FINISH_STEP) if evening else None


def _with(search: Search, **need: Any) -> Shift | None:
    scenario = search.frame.scenario
    return replace(search, frame=frame_of(scenario.changed(need=search.frame.need.changed(**need)))).cheapest()


def _wait(search: Search) -> float | None:
    limit, found = float(_LONGEST_WAIT_SUGGESTED), None
    while limit > search.frame.need.longest_wait_days and (evening := _with(search, longest_wait_days=limit)):
        found = math.ceil(10 * evening.shape.wait_days) / 10
        limit = found - 0.1
    return found


def obstacle(search: Search) -> Obstacle:
    terms, frame = search.terms, search.frame
    earliest, smallest = search.earliest(), search.smallest()
    refused: tuple[str, ...] = ()
    parties: tuple[Party, ...] = ()
    # Staff stand in the way if an evening would fit with nobody to win.
    alone = replace(search, terms=replace(terms, parties=()))
    if unopposed := alone.cheapest():
        if any(party.goal for party in terms.parties):
            unopposed = alone.smallest() or unopposed
        fitting = search.in_time[search.table.shapes.index(unopposed.shape)]
        promises = search.table.promises[fitting] if terms.promised is None else np.array([terms.promised])
        parties = terms.staffing(unopposed.shape.rooms)
        refused = refusers(parties, promises - terms.today)
    return Obstacle(
        refused_by=refused,
        short_of=short_of(parties),
        finish=_finish(earliest),
        finish_as_punctual=_finish(earliest and search.earliest(terms.today)),
        rooms=smallest.shape.rooms if smallest else None,
        wait_days=_wait(search),
        any_room=frame.need.handover == "own" and _with(search, handover="any") is not None,
        whole_pool=frame.need.most_of_logged_pool < 1 and _with(search, most_of_logged_pool=1) is not None,
        unfixed=terms != terms.free and replace(search, terms=terms.free).cheapest() is not None,
    )
