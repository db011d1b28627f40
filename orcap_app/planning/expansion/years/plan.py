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
from orcap_app.planning.expansion.years.course import Course, CourseName, FirstStep
from orcap_app.planning.expansion.years.pacing.builder import ListBuilder
from orcap_app.planning.expansion.years.year_search import Sources, spill_of
from orcap_app.planning.inputs import Scenario
from orcap_app.planning.sources import DARK_LISTS, KINDS, NEW_ROOMS, SOURCES, ShiftKind
from orcap_app.progress import Progress, unwatched

_SAME_VALUE = 0.005
_BY_DAY = frozenset([DARK_LISTS, NEW_ROOMS])

AnyBuilder = Builder | ListBuilder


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
        """Whether today's lists can take every case, and every patient who is waiting."""
        if self.nothing and (waiting := self.nothing.timeline.waiting_list):
            each = zip(self.nothing.waiting, waiting.shortest, strict=True)
            return all(state.patients < shortest + 0.5 for state, shortest in each)
        years, todays = (self.nothing or self.options[0]).years, self.scenario.hospital.todays_lists
        return all(year.day.spill <= NO_CASES and year.day.lists == todays for year in years)

    def best_with(self, kind: ShiftKind | None = None) -> Course | None:
        """The best that has this kind of shift in some year, or any."""
        with_one = (each for each in self.options if each.works and each.first_with(kind))
        return max(with_one, key=lambda course: course.merit, default=None)

    def task(self, course: Course) -> Task:
        """What a course that does not work would have to do."""
        year = course.years[0]
        return Task(self.scenario, self.terms, spill_of(self.scenario, year.day, year.demand, frozenset(SOURCES)))


def _builder(scenario: Scenario, terms: WeekTerms | None, progress: Progress) -> AnyBuilder:
    return (ListBuilder if scenario.waiting else Builder)(scenario, terms, progress)


def _as_good(course: Course, other: Course) -> bool:
    return course.merit >= (-other.years_late, other.cash.npv - _SAME_VALUE)


def _best_of(name: CourseName, sources: Sources, *courses: Course) -> Course:
    """Of those that have no other sources than these. Among equals it is the first, so the simplest should be."""
    permitted = [course for course in courses if course.sources <= sources]
    best = max(permitted, key=lambda course: course.merit)
    return replace(next(course for course in permitted if _as_good(course, best)), name=name)


def _best_mix(scenario: Scenario, builder: AnyBuilder, no_shifts: Course, step: FirstStep | None = None) -> Course:
    """Set-up is paid once if any year has a shift, so it is weighed against having none."""
    sources = frozenset(scenario.sources)
    return _best_of("mix", sources, no_shifts, builder.best("mix", sources, step))


def _all_but_shifts(scenario: Scenario, builder: AnyBuilder, first_step: FirstStep | None = None) -> Course:
    return builder.best("mix", frozenset(scenario.sources).difference(KINDS), first_step)


@lru_cache(maxsize=4)
def _with_no_shift(scenario: Scenario) -> tuple[Course, Course, Course]:
    """Doing nothing, building only, and the best with any source but shifts. They are the same on any terms."""
    builder = _builder(scenario, None, unwatched)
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
    if scenario.outlook is None:
        return _by_rooms_built(scenario, terms, Builder(scenario, terms, progress))
    builder, sources = _builder(scenario, terms, progress), frozenset(scenario.sources)
    nothing, build_only, no_shifts = _with_no_shift(scenario)
    found = [nothing, build_only, no_shifts, builder.best("mix", sources)]

    # Never building has the largest weeks to search, and a resample seldom needs it.
    @cache
    def unbuilt() -> Course:
        return builder.best("never_build", sources - {NEW_ROOMS})

    if scenario.waiting:
        # The search for a list's course is not quite exact, so each course takes any better one that another found.
        found.append(unbuilt())
        build_only = _best_of("build_only", _BY_DAY, *found)
        no_shifts = _best_of("mix", sources.difference(KINDS), *found)
    mix = _best_of("mix", sources, *found)

    @cache
    def never_build() -> Course:
        return _best_of("never_build", sources - {NEW_ROOMS}, *found) if scenario.waiting else unbuilt()

    simplest_first = (nothing, build_only, mix if mix.built_rooms else never_build(), mix)
    best = next(course for course in simplest_first if _as_good(course, mix))
    builder.progress = unwatched  # Whoever was watching may be gone by the time that the options are asked for.
    return Plan(scenario, terms, lambda: (mix, never_build(), build_only, nothing), best, no_shifts, nothing)


@lru_cache(maxsize=32)
def best_course(scenario: Scenario, terms: WeekTerms) -> Course | None:
    """For a plan that is made again with an input moved. None where that passes one of orcap's limits."""
    try:
        return make_plan(scenario, terms).best
    except InputError:
        return None


def best_after(scenario: Scenario, terms: WeekTerms, first_step: FirstStep, progress: Progress) -> Course:
    """The best course of a board that has taken this step. It can close a shift, but cannot take back an order."""
    builder = _builder(scenario, terms, progress)
    return _best_mix(scenario, builder, _all_but_shifts(scenario, builder, first_step), first_step)
