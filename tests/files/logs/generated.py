"""A made-up log with the times and stray columns of a real export."""

from datetime import date, timedelta

import numpy as np


def clock(minutes):
    return f"{minutes // 60 % 24:02}:{minutes % 60:02}"


def generated(seed, rooms=3, days=8):
    """A dictionary for each case. Patients are sent for while the case before is still in the room."""
    random, cases = np.random.default_rng(seed), []
    for day in (date(2025, 3, 17) + timedelta(number // 5 * 7 + number % 5) for number in range(days)):
        surgeons = random.permutation(3 * rooms + 2)
        for room in range(rooms):
            free, scheduled = 480 + int(random.integers(0, 15)), 480
            for _ in range(random.integers(3, 6)):
                minutes = int(random.integers(50, 160))
                times = {
                    "scheduled": scheduled,
                    "sent for": free - int(random.integers(30, 90)),
                    "in": free,
                    "cut": free + int(random.integers(12, 25)),
                    "closed": free + minutes - int(random.integers(5, 15)),
                    "out": free + minutes,
                    "recovered": free + minutes + int(random.integers(40, 150)),
                }
                cases.append(
                    {name: clock(time) for name, time in times.items()}
                    | {
                        "minutes": minutes,
                        "late": free - scheduled,
                        "day": day,
                        "room": f"S{room + 1}",
                        "admitted": day - timedelta(int(random.integers(0, 4))),
                        "born": date(1950, 1, 1) + timedelta(int(random.integers(0, 20_000))),
                        "period": "2025-03-01",
                        "surgeon": f"D{surgeons[room]}",
                        "service": "ABC"[random.integers(3)],
                        "number": 700 + len(cases),
                        "age": int(random.integers(18, 90)),
                        "grade": int(random.integers(1, 5)),
                        "cutting": times["closed"] - times["cut"],
                    }
                )
                free += minutes + int(random.integers(15, 40))
                scheduled = 5 * round((free + random.integers(-30, 20)) / 5)
    return cases


def rows_of(cases, names):
    return [[case[name] for name in names] for case in cases]
