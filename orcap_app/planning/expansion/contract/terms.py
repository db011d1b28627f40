"""What the staff ask for a shift, and whatever has been fixed by negotiation or by choice."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from orcap_app.planning.arrays import Floats
from orcap_app.planning.expansion.contract.parties import Goal, Party
from orcap_app.planning.inputs import ShiftKind


class Hours(NamedTuple):
    """The days and the hours that staff have said yes to."""

    days: tuple[str, ...]
    opens: float
    home_by: float


@dataclass(frozen=True)
class Terms:
    """Of one kind of shift."""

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
    """The staff of one room who have no utility. They are paid no bonus, but there must be enough of them."""
    within: Hours | None = None

    @property
    def free(self) -> "Terms":
        """With nothing fixed."""
        return replace(self.with_bonuses({}), promised=None, rooms=None, cases_per_room=None)

    def with_bonuses(self, amounts: Mapping[str, float]) -> "Terms":
        return replace(self, parties=tuple(replace(p, fixed_bonus=amounts.get(p.name)) for p in self.parties))

    def with_goals(self, goals: Mapping[str, Goal]) -> "Terms":
        parties, unasked = (
            tuple(replace(p, goal=goals.get(p.name)) for p in own) for own in (self.parties, self.unasked)
        )
        return replace(self, parties=parties, unasked=unasked)

    def staffing(self, rooms: int, days: int) -> tuple[Party, ...]:
        """The parties on a shift that runs on so many days a week."""
        return self.everyone(rooms, days)[: len(self.parties)]

    def everyone(self, rooms: int, days: int) -> tuple[Party, ...]:
        return tuple(
            Party(p.name, rooms * p.people, p.utility, p.fixed_bonus, p.goal, p.most_bonus, days)
            for p in (*self.parties, *self.unasked)
        )

    def bonus_costs(self, rooms: int, days: int, promises: Floats) -> Floats:
        """Per shift, by promise; infinite where a category refuses. A larger rota never costs less a room."""
        costs = (party.people * party.bonus(promises - self.today) for party in self.everyone(rooms, days))
        return sum(costs, np.zeros(len(promises)))

    @property
    def most_lists(self) -> float:
        """The room-shifts a week that the whole staff could work."""
        return min((p.goal.most_turns() / p.people for p in (*self.parties, *self.unasked) if p.goal), default=math.inf)


class FirstStep(NamedTuple):
    """What a board decides: the rooms to order within twelve months, and the shifts to open in the first year."""

    built_rooms: int
    evening: bool
    saturday: bool = False

    @property
    def has_shift(self) -> bool:
        return self.evening or self.saturday

    def decides_as(self, other: "FirstStep") -> bool:
        """Whether both order the same rooms, with shifts or without. One kind is easily swapped for the other."""
        return (self.built_rooms, self.has_shift) == (other.built_rooms, other.has_shift)


@dataclass(frozen=True)
class WeekTerms:
    """The terms of both kinds of shift."""

    evening: Terms
    saturday: Terms | None = None

    def of(self, kind: ShiftKind) -> Terms:
        return self.saturday if kind == "saturday" and self.saturday else self.evening

    def with_terms(self, kind: ShiftKind, terms: Terms) -> "WeekTerms":
        return replace(self, **{kind: terms})

    def each(self, change: Callable[[ShiftKind, Terms], Terms]) -> "WeekTerms":
        return WeekTerms(change("evening", self.evening), self.saturday and change("saturday", self.saturday))

    @property
    def free(self) -> "WeekTerms":
        return self.each(lambda _, terms: terms.free)
