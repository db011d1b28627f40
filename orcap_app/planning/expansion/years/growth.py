"""How far a first step depends on the forecast: the growth over which it stays the best, and what it loses beyond."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass

from orcap_app.errors import InputError
from orcap_app.planning.expansion.years.course import Course
from orcap_app.planning.expansion.years.plan import Plan, best_after, make_plan
from orcap_app.planning.inputs import Scenario
from orcap_app.progress import Progress, stage, unwatched

# Growth is searched in tenths of a point a year, five at a time and then singly.
_TENTHS, _STRIDE = 1000, 5
_FURTHEST = 80


@dataclass(frozen=True)
class Regret:
    """What a step taken today loses, in today's money, against the best for a growth that was known."""

    growth: float
    loss: float
    loss_by_building: float
    """Had the board taken the first step of building only, and not its own."""
    is_late: bool = False
    """Whether the step would meet the waiting standard later than the best. Its loss then says little."""


@dataclass(frozen=True)
class GrowthRange:
    lowest: float
    highest: float
    ends_below: bool
    """Whether another step is best just below `lowest`; otherwise nothing lower was tried. Likewise above."""
    ends_above: bool
    regrets: tuple[Regret, ...]
    """At half and at double the growth; none where there is no growth."""
    courses: Mapping[float, Course]
    """The best at each growth that was tried within the range. They share a first step, but not its size."""


def _growing(scenario: Scenario, growth: float) -> Scenario:
    """It is not validated, so that double a high growth can be tried too."""
    return scenario.model_copy(update={"outlook": scenario.future.model_copy(update={"growth_per_year": growth})})


def _reach(holds: Callable[[int], bool]) -> tuple[int, bool]:
    """The furthest step at which something still holds, and whether it then fails."""
    reached = 0
    with suppress(InputError):  # Beyond one of orcap's limits, nothing can be said.
        for stride in (_STRIDE, 1):
            while reached + stride <= _FURTHEST and holds(reached + stride):
                reached += stride
        return reached, reached < _FURTHEST
    return reached, False


def growth_range(plan: Plan, progress: Progress = unwatched) -> GrowthRange | None:
    """Plans again at other rates of growth, to try the best course's first step. None without an outlook."""
    scenario, step = plan.scenario, plan.best.first_step
    if scenario.outlook is None:
        return None
    growth = scenario.outlook.growth_per_year
    courses = {round(growth, 6): plan.best}

    def reach(side: int, done: float) -> tuple[float, bool]:
        def holds(tenths: int) -> bool:
            other = growth + side * tenths / _TENTHS
            best = make_plan(
                _growing(scenario, other), plan.terms, lambda _: progress(done + 0.4 * tenths / _FURTHEST)
            ).best
            if best.first_step == step:
                courses[round(other, 6)] = best
            return best.first_step == step

        tenths, ends = _reach(holds)
        return round(growth + side * tenths / _TENTHS, 6), ends

    (lowest, ends_below), (highest, ends_above) = reach(-1, 0), reach(1, 0.4)
    regrets, last_fifth = [], stage(progress, 0.8, 1)
    for other in (growth / 2, 2 * growth) if growth else ():
        with suppress(InputError):
            then = _growing(scenario, other)
            best = make_plan(then, plan.terms, last_fifth).best
            steps = step, plan.without_shifts.first_step
            own, built = (best_after(then, plan.terms, each, last_fifth) for each in steps)
            loss, by_building = (max(best.cash.npv - course.cash.npv, 0) for course in (own, built))
            regrets.append(Regret(other, loss, by_building, own.years_late > best.years_late))
    return GrowthRange(lowest, highest, ends_below, ends_above, tuple(regrets), dict(sorted(courses.items())))
