"""The owner of all that the searches have worked out, so that other years, resamples and pages can use it."""

import math
from functools import lru_cache
from threading import RLock

from orcap_app.planning.expansion.contract.terms import Terms, WeekTerms
from orcap_app.planning.expansion.week.layouts import Layouts
from orcap_app.planning.expansion.week.limits import ShiftLimits, limits_of
from orcap_app.planning.expansion.week.longer_pricing import LongerPricing
from orcap_app.planning.expansion.week.menu import Pricing
from orcap_app.planning.expansion.week.pricing import ShiftPricing, promises_to_try
from orcap_app.planning.expansion.week.search import WeekSearch
from orcap_app.planning.inputs import Scenario
from orcap_app.planning.sources import EVENING


class SearchMemory:
    """Layouts learn as they are searched, and the window searches on several threads. One lock guards all of it.

    The lock is held for one week's search at a time. Progress is reported between those, so nobody waits long.
    """

    def __init__(self) -> None:
        self._lock = RLock()
        self._layouts = lru_cache(maxsize=32)(Layouts)
        self._searches = lru_cache(maxsize=16)(self._new_search)

    def search(self, scenario: Scenario, terms: WeekTerms | None, lost: float, largest_spill: float) -> WeekSearch:
        """A search for any spill up to the largest. That is rounded up, so that like scenarios share their work.

        With no terms, it has no shifts.
        """
        if terms is None:
            return WeekSearch([], lost, math.inf, self._lock)
        size = 2.0 ** math.ceil(math.log2(max(largest_spill, 1)))
        with self._lock:
            return self._searches(tuple(limits_of(scenario).values()), terms, lost, size)

    def _new_search(self, limits: tuple[ShiftLimits, ...], terms: WeekTerms, lost: float, size: float) -> WeekSearch:
        pricings = [self._pricing(each, terms.of(each.rules.kind), size) for each in limits]
        # Every kind has the same staff, so the evening's terms can say how many turns there are for all.
        return WeekSearch(pricings, lost, terms.of(EVENING).most_lists, self._lock)

    def _pricing(self, limits: ShiftLimits, terms: Terms, size: float) -> Pricing:
        limits = limits.within(*terms.within) if terms.within else limits
        if limits.longer_list:
            return LongerPricing(limits.longer_list, limits, terms, size)
        layouts = self._layouts(limits, size, promises_to_try(terms), terms.rooms, terms.cases_per_room)
        return ShiftPricing(layouts, terms)


MEMORY = SearchMemory()
