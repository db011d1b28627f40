"""The part of case length that a scheduler cannot foresee. Only that part needs a buffer."""

from typing import Literal

import numpy as np

from orcap_app.planning.arrays import Floats
from orcap_app.planning.logs.case_log import CaseLog

Knowledge = Literal["nothing", "procedure", "booked"]


def _forecast(known: CaseLog, log: CaseLog, knowledge: Knowledge) -> tuple[Floats, int]:
    """Expected minutes for the cases of `log`, learnt from `known`; and how many numbers were learnt."""
    mean = known.minutes.mean()
    if knowledge == "procedure":
        size = int(max(known.procedure.max(), log.procedure.max())) + 2
        counts = np.bincount(known.procedure + 1, minlength=size)
        totals = np.bincount(known.procedure + 1, known.minutes, size)
        return np.where(counts > 0, totals / np.maximum(counts, 1), mean)[log.procedure + 1], int((counts > 0).sum())
    booked = ~np.isnan(known.booked)
    if knowledge == "booked" and booked.sum() > 2 and known.booked[booked].std() > 1e-9:
        slope, base = np.polyfit(known.booked[booked], known.minutes[booked], 1)
        return np.where(np.isnan(log.booked), mean, base + slope * log.booked), 2
    return np.full(len(log), mean), 1


def surprises(known: CaseLog, log: CaseLog, knowledge: Knowledge) -> Floats:
    """How much longer than expected each case of `log` took."""
    return log.minutes - _forecast(known, log, knowledge)[0]


def spreads(log: CaseLog) -> dict[Knowledge, float]:
    """The standard deviation that is left after each kind of knowledge that the log has."""
    found: dict[Knowledge, float] = {}
    kinds: tuple[Knowledge, ...] = ("nothing", "procedure", "booked")
    for knowledge in kinds:
        expected, learnt = _forecast(log, log, knowledge)
        if len(log) > learnt and (knowledge == "nothing" or 1 < learnt <= len(log) / 2):
            found[knowledge] = float(np.sqrt(np.sum((log.minutes - expected) ** 2) / (len(log) - learnt)))
    return found
