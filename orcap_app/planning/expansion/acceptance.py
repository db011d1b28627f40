"""Who would say yes: contracts judged by each respondent's own utility, and not the category's average."""

import math
from dataclasses import dataclass

import numpy as np

from orcap_app.planning.arrays import Floats
from orcap_app.planning.expansion.contract import Contract, Program, maximise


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


@dataclass(frozen=True)
class Target:
    """The share to win among the `people` of one category."""

    people: Floats
    share: float

    def price(self, change: Floats) -> Floats:
        needed = max(math.ceil(self.share * len(self.people) - 1e-9), 1)
        if needed > len(self.people):
            return np.full(np.shape(change), np.inf)
        return np.partition(asking_prices(self.people, change), needed - 1, axis=-1)[..., needed - 1]


def cheapest_contract(program: Program, targets: dict[str, Target]) -> Contract | None:
    """The best contract that wins each target. A category without one is won at its average utility."""

    def bonuses(reliability: Floats) -> dict[str, Floats]:
        change = reliability - program.today
        return {
            p.name: targets[p.name].price(change) if p.name in targets else p.utility.least_bonus(change)
            for p in program.parties
        }

    def net(reliability: Floats) -> Floats:
        paid = bonuses(reliability)
        return program.curve(reliability) - sum(party.people * paid[party.name] for party in program.parties)

    everyone = np.concatenate([np.zeros((0, 3)), *(target.people[:200] for target in targets.values())])
    swayed = everyone[abs(everyone[:, 1]) > 1e-12]
    best = maximise(net, program.candidates(program.today - swayed[:, 0] / swayed[:, 1]))
    if best is None:
        return None
    paid = {name: float(amount) for name, amount in bonuses(np.array(best)).items()}
    profit = program.curve.at(best)
    return Contract(best, paid, dict.fromkeys(paid), profit, profit - float(net(np.array(best))))
