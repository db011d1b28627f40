"""The capacity plan by brute force on a lattice, sharing no code with the product."""

from itertools import count, product

import numpy as np
from scipy import signal, stats

from tests.oracles import frozen, lattice_day, markov_queue

STEP, NODES = 1.0, 4000
EDGES = (np.arange(NODES) + 0.5) * STEP
PROMISES = np.arange(1, 100) / 100


def minutes(clock):
    return 60 * int(clock[:2]) + int(clock[3:])


def _quantile(below, share):
    return np.array(
        [np.interp(p, row, EDGES) for p, row in zip(np.broadcast_to(share, len(below)), below, strict=True)]
    )


def _not_before(below, times):
    """The distribution of the later of a time and the one given, keeping its mean between two nodes."""
    reached = np.clip(np.arange(NODES) + 1 - times[:, None] / STEP, 0, 1)
    return below * reached


def _run(start, length, promises, cases):
    """The distribution function of each case's end, for each promise."""
    masses = np.diff(length.cdf(EDGES), prepend=0)[None, :1500]
    for _ in range(cases):
        end = np.clip(signal.fftconvolve(start, masses, axes=1)[:, :NODES], 0, 1)
        end = np.maximum.accumulate(end, axis=1)
        yield end
        start = _not_before(end, _quantile(end, promises))


def evenings(scenario, spill):
    """(cost with bonuses, finish, rooms) of every evening and promise that meets the wait and the pool's share."""
    hospital, need, found = scenario.hospital, scenario.need, []
    first = frozen("normal", hospital.first_start_mean_minutes, hospital.first_start_sd_minutes)
    opens, earliest = minutes(hospital.day_start), minutes(scenario.expansion.evening_start)
    day_start = (first.cdf(EDGES - opens) * (opens <= EDGES))[None]
    length = frozen(hospital.case_distribution, hospital.case_mean_minutes, hospital.case_sd_minutes)
    *_, (one_list,) = _run(day_start, length, hospital.current_reliability, hospital.cases_per_room)
    change = PROMISES - hospital.current_reliability
    bonus = sum(
        c.staff_per_room * np.maximum(-c.evening - c.reliability * change, 0) / c.bonus for c in scenario.category
    )
    regular, premium = (
        (1 + need.evening_pay_premium) * rate / 60
        for rate in (hospital.regular_cost_per_hour, hospital.overtime_premium_per_hour)
    )
    pools = [(p.share, p.case_mean_minutes, p.case_sd_minutes) for p in scenario.evening_pool]
    pools.append((1, hospital.case_mean_minutes, hospital.case_sd_minutes))
    for (share, mean, sd), rooms in product(pools, range(1, (need.most_evening_rooms or hospital.rooms) + 1)):
        arrivals = spill * hospital.case_mean_minutes / mean
        if arrivals > share * (hospital.arrivals_per_day + need.extra_cases_per_day):
            continue
        free = one_list if need.handover == "own" else stats.binom.sf(rooms - 1, hospital.rooms, one_list)
        t1 = np.maximum(np.interp(PROMISES, free, EDGES), earliest)
        start = _not_before(free * first.cdf(EDGES - t1[:, None]), t1)
        ends = list(_run(start, frozen(hospital.case_distribution, mean, sd), PROMISES, int(600 / mean) + 1))
        for cap in range(int(arrivals / rooms) + 1, len(ends) + 1):
            wait, load = markov_queue(arrivals, rooms, cap) if arrivals < 0.99 * rooms * cap else (np.inf, None)
            if wait <= need.longest_wait_days:
                later = sum(chance * (1 - end) for chance, end in zip(load[1:], ends, strict=False))
                paid = np.arange(NODES) * STEP - t1[:, None]
                overtime = np.cumsum(later[:, ::-1], axis=1)[:, ::-1] * STEP
                floor = 60 * need.shortest_shift_hours
                at_floor = [np.interp(floor, row, over) for row, over in zip(paid, overtime, strict=True)]
                cost = np.where(paid >= floor, regular * paid + (regular + premium) * overtime, np.inf).min(axis=1)
                cost = np.minimum(cost, regular * floor + (regular + premium) * np.array(at_floor))
                found += zip(rooms * (cost + bonus), _quantile(ends[cap - 1], 0.9), [rooms] * 99, strict=True)
    return found


def day_options(scenario):
    """For each number of rooms built: the spill, and the rise in the day's cost."""
    hospital, need = scenario.hospital, scenario.need
    rooms, cap, now = hospital.rooms, hospital.cases_per_room, hospital.arrivals_per_day
    day = minutes(scenario.expansion.evening_start) - minutes(hospital.day_start)
    each = max(now / rooms, min(need.fullest_day_rooms * day / hospital.case_mean_minutes, 0.95 * cap))

    def cost(rooms, arrivals):
        return (
            rooms * lattice_day(hospital, hospital.current_reliability, markov_queue(arrivals, rooms, cap)[1], 0.1)[2]
        )

    for built in count():
        spill = max(now + need.extra_cases_per_day - each * (rooms + built), 0)
        yield spill, cost(rooms + built, now + need.extra_cases_per_day - spill) - cost(rooms, now)
        if not spill:
            return
