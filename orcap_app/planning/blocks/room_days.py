"""The days in the rooms of a block schedule: utilisation, overtime and delivered reliability."""

import numpy as np

from orcap_app.planning.arrays import Floats, Ints
from orcap_app.planning.blocks.schedule import Blocks
from orcap_app.planning.rooms.day import today
from orcap_app.planning.rooms.durations import case_length, first_start
from orcap_app.planning.rooms.replay import deal, play
from orcap_app.planning.rooms.timetable_exact import exact_timetables


class RoomDays:
    """Plays loaded rooms through their days.

    Each case is given the slot that its own service's timetable would give it at today's reliability. That
    is exact in a room of one service, and the simulation shows what it delivers in a mixed one.
    """

    def __init__(self, blocks: Blocks, random: np.random.Generator) -> None:
        hospital = blocks.hospital
        self._blocks, self._random, self._first = blocks, random, first_start(hospital)
        self._lengths = [
            case_length(hospital.changed(case_mean_minutes=s.case_mean_minutes, case_sd_minutes=s.case_sd_minutes))
            for s in blocks.services
        ]
        self._most = int(blocks.cases_per_room.max()) + 1
        promise = np.array([hospital.current_reliability])
        self._slots = np.array(
            [np.diff(exact_timetables(x, self._first, promise, self._most + 1).starts[0]) for x in self._lengths]
        )
        steady = hospital.arrivals_per_day < hospital.rooms * hospital.cases_per_room
        self.day_minutes = today(hospital).point.day_minutes if steady else blocks.room_minutes

    def run(self, weekdays: Ints, own: Ints, guests: list[tuple[int, int, int]]) -> Floats:
        """Totals of case minutes, overtime minutes, cases on time and cases that follow another.

        `own` is by (day, service), and each guest is a (day, room, service).
        """
        shape = len(weekdays), self._blocks.hospital.rooms
        booked, holder = np.zeros(shape, int), np.zeros(shape, int)
        for weekday, held in enumerate(self._blocks.rooms_held):
            days, edges = weekdays == weekday, np.cumsum([0, *held])
            for service in np.flatnonzero(held):
                rooms = slice(edges[service], edges[service + 1])
                booked[days, rooms], holder[days, rooms] = deal(own[days, service], held[service]), service
        services = np.where(np.arange(self._most) < booked[..., None], holder[..., None], -1)
        for day, room, guest in guests:
            services[day, room, booked[day, room]] = guest
            booked[day, room] += 1
        # One draw per place, used or not, so that alternatives meet the same luck.
        luck, lengths = self._random.random(services.shape), np.zeros(services.shape)
        for index, length in enumerate(self._lengths):
            lengths[services == index] = length.quantile(luck[services == index])
        slots = self._slots[services, np.arange(self._most)]
        played = play(self._first.sample(self._random, shape), lengths, np.cumsum(slots, axis=2) - slots, booked)
        overtime = np.maximum(played.ends - self.day_minutes, 0)
        return np.array([lengths.sum(), overtime.sum(), played.on_time.sum(), played.following.sum()])
