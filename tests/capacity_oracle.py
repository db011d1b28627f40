"""Every source of capacity as one integer program, which scipy's HiGHS solves. It shares no code with the product.

Lists and shifts are costed on the lattice of `outlook_oracle.py`. Each shift is tried at only a few loads.
"""

from collections import Counter
from functools import cached_property
from itertools import product
from math import ceil, inf, log
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from tests.outlook_oracle import EDGES, Oracle, most_cases
from tests.plan_oracle import minutes

LOADS = (0.7, 0.8, 0.9, 0.95, 1)
COURSES = {
    "mix": {"dark", "build", "others"},
    "never_build": {"dark", "others"},
    "build_only": {"dark", "build"},
    "nothing": set(),
}


class Program:
    """Least cost, or None if there is no solution. A sum is a dict of coefficients by variable."""

    def __init__(self):
        self.variables, self.rows = [], []

    def new(self, cost=0, most=inf, whole=False, least=0):
        self.variables.append((cost, least, most, whole))
        return len(self.variables) - 1

    def hold(self, *sums, least=-inf, most=inf):
        total = Counter()
        for each in sums:
            total.update(each)
        self.rows.append((total, least, most))

    def solve(self):
        costs, least, most, whole = np.array(self.variables, float).T
        matrix = sparse.lil_array((len(self.rows), len(costs)))
        for at, (row, _, _) in enumerate(self.rows):
            matrix[at, list(row)] = list(row.values())
        limits = LinearConstraint(matrix.tocsr(), *zip(*(row[1:] for row in self.rows), strict=True))
        options = {"mip_rel_gap": 1e-4}
        return milp(costs, constraints=limits, integrality=whole, bounds=Bounds(least, most), options=options).fun


class Option(NamedTuple):
    """A shift at one load. All but `lists` are for a working day."""

    cost: float
    lists: int
    drawn: float
    """From the pool of short cases."""
    taken: float


def _unbeaten(options):
    rows = np.array(options).reshape(-1, 4) * [1, 1, 1, -1]
    return [own for own, row in zip(options, rows, strict=True) if (rows <= row).all(axis=1).sum() == 1]


