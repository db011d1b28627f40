"""Weeks and courses by trying every one, on a lattice. It shares no code with the product."""

from functools import cache
from itertools import combinations_with_replacement, product

import numpy as np
from scipy import optimize, signal, stats

from tests.oracles import frozen, lattice_day, markov_queue
from tests.plan_oracle import PROMISES, minutes

NODES = 1900
EDGES = np.arange(NODES) + 0.5


def _quantiles(below, shares):
    return np.array(
        [np.interp(p, row, EDGES) for p, row in zip(np.broadcast_to(shares, len(below)), below, strict=True)]
    )


def _not_before(below, times):
    return below * np.clip(np.arange(NODES) + 1 - times[:, None], 0, 1)


def _run(start, length, promises, cases, rounded):
    masses = np.diff(length.cdf(EDGES), prepend=0)[None, :900]
    for _ in range(cases):
        end = np.maximum.accumulate(np.clip(signal.fftconvolve(start, masses, axes=1)[:, :NODES], 0, 1), axis=1)
        yield end
        start = _not_before(end, rounded(_quantiles(end, promises)))


@cache
def most_cases(places, wait):
    return optimize.brentq(lambda cases: markov_queue(cases, 1, places)[0] - wait, 0.05, places - 0.1, xtol=1e-6)


