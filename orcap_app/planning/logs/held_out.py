"""A log in two parts, kept as distributions, so that any later plan can be tried on cases that it has not seen."""

from dataclasses import replace

import numpy as np
from pydantic import Field

from orcap_app.planning.inputs import MINUTES_PER_DAY, MOST_POOLS, Count, DayEnds, Frozen, Pool, Sample
from orcap_app.planning.logs import pools
from orcap_app.planning.logs.calibration import sketch
from orcap_app.planning.logs.shift_log import ShiftLog

_FEWEST_LATER_CASES = 15


def outline(pool: Pool) -> Pool:
    """Enough to know a pool again."""
    return pool.changed(case_sample_minutes=(), procedures=(), services=(), share=1)


class HeldOutPool(Frozen):
    whole: Pool
    """The `outline` of the pool that the whole log gave."""
    earlier: Pool
    later_minutes: Sample
    later_cases: Count


class HeldOut(Frozen):
    """The earlier part is the first two thirds of the days, or a random two thirds of a log with no dates."""

    by_date: bool
    pools: tuple[HeldOutPool, ...] = Field(max_length=MOST_POOLS)
    earlier_ends: DayEnds | None
    later_ends: DayEnds | None
    later_first_delays: Sample


def hold_out(source: ShiftLog) -> HeldOut | None:
    """None if no pool has cases enough in both parts."""
    first, rest = source.planned.cases.split_for_testing()
    if not (len(first.timed) and len(rest.timed)):
        return None
    earlier, later = source.part(first), source.part(rest)
    if later.planned.turnover is None:
        later = replace(later, planned=replace(later.planned, stated_turnover=earlier.planned.turnover))
    held = []
    for pool in pools.pools(source):
        limit, log = pool.longest_expected_minutes, later.planned.log
        lengths = np.minimum(log.minutes[pools.members(earlier, log, limit)], MINUTES_PER_DAY)
        if (fitted := pools.pool_of(earlier, limit)) and len(lengths) >= _FEWEST_LATER_CASES:
            fitted = fitted.changed(procedures=(), services=())
            minutes, cases = sketch(lengths + (later.planned.turnover or 0)), len(lengths)
            held.append(HeldOutPool(whole=outline(pool), earlier=fitted, later_minutes=minutes, later_cases=cases))
    if not held:
        return None
    delays = np.clip(later.planned.first_delays, 0, MINUTES_PER_DAY)
    return HeldOut(
        by_date=len(np.unique(source.planned.cases.day[source.planned.cases.day >= 0])) > 2,
        pools=tuple(held),
        earlier_ends=DayEnds.model_validate({"days": earlier.days}) if source.day_ends and earlier.days[1:] else None,
        later_ends=DayEnds.model_validate({"days": later.days}) if source.day_ends and later.days[1:] else None,
        later_first_delays=sketch(delays) if len(delays) else (),
    )
