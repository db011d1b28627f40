"""The categories that have to agree: what a shift is worth to each, and the bonus that wins it."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from orcap_app.planning.arrays import Floats

# Coefficients smaller than this are zero, and a shortfall smaller than this share of a utility is none.
TINY = 1e-12


@dataclass(frozen=True)
class Utility:
    """For one kind of shift: γ `shift`, α `reliability` and β `bonus`, on any scale and with any signs."""

    shift: float
    reliability: float
    bonus: float

    @property
    def values_money(self) -> bool:
        return self.bonus > TINY

    def scaled(self, part: float) -> "Utility":
        """For a shift that is minded so many times as much."""
        return Utility(part * self.shift, self.reliability, self.bonus)

    def shortfall(self, change: Floats, bonus: float = 0.0) -> Floats:
        """The utility that this shift lacks against today's, after a `change` in reliability."""
        lack = -self.shift - self.reliability * change - max(self.bonus, 0) * bonus
        return np.where(abs(lack) <= TINY * (abs(self.shift) + abs(self.reliability)), 0.0, lack)

    def price(self, change: Floats) -> Floats:
        """b*(π); infinite where money cannot make up the shortfall."""
        lack = np.maximum(self.shortfall(change), 0)
        return lack / self.bonus if self.values_money else np.where(lack > 0, np.inf, 0.0)


class Goal(Protocol):
    """Whom a contract has to win in a category, where that is not just its average member."""

    def price(self, change: Floats, people: float, days: int, average: Floats) -> Floats:
        """The least bonus that does so, for so many `people` on so many `days` a week.

        `average` is the bonus that wins the average member.
        """

    def most_turns(self) -> float:
        """How many shifts a week the whole category could work between them."""

    def moved(self, mean: Utility, to: Utility) -> "Goal":
        """The same goal, were the category's utility another."""


@dataclass(frozen=True)
class Party:
    """A category that has to agree. `people` is m_e × N_k; `fixed_bonus` is a negotiated amount."""

    name: str
    people: float
    utility: Utility
    fixed_bonus: float | None = None
    goal: Goal | None = None
    most_bonus: float | None = None
    """What pay rules allow."""
    least_bonus: float = 0
    """What is paid however little would win them."""
    bonus_step: float = 0
    days: int = 5
    """How often the shift runs in a week."""

    def bonus(self, change: Floats) -> Floats:
        """What one member is paid; infinite where the category refuses."""
        most = self.most_bonus if self.fixed_bonus is None else self.fixed_bonus
        price = self.utility.price(change)
        if self.goal:
            price = self.goal.price(change, self.people, self.days, price)
        paid = self._rounded_up(np.maximum(price, self.least_bonus))
        if most is None:
            return paid
        refuses = price > most + 1e-6 if self.goal else self.utility.shortfall(change, most) > 0
        return np.where(refuses, np.inf, np.minimum(paid, most) if self.fixed_bonus is None else self.fixed_bonus)

    def _rounded_up(self, amounts: Floats) -> Floats:
        step = self.bonus_step
        return step * np.abs(np.ceil(amounts / step - 1e-9)) if step else amounts

    def no_bonus_reliability(self, today: float) -> float | None:
        """π̂: the least reliability that needs no bonus. None when reliability does not help."""
        utility = self.utility
        return today - utility.shift / utility.reliability if utility.reliability > TINY else None
