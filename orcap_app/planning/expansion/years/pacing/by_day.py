"""What a year can do with no extra shift: so many day lists, so full, and so many cases outsourced."""

import math
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from orcap_app.planning.arrays import Floats, Ints
from orcap_app.planning.expansion.week.fronts import unbeaten
from orcap_app.planning.expansion.years.day_rooms import DayRooms, Load, day_costs, list_counts, new_rooms_for
from orcap_app.planning.inputs import Scenario
from orcap_app.planning.rooms.day_lists import DayLists, day_lists

_FEWEST_OUTSOURCED_STEPS, _MOST_OUTSOURCED_STEPS = 8, 40
_FEWEST_OUTSOURCED = 20
"""In a year. Nobody would sign a contract for fewer."""
_WIDEST_STEP, _MOST_STEPS = 0.01, 6
"""The first is a share of the day's cases."""
_SAME_LOAD = 1e-6


class ByDay(NamedTuple):
    """Each array has an entry per load, and is for a working day. The first load is today's."""

    lists: Ints
    """A week."""
    on_lists: Floats
    outsourced: Floats
    costs: Floats
    """Over today's."""
    leeway: Floats
    """The last so many cases could be left undone, and each would save the `rate`."""
    rate: Floats

    def rows(self, some: Ints) -> "ByDay":
        return ByDay(*(each[some] for each in self))  # type: ignore[arg-type]

    @property
    def cases(self) -> Floats:
        return self.on_lists + self.outsourced


def _today(lists: DayLists) -> Load:
    hospital = lists.hospital
    return hospital.todays_lists / len(hospital.weekdays), hospital.arrivals_per_day


def day_with(scenario: Scenario, count: int, cases: float) -> DayRooms:
    """So many lists a week, which take so many cases a day."""
    lists = day_lists(scenario)
    today, load = _today(lists), (count / len(scenario.hospital.weekdays), cases)
    costs = day_costs(lists, [today, load])
    return DayRooms(count, new_rooms_for(scenario.hospital, count), cases, 0, costs[load] - costs[today])


def _loads(fewest: float, usual: float, full: float, a_day: float) -> list[float]:
    """The steps in which so many lists a day are filled. Each whole case a list is one, as overtime steepens there."""
    whole = a_day * np.arange(math.floor(fewest / a_day) + 1, math.ceil(full / a_day))
    corners, loads = [fewest, *np.unique([*whole, usual, full]).tolist()], [fewest]
    for low, high in pairwise(corners):
        if high > low + _SAME_LOAD:
            steps = min(math.ceil((high - low) / (_WIDEST_STEP * usual)), _MOST_STEPS)
            loads += np.linspace(low, high, steps + 1)[1:].tolist()
    return loads


def _on_lists(scenario: Scenario, most_cases: float, most_rooms: int) -> ByDay:
    """Each number of lists is filled in steps, from what one fewer could take."""
    hospital, lists = scenario.hospital, day_lists(scenario)
    days, today = len(hospital.weekdays), _today(lists)
    fewest, steps = hospital.arrivals_per_day, list[tuple[int, float, float]]()
    for count in list_counts(lists, most_cases):
        if new_rooms_for(hospital, count) <= most_rooms:
            a_day = count / days
            usual = a_day * lists.usual
            steps += [(count, *ends) for ends in pairwise(_loads(fewest, usual, a_day * lists.full, a_day))]
            fewest = usual
    costs = day_costs(lists, [today, *((count / days, cases) for count, *ends in steps for cases in ends)])
    rows = [(hospital.todays_lists, hospital.arrivals_per_day, 0.0, 0.0, 0.0, 0.0)]
    for count, low, high in steps:
        cost, cost_before = costs[count / days, high], costs[count / days, low]
        rows.append((count, high, 0.0, cost - costs[today], high - low, (cost - cost_before) / (high - low)))
    counts, *others = np.array(rows).T
    return ByDay(counts.astype(int), *others)


def _with_outsourcing(scenario: Scenario, day: ByDay, most_cases: float) -> ByDay | None:
    """Each of these loads with each amount. The least is one case, if that saves launching it again."""
    provider, hospital = scenario.outsourcing, scenario.hospital
    if provider is None or (provider.most_per_year is not None and provider.most_per_year < 1):
        return None
    one_case, one_list = 1 / hospital.working_days_per_year, day_lists(scenario).usual / len(hospital.weekdays)
    most = max(min((provider.most_per_year or math.inf) * one_case, most_cases - hospital.arrivals_per_day), one_case)
    steps = int(np.clip(2 * most / one_list, _FEWEST_OUTSOURCED_STEPS, _MOST_OUTSOURCED_STEPS))
    least = one_case if provider.launch_cost else min(most, _FEWEST_OUTSOURCED * one_case)
    amounts = np.linspace(least, most, steps + 1)
    each = day.rows(np.repeat(np.arange(len(day.lists)), len(amounts)))
    outsourced, leeway = (np.tile(own, len(day.lists)) for own in (amounts, np.diff(amounts, prepend=least)))
    price = provider.cost_per_case
    return each._replace(
        outsourced=outsourced, costs=each.costs + price * outsourced, leeway=leeway, rate=np.full(len(leeway), price)
    )


def new_rooms_of(scenario: Scenario, day: ByDay) -> Ints:
    return np.array([new_rooms_for(scenario.hospital, count) for count in day.lists.tolist()])


def _cheapest(scenario: Scenario, day: ByDay) -> ByDay:
    """Without the loads that a cheaper one beats in the same rooms."""
    rooms = new_rooms_of(scenario, day)
    groups = (np.flatnonzero(rooms == each) for each in np.unique(rooms))
    return day.rows(
        np.unique(np.concatenate([[0], *(own[unbeaten(day.cases[own], day.costs[own])] for own in groups)]))
    )


@lru_cache(maxsize=4)
def by_day(scenario: Scenario, most_cases: float, most_rooms: int) -> ByDay:
    """The loads up to so many cases a day, in at most so many new rooms. Today's lists keep all of theirs."""
    on_lists = _on_lists(scenario, most_cases, most_rooms)
    todays = on_lists.lists == scenario.hospital.todays_lists
    parts = [on_lists.rows(np.flatnonzero(todays))]
    if not todays.all():
        parts.append(_cheapest(scenario, on_lists.rows(np.flatnonzero(~todays))))
    if outsourced := _with_outsourcing(scenario, on_lists, most_cases):
        parts.append(_cheapest(scenario, outsourced))
    return ByDay(*map(np.concatenate, zip(*parts, strict=True)))
