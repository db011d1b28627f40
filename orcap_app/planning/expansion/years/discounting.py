"""Money in the future as money today. Every value that orcap gives is discounted here."""

import math
from dataclasses import dataclass

import numpy as np

from orcap_app.errors import InputError
from orcap_app.planning.arrays import Floats
from orcap_app.planning.inputs import Expansion

_NO_RATE = 1e-9


def discount(costs: Expansion, years: Floats | float) -> Floats:
    """Today's value of one unit that is paid so many years from now."""
    return np.asarray((1 + costs.cost_of_capital) ** -years)


def annuity(costs: Expansion, years: Floats | float) -> Floats:
    """Today's value of one unit a year for so many years, which need not be whole and may be endless."""
    rate = costs.cost_of_capital
    if rate >= _NO_RATE:
        early = 1 + rate if costs.cash_flow_timing == "start" else 1
        return np.asarray(early * -np.expm1(-years * math.log1p(rate)) / rate)
    if np.isinf(years).any():
        raise InputError(
            "An endless horizon (horizon_years = inf) needs a cost of capital above zero; "
            "otherwise both options are worth an endless amount."
        )
    return np.asarray(years, float)


@dataclass(frozen=True)
class CashFlow:
    """An outlay today, and then the same cash every year."""

    costs: Expansion
    outlay: float
    yearly: float

    def value_after(self, years: Floats | float) -> Floats:
        return self.yearly * annuity(self.costs, years) - self.outlay

    @property
    def npv(self) -> float:
        return float(self.value_after(self.costs.horizon_years))

    @property
    def years_to_recover(self) -> float | None:
        """When the yearly cash, discounted, has added up to the outlay. None is never."""
        if self.outlay * self.yearly <= 0:
            return None
        if (rate := self.costs.cost_of_capital) < _NO_RATE:
            return self.outlay / self.yearly
        share = self.outlay / self.yearly / float(annuity(self.costs, math.inf))
        return -math.log1p(-share) / math.log1p(rate) if share < 1 else None
