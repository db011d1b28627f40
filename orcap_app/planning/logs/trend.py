"""How fast a log's own demand grew."""

import numpy as np
from scipy.special import stdtrit

from orcap_app.planning.inputs import Count, Frozen
from orcap_app.planning.logs.demand import Demand, weekday

FEWEST_WEEKS = 8
_WEEKS_A_YEAR = 365.25 / 7
_LARGEST_LOGARITHM = 5


class Trend(Frozen):
    """Compound growth a year in the cases a working day, with its 95% interval."""

    value: float
    low: float
    high: float
    weeks: Count


def trend_of(demand: Demand) -> Trend | None:
    """A straight line through the logarithm of each week's cases, beside what its weekdays usually have.

    Days of one week rise and fall together, so it is the weeks that make the sample. None with too few of them.
    """
    names = weekday(demand.working_days)
    usual = np.bincount(names, demand.cases)[names] / np.bincount(names)[names]
    weeks, which = np.unique((demand.working_days - demand.working_days[0]) // 7, return_inverse=True)
    if len(weeks) < FEWEST_WEEKS:
        return None
    busy = np.log(np.bincount(which, demand.cases) / np.bincount(which, usual))
    years = (weeks - weeks.mean()) / _WEEKS_A_YEAR
    slope = years @ busy / (years @ years)
    left_over, freedom = busy - busy.mean() - slope * years, len(weeks) - 2
    reach = stdtrit(freedom, 0.975) * np.sqrt(left_over @ left_over / freedom / (years @ years))
    value, low, high = np.expm1(np.minimum([slope, slope - reach, slope + reach], _LARGEST_LOGARITHM)).tolist()
    return Trend(value=value, low=low, high=high, weeks=len(weeks))
