"""Who would say yes: contracts judged by each respondent's own utility, and not the category's average."""

import math
from dataclasses import astuple, dataclass

import numpy as np

from orcap_app.planning.arrays import Floats
from orcap_app.planning.expansion.contract import Utility


def asking_prices(people: Floats, change: Floats) -> Floats:
    """The least bonus that wins each person, by (change in reliability, person); infinite if none does.

    `people` has a row of γ, α and β per person. A bonus can be declined, so it never puts anyone off.
    """
    evening, reliability, bonus = people.T
    lack = -evening - reliability * np.asarray(change)[..., None]
    scale = 1e-9 * (abs(evening) + abs(reliability))
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(lack <= scale, 0.0, np.where(bonus > 1e-12, lack / bonus, np.inf))


def share_accepting(people: Floats, change: float, bonus: Floats | float) -> Floats:
    prices = np.sort(asking_prices(people, np.array(change)))
    return np.searchsorted(prices, np.asarray(bonus) + 1e-6, side="right") / len(people)


@dataclass(frozen=True, eq=False)
class Target:
    """The share to win among the `people` of one category."""

    people: Floats
    share: float

    def price(self, change: Floats, people: float) -> Floats:
        needed = max(math.ceil(self.share * len(self.people) - 1e-9), 1)
        if needed > len(self.people):
            return np.full(np.shape(change), np.inf)
        return np.partition(asking_prices(self.people, change), needed - 1, axis=-1)[..., needed - 1]

    def kinks(self) -> Floats:
        swayed = self.people[:200][abs(self.people[:200, 1]) > 1e-12]
        return -swayed[:, 0] / swayed[:, 1]

    def moved(self, mean: Utility, to: Utility) -> "Target":
        factors = [new / old if old else 1 for old, new in zip(astuple(mean), astuple(to), strict=True)]
        return Target(self.people * factors, self.share)
