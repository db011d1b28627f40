"""The way to run each year that is worth most over all of them, with a list that keeps to the standard.

It is dynamic programming on a year's rooms, its launched sources and its list. Going backwards, it finds what the years
to come are worth at a few lengths of list. Going forwards, it carries on the most promising beginnings, each with its
exact list, and judges them by that worth. So the course that it finds is exact, and is very near to the best there is.
"""

from typing import NamedTuple

import numpy as np

from orcap_app.planning.arrays import Floats, Ints
from orcap_app.planning.expansion.week.fronts import best_of_each
from orcap_app.planning.expansion.years.pacing.ways import Ways
from orcap_app.planning.expansion.years.timeline import Timeline
from orcap_app.planning.expansion.years.waiting_list import NOBODY, WaitingList

_LENGTHS = 24
"""Of the list, at which each year's future is valued."""
_BEGINNINGS, _STATES = 32, 6
"""So many are carried on from each year, and into so many states."""
_NEVER = -1e30
"""The worth of what cannot be done. It is finite, so that it can be interpolated."""
_TIE_BREAK = 1e-4
"""Money a case. Among courses of equal value, the one that treats more patients is taken."""


class Beginnings(NamedTuple):
    """Courses up to some year's end. Each array has an entry per course."""

    worth: Floats
    built: Ints
    choice: Ints
    patients: Floats
    way: Ints
    done: Floats
    follows: Ints
    """Its place among the beginnings of the year before."""


class Prospects(NamedTuple):
    """Today's value of the years to come. Both arrays are by (rooms, choice, length of the list)."""

    before: Floats
    """From a year's start, with its rooms and launches paid for, by the list of the year before."""
    after: Floats
    """From its end."""


def _lengths_in_reach(waiting: WaitingList, most_cases: list[float]) -> tuple[Floats, Floats]:
    """The shortest and the longest list that each year could end with, on a course that meets the standard.

    That is from the year in which it is due, or else from the first that is possible. If none is, it is dropped.
    """
    shortest, longest = waiting.at_pace(most_cases), waiting.at_todays_pace
    if soonest := waiting.meets_standard_from(shortest):
        held = max(soonest, waiting.stated.by_year) - 1
        longest[held:] = np.minimum(longest[held:], waiting.allowed[held:])
        for at in range(len(longest) - 1, 0, -1):
            longest[at - 1] = min(longest[at - 1], waiting.before(at, longest[at], most_cases[at]))
    return shortest, np.maximum(longest, shortest)


