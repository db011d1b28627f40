"""Of many ways to do some cases at some cost, the few that are worth keeping."""

import numpy as np
from scipy.optimize import isotonic_regression

from orcap_app.planning.arrays import Flags, Floats, Ints


def beats_all_before(costs: Floats) -> Flags:
    return np.asarray(costs < np.minimum.accumulate(np.append(np.inf, costs))[:-1])


def unbeaten(cases: Floats, costs: Floats) -> Ints:
    """The places of those that cost less than any other that does as many cases. The fewest cases come first."""
    order = np.lexsort([costs, -cases.round(9)])
    return order[beats_all_before(costs[order])][::-1]


def lower_hull(cases: Floats, costs: Floats) -> Floats:
    """For unbeaten ways, in order: what each would cost if its cases could be done by any blend of two others."""
    if len(cases) < 3:
        return costs
    widths = np.diff(cases)
    rates = isotonic_regression(np.diff(costs) / widths, weights=widths).x
    return np.asarray(costs[0] + np.append(0, np.cumsum(rates * widths)))


def best_of_each(groups: Ints, losses: Floats) -> Ints:
    """The place of the smallest loss in each group, in the order of the groups."""
    order = np.lexsort([losses, groups])
    return order[np.diff(groups[order], prepend=-1) != 0]


def nearest_to_the_hull(cases: Floats, costs: Floats, most: int) -> Ints:
    """Of unbeaten ways, in order: the smallest, the largest, and the best for its size in each of `most` bands."""
    if len(cases) <= most:
        return np.arange(len(cases))
    bands = (most * cases / cases[-1]).astype(int)
    return np.union1d(best_of_each(bands, costs - lower_hull(cases, costs)), [0, len(cases) - 1])
