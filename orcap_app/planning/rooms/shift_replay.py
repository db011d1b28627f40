"""Full shifts played out case by case: to check a plan by simulation, or on real cases."""

from dataclasses import dataclass

import numpy as np

from orcap_app.planning.arrays import Floats
from orcap_app.planning.inputs import clock_minutes
from orcap_app.planning.rooms.day_lists import whole_cases
from orcap_app.planning.rooms.durations import case_length, first_start
from orcap_app.planning.rooms.handover import day_timetable
from orcap_app.planning.rooms.replay import Check, check, play
from orcap_app.planning.rooms.shift import Shift, ShiftRules
from orcap_app.progress import Progress, unwatched

SHIFTS = 40_000
_MOST_DAY_LISTS = 400_000


@dataclass(frozen=True)
class Delivered:
    on_time: tuple[float, ...]
    """For each case, the share of shifts on which its room was free at its scheduled start."""
    finished: float
    """The share that had ended by the stated finish."""


def deliver(starts: Floats, finish: float, free: Floats, delays: Floats, lengths: Floats) -> Delivered:
    """`free`, `delays` and `lengths` have a row per shift."""
    on_time, clock = [float(np.mean(free <= starts[0] + 1e-6))], np.maximum(free, starts[0] + delays) + lengths[:, 0]
    for start, length in zip(starts[1:], lengths.T[1:], strict=True):
        on_time.append(float(np.mean(clock <= start + 1e-6)))
        clock = np.maximum(clock, start) + length
    return Delivered(tuple(on_time), float(np.mean(clock <= finish + 1e-6)))


def simulate_handovers(rules: ShiftRules, rooms: int, random: np.random.Generator) -> Floats:
    """When the rooms come free, on many days: as logged, or else by playing out full day lists."""
    hospital = rules.hospital
    if rules.day_ends or rules.rule is None:
        return rules.handover(rooms).quantile(random.random(SHIFTS))
    lists = 1 if rules.rule == "own" else hospital.rooms
    shape = min(SHIFTS, _MOST_DAY_LISTS // lists), lists
    if rules.full_list:
        clock, cases = rules.full_list
        length, starts, unplanned = clock.length, clock.timetable(cases).starts[0], clock.unplanned_minutes
        booked = random.choice(len(starts) + 1, shape, p=whole_cases(cases))
    else:
        length, starts, unplanned = case_length(hospital), day_timetable(hospital).starts[0], 0
        booked = np.full(shape, len(starts))
    lengths = length.sample(random, (*shape, len(starts)))
    ends = play(first_start(hospital).sample(random, shape), lengths, starts, booked).ends + unplanned
    return clock_minutes(hospital.day_start) + np.sort(ends, axis=1)[:, min(rooms, lists) - 1]


def check_shift(shift: Shift, seed: int = 1, progress: Progress = unwatched) -> tuple[Check, Delivered]:
    """The shift's queue and cost as they would run, and the starts and finish of its full rooms."""
    shape, random = shift.shape, np.random.default_rng([seed, 1])
    handovers, delay = simulate_handovers(shape.rules, shape.rooms, random), first_start(shape.rules.hospital)
    opens = shift.opens

    def first(random: np.random.Generator, size: tuple[int, ...]) -> Floats:
        return np.maximum(random.choice(handovers, size) - opens, delay.sample(random, size))

    lengths = shape.length.sample(random, (SHIFTS, shape.cases_per_room))
    full = deliver(shift.starts, shift.finish, np.resize(handovers, SHIFTS), delay.sample(random, SHIFTS), lengths)
    return check(shift.day.hospital, shift.day.point, seed, progress, (shape.length.sample, first)), full
