"""A day-by-day simulation of block time and the wait list, in memory that does not grow with the days."""

from dataclasses import dataclass

import numpy as np

from orcap_app.errors import InputError
from orcap_app.planning.arrays import Flags, Floats, Ints
from orcap_app.planning.blocks.room_days import RoomDays
from orcap_app.planning.blocks.schedule import Blocks
from orcap_app.planning.estimates import BATCHES, Estimate, batch_ratio
from orcap_app.planning.rooms.replay import leftovers
from orcap_app.progress import Progress, unwatched

DEFAULT_DAYS = 26_000
FEWEST_DAYS, MOST_DAYS = 100, 2_600_000
_CHUNK_DAYS = 260
_LONGEST_WAIT, _BINS_A_DAY = 500, 50


@dataclass(frozen=True)
class Wait:
    """Working days to get on the schedule. A backlog that grows without end has no figures."""

    mean: Estimate | None
    ninetieth: float | None
    endless: bool


@dataclass(frozen=True)
class Rooms:
    day_minutes: float
    utilisation: float
    """Case time as a share of paid time, overtime included."""
    overtime_minutes: Estimate | None
    """Per room and day."""
    reliability: Estimate | None


@dataclass(frozen=True)
class SimulatedWaits:
    days: int
    overall: Wait
    services: dict[str, Wait]
    rooms: Rooms | None


class _Line:
    """One service's patients, first come first served, and a histogram of how long they waited."""

    def __init__(self) -> None:
        self._arrived = np.zeros(0)
        self._lost_track = False
        self.histogram = np.zeros(_LONGEST_WAIT * _BINS_A_DAY + 1)

    def advance(self, days: Ints, arrivals: Ints, served: Ints, random: np.random.Generator, count: bool) -> None:
        times = np.sort(np.repeat(days, arrivals) - random.random(arrivals.sum()))
        if self._lost_track:
            self.histogram[-1] += served.sum() * count
            return
        line, taken = np.concatenate([self._arrived, times]), served.sum()
        if count:
            bins = ((np.repeat(days, served) - line[:taken]) * _BINS_A_DAY).astype(int)
            self.histogram += np.bincount(np.minimum(bins, len(self.histogram) - 1), minlength=len(self.histogram))
        self._arrived = line[taken:]
        self._lost_track = len(self._arrived) > 0 and days[-1] - self._arrived[0] > _LONGEST_WAIT


def _ninetieth(histogram: Floats) -> float | None:
    below = np.cumsum(histogram)
    index = int(np.searchsorted(below, 0.9 * below[-1]))
    if below[-1] == 0 or index == len(histogram) - 1:
        return None
    return float(index + 1 - (below[index] - 0.9 * below[-1]) / histogram[index]) / _BINS_A_DAY


@dataclass(frozen=True)
class _Loaded:
    """Some mornings' loading; arrays are by (day, service)."""

    own: Ints
    left: Ints
    guests: list[tuple[int, int, int]]
    satisfied: Flags
    """Whether the service was cleared, or had every case that it offered placed."""


def _load(blocks: Blocks, weekdays: Ints, arrivals: Ints, rounding: Floats, before: Ints) -> _Loaded:
    places = blocks.places[weekdays]
    uses = [service.wait_list_use for service in blocks.services]
    if not any(uses):
        left = np.column_stack([leftovers(*each) for each in zip(arrivals.T, places.T, before, strict=True)])
        return _Loaded(arrivals - np.diff(left, axis=0, prepend=before[None]), left, [], left == 0)
    rates = [service.arrivals_per_day for service in blocks.services]
    waiting, owns, lefts, guests, satisfied = before.tolist(), [], [], [], []
    rows = zip(weekdays.tolist(), arrivals.tolist(), places.tolist(), rounding.tolist(), strict=True)
    for day, (weekday, new, space, luck) in enumerate(rows):
        own = [min(w + n, s) for w, n, s in zip(waiting, new, space, strict=True)]
        waiting = [w + n - o for w, n, o in zip(waiting, new, own, strict=True)]
        offered = [int(use * w + u) for use, w, u in zip(uses, waiting, luck, strict=True)]
        unplaced = offered.copy()
        if any(offered):
            need = [w / rate for w, rate in zip(waiting, rates, strict=True)]
            for room, service in blocks.pack(weekday, own, offered, need):
                guests.append((day, room, service))
                waiting[service] -= 1
                unplaced[service] -= 1
        owns.append(own)
        lefts.append(waiting)
        satisfied.append([not w or (o > 0 and not u) for w, o, u in zip(waiting, offered, unplaced, strict=True)])
    return _Loaded(np.array(owns), np.array(lefts), guests, np.array(satisfied))


