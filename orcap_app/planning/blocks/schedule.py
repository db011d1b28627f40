"""Block time (section 6.1): who holds which rooms, and how one morning's cases are loaded into them."""

import heapq
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from orcap_app.errors import InputError
from orcap_app.planning.arrays import Flags, Floats, Ints
from orcap_app.planning.inputs import MOST_CASES_PER_ROOM, Hospital, Scenario, Service
from orcap_app.planning.sources import WEEKDAYS

EVERYONE = "All services"
_SLACK = 1e-9


@dataclass(frozen=True)
class Blocks:
    hospital: Hospital
    services: tuple[Service, ...]

    @property
    def room_minutes(self) -> float:
        return self.hospital.cases_per_room * self.hospital.case_mean_minutes

    @cached_property
    def cases_per_room(self) -> Ints:
        """How many of each service's cases fit in an empty room."""
        return np.array([int(self.room_minutes / s.case_mean_minutes + _SLACK) for s in self.services])

    @cached_property
    def rooms_held(self) -> Ints:
        """By (weekday, service)."""
        return np.array([service.block_rooms for service in self.services]).T

    @property
    def places(self) -> Ints:
        """Cases that fit in a service's own blocks, by (weekday, service)."""
        return self.rooms_held * self.cases_per_room

    @property
    def _spare(self) -> Floats:
        """Each service's own places on an average day, less its arrivals."""
        return self.places.mean(axis=0) - [service.arrivals_per_day for service in self.services]

    @property
    def short(self) -> Flags:
        """Whose own blocks are too few for their arrivals."""
        return self._spare <= 0

    @property
    def days_to_settle(self) -> float:
        """A run shorter than this gives intervals that are too narrow.

        It is twenty relaxation times, 2λ / (places − λ)², of the fullest service that keeps to its own blocks.
        """
        spare = zip(self.services, self._spare, strict=True)
        apart = [(s, room) for s, room in spare if room > 0 and not s.wait_list_use]
        return max((40 * service.arrivals_per_day / room**2 for service, room in apart), default=0.0)

    def with_wait_list_use(self, share: float) -> "Blocks":
        return Blocks(self.hospital, tuple(service.changed(wait_list_use=share) for service in self.services))

    def pack(self, weekday: int, own: list[int], offered: list[int], need: list[float]) -> list[tuple[int, int]]:
        """Place wait-list cases in the time that the services' `own` cases leave; a (room, service) for each.

        Rooms are numbered service by service, and unheld rooms come last. The service with the most days of
        backlog (`need`) goes next, and its case takes the room with the most time left.
        """
        free: list[tuple[float, int]] = []
        for held, count, service in zip(self.rooms_held[weekday].tolist(), own, self.services, strict=True):
            for room in range(held):
                used = (count + held - 1 - room) // held * service.case_mean_minutes
                free.append((used - self.room_minutes, len(free)))
        free += [(-self.room_minutes, room) for room in range(len(free), self.hospital.rooms)]
        waiting = [(-need[index], index, count) for index, count in enumerate(offered) if count]
        heapq.heapify(free)
        heapq.heapify(waiting)
        placed = []
        while waiting:
            backlog, index, count = heapq.heappop(waiting)
            service, (lacking, room) = self.services[index], free[0]
            if lacking + service.case_mean_minutes <= _SLACK:
                heapq.heapreplace(free, (lacking + service.case_mean_minutes, room))
                placed.append((room, index))
                if count > 1:
                    heapq.heappush(waiting, (backlog + 1 / service.arrivals_per_day, index, count - 1))
        return placed


def blocks_of(scenario: Scenario) -> Blocks:
    """The scenario's services, checked against its rooms. With none, one service holds every room."""
    hospital = scenario.hospital
    everyone = Service(
        name=EVERYONE,
        arrivals_per_day=hospital.arrivals_per_day,
        case_mean_minutes=hospital.case_mean_minutes,
        case_sd_minutes=hospital.case_sd_minutes,
        block_rooms=(hospital.rooms,) * len(WEEKDAYS),
    )
    blocks = Blocks(hospital, scenario.service or (everyone,))
    for day, held in zip(WEEKDAYS, blocks.rooms_held.sum(axis=1), strict=True):
        if held > hospital.rooms:
            raise InputError(f"The services hold {held} rooms on {day}, but the hospital has {hospital.rooms}.")
    for service, fits in zip(blocks.services, blocks.cases_per_room, strict=True):
        if not 1 <= fits <= 2 * MOST_CASES_PER_ROOM:
            raise InputError(
                f"Service “{service.name}”: {fits} of its {service.case_mean_minutes:g}-minute cases fit in a "
                f"room's {blocks.room_minutes:g} minutes (cases a room × the hospital's mean case length). "
                f"From 1 to {2 * MOST_CASES_PER_ROOM} must."
            )
    if sum(service.arrivals_per_day for service in blocks.services) > 10_000:
        raise InputError("The services' arrivals add up to more than the limit of 10,000 cases a day.")
    return blocks
