"""A planned shift tried on real cases and days that its timetable has not seen."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import bdtr

from orcap_app.planning.arrays import Floats
from orcap_app.planning.logs.held_out import HeldOut, outline
from orcap_app.planning.rooms.day import HOME_IN_TIME
from orcap_app.planning.rooms.durations import first_start
from orcap_app.planning.rooms.handover import free_times, on_days
from orcap_app.planning.rooms.shift import Shift
from orcap_app.planning.rooms.shift_replay import SHIFTS, Delivered, deliver, simulate_handovers
from orcap_app.planning.sources import DAY_NAMES, WEEKDAYS, ShiftKind

TOLERANCE = 0.02
"""A shortfall beyond this is pointed out."""
_BY_CHANCE = 0.05


@dataclass(frozen=True)
class Weekday:
    name: str
    days: int
    delivered: Delivered


@dataclass(frozen=True)
class ShiftBacktest:
    kind: ShiftKind
    reliability: float
    delivered: Delivered
    cases: int
    by_date: bool
    weekdays: tuple[Weekday, ...]
    """Of real handovers; none where the log cannot tell, and the day lists were simulated."""

    @property
    def days(self) -> int:
        return sum(weekday.days for weekday in self.weekdays)

    @property
    def kept(self) -> bool:
        on_time, finished = min(self.delivered.on_time), self.delivered.finished
        return on_time >= self.reliability - TOLERANCE and finished >= HOME_IN_TIME - TOLERANCE

    @property
    def late_weekdays(self) -> list[Weekday]:
        """Those whose rooms were free in time less often than chance explains."""

        def chance(weekday: Weekday) -> float:
            return float(bdtr(round(weekday.delivered.on_time[0] * weekday.days), weekday.days, self.reliability))

        return [weekday for weekday in self.weekdays if chance(weekday) < _BY_CHANCE]


def backtest_shift(shift: Shift, held: HeldOut | None) -> ShiftBacktest | None:
    """Draw up the same shift from the log's earlier part, and fill it again and again with cases of the later.

    Its rooms come free as they did on the later days, after every case of any kind. None if the shift's pool is
    not one of the log's, or either part has too few of its cases.
    """
    shape, random = shift.shape, np.random.default_rng(0)
    pool = next((pool for pool in held.pools if pool.whole == outline(shape.pool)), None) if held else None
    if held is None or pool is None:
        return None
    named = DAY_NAMES if shift.days == WEEKDAYS else shift.days
    rules = replace(shape.rules, day_ends=shape.rules.day_ends and on_days(held.earlier_ends, named))
    trial = replace(shape, rules=rules, pool=pool.earlier).at(shift.reliability, shift.days)
    lengths = random.choice(pool.later_minutes, (SHIFTS, shape.cases_per_room))
    if held.later_first_delays:
        delays = random.choice(held.later_first_delays, SHIFTS)
    else:
        delays = first_start(rules.hospital).sample(random, SHIFTS)

    def delivered(free: Floats) -> Delivered:
        return deliver(trial.starts, trial.finish, np.resize(free, SHIFTS), delays, lengths)

    days = [day for day in held.later_ends.days if day[0] in named] if held.later_ends else []
    if days and rules.rule:
        free = free_times([ends for _, ends in days], rules.rule, shape.rooms)
        by_name = {name: [ends for day, ends in days if day == name] for name in named}
        weekdays = [
            Weekday(name, len(own), delivered(free_times(own, rules.rule, shape.rooms)))
            for name, own in by_name.items()
            if own
        ]
    else:
        free, weekdays = simulate_handovers(rules, shape.rooms, random), []
    return ShiftBacktest(
        shift.kind, shift.reliability, delivered(free), pool.later_cases, held.by_date, tuple(weekdays)
    )
