"""The waiting list from year to year, and the share of it that is within the target.

Today's list is taken to be steady at today's cases. The share is that of a steady queue whose patients are seen in no
particular order, which is the rule that the NHS's planners use (Fong and others, 2022).
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from orcap_app.planning.arrays import Floats
from orcap_app.planning.inputs import Scenario, Waiting

_WEEKS_A_YEAR = 52
_SHORTEST_LIST_WEEKS = 2
"""No list is planned below this, since lists can be filled only from patients who are ready."""
NOBODY = 1e-6
"""Fewer patients than this are a rounding error."""

Patients = TypeVar("Patients", float, Floats)


class ListState(NamedTuple):
    """The list today, or at a year's end."""

    patients: float
    within_target: float


@dataclass(frozen=True, eq=False)
class WaitingList:
    """Each array has an entry per year. Cases are those of a whole year."""

    stated: Waiting
    todays_cases: float
    new_cases: Floats
    """The demand for operations, which leaves out those who will leave the list untreated."""

    @property
    def _joining_today(self) -> float:
        return self.todays_cases + self.stated.leave_per_year * self.stated.patients

    @cached_property
    def joining(self) -> Floats:
        return self.new_cases + self.stated.leave_per_year * self.stated.patients

    def after(self, at: int, before: Patients, done: Patients | float) -> Patients:
        """The list at the end of a year that begins with so many, and does so many cases."""
        return before * (1 - self.stated.leave_per_year) + float(self.joining[at]) - done

    def before(self, at: int, after: float, done: float) -> float:
        return (after + done - float(self.joining[at])) / (1 - self.stated.leave_per_year)

    @cached_property
    def shortest(self) -> Floats:
        return np.minimum(_SHORTEST_LIST_WEEKS * self.joining / _WEEKS_A_YEAR, self.stated.patients)

    @cached_property
    def _target_years(self) -> float:
        """kT: the target, stretched or shrunk so that the formula gives today's share where that is known."""
        stated = self.stated
        if stated.share_today is None:
            return stated.target_weeks / _WEEKS_A_YEAR
        return -math.log1p(-stated.share_today) * stated.patients / self._joining_today

    def _state(self, patients: float, joining: float) -> ListState:
        return ListState(patients, -math.expm1(-self._target_years * joining / patients) if patients > NOBODY else 1.0)

    @property
    def today(self) -> ListState:
        return self._state(self.stated.patients, self._joining_today)

    def states(self, done: Sequence[float]) -> list[ListState]:
        """At the end of each year, with so many cases done in each."""
        found = [self.today]
        for at, cases in enumerate(done):
            found.append(self._state(max(self.after(at, found[-1].patients, cases), 0), float(self.joining[at])))
        return found[1:]

    @cached_property
    def allowed(self) -> Floats:
        """The longest list that meets the standard. It is infinite where there is none."""
        if self.stated.target_share is None:
            return np.full(len(self.joining), np.inf)
        # It is a shade short, so that rounding never leaves a list that is planned to meet the standard just outside.
        return self._target_years * self.joining / -math.log1p(-self.stated.target_share) * (1 - 1e-9)

    def meets_standard_from(self, lists: Sequence[float] | Floats) -> int | None:
        """The first year from which each of these lists meets it. None if the last does not, or there is none."""
        missed = np.flatnonzero(np.asarray(lists) > self.allowed + NOBODY)
        year = int(missed.max(initial=-1)) + 2
        return year if self.stated.target_share and year <= len(lists) else None

    def at_pace(self, cases: Sequence[float]) -> Floats:
        """The list at each year's end, with so many cases in each, or as many as it has patients for."""
        lists = [self.stated.patients]
        for at, most in enumerate(cases):
            lists.append(max(self.after(at, lists[-1], most), float(self.shortest[at])))
        return np.array(lists[1:])

    @property
    def at_todays_pace(self) -> Floats:
        return self.at_pace([self.todays_cases] * len(self.joining))


def waiting_list_of(scenario: Scenario) -> WaitingList | None:
    if scenario.waiting is None:
        return None
    today, days = scenario.hospital.arrivals_per_day, scenario.hospital.working_days_per_year
    years = np.arange(1, scenario.expansion.horizon_years + 1)
    a_day = today * (1 + scenario.future.growth_per_year) ** years + scenario.extra_cases
    return WaitingList(scenario.waiting, days * today, days * a_day)