class CapacityOracle(Oracle):
    def __init__(self, scenario):
        super().__init__(scenario, most_cap=5)
        hospital, self.days = scenario.hospital, scenario.hospital.working_days_per_year
        self.end, self.lists_today = minutes(hospital.day_end), hospital.lists_a_week or 5 * hospital.rooms
        self.hours, self.today = (
            self.end - minutes(hospital.day_start),
            5 * hospital.arrivals_per_day / self.lists_today,
        )
        busy = self.today * hospital.case_mean_minutes + hospital.unplanned_minutes_per_room
        spare = self.need.fullest_day_rooms - (hospital.day_use or busy / self.hours)
        self.full = self.today + max(spare, 0) * self.hours / hospital.case_mean_minutes

    @cached_property
    def ends(self):
        put_off = EDGES - self.hospital.unplanned_minutes_per_room
        return [np.ones(len(EDGES)), *(np.interp(put_off, EDGES, end) for end in self.day_list_ends(9))]

    def end_of(self, cases):
        whole, part = divmod(cases, 1)
        return (1 - part) * self.ends[int(whole)] + part * self.ends[int(whole) + 1]

    def full_list_end(self):
        return self.end_of(self.full)

    def overtime(self, cases, longer=0):
        hourly = self.hospital.regular_cost_per_hour + self.hospital.overtime_premium_per_hour
        return hourly / 60 * (1 - self.end_of(cases)[self.end + longer :]).sum()

    def list_cost(self, cases):
        return self.hospital.regular_cost_per_hour * self.hours / 60 + self.overtime(cases)

    def longer_lists(self):
        """Any number a week, each with a full extra load or with half of one."""
        stated, hospital, found = self.scenario.longer_lists, self.hospital, []
        for load in (0.5, 1) if stated else ():
            more = load * self.need.fullest_day_rooms * stated.minutes / hospital.case_mean_minutes
            cost = hospital.regular_cost_per_hour * (1 + stated.pay_premium) * stated.minutes / 60
            cost += self.overtime(self.full + more, stated.minutes) - self.overtime(self.full)
            cost += self.bonuses("longer_list", np.array(hospital.current_reliability))
            found += [Option(n * cost / 5, n, 0, n * more / 5) for n in range(1, stated.most_a_week + 1)]
        return found

    def options(self, kind):
        if not (self.scenario.saturday if kind == "saturday" else self.need.evenings):
            return []
        permitted = 1 if kind == "saturday" else len(self.need.evenings)
        most = self.scenario.saturday.most_rooms if kind == "saturday" else self.need.most_evening_rooms
        found = []
        for pool, rooms, cap, load in product(self.pools, range(1, most + 1), range(1, self.most_cap + 1), LOADS):
            cases = load * most_cases(rooms * cap, self.need.longest_wait_days)
            if (cost := self.shift_cost(kind, pool, rooms, cap, cases)) < inf:
                taken = cases * pool[1] / self.hospital.case_mean_minutes
                sizes = np.array([cost / 5, rooms, cases / 5 * (pool[0] < 1), taken / 5])
                found += [Option(*(days * sizes)) for days in range(1, permitted + 1)]
        return _unbeaten(found)

    def _day(self, program, weight, rooms, may):
        """The cases that the day lists take. They may have any numbers of cases, so long as they are full at most."""
        lists = program.new(most=inf if "dark" in may else self.lists_today, whole=True, least=self.lists_today)
        program.hold({lists: 1}, dict.fromkeys(rooms, -5), most=5 * self.hospital.rooms)
        of_size = {program.new(weight * self.list_cost(size) / 5): size for size in range(ceil(self.full) + 1)}
        program.hold(dict.fromkeys(of_size, 1), {lists: -1}, least=0, most=0)
        program.hold(of_size, {lists: -self.full}, most=0)
        program.hold(of_size, least=5 * self.hospital.arrivals_per_day)
        return {each: size / 5 for each, size in of_size.items()}

    def _others(self, program, weight, demand):
        """The cases that the other sources take, the rented rooms, and for each source whether the year has it."""
        scenario, taken, rooms, has, turns, drawn = self.scenario, {}, [], {}, {}, {}
        for kind, options in self.menus.items():
            picks = {program.new(weight * each.cost, 1, True): each for each in options}
            has[kind] = dict.fromkeys(picks, 1)
            taken |= {pick: each.taken for pick, each in picks.items()}
            turns |= {pick: each.lists for pick, each in picks.items()}
            drawn |= {pick: each.drawn for pick, each in picks.items()}
        if rented := scenario.rented:
            rooms = [program.new(weight * rented.cost_per_room_year / self.days, rented.most_rooms, True)]
            has["rented"] = self._switch(program, rooms[0], 1, rented.most_rooms)
        if provider := scenario.outsourcing:
            most = demand if provider.most_per_year is None else provider.most_per_year / self.days
            taken[cases := program.new(weight * provider.cost_per_case)] = 1
            has["outsourcing"] = self._switch(program, cases, 1 / self.days, most)
        for each in has.values():
            program.hold(each, most=1)
        program.hold(has["evening"], has["longer_lists"], most=1)
        program.hold(turns, most=min((each.headcount or inf) / each.staff_per_room for each in scenario.category))
        program.hold(drawn, most=self.pools[0][0] * demand)
        return taken, rooms, has

    @staticmethod
    def _switch(program, amount, least, most):
        on = program.new(most=1, whole=True)
        program.hold({amount: 1, on: -least}, least=0)
        program.hold({amount: 1, on: -most}, most=0)
        return {on: 1}

    @cached_property
    def menus(self):
        return {kind: self.options(kind) for kind in ("evening", "saturday")} | {"longer_lists": self.longer_lists()}

    def _list(self, program, year, before, done, held_from):
        """The patients who are waiting at the year's end. `before` is the same for the year before."""
        stated, growth = self.scenario.waiting, self.scenario.outlook.growth_per_year
        leaving, today = stated.leave_per_year * stated.patients, self.days * self.hospital.arrivals_per_day
        joining, most = today * (1 + growth) ** year + leaving, inf
        if held_from and year >= held_from:
            k = 1
            if stated.share_today:
                k = -log(1 - stated.share_today) * stated.patients * 52 / (stated.target_weeks * (today + leaving))
            most = k * stated.target_weeks * joining / 52 / -log(1 - stated.target_share)
        after = program.new(least=min(joining / 26, stated.patients))
        program.hold({after: 1}, most=most)
        a_year = {each: self.days * cases for each, cases in done.items()}
        program.hold({after: 1, before: stated.leave_per_year - 1}, a_year, least=joining, most=joining)
        return after

    def with_standard(self, course):
        """Its value, and the year from which it is held to the standard: the first for which there is a solution."""
        stated, years = self.scenario.waiting, int(self.scenario.expansion.horizon_years)
        for held_from in range(stated.by_year, years + 1) if stated.target_share else ():
            if (value := self.value(course, held_from)) is not None:
                return value, held_from
        return self.value(course), None

    def value(self, course, held_from=None):
        scenario, may, program = self.scenario, COURSES[course], Program()
        hospital, costs, outlook = self.hospital, scenario.expansion, scenario.outlook
        years, rate, today = int(costs.horizon_years), 1 + costs.cost_of_capital, hospital.arrivals_per_day
        earned, built, had, patients = 0, [], {}, scenario.waiting.patients if scenario.waiting else 0
        waiting = program.new(least=patients, most=patients)
        for year in range(1, years + 1):
            backlog = outlook.backlog_cases / outlook.backlog_years / self.days * (year <= outlook.backlog_years)
            demand, weight = today * (1 + outlook.growth_per_year) ** year + backlog, self.days / rate**year
            cost_today = self.lists_today / 5 * self.list_cost(self.today)
            earned += weight * (cost_today - hospital.margin_per_case * today)
            if "build" in may and (year - 1) * 12 >= outlook.build_months:
                left = (1 - (years - year + 1) / outlook.room_life_years) / rate**years
                price = costs.build_cost_per_room * (rate ** (outlook.build_months / 12 + 1 - year) - left)
                upkeep = costs.running_cost_per_room_year * sum(rate**-later for later in range(year, years + 1))
                built.append(program.new(price + upkeep, whole=True))
            taken, rented, has = self._others(program, weight, demand) if "others" in may else ({}, [], {})
            by_day = self._day(program, weight, [*built, *rented], may)
            if scenario.waiting:
                done = program.new(-weight * hospital.margin_per_case)
                program.hold(by_day, taken, {done: -1}, least=0)
                program.hold({done: 1}, least=today)
                waiting = self._list(program, year, waiting, {done: 1}, held_from)
            else:
                earned += weight * hospital.margin_per_case * demand
                sent_away = program.new(weight * (outlook.lost_per_case or hospital.margin_per_case))
                program.hold(by_day, taken, {sent_away: 1}, least=demand)
            for source, on in has.items():
                launch = program.new(getattr(scenario, source, self.need).launch_cost / rate**year if on else 0)
                program.hold({launch: 1}, had.get(source, {}), dict.fromkeys(on, -1), least=0)
            had = has
        program.hold(dict.fromkeys(built, 1), most=inf if costs.most_new_rooms is None else costs.most_new_rooms)
        cost = program.solve()
        return None if cost is None else earned - cost

    def values(self):
        return [self.value(course) for course in COURSES]
