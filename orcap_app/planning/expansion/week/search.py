"""The search for the cheapest evening that takes a spill of cases within a scenario's limits."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from orcap_app.errors import InputError
from orcap_app.planning.arrays import Flags, Floats, Ints
from orcap_app.planning.expansion.contract.terms import Terms
from orcap_app.planning.expansion.week.candidates import Candidates
from orcap_app.planning.inputs import (
    HIGHEST_RELIABILITY,
    LOWEST_RELIABILITY,
    MINUTES_PER_DAY,
    Need,
    Pool,
    Scenario,
    clock_minutes,
)
from orcap_app.planning.rooms.frontier import RELIABILITIES
from orcap_app.planning.rooms.shift import Shift, ShiftRules

_candidates = lru_cache(maxsize=64)(Candidates)


def need_of(scenario: Scenario) -> Need:
    if scenario.need is None:
        raise InputError("A plan needs a [need] section, with extra_cases_per_day and latest_finish.")
    return scenario.need


def evening_hours(scenario: Scenario) -> tuple[int, int, int]:
    """The earliest start, the latest finish and the next day's first case, in minutes after midnight."""
    morning, start, finish = (
        scenario.hospital.day_start,
        scenario.expansion.evening_start,
        need_of(scenario).latest_finish,
    )
    if start <= morning:
        raise InputError(
            f"The evening's earliest start (evening_start, {start}) must be after the day's first case ({morning})."
        )
    if morning < finish <= start:
        raise InputError(
            f"The latest finish (latest_finish, {finish}) must be after the evening's earliest start ({start}). "
            "Times are on the 24-hour clock, so ten at night is 22:00."
        )
    next_day = MINUTES_PER_DAY * (finish <= morning)
    return clock_minutes(start), clock_minutes(finish) + next_day, clock_minutes(morning) + MINUTES_PER_DAY


class Frame:
    """What a scenario says about its evenings. It keeps their tables, so that solving it again is quick."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.need = scenario, need_of(scenario)
        start, self.latest_finish, self.morning = evening_hours(scenario)
        need, hospital = self.need, scenario.hospital
        # Neither a name nor a margin changes an evening, so they are kept out of the key of its table.
        plain = hospital.changed(name="", currency="", margin_per_case=0, working_days_per_year=260)
        self.setting = ShiftRules(
            plain, need.handover, scenario.day_ends, start, 60 * need.shortest_shift_hours, need.evening_pay_premium
        )
        permitted = len(scenario.day_ends.rooms) if scenario.day_ends else 0
        self.permitted_rooms = min(permitted or hospital.rooms, hospital.rooms)
        limit = need.most_evening_rooms
        self.most_rooms = self.permitted_rooms if limit is None else min(limit, self.permitted_rooms)
        self._tables: dict[object, Candidates] = {}

    def supply(self, pool: Pool) -> float:
        """The cases a day that may be taken from a pool."""
        demand = self.scenario.hospital.arrivals_per_day + self.scenario.extra_cases
        return pool.share * demand * (self.need.most_of_logged_pool if pool.logged_cases else 1)

    def arrivals(self, spill: float) -> tuple[tuple[Pool, float], ...]:
        """An evening takes over the spill's minutes, from each pool that has cases enough."""
        hospital = self.scenario.hospital
        wanted = ((pool, spill * hospital.case_mean_minutes / pool.case_mean_minutes) for pool in self.scenario.pools)
        return tuple((pool, cases) for pool, cases in wanted if cases <= self.supply(pool) + 1e-9)

    def table(self, spill: float, promises: tuple[float, ...], fixed: tuple[int | None, int | None]) -> Candidates:
        if (key := (spill, promises, fixed)) not in self._tables:
            self._tables[key] = _candidates(
                self.setting, self.arrivals(spill), self.need.longest_wait_days, promises, fixed
            )
        return self._tables[key]


frame_of = lru_cache(maxsize=8)(Frame)


@dataclass(frozen=True)
class Search:
    frame: Frame
    terms: Terms
    spill: float

    @cached_property
    def table(self) -> Candidates:
        """Promises are whole points, as people would state them, unless another has been negotiated."""
        promised = self.terms.promised
        if promised is not None and not LOWEST_RELIABILITY <= promised <= HIGHEST_RELIABILITY:
            raise InputError(
                f"A plan's promise must be from {LOWEST_RELIABILITY} to {HIGHEST_RELIABILITY}, not {promised:g}."
            )
        promises = RELIABILITIES if promised is None or promised in RELIABILITIES else (promised,)
        return self.frame.table(self.spill, promises, (self.terms.evening_rooms, self.terms.cases_per_room))

    def _bonuses(self, rooms: Ints) -> Floats:
        costs, promised = self.terms.bonus_costs(rooms, self.table.promises), self.terms.promised
        return costs if promised is None else np.where(self.table.promises == promised, costs, np.inf)

    @cached_property
    def bonuses(self) -> Floats:
        """For each cell of the table; infinite where the terms rule it out."""
        return self._bonuses(self.table.rooms)

    @property
    def in_time(self) -> Flags:
        return self.table.finishes <= self.frame.latest_finish + 1e-6

    @property
    def within_rooms(self) -> Flags:
        return (self.table.rooms <= self.frame.most_rooms)[:, None]

    def cheapest(self) -> Shift | None:
        """Among equals it is the highest promise, which gives the staff more at no cost.

        A rota is slow to price, and more rooms never cost less each. So one number of rooms bounds all above it,
        and only those that come out cheapest are priced.
        """
        table, rooms, priced = self.table, 1, set[int]()
        others = np.where(self.within_rooms, np.zeros(table.costs.shape), np.inf)
        while True:
            priced.add(rooms)
            bound = self._bonuses(np.array([rooms])) * (table.rooms[:, None] / rooms)
            np.maximum(others, bound, out=others, where=table.rooms[:, None] >= rooms)
            found = table.least(
                lambda: np.where(self.in_time, (table.costs + others) * (1 - 1e-6 * table.promises), np.inf)
            )
            if found is None or (rooms := found.shape.rooms) in priced or not any(p.goal for p in self.terms.parties):
                return found

    def earliest(self, least_promise: float = 0) -> Shift | None:
        """The evening that would finish first, were there no latest finish."""
        allowed = np.isfinite(self.bonuses) & self.within_rooms & (self.table.promises >= least_promise - 1e-9)
        table, morning = self.table, self.frame.morning
        return table.least(lambda: np.where(allowed & (table.finishes <= morning), table.finishes, np.inf))

    def smallest(self) -> Shift | None:
        """The evening with the fewest rooms, were there no limit on them."""
        table = self.table
        return table.least(lambda: np.where(np.isfinite(self.bonuses) & self.in_time, table.rooms[:, None], np.inf))