class Pace:
    def __init__(self, timeline: Timeline, ways: list[Ways], launch_costs: Floats, margin: float) -> None:
        """Each year has the `ways` that are open to it. `launch_costs` are by (last year's choice, this year's)."""
        assert timeline.waiting_list
        self._timeline, self._waiting = timeline, timeline.waiting_list
        self._launch_costs, self._margin = launch_costs, margin
        self._room_prices = timeline.room_cost - timeline.room_left
        self._states = 1 + max(int(each.built.max()) for each in ways), len(launch_costs)
        self._shortest, self._longest = _lengths_in_reach(self._waiting, [float(each.cases.max()) for each in ways])
        self._ways = [each.rows(self._in_reach(at, each)) for at, each in enumerate(ways)]

    def _lengths(self, at: int) -> Floats:
        """Those at which the list at the end of this year is valued. Year −1 ends today."""
        if at < 0:
            return np.full(_LENGTHS, self._waiting.stated.patients)
        return np.linspace(self._shortest[at], self._longest[at], _LENGTHS)

    def _in_reach(self, at: int, ways: Ways) -> Ints:
        """The ways that do enough cases for some list, and of those that do too many, the cheapest of each state."""
        waiting, before = self._waiting, self._lengths(at - 1)
        fewest = waiting.after(at, before[0], self._longest[at]) - NOBODY
        too_many = ways.cases - ways.leeway > waiting.after(at, before[-1], waiting.shortest[at])
        large = np.flatnonzero(too_many)
        cheapest = large[best_of_each(self._state(ways)[large], ways.costs[large])]
        return np.union1d(np.flatnonzero((ways.cases >= fewest) & ~too_many), cheapest)

    def _state(self, ways: Ways) -> Ints:
        return ways.built * self._states[1] + ways.choice

    def _outcomes(self, at: int, ways: Ways, before: Floats) -> tuple[Floats, Floats]:
        """By (list before, way): the list at the year's end, and today's value of the year's cash."""
        waiting = self._waiting
        in_full = waiting.after(at, before, 0)[:, None] - ways.cases
        # Cases are left undone where there are no patients for them, or where they lose money and are not needed.
        spare = self._longest[at] - in_full
        undone = spare * ((spare > 0) & (spare <= np.where(ways.rate > self._margin, ways.leeway, 0)))
        undone = np.maximum(undone, waiting.shortest[at] - in_full)
        margin = self._margin + _TIE_BREAK
        cash = margin * ways.cases - ways.costs - margin * undone + ways.rate * np.minimum(undone, ways.leeway)
        return in_full + undone, self._timeline.weights[at] * cash

    def _future(self, at: int, worth: Floats, ways: Ways, after: Floats) -> Floats:
        """What the later years are worth after each outcome, from their `worth` by (rooms, choice, length)."""
        shortest, longest = self._shortest[at], self._longest[at]
        place = np.clip((after - shortest) * ((_LENGTHS - 1) / max(longest - shortest, NOBODY)), 0, _LENGTHS - 1.000001)
        below = place.astype(int)
        cell, flat = below + self._state(ways) * _LENGTHS, worth.ravel()
        found = flat[cell] + (place - below) * np.diff(flat)[cell]
        return np.where(after <= longest + 10 * NOBODY, found, _NEVER)

    def _prospects(self) -> list[Prospects]:
        found, worth, rooms = [], np.zeros((*self._states, _LENGTHS)), np.arange(self._states[0])[:, None, None]
        for at, ways in reversed(list(enumerate(self._ways))):
            after, cash = self._outcomes(at, ways, self._lengths(at - 1))
            states, firsts = np.unique(self._state(ways), return_index=True)
            before = np.full(worth.shape, _NEVER)
            with_each_way = cash + self._future(at, worth, ways, after)
            before.reshape(-1, _LENGTHS)[states] = np.maximum.reduceat(with_each_way, firsts, axis=1).T
            found.append(Prospects(before, worth))
            # The year before may leave any choice, and as many rooms or fewer.
            launched = (before[:, None] - self._timeline.weights[at] * self._launch_costs[:, :, None]).max(axis=2)
            price = self._room_prices[at] * rooms
            worth = np.maximum.accumulate((launched - price)[::-1])[::-1] + price
        return found[::-1]

    def _entering(self, at: int, so_far: Beginnings) -> Floats:
        """By (beginning, state): its worth once the rooms and the launches of that state are paid for."""
        opened = (np.arange(self._states[0]) - so_far.built[:, None])[:, :, None]
        launches = self._timeline.weights[at] * self._launch_costs[so_far.choice][:, None]
        worth = so_far.worth[:, None, None] - launches - self._room_prices[at] * opened
        return np.where(opened >= 0, worth, _NEVER).reshape(len(so_far.worth), -1)

    def _likely_states(self, at: int, so_far: Beginnings, entering: Floats, prospects: Prospects) -> Ints:
        """The best by the valued length that is just below each list, and the best by the one just above."""
        above = np.searchsorted(self._lengths(at - 1), so_far.patients).clip(1, _LENGTHS - 1)
        worth = prospects.before.reshape(-1, _LENGTHS).T
        each = (np.argsort(-(entering + worth[length]).max(axis=0))[:_STATES] for length in (above - 1, above))
        return np.union1d(*each)

    def _carried_on(self, at: int, so_far: Beginnings, prospects: Prospects) -> Beginnings:
        entering, worth = self._entering(at, so_far), prospects.after
        likely = np.flatnonzero(
            np.isin(self._state(self._ways[at]), self._likely_states(at, so_far, entering, prospects))
        )
        ways = self._ways[at].rows(likely)
        after, cash = self._outcomes(at, ways, so_far.patients)
        total = entering[:, self._state(ways)] + cash
        promise = (total + self._future(at, worth, ways, after)).ravel()
        # Many beginnings end alike. One of each will do, which leaves places for others.
        best = np.argpartition(-promise, min(16 * _BEGINNINGS, len(promise) - 1))[: 16 * _BEGINNINGS]
        best = best[promise[best] > _NEVER / 2]
        length = np.searchsorted(np.linspace(self._shortest[at], self._longest[at], 8 * _LENGTHS), after.ravel()[best])
        best = best[best_of_each(length * worth.size + self._state(ways)[best % len(ways.cases)], -promise[best])]
        follows, way = np.divmod(best[np.argsort(-promise[best], kind="stable")[:_BEGINNINGS]], len(ways.cases))
        patients = after[follows, way]
        done = self._waiting.after(at, so_far.patients[follows], 0) - patients
        return Beginnings(total[follows, way], ways.built[way], ways.choice[way], patients, likely[way], done, follows)

    def best(self) -> list[tuple[Ways, float]]:
        """For each year: its one way, and the cases that it does."""
        zero, none = np.zeros(1), np.zeros(1, int)
        years = [Beginnings(zero, none, none, self._lengths(-1)[:1], none, zero, none)]
        for at, prospects in enumerate(self._prospects()):
            years.append(self._carried_on(at, years[-1], prospects))
        ways, done, place = list[Ways](), list[float](), 0
        for open_to_it, year in zip(self._ways[::-1], years[::-1], strict=False):
            ways.insert(0, open_to_it.rows(year.way[[place]]))
            done.insert(0, float(year.done[place]))
            place = int(year.follows[place])
        return list(zip(ways, self._without_needless_losses(ways, done), strict=True))

    def _without_needless_losses(self, ways: list[Ways], done: list[float]) -> list[float]:
        """A year does fewer of the cases that lose money, as far as the later years' lists leave room for that."""
        staying, years = 1 - self._waiting.stated.leave_per_year, np.arange(len(ways))
        losses = self._timeline.weights * [float(way.rate[0]) - self._margin for way in ways]
        for at in np.argsort(-losses * staying**years)[: np.count_nonzero(losses > 0)].tolist():
            room = self._longest - [state.patients for state in self._waiting.states(done)]
            leeway = float(ways[at].leeway[0] - ways[at].cases[0]) + done[at]
            done[at] -= max(min(leeway, float((room[at:] / staying ** (years[at:] - at)).min())), 0)
        return done
