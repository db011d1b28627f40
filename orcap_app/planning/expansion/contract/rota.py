"""Whom the terms must win in a category: its average member, a share of it, or volunteers enough for a rota."""

import math
from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace

import numpy as np

from orcap_app.planning.arrays import Floats
from orcap_app.planning.expansion.contract.parties import Party, Utility
from orcap_app.planning.expansion.contract.population import EVEN_ODDS, Population


@dataclass(frozen=True)
class Rota:
    headcount: int
    shifts_each: float
    """What one volunteer works in a week."""

    def needs(self, people: float, days: int) -> int:
        """Volunteers, for so many people on a shift on so many days a week. Nobody works a shift twice."""
        return max(math.ceil(people * days / min(self.shifts_each, days) - 1e-9), 1)


@dataclass(frozen=True)
class Target:
    """Whom the terms must win in one category. Without a population, only the headcount can be checked."""

    population: Population | None
    average: bool = True
    share: float | None = None
    rota: Rota | None = None
    confidence: float = EVEN_ODDS
    """That the rota is filled."""

    def price(self, change: Floats, people: float, days: int, average: Floats) -> Floats:
        change, prices = np.asarray(change), [average if self.average else np.zeros(np.shape(change))]
        if self.rota and self.rota.needs(people, days) > self.rota.headcount:
            return np.full(change.shape, np.inf)
        if self.population and self.share:
            prices.append(self.population.share_price(change, self.share))
        if self.population and self.rota:
            needed = self.rota.needs(people, days)
            prices.append(self.population.rota_price(change, needed, self.rota.headcount, self.confidence))
        return np.asarray(np.max(prices, axis=0))

    def most_turns(self) -> float:
        return self.rota.headcount * self.rota.shifts_each if self.rota else math.inf

    def moved(self, mean: Utility, to: Utility) -> "Target":
        factors = np.array([new / old if old else 1 for old, new in zip(astuple(mean), astuple(to), strict=True)])
        return replace(self, population=self.population and self.population.scaled(factors))


def short_of(parties: Sequence[Party]) -> tuple[tuple[str, int, int], ...]:
    """The name, the volunteers needed and the headcount, wherever everyone would still be too few."""
    rotas = ((party, party.goal.rota) for party in parties if isinstance(party.goal, Target) and party.goal.rota)
    found = ((party.name, rota.needs(party.people, party.days), rota.headcount) for party, rota in rotas)
    return tuple(each for each in found if each[1] > each[2])
