"""When a log's rooms open, as a check on its clock: operating lists start in the morning."""

from dataclasses import dataclass

import numpy as np

from orcap_app.planning.arrays import Floats
from orcap_app.planning.inputs import MINUTES_PER_DAY

_ENOUGH_CASES = 8
_STEP = 15
_STEPS_COMPARED = 3 * 60 // _STEP
_EARLIEST_OPENING, _LATEST_OPENING = 5.5 * 60, 10.5 * 60
_LATEST_EVENING_START = 20 * 60
_LONGEST_LATE_SHIFT = 8 * 60
# Shares of the rooms that are in use at the busiest time.
_CLEAR_RISE, _BUSY = 0.3, 0.4


@dataclass(frozen=True)
class WorkingDay:
    opens: int
    """Minutes after midnight."""
    busy_minutes: int

    @property
    def opens_in_the_morning(self) -> bool:
        return _EARLIEST_OPENING <= self.opens <= _LATEST_OPENING

    @property
    def could_be_a_late_shift(self) -> bool:
        return _LATEST_OPENING < self.opens <= _LATEST_EVENING_START and self.busy_minutes <= _LONGEST_LATE_SHIFT


def working_day(entered: Floats, minutes: Floats) -> WorkingDay | None:
    """It opens where the use of the rooms rises most. None for too few cases, or work around the clock."""
    known = ~np.isnan(entered) & (minutes > 0) & (minutes < MINUTES_PER_DAY)
    if known.sum() < _ENOUGH_CASES:
        return None
    steps = MINUTES_PER_DAY // _STEP
    begins = entered[known] % MINUTES_PER_DAY
    started, ended = (
        np.bincount((times // _STEP).astype(int), minlength=2 * steps) for times in (begins, begins + minutes[known])
    )
    over_two_days = np.cumsum(started - ended)
    in_use = over_two_days[:steps] + over_two_days[steps:]
    after = np.mean([np.roll(in_use, -step) for step in range(_STEPS_COMPARED)], axis=0)
    rise = after - np.roll(after, _STEPS_COMPARED)
    if rise.max() <= _CLEAR_RISE * after.max():
        return None
    steepest = int(rise.argmax())
    until_half_in_use = int(np.argmax(np.roll(in_use, -steepest) >= after[steepest] / 2))
    return WorkingDay(
        _STEP * ((steepest + until_half_in_use) % steps), _STEP * int(np.sum(in_use >= _BUSY * in_use.max()))
    )
