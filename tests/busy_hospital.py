"""A simulated year of a hospital with add-ons, night work, late Thursdays, children's rooms and a room that closed."""

from datetime import datetime, timedelta

import numpy as np

ROOMS = {f"Main {n}": ("General", "Urology", "Eyes")[n % 3] for n in range(1, 9)} | {
    "Child 1": "Children",
    "Old": "Eyes",
}
MAIN = tuple(name for name in ROOMS if name.startswith("Main"))
TURNOVER = 25


def cases(days=240, seed=0):
    """(day, room, service, urgency, booked, minutes after midnight in, and out)."""
    random = np.random.default_rng(seed)
    for number in range(days):
        day = datetime(2030, 1, 7) + timedelta(number // 5 * 7 + number % 5)
        for room, service in ROOMS.items():
            if room == "Old" and number > days / 2:
                continue
            clock = 450
            lists_until = (900 if day.weekday() == 3 else 680) + random.normal(0, 50) if room in MAIN else 560
            while clock < lists_until:
                booked = int(random.choice((45, 60, 120, 180), p=(0.25, 0.25, 0.3, 0.2)))
                out = clock + round(booked * random.lognormal(-0.05, 0.25))
                yield day, room, service, "Elective", booked, clock, out
                clock = out + TURNOVER
            while room in MAIN and clock < 1080 and random.random() < 0.55:
                yield day, room, service, "Add-on", 90, clock, (out := clock + round(random.gamma(5, 20)) + 10)
                clock = out + TURNOVER
        if number % 3 == 0:
            yield day, "Main 1", "General", "Emergency", 60, 1350, 1420


def rows(days=240, seed=0):
    yield "Date", "Room", "Service", "Priority", "Booked (min)", "Wheels In", "Wheels Out"
    for day, *rest, into, out in cases(days, seed):
        yield f"{day:%F}", *rest, *(f"{day + timedelta(minutes=at):%F %R}" for at in (into, out))
