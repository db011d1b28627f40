"""The ways of running one year: a load by day, a week of full shifts, and the rooms that they need.

There are tens of thousands. A way is left out if a larger one is cheaper even after launching what it must, and
launching again what it drops. Of those that are nearly the same size, only the best is kept.
"""

from typing import NamedTuple

import numpy as np

from orcap_app.planning.arrays import Floats, Ints
from orcap_app.planning.expansion.week.fronts import beats_all_before, best_of_each, lower_hull
from orcap_app.planning.expansion.week.full_weeks import FullWeeks
from orcap_app.planning.expansion.years.pacing.by_day import ByDay, new_rooms_of
from orcap_app.planning.expansion.years.year_search import Choices, Sources
from orcap_app.planning.inputs import Scenario
from orcap_app.planning.sources import OUTSOURCING, RENTED_ROOMS

_SAME_SIZE = 0.002
"""Of today's cases."""
_MOST_SIZES = 800


class Ways(NamedTuple):
    """Each array has an entry per way, in the order of their states. Cases and money are for a whole year."""

    built: Ints
    """With the `choice`, this is the state in which the way leaves the hospital."""
    choice: Ints
    cases: Floats
    costs: Floats
    """Over today's, with rent and upkeep but with no launch."""
    leeway: Floats
    """The last so many cases could be left undone, and each would save the `rate`."""
    rate: Floats
    rented: Ints
    load: Ints
    """Its place among the loads by day."""
    kinds: Ints
    """The place of its `FullWeeks`, among which it has the `week`."""
    week: Ints

    def rows(self, some: Ints) -> "Ways":
        return Ways(*(each[some] for each in self))  # type: ignore[arg-type]


def _choices_of(weeks: list[FullWeeks], choices: Choices, sources: Sources) -> Ints:
    """By (kinds of shift, whether it outsources, whether it rents). It is −1 for what these sources do not permit."""
    found = np.full((len(weeks), 2, 2), -1)
    for kinds, outsources, rents in np.ndindex(found.shape):
        has: Sources = frozenset([*weeks[kinds].menus, *[OUTSOURCING] * outsources, *[RENTED_ROOMS] * rents])
        if has <= sources:
            found[kinds, outsources, rents] = choices.sets.index(has - choices.free)
    return found


def _worth_keeping(cases: Floats, costs: Floats, choice: Ints, switching: Floats, size: float) -> Ints:
    """The ways come with the most cases first. `switching` is the cost of going to another choice and back."""
    is_cheapest = beats_all_before(costs)
    rival = np.maximum.accumulate(np.where(is_cheapest, np.arange(len(costs)), 0))
    kept = np.flatnonzero(is_cheapest | (costs < costs[rival] + switching[choice, choice[rival]]))
    kept = kept[np.argsort(choice[kept], kind="stable")]
    # Each choice is made far cheaper than the one before, so that a way is beaten only by one of its own.
    kept = kept[beats_all_before(costs[kept] - choice[kept] * (1 + float(np.ptp(costs[kept]))))]
    cheapest = np.flatnonzero(is_cheapest)[::-1]
    cheapest = cheapest[np.diff(cases[cheapest], prepend=-np.inf) > 1e-6]
    above_hull = costs[kept] - np.interp(cases[kept], cases[cheapest], lower_hull(cases[cheapest], costs[cheapest]))
    bands = (cases[kept] / size).astype(int) * len(switching) + choice[kept]
    largest_of_each_choice = np.unique(choice[kept], return_index=True)[1]
    return kept[np.union1d(best_of_each(bands, above_hull), largest_of_each_choice)]


def ways_of(
    scenario: Scenario, day: ByDay, weeks: list[FullWeeks], choices: Choices, sources: Sources, most_built: int
) -> Ways:
    """With up to so many rooms built, and no other sources than these. With none, there are only today's lists."""
    hospital, rental, days = scenario.hospital, scenario.rented, scenario.hospital.working_days_per_year
    choice_of = _choices_of(weeks, choices, sources)
    # Every load by day beside every week, with the most cases first.
    sizes = [len(each.cases) for each in weeks]
    kinds_of_week, place_of_week = np.repeat(np.arange(len(weeks)), sizes), np.concatenate(list(map(np.arange, sizes)))
    shift_cases, shift_costs, lists_needed = (np.concatenate([each[at] for each in weeks]) for at in range(3))
    outsources = (day.outsourced > 0).astype(int)
    permitted = (choice_of[kinds_of_week, outsources[:, None], 0] >= 0) & (lists_needed <= day.lists[:, None])
    load, week = np.nonzero(permitted & (bool(sources) | (day.lists == hospital.todays_lists))[:, None])
    order = np.argsort(-(day.cases[load] + shift_cases[week]))
    load, week = load[order], week[order]
    cases, costs = days * (day.cases[load] + shift_cases[week]), days * (day.costs[load] + shift_costs[week])
    new_rooms, by_renting = new_rooms_of(scenario, day)[load], choice_of[kinds_of_week[week], outsources[load]]

    most_rented, rent = (rental.most_rooms, rental.cost_per_room_year) if rental and RENTED_ROOMS in sources else (0, 0)
    may_keep_an_idle_room = bool(rental and most_rented and rental.launch_cost > rent)
    switching = choices.launch_costs + choices.launch_costs.T
    size = max(_SAME_SIZE * days * hospital.arrivals_per_day, float(cases[0] - cases[-1]) / _MOST_SIZES)

    def with_rooms(built: int) -> Ways:
        some = np.flatnonzero(new_rooms <= built + most_rented)
        rented = np.maximum(new_rooms[some] - built, 0)
        if may_keep_an_idle_room:
            some, rented = np.repeat(some, 2), np.column_stack([rented, np.maximum(rented, 1)]).ravel()
        choice, own_costs = by_renting[some, np.minimum(rented, 1)], costs[some] + rent * rented
        kept = _worth_keeping(cases[some], own_costs, choice, switching, size)
        # Doing as today is always kept, so that every year has a way.
        kept = np.union1d(kept, np.flatnonzero((load[some] == 0) & (week[some] == 0)))
        kept = kept[np.argsort(choice[kept], kind="stable")]
        own = some[kept]
        return Ways(
            built=np.full(len(own), built),
            choice=choice[kept],
            cases=cases[own],
            costs=own_costs[kept] + built * scenario.expansion.running_cost_per_room_year,
            leeway=days * day.leeway[load[own]],
            rate=day.rate[load[own]],
            rented=rented[kept],
            load=load[own],
            kinds=kinds_of_week[week[own]],
            week=place_of_week[week[own]],
        )

    return Ways(*map(np.concatenate, zip(*map(with_rooms, range(most_built + 1)), strict=True)))
