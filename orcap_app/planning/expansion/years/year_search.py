"""One year: what it costs with any number of new rooms, and with any choice of the sources that cost money to launch.

A year picks its day lists, its rented rooms and its week. A week is slow to search, so each begins as a lower bound on
its cost, and is searched only once it lies on the best path that is known.
"""

from dataclasses import replace
from functools import reduce
from itertools import chain, combinations

import numpy as np

from orcap_app.planning.arrays import Floats
from orcap_app.planning.expansion.week.search import Week, WeekSearch
from orcap_app.planning.expansion.week.supply import Spill, Step
from orcap_app.planning.expansion.years.course import Year
from orcap_app.planning.expansion.years.day_rooms import DayRooms
from orcap_app.planning.expansion.years.paths import first_best
from orcap_app.planning.inputs import Scenario
from orcap_app.planning.sources import KINDS, OUTSOURCING, RENTED_ROOMS, CapacitySource

Sources = frozenset[CapacitySource]
_SAME_COST = 0.01
"""A working day. A bound that is exact may be this far off, by its allowance for rounding."""


class Choices:
    """Every set of launched sources that a year could have, the smallest first. A *choice* is an index into them.

    A year has exactly the sources of its choice. It may also use those that are `free` to launch, as it likes.
    """

    def __init__(self, scenario: Scenario, sources: Sources) -> None:
        costly = [source for source in scenario.sources if source in sources and scenario.launch_cost(source)]
        self.sources, self.free = sources, sources.difference(costly)
        every_set = chain.from_iterable(combinations(costly, size) for size in range(len(costly) + 1))
        self.sets = [frozenset(each) for each in every_set if self._can_share_a_week(frozenset(each))]
        prices = {source: scenario.launch_cost(source) for source in costly}
        self.launch_costs = np.array(
            [[sum(prices[source] for source in after - before) for after in self.sets] for before in self.sets], float
        )
        """By (last year's choice, this year's)."""
        of_the_week = [each - {RENTED_ROOMS} for each in self.sets]
        self.within = np.array([[other <= own for other in of_the_week] for own in of_the_week])
        """By (choice, another): whether the other's week has no source that this one's lacks."""

    @staticmethod
    def _can_share_a_week(sources: Sources) -> bool:
        return sum(kind.follows_day_lists for kind in KINDS if kind in sources) <= 1


def spill_of(scenario: Scenario, day: DayRooms, demand: float, sources: Sources) -> Spill:
    outsourcing, step = scenario.outsourcing, None
    if outsourcing and OUTSOURCING in sources:
        most = outsourcing.most_per_year
        step = Step(
            outsourcing.cost_per_case, demand if most is None else most / scenario.hospital.working_days_per_year
        )
    return Spill(day.spill, demand, day.fuller, step, day.lists)


