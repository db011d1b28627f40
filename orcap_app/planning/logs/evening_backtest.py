"""A planned evening tried on real cases and days that its timetable has not seen."""

from dataclasses import dataclass, replace

import numpy as np

from orcap_app.planning.logs import pools
from orcap_app.planning.logs.calibration import Calibration
from orcap_app.planning.logs.case_log import CaseLog
from orcap_app.planning.rooms.durations import first_start
from orcap_app.planning.rooms.evening import Evening
from orcap_app.planning.rooms.evening_replay import EVENINGS, Delivered, deliver, simulate_handovers

TOLERANCE = 0.02
"""A shortfall beyond this is pointed out."""
_FEWEST_HELD_OUT = 15


@dataclass(frozen=True)
class EveningBacktest:
    reliability: float
    delivered: Delivered
    cases: int
    days: int
    """Of real handovers; none where the log cannot tell, and the day lists were simulated."""


def replay_on(evening: Evening, fitted: Calibration, held: CaseLog) -> EveningBacktest | None:
    """Fill the evening's timetable again and again with cases drawn from `held`, after its days' real handovers."""
    shape, random = evening.shape, np.random.default_rng(0)
    setting, later = shape.setting, replace(fitted, cases=held)
    turnover = fitted.turnover or 0 if later.turnover is None else later.turnover
    lengths = later.log.minutes[pools.members(fitted.log, later.log, shape.pool.longest_expected_minutes)] + turnover
    if len(lengths) < _FEWEST_HELD_OUT:
        return None
    days = pools.rooms_free(later.working, turnover) if setting.day_ends else []
    if not days:
        free = simulate_handovers(setting, shape.rooms, random)
    else:
        free = np.concatenate(days) if setting.rule == "own" else pools.earliest_free(days, shape.rooms)
    delays = (
        np.maximum(later.first_delays, 0)
        if len(later.first_delays)
        else first_start(setting.hospital).sample(random, EVENINGS)
    )
    drawn = random.choice(delays, EVENINGS), random.choice(lengths, (EVENINGS, shape.cases_per_room))
    delivered = deliver(evening.starts, evening.finish, np.resize(free, EVENINGS), *drawn)
    return EveningBacktest(evening.reliability, delivered, len(lengths), len(days))


def backtest_evening(evening: Evening, whole: Calibration) -> EveningBacktest | None:
    """Draw up the same evening from the first two thirds of the log, and try it on the rest.

    None if the evening's pool is not one of this log's, or either part has too few of its cases.
    """
    earlier, held = whole.cases.split_for_testing()
    shape = evening.shape
    if (
        not (len(earlier.timed) and len(held.timed))
        or pools.pool_of(whole, shape.pool.longest_expected_minutes) != shape.pool
    ):
        return None
    fitted = replace(whole, cases=earlier)
    pool = pools.pool_of(fitted, shape.pool.longest_expected_minutes)
    if pool is None:
        return None
    setting = replace(shape.setting, day_ends=shape.setting.day_ends and pools.day_ends(fitted))
    return replay_on(replace(shape, setting=setting, pool=pool).at(evening.reliability), fitted, held)
