"""Cases a working day in a log, with weekends and holidays set apart."""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtr, pdtr

from orcap_app.planning.arrays import Ints
from orcap_app.planning.sources import DAY_NAMES, WEEKDAYS, in_week_order


@dataclass(frozen=True)
class Demand:
    working_days: Ints
    """Ordinals."""
    cases: Ints
    """On each working day."""
    weekend_days: int
    holidays: int
    cases_set_apart: int

    @property
    def cases_per_day(self) -> float:
        return float(self.cases.mean())

    @property
    def weekdays(self) -> tuple[str, ...] | None:
        """The days that are worked at least half as often as any. None where a short log may have missed one."""
        seen = np.bincount(weekday(self.working_days), minlength=len(DAY_NAMES))
        names = in_week_order([name for name, days in zip(DAY_NAMES, seen, strict=True) if 2 * days >= seen.max()])
        return names if len(names) >= len(WEEKDAYS) or len(self.working_days) >= 2 * len(WEEKDAYS) else None

    @property
    def dispersion(self) -> float | None:
        """Variance over mean of the daily counts, which is 1 for Poisson arrivals."""
        return float(self.cases.var(ddof=1) / self.cases.mean()) if len(self.cases) >= 10 else None

    @property
    def poisson(self) -> bool | None:
        """Whether Fisher's dispersion test, two-sided at 5%, accepts Poisson counts."""
        if self.dispersion is None:
            return None
        freedom = len(self.cases) - 1
        return bool(0.025 <= chdtr(freedom, self.dispersion * freedom) <= 0.975)


def weekday(days: Ints) -> Ints:
    """0 is Monday."""
    return (days - 1) % 7


def demand_of(days: Ints) -> Demand | None:
    """The log itself shows which days are not working days, so any country's week and holidays will do.

    A weekend is a day of the week with under half the cases of a typical one. A holiday is any other day with
    under 40% of the usual cases, when chance would give so few less than once in a thousand days.
    """
    dates, counts = np.unique(days[days >= 0], return_counts=True)
    if not len(dates):
        return None
    which = weekday(dates)
    typical = np.array([counts[which == day].mean() if (which == day).any() else 0 for day in range(7)])
    weekend = typical[which] < np.median(np.sort(typical[typical > 0])[-5:]) / 2
    usual = np.median(counts[~weekend])
    holiday = ~weekend & (counts < 0.4 * usual) & (pdtr(counts, usual) < 0.001)
    working = ~weekend & ~holiday
    apart = int(counts[~working].sum())
    return Demand(dates[working], counts[working], int(weekend.sum()), int(holiday.sum()), apart)
