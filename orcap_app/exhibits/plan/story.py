"""How a plan over the years is told.

Two older kinds of scenario are told in other words in places: `level.py` and `paper_case.py` say where.
"""

import numpy as np

from orcap_app.exhibits.chart import Chart, Dots, Line, Mark, Rule, money_axis, reliability_axis
from orcap_app.exhibits.colours import GREEN, GREY, RED
from orcap_app.exhibits.logs.todays_lists import trend_sentence
from orcap_app.exhibits.plan import courses, forecast, options, waiting
from orcap_app.exhibits.plan.dates import Calendar, order_in_words
from orcap_app.exhibits.plan.money import value_table
from orcap_app.exhibits.plan.obstacles import reason
from orcap_app.exhibits.plan.options import actions, as_advice, cases, more_cases, step_name, what_starts
from orcap_app.exhibits.plan.shift import hours_of, size_of
from orcap_app.exhibits.rooms.day import promise
from orcap_app.exhibits.table import Table
from orcap_app.planning.expansion.contract.program import Contract
from orcap_app.planning.expansion.outcome import ByPromise, Outcome
from orcap_app.planning.expansion.years.course import FirstStep
from orcap_app.planning.rooms.day_lists import day_lists
from orcap_app.planning.sources import EVENING, OUTSOURCING, RENTED_ROOMS, SOURCES
from orcap_app.progress import Progress
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.uncertainty import Uncertainty
from orcap_app.wording import chance, count, horizon, label_in_sentence, listed, number, percent, plain

_NOTICEABLE_CASES = 0.05
_LEAST_AMOUNT_PRINTED = 0.5


def _promise_lines(curves: ByPromise, years_late: float) -> list[Mark]:
    """A promise that is worth more only because it misses the waiting standard must not look like the better one."""
    later = curves.years_late > years_late
    marks: list[Mark] = [
        Line("Value today", curves.promises, np.where(later, np.nan, curves.advantage), GREEN, width=3)
    ]
    if later.any():
        marks.append(
            Dots("Meets the waiting standard later", curves.promises[later], curves.advantage[later], GREY, "x", 6)
        )
    return marks


