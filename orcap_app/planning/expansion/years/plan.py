"""The capacity plan: the ways of meeting the same demand, side by side."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache

from orcap_app.errors import InputError
from orcap_app.planning.expansion.contract.terms import WeekTerms
from orcap_app.planning.expansion.week.limits import ShiftLimits, limits_of
from orcap_app.planning.expansion.week.obstacles import Task
from orcap_app.planning.expansion.week.supply import NO_CASES
from orcap_app.planning.expansion.years.building import Builder
from orcap_app.planning.expansion.years.course import Course, FirstStep
from orcap_app.planning.expansion.years.year_search import spill_of
from orcap_app.planning.inputs import Scenario
from orcap_app.planning.sources import DARK_LISTS, KINDS, NEW_ROOMS, SOURCES, ShiftKind
from orcap_app.progress import Progress, unwatched

_SAME_VALUE = 0.005
_BY_DAY = frozenset([DARK_LISTS, NEW_ROOMS])


@dataclass(frozen=True)
class Plan:
    """The courses of one scenario on one set of terms."""

    scenario: Scenario
    terms: WeekTerms
    find_options: Callable[[], tuple[Course, ...]]
    best: Course
    without_shifts: Course
    """The best that has none: the rival of every shift."""
    nothing: Course | None
    """Today's lists, where cases may be sent away."""

    @cached_property
    def options(self) -> tuple[Course, ...]:
        """With an outlook: mix, never build, build only and nothing. Otherwise by rooms built, until no case spills."""
        return self.find_options()

    @property
    def limits(self) -> dict[ShiftKind, ShiftLimits]:
        return limits_of(self.scenario)

    @property
    def copes(self) -> bool:
        """Whether today's lists can take every case."""
        years, todays = (self.nothing or self.options[0]).years, self.scenario.hospital.todays_lists
        return all(year.day.spill <= NO_CASES and year.day.lists == todays for year in years)

    def best_with(self, kind: ShiftKind | None = None) -> Course | None:
        """The best that has this kind of shift in some year, or any."""
        with_one = (each for each in self.options if each.works and each.first_with(kind))
        return max(with_one, key=lambda course: course.cash.npv, default=None)

    def task(self, course: Course) -> Task:
        """What a course that does not work would have to do."""
        year = course.years[0]
        return Task(self.scenario, self.terms, spill_of(self.scenario, year.day, year.demand, frozenset(SOURCES)))


def _best_mix(scenario: Scenario, builder: Builder, no_shifts: Course, first_step: FirstStep | None = None) -> Course:
    """Set-up is paid once if any year has a shift, so it is weighed against having none."""
    mix = builder.best("mix", frozenset(scenario.sources), first_step)
    return mix if mix.cash.npv > no_shifts.cash.npv else replace(no_shifts, name="mix")


def _all_but_shifts(scenario: Scenario, builder: Builder, first_step: FirstStep | None = None) -> Course:
    return builder.best("mix", frozenset(scenario.sources).difference(KINDS), first_step)


@lru_cache(maxsize=4)
def _with_no_shift(scenario: Scenario) -> tuple[Course, Course, Course]:
    """Doing nothing, building only, and the best with any source but shifts. They are the same on any terms."""
    builder = Builder(scenario, None, unwatched)
    nothing, build_only = builder.best("nothing", frozenset()), builder.best("build_only", _BY_DAY)
    can_buy_in = scenario.rented or scenario.outsourcing
    return nothing, build_only, _all_but_shifts(scenario, builder) if can_buy_in else build_only


def _by_rooms_built(scenario: Scenario, terms: WeekTerms, builder: Builder) -> Plan:
    """The released options of a scenario with no outlook: one for each number of rooms, all built today."""
    options = tuple(builder.level(built) for built in range(builder.most_rooms + 1))
    # Among equals, the one that builds least.
    best = max((option for option in options if option.works), key=lambda option: option.cash.npv, default=None)
    if best is None:
        raise InputError(
            f"Nothing can take all of the extra cases with most_new_rooms = {scenario.expansion.most_new_rooms}. Allow "
            "more rooms, or plan year by year with an [outlook], which may send cases away."
        )
    return Plan(scenario, terms, lambda: options, best, options[-1], None)


def make_plan(scenario: Scenario, terms: WeekTerms, progress: Progress = unwatched) -> Plan:
    builder = Builder(scenario, terms, progress)
    if scenario.outlook is None:
        return _by_rooms_built(scenario, terms, builder)
    nothing, build_only, no_shifts = _with_no_shift(scenario)
    mix = _best_mix(scenario, builder, no_shifts)

    # Never building has the largest weeks to search, and a resample seldom needs it.
    @cache
    def never_build() -> Course:
        return builder.best("never_build", frozenset(scenario.sources) - {NEW_ROOMS})

    simplest_first = (nothing, build_only, mix if mix.built_rooms else never_build(), mix)
    best = next(course for course in simplest_first if course.cash.npv >= mix.cash.npv - _SAME_VALUE)
    builder.progress = unwatched  # Whoever was watching may be gone by the time that the options are asked for.
    return Plan(scenario, terms, lambda: (mix, never_build(), build_only, nothing), best, no_shifts, nothing)


def best_after(scenario: Scenario, terms: WeekTerms, first_step: FirstStep, progress: Progress) -> Course:
    """The best course of a board that has taken this step. It can close a shift, but cannot take back an order."""
    builder = Builder(scenario, terms, progress)
    return _best_mix(scenario, builder, _all_but_shifts(scenario, builder, first_step), first_step)
