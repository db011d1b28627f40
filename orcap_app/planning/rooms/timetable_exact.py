"""The `exact` timetable: the true distribution of every end time, by convolution on a grid.

Each end time is held as its survival function on a grid that begins at the earliest moment the case can
end. Starting on time is an atom, and that choice keeps the atom on the first node, so the function is
smooth on the rest. Cubic interpolation then makes a coarse grid accurate. All timetables advance together.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.fft import irfft, next_fast_len, rfft

from orcap_app.planning.arrays import Floats, Ints
from orcap_app.planning.rooms.durations import Duration, Empirical
from orcap_app.planning.rooms.timetable import Timetables

_NEGLIGIBLE = 2e-7
_MOST_NODES = 12_000
# A stored row is one extrapolated node, the grid, and zeros, so that four neighbours always exist.
_BEFORE, _AFTER = 1, 3


def _cubic(fraction: Floats) -> Floats:
    """Weights of nodes −1, 0, 1 and 2 for the value at `fraction` of the way from node 0 to node 1."""
    f = fraction
    outer, inner = f * (f - 1) / 6, (f + 1) * (f - 2) / 2
    return np.stack([-outer * (f - 2), inner * (f - 1), -inner * f, outer * (f + 1)], axis=-1)


def _curvature(fraction: Floats) -> Floats:
    """Weights of the same nodes for the second derivative."""
    f = fraction
    return np.stack([1 - f, 3 * f - 2, 1 - 3 * f, f], axis=-1)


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
        self._size = next_fast_len(nodes + masses.shape[-1], real=True)
        self._spectrum = rfft(masses, self._size)

    def add(self, waits: Floats, out: Floats) -> None:
        nodes = self.survival.shape[-1]
        total = out[:, _BEFORE : _BEFORE + nodes]
        moved = irfft(rfft(waits, self._size) * self._spectrum, self._size, overwrite_x=True)
        np.add(moved[:, :nodes], self.survival - self._edge * waits[:, :1], out=total)
        out[:, 0] = 2 * total[:, 0] - total[:, 1]


def _crossing(rows: Floats, level: Floats) -> Floats:
    """The grid position at which each stored row first falls to its level."""
    node = np.maximum(np.argmax(rows[:, _BEFORE:] <= level[:, None] + 1e-10, axis=1) - 1, 0)
    near = rows[np.arange(len(rows))[:, None], node[:, None] + np.arange(4)]
    drop = np.maximum(near[:, 1] - near[:, 2], 1e-14)
    fraction = np.clip((near[:, 1] - level) / drop, 0, 1)
    for _ in range(3):
        fraction = np.clip(fraction + ((near * _cubic(fraction)).sum(axis=1) - level) / drop, 0, 1)
    return np.where(rows[:, _BEFORE] <= level + 1e-10, 0.0, node + fraction)


def _lateness(rows: Floats, position: Floats, nodes: int) -> tuple[Floats, Floats]:
    """The survival function of (E − t)⁺ for a start t at `position`, and its value at zero."""
    node = np.minimum(position.astype(int), nodes)
    fraction = np.minimum(position - node, 1)
    padded = np.concatenate([rows, np.zeros((len(rows), int(node.max())))], axis=1)
    window = sliding_window_view(padded, nodes + 3, axis=1)[np.arange(len(rows)), node]
    weights = _cubic(fraction)
    late = (window[:, :4] * weights).sum(axis=1)
    # The convolution joins nodes by chords, which lie a twelfth of the curvature too high on average.
    weights -= _curvature(fraction) / 12
    return (weights[:, None, :] @ sliding_window_view(window, nodes, axis=1))[:, 0], late


@dataclass(frozen=True)
class _GridEnds(Timetables):
    origins: Floats
    step: float
    survival: Floats
    """Stored rows, by (case, timetable, node)."""

    @cached_property
    def _row_starts(self) -> Ints:
        cases, timetables, width = self.survival.shape
        return width * np.arange(cases * timetables).reshape(cases, timetables).T

    def _locate(self, minutes: Floats) -> tuple[Ints, Floats]:
        position = np.clip((minutes - self.origins) / self.step, 0, self.survival.shape[2] - 4)
        node = position.astype(int)
        return self._row_starts + node, position - node

    def still_running(self, minutes: Floats) -> Floats:
        index, f = self._locate(minutes)
        before, here, after, beyond = (self.survival.ravel()[offset:][index] for offset in range(4))
        bend = (2 - f) * (before - 2 * here + after) + (1 + f) * (here - 2 * after + beyond)
        value = here + f * (after - here + (f - 1) * bend / 6)
        return np.where(minutes < self.origins, 1.0, np.clip(value, 0, 1))

    def last_ends_by(self, share: float) -> Floats:
        return self.origins[:, -1] + self.step * _crossing(self.survival[-1], np.full(len(self.origins), 1 - share))

    @cached_property
    def _sums(self) -> Floats:
        return np.cumsum(self.survival, axis=2).ravel()

    def overrun(self, minutes: Floats) -> Floats:
        index, f = self._locate(minutes)
        here, after = self.survival.ravel()[index + 1], self.survival.ravel()[index + 2]
        tail = self._sums[self._row_starts + self.survival.shape[2] - 1] - self._sums[index]
        cells = tail - here / 2 - f * (here + f * (after - here) / 2) + (after - here) / 12
        return np.maximum(self.step * cells, 0) + np.maximum(self.origins - minutes, 0)


def _advance(
    length: Duration, first: Duration, cases: int, plan: Floats, occupied: Occupied | None = None
) -> Timetables:
    """`plan` holds either a reliability per timetable, or a row of scheduled starts per timetable."""
    step, nodes = _grid(length, first, cases, occupied)
    case_adder, first_adder = _Adder(length, step, nodes), _Adder(first, step, nodes, occupied)
    survival = np.zeros((cases, len(plan), _BEFORE + nodes + _AFTER))
    starts, origins = np.zeros((2, len(plan), cases))
    on_time = np.ones((len(plan), cases))
    own = case_adder.survival.copy()
    if first.sd > 0:
        own[1:-1] -= np.diff(own, 2) / 12 * min(1.0, 4 * first.sd / step)
    first_adder.add(own[None, :], survival[0])
    origins[:, 0] = first_adder.offset + case_adder.offset
    for case in range(1, cases):
        earlier, origin = survival[case - 1], origins[:, case - 1]
        if plan.ndim == 1:
            starts[:, case] = origin + step * _crossing(earlier, 1 - plan)
        else:
            starts[:, case] = plan[:, case]
        begins = np.maximum(starts[:, case], origin)
        lateness, late = _lateness(earlier, (begins - origin) / step, nodes)
        on_time[:, case] = np.where(starts[:, case] < origin - 1e-3, 0, np.clip(1 - late, 0, 1))
        case_adder.add(lateness, survival[case])
        origins[:, case] = begins + case_adder.offset
    return _GridEnds(starts, on_time, float(origins.max()) + step * nodes, origins, step, survival)


def exact_timetables(
    length: Duration, first: Duration, reliabilities: Floats, cases: int, occupied: Occupied | None = None
) -> Timetables:
    """Schedule each case at the π-quantile of the end of the one before."""
    return _advance(length, first, cases, reliabilities, occupied)


def follow_timetables(length: Duration, first: Duration, starts: Floats) -> Timetables:
    """What given scheduled starts really deliver."""
    return _advance(length, first, starts.shape[1], starts)
