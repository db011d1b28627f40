"""A promised share, such as nine finishes in ten, judged from what was seen on each day."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Literal

import numpy as np
from scipy.special import betaincinv

from orcap_app.planning.estimates import Estimate

Verdict = Literal["kept", "broken", "too early to tell"]

FEWEST_DAYS = 10
MARGIN = 0.05
"""A promise is kept once the log rules out a shortfall of this much."""
# Any of an audit's four promises can break it, so each may do so falsely a quarter of 5% of the time.
# The lower tail takes the rest of the 5%.
_UPPER_TAIL = 0.05 / 4
_LOWER_TAIL = 0.05 - _UPPER_TAIL


@dataclass(frozen=True)
class Promise:
    promised: float
    delivered: Estimate
    days: int

    @property
    def verdict(self) -> Verdict:
        if self.days < FEWEST_DAYS:
            return "too early to tell"
        if self.delivered.high < self.promised:
            return "broken"
        return "kept" if self.delivered.low >= self.promised - MARGIN else "too early to tell"


def judged(promised: float, outcomes: Iterable[tuple[date, bool | None]]) -> Promise | None:
    """Each outcome is a day, and whether the promise held or None if that is not known. None if none is known.

    The interval is Clopper and Pearson's. Outcomes of one day go together, so it counts them as the smaller
    number of independent ones that would vary as much from day to day.
    """
    known = [(day, held) for day, held in outcomes if held is not None]
    if not known:
        return None
    seen, good = Counter(day for day, _ in known), Counter(day for day, held in known if held)
    share, size, days = good.total() / len(known), float(len(known)), len(seen)
    surprises = np.array([good[day] - share * seen[day] for day in seen])
    if days > 1 and surprises.any():
        variance = surprises @ surprises / len(known) ** 2 * days / (days - 1)
        size = min(size, share * (1 - share) / variance)
    hits, misses = share * size, (1 - share) * size
    low = betaincinv(hits, misses + 1, _LOWER_TAIL) if hits else 0
    high = betaincinv(hits + 1, misses, 1 - _UPPER_TAIL) if misses else 1
    return Promise(promised, Estimate(share, float(low), float(high)), days)
