"""Days played out case by case, and the check of a frontier point or a contract by simulation."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from orcap_app.planning.arrays import Floats, Ints
from orcap_app.planning.estimates import BATCHES, Estimate, batch_ratio
from orcap_app.planning.inputs import Hospital
from orcap_app.planning.rooms.durations import case_length, first_start
from orcap_app.planning.rooms.frontier import Point
from orcap_app.planning.rooms.staffing import room_cost
from orcap_app.progress import Progress, unwatched


@dataclass(frozen=True)
class Played:
    """Per room-day: when it ended, how many cases followed another, and how many of those began on time."""

    ends: Floats
    following: Ints
    on_time: Ints


def play(first: Floats, lengths: Floats, starts: Floats, booked: Ints) -> Played:
    """Run rooms that hold `booked` cases each. The last axis of `lengths` and `starts` is the case."""
    clock = np.where(booked > 0, first + lengths[..., 0], 0.0)
    on_time = np.zeros(booked.shape, int)
    for case in range(1, int(booked.max(initial=0))):
        held = booked > case
        on_time += held & (clock <= starts[..., case] + 1e-6)
        clock = np.where(held, np.maximum(clock, starts[..., case]) + lengths[..., case], clock)
    return Played(clock, np.maximum(booked - 1, 0), on_time)


def leftovers(arrivals: Ints, places: Ints | int, start: int = 0) -> Ints:
    """The count still waiting after each morning's loading (Lindley's recursion)."""
    walk = start + np.cumsum(arrivals - places)
    return walk - np.minimum(np.minimum.accumulate(walk), 0)


def deal(cases: Ints, rooms: int) -> Ints:
    """Each day's cases spread evenly, by (day, room)."""
    return (cases[:, None] + np.arange(rooms - 1, -1, -1)) // rooms


@dataclass(frozen=True)
class Check:
    days: int
    wait_days: Estimate | None
    reliability: Estimate | None
    cost_per_day: Estimate | None


Sampler = Callable[[np.random.Generator, tuple[int, ...]], Floats]


def check(
    hospital: Hospital,
    point: Point,
    seed: int = 1,
    progress: Progress = unwatched,
    draws: tuple[Sampler, Sampler] | None = None,
) -> Check:
    """Simulate the pooled queue and the point's own timetable, after one batch of warm-up.

    `draws` give the case lengths and the first starts, where they are not the hospital's.
    """
    random = np.random.default_rng(seed)
    rooms, cases = hospital.rooms, point.cases_per_room
    days = int(np.clip(100_000 // (rooms * cases), 250, 5000))
    length, first = draws or (case_length(hospital).sample, first_start(hospital).sample)
    totals, left = np.zeros((BATCHES + 1, 5)), 0
    for batch in range(BATCHES + 1):
        progress(batch / (BATCHES + 1))
        arrivals = random.poisson(hospital.arrivals_per_day, days)
        waiting = leftovers(arrivals, rooms * cases, left)
        booked, left = deal(arrivals - np.diff(waiting, prepend=left), rooms), int(waiting[-1])
        lengths = length(random, (days, rooms, cases))
        played = play(first(random, (days, rooms)), lengths, np.array(point.start_minutes), booked)
        cost = room_cost(hospital, point.day_minutes, np.maximum(played.ends - point.day_minutes, 0)).sum()
        waited = arrivals.sum() / 2 + waiting.sum()
        totals[batch] = waited, arrivals.sum(), played.on_time.sum(), played.following.sum(), cost
    waited, arrived, on_time, following, cost = totals[1:].T
    return Check(
        BATCHES * days,
        batch_ratio(waited, arrived),
        batch_ratio(on_time, following),
        batch_ratio(cost, np.full(BATCHES, float(days))),
    )
