"""One point of the frontier as a day in a room: starts, buffers, ends, overtime and waits."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from orcap_app.planning.arrays import Floats
from orcap_app.planning.inputs import MINUTES_PER_DAY, Hospital, Method, clock_minutes
from orcap_app.planning.rooms import queue
from orcap_app.planning.rooms.durations import case_length
from orcap_app.planning.rooms.frontier import Frontier, Point, compute_frontier

MORNINGS_SHOWN = 5
HOME_IN_TIME = 0.9
"""The share of full days that end by the stated finish."""


@dataclass(frozen=True)
class Day:
    """Times are minutes from the first scheduled start, with an entry per case."""

    hospital: Hospital
    point: Point
    case_minutes: float
    early_ends: Floats
    """Reached on one day in ten."""
    median_ends: Floats
    late_ends: Floats
    """Passed on one day in ten."""
    mornings_waited: Floats
    opens: float
    """The first scheduled start, in minutes after midnight."""

    @property
    def buffers(self) -> Floats:
        """Time between a case of average length and the next start; negative when they are booked tighter."""
        return np.diff(self.point.start_minutes) - self.case_minutes

    @property
    def home_by(self) -> float:
        """When a full room has finished on nine days out of ten."""
        return float(self.late_ends[-1])

    @property
    def slots_filled(self) -> float:
        return self.hospital.arrivals_per_day / (self.hospital.rooms * self.point.cases_per_room)

    @property
    def utilisation(self) -> float:
        """Case time as a share of paid time, overtime included."""
        worked = self.hospital.arrivals_per_day / self.hospital.rooms * self.case_minutes
        return worked / max(self.point.day_minutes + self.point.overtime_minutes, 1e-9)

    @property
    def overrun_minutes(self) -> float:
        """The average overtime on a day that has any."""
        return self.point.overtime_minutes / max(self.point.overtime_chance, 1e-12)

    def runs_past(self, clock: str) -> bool:
        """Whether a full room is still busy at the next `clock` time on more than one day in ten."""
        return self.home_by > ((clock_minutes(clock) - self.opens) % MINUTES_PER_DAY or MINUTES_PER_DAY)


def day_of(frontier: Frontier, column: int, case_minutes: float, opens: float) -> Day:
    """The day at one reliability of a frontier with a single cap."""
    hospital = frontier.hospital
    early, median, late = (frontier.timetables.ends_by(share)[column] for share in (0.1, 0.5, HOME_IN_TIME))
    waits = queue.mornings_waited(hospital.arrivals_per_day, hospital.rooms * frontier.cases[0], MORNINGS_SHOWN)
    return Day(hospital, frontier.point(0, column), case_minutes, early, median, late, waits, opens)


@lru_cache(maxsize=16)
def plan_day(hospital: Hospital, cases_per_room: int, reliability: float, method: Method = "exact") -> Day:
    frontier = compute_frontier(hospital, method, (cases_per_room,), (reliability,))
    mean = case_length(hospital).excess(np.zeros(1))[0] if method == "exact" else hospital.case_mean_minutes
    return day_of(frontier, 0, float(mean), clock_minutes(hospital.day_start))


def today(hospital: Hospital, method: Method = "exact") -> Day:
    return plan_day(hospital, hospital.cases_per_room, hospital.current_reliability, method)
