"""Promised against delivered reliability, on cases that the fit has not seen."""

from dataclasses import dataclass, replace

import numpy as np

from orcap_app.planning.estimates import Estimate, clustered_share
from orcap_app.planning.inputs import MOST_CASES_PER_ROOM, Shape
from orcap_app.planning.logs.calibration import Calibration
from orcap_app.planning.logs.predictability import Knowledge, surprises
from orcap_app.planning.rooms.durations import duration
from orcap_app.planning.rooms.replay import play
from orcap_app.planning.rooms.timetable_exact import exact_timetables

PROMISES = (0.3, 0.5, 0.75, 0.9, 0.95)
_FEWEST_CASES = 30
_CASES_IN_A_MADE_UP_DAY = 3


@dataclass(frozen=True)
class Backtest:
    held_out_cases: int
    by_day: bool
    """False when the log has no rooms and dates, and held-out cases were dealt into made-up days."""
    delivered: dict[float, Estimate]


def backtest(whole: Calibration, knowledge: Knowledge, shape: Shape) -> Backtest | None:
    """Fit on the first two thirds of the days, and replay the real cases of the rest through its timetables.

    Knowing a case moves its slot and its length alike, so the replay needs only each case's surprise.
    """
    log = whole.log
    by_day = bool((log.place > 0).any()) and len(np.unique(log.day[log.place >= 0])) > 2
    earlier, held = (log.only(log.place >= 0) if by_day else log).split_for_testing()
    if min(len(earlier), len(held)) < _FEWEST_CASES:
        return None
    fitted = replace(whole, cases=earlier)
    knowledge = knowledge if knowledge in fitted.spreads else "nothing"
    figures = fitted.hospital_figures(knowledge, shape)
    keys = held.room_day if by_day else np.arange(len(held)) // _CASES_IN_A_MADE_UP_DAY
    _, first, room, loads = np.unique(keys, return_index=True, return_inverse=True, return_counts=True)
    lengths = np.zeros((len(loads), loads.max()))
    lengths[room, np.arange(len(held)) - first[room]] = fitted.case_mean + surprises(fitted.log, held, knowledge)
    loads = np.minimum(loads, MOST_CASES_PER_ROOM)
    late = np.where(held.place[first] == 0, np.maximum(np.nan_to_num(held.delay[first]), 0), 0)
    starts = exact_timetables(
        duration(shape, fitted.case_mean, figures["case_sd_minutes"], figures["case_sample_minutes"]),
        duration("normal", figures.get("first_start_mean_minutes", 0), figures.get("first_start_sd_minutes", 0)),
        np.array(PROMISES),
        int(loads.max()),
    ).starts
    delivered = {}
    for promise, timetable in zip(PROMISES, starts, strict=True):
        played = play(late, lengths, timetable, loads)
        if share := clustered_share(played.on_time.astype(float), played.following.astype(float)):
            delivered[promise] = share
    return Backtest(len(held), by_day, delivered) if delivered else None
