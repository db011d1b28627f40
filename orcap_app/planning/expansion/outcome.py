"""A plan, read as the paper reads its answer: one shift's contract, and extending hours against building.

In go a scenario and the staff's terms. `Outcome.of` makes their plan. Three of its courses then matter:

- `chosen`, the course that is recommended;
- `option`, the course whose first shift the `contract` describes. Where the chosen course has no shift, this is the
  best that has one, so that a reader can see what was turned down. It is None if there is no such course;
- `plan.without_shifts`, the best course with no shift, against which the `decision` sets that option.

An outcome can also solve itself again on other terms. That is how rival contracts and sensitivity are found.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, partial
from typing import Any, NamedTuple, Self

import numpy as np

from orcap_app.planning.arrays import Floats
from orcap_app.planning.expansion.contract.parties import Party
from orcap_app.planning.expansion.contract.program import Contract, priced, refusers
from orcap_app.planning.expansion.contract.terms import Terms, WeekTerms
from orcap_app.planning.expansion.decision import Decision
from orcap_app.planning.expansion.week.limits import ShiftLimits
from orcap_app.planning.expansion.week.menu import AnyShift, StaffedShift
from orcap_app.planning.expansion.week.obstacles import obstacle
from orcap_app.planning.expansion.years.course import Course, CourseName, FirstStep, Year
from orcap_app.planning.expansion.years.plan import Plan, make_plan
from orcap_app.planning.expansion.years.timeline import worth_of_a_case
from orcap_app.planning.inputs import Scenario
from orcap_app.planning.rooms.day import Day
from orcap_app.planning.rooms.frontier import RELIABILITIES
from orcap_app.planning.rooms.shift import Shift
from orcap_app.planning.sources import EVENING, LONGER_LIST, ShiftKind
from orcap_app.progress import Progress, unwatched

Pick = int | CourseName | None
"""The key of a course."""


class ByPromise(NamedTuple):
    """Extending less building, at each promise. It is NaN where that promise cannot be made."""

    promises: Floats
    advantage: Floats
    years_late: Floats
    """In meeting the waiting standard."""


class Gain(NamedTuple):
    """What an outcome's option is worth over the best plan with no shift."""

    advantage: float | None
    course: CourseName | None
    recommended: bool
    years_late: float

    def beside(self, base: "Gain") -> float | None:
        """For a chart that starts from `base`. It is None where the plan drops its shifts.

        Another course may still have some, such as never building. But its loss is not that of the plan in question.
        """
        is_another_course = base.course is not None and self.course != base.course
        return None if is_another_course and not self.recommended else self.advantage


