"""Day lists played out case by case. It takes from the plan only how many cases they have on average."""

from functools import cache
from types import SimpleNamespace

import numpy as np

from tests.oracles import simulate_days
from tests.plan_oracle import minutes


@cache
def _starts(hospital, cases):
    """Each later case finds its room free as often as today."""
    if cases == 1:
        return (0,)
    earlier = _starts(hospital, cases - 1)
    return *earlier, np.quantile(simulate_days(hospital, list(earlier), 400_000)[:, -1], hospital.current_reliability)


def play_lists(random, hospital, cases, lists, longer=0, premium=0):
    """Each is paid until `longer` after the day's end. Its times are minutes after midnight."""
    booked = int(cases) + (random.random(lists) < cases % 1)
    sigma = np.sqrt(np.log1p((hospital.case_sd_minutes / hospital.case_mean_minutes) ** 2))
    clock = np.maximum(random.normal(hospital.first_start_mean_minutes, hospital.first_start_sd_minutes, lists), 0)
    for case, start in enumerate(_starts(hospital, int(cases) + 1)):
        length = hospital.case_mean_minutes * random.lognormal(-(sigma**2) / 2, sigma, lists)
        clock = np.where(booked > case, np.maximum(clock, start) + length, clock)
    ends, day_end = minutes(hospital.day_start) + clock + hospital.unplanned_minutes_per_room, minutes(hospital.day_end)
    paid = day_end - minutes(hospital.day_start) + longer * (1 + premium)
    late, regular = np.maximum(ends - day_end - longer, 0).mean(), hospital.regular_cost_per_hour
    cost = (regular * paid + (regular + hospital.overtime_premium_per_hour) * late) / 60
    return SimpleNamespace(cases=booked.mean(), booked=booked, ends=ends, cost=cost)
