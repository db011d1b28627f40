"""How long to staff a room (T*), and what a room's day then costs."""

from dataclasses import dataclass

import numpy as np

from orcap_app.planning.arrays import Floats, falls_to
from orcap_app.planning.inputs import Hospital
from orcap_app.planning.rooms.timetable import Timetables


@dataclass(frozen=True)
class Staffing:
    """Figures for one room, by (room load, timetable)."""

    day_minutes: Floats
    overtime_chance: Floats
    overtime_minutes: Floats
    cost: Floats


def room_cost(hospital: Hospital, day_minutes: Floats | float, overtime_minutes: Floats) -> Floats:
    """Cost(T): regular hours are paid in any case, and overtime at the regular rate plus its premium."""
    regular = hospital.regular_cost_per_hour
    return (regular * day_minutes + (regular + hospital.overtime_premium_per_hour) * overtime_minutes) / 60


def staff(hospital: Hospital, timetables: Timetables, loads: list[Floats], least_minutes: float = 0) -> Staffing:
    """The newsvendor's day: stop paying when the chance of overtime falls to C_r / (C_r + C_ot)."""
    rows, cases = timetables.starts.shape
    weights = np.array([[*load[1:], *[0] * (cases + 1 - len(load))] for load in loads])
    regular = hospital.regular_cost_per_hour
    critical = regular / (regular + hospital.overtime_premium_per_hour)

    def chance(minutes: Floats) -> Floats:
        return np.einsum("lrc,lc->lr", timetables.still_running(minutes[:, :, None]), weights)

    latest, usual = np.full((len(loads), rows), timetables.latest), weights @ timetables.mean_ends.T
    day = np.maximum(falls_to(chance, critical, latest, usual), least_minutes)
    overtime = np.einsum("lrc,lc->lr", timetables.overrun(day[:, :, None]), weights)
    return Staffing(day, chance(day), overtime, room_cost(hospital, day, overtime))
