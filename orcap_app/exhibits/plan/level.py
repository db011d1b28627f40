"""Where a scenario with no `[outlook]` is told otherwise: its options are numbers of rooms, and its cash is level."""

import math

import numpy as np

from orcap_app.exhibits.chart import Axis, Chart, Dots, Line, Mark, Rule, money_axis, reliability_axis
from orcap_app.exhibits.colours import BLUE, GREEN, RED
from orcap_app.exhibits.plan.courses import VALUE
from orcap_app.exhibits.plan.options import (
    actions,
    as_advice,
    cases,
    lists_a_week,
    marked_name,
    more_cases,
    option_name,
    shown_options,
)
from orcap_app.exhibits.plan.shift import days_of, hours_of, terms_in_words
from orcap_app.exhibits.plan.story import Story
from orcap_app.exhibits.rooms.day import promise
from orcap_app.exhibits.table import Table
from orcap_app.planning.expansion.outcome import ByPromise
from orcap_app.planning.expansion.years.course import Course
from orcap_app.planning.sources import EVENING, WEEKDAYS
from orcap_app.progress import Progress
from orcap_app.wording import count, percent, years

OUTLAY, YEARLY = "Paid at the start", "Cash a year"
_YEARS_DRAWN = 30


class LevelStory(Story):
    decided = "option"
    no_shift_that = "ends in time"
    advantage = "Gain over building"

    def _step(self) -> str:
        best = self.outcome.plan.best
        # A hospital with no margin expects its options to cost money.
        if best.cash.npv >= 0 or not self.outcome.scenario.hospital.margin_per_case:
            return self._action()
        return f"No option pays. {'This one loses least. ' if self.outcome.chosen is best else ''}{self._action()}"

    def _action(self) -> str:
        outcome, chosen, built = self.outcome, self.outcome.chosen, count(self.outcome.chosen.built_rooms, "room")
        shifts = [each.shift for each in chosen.years[0].week.shifts.values()]
        alone = len(shifts) == 1 and not chosen.first_step.others
        if alone and outcome.contract and outcome.recommended and (shift := outcome.timetabled):
            when = "in the evening" if shift.days == WEEKDAYS else f"on {days_of(shift)}"
            rooms, hours = shift.shape.rooms, hours_of(shift)
            action = f"Open {count(rooms, 'room')} {when}, {hours}, and build none"
            if chosen.built_rooms:
                action = f"Build {built} and open {rooms} {when}, {hours}"
            return f"{action}: {terms_in_words(outcome.contract, self.answer.study.currency)}."
        if now := actions(chosen.years[0]):
            building = f"build {built if chosen.built_rooms else 'none'}"
            return f"{as_advice(*now)}{';' if len(now) > 1 else ', and'} {building}."
        if not chosen.built_rooms:
            return f"Use today's rooms: they can take {more_cases(outcome.scenario.extra_cases)} a day."
        noun = "an evening" if outcome.scenario.kinds == (EVENING,) else "extra shifts"
        if (rival := outcome.plan.best_with()) is None:
            return f"Build {built}. No plan with {noun} works within the limits."
        ahead = rival.cash.npv - chosen.cash.npv
        gap = f"{self.amount(abs(ahead))} {'more' if ahead > 0 else 'less'}"
        return f"Build {built}. The best plan with {noun} is worth {gap}."

    def _demand(self) -> str:
        extra, today = self.outcome.scenario.extra_cases, self.outcome.scenario.hospital.arrivals_per_day
        share = percent(extra / today)
        return f"The hospital has to do {more_cases(extra)} a day, {share} on top of today's {cases(today)}."

    def _values_table(self, most: int) -> Table:
        def row(option: Course) -> tuple[str, ...]:
            amounts = (option.cash.outlay, option.cash.yearly, option.npv) if option.works else (None,) * 3
            shifts = lists_a_week(option.years[0].week) if option.works else "does not work"
            return marked_name(self.outcome, option), shifts, *map(self.amount, amounts)

        rows = [row(option) for option in shown_options(self.outcome, most)]
        caption = "Each does the same extra cases. "
        caption += f"Value is the cash of {self.over} in today's money, less what is paid at the start."
        if left_out := len(self.outcome.plan.options) - len(rows):
            caption += f" {count(left_out, 'other mix', 'other mixes')} not shown."
        headings = "", "Extra shifts", OUTLAY, YEARLY, VALUE
        return Table("The options", headings, rows, caption)

    def forecast(self) -> list[Table]:
        return []

    def lowest_point(self) -> str:
        return ""

    def against_building(self, progress: Progress) -> list[dict[str, Chart | str]]:
        advantage = self.advantage_chart(self.outcome.by_promise(progress))
        return [{"cash": self.cash_chart(), "advantage": advantage}, {"break_even": self.break_even_sentence()}]

    def break_even_sentence(self) -> str:
        until, least = self.answer.decision.years_until_building_wins, self.answer.break_even_reliability
        if until is None:
            when = "Building never catches up."
        else:
            when = f"Building pulls ahead after {years(until)}." if until else "Building is ahead from the start."
        if least is None:
            return f"{when} No promise of on-time starts makes extending win."
        return f"{when} Extending wins from a promise of {promise(least)}."

    def _value_figures(self) -> dict[str, str]:
        until = self.answer.decision.years_until_building_wins
        return super()._value_figures() | {"Building wins after": years(until, 2)}

    def rival_names(self) -> tuple[str, str]:
        return option_name(self.outcome.option or self.outcome.chosen), option_name(self.outcome.plan.without_shifts)

    def cash_chart(self) -> Chart:
        decision, limit = self.answer.decision, self.answer.study.scenario.expansion.horizon_years
        until = decision.years_until_building_wins
        last = _YEARS_DRAWN if math.isinf(limit) else 1.25 * limit
        last = max(last, 1.15 * until) if until and until < 3 * last else last
        x = np.linspace(0, last, 121)
        options = zip(self.rival_names(), (decision.extend, decision.build), (GREEN, BLUE), strict=True)
        marks: list[Mark] = [
            Line(name, x, option.value_after(x), colour, width=2.5) for name, option, colour in options if option
        ]
        if until and until <= last:
            value = float(decision.build.value_after(until))
            marks.append(Dots("Building pulls ahead", [until], [value], RED, "d", 12))
        if not math.isinf(limit):
            marks.append(Rule("Horizon", limit))
        x_axis = Axis("Years", years, lambda year: f"{year:g}", 0, last)
        return Chart("Cumulative discounted cash", x_axis, money_axis("", self.answer.study.currency), marks)

    def advantage_chart(self, curves: ByPromise) -> Chart:
        answer, x, y = self.answer, curves.promises, curves.advantage
        marks: list[Mark] = [Line("", x, y, GREEN, width=2.5), Rule("Equal value", 0, upright=False)]
        if answer.contract and answer.decision.advantage is not None:
            marks.append(Dots("These terms", [answer.contract.reliability], [answer.decision.advantage], RED, "d", 12))
        peak = 0.0 if np.isnan(y).all() else float(np.nanmax(y))
        reach = max(abs(peak), abs(answer.decision.advantage or 0), answer.decision.build.outlay / 3, 1)
        y_axis = money_axis("", answer.study.currency, -2 * reach, 1.2 * reach)
        return Chart(f"{self.advantage}, by promise", reliability_axis(), y_axis, marks)
