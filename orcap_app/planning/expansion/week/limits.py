"""What a scenario permits of each kind of shift."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from orcap_app.errors import InputError
from orcap_app.planning.inputs import (
    DAY_NAMES,
    MINUTES_PER_DAY,
    WEEKDAYS,
    DayEnds,
    Hospital,
    Need,
    Pool,
    Scenario,
    ShiftKind,
    clock_minutes,
)
from orcap_app.planning.rooms.handover import on_days
from orcap_app.planning.rooms.shift import ShiftRules

DAYS_A_WEEK = len(WEEKDAYS)
_WEEKS_A_YEAR = 52


def need_of(scenario: Scenario) -> Need:
    if scenario.need is None:
        raise InputError("A plan needs a [need] section, with extra_cases_per_day and latest_finish.")
    return scenario.need


def working_days_a_week(hospital: Hospital) -> int:
    """A year of 220 to 267 days is one of five-day weeks, with closures."""
    return max(math.ceil(hospital.working_days_per_year / _WEEKS_A_YEAR - 0.15), 1)


def without_money(hospital: Hospital) -> Hospital:
    """Neither a name nor a margin changes a list, so they are kept out of the keys under which results are kept."""
    plain = {"name": "", "currency": "", "margin_per_case": 0, "working_days_per_year": 260}
    return hospital.model_copy(update=plain | {"day_end": None, "unplanned_minutes_per_room": 0})


@dataclass(frozen=True)
class ShiftLimits:
    rules: ShiftRules
    days: tuple[str, ...]
    """Those that may have the shift, in the order in which they are taken."""
    every_day: int | None
    """Where the shift runs on every working day or not at all: how many those are in a week, for the rota."""
    latest_finish: float
    most_rooms: int
    most_cases: float
    longest_wait: float
    """In shifts."""
    overhead: float
    pools: tuple[Pool, ...]
    most_of_logged_pool: float

    def part_of_demand(self, pool: Pool) -> float:
        """The share of all cases that may be taken from a pool."""
        return pool.share * (self.most_of_logged_pool if pool.logged_cases else 1)

    def within(self, days: tuple[str, ...], opens: float, home_by: float) -> "ShiftLimits":
        """A finish is promised to the minute, so it may be up to half of one later."""
        rules = replace(self.rules, earliest_start=max(self.rules.earliest_start, opens))
        finish = min(self.latest_finish, home_by + 0.499)
        return replace(self, rules=rules, days=tuple(day for day in self.days if day in days), latest_finish=finish)

    def first_days(self, count: int) -> tuple[str, ...]:
        return tuple(day for day in DAY_NAMES if day in self.days[:count])

    def rota_days(self, count: int) -> int:
        return self.every_day or count

    def rules_on(self, count: int) -> ShiftRules:
        """With the handover of the days that are taken first."""
        if self.every_day or not self.rules.day_ends:
            return self.rules
        return replace(self.rules, day_ends=on_days(self.rules.day_ends, self.first_days(count)))


def evening_hours(scenario: Scenario) -> tuple[int, int]:
    """The earliest start and the latest finish, in minutes after midnight."""
    morning, start = scenario.hospital.day_start, scenario.expansion.evening_start
    finish = need_of(scenario).latest_finish
    assert finish is not None
    if start <= morning:
        raise InputError(
            f"The evening's earliest start (evening_start, {start}) must be after the day's first case ({morning})."
        )
    if morning < finish <= start:
        raise InputError(
            f"The latest finish (latest_finish, {finish}) must be after the evening's earliest start ({start}). "
            "Times are on the 24-hour clock, so ten at night is 22:00."
        )
    return clock_minutes(start), clock_minutes(finish) + MINUTES_PER_DAY * (finish <= morning)


def _soonest_free(days: tuple[str, ...], logged: DayEnds | None) -> tuple[str, ...]:
    """In the order in which their logged rooms come free, or else as listed."""
    ends = {name: [end for day, own in logged.days if day == name for end in own] if logged else [] for name in days}
    return tuple(sorted(days, key=lambda name: np.mean(ends[name]))) if all(ends.values()) else days


@lru_cache(maxsize=16)
def limits_of(scenario: Scenario) -> dict[ShiftKind, ShiftLimits]:
    """For the kinds of shift that are permitted."""
    need, saturday, logged = need_of(scenario), scenario.saturday, scenario.day_ends
    hospital = without_money(scenario.hospital)
    permitted_rooms = min(len(logged.rooms), hospital.rooms) if logged and logged.rooms else hospital.rooms
    shortest, slot = 60 * need.shortest_shift_hours, need.slot_minutes

    def limits(rules: ShiftRules, days: tuple[str, ...] | None, finish: float, rooms: int | None) -> ShiftLimits:
        return ShiftLimits(
            rules=rules,
            days=days or WEEKDAYS,
            every_day=None if days else working_days_a_week(scenario.hospital),
            latest_finish=finish,
            most_rooms=permitted_rooms if rooms is None else min(rooms, permitted_rooms),
            most_cases=need.most_cases_per_shift or math.inf,
            longest_wait=need.longest_wait_days,
            overhead=need.overhead_per_shift,
            pools=scenario.pools,
            most_of_logged_pool=need.most_of_logged_pool,
        )

    found: dict[ShiftKind, ShiftLimits] = {}
    if need.evenings != ():
        start, finish = evening_hours(scenario)
        rules = ShiftRules("evening", hospital, need.handover, logged, start, shortest, need.evening_pay_premium, slot)
        days = need.evenings and _soonest_free(need.evenings, logged)
        found["evening"] = limits(rules, days, finish, need.most_evening_rooms)
    if saturday:
        start, finish = clock_minutes(saturday.start), clock_minutes(saturday.latest_finish) or MINUTES_PER_DAY
        rules = ShiftRules("saturday", hospital, None, None, start, shortest, saturday.pay_premium, slot)
        found["saturday"] = limits(rules, ("Sat",), finish, saturday.most_rooms)
    return found
