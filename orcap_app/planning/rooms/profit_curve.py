"""Profit*(π) of the expansion rooms: computed from the frontier, or typed as a polynomial."""

from abc import ABC, abstractmethod
from functools import cached_property, lru_cache

import numpy as np
from numpy.polynomial import Polynomial
from scipy.interpolate import PchipInterpolator
from scipy.special import ndtr, ndtri

from orcap_app.planning.arrays import Floats
from orcap_app.planning.inputs import HIGHEST_RELIABILITY, LOWEST_RELIABILITY, Hospital, Scenario
from orcap_app.planning.rooms.frontier import compute_frontier
from orcap_app.planning.rooms.queue import require_steady_state


class ProfitCurve(ABC):
    """Profit per shift, for all expansion rooms together, from `lowest` to `highest` reliability."""

    lowest: float
    highest: float

    @abstractmethod
    def __call__(self, reliability: Floats) -> Floats: ...

    @abstractmethod
    def slope(self, reliability: float) -> float: ...

    def at(self, reliability: float) -> float:
        return float(self(np.array(reliability)))

    @cached_property
    def grid(self) -> Floats:
        """Reliabilities a tenth of a point apart."""
        return np.arange(round(1000 * self.lowest), round(1000 * self.highest) + 1) / 1000

    def quadratic(self) -> tuple[tuple[float, ...], float]:
        """The quadratic that section 8a would fit, and its R². It is shown, and never solved on."""
        profit = self(self.grid)
        coefficients = np.polynomial.polynomial.polyfit(self.grid, profit, 2)
        missed = np.var(profit - Polynomial(coefficients)(self.grid))
        return tuple(coefficients.tolist()), float(1 - missed / profit.var()) if profit.var() > 1e-9 else 1.0


class TypedCurve(ProfitCurve):
    """A polynomial, held flat to the left of its peak."""

    lowest, highest = 0.0, 1.0

    def __init__(self, coefficients: tuple[float, ...]) -> None:
        self._profit = Polynomial(coefficients).trim(1e-12)
        turns = np.clip(np.append(self._profit.deriv().roots().real, [0, 1]), 0, 1)
        self._peak = float(turns[np.argmax(self._profit(turns))])

    def __call__(self, reliability: Floats) -> Floats:
        return np.asarray(self._profit(np.maximum(reliability, self._peak)))

    def slope(self, reliability: float) -> float:
        return float(self._profit.deriv()(reliability)) if reliability >= self._peak else 0.0


class ComputedCurve(ProfitCurve):
    """The frontier's own profit. Its nodes are even in the normal score of π, so the steep end is resolved."""

    lowest, highest = LOWEST_RELIABILITY, HIGHEST_RELIABILITY

    def __init__(self, rooms: Hospital) -> None:
        scores = np.linspace(ndtri(self.lowest), ndtri(self.highest), 101)
        frontier = compute_frontier(rooms, "exact", (rooms.cases_per_room,), tuple(ndtr(scores)))
        self._profit = PchipInterpolator(scores, frontier.profit_per_day[0])

    def __call__(self, reliability: Floats) -> Floats:
        return np.asarray(self._profit(ndtri(reliability)))

    def slope(self, reliability: float) -> float:
        score = ndtri(reliability)
        return float(self._profit(score, 1) * np.sqrt(2 * np.pi) * np.exp(score * score / 2))


_typed = lru_cache(maxsize=4)(TypedCurve)
_computed = lru_cache(maxsize=16)(ComputedCurve)


def profit_curve(scenario: Scenario) -> ProfitCurve:
    extra = scenario.expansion
    if extra.profit_polynomial:
        return _typed(extra.profit_polynomial)
    rooms = scenario.extra_rooms
    require_steady_state(rooms.arrivals_per_day, rooms.rooms, rooms.cases_per_room, "expansion")
    return _computed(rooms)
