"""What a scenario permits of each kind of shift."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from orcap_app.errors import InputError
from orcap_app.planning.inputs import (
    MINUTES_PER_DAY,
    MOST_ROOMS,
    DayEnds,
    Hospital,
    Need,
    Pool,
    Scenario,
    clock_minutes,
)
from orcap_app.planning.rooms.day_lists import day_lists
from orcap_app.planning.rooms.handover import FullList, on_days
from orcap_app.planning.rooms.longer_lists import LongerList
from orcap_app.planning.rooms.shift import ShiftRules
from orcap_app.planning.sources import LONGER_LIST, WEEKDAYS, ShiftKind

_WEEKS_A_YEAR = 52


def need_of(scenario: Scenario) -> Need:
    if scenario.need is None:
        raise InputError("A plan needs a [need] section, with extra_cases_per_day and latest_finish.")
    return scenario.need


def working_days_a_week(hospital: Hospital) -> int:
    """Unless its weekdays say otherwise, a year of 220 to 267 days is one of five-day weeks, with closures."""
    if hospital.weekdays != WEEKDAYS:
        return len(hospital.weekdays)
    return max(math.ceil(hospital.working_days_per_year / _WEEKS_A_YEAR - 0.15), 1)


def without_money(hospital: Hospital) -> Hospital:
    """Neither a name nor a margin changes a list, so they are kept out of the keys under which results are kept."""
    plain = {"name": "", "currency": "", "margin_per_case": 0, "working_days_per_year": 260}
    space = {"day_end": None, "unplanned_minutes_per_room": 0, "lists_a_week": None, "day_use": None}
    return hospital.model_copy(update=plain | space)


@dataclass(frozen=True)
class ShiftLimits:
    """Every kind of shift declares these same limits, so the search need not know which kind it has."""

    rules: ShiftRules
    days: tuple[str, ...]
    """Those that may have the shift, in the order in which they are taken."""
    every_day: int | None
    """The working days in a week, if the shift runs on all of them or not at all. None where its days are chosen."""
    latest_finish: float
    most_rooms: int
    most_cases: float
    longest_wait: float
    """In shifts."""
    overhead: float
    pools: tuple[Pool, ...]
    most_of_logged_pool: float
    longer_list: LongerList | None = None
    """For longer lists. Their `most_rooms` are a week's, and their finish follows from their minutes."""

    @property
    def weekdays(self) -> tuple[str, ...]:
        """Cases and money are counted by the working day, and a week has these."""
        return self.rules.hospital.weekdays

    def part_of_demand(self, pool: Pool) -> float:
        """The share of all cases that may be taken from a pool."""
        return pool.share * (self.most_of_logged_pool if pool.logged_cases else 1)

    def within(self, days: tuple[str, ...], opens: float, home_by: float) -> "ShiftLimits":
        """The same limits, narrowed to the days and hours that staff have said yes to.

        A finish is promised to the minute, so it may be up to half of one later.
        """
        rules = replace(self.rules, earliest_start=max(self.rules.earliest_start, opens))
        finish = min(self.latest_finish, home_by + 0.499)
        return replace(self, rules=rules, days=tuple(day for day in self.days if day in days), latest_finish=finish)

    def first_days(self, count: int) -> tuple[str, ...]:
        """The days of a shift that runs so many times a week, in the order of the week."""
        week = dict.fromkeys([*self.weekdays, *self.days])
        return tuple(day for day in week if day in self.days[:count])

    def rota_days(self, count: int) -> int:
        return self.every_day or count

    def rules_on(self, count: int) -> ShiftRules:
        """The rules of a shift on so many days a week. A logged handover is that of those days alone."""
        if self.every_day or not self.rules.day_ends:
            return self.rules
        return replace(self.rules, day_ends=on_days(self.rules.day_ends, self.first_days(count)))


def permitted_hours(scenario: Scenario, kind: ShiftKind) -> tuple[int, int]:
    """A shift's earliest start and its latest finish, in minutes after the midnight before it."""
    start, finish = scenario.get(kind.path("start")), scenario.get(kind.path("latest_finish"))
    morning = scenario.hospital.day_start if kind.follows_day_lists else "00:00"
    if kind.follows_day_lists and start <= morning:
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


def _limits(scenario: Scenario, kind: ShiftKind) -> ShiftLimits:
    need, hospital, logged = need_of(scenario), scenario.hospital, scenario.day_ends
    start, finish = permitted_hours(scenario, kind)
    rooms = min(len(logged.rooms), hospital.rooms) if logged and logged.rooms else hospital.rooms
    stated_rooms = scenario.get(kind.path("most_rooms"))
    lists = day_lists(scenario)
    days = need.evenings if kind.follows_day_lists else kind.days
    rules = ShiftRules(
        kind=kind,
        hospital=without_money(hospital),
        rule=need.handover if kind.follows_day_lists else None,
        day_ends=logged if kind.follows_day_lists else None,
        earliest_start=start,
        shortest_minutes=60 * need.shortest_shift_hours,
        pay_premium=scenario.get(kind.path("pay_premium")),
        slot_minutes=need.slot_minutes,
        full_list=FullList(lists.clock, lists.full) if lists.by_hours and kind.follows_day_lists else None,
    )
    return ShiftLimits(
        rules=rules,
        days=_soonest_free(days, rules.day_ends) if days else hospital.weekdays,
        every_day=None if days else working_days_a_week(hospital),
        latest_finish=finish,
        most_rooms=rooms if stated_rooms is None else min(stated_rooms, rooms),
        most_cases=need.most_cases_per_shift or math.inf,
        longest_wait=need.longest_wait_days,
        overhead=need.overhead_per_shift,
        pools=scenario.pools,
        most_of_logged_pool=need.most_of_logged_pool,
    )


def _of_longer_lists(scenario: Scenario) -> ShiftLimits:
    stated, lists, slot = scenario.longer_lists, day_lists(scenario), need_of(scenario).slot_minutes
    assert stated is not None
    if lists.minutes <= 0:
        raise InputError("Longer lists need the end of the day lists' hours: give [hospital] day_end.")
    # A margin changes no list, so it is kept out of the key under which searches are kept.
    unnamed = lists.hospital.model_copy(update={"name": "", "margin_per_case": 0})
    each = LongerList(replace(lists, hospital=unnamed), stated.minutes, stated.pay_premium, slot)
    return ShiftLimits(
        rules=ShiftRules(LONGER_LIST, without_money(unnamed), None, None, each.day_end, 0, stated.pay_premium, slot),
        days=unnamed.weekdays,
        every_day=None,
        latest_finish=each.home_by,
        most_rooms=MOST_ROOMS * len(unnamed.weekdays) if stated.most_a_week is None else stated.most_a_week,
        most_cases=math.inf,
        longest_wait=math.inf,
        overhead=0,
        pools=(),
        most_of_logged_pool=1,
        longer_list=each,
    )


@lru_cache(maxsize=16)
def limits_of(scenario: Scenario) -> dict[ShiftKind, ShiftLimits]:
    """The limits of each kind of shift that the scenario permits."""
    return {
        kind: _of_longer_lists(scenario) if kind == LONGER_LIST else _limits(scenario, kind) for kind in scenario.kinds
    }
