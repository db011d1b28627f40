"""What a log tells a plan of the cases that could move to an extra shift."""

import numpy as np

from orcap_app.errors import InputError
from orcap_app.planning.arrays import Flags, Floats
from orcap_app.planning.inputs import ALL_CASES, MINUTES_PER_DAY, MOST_PROCEDURES, MOST_ROOMS, Pool
from orcap_app.planning.logs.calibration import sketch
from orcap_app.planning.logs.case_log import CaseLog
from orcap_app.planning.logs.shift_log import ShiftLog

LIMITS = (60, 90, 120, 180)
FEWEST_CASES = 30
# A procedure seen once would be judged by that very case, and could point to its patient.
FEWEST_OF_A_PROCEDURE = 5


def by_booked_time(log: CaseLog) -> bool:
    return bool(np.mean(~np.isnan(log.booked)) > 0.5)


def expected_minutes(known: CaseLog, log: CaseLog) -> Floats:
    """What a scheduler expects of each case of `log`: its booked time, or else its procedure's mean in `known`."""
    size = len(known.procedure_names) + 1
    counts, totals = (np.bincount(known.procedure + 1, weights, size) for weights in (None, known.minutes))
    means = np.where(counts >= FEWEST_OF_A_PROCEDURE, totals / np.maximum(counts, 1), np.nan)
    usual = np.append(np.nan, means[1:])[log.procedure + 1]
    return np.where(np.isnan(log.booked), usual, log.booked) if by_booked_time(known) else usual


def members(known: ShiftLog, log: CaseLog, limit: float | None) -> Flags:
    """Which cases of `log` are in the pool, as judged from what is `known`."""
    movable = known.may_move(log)
    return movable if limit is None else movable & (expected_minutes(known.planned.log, log) <= limit + 1e-6)


def _procedures(log: CaseLog, chosen: Flags) -> tuple[str, ...]:
    """Those most of whose cases are in the pool, the commonest first."""
    size = len(log.procedure_names) + 1
    inside, everywhere = (
        np.bincount(codes + 1, minlength=size)[1:] for codes in (log.procedure[chosen], log.procedure)
    )
    listed = (inside >= FEWEST_OF_A_PROCEDURE) & (2 * inside > everywhere)
    order = [code for code in np.argsort(-inside, kind="stable") if listed[code]]
    return tuple(log.procedure_names[code][:200] for code in order[:MOST_PROCEDURES])


def _services(log: CaseLog, chosen: Flags) -> tuple[tuple[str, float], ...]:
    """Each one's part of the pool, the largest first."""
    cases = np.bincount(log.service[chosen] + 1, minlength=len(log.service_names) + 1)[1:]
    largest_first = np.argsort(-cases, kind="stable")[:MOST_ROOMS]
    return tuple((log.service_names[at][:120], round(cases[at] / chosen.sum(), 4)) for at in largest_first if cases[at])


def pool_of(source: ShiftLog, limit: float | None) -> Pool | None:
    """None if it has too few cases. All cases are always a pool, though too few of them do not give it a shape."""
    found = source.planned
    log, chosen = found.log, members(source, found.log, limit)
    lengths = np.minimum(log.minutes[chosen] + (found.turnover or 0), MINUTES_PER_DAY)
    if len(lengths) < (FEWEST_CASES if limit else 2):
        return None
    permitted = source.may_move(log)
    return Pool(
        name=f"Cases of up to {limit:g} minutes" if limit else ALL_CASES,
        share=max(round(float(chosen.mean()), 4), 0.0001),
        case_mean_minutes=max(round(float(lengths.mean()), 1), 1),
        case_sd_minutes=round(float(lengths.std(ddof=1)), 1),
        case_sample_minutes=sketch(lengths) if len(lengths) >= FEWEST_CASES and np.ptp(sketch(lengths)) > 0.01 else (),
        logged_cases=len(lengths),
        longest_expected_minutes=limit,
        by_booked_time=bool(limit) and by_booked_time(log),
        procedures=_procedures(log.only(permitted), chosen[permitted]) if limit else (),
        services=_services(log, chosen),
        turnover_minutes=found.turnover and min(found.turnover, MINUTES_PER_DAY),
    )


def pools(source: ShiftLog) -> tuple[Pool, ...]:
    """Shortest first. A limit that adds no case to the one before, or that leaves none out, makes no pool."""
    sizes: dict[int, float | None] = {}
    for limit in (None, *LIMITS):
        sizes.setdefault(int(members(source, source.planned.log, limit).sum()), limit)
    if max(sizes) < 2 <= len(source.planned.log):
        raise InputError("The rooms and services that may work extra shifts have no elective cases in this log.")
    return tuple(pool for _, limit in sorted(sizes.items()) if (pool := pool_of(source, limit)))