class YearSearch:
    """Its arrays are by (option, choice), where an *option* is an index into the year's numbers of day lists."""

    def __init__(self, bare: Year, days: list[DayRooms], weeks: WeekSearch, choices: Choices, sources: Sources) -> None:
        """`bare` has the year's number and demand. The year may have no other `sources` than these."""
        self._bare, self._scenario, self._days, self._weeks = bare, bare.scenario, days, weeks
        self._choices, self._sources = choices, sources
        self._new_rooms = np.array([day.new_rooms for day in days])
        self._costs = self._least_costs()
        """A working day, without rent. Each is a lower bound, unless its year has been found."""
        self._found: dict[tuple[int, int], Year] = {}
        self._looked_at: set[tuple[int, int]] = set()
        self._rents = self._rents_by_choice()
        self._by_rooms_built: dict[int, Floats] = {}
        self._cheapest: dict[tuple[int, int], Year] = {}

    def _permitted(self, choice: int) -> Sources:
        return self._choices.sets[choice] | (self._choices.free & self._sources)

    def _spill(self, option: int, choice: int) -> Spill:
        return spill_of(self._scenario, self._days[option], self._bare.demand, self._permitted(choice))

    def _least_costs(self) -> Floats:
        spills, by_day = np.array([(day.spill, day.extra_cost) for day in self._days]).T
        costs = np.full((len(self._days), len(self._choices.sets)), np.inf)
        weeks: dict[Sources, Floats] = {}
        for choice, own in enumerate(self._choices.sets):
            if own <= self._sources:
                if (of_the_week := own - {RENTED_ROOMS}) not in weeks:
                    kinds = [kind for kind in KINDS if kind in self._permitted(choice)]
                    # The most lists have the most space, so theirs bounds every option's.
                    weeks[of_the_week] = self._weeks.least_costs(spills, self._spill(-1, choice), kinds)
                costs[:, choice] = by_day + weeks[of_the_week]
        return costs

    def _rents_by_choice(self) -> Floats:
        """A working day, by (rooms rented, choice). It is infinite where the choice does not allow so many."""
        rented, sets = self._scenario.rented, self._choices.sets
        if rented is None or RENTED_ROOMS not in self._sources:
            return np.zeros((1, len(sets)))
        rooms = np.arange(min(rented.most_rooms, max(self._new_rooms[-1], 1)) + 1)[:, None]
        rents = np.array([RENTED_ROOMS in each for each in sets])
        allowed = (RENTED_ROOMS in self._choices.free) | (rents == (rooms > 0))
        return np.where(
            allowed, rooms * rented.cost_per_room_year / self._scenario.hospital.working_days_per_year, np.inf
        )

    def costs(self, most_built: int) -> Floats:
        """A working day, by (rooms built, choice), as far as is known. A year need not use every room that it has."""
        if most_built not in self._by_rooms_built:
            self._by_rooms_built[most_built] = self._with_rent(most_built)
        return self._by_rooms_built[most_built]

    def _with_rent(self, most_built: int) -> Floats:
        rooms = np.arange(most_built + len(self._rents))
        by_rooms = np.minimum.accumulate(self._costs)[np.searchsorted(self._new_rooms, rooms, side="right") - 1]
        with_rent = (by_rooms[rented : rented + most_built + 1] + rent for rented, rent in enumerate(self._rents))
        return reduce(np.minimum, with_rent)

    def _best(self, built: int, choice: int) -> tuple[float, int, int]:
        """The least cost that is known for this state, with its option and its rented rooms."""
        reach = np.searchsorted(self._new_rooms, built + np.arange(len(self._rents)), side="right")
        costs = np.minimum.accumulate(self._costs[:, choice])[reach - 1] + self._rents[:, choice]
        rented = first_best(-costs)
        return float(costs[rented]), first_best(-self._costs[: reach[rented], choice]), rented

    def year(self, built: int, choice: int) -> Year | None:
        """The cheapest year in this state, if it costs what `costs` said. Otherwise those have now risen."""
        if (built, choice) not in self._cheapest:
            expected, option, rented = self._best(built, choice)
            while (option, choice) not in self._found:
                self._search(option, choice)
                cost, option, rented = self._best(built, choice)
                if cost > expected + _SAME_COST:
                    return None
            year = replace(self._found[option, choice], built_rooms=built, rented_rooms=rented)
            self._cheapest[built, choice] = year
        return self._cheapest[built, choice]

    def _search(self, option: int, choice: int) -> None:
        """At first the week may leave out shifts of its choice, which teaches more: it bounds every smaller choice."""
        self._by_rooms_built.clear()
        sets, within = self._choices.sets, self._choices.within[choice]
        kinds = [kind for kind in KINDS if kind in self._permitted(choice)]
        required = [kind for kind in kinds if kind in sets[choice]] if (option, choice) in self._looked_at else []
        week = self._weeks.cheapest(self._spill(option, choice), kinds, required)
        alike = within & self._choices.within[:, choice]
        self._looked_at.update((option, each) for each in np.flatnonzero(alike).tolist())
        bounded = alike if required else within
        if week is None:
            self._costs[option, bounded] = np.inf
            return
        day = self._days[option]
        year = replace(self._bare, day=day.with_more(week.on_fuller_lists) if day.fuller else day, week=week)
        self._costs[option, bounded] = np.maximum(self._costs[option, bounded], sum(year.costs.values()))
        for other in np.flatnonzero(bounded).tolist():
            if (option, other) not in self._found and self._suits(week, sets[other]):
                self._record(option, other, year)

    def _suits(self, week: Week, chosen: Sources) -> bool:
        """Whether the week has just the shifts of this choice, and outsources only if it may."""
        has = frozenset([*week.shifts, *[OUTSOURCING] * bool(week.outsourced)])
        return chosen <= self._sources and chosen.intersection(KINDS) <= has <= chosen | self._choices.free

    def _record(self, option: int, choice: int, year: Year) -> None:
        kept_open = _kept_open(year) if OUTSOURCING in self._choices.sets[choice] else year
        if kept_open:
            self._found[option, choice] = kept_open
        self._costs[option, choice] = sum(kept_open.costs.values()) if kept_open else np.inf


def _kept_open(year: Year) -> Year | None:
    """With at least one case outsourced, which saves launching it again. None if it may not have even one."""
    scenario, week, day = year.scenario, year.week, year.day
    assert scenario.outsourcing is not None
    if week.outsourced:
        return year
    if scenario.outsourcing.most_per_year is not None and scenario.outsourcing.most_per_year < 1:
        return None
    one_case = min(1 / scenario.hospital.working_days_per_year, day.cases_per_day)
    lighter = replace(day, cases_per_day=day.cases_per_day - one_case)
    return replace(year, day=lighter, week=replace(week, outsourced=one_case))
