"""The best path through the years, by dynamic programming. A year's state is its new rooms and its sources."""

import numpy as np

from orcap_app.planning.arrays import Floats
from orcap_app.planning.expansion.years.timeline import Timeline


def first_best(values: Floats) -> int:
    """Among values that differ only by rounding, the first: the fewest rooms, lists or sources."""
    best = values.max()
    return int(np.argmax(values >= best - 1e-12 * abs(best) - 1e-9))


def best_path(
    timeline: Timeline, yearly: list[Floats], launch_costs: Floats, ordered: int | None
) -> list[tuple[int, int]]:
    """The rooms that are open in each year, and its choice.

    Each year has its whole cost by (rooms, choice). `launch_costs` are by (last year's choice, this year's), and the
    first choice, which is to have nothing, is today's. `ordered` fixes the first twelve months' orders.
    """
    rooms = np.arange(len(yearly[0]))[:, None]
    prices = timeline.room_cost - timeline.room_left  # What a room costs, less what is left of it.
    today = np.full(yearly[0].shape, -np.inf)
    today[0, 0] = 0
    # Forwards: for each state, the most that the years so far can be worth if they end in it.
    values = [today]
    for at, can_open in enumerate(timeline.can_open):
        price = prices[at] * rooms
        opened = np.maximum.accumulate(values[-1] + price) - price if can_open else values[-1]
        launched = (opened[:, :, None] - timeline.weights[at] * launch_costs).max(axis=1)
        values.append(launched - timeline.weights[at] * yearly[at])
        if ordered is not None and at == timeline.first_orders - 1:
            values[-1] = np.where(rooms == ordered, values[-1], -np.inf)
    # Backwards: the state of the year before that led to the best end.
    path = [divmod(first_best(values[-1].ravel()), len(launch_costs))]
    for at in range(len(timeline) - 1, 0, -1):
        built, choice = path[-1]
        before = values[at] + prices[at] * rooms - timeline.weights[at] * launch_costs[:, choice]
        reachable = rooms <= built if timeline.can_open[at] else rooms == built
        path.append(divmod(first_best(np.where(reachable, before, -np.inf).ravel()), len(launch_costs)))
    return path[::-1]
