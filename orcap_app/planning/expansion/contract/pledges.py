"""Shifts that staff have said they would work, on terms that they were offered."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from orcap_app.planning.arrays import Floats
from orcap_app.planning.expansion.contract.parties import Goal, Utility

WEEKS_A_MONTH = 52 / 12
_DRAWS = 2000


@dataclass(frozen=True)
class Pledges:
    """One category's answers, in shifts a month; 0 is no. Those not asked are taken to be like those who were."""

    answers: tuple[int, ...]
    headcount: int

    @property
    def yes(self) -> int:
        return sum(answer > 0 for answer in self.answers)

    @property
    def share_of_yeses(self) -> float:
        return self.yes / len(self.answers)

    def said(self, days: int) -> float:
        """Shifts a month from those who answered alone. Nobody can work more than there are, on so many days a week."""
        return float(np.minimum(self.answers, days * WEEKS_A_MONTH).sum())

    @cached_property
    def _staff(self) -> tuple[Floats, Floats]:
        """Each answer, and by (draw, answer) how many of the whole staff would give it.

        Half a no and half a typical yes are added, so that a few answers that agree do not amount to certainty.
        """
        typical = sorted(filter(None, self.answers))[self.yes // 2] if self.yes else 1
        values = np.unique([*self.answers, 0, typical])
        given = np.array([self.answers.count(value) for value in values.tolist()])
        random = np.random.default_rng(0)
        chances = random.dirichlet(given + 0.5 * np.isin(values, (0, typical)), _DRAWS)
        return values, given + random.multinomial(max(self.headcount - len(self.answers), 0), chances)

    @property
    def volunteers(self) -> Floats:
        """By draw."""
        values, people = self._staff
        return np.asarray(people @ (values > 0), float)

    def offered(self, days: int) -> Floats:
        """As `said`, but estimated for the whole staff, by draw."""
        values, people = self._staff
        return np.asarray(people @ np.minimum(values, days * WEEKS_A_MONTH))

    @staticmethod
    def needed(people: float, days: int) -> float:
        """Shifts a month, for so many people on a shift."""
        return people * days * WEEKS_A_MONTH

    def chance_filled(self, people: float, days: int) -> float:
        return float(np.mean(self.offered(days) >= self.needed(people, days) - 1e-9))

    def yeses_that_must_hold(self, people: float, days: int) -> int | None:
        """How many yeses of average size would just fill the rota. None if all of them together do not."""
        said, needed = self.said(days), self.needed(people, days)
        return math.ceil(self.yes * needed / said - 1e-9) if said >= needed - 1e-9 and said else None


class Floor(NamedTuple):
    """The terms of an offer that a plan keeps to: its change in reliability, and one category's bonus."""

    change: float
    bonus: float


@dataclass(frozen=True)
class Answered:
    """A category's goal once staff have answered an offer. On any terms, it fills no more than its answers would."""

    prediction: Goal | None
    pledges: Pledges | None
    """None where too few of this category have answered."""
    confidence: float
    floor: Floor | None = None
    rests_on_yeses: bool = False
    """Whether they take the place of the prediction. They do only where the plan keeps to all that was offered."""

    def price(self, change: Floats, people: float, days: int, average: Floats) -> Floats:
        if self.pledges and self.pledges.chance_filled(people, days) < self.confidence:
            return np.full(np.shape(change), np.inf)
        price: Floats = np.zeros(np.shape(change))
        if not self.rests_on_yeses:
            price = self.prediction.price(change, people, days, average) if self.prediction else average
        if self.floor is None:
            return price
        return np.where(change >= self.floor.change - 1e-9, np.maximum(price, self.floor.bonus), np.inf)

    def most_turns(self) -> float:
        return self.prediction.most_turns() if self.prediction and not self.rests_on_yeses else math.inf

    def moved(self, mean: Utility, to: Utility) -> "Answered":
        return replace(self, prediction=self.prediction and self.prediction.moved(mean, to))
