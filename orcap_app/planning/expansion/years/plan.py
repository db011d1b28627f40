"""The capacity plan: the ways of meeting the same demand, side by side."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, cached_property

from orcap_app.planning.expansion.contract.terms import WeekTerms
from orcap_app.planning.expansion.week.limits import ShiftLimits, limits_of
from orcap_app.planning.expansion.week.obstacles import Obstacle, Task, obstacle
from orcap_app.planning.expansion.years.building import Builder
from orcap_app.planning.expansion.years.course import Course, FirstStep
from orcap_app.planning.inputs import Scenario
from orcap_app.planning.sources import KINDS, ShiftKind
from orcap_app.progress import Progress, unwatched

_SAME_VALUE = 0.005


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
    """Today's rooms by day, where cases may be sent away."""

    @cached_property
    def options(self) -> tuple[Course, ...]:
        """With an outlook: mix, never build, build only and nothing. Otherwise by rooms built, until no case spills."""
        return self.find_options()

    @property
    def limits(self) -> dict[ShiftKind, ShiftLimits]:
        return limits_of(self.scenario)

    @property
    def copes(self) -> bool:
        """Whether today's rooms can take every case by day."""
        return not any(year.day.spill for year in (self.nothing or self.options[0]).years)

    def best_with(self, kind: ShiftKind | None = None) -> Course | None:
        """The best that has this kind of shift in some year, or any."""
        return max((each for each in self.options if each.first_with(kind)), key=lambda c: c.cash.npv, default=None)

    def obstacle(self, course: Course) -> Obstacle:
        """What stops a course that does not work."""
        return obstacle(Task(self.scenario, self.terms, course.years[0].day.spill, course.years[0].demand))


def _best_mix(builder: Builder, build_only: Course, first_step: FirstStep | None = None) -> Course:
    """Set-up is paid once if any year has a shift, so it is weighed against having none."""
    mix = builder.best("mix", KINDS, True, first_step)
    return mix if mix.cash.npv > build_only.cash.npv else replace(build_only, name="mix")


def _by_rooms_built(scenario: Scenario, terms: WeekTerms, builder: Builder) -> Plan:
    """The released options of a scenario with no outlook: one for each number of rooms, all built today."""
    options = tuple(builder.level(built) for built in range(builder.most_rooms + 1))
    # Among equals, the one that builds least.
    best = max((option for option in options if option.works), key=lambda option: option.cash.npv)
    return Plan(scenario, terms, lambda: options, best, options[-1], None)


def make_plan(scenario: Scenario, terms: WeekTerms, progress: Progress = unwatched) -> Plan:
    builder = Builder(scenario, terms, progress)
    if scenario.outlook is None:
        return _by_rooms_built(scenario, terms, builder)
    build_only, nothing = builder.best("build_only", (), True), builder.best("nothing", (), False)
    mix = _best_mix(builder, build_only)

    # Never building has the largest weeks to search, and a resample seldom needs it.
    @cache
    def never_build() -> Course:
        return builder.best("never_build", KINDS, False)

    simplest_first = (nothing, build_only, mix if mix.built_rooms else never_build(), mix)
    best = next(course for course in simplest_first if course.cash.npv >= mix.cash.npv - _SAME_VALUE)
    builder.progress = unwatched  # Whoever was watching may be gone by the time that the options are asked for.
    return Plan(scenario, terms, lambda: (mix, never_build(), build_only, nothing), best, build_only, nothing)


def best_after(scenario: Scenario, terms: WeekTerms, first_step: FirstStep, progress: Progress) -> Course:
    """The best course of a board that has taken this step. It can close a shift, but cannot take back an order."""
    builder = Builder(scenario, terms, progress)
    return _best_mix(builder, builder.best("build_only", (), True, first_step), first_step)
