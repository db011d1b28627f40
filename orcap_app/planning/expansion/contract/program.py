"""Program PP (section 7.1): the most profitable reliability and bonuses that every category accepts."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from orcap_app.errors import InputError
from orcap_app.planning.arrays import Floats
from orcap_app.planning.expansion.contract.parties import TINY, Party
from orcap_app.planning.rooms.profit_curve import ProfitCurve


@dataclass(frozen=True)
class Contract:
    """Terms and money per shift. Surpluses are in money per person, where the category values money."""

    reliability: float
    bonuses: dict[str, float]
    surpluses: dict[str, float | None]
    profit: float
    bonus_cost: float

    @property
    def net(self) -> float:
        return self.profit - self.bonus_cost


def priced(parties: Sequence[Party], today: float, reliability: float, profit: float) -> Contract | None:
    """The cheapest contract that promises this reliability, or None if a category refuses it."""
    change = np.array(reliability) - today
    bonuses = {party.name: float(party.bonus(change)) for party in parties}
    if math.inf in bonuses.values():
        return None
    surpluses = {
        p.name: 0.0 - float(p.utility.shortfall(change, bonuses[p.name])) / p.utility.bonus
        if p.utility.values_money
        else None
        for p in parties
    }
    return Contract(reliability, bonuses, surpluses, profit, sum(p.people * bonuses[p.name] for p in parties))


def refusers(parties: Sequence[Party], changes: Floats) -> tuple[str, ...]:
    """Who stands in the way when none of these changes gives a contract: alone if any does, else between them."""
    refuses = {party.name: np.isinf(party.bonus(changes)) for party in parties}
    alone = tuple(name for name, no in refuses.items() if no.all())
    return alone or tuple(name for name, no in refuses.items() if no.any())


@dataclass(frozen=True)
class Slopes:
    """A row of figure 2: the slope of net profit to the left (D⁻) and right (D⁺). None is infinite."""

    reliability: float
    names: tuple[str, ...]
    left: float | None
    right: float | None


def maximise(net: Callable[[Floats], Floats], candidates: Floats) -> float | None:
    """The global maximum over sorted candidates, refined between its neighbours.

    Among equals it is the highest reliability, which gives the staff more at no cost.
    """
    best = None
    for _ in range(4):
        values = net(candidates)
        top = values.max()
        if not np.isfinite(top):
            break
        index = int(np.flatnonzero(values >= top - 1e-14 * abs(top))[-1])
        best = float(candidates[index])
        around = candidates[max(index - 1, 0)], candidates[min(index + 1, len(candidates) - 1)]
        candidates = np.sort(np.append(np.linspace(*around, 40), best))
    return best


@dataclass(frozen=True)
class Program:
    curve: ProfitCurve
    today: float
    """π0, the current reliability."""
    parties: tuple[Party, ...]

    def _kink(self, party: Party, bonus: float | None = None) -> float:
        """The reliability at which this bonus, or else the fixed one or the least, just wins the average member."""
        utility = party.utility
        if bonus is None:
            bonus = party.least_bonus if party.fixed_bonus is None else party.fixed_bonus
        if abs(utility.reliability) <= TINY:
            return math.nan
        return self.today + float(utility.shortfall(np.zeros(()), bonus)) / utility.reliability

    def candidates(self, extra: Sequence[float] | Floats = ()) -> Floats:
        """A fine grid with every breakpoint in it."""
        capped = [self._kink(party, party.most_bonus) for party in self.parties if party.most_bonus]
        kinks = np.array([self.today, *map(self._kink, self.parties), *capped, *extra])
        return np.union1d(self.curve.grid, kinks[(kinks >= self.curve.lowest) & (kinks <= self.curve.highest)])

    def bonus(self, party: Party, reliability: Floats) -> Floats:
        return party.bonus(reliability - self.today)

    def bonus_cost(self, reliability: Floats) -> Floats:
        return sum((p.people * self.bonus(p, reliability) for p in self.parties), np.zeros_like(reliability))

    def net(self, reliability: Floats) -> Floats:
        return self.curve(reliability) - self.bonus_cost(reliability)

    def price(self, reliability: float) -> Contract | None:
        if not self.curve.lowest <= reliability <= self.curve.highest:
            raise InputError(
                f"The promised reliability must be from {self.curve.lowest:g} to {self.curve.highest:g} "
                f"on this profit curve, not {reliability:g}."
            )
        return priced(self.parties, self.today, reliability, self.curve.at(reliability))

    def solve(self, promised: float | None = None) -> Contract | None:
        """The optimum, or the price of a `promised` reliability. None when there is no contract."""
        reliability = maximise(self.net, self.candidates()) if promised is None else promised
        return None if reliability is None else self.price(reliability)

    def refusers(self, promised: float | None = None) -> tuple[str, ...]:
        return refusers(self.parties, (self.candidates() if promised is None else np.array([promised])) - self.today)

    def _slope(self, reliability: float, side: int) -> float | None:
        beside = reliability + side * 1e-9
        if not self.curve.lowest <= beside <= self.curve.highest or np.isinf(self.net(np.array(beside))):
            return None
        paid = [p for p in self.parties if p.fixed_bonus is None and self.bonus(p, np.array(beside)) > p.least_bonus]
        return self.curve.slope(beside) + sum(p.people * p.utility.reliability / p.utility.bonus for p in paid)

    def slopes(self) -> list[Slopes]:
        """The subgradient table of figure 2: both ends of the curve, and each breakpoint between them."""
        names: dict[float, tuple[str, ...]] = {self.curve.lowest: (), self.curve.highest: ()}
        for party in self.parties:
            if self.curve.lowest <= (kink := self._kink(party)) <= self.curve.highest:
                names[kink] = (*names.get(kink, ()), party.name)
        return [Slopes(at, names[at], self._slope(at, -1), self._slope(at, 1)) for at in sorted(names)]
