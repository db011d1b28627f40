"""When today's rooms stop coping with rising demand, and what a given growth needs."""

import math
from dataclasses import dataclass
from itertools import count

import numpy as np

from orcap_app.planning.arrays import Floats, boundary
from orcap_app.planning.inputs import MOST_CASES_PER_ROOM, Hospital
from orcap_app.planning.rooms.queue import exact_wait, fewest, require_steady_state


@dataclass(frozen=True)
class Growth:
    """Growth is a share of today's arrivals."""

    full_at: float
    """The growth at which the queue no longer settles."""
    limit_at: float | None
    """The growth at which the wait passes the limit; None if it has already."""
    arrivals: float
    wait_days: float | None
    """With today's rooms after the growth; None without a steady state."""
    rooms: int
    """Needed at today's cases a room."""
    cases_per_room: int | None
    """Needed with today's rooms; None if no allowed number is enough."""
    curve: tuple[Floats, Floats]
    """Wait against growth, up to nearly full."""


def years_until(growth: float, per_year: float) -> float | None:
    return math.log1p(growth) / math.log1p(per_year) if per_year > 1e-9 else None


def plan_growth(hospital: Hospital, growth: float, longest_wait_days: float) -> Growth:
    """`longest_wait_days` must be above half a day, which no capacity can beat."""
    rooms, cases, now = hospital.rooms, hospital.cases_per_room, hospital.arrivals_per_day
    require_steady_state(now, rooms, cases)
    capacity, arrivals = rooms * cases, now * (1 + growth)

    def copes(demand: float, places: int) -> bool:
        return demand < places and exact_wait(demand, places) <= longest_wait_days

    limit = boundary(lambda demand: copes(demand, capacity), capacity, now) if copes(now, capacity) else None
    demands = capacity - np.geomspace(capacity - now, min(capacity - now, capacity) / 200, 50)
    return Growth(
        full_at=capacity / now - 1,
        limit_at=None if limit is None else limit / now - 1,
        arrivals=arrivals,
        wait_days=exact_wait(arrivals, capacity) if arrivals < capacity else None,
        rooms=next(m for m in count(fewest(arrivals, cases)) if copes(arrivals, m * cases)),
        cases_per_room=next((n for n in range(1, MOST_CASES_PER_ROOM + 1) if copes(arrivals, rooms * n)), None),
        curve=(demands / now - 1, np.array([exact_wait(float(demand), capacity) for demand in demands])),
    )
