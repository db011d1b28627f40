"""Supply curves: what it costs to take any amount of the spill, with the cheapest source first."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from orcap_app.planning.arrays import Floats

NO_CASES = 1e-9
"""Fewer cases a day than this are a rounding error."""


class Step(NamedTuple):
    """Up to so many cases a day, at so much a case."""

    rate: float
    size: float


@dataclass(frozen=True)
class SupplyCurve:
    """A row of steps, the cheapest first. For shifts, which come in lumps, it is only a lower bound."""

    rates: Floats
    sizes: Floats

    @classmethod
    def of_steps(cls, steps: Iterable[tuple[float, float]]) -> "SupplyCurve":
        return cls(*np.array(sorted(steps), float).reshape(-1, 2).T)

    @classmethod
    def of_any_one(cls, rates: Floats, most: Floats) -> "SupplyCurve":
        """For a choice of one layout, each of which takes at `most` so many cases, for no less than its rate."""
        steps, taken, paid, costs = [], 0.0, 0.0, rates * most
        while len(larger := np.flatnonzero(most > taken + NO_CASES)):
            for_the_rest = (costs[larger] - paid) / (most[larger] - taken)
            next_up = larger[for_the_rest.argmin()]
            steps.append((float(for_the_rest.min()), float(most[next_up] - taken)))
            taken, paid = most[next_up], costs[next_up]
        return cls.of_steps(steps)

    @classmethod
    def of_all(cls, curves: Iterable["SupplyCurve"], lost: float) -> "SupplyCurve":
        """For sources that can be used together. A step that is dearer than a `lost` case is never taken."""
        each = [(curve.rates, curve.sizes) for curve in curves]
        rates, sizes = map(np.concatenate, zip(*each, strict=True))
        order = np.argsort(rates)[: np.count_nonzero(rates < lost)]
        return cls(rates[order], sizes[order])

    @cached_property
    def _corners(self) -> Floats:
        """The cases taken before each step and after the last, and what they cost."""
        corners = np.zeros((2, len(self.sizes) + 1))
        corners[:, 1:] = self.sizes.cumsum(), (self.rates * self.sizes).cumsum()
        return corners

    def cheaper_than(self, rates: Floats) -> Floats:
        """How many cases a day can be had for less than each of these rates."""
        return self._corners[0][np.searchsorted(self.rates, rates)]

    def least_cost(self, spill: Floats, lost: float) -> Floats:
        """A working day, with whatever is beyond the last step sent away."""
        taken, paid = self._corners
        return np.interp(spill, taken, paid) + loss(spill - taken[-1] - 100 * NO_CASES, lost)


def loss(left: Floats, lost: float) -> Floats:
    """What it costs to send these cases away. That is nothing for none, even where `lost` is infinite."""
    return np.where(left > NO_CASES, lost * np.maximum(left, NO_CASES), 0)


class Spill(NamedTuple):
    """The cases of today's mix a working day that a week has to deal with, and what can take them besides shifts."""

    cases: float
    demand: float
    """All of the hospital's cases a day, which sets the size of the pools."""
    fuller_lists: tuple[Step, ...] = ()
    """The space on the day lists that costs much overtime."""
    outsourcing: Step | None = None
    day_lists: float = math.inf
    """A week. No more than these can be made longer."""

    @property
    def steps(self) -> list[Step]:
        return [*self.fuller_lists, *filter(None, [self.outsourcing])]

    def besides_shifts(self, lost: float) -> SupplyCurve:
        return SupplyCurve.of_steps(step for step in self.steps if step.rate < lost)

    def shared_out(self, left: float, lost: float) -> tuple[float, float, float]:
        """Of the cases that shifts have `left`: those on fuller lists, those outsourced, and those sent away."""
        on_lists = outsourced = 0.0
        for step in sorted(self.steps):
            taken = min(left, step.size) if step.rate < lost and left > NO_CASES else 0.0
            left -= taken
            if step is self.outsourcing:
                outsourced = taken
            else:
                on_lists += taken
        return on_lists, outsourced, left if left > 200 * NO_CASES else 0.0