class Story:
    decided = "first step"
    fixed_by_hand = "This plan was fixed by hand"
    no_shift_that = "is worth opening"
    advantage = "Gain over the best plan with no shifts"
    promise_decimals = 0
    on_comparing_contracts = "Each column is the best whole plan on those terms, so its shift may be of another size."

    def __init__(self, answer: Recommendation) -> None:
        self.answer, self.outcome, self.amount = answer, answer.outcome, answer.amount
        self.calendar = Calendar.of(answer.study.scenario)
        self.over = horizon(answer.study.scenario.expansion.horizon_years)

    @property
    def passages(self) -> str:
        """The key of its limits and its method in the report's passages."""
        scenario = self.outcome.scenario
        return (
            "waiting" if scenario.waiting else "outlook" if scenario.outlook else "plan" if scenario.need else "paper"
        )

    @property
    def value(self) -> float:
        """The net present value of what is recommended."""
        return self.outcome.chosen.cash.npv

    def advice(self) -> str:
        chosen = self.outcome.chosen
        if not chosen.works:
            why = reason(self.outcome.plan, chosen, self.answer.blames_nobody)
            return f"“{options.option_name(chosen)}” does not work. {why}"
        if self.answer.terms_refused:
            fault = f"On the terms that are fixed, {self.outcome.kind.none} {self.no_shift_that}"
            return f"{fault}. Change them, or go back to the best."
        return f"{self._step()} {waiting.list_sentence(self.outcome.plan, chosen)}".strip()

    def _step(self) -> str:
        course, calendar = self.outcome.chosen, self.calendar
        now, later = actions(course.years[0]), next(filter(actions, course.years), None)
        ordered = order_in_words(course, course.orders[0]) if course.first_step.built_rooms else ""
        if now:
            order = "build none"
            if course.orders:
                order = (
                    f"order {ordered}" if ordered else f"order no room {calendar.not_before(course.orders[0].month)}"
                )
            return f"{as_advice(f'{now[0]} {calendar.now}', *now[1:])}; {order}."
        if ordered:
            return f"Order {ordered}, and open no extra shift{' yet' if course.first_with() else ''}."
        fuller = ""
        extra = course.years[0].day.cases_per_day - self.outcome.scenario.hospital.arrivals_per_day
        if extra >= _NOTICEABLE_CASES:
            fuller = f"Do {more_cases(extra)} a day on today's lists {calendar.now}"
        if later or course.built_rooms:
            next_steps = [f"{what_starts(later)} from {calendar.start_of(later.number)}"] if later else []
            if opens := course.first_room_opens:
                next_steps.append(f"a new room from {calendar.start_of(opens)}")
            first = f"in {calendar.name(1)}" if calendar.start else "this year"
            return f"{fuller or f'Change nothing {first}'}; plan for {listed(next_steps)}."
        if fuller and course.waiting:
            return f"{fuller}; open no extra shift and build no room."
        if self.outcome.copes:
            return "Use today's rooms: they can take the extra cases."
        if course.name == "nothing" and not course.waiting:
            return "Open no extra shift and build no room, and send away what today's rooms cannot take."
        return "Open no extra shift and build no room."

    def _demand(self) -> str:
        scenario, outlook, timeline = self.outcome.scenario, self.outcome.scenario.future, self.outcome.chosen.timeline
        growth, backlog, causes = outlook.growth_per_year, outlook.backlog_cases, []
        if growth:
            causes.append(f"{'growth' if growth > 0 else 'a fall'} of {plain(round(100 * abs(growth), 2))}% a year")
        if scenario.extra_cases:
            causes.append(f"{count(round(scenario.extra_cases, 1), 'extra case')} a day at once")
        if backlog:
            causes.append(f"a backlog of {plain(backlog)} to clear in {count(outlook.backlog_years, 'year')}")
        extras, name = timeline.extra_cases.tolist(), self.calendar.name
        later = f" and {cases(extras[-1])} more in {name(len(extras))}" if len(extras) > 1 else ""
        needs = f"{more_cases(extras[0])} a day in {name(1)}{later}"
        why = listed(causes) or ("no growth" if scenario.waiting else "no growth and no backlog")
        words = f"With {why}, the hospital needs {needs}, on top of today's {cases(scenario.hospital.arrivals_per_day)}"
        if timeline.waiting_list is None:
            return f"{words}."
        words += ", just to keep up"
        if growth < 0 and not extras[-1]:
            words = f"With {why}, cases and their margin drop below today's once the list is short"
        return f"{waiting.today_sentence(timeline.waiting_list)} {words}."

    def need_sentence(self) -> str:
        scenario, hospital = self.outcome.scenario, self.outcome.scenario.hospital
        spare = hospital.todays_lists / len(hospital.weekdays) * day_lists(scenario).full - hospital.arrivals_per_day
        takes = "no space for more" if spare < 0.05 else f"space for {cases(spare)} more"
        where = f"in its {count(hospital.rooms, 'room')}"
        if dark := hospital.room_days - hospital.todays_lists:
            where = f"a day on its {count(hospital.todays_lists, 'list')} a week"
            where += f", and rooms that stand empty could hold {count(dark, 'more list')}"
        trend = self.answer.study.logged_trend
        demand = f"{self._demand()} {trend_sentence(trend)}" if trend and scenario.outlook else self._demand()
        words = f"{demand} By day there is {takes} {where}."
        if EVENING in scenario.kinds and not self.outcome.copes:
            words += f" An evening must end by {scenario.get(EVENING.path('latest_finish'))}."
        return words

    def options_table(self, most: int = 1000) -> Table:
        """A hospital with no margin gets costs in place of values."""
        if self.outcome.scenario.hospital.margin_per_case or self.outcome.scenario.waiting:
            return self._values_table(most)
        return courses.costs_table(self.outcome, most)

    def _values_table(self, most: int) -> Table:
        return courses.courses_table(self.outcome)

    def money_table(self) -> Table:
        return value_table(self.outcome)

    def forecast(self) -> list[Table]:
        return [forecast.years_table(self.outcome.chosen), forecast.cash_table(self.outcome.chosen)]

    def lowest_point(self) -> str:
        return forecast.lowest_point(self.outcome.chosen)

    @property
    def below_zero(self) -> str:
        """What it means for the advantage to be so. Shifts that meet a standard sooner win even then."""
        has_standard = self.answer.study.get("scenario.waiting.target_share")
        rival_builds = not self.answer.planned or self.outcome.plan.without_shifts.built_rooms
        return f"Left of this, {'building wins' if rival_builds and not has_standard else 'shifts cost money'}"

    def against_building(self, progress: Progress) -> list[dict[str, Chart | str]]:
        """Rows that show when building would pull ahead. That takes cash that is the same in every year."""
        return []

    def rivals(self) -> tuple[str, str]:
        """Words for the two sides of the decision: extending, and building."""
        option, rival = self.outcome.option, self.outcome.plan.without_shifts
        rooms = rival.built_rooms
        extending = "the mix of shifts and new rooms" if option and option.built_rooms else "opening extra shifts"
        if any(year.others for year in rival.years):
            return "the best plan with extra shifts", "the best plan with none"
        return extending, f"building {count(rooms, 'room')} with no shifts" if rooms else "doing nothing"

    def unlisted_rival(self) -> str:
        """The best plan with no shift is none of the four courses if it rents or outsources."""
        rival = self.outcome.plan.without_shifts if self.outcome.scenario.outlook else None
        if rival is None or not rival.sources & {RENTED_ROOMS, OUTSOURCING}:
            return ""
        has = listed([label_in_sentence(source.label) for source in SOURCES if source in rival.sources])
        worth = self.amount(rival.npv)
        return f"The best plan with no extra shift is not in the table. It has {has}, and is worth {worth}."

    def break_even_sentence(self) -> str:
        least = self.answer.break_even_reliability
        return "" if least is None else f"The {self.outcome.kind.noun} pays from a promise of {promise(least)}."

    def promise_chart(self, curves: ByPromise, explored: float | None = None) -> Chart:
        """A shift changes size with the promise, so its money per shift could not be compared along the axis."""
        answer = self.answer
        best, promised = answer.best, explored or (answer.contract and answer.contract.reliability)
        marks = _promise_lines(curves, best.option.years_late if best.option else 0)
        caption = "Each promise has its own best plan. The line is missing where the plan drops this shift."
        if best.contract and best.decision.advantage is not None:
            on_the_line = float(np.interp(best.contract.reliability, curves.promises, curves.advantage))
            marks.append(Dots("Recommended", [best.contract.reliability], [on_the_line], RED, "d", 13))
            if not answer.negotiated and (gain := best.decision.advantage - on_the_line) >= _LEAST_AMOUNT_PRINTED:
                caption += (
                    " The line keeps one promise in every year. The recommended plan changes its promise in later "
                    f"years, which adds {self.amount(gain)}."
                )
        marks += [Rule("Promise", promised)] if promised else []
        marks.append(Rule("No extra shift", 0, upright=False))
        title = "What each promise is worth, against no extra shift"
        return Chart(title, reliability_axis(), money_axis("", answer.study.currency), marks, caption)

    def _terms_figures(self, contract: Contract) -> dict[str, str]:
        bonuses = {f"Bonus: {name}": self.amount(bonus, short=False) for name, bonus in contract.bonuses.items()}
        return {"Promised on time": percent(contract.reliability, 1), **bonuses}

    def contract_figures(self, contract: Contract) -> dict[str, str]:
        """One column of contracts side by side. Their shifts differ in size, so their own nets would not rank them."""
        option, shift = self.outcome.option, self.outcome.shift
        assert option and shift
        shape = {"Rooms built": number(option.built_rooms), "Shift": size_of(shift), "Hours": hours_of(shift)}
        return shape | self._terms_figures(contract) | self._value_figures()

    def _value_figures(self) -> dict[str, str]:
        return {self.advantage: self.amount(self.answer.decision.advantage)}

    def against_bonuses_alone(self, alone: Outcome) -> str:
        gap = (self.answer.best.decision.advantage or 0) - (alone.decision.advantage or 0)
        return f"The best terms are worth {self.amount(gap)} more than bonuses alone, in today's money."

    def if_turned(self, step: FirstStep) -> str:
        return f"the best {self.decided} would be “{step_name(step)}”."

    def how_often_best(self, spread: Uncertainty, redraws: str) -> str:
        same = spread.probability_same_step
        words = f"“{step_name(self.outcome.first_step)}” is the best {self.decided} in {chance(same)} of {redraws}."
        if self.answer.recommended and spread.probability_extend - same > 0.1:
            words += f" Some shift beats building alone in {chance(spread.probability_extend)}."
        return words

    def least_nets(self) -> list[str]:
        """The bounds of the paper's section 7.2. They hold only for a shift of a fixed size."""
        return []