def _endless(blocks: Blocks, satisfied: Flags) -> Flags:
    """Whose backlog grows without end.

    Own blocks decide it exactly when they suffice, or when the wait list is unused. Otherwise it grows if
    the wait list turned cases away on every day of the run's second half.
    """
    rates = np.array([service.arrivals_per_day for service in blocks.services])
    short = blocks.short
    unused = np.array([service.wait_list_use == 0 for service in blocks.services])
    endless = short & (unused | ~satisfied)
    demand = rates @ [service.case_mean_minutes for service in blocks.services]
    overloaded = demand >= blocks.hospital.rooms * blocks.room_minutes
    return short if overloaded and not endless.any() else endless


def _wait(waited: Floats, arrived: Floats, histogram: Floats, endless: bool) -> Wait:
    mean = None if endless else batch_ratio(waited, arrived)
    if mean is None:
        return Wait(None, None, endless)
    return Wait(Estimate(mean.value, max(mean.low, 0.5), mean.high), _ninetieth(histogram), False)


def _rooms(player: RoomDays, totals: Floats, room_days: Floats) -> Rooms:
    worked, overtime, on_time, following = totals.T
    paid = player.day_minutes * room_days.sum() + overtime.sum()
    return Rooms(
        player.day_minutes,
        float(worked.sum() / max(paid, 1e-9)),
        batch_ratio(overtime, room_days),
        batch_ratio(on_time, following),
    )


def simulate(
    blocks: Blocks, days: int = DEFAULT_DAYS, seed: int = 1, progress: Progress = unwatched, with_rooms: bool = True
) -> SimulatedWaits:
    """Simulate `days` working days after a warm-up. One seed gives every alternative the same patients."""
    if not FEWEST_DAYS <= days <= MOST_DAYS:
        raise InputError(f"The days to simulate must be from {FEWEST_DAYS} to {MOST_DAYS:,}, not {days:,}.")
    if seed < 0:
        raise InputError(f"The seed must be zero or more, not {seed}.")
    patients, luck = np.random.default_rng(seed).spawn(2)
    rates = [service.arrivals_per_day for service in blocks.services]
    player = RoomDays(blocks, luck) if with_rooms else None
    lines = [_Line() for _ in rates]
    warm_up = max(260, days // 10)
    edges = [0, *(warm_up + days * np.arange(BATCHES + 1) // BATCHES).tolist()]
    waited, arrived = np.zeros((2, BATCHES + 1, len(rates)))
    in_rooms, left, satisfied = (np.zeros((BATCHES + 1, 4)), np.zeros(len(rates), int), np.zeros(len(rates), bool))
    for batch in range(BATCHES + 1):
        for start in range(edges[batch], edges[batch + 1], _CHUNK_DAYS):
            progress(start / edges[-1])
            dates = np.arange(start, min(start + _CHUNK_DAYS, edges[batch + 1]))
            arrivals = patients.poisson(rates, (len(dates), len(rates)))
            loaded = _load(blocks, dates % 5, arrivals, patients.random(arrivals.shape), left)
            served, left = arrivals - np.diff(loaded.left, axis=0, prepend=left[None]), loaded.left[-1]
            for line, new, done in zip(lines, arrivals.T, served.T, strict=True):
                line.advance(dates, new, done, patients, count=batch > 0)
            waited[batch] += arrivals.sum(axis=0) / 2 + loaded.left.sum(axis=0)
            arrived[batch] += arrivals.sum(axis=0)
            satisfied |= loaded.satisfied.any(axis=0) & (batch > BATCHES // 2)
            if player and batch:
                in_rooms[batch] += player.run(dates % 5, loaded.own, loaded.guests)
    endless = _endless(blocks, satisfied)
    everyone = np.sum([line.histogram for line in lines], axis=0)
    return SimulatedWaits(
        days,
        _wait(waited[1:].sum(axis=1), arrived[1:].sum(axis=1), everyone, bool(endless.any())),
        {
            service.name: _wait(waited[1:, index], arrived[1:, index], lines[index].histogram, bool(endless[index]))
            for index, service in enumerate(blocks.services)
        },
        _rooms(player, in_rooms[1:], np.diff(edges[1:]) * float(blocks.hospital.rooms)) if player else None,
    )
