"""Whether people fall into two camps, which one normal population describes badly."""

from functools import lru_cache

import numpy as np

from survey.cards import Floats

_FEWEST_PEOPLE, _MOST_SIMULATED = 6, 200
_FALSE_ALARMS = 0.02


def _explained(values: Floats) -> Floats:
    """The share of the variance that lies between the lowest 2, 3... values and the rest, on the last axis."""
    size = values.shape[-1]
    centred, low = np.sort(values) - values.mean(axis=-1, keepdims=True), np.arange(2, size - 1)
    between = np.cumsum(centred, axis=-1)[..., 1:-2] ** 2 * size / (low * (size - low))
    return between / np.maximum((centred**2).sum(axis=-1, keepdims=True), 1e-300)


@lru_cache
def _by_chance(size: int) -> float:
    return float(
        np.quantile(_explained(np.random.default_rng(0).normal(size=(2000, size))).max(axis=1), 1 - _FALSE_ALARMS)
    )


def lower_camp(values: Floats) -> int | None:
    """How many are in the lower camp, if a split explains more than it would among normal values."""
    if len(values) < _FEWEST_PEOPLE:
        return None
    shares = _explained(values)
    return int(shares.argmax()) + 2 if shares.max() > _by_chance(min(len(values), _MOST_SIMULATED)) else None
