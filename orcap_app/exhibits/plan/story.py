"""How a plan over the years is told.

Two older kinds of scenario are told in other words in places: `level.py` and `paper_case.py` say where.
"""

from orcap_app.exhibits.chart import Chart, Dots, Line, Mark, Rule, money_axis, reliability_axis
from orcap_app.exhibits.colours import GREEN, RED
from orcap_app.exhibits.logs.todays_lists import trend_sentence
from orcap_app.exhibits.plan import options
from orcap_app.exhibits.plan.money import value_table
from orcap_app.exhibits.plan.obstacles import reason
from orcap_app.exhibits.plan.options import actions, as_advice, cases, more_cases, step_name, what_starts
from orcap_app.exhibits.plan.shift import hours_of, size_of
from orcap_app.exhibits.rooms.day import promise
from orcap_app.exhibits.table import Columns, Table
from orcap_app.planning.expansion.contract.program import Contract
from orcap_app.planning.expansion.outcome import ByPromise, Outcome
from orcap_app.planning.expansion.years.course import FirstStep
from orcap_app.planning.rooms.day_lists import day_lists
from orcap_app.planning.sources import EVENING, OUTSOURCING
from orcap_app.progress import Progress
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.uncertainty import Uncertainty
from orcap_app.wording import chance, count, horizon, in_words, listed, number, percent, plain


