"""What the staff ask for a shift, and whatever has been fixed by negotiation or by choice."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from orcap_app.planning.arrays import Floats
from orcap_app.planning.expansion.contract.parties import Goal, Party
from orcap_app.planning.rooms.frontier import RELIABILITIES
from orcap_app.planning.sources import LONGER_LIST, ShiftKind


class Hours(NamedTuple):
    """The days and the hours that staff have said yes to."""

    days: tuple[str, ...]
    opens: float
    home_by: float


@dataclass(frozen=True)
class Terms:
    """The staff's side of one kind of shift: who must agree to it, and what has already been fixed."""

    kind: ShiftKind
    today: float
    """π0, the current reliability."""
    parties: tuple[Party, ...]
    """The staff of one room."""
    promised: float | None = None
    rooms: int | None = None
    """This and the rest apply to a plan alone."""
    cases_per_room: int | None = None
    lowest_promise: float = 0
    unasked: tuple[Party, ...] = ()
    """The staff of one room who have no utility. They are paid only what pay rules require, and must be enough."""
    within: Hours | None = None

    @property
    def free(self) -> "Terms":
        """With nothing fixed."""
        unfixed = self.each(lambda party: replace(party, fixed_bonus=None))
        return replace(unfixed, promised=None, rooms=None, cases_per_room=None)

    @property
    def promises(self) -> tuple[float, ...]:
        """Those that the shift could make."""
        if self.kind == LONGER_LIST:
            return (self.today,)
        return RELIABILITIES if self.promised is None else (self.promised,)

    def with_goals(self, goals: Mapping[str, Goal]) -> "Terms":
        return self.each(lambda party: replace(party, goal=goals.get(party.name)))

    def each(self, change: Callable[[Party], Party]) -> "Terms":
        return replace(self, parties=tuple(map(change, self.parties)), unasked=tuple(map(change, self.unasked)))

    def staffing(self, rooms: int, days: int) -> tuple[Party, ...]:
        """Those who have terms, on a shift that runs on so many days a week."""
        everyone, asked = self.everyone(rooms, days), len(self.parties)
        return *everyone[:asked], *(party for party in everyone[asked:] if party.least_bonus or party.fixed_bonus)

    def everyone(self, rooms: int, days: int) -> tuple[Party, ...]:
        return tuple(
            Party(
                p.name,
                rooms * p.people,
                p.utility,
                p.fixed_bonus,
                p.goal,
                p.most_bonus,
                p.least_bonus,
                p.bonus_step,
                days,
            )
            for p in (*self.parties, *self.unasked)
        )

    def bonus_costs(self, rooms: int, days: int, promises: Floats) -> Floats:
        """Per shift, by promise; infinite where a category refuses. A larger rota never costs less a room."""
        costs = (party.people * party.bonus(promises - self.today) for party in self.everyone(rooms, days))
        return sum(costs, np.zeros(len(promises)))

    @property
    def most_lists_by_category(self) -> dict[str, float]:
        """The room-shifts a week that each could work, of those that have a headcount."""
        return {p.name: p.goal.most_turns() / p.people for p in (*self.parties, *self.unasked) if p.goal}

    @property
    def most_lists(self) -> float:
        """The room-shifts a week that the whole staff could work."""
        return min(self.most_lists_by_category.values(), default=math.inf)


@dataclass(frozen=True)
class WeekTerms:
    """The terms of each kind of shift. They all name the same categories, in the same order."""

    shifts: tuple[Terms, ...]

    def of(self, kind: ShiftKind) -> Terms:
        return next((terms for terms in self.shifts if terms.kind == kind), self.shifts[0])

    def each(self, change: Callable[[Terms], Terms]) -> "WeekTerms":
        return WeekTerms(tuple(map(change, self.shifts)))

    def with_terms(self, new: Terms) -> "WeekTerms":
        return self.each(lambda terms: new if terms.kind == new.kind else terms)

    @property
    def free(self) -> "WeekTerms":
        return self.each(lambda terms: terms.free)
