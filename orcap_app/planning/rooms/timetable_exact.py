"""The `exact` timetable: the true distribution of every end time, by convolution on a grid.

Each end time is held as its survival function on a grid that begins at the earliest moment the case can
end. Starting on time is an atom, and that choice keeps the atom on the first node, so the function is
smooth on the rest. Cubic interpolation then makes a coarse grid accurate. All timetables advance together.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.fft import irfft, rfft
from scipy.fft import next_fast_len

from orcap_app.planning.arrays import Floats, Ints
from orcap_app.planning.rooms.durations import Duration, Empirical
from orcap_app.planning.rooms.timetable import Timetables

_NEGLIGIBLE = 2e-7
_MOST_NODES = 12_000
# A stored row is one extrapolated node, the grid, and zeros, so that four neighbours always exist.
_BEFORE, _AFTER = 1, 3
# By (power of the fraction, node): the weights of nodes −1, 0, 1 and 2 for a value between nodes 0 and 1.
_CUBIC = np.array([[0, 6, 0, 0], [-2, -3, 6, -1], [3, -6, 3, 0], [-1, 3, -3, 1]]) / 6
# The same for the second derivative.
_CURVATURE = np.array([[1, -2, 1, 0], [-1, 3, -3, 1], [0, 0, 0, 0], [0, 0, 0, 0]])
_FOUR = np.arange(4)


def _earliest(length: Duration) -> float:
    return float(length.quantile(np.array(_NEGLIGIBLE)))


@dataclass(frozen=True)
class Occupied:
    """A room that may still be in use at the first scheduled start."""

    chance: Callable[[Floats], Floats]
    """That it still is so many minutes later, by (timetable, minute)."""
    longest: float


def _grid(length: Duration, first: Duration, cases: int, occupied: Occupied | None) -> tuple[float, int]:
    """The step and the number of nodes. The step resolves the steep left side of the case length."""
    span = sum(float(d.quantile(np.array(1 - _NEGLIGIBLE))) - _earliest(d) for d in (length, first))
    span += 5 * length.sd * math.sqrt(cases - 1) + 0.01
    rise = float(np.diff(length.quantile(np.array([0.001, 0.1])))[0])
    step = min(rise / 5, length.sd / 7, 9.0)
    if isinstance(length, Empirical) or length.survival(np.zeros(1))[0] < 0.999:
        step = min(length.sd / 40, 1.0)
    if occupied:
        # The long wait for a room would take thousands of finer steps, and a timetable is printed to the minute.
        span, step = span + occupied.longest, max(step, min(length.sd / 10, 1.0))
    step = max(step, length.sd / 600, span / _MOST_NODES, min(first.sd / 40, 0.1))
    return step, math.ceil(span / step) + 4


class _Adder:
    """Adds a duration, or the later of it and the room coming free, to waits given as survival functions."""

    def __init__(self, length: Duration, step: float, nodes: int, occupied: Occupied | None = None) -> None:
        self.offset = _earliest(length)
        minutes = self.offset + step * np.arange(nodes + 1)
        survival, cells = length.survival(minutes[:-1]), -np.diff(length.excess(minutes)) / step
        if occupied:
            survival = survival + (1 - survival) * occupied.chance(minutes[:-1])
            cells = cells + (1 - cells) * occupied.chance(minutes[:-1] + step / 2)
        self.survival, self._edge = survival, survival - cells
        reach = 2 + int(np.count_nonzero(survival > _NEGLIGIBLE / 10, axis=-1).max())
        masses = -np.diff(cells[..., :reach], prepend=1.0)
        # The grid reaches past every sum that can occur, so what wraps round from beyond it is negligible.
        self._size = next_fast_len(nodes + min(masses.shape[-1], nodes // 10), real=True)
        self._spectrum = rfft(masses, self._size)
        self._work: tuple[Any, Any] | None = None

    def add(self, waits: Floats, out: Floats) -> None:
        nodes = self.survival.shape[-1]
        # Fresh memory costs more than the arithmetic, so the same arrays serve every case.
        if self._work is None:
            self._work = np.empty((len(out), self._size // 2 + 1), complex), np.empty((len(out), self._size))
        (spectrum, moved), total = self._work, out[:, _BEFORE : _BEFORE + nodes]
        np.multiply(
            rfft(waits, self._size, out=spectrum if len(waits) == len(out) else None), self._spectrum, out=spectrum
        )
        irfft(spectrum, self._size, out=moved)
        np.multiply(self._edge, -waits[:, :1], out=total)
        total += self.survival
        total += moved[:, :nodes]
        out[:, 0] = 2 * total[:, 0] - total[:, 1]


def _crossing(rows: Floats, level: Floats) -> Floats:
    """The grid position at which each stored row first falls to its level."""
    below = np.argmax(rows[:, _BEFORE:] <= level[:, None] + 1e-10, axis=1)
    node = np.maximum(below - 1, 0)
    near = rows[np.arange(len(rows))[:, None], node[:, None] + _FOUR]
    # The cubic through these four nodes, less the level, in units of the drop between the middle two.
    powers = _CUBIC @ near.T
    powers[0] -= level
    a, b, c, d = powers / np.maximum(near[:, 1] - near[:, 2], 1e-14)
    f = np.zeros(len(rows))
    for _ in range(4):
        f = np.minimum(np.maximum(f + a + f * (b + f * (c + f * d)), 0), 1)
    return np.where(rows[:, _BEFORE] <= level + 1e-10, 0.0, node + f)


def _lateness(rows: Floats, position: Floats, nodes: int) -> tuple[Floats, Floats]:
    """The survival function of (E − t)⁺ for a start t at `position`, and its value at zero."""
    node = np.minimum(position.astype(int), nodes)
    powers = np.minimum(position - node, 1)[:, None] ** _FOUR
    padded = np.zeros((len(rows), rows.shape[1] + int(node.max())))
    padded[:, : rows.shape[1]] = rows
    row, step = padded.strides
    shifts = np.ndarray((len(rows), int(node.max()) + 1, nodes + 3), float, padded, 0, (row, step, step))
    window = shifts[np.arange(len(rows)), node]
    late = np.einsum("rn,rn->r", window[:, :4], powers @ _CUBIC)
    neighbours = np.ndarray((len(rows), 4, nodes), float, window, 0, (window.strides[0], step, step))
    # The convolution joins nodes by chords, which lie a twelfth of the curvature too high on average.
    return ((powers @ (_CUBIC - _CURVATURE / 12))[:, None, :] @ neighbours)[:, 0], late


@dataclass(frozen=True)
class GridTimetables(Timetables):
    origins: Floats
    step: float
    survival: Floats
    """Stored rows, by (case, timetable, node)."""

    @cached_property
    def _row_starts(self) -> Ints:
        cases, timetables, width = self.survival.shape
        return width * np.arange(cases * timetables).reshape(cases, timetables).T

    def _locate(self, minutes: Floats) -> tuple[Ints, Floats]:
        position = np.minimum(np.maximum((minutes - self.origins) / self.step, 0), self.survival.shape[2] - 4)
        node = position.astype(int)
        return self._row_starts + node, position - node

    def still_running(self, minutes: Floats) -> Floats:
        index, f = self._locate(minutes)
        a, b, c, d = (_CUBIC @ self.survival.take(index.ravel() + _FOUR[:, None])).reshape(4, *f.shape)
        value = np.minimum(np.maximum(a + f * (b + f * (c + f * d)), 0), 1)
        return np.where(minutes < self.origins, 1.0, value)

    def first(self, cases: int) -> "GridTimetables":
        """The timetables of a lower cap."""
        starts, on_time, origins = (each[:, :cases] for each in (self.starts, self.on_time, self.origins))
        return GridTimetables(starts, on_time, self.latest, origins, self.step, self.survival[:cases])

    def last_ends_by(self, share: float) -> Floats:
        return self.origins[:, -1] + self.step * _crossing(self.survival[-1], np.full(len(self.origins), 1 - share))

    def _rest_of_row(self, index: Ints) -> Floats:
        """The sum of the stored nodes after each index."""
        width, places = self.survival.shape[2], np.swapaxes(index, -1, -2)
        # Taken from the last to the first, so that `reduceat` has nothing to add up between one row and the next.
        starts = places.ravel()[::-1] + 1
        bounds = np.column_stack([starts, starts - starts % width + width - 1]).ravel()
        return np.swapaxes(np.add.reduceat(self.survival.ravel(), bounds)[-2::-2].reshape(places.shape), -1, -2)

    def overrun(self, minutes: Floats) -> Floats:
        index, f = self._locate(minutes)
        here, after = self.survival.ravel()[index + 1], self.survival.ravel()[index + 2]
        tail = self._rest_of_row(index)
        cells = tail - here / 2 - f * (here + f * (after - here) / 2) + (after - here) / 12
        return np.maximum(self.step * cells, 0) + np.maximum(self.origins - minutes, 0)


def rounded_up(minutes: Floats, slot: int) -> Floats:
    """To a multiple of `slot`, unless that is zero."""
    return slot * np.ceil(minutes / slot - 1e-6) if slot else minutes


def exact_timetables(
    length: Duration,
    first: Duration,
    plan: Floats,
    cases: int,
    occupied: Occupied | None = None,
    slot: int = 0,
    early: float = 0,
) -> GridTimetables:
    """Schedule each case at the π-quantile of the end of the one before, less `early`, rounded up to a `slot`.

    `plan` has a reliability π for each timetable, or else a row of scheduled starts that are simply followed.
    """
    step, nodes = _grid(length, first, cases, occupied)
    case_adder, first_adder = _Adder(length, step, nodes), _Adder(first, step, nodes, occupied)
    survival = np.zeros((cases, len(plan), _BEFORE + nodes + _AFTER))
    starts, origins = np.zeros((2, len(plan), cases))
    on_time = np.ones((len(plan), cases))
    own = case_adder.survival.copy()
    if first.sd > 0:
        own[1:-1] -= np.diff(own, 2) / 12 * min(1.0, 4 * first.sd / step)
    first_adder.add(own[None, :], survival[0] if occupied else survival[0, :1])
    if not occupied:
        survival[0, 1:] = survival[0, 0]
    origins[:, 0] = first_adder.offset + case_adder.offset
    for case in range(1, cases):
        earlier, origin = survival[case - 1], origins[:, case - 1]
        if plan.ndim == 1:
            starts[:, case] = rounded_up(origin + step * _crossing(earlier, 1 - plan) - early, slot)
        else:
            starts[:, case] = plan[:, case]
        begins = np.maximum(starts[:, case], origin)
        lateness, late = _lateness(earlier, (begins - origin) / step, nodes)
        on_time[:, case] = np.where(starts[:, case] < origin - 1e-3, 0, np.clip(1 - late, 0, 1))
        case_adder.add(lateness, survival[case])
        origins[:, case] = begins + case_adder.offset
    return GridTimetables(starts, on_time, float(origins.max()) + step * nodes, origins, step, survival)


def follow_timetables(length: Duration, first: Duration, starts: Floats) -> Timetables:
    """What given scheduled starts really deliver."""
    return exact_timetables(length, first, starts, starts.shape[1])