class Story:
    passages = "outlook"
    """The key of its limits and its method in the report's passages."""
    decided = "first step"
    fixed_by_hand = "This plan was fixed by hand"
    no_shift_that = "is worth opening"
    advantage = "Value of having shifts, against none"
    promise_decimals = 0
    on_comparing_contracts = "Each column is the best whole plan on those terms, so its shift may be of another size."

    def __init__(self, answer: Recommendation) -> None:
        self.answer, self.outcome, self.amount = answer, answer.outcome, answer.amount
        self.over = horizon(answer.study.scenario.expansion.horizon_years)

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
            fault = f"No {self.outcome.kind.noun} on the terms that are fixed {self.no_shift_that}"
            return f"{fault}. Change them, or go back to the best."
        return self._step()

    def _step(self) -> str:
        course = self.outcome.chosen
        now, ordered = actions(course.years[0]), course.first_step.built_rooms
        rooms, later = in_words(ordered, "room"), next(filter(actions, course.years), None)
        if now:
            no_order = "order no room yet" if course.built_rooms else "build none"
            order = f"order {rooms} within a year" if ordered else no_order
            return f"{as_advice(f'{now[0]} now', *now[1:])}; {order}."
        if ordered:
            return f"Order {rooms} within a year, and open no extra shift{' yet' if course.first_with() else ''}."
        if later or course.built_rooms:
            next_steps = [f"{what_starts(later)} from year {later.number}"] if later else []
            if opens := course.first_room_opens:
                next_steps.append(f"a new room from year {opens}")
            return f"Change nothing this year; plan for {listed(next_steps)}."
        if self.outcome.copes:
            return "Use today's rooms: they can take the extra cases."
        if course.name == "nothing":
            return "Open no extra shift and build no room, and send away what today's rooms cannot take."
        return "Open no extra shift and build no room."

    def _demand(self) -> str:
        scenario, outlook, each = self.outcome.scenario, self.outcome.scenario.future, self.outcome.chosen.years
        growth, backlog, causes = outlook.growth_per_year, outlook.backlog_cases, []
        if growth:
            causes.append(f"{'growth' if growth > 0 else 'a fall'} of {plain(round(100 * abs(growth), 2))}% a year")
        if scenario.extra_cases:
            causes.append(f"a step of {count(round(scenario.extra_cases, 1), 'case')} a day")
        if backlog:
            causes.append(f"a backlog of {plain(backlog)} to clear in {count(outlook.backlog_years, 'year')}")
        later = f" and {cases(each[-1].extra_cases)} more in year {len(each)}" if len(each) > 1 else ""
        needs = f"{more_cases(each[0].extra_cases)} a day in year 1{later}"
        why, today = listed(causes) or "no growth and no backlog", cases(scenario.hospital.arrivals_per_day)
        return f"With {why}, the hospital needs {needs}, on top of today's {today}."

    def need_sentence(self) -> str:
        scenario, hospital = self.outcome.scenario, self.outcome.scenario.hospital
        spare = hospital.todays_lists / len(hospital.weekdays) * day_lists(scenario).full - hospital.arrivals_per_day
        takes = "no space for more" if spare < 0.05 else f"space for {cases(spare)} more"
        where = f"in its {count(hospital.rooms, 'room')}"
        if dark := hospital.room_days - hospital.todays_lists:
            where = f"a day on its {count(hospital.todays_lists, 'list')} a week"
            where += f", and rooms that stand dark could hold {count(dark, 'more list')}"
        trend = self.answer.study.logged_trend
        demand = f"{self._demand()} {trend_sentence(trend)}" if trend and scenario.outlook else self._demand()
        words = f"{demand} By day there is {takes} {where}."
        if EVENING in scenario.kinds and not self.outcome.copes:
            words += f" An evening must end by {scenario.get(EVENING.path('latest_finish'))}."
        return words

    def options_table(self, most: int = 1000) -> Table:
        """A hospital with no margin gets costs in place of values."""
        has_margin = self.outcome.scenario.hospital.margin_per_case > 0
        return self._values_table(most) if has_margin else options.costs_table(self.outcome, most)

    def _values_table(self, most: int) -> Table:
        days, courses = self.outcome.scenario.hospital.working_days_per_year, self.outcome.plan.options
        *doing_something, nothing = courses
        sent_away = (days * sum(year.week.sent_away for year in course.years) for course in courses)
        outsourced = (days * sum(year.week.outsourced for year in course.years) for course in courses)
        ahead = [self.amount(course.cash.npv - nothing.cash.npv) for course in doing_something]
        columns: Columns = {
            "": [options.marked_name(self.outcome, course) for course in courses],
            "Rooms built": [number(course.built_rooms) for course in courses],
            "Cases outsourced": [number(round(total, -1)) for total in outsourced],
            "Cases sent away": [number(round(total, -1)) for total in sent_away],
            "Value today": [self.amount(course.npv) for course in courses],
            "Against doing nothing": [*ahead, self.amount(None)],
        }
        if OUTSOURCING not in self.outcome.scenario.sources:
            del columns["Cases outsourced"]
        meaning = "each year's cash in today's money, less building, plus what is left of the rooms at the end"
        return Table.of_columns("The four courses", columns, f"Over {self.over}. Value is {meaning}.")

    def money_table(self) -> Table:
        return value_table(self.outcome)

    def forecast(self) -> list[Table]:
        return [options.years_table(self.outcome.chosen)]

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

    def break_even_sentence(self) -> str:
        least = self.answer.break_even_reliability
        return "" if least is None else f"The {self.outcome.kind.noun} pays from a promise of {promise(least)}."

    def promise_chart(self, curves: ByPromise, explored: float | None = None) -> Chart:
        """A shift changes size with the promise, so its money per shift could not be compared along the axis."""
        answer = self.answer
        best, promised = answer.best, explored or (answer.contract and answer.contract.reliability)
        marks: list[Mark] = [Line("Value today", curves.promises, curves.advantage, GREEN, width=3)]
        if best.contract and best.decision.advantage is not None:
            marks.append(Dots("Best", [best.contract.reliability], [best.decision.advantage], RED, "d", 13))
        marks += [Rule("Promise", promised)] if promised else []
        marks.append(Rule("No extra shift", 0, upright=False))
        title = "What each promise is worth, against no extra shift"
        caption = "Each promise has its own best plan. The line stops where that has no such shift."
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
        return {"Extending minus building": self.amount(self.answer.decision.advantage)}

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
