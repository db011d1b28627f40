"""The comparisons that explain a hospital's wait: the wait list on and off, and blocks moved."""

from dataclasses import dataclass
from functools import cache
from itertools import permutations

import numpy as np

from orcap_app.planning.blocks.schedule import Blocks
from orcap_app.planning.blocks.simulation import SimulatedWaits, simulate
from orcap_app.planning.inputs import MOST_CASES_PER_ROOM
from orcap_app.planning.rooms.replay import leftovers
from orcap_app.planning.sources import WEEKDAYS
from orcap_app.progress import Progress, stage, unwatched

USES = (0.0, 0.02, 0.05, 0.1, 0.25, 0.5, 0.75, 1.0)
_SEARCH_DAYS = 26_000
# Any use of the wait list makes the queues settle quickly, so the inner points of the curve need fewer days.
_CURVE_DAYS = 5200
_TRIAL_DAYS = 1000
_MOST_MOVES = 25
_WORTH_A_MOVE = 0.01


@dataclass(frozen=True)
class WaitListFindings:
    blocks: Blocks
    as_typed: SimulatedWaits
    by_use: dict[float, SimulatedWaits]
    """With every service using the wait list for the same share of its overflow."""


def wait_list_findings(blocks: Blocks, days: int, seed: int, progress: Progress = unwatched) -> WaitListFindings:
    runs = [blocks, *(blocks.with_wait_list_use(use) for use in USES)]
    outcomes: dict[Blocks, SimulatedWaits] = {}
    for index, run in enumerate(runs):
        if run not in outcomes:
            part = stage(progress, index / len(runs), (index + 1) / len(runs))
            tabled = run in (blocks, runs[1], runs[-1])
            outcomes[run] = simulate(run, days if tabled else min(days, _CURVE_DAYS), seed, part, tabled)
    return WaitListFindings(blocks, outcomes[blocks], {u: outcomes[r] for u, r in zip(USES, runs[1:], strict=True)})


def cases_per_room_to_cope(blocks: Blocks) -> int | None:
    """The least cap, from today's on, at which no service's backlog grows without end."""
    for cap in range(blocks.hospital.cases_per_room, MOST_CASES_PER_ROOM + 1):
        longer = Blocks(blocks.hospital.changed(cases_per_room=cap), blocks.services)
        if not longer.short.any():
            return cap
        listed = all(
            service.wait_list_use for service, short in zip(longer.services, longer.short, strict=True) if short
        )
        if (
            listed
            and longer.cases_per_room.min() > 0
            and not simulate(longer, _TRIAL_DAYS, with_rooms=False).overall.endless
        ):
            return cap
    return None


@dataclass(frozen=True)
class Move:
    """One room changes hands on one weekday. `giver` is None for a room that nobody held."""

    weekday: str
    giver: str | None
    taker: str


@dataclass(frozen=True)
class Reallocation:
    moves: tuple[Move, ...]
    blocks: Blocks
    before: SimulatedWaits
    after: SimulatedWaits

    @property
    def confirmed(self) -> bool:
        """Whether the full simulation finds fewer endless backlogs, or no new one and shorter waits for the rest."""
        was, now = ({name for name, wait in run.services.items() if wait.endless} for run in (self.before, self.after))

        def waiting(run: SimulatedWaits) -> float:
            waits = ((service, run.services[service.name].mean) for service in self.blocks.services)
            return sum(service.arrivals_per_day * wait.value for service, wait in waits if wait)

        return len(now) < len(was) or (now == was and waiting(self.after) < waiting(self.before))


def _search(blocks: Blocks, seed: int, progress: Progress) -> tuple[list[Move], Blocks]:
    """Make the single move that shortens the backlog most, for as long as one gains a hundredth.

    Services are judged apart, as if there were no wait list, and on other patients than the final check.
    """
    random = np.random.default_rng([seed, 1])
    arrivals = [random.poisson(service.arrivals_per_day, _SEARCH_DAYS) for service in blocks.services]
    names = [service.name for service in blocks.services]

    @cache
    def backlog(service: int, rooms: tuple[int, ...]) -> float:
        places = np.array(rooms) * blocks.cases_per_room[service]
        return float(leftovers(arrivals[service], np.tile(places, _SEARCH_DAYS // 5)).mean())

    held = np.column_stack([blocks.rooms_held, blocks.hospital.rooms - blocks.rooms_held.sum(axis=1)])
    nobody, moves = len(names), list[Move]()

    def effect(service: int, day: int, change: int) -> float:
        if service == nobody:
            return 0.0
        rooms = held[:, service]
        return backlog(service, tuple(rooms + change * (np.arange(5) == day))) - backlog(service, tuple(rooms))

    while len(moves) < _MOST_MOVES:
        progress(len(moves) / _MOST_MOVES)
        options = [
            (effect(giver, day, -1) + effect(taker, day, 1), day, giver, taker)
            for day in range(5)
            for giver, taker in permutations(range(nobody + 1), 2)
            if held[day, giver] and taker != nobody
        ]
        steady = [s for s in range(nobody) if held[:, s].mean() * blocks.cases_per_room[s] > arrivals[s].mean()]
        waiting = sum(backlog(s, tuple(held[:, s])) + arrivals[s].mean() / 2 for s in steady)
        if not options or min(options)[0] >= -_WORTH_A_MOVE * waiting:
            break
        _, day, giver, taker = min(options)
        held[day, [giver, taker]] += -1, 1
        moves.append(Move(WEEKDAYS[day], None if giver == nobody else names[giver], names[taker]))
    services = (s.changed(block_rooms=tuple(held[:, index].tolist())) for index, s in enumerate(blocks.services))
    return moves, Blocks(blocks.hospital, tuple(services))


def reallocate(blocks: Blocks, days: int, seed: int, progress: Progress = unwatched) -> Reallocation:
    moves, moved = _search(blocks, seed, stage(progress, 0, 0.4))
    before = simulate(blocks, days, seed, stage(progress, 0.4, 0.7), with_rooms=False)
    after = simulate(moved, days, seed, stage(progress, 0.7, 1), with_rooms=False) if moves else before
    return Reallocation(tuple(moves), moved, before, after)
