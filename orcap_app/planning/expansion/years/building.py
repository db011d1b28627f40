"""When to build and what to launch: the course that is worth most, with each year's cheapest week.

Every year starts as bounds on its costs. The best path is found, its weeks are searched, and this repeats until the
best path has no bound left on it. Years, rooms and sources far from it are never searched.
"""

from dataclasses import replace
from itertools import count
from threading import Lock

import numpy as np

from orcap_app.planning.expansion.contract.terms import WeekTerms
from orcap_app.planning.expansion.week.memory import MEMORY
from orcap_app.planning.expansion.week.search import Week
from orcap_app.planning.expansion.years.course import Course, CourseName, FirstStep, Year
from orcap_app.planning.expansion.years.day_rooms import DayRooms, day_rooms
from orcap_app.planning.expansion.years.paths import best_path, first_best
from orcap_app.planning.expansion.years.timeline import timeline_of
from orcap_app.planning.expansion.years.year_search import Choices, Sources, YearSearch
from orcap_app.planning.inputs import Scenario
from orcap_app.planning.sources import KINDS, LAUNCHED, NEW_ROOMS
from orcap_app.progress import Progress

_USUAL_ROUNDS = 8
"""Of finding a path and searching its weeks. It only sets how fast progress seems."""


def with_launches(years: list[Year]) -> tuple[Year, ...]:
    each = [(), *((*year.week.shifts, *year.others) for year in years)]
    return tuple(
        replace(year, launched=tuple(source for source in LAUNCHED if source in own and source not in before))
        for year, before, own in zip(years, each, each[1:], strict=False)
    )


def most_built(scenario: Scenario, sources: Sources, useful: int, first_step: FirstStep | None = None) -> int:
    """The most new rooms that a course may have, where no year has a use for more than so many."""
    allowed = scenario.expansion.most_new_rooms if NEW_ROOMS in sources else 0
    most = useful if allowed is None else min(allowed, useful)
    return max(most, first_step.built_rooms) if first_step else most


def sources_by_year(sources: Sources, first_step: FirstStep | None, years: int) -> list[Sources]:
    """After a `first_step`, the first year launches nothing that the step does not."""
    not_started = set(LAUNCHED).difference(first_step.shifts, first_step.others) if first_step else set()
    return [sources - not_started, *[sources] * (years - 1)]


class Builder:
    """Takes a scenario and its terms, and finds courses for them. With no terms, they have no shifts."""

    def __init__(self, scenario: Scenario, terms: WeekTerms | None, progress: Progress) -> None:
        self._scenario, self.progress, self.timeline = scenario, progress, timeline_of(scenario)
        self._extras = tuple(self.timeline.extra_cases.tolist())
        self._days = day_rooms(scenario, self._extras)
        self.most_rooms = max(days[-1].new_rooms for days in self._days)
        """The most that any year could use."""
        largest_spill = max(days[0].spill for days in self._days)
        self._weeks = MEMORY.search(scenario, terms, self.timeline.lost_per_case, largest_spill)
        self._searches: dict[tuple[int, Sources, Sources], YearSearch] = {}
        self._lock = Lock()
        """Years learn as they are searched, and any thread may ask a plan for a course that it has put off."""

    def _bare_year(self, at: int, day: DayRooms) -> Year:
        """With no shift, so that all of its spill is sent away."""
        return Year(
            self._scenario, at + 1, self._extras[at], 0, day, Week(sent_away=day.spill), self.timeline.lost_per_case
        )

    def _search(self, at: int, choices: Choices, sources: Sources) -> YearSearch:
        """Courses that differ only in whether they may build share their years."""
        if (key := (at, choices.sources - {NEW_ROOMS}, sources - {NEW_ROOMS})) not in self._searches:
            days = self._days[at] if sources else self._days[at][:1]
            self._searches[key] = YearSearch(self._bare_year(at, days[0]), days, self._weeks, choices, sources)
        return self._searches[key]

    def best(self, name: CourseName, sources: Sources, first_step: FirstStep | None = None) -> Course:
        """The most valuable course that has no other sources than these. With none, it has only today's lists.

        With a `first_step`, its rooms are ordered, and the first year launches nothing that it does not.
        """
        scenario, choices = self._scenario, Choices(self._scenario, sources)
        most = most_built(scenario, sources, self.most_rooms, first_step)
        permitted = sources_by_year(sources, first_step, len(self.timeline))
        searches = [self._search(at, choices, own) for at, own in enumerate(permitted)]
        days = scenario.hospital.working_days_per_year
        upkeep = scenario.expansion.running_cost_per_room_year * np.arange(most + 1)[:, None]
        with self._lock:
            for rounds in count(1):
                yearly = [days * search.costs(most) + upkeep for search in searches]
                path = best_path(self.timeline, yearly, choices.launch_costs, first_step and first_step.built_rooms)
                years = [search.year(*state) for search, state in zip(searches, path, strict=True)]
                if all(years):
                    break
                self.progress(rounds / (rounds + _USUAL_ROUNDS))
        return Course(name, self.timeline, with_launches(list(filter(None, years))))

    def level(self, built: int) -> Course:
        """For a plan with no outlook: so many rooms, built today and all in use. With the most, there is no shift."""
        self.progress(built / (self.most_rooms + 1))
        sources = frozenset(self._scenario.sources).difference(KINDS if built == self.most_rooms else ())
        choices, days = Choices(self._scenario, sources), [day for day in self._days[0] if day.new_rooms >= built]
        search = YearSearch(self._bare_year(0, days[0]), days, self._weeks, choices, sources)
        a_day = float(self.timeline.weights[0]) * self._scenario.hospital.working_days_per_year
        while np.isfinite(costs := a_day * search.costs(built)[built] + choices.launch_costs[0]).any():
            if year := search.year(built, first_best(-costs)):
                return Course(None, self.timeline, with_launches([year]))
        # Its spill is sent away. That is forbidden, so it costs infinitely much, and the course does not work.
        fullest = [day for day in days if day.new_rooms == built][-1]
        return Course(None, self.timeline, (replace(self._bare_year(0, fullest), built_rooms=built),))
