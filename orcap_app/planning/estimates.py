"""Estimates with 95% intervals, for simulations and logs."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from orcap_app.planning.arrays import Floats

BATCHES = 40


@dataclass(frozen=True)
class Estimate:
    value: float
    low: float
    high: float


def batch_ratio(totals: Floats, counts: Floats) -> Estimate | None:
    """A long-run average from totals and counts in consecutive batches of days.

    Neighbouring days are alike, so the interval comes from batch means. Batches are joined in pairs, down to
    five, for as long as neighbouring batches still resemble each other.
    """
    if counts.sum() <= 0:
        return None
    value = totals.sum() / counts.sum()
    misses = (totals - value * counts) / counts.sum()
    while len(misses) >= 10 and len(misses) % 2 == 0 and (len(misses) > 20 or misses[1:] @ misses[:-1] > 0):
        misses = misses.reshape(-1, 2).sum(axis=1)
    size = len(misses)
    half = stdtrit(size - 1, 0.975) * math.sqrt(misses @ misses * size / (size - 1))
    return Estimate(float(value), float(value - half), float(value + half))


def clustered_share(hits: Floats, counts: Floats) -> Estimate | None:
    """A share with Wilson's interval, widened by how much the clusters (days, rooms) differ."""
    hits, counts = hits[counts > 0], counts[counts > 0]
    if not len(counts):
        return None
    total, clusters = counts.sum(), len(counts)
    share = hits.sum() / total
    effective = float(total)
    if clusters > 1 and 0 < share < 1:
        variance = np.sum((hits - share * counts) ** 2) / total**2 * clusters / (clusters - 1)
        effective = min(effective, share * (1 - share) / max(variance, 1e-12))
    weight = 1.959964**2 / effective
    centre = (share + weight / 2) / (1 + weight)
    half = math.sqrt(weight * share * (1 - share) + weight**2 / 4) / (1 + weight)
    return Estimate(float(share), max(0.0, float(centre - half)), min(1.0, float(centre + half)))
