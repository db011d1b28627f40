"""What the staff ask for an evening, and whatever has been fixed by negotiation or by choice."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from orcap_app.planning.arrays import Floats, Ints
from orcap_app.planning.expansion.contract.parties import Goal, Party


@dataclass(frozen=True)
class Terms:
    today: float
    """π0, the current reliability."""
    parties: tuple[Party, ...]
    """The staff of one room."""
    promised: float | None = None
    built_rooms: int | None = None
    """This and the two below apply to a plan alone."""
    evening_rooms: int | None = None
    cases_per_room: int | None = None

    @property
    def free(self) -> "Terms":
        """With nothing fixed."""
        return Terms(self.today, self.with_bonuses({}).parties)

    def with_bonuses(self, amounts: Mapping[str, float]) -> "Terms":
        return replace(self, parties=tuple(replace(p, fixed_bonus=amounts.get(p.name)) for p in self.parties))

    def with_goals(self, goals: Mapping[str, Goal]) -> "Terms":
        return replace(self, parties=tuple(replace(p, goal=goals.get(p.name)) for p in self.parties))

    def most_demanding(self) -> Party | None:
        """The category with the highest no-bonus reliability; one that reliability cannot win comes first."""

        def demand(party: Party) -> float:
            level = party.no_bonus_reliability(self.today)
            return math.copysign(math.inf, -party.utility.evening) if level is None else level

        return max(self.parties, key=demand, default=None)

    def staffing(self, rooms: int) -> tuple[Party, ...]:
        return tuple(replace(party, people=rooms * party.people) for party in self.parties)

    def bonus_costs(self, rooms: Ints, promises: Floats) -> Floats:
        """Per shift, by (rooms, promise); infinite where a category refuses."""
        total, change = np.zeros((len(rooms), len(promises))), promises - self.today
        for party in self.parties:
            # More rooms need more volunteers, who may cost more each.
            for count in set(rooms.tolist()):
                own = Party(party.name, count * party.people, party.utility, party.fixed_bonus, party.goal)
                total[rooms == count] += own.people * own.bonus(change)
        return total
