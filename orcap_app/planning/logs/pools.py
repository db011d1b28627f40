"""What a log tells a plan: the cases that could move to the evening, and when the day lists end."""

import numpy as np

from orcap_app.planning.arrays import Flags, Floats
from orcap_app.planning.inputs import ALL_CASES, MINUTES_PER_DAY, MOST_PROCEDURES, MOST_ROOMS, DayEnds, Pool
from orcap_app.planning.logs.calibration import Calibration, sketch
from orcap_app.planning.logs.case_log import CaseLog

LIMITS = (60, 90, 120, 180)
FEWEST_CASES = 30
# A procedure seen once would be judged by that very case, and could point to its patient.
FEWEST_OF_A_PROCEDURE = 5
FEWEST_DAYS = 10
_DAY_QUANTILES = 101


def by_booked_time(log: CaseLog) -> bool:
    return bool(np.mean(~np.isnan(log.booked)) > 0.5)


def expected_minutes(known: CaseLog, log: CaseLog) -> Floats:
    """What a scheduler expects of each case of `log`: its booked time, or else its procedure's mean in `known`."""
    size = len(known.procedure_names) + 1
    counts, totals = (np.bincount(known.procedure + 1, weights, size) for weights in (None, known.minutes))
    means = np.where(counts >= FEWEST_OF_A_PROCEDURE, totals / np.maximum(counts, 1), np.nan)
    usual = np.append(np.nan, means[1:])[log.procedure + 1]
    return np.where(np.isnan(log.booked), usual, log.booked) if by_booked_time(known) else usual


def members(known: CaseLog, log: CaseLog, limit: float | None) -> Flags:
    return np.ones(len(log), bool) if limit is None else expected_minutes(known, log) <= limit + 1e-6


def _procedures(log: CaseLog, chosen: Flags) -> tuple[str, ...]:
    """Those most of whose cases are in the pool, the commonest first."""
    size = len(log.procedure_names) + 1
    inside, everywhere = (
        np.bincount(codes + 1, minlength=size)[1:] for codes in (log.procedure[chosen], log.procedure)
    )
    listed = (inside >= FEWEST_OF_A_PROCEDURE) & (2 * inside > everywhere)
    order = [code for code in np.argsort(-inside, kind="stable") if listed[code]]
    return tuple(log.procedure_names[code][:200] for code in order[:MOST_PROCEDURES])


def pool_of(found: Calibration, limit: float | None) -> Pool | None:
    """None if it has too few cases. All cases are always a pool, though too few of them do not give it a shape."""
    log, chosen = found.log, members(found.log, found.log, limit)
    lengths = np.minimum(log.minutes[chosen] + (found.turnover or 0), MINUTES_PER_DAY)
    if len(lengths) < (FEWEST_CASES if limit else 2):
        return None
    return Pool(
        name=f"Cases of up to {limit:g} minutes" if limit else ALL_CASES,
        share=max(round(float(chosen.mean()), 4), 0.0001),
        case_mean_minutes=max(round(float(lengths.mean()), 1), 1),
        case_sd_minutes=round(float(lengths.std(ddof=1)), 1),
        case_sample_minutes=sketch(lengths) if len(lengths) >= FEWEST_CASES and np.ptp(sketch(lengths)) > 0.01 else (),
        logged_cases=len(lengths),
        longest_expected_minutes=limit,
        by_booked_time=bool(limit) and by_booked_time(log),
        procedures=_procedures(log, chosen) if limit else (),
        turnover_minutes=found.turnover and min(found.turnover, MINUTES_PER_DAY),
    )


def pools(found: Calibration) -> tuple[Pool, ...]:
    """Shortest first. A limit that adds no case to the one before, or that leaves none out, makes no pool."""
    sizes: dict[int, float | None] = {len(found.log): None}
    for limit in LIMITS:
        sizes.setdefault(int(members(found.log, found.log, limit).sum()), limit)
    return tuple(pool for _, limit in sorted(sizes.items()) if (pool := pool_of(found, limit)))


def rooms_free(log: CaseLog, turnover: float) -> list[Floats]:
    """For each day, when each room in use came free, earliest first, in minutes after midnight.

    A case that was not timed is given the mean length.
    """
    log, usual = log.only(log.place >= 0), float(log.timed.minutes.mean()) if len(log.timed) else 0.0
    keys, room_day = np.unique(log.room_day, return_inverse=True)
    ends = np.zeros(len(keys))
    np.maximum.at(
        ends, room_day, log.began + np.nan_to_num(log.minutes, nan=usual) + turnover - log.day * MINUTES_PER_DAY
    )
    days = keys // max(len(log.room_names), 1)
    return [np.sort(each) for each in np.split(ends, np.flatnonzero(np.diff(days)) + 1)] if len(keys) else []


def earliest_free(days: list[Floats], rooms: int) -> Floats:
    """When so many rooms were free on each day. A room that had no list is not counted on."""
    return np.array([ends[min(rooms, len(ends)) - 1] for ends in days])


def day_ends(found: Calibration) -> DayEnds | None:
    """None unless the log has rooms, dates and times for enough days."""
    days = rooms_free(found.working, found.turnover or 0)
    if len(days) < FEWEST_DAYS:
        return None

    def quantiles(ends: Floats) -> tuple[float, ...]:
        # At Weibull's positions a new day falls below the π-quantile with chance π, however few days were seen.
        at = np.quantile(ends, np.linspace(0, 1, _DAY_QUANTILES), method="weibull")
        return tuple(np.round(np.clip(at, 0, 2 * MINUTES_PER_DAY), 1).tolist())

    most = min(max(map(len, days)), MOST_ROOMS)
    earliest = tuple(quantiles(earliest_free(days, rooms)) for rooms in range(1, most + 1))
    return DayEnds(own=quantiles(np.concatenate(days)), earliest=earliest, logged_days=len(days))
