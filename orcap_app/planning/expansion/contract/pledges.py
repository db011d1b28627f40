"""Shifts that staff have said they would work, on terms that they were offered."""

import math
from dataclasses import dataclass
from functools import cached_property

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
        """By draw, like `offered`."""
        values, people = self._staff
        return np.asarray(people @ (values > 0), float)

    def offered(self, days: int) -> Floats:
        """Shifts a month. Nobody can work more than there are, on so many days a week."""
        values, people = self._staff
        return np.asarray(people @ np.minimum(values, days * WEEKS_A_MONTH))

    @staticmethod
    def needed(people: float, days: int) -> float:
        """Shifts a month, for so many people on a shift."""
        return people * days * WEEKS_A_MONTH

    def chance_filled(self, people: float, days: int) -> float:
        return float(np.mean(self.offered(days) >= self.needed(people, days) - 1e-9))

    def yeses_that_must_hold(self, people: float, days: int) -> int:
        """If as many in proportion hold among those who were not asked. More than `yes` if the rota is short."""
        offered = max(float(np.median(self.offered(days))), 1e-9)
        return math.ceil(max(self.yes, 1) * self.needed(people, days) / offered - 1e-9)


@dataclass(frozen=True)
class AsOffered:
    """The goal of a category once an offer has been put to staff: no worse terms, and no more than it would fill."""

    least_change: float
    bonus: float
    pledges: Pledges | None
    """None where too few have answered, and the category is still won as `otherwise` says."""
    confidence: float
    otherwise: Goal | None

    def price(self, change: Floats, people: float, days: int, average: Floats) -> Floats:
        if self.pledges:
            price = np.array(0 if self.pledges.chance_filled(people, days) >= self.confidence else np.inf)
        else:
            price = self.otherwise.price(change, people, days, average) if self.otherwise else average
        return np.where(change >= self.least_change - 1e-9, np.maximum(price, self.bonus), np.inf)

    def most_turns(self) -> float:
        return self.otherwise.most_turns() if self.otherwise and not self.pledges else math.inf

    def moved(self, mean: Utility, to: Utility) -> "AsOffered":
        otherwise = self.otherwise and self.otherwise.moved(mean, to)
        return AsOffered(self.least_change, self.bonus, self.pledges, self.confidence, otherwise)
