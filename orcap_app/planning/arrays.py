"""Array types and the numerical helpers that the model shares."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]


def normal_density(z: Floats) -> Floats:
    return np.exp(-0.5 * z * z) / np.sqrt(2 * np.pi)


def falls_to(chance: Callable[[Floats], Floats], level: float, latest: Floats, near: Floats | None = None) -> Floats:
    """Element by element, the first minute at which a falling chance, zero by `latest`, is down to `level`.

    Halving finds the steep part, and pins down a jump. A smooth chance is then settled in a few turns by
    the secant through the last two points. With a guess that is `near`, the secant starts at once.
    """
    low = tried = np.zeros_like(latest)
    gap = chance(low) - level
    high = np.where(gap > 1e-12, latest, 0)
    aim = high / 2 if near is None else np.minimum(near, high)
    for turn in range(100):
        if (high - low).max() < 1e-3:
            break
        earlier, earlier_gap, tried = tried, gap, aim
        gap = chance(tried) - level
        low, high = np.where(gap > 0, tried, low), np.where(gap > 0, high, tried)
        with np.errstate(all="ignore"):
            step = gap * (tried - earlier) / (earlier_gap - gap)
        aim = tried + step
        trusted = (low <= aim) & (aim <= high) & ((3 if near is None else 0) < turn < 20)
        settled = trusted & (np.abs(step) < 0.01) & (np.abs(gap) < 1e-3 * level)
        low, high = np.where(settled, aim, low), np.where(settled, aim, high)
        aim = np.where(trusted, aim, (low + high) / 2)
        if near is not None and not turn:
            aim = np.minimum(np.maximum(tried * (1 + gap / 2), low), high)
    return high


def boundary(holds: Callable[[float], bool], fails_at: float, holds_at: float, steps: int = 30) -> float:
    """The value nearest to `fails_at` at which `holds` is still true."""
    for _ in range(steps):
        middle = (fails_at + holds_at) / 2
        fails_at, holds_at = (fails_at, middle) if holds(middle) else (middle, holds_at)
    return holds_at
