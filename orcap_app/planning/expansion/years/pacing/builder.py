"""The courses of a scenario that has a waiting list."""

import math

import numpy as np

from orcap_app.planning.expansion.contract.terms import WeekTerms
from orcap_app.planning.expansion.week.full_weeks import FullWeeks
from orcap_app.planning.expansion.week.memory import MEMORY
from orcap_app.planning.expansion.week.search import Week
from orcap_app.planning.expansion.years.building import most_built, sources_by_year, with_launches
from orcap_app.planning.expansion.years.course import Course, CourseName, FirstStep, Year
from orcap_app.planning.expansion.years.day_rooms import require_few_enough_rooms, rooms_needed
from orcap_app.planning.expansion.years.pacing.by_day import by_day, day_with
from orcap_app.planning.expansion.years.pacing.pace import Pace
from orcap_app.planning.expansion.years.pacing.ways import Ways, ways_of
from orcap_app.planning.expansion.years.timeline import Timeline, timeline_of
from orcap_app.planning.expansion.years.waiting_list import WaitingList
from orcap_app.planning.expansion.years.year_search import Choices, Sources
from orcap_app.planning.inputs import Scenario
from orcap_app.progress import Progress

_HEADROOM = 1.1
"""Capacity comes in lumps, so a year may do somewhat more than keep up."""
_POOLS_GROW_BY = 1.1
"""The pools follow the demand in steps of this size, and never run ahead of it. Years in between share their ways."""


def _most_cases(waiting: WaitingList, timeline: Timeline) -> float:
    """That a year has a use for: to keep up, or to clear at once what builds up until a room opens and it is due."""
    years = max(waiting.stated.by_year, 1 + int(np.count_nonzero(~timeline.can_open)))
    to_clear = float((waiting.at_todays_pace - waiting.shortest)[:years].max())
    return max(waiting.todays_cases + to_clear, _HEADROOM * float(waiting.joining.max()))


class ListBuilder:
    """Takes a scenario and its terms, and finds courses for them. With no terms, they have no shifts."""

    def __init__(self, scenario: Scenario, terms: WeekTerms | None, progress: Progress) -> None:
        self._scenario, self.progress, self.timeline = scenario, progress, timeline_of(scenario)
        hospital, waiting, days = scenario.hospital, self.timeline.waiting_list, scenario.hospital.working_days_per_year
        assert waiting
        most_extra = _most_cases(waiting, self.timeline) / days - hospital.arrivals_per_day
        require_few_enough_rooms(scenario, most_extra)
        self._most_rooms = rooms_needed(scenario, most_extra) - hospital.rooms
        could_have = most_built(scenario, frozenset(scenario.sources), self._most_rooms)
        could_have += scenario.rented.most_rooms if scenario.rented else 0
        self._day = by_day(scenario, hospital.arrivals_per_day + most_extra, could_have)
        self._search = MEMORY.search(scenario, terms, math.inf, most_extra)
        steps = np.floor(np.log(waiting.new_cases / waiting.new_cases[0]) / math.log(_POOLS_GROW_BY))
        demands = waiting.new_cases[0] / days * _POOLS_GROW_BY**steps
        self._pool_demands: list[float] = np.minimum(demands, self._search.enough_demand()).tolist()

    def _ways(self, choices: Choices, sources: Sources, first_step: FirstStep | None) -> list[Ways]:
        """Those that are open to each year. A `first_step` settles the rooms of the years that it orders for."""
        scenario, timeline = self._scenario, self.timeline
        most = most_built(scenario, sources, self._most_rooms, first_step)
        years = list(zip(self._pool_demands, sources_by_year(sources, first_step, len(timeline)), strict=True))
        shared: dict[tuple[float, Sources], Ways] = {}
        for demand, own in dict.fromkeys(years):
            self.progress(len(shared) / len(years))
            shared[demand, own] = ways_of(scenario, self._day, self._search.when_full(demand), choices, own, most)
        found = []
        for at, ways in enumerate(shared[year] for year in years):
            if not timeline.can_open[at]:
                ways = ways.rows(np.flatnonzero(ways.built == 0))
            elif first_step and at < timeline.first_orders:
                ways = ways.rows(np.flatnonzero(ways.built == first_step.built_rooms))
            found.append(ways)
        return found

    def _year(self, at: int, way: Ways, weeks: list[FullWeeks], done: float) -> Year:
        """Cases that it leaves undone come off its outsourcing as far as that has leeway, and then off its lists."""
        scenario, day, load = self._scenario, self._day, int(way.load[0])
        days = scenario.hospital.working_days_per_year
        undone = round(float(way.cases[0]) - done, 7) / days
        not_outsourced = min(undone, float(day.leeway[load])) if day.outsourced[load] else 0.0
        return Year(
            scenario,
            number=at + 1,
            extra_cases=float(way.cases[0]) / days - undone - scenario.hospital.arrivals_per_day,
            built_rooms=int(way.built[0]),
            day=day_with(scenario, int(day.lists[load]), float(day.on_lists[load]) - (undone - not_outsourced)),
            week=Week(
                weeks[way.kinds[0]].shifts(int(way.week[0])), outsourced=float(day.outsourced[load]) - not_outsourced
            ),
            lost_per_case=math.inf,
            rented_rooms=int(way.rented[0]),
        )

    def best(self, name: CourseName, sources: Sources, first_step: FirstStep | None = None) -> Course:
        """The most valuable course that has no other sources than these, and meets the standard as soon as they can."""
        choices = Choices(self._scenario, sources)
        ways = self._ways(choices, sources, first_step)
        path = Pace(self.timeline, ways, choices.launch_costs, self._scenario.hospital.margin_per_case).best()
        years = [
            self._year(at, way, self._search.when_full(self._pool_demands[at]), done)
            for at, (way, done) in enumerate(path)
        ]
        return Course(name, self.timeline, with_launches(years))
