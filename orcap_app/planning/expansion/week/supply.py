"""A supply curve: a lower bound on what shifts cost, for any amount of the spill that they take."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from orcap_app.planning.arrays import Floats

NO_CASES = 1e-9
"""Fewer cases a day than this are a rounding error."""


@dataclass(frozen=True)
class SupplyCurve:
    """A row of steps, the cheapest first. Each takes so many cases a day, at so much a case."""

    rates: Floats
    sizes: Floats

    @classmethod
    def of_any_one(cls, rates: Floats, most: Floats) -> "SupplyCurve":
        """For a choice of one layout, each of which takes at `most` so many cases, for no less than its rate."""
        steps, taken, paid, costs = [], 0.0, 0.0, rates * most
        while len(larger := np.flatnonzero(most > taken + NO_CASES)):
            for_the_rest = (costs[larger] - paid) / (most[larger] - taken)
            next_up = larger[for_the_rest.argmin()]
            steps.append((for_the_rest.min(), most[next_up] - taken))
            taken, paid = most[next_up], costs[next_up]
        return cls(*np.reshape(steps, (-1, 2)).T)

    @classmethod
    def of_all(cls, curves: Iterable["SupplyCurve"], lost: float) -> "SupplyCurve":
        """For sources that can be used together. A step that is dearer than a `lost` case is never taken."""
        rates, sizes = np.hstack([np.empty((2, 0)), *((curve.rates, curve.sizes) for curve in curves)])
        order = np.argsort(rates)[: np.count_nonzero(rates < lost)]
        return cls(rates[order], sizes[order])

    def cheaper_than(self, rates: Floats) -> Floats:
        """How many cases a day can be had for less than each of these rates."""
        return np.append(0, self.sizes.cumsum())[np.searchsorted(self.rates, rates)]

    def least_cost(self, spill: Floats, lost: float) -> Floats:
        """A working day, with whatever is beyond the last step sent away."""
        taken, paid = np.append(0, self.sizes.cumsum()), np.append(0, (self.rates * self.sizes).cumsum())
        return np.interp(spill, taken, paid) + loss(spill - taken[-1] - 100 * NO_CASES, lost)


def loss(left: Floats, lost: float) -> Floats:
    """What it costs to send these cases away. That is nothing for none, even where `lost` is infinite."""
    return np.where(left > NO_CASES, lost * np.maximum(left, NO_CASES), 0)
