"""The bulk-service queue: the wait to get on the schedule, and how full the rooms are."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq
from scipy.special import gammaln, pdtrc

from orcap_app.errors import InputError
from orcap_app.planning.arrays import Floats, Ints, boundary

_QUICKER_WITHOUT_FFT = 400
_SOLVED_ONE_BY_ONE, _KNOT_RATIO = 12, 1.4


def fewest(arrivals: float, other: int) -> int:
    """The fewest rooms (given cases a room) or cases a room (given rooms) that give a steady state."""
    return math.floor(arrivals / other) + 1


def require_steady_state(arrivals: float, rooms: int, cases_per_room: int, place: str = "hospital") -> None:
    if arrivals >= rooms * cases_per_room:
        raise InputError(
            f"The {place} has no steady state: {arrivals:g} cases arrive a day and there is space for "
            f"{rooms * cases_per_room}, so the queue grows without end. It takes at least "
            f"{fewest(arrivals, rooms)} cases a room, or {fewest(arrivals, cases_per_room)} rooms."
        )


def _poisson(mean: float, size: int) -> Floats:
    counts = np.arange(size)
    return np.exp(counts * math.log(mean) - mean - gammaln(counts + 1))


def _convolve(first: Floats, second: Floats) -> Floats:
    """The start of a convolution, as long as `first`."""
    if len(first) <= _QUICKER_WITHOUT_FFT:
        return np.maximum(np.convolve(first, second[: len(first)])[: len(first)], 0)
    size = 1 << (len(first) + len(second)).bit_length()
    product = np.fft.rfft(first, size) * np.fft.rfft(second, size)
    return np.maximum(np.fft.irfft(product, size)[: len(first)], 0)


@dataclass(frozen=True)
class _Leftover:
    """I, the count left after loading. Its generating function is a geometric one times exp(series)."""

    decay: float
    series: Floats

    @property
    def mean(self) -> float:
        geometric = math.exp(-self.decay) / -math.expm1(-self.decay)
        return max(0.0, geometric + float(self.series @ np.arange(len(self.series))))

    def probabilities(self, size: int) -> Floats:
        spectrum = np.fft.rfft(self.series, 2 * len(self.series))
        factor = np.fft.irfft(np.exp(spectrum - spectrum[0]))
        geometric = -math.expm1(-self.decay) * np.exp(-self.decay * np.arange(size))
        return _convolve(geometric, factor)


@lru_cache(maxsize=256)
def _leftover(arrivals: float, capacity: int) -> _Leftover:
    """Wiener-Hopf factorisation of 1 − E[z^(A − capacity)] by one FFT.

    The two real zeros, 1 and exp(decay), close in on each other in heavy traffic. They are divided out
    first, so the number of points depends on the capacity alone and not on the utilisation.
    """
    if pdtrc(capacity, arrivals) < 1e-15:
        return _Leftover(50.0, np.zeros(1))  # As good as nobody is ever left.
    decay = math.exp(boundary(lambda u: arrivals * math.expm1(math.exp(u)) > capacity * math.exp(u), -40.0, 4.0, 60))
    size = 1 << int(48 * math.sqrt(capacity) + 64).bit_length()
    radius = min(decay / 2, 1.0)
    powers = np.arange(size // 2)
    log_z = radius + 2j * np.pi * (powers + 0.5) / size
    whole = -np.expm1(arrivals * np.expm1(log_z) - capacity * log_z)
    zeros = np.expm1(-log_z) * np.expm1(log_z - decay)
    upper_half = np.log(np.abs(zeros / whole)) + 1j * (np.angle(zeros) - np.angle(whole))
    smooth = np.concatenate([upper_half, upper_half[::-1].conj()])
    series = (np.fft.fft(smooth)[: size // 2] * np.exp(-powers * (radius + 1j * np.pi / size))).real / size
    series[0] = 0
    return _Leftover(decay, series)


def exact_wait(arrivals: float, capacity: int) -> float:
    """W in days: half a day until the next loading, and a day for every loading missed."""
    return 0.5 + _leftover(arrivals, capacity).mean / arrivals


@lru_cache(maxsize=4096)
def _spare_places(capacity: int, longest_wait_days: float) -> float:
    """How far the arrivals must stay below the capacity. The queue's part of the wait is nearly a power of that."""

    def excess(log_spare: float) -> float:
        queueing = exact_wait(capacity - math.exp(log_spare), capacity) - 0.5
        return math.log(max(queueing, 1e-12) / (longest_wait_days - 0.5))

    least = min(0.02 / longest_wait_days, 0.02)
    most = min(0.6 / (longest_wait_days - 0.5), capacity - 1e-6)
    return math.exp(brentq(excess, math.log(least), math.log(most), xtol=1e-7))


def most_arrivals(capacities: Ints, longest_wait_days: float) -> Floats:
    """The most cases a day that each capacity can take within the wait.

    The spare places change slowly and smoothly, so beyond the small capacities they are solved at only a few.
    """
    solved = np.unique(capacities[(capacities > 0) & (capacities <= _SOLVED_ONE_BY_ONE)])
    spare = np.interp(capacities, [0, *solved], [0, *(_spare_places(int(c), longest_wait_days) for c in solved)])
    if (large := capacities > _SOLVED_ONE_BY_ONE).any():
        steps = max(math.ceil(math.log(capacities.max() / _SOLVED_ONE_BY_ONE, _KNOT_RATIO)), 3)
        knots = np.round(_SOLVED_ONE_BY_ONE * _KNOT_RATIO ** np.arange(steps + 1))
        curve = CubicSpline(np.log(knots), [math.log(_spare_places(int(c), longest_wait_days)) for c in knots])
        spare[large] = np.exp(curve(np.log(capacities[large])))
    return np.asarray(capacities - spare)


def paper_wait(arrivals: float, capacity: int) -> float:
    """The three-term approximation of W in section 5."""
    load = arrivals / capacity
    heavy = load ** (2 * math.ceil(capacity / 10) + 1) * load / (2 * (1 - load) * capacity)
    beyond = np.arange(1, capacity + 1)
    light = (beyond / (capacity + beyond)) @ _poisson(arrivals, 2 * capacity + 1)[capacity + 1 :]
    return heavy + 0.5 + float(light)


def room_load(arrivals: float, rooms: int, cases_per_room: int) -> Floats:
    """p_0..p_n: the chance that a room has so many cases, with one queue dealt evenly over the rooms."""
    capacity = rooms * cases_per_room
    waiting = _convolve(_leftover(arrivals, capacity).probabilities(capacity), _poisson(arrivals, capacity))
    each, spare = np.divmod(np.arange(capacity), rooms)
    load = np.bincount(each, waiting * (1 - spare / rooms), cases_per_room + 1)
    load += np.bincount(each + 1, waiting * spare / rooms, cases_per_room + 1)
    load[-1] += max(0.0, 1 - waiting.sum())
    return load / load.sum()


def mornings_waited(arrivals: float, capacity: int, mornings: int) -> Floats:
    """The share of patients scheduled on the first, second, ... morning. The last entry is "any later"."""
    size = capacity * mornings
    ahead_today = pdtrc(np.arange(size), arrivals) / arrivals
    ahead = _convolve(_leftover(arrivals, capacity).probabilities(size), ahead_today)
    shares = ahead.reshape(mornings, capacity).sum(axis=1)
    return np.append(shares, max(0.0, round(1 - shares.sum(), 12)))