@dataclass(frozen=True)
class Outcome:
    """Its contract, day, parties and `terms` are all those of one `kind` of shift."""

    scenario: Scenario
    week_terms: WeekTerms
    picked: Pick = None
    """A course that was picked by hand in place of the best."""
    about: ShiftKind | None = None
    """The kind of shift that was asked for, if one was."""
    _plan: Plan | None = field(default=None, compare=False)

    @classmethod
    def of(
        cls,
        scenario: Scenario,
        terms: WeekTerms,
        picked: Pick = None,
        about: ShiftKind | None = None,
        progress: Progress = unwatched,
    ) -> Self:
        return cls(scenario, terms, picked, about)._with_plan(progress)

    def _with_plan(self, progress: Progress) -> Self:
        return replace(self, _plan=make_plan(self.scenario, self.week_terms, progress))

    @property
    def plan(self) -> Plan:
        assert self._plan is not None, "Only a `PaperOutcome` has no plan."
        return self._plan

    @property
    def limits(self) -> dict[ShiftKind, ShiftLimits]:
        """The limits within which each kind of shift was looked for."""
        return self._plan.limits if self._plan else {}

    @property
    def copes(self) -> bool:
        """Whether today's lists can take every case."""
        return self._plan is not None and self._plan.copes

    @cached_property
    def chosen(self) -> Course:
        """The best course, unless another has been picked. A picked one need not work."""
        if self.picked is None:
            return self.plan.best
        key = min(self.picked, len(self.plan.options) - 1) if isinstance(self.picked, int) else self.picked
        return next((option for option in self.plan.options if option.key == key), self.plan.best)

    @property
    def first_step(self) -> FirstStep:
        return self.chosen.first_step

    @cached_property
    def option(self) -> Course | None:
        if self.chosen.first_with(self.about):
            return self.chosen
        return self.plan.best_with(self.about) if self.chosen.works else None

    @property
    def recommended(self) -> bool:
        """Whether the contract's shift is part of what is recommended."""
        return self.option is self.chosen

    @property
    def year(self) -> Year | None:
        """The option's first year with such a shift."""
        return self.option.first_with(self.about) if self.option else None

    @property
    def starts_in_year(self) -> int:
        return self.year.number if self.year else 1

    @property
    def kinds_that_week(self) -> list[ShiftKind]:
        """The kinds of shift that the contract's week has."""
        return list(self.year.week.shifts) if self.year else [self.kind] if self.contract else []

    @cached_property
    def kind(self) -> ShiftKind:
        """The kind that was asked for, or else the first that is planned, or else the first that is permitted."""
        return self.about or next(iter(self.year.week.shifts if self.year else self.limits), EVENING)

    @property
    def terms(self) -> Terms:
        return self.week_terms.of(self.kind)

    @property
    def staffed(self) -> StaffedShift | None:
        return self.year.week.shifts[self.kind] if self.year else None

    @property
    def shift(self) -> AnyShift | None:
        return self.staffed.shift if self.staffed else None

    @property
    def timetabled(self) -> Shift | None:
        """The shift, if it has a timetable of its own."""
        return self.shift if isinstance(self.shift, Shift) else None

    @property
    def day(self) -> Day | None:
        """That timetable in one room."""
        return self.timetabled.day if self.timetabled else None

    @property
    def shift_rooms(self) -> int:
        return self.shift.rooms if self.shift else 0

    @property
    def shift_days(self) -> int:
        """How often the shift comes in a week, as the rota counts it."""
        limits = self.limits.get(self.kind)
        return limits.rota_days(self.shift.a_week if self.shift else 1) if limits else 1

    @property
    def parties(self) -> tuple[Party, ...]:
        """Everyone on one shift."""
        return self.terms.staffing(self.shift_rooms, self.shift_days)

    @cached_property
    def contract(self) -> Contract | None:
        return contract_of(self.staffed, self.scenario) if self.staffed else None

    @cached_property
    def decision(self) -> Decision:
        rival, option, nothing = self.plan.without_shifts, self.option, self.plan.nothing
        shifts_a_day = [1.0] * len(rival.years)
        if option:
            each_year = (year.week.shifts.get(self.kind) for year in option.years)
            shifts_a_day = [staffed.shifts_a_day if staffed else 0.0 for staffed in each_year]
        late = option.years_late if option else rival.years_late
        return Decision(
            build=rival.cash,
            extend=option.cash if option else None,
            build_profit_per_shift=rival.years[self.starts_in_year - 1].gain,
            shift_value=self.scenario.hospital.working_days_per_year * rival.today(shifts_a_day),
            doing_nothing=nothing.cash.npv if nothing else None,
            sooner=(late < rival.years_late) - (late > rival.years_late),
            for_the_standard=nothing is not None and min(late, rival.years_late) < nothing.years_late,
        )

    @property
    def gain(self) -> Gain:
        course, years_late = (self.option.name, self.option.years_late) if self.option else (None, 0)
        return Gain(self.decision.advantage, course, self.recommended, years_late)

    @property
    def refusers(self) -> tuple[str, ...]:
        """The categories that stand in the way, when there is no contract."""
        if self.copes or self.kind not in self.limits:
            return ()
        # Only options by rooms built can fail. The last has no shift, so the one before has the smallest there is.
        nearest = self.plan.options[-2:][0] if self.chosen.works else self.chosen
        if nearest.spills and (refused := obstacle(self.plan.task(nearest)).refused_by):
            return refused
        promises = np.array(self.terms.promises)
        days = self.limits[self.kind].rota_days(1)
        if np.isinf(self.terms.bonus_costs(1, days, promises)).all():
            return refusers(self.terms.everyone(1, days), promises - self.terms.today)
        return ()

    def solved(self, scenario: Scenario | None = None, terms: WeekTerms | None = None) -> Self:
        """Solves again with another scenario or other terms. The answer is still about the same kind of shift."""
        return self.of(scenario or self.scenario, terms or self.week_terms, self.picked, self.kind)

    def under(self, **terms: Any) -> Self:
        """Solves again with some of this kind's terms changed, such as the `promised` reliability."""
        return self.solved(terms=self.week_terms.with_terms(replace(self.terms, **terms)))

    def of_any_shift(self) -> Self:
        """The same plan, about whichever kind of shift it has first."""
        return replace(self, about=None)

    def unpicked(self) -> Self:
        return replace(self, picked=None, about=self.kind)

    def _only(self, terms: Terms) -> Self:
        return self.unpicked().solved(terms=self.week_terms.free.with_terms(terms))

    def bonus_only(self) -> Self:
        """The best outcome that promises no more than today's reliability."""
        return self._only(replace(self.terms.free, promised=self.terms.today))

    def no_bonus(self) -> Self:
        """The best outcome that pays no bonus but what it must."""
        return self._only(self.terms.free.each(lambda party: replace(party, most_bonus=party.least_bonus)))

    def by_promise(self, progress: Progress = unwatched) -> ByPromise:
        """Solves the whole plan again for each promise."""
        unpromised = self.week_terms.with_terms(replace(self.terms, promised=None))
        gain_at = partial(_gain_at, self.scenario, unpromised, self.picked, self.kind)
        found, late = np.full(len(RELIABILITIES), np.nan), np.zeros(len(RELIABILITIES))
        for at, promise in enumerate(() if self.copes or self.kind == LONGER_LIST else RELIABILITIES):
            progress(at / len(RELIABILITIES))
            gain = gain_at(promise)
            found[at], late[at] = gain.beside(gain_at(None)), gain.years_late
        return ByPromise(np.array(RELIABILITIES), found, late)

    def break_even_reliability(self) -> float | None:
        """The least promise at which extending wins, or None if it never does. Longer lists make no new promise."""
        if self.kind == LONGER_LIST:
            return None
        if not self.under(promised=None).decision.extends:
            return self.terms.promised if self.decision.extends else None
        return next((promise for promise in RELIABILITIES if self.under(promised=promise).decision.extends), None)


@lru_cache(maxsize=8 * len(RELIABILITIES))
def _gain_at(scenario: Scenario, terms: WeekTerms, picked: Pick, kind: ShiftKind, promise: float | None) -> Gain:
    """One point of `by_promise`. It is kept, since a slider asks for the same curve again and again."""
    promised = terms.with_terms(replace(terms.of(kind), promised=promise))
    return Outcome.of(scenario, promised, picked, kind).gain


def contract_of(staffed: StaffedShift, scenario: Scenario) -> Contract:
    """The terms of a planned shift. Its profit is what its own cases are worth, less its staffing and overhead."""
    worth = worth_of_a_case(scenario) * staffed.spill_taken / staffed.shifts_a_day
    profit = worth - staffed.shift.staffing_cost - staffed.overhead
    contract = priced(staffed.parties, scenario.hospital.current_reliability, staffed.shift.reliability, profit)
    assert contract is not None
    return contract
