"""When to build: the path of rooms that is worth most, with each year's cheapest week.

A week is slow to search, so each starts as a bound on its cost. The best path is found, its weeks are searched, and
this repeats until the best path has no bound left on it. Years and rooms far from it are never searched.
"""

import numpy as np

from orcap_app.planning.arrays import Floats, Ints
from orcap_app.planning.expansion.contract.terms import WeekTerms
from orcap_app.planning.expansion.week.memory import MEMORY
from orcap_app.planning.expansion.week.search import Week
from orcap_app.planning.expansion.years.course import Course, CourseName, FirstStep, Year
from orcap_app.planning.expansion.years.day_rooms import day_rooms
from orcap_app.planning.expansion.years.timeline import timeline_of
from orcap_app.planning.inputs import Scenario
from orcap_app.planning.sources import KINDS, ShiftKind
from orcap_app.progress import Progress

Kinds = tuple[ShiftKind, ...]


def _first_best(values: Floats) -> int:
    """Among values that differ only by rounding, the first: the fewest rooms."""
    best = values.max()
    return int(np.argmax(values >= best - 1e-12 * abs(best) - 1e-9))


class Builder:
    """Takes a scenario and its terms, and finds courses for them. Its arrays are by (year, new rooms in use)."""

    def __init__(self, scenario: Scenario, terms: WeekTerms, progress: Progress) -> None:
        self._scenario, self.progress, self.timeline = scenario, progress, timeline_of(scenario)
        self._extras = self.timeline.extra_cases.tolist()
        self._demands = [scenario.hospital.arrivals_per_day + extra for extra in self._extras]
        self._days = day_rooms(scenario, self._extras)
        self.most_rooms = max(map(len, self._days)) - 1
        """The most that any year could use."""
        self._spills = np.zeros((len(self._days), self.most_rooms + 1))
        self._day_costs = np.full(self._spills.shape, np.inf)
        for at, days in enumerate(self._days):
            self._spills[at, : len(days)] = [day.spill for day in days]
            self._day_costs[at, : len(days)] = [day.extra_cost for day in days]
        self._weeks = MEMORY.search(scenario, terms, self.timeline.lost_per_case, float(self._spills.max()))

    def year(self, at: int, built: int, used: int, kinds: Kinds) -> Year:
        """The year at this index, with so many new rooms `built` and `used`, and its cheapest week."""
        day, extra = self._days[at][used], self._extras[at]
        # If no week works, all is sent away. Where that is forbidden it costs infinitely much, and the course fails.
        week = self._weeks.cheapest(day.spill, self._demands[at], kinds) or Week(sent_away=day.spill)
        return Year(self._scenario, at + 1, extra, built, day, week, self.timeline.lost_per_case)

    def _best_path(self, costs: Floats, most_rooms: int, ordered: int | None) -> Ints:
        """The rooms open in each year, by dynamic programming. `costs` are a working day, by the rooms in use.

        A room's price is what it costs less what is left of it. `ordered` fixes the first twelve months' orders.
        """
        timeline, rooms = self.timeline, np.arange(most_rooms + 1)
        days = self._scenario.hospital.working_days_per_year
        upkeep = self._scenario.expansion.running_cost_per_room_year * rooms
        # A year need not use every room that it has.
        yearly = days * np.minimum.accumulate(costs[:, : most_rooms + 1], axis=1) + upkeep
        # Forwards: for each number of rooms, the most that the years so far can be worth if they end with so many.
        prices, values = timeline.room_cost - timeline.room_left, [np.where(rooms == 0, 0.0, -np.inf)]
        for at, can_open in enumerate(timeline.can_open):
            price = prices[at] * rooms
            opened = np.maximum.accumulate(values[-1] + price) - price if can_open else values[-1]
            values.append(opened - timeline.weights[at] * yearly[at])
            if ordered is not None and at == timeline.first_orders - 1:
                values[-1] = np.where(rooms == ordered, values[-1], -np.inf)
        # Backwards: the rooms of the year before that led to the best end.
        path = [_first_best(values[-1])]
        for at in range(len(timeline) - 1, 0, -1):
            before = (values[at] + prices[at] * rooms)[: path[-1] + 1]
            path.append(_first_best(before) if timeline.can_open[at] else path[-1])
        return np.array(path[::-1])

    def best(self, name: CourseName, kinds: Kinds, may_build: bool, first_step: FirstStep | None = None) -> Course:
        """The most valuable course that has no other kinds of shift than these.

        With a `first_step`, its rooms are ordered and the first year has no other shifts than its own.
        """
        permitted = [kinds] * len(self.timeline)
        ordered, most = first_step and first_step.built_rooms, self.most_rooms if may_build else 0
        each_year = zip(self._spills, self._demands, strict=True)
        costs = self._day_costs + [self._weeks.least_cost(spills, demand, kinds) for spills, demand in each_year]
        if first_step:
            permitted[0] = tuple(kind for kind in kinds if kind in first_step.shifts)
            most = max(most, first_step.built_rooms)
            costs = np.pad(costs, [(0, 0), (0, max(most - self.most_rooms, 0))], constant_values=np.inf)
        searched: set[tuple[int, int]] = set()
        while True:
            path = self._best_path(costs, most, ordered).tolist()
            used = [_first_best(-costs[at, : built + 1]) for at, built in enumerate(path)]
            years = tuple(self.year(at, path[at], used[at], permitted[at]) for at in range(len(path)))
            if searched.issuperset(enumerate(used)):
                return Course(name, self.timeline, years)
            searched.update(enumerate(used))
            self.progress(min(len(searched) / (3 * len(path)), 0.99))
            for at, year in enumerate(years):
                costs[at, used[at]] = sum(year.costs.values())

    def level(self, built: int) -> Course:
        """For a plan with no outlook: so many rooms, built today."""
        self.progress(built / (self.most_rooms + 1))
        return Course(None, self.timeline, (self.year(0, built, built, KINDS),))
