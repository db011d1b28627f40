"""Made-up exports of a whole hospital: day lists, add-ons, night work and an extra shift.

It imports nothing of orcap. Rooms are run case by case, and the terms are measured from the hospital's own behaviour.
"""

import csv
import math
import random
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cache
from statistics import quantiles

HEADINGS = ("Date", "Room", "Service", "Priority", "Session", "Booked (min)", "Scheduled", "Wheels In", "Wheels Out")
SERVICES = ("General", "Urology", "Orthopaedics")
DAY_START, GRACE, LONGEST_BOOKING = 450, 10, 90


@dataclass(frozen=True)
class Hospital:
    """Times are minutes after midnight. The last group of fields are ways to break the promise."""

    rooms: int = 12
    shift_rooms: int = 4
    starts: tuple[int, ...] = (930, 1045, 1160)
    same_rooms: bool = False
    saturdays: bool = False
    slots_filled: float = 0.9
    day_list_margin: int = 75
    """A day list in a room of the shift is booked to end this long before it."""
    late_day_lists: float = 0.4
    """The share of the other rooms that are booked until as late as 18:00."""
    lookalikes: float = 0
    """The share of them whose fourth case is scheduled for the very minute at which the shift starts."""
    add_ons: float = 0.35
    """The chance of one after a day list and at night in each room. In a shift's room it is a tenth of that."""
    without: tuple[str, ...] = ()
    """Columns that the export lacks."""

    slow_cases: float = 1
    slow_last_case: float = 1
    held_rooms: float = 0
    rebooks: bool = False
    extra_cases: float = 0
    cut_lists: float = 0
    long_cases: float = 0

    def but(self, **changes):
        return replace(self, **changes)


class Room:
    def __init__(self, chance):
        self.chance, self.free, self.cases = chance, 0, []

    def operate(self, service, priority, session, booked, scheduled, ready=0, slowness=1):
        enters = round(max(self.free, ready, scheduled or 0))
        leaves = enters + max(round(0.9 * booked * slowness * self.chance.lognormvariate(-0.03, 0.25)), 5)
        self.free = leaves + self.chance.randint(20, 30)
        self.cases.append((service, priority, session, booked, scheduled, enters, leaves))
        return enters

    def day_list(self, until):
        service, start = self.chance.choice(SERVICES), DAY_START
        while start + (booked := self.chance.choice((45, 60, 90, 120, 180))) <= until:
            self.operate(service, "Elective", "Day", booked, start, start + self.chance.uniform(0, 12))
            start += booked + 15

    def add_on(self, arrives):
        """Half are given a scheduled time, which is the quarter hour before they go in."""
        scheduled = int(max(arrives, self.free)) // 15 * 15 if self.chance.random() < 0.5 else None
        priority, booked = self.chance.choice(("Emergency", "Add-on")), self.chance.choice((45, 60, 120))
        self.operate(self.chance.choice(SERVICES), priority, "Unplanned", booked, scheduled, arrives)


def run_shift(hospital, room):
    """Whether the room was ready, whether each later case was on time, and when the staff could leave."""
    chance, opens, rare = room.chance, hospital.starts[0], hospital.add_ons / 10
    if not hospital.saturdays:
        room.day_list(opens - hospital.day_list_margin)
        if chance.random() < rare:
            room.add_on(opens - chance.uniform(0, 120))
        if chance.random() < hospital.held_rooms:
            room.add_on(opens - chance.uniform(0, 20))
    ready = room.free <= opens + GRACE
    starts = [start for at, start in enumerate(hospital.starts) if at == 0 or chance.random() < hospital.slots_filled]
    starts = list(hospital.starts[: len(starts)])
    if chance.random() < hospital.cut_lists:
        starts = [start - 20 * at for at, start in enumerate(starts)]
    if chance.random() < hospital.extra_cases:
        starts = [*hospital.starts, hospital.starts[-1] + 90]
    if hospital.rebooks and not ready:
        starts = [start + math.ceil((room.free - opens) / 5) * 5 for start in starts]
    service, has_long_case, punctual = chance.choice(SERVICES), chance.random() < hospital.long_cases, []
    for at, start in enumerate(starts):
        if at and chance.random() < rare / 2:
            room.add_on(room.free)
        last = at == len(starts) - 1
        booked, slowness = chance.choice((60, 75, 90)), hospital.slow_last_case if last else hospital.slow_cases
        if has_long_case and at == 0:
            booked, slowness = 120, booked / 120  # It takes no longer, so that only its kind is wrong.
        enters = room.operate(service, "Elective", "Extra", booked, start, start + chance.uniform(0, 6), slowness)
        punctual.append(enters <= start + GRACE)
    return ready, punctual[1:], room.free


def run_other_room(hospital, room):
    chance = room.chance
    if hospital.lookalikes and chance.random() < hospital.lookalikes:
        service, slot = chance.choice(SERVICES), (hospital.starts[0] - DAY_START) // 3
        for at in range(chance.choice((4, 4, 5))):
            room.operate(service, "Elective", "Day", slot - 15 if at < 3 else 90, DAY_START + at * slot)
    elif not hospital.saturdays:
        room.day_list(chance.uniform(930, 1080) if chance.random() < hospital.late_day_lists else 900)
    if chance.random() < hospital.add_ons:
        room.add_on(chance.uniform(DAY_START if hospital.saturdays else 840, 1200))


def export(hospital, days, seed, path):
    """Write so many days of the shift. With Saturdays, the Friday before each is an ordinary working day."""
    chance, rows = random.Random(seed), []
    dates = [(7 * (n // 5) + n % 5, hospital) for n in range(days)]
    if hospital.saturdays:
        friday = hospital.but(saturdays=False, shift_rooms=0)
        dates = [pair for n in range(days) for pair in ((7 * n + 4, friday), (7 * n + 5, hospital))]
    for offset, today in dates:
        midnight = datetime(2027, 1, 4) + timedelta(offset)
        opened = today.shift_rooms - (today.shift_rooms > 1 and chance.random() > today.slots_filled)
        chosen = range(opened) if today.same_rooms else chance.sample(range(today.rooms), opened)
        for number in range(today.rooms):
            room = Room(chance)
            (run_shift if number in chosen else run_other_room)(today, room)
            if chance.random() < today.add_ons / 3:
                room.add_on(chance.uniform(1260, 1620))
            for *facts, scheduled, enters, leaves in room.cases:
                times = [midnight + timedelta(minutes=t) if t else "" for t in (scheduled, enters, leaves)]
                rows.append([times[1].date(), f"OR {number + 1}", *facts, *times])
    kept = [at for at, heading in enumerate(HEADINGS) if heading not in hospital.without]
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([row[at] for at in kept] for row in [HEADINGS, *rows])
    return path


@cache
def delivered(hospital, lists=20_000):
    """In the long run: the shares of rooms ready and of later cases on time, and the finish of nine lists in ten."""
    chance = random.Random(0)
    ready, punctual, finishes = zip(*(run_shift(hospital, Room(chance)) for _ in range(lists)), strict=True)
    later = [each for own in punctual for each in own]
    return sum(ready) / lists, sum(later) / len(later) if later else None, quantiles(finishes, n=10)[-1]
