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


def first_true(holds: Callable[[Floats], Flags], low: Floats, high: Floats, steps: int) -> Floats:
    """Bisect, element by element, for the least value at which `holds` turns true."""
    for _ in range(steps):
        middle = (low + high) / 2
        reached = holds(middle)
        low, high = np.where(reached, low, middle), np.where(reached, middle, high)
    return high


def boundary(holds: Callable[[float], bool], fails_at: float, holds_at: float, steps: int = 30) -> float:
    """The value nearest to `fails_at` at which `holds` is still true."""
    for _ in range(steps):
        middle = (fails_at + holds_at) / 2
        fails_at, holds_at = (fails_at, middle) if holds(middle) else (middle, holds_at)
    return holds_at