class Oracle:
    def __init__(self, scenario, most_cap=4):
        self.most_cap = most_cap
        self.scenario, self.hospital, self.need = scenario, scenario.hospital, scenario.need
        hospital = self.hospital
        self.pools = [(pool.share, pool.case_mean_minutes, pool.case_sd_minutes) for pool in scenario.evening_pool]
        self.pools.append((1, hospital.case_mean_minutes, hospital.case_sd_minutes))
        self.first = frozen("normal", hospital.first_start_mean_minutes, hospital.first_start_sd_minutes)
        self.lists, self.shift_cost, self.day_cost = cache(self._lists), cache(self._shift_cost), cache(self._day_cost)

    def day_list_ends(self, cases):
        """For a list of 1, 2... cases: the chance that it has ended by each minute."""
        hospital, opens = self.hospital, minutes(self.hospital.day_start)
        length = frozen(hospital.case_distribution, hospital.case_mean_minutes, hospital.case_sd_minutes)
        start = (self.first.cdf(EDGES - opens) * (opens <= EDGES))[None]
        return [end for (end,) in _run(start, length, hospital.current_reliability, cases, lambda at: at)]

    def full_list_end(self):
        return self.day_list_ends(self.hospital.cases_per_room)[-1]

    def bonuses(self, kind, promises):
        """For one room's staff."""
        total, step = 0, self.need.bonus_step
        for each in self.scenario.category:
            lack = -getattr(each, kind) - each.reliability * (promises - self.hospital.current_reliability)
            price = np.maximum(lack / each.bonus, getattr(each.least_bonus, kind))
            paid = step * np.ceil(price / step - 1e-9) if step else price
            most = np.inf if each.most_bonus is None else each.most_bonus
            total = total + each.staff_per_room * np.where(price > most, np.inf, paid)
        return total

    def _lists(self, kind, pool, rooms):
        """The first start, and for each cap its finish and the expected overtime past each minute; all by promise."""
        hospital, need, slot = self.hospital, self.need, self.need.slot_minutes

        def rounded(times):
            return slot * np.ceil(times / slot - 1e-9) if slot else times

        if kind == "saturday":
            free, earliest = np.ones(NODES), minutes(self.scenario.saturday.start)
        else:
            free, earliest = self.full_list_end(), minutes(self.scenario.expansion.evening_start)
            free = free if need.handover == "own" else stats.binom.sf(rooms - 1, hospital.rooms, free)
        t1 = rounded(np.maximum(0 if kind == "saturday" else np.interp(PROMISES, free, EDGES), np.full(99, earliest)))
        start = _not_before(free * self.first.cdf(EDGES - t1[:, None]), t1)
        ends = list(_run(start, frozen(hospital.case_distribution, *pool[1:]), PROMISES, self.most_cap, rounded))
        overtime = [np.cumsum((1 - end)[:, ::-1], axis=1)[:, ::-1] for end in ends]
        return t1, [_quantiles(end, 0.9) for end in ends], overtime

    def _shift_cost(self, kind, pool, rooms, cap, cases):
        hospital, need, saturday = self.hospital, self.need, self.scenario.saturday
        t1, finishes, overtime = self.lists(kind, pool, rooms)
        in_time = finishes[cap - 1] <= minutes(saturday.latest_finish if kind == "saturday" else need.latest_finish)
        if not in_time.any():
            return np.inf
        rate = (1 + (saturday.pay_premium if kind == "saturday" else need.evening_pay_premium)) / 60
        regular, premium = rate * hospital.regular_cost_per_hour, rate * hospital.overtime_premium_per_hour
        late = sum(p * over[in_time] for p, over in zip(markov_queue(cases, rooms, cap)[1][1:], overtime, strict=False))
        paid = np.arange(NODES) - t1[in_time, None]
        staffing = np.where(paid >= 60 * need.shortest_shift_hours, regular * paid + (regular + premium) * late, np.inf)
        bonus = self.bonuses(kind, PROMISES[in_time])
        return rooms * (staffing.min(axis=1) + bonus).min() + need.overhead_per_shift

    def _shifts(self, kind, spill, demand, before=(0, 0)):
        """(cost a day, spill taken, the pool's cases a day, those drawn, lists a week) of every shift, and of none."""
        yield 0, 0, 0, 0, 0
        permitted = 1 if kind == "saturday" else len(self.need.evenings)
        most = self.scenario.saturday.most_rooms if kind == "saturday" else self.need.most_evening_rooms
        for pool, days, rooms, cap in product(self.pools, range(1, permitted + 1), range(1, most + 1), range(1, 5)):
            held = pool[0] * demand
            a_day = min(spill * self.hospital.case_mean_minutes / pool[1], held, max(held, before[0]) - before[1])
            cases = min(5 / days * a_day, most_cases(rooms * cap, self.need.longest_wait_days))
            fits = rooms * cap <= self.need.most_cases_per_shift and self._staffable(rooms * days)
            if fits and cases > 1e-6:
                drawn, cost = cases * days / 5, self.shift_cost(kind, pool, rooms, cap, cases)
                yield cost * days / 5, drawn * pool[1] / self.hospital.case_mean_minutes, held, drawn, rooms * days

    def _staffable(self, lists):
        return all(lists * each.staff_per_room <= (each.headcount or np.inf) for each in self.scenario.category)

    def week(self, spill, demand, lost):
        return min(
            first + second + lost * max(spill - taken - more, 0)
            for first, taken, held, drawn, lists in self._shifts("saturday", spill, demand)
            if first < np.inf
            for second, more, _, _, more_lists in self._shifts("evening", spill - taken, demand, (held, drawn))
            if self._staffable(lists + more_lists)
        )

    def _day_cost(self, rooms, cases):
        load = markov_queue(cases, rooms, self.hospital.cases_per_room)[1]
        return rooms * lattice_day(self.hospital, self.hospital.current_reliability, load, 0.25)[2]

    def values(self, most_rooms=3):
        """Of mix, never_build, build_only and nothing."""
        hospital, costs, outlook = self.hospital, self.scenario.expansion, self.scenario.outlook
        today, days, years = hospital.arrivals_per_day, hospital.working_days_per_year, int(costs.horizon_years)
        space = self.need.fullest_day_rooms * (minutes(hospital.day_end) - minutes(hospital.day_start))
        each = max(today / hospital.rooms, min(space / hospital.case_mean_minutes, 0.95 * hospital.cases_per_room))
        lost, rate = outlook.lost_per_case or hospital.margin_per_case, 1 + costs.cost_of_capital

        @cache
        def gain(year, used, shifts):
            backlog = outlook.backlog_cases / outlook.backlog_years / days * (year <= outlook.backlog_years)
            extra = max(today * ((1 + outlook.growth_per_year) ** year - 1) + backlog, 0)
            by_day = min(today + extra, each * (hospital.rooms + used))
            spill = today + extra - by_day
            dearer = self.day_cost(hospital.rooms + used, by_day) - self.day_cost(hospital.rooms, today)
            week = self.week(spill, today + extra, lost) if shifts and spill > 1e-9 else lost * spill
            return hospital.margin_per_case * extra - dearer - week

        def value(path, shifts):
            total = -costs.evening_setup_cost * shifts
            for year, (built, new) in enumerate(zip(path, np.diff(path, prepend=0), strict=True), 1):
                if new and (year - 1) * 12 < outlook.build_months:
                    return -np.inf
                cash = days * max(gain(year, used, shifts) for used in range(built + 1))
                left = max(1 - (years - year + 1) / outlook.room_life_years, 0) / rate**years
                total += (cash - built * costs.running_cost_per_room_year) / rate**year
                total += new * costs.build_cost_per_room * (left - rate ** (outlook.build_months / 12 + 1 - year))
            return total

        paths = list(combinations_with_replacement(range(most_rooms + 1), years))
        mix, build_only = (max(value(path, shifts) for path in paths) for shifts in (True, False))
        return [max(mix, build_only), value(paths[0], True), build_only, value(paths[0], False)]
