"""The plan: the need, and the ways of meeting it side by side."""

from dataclasses import replace
from itertools import compress

import numpy as np

from orcap_app.exhibits.chart import BLUE, GREY, Axis, Chart, Mark, bars, money_axis
from orcap_app.exhibits.table import Table
from orcap_app.planning.expansion.outcome import PlannedOutcome
from orcap_app.planning.expansion.week.search import Week
from orcap_app.planning.expansion.years.course import Course, CourseName, FirstStep
from orcap_app.planning.expansion.years.day_rooms import cases_a_day_room
from orcap_app.planning.expansion.years.plan import Plan
from orcap_app.planning.inputs import MINUTES_PER_DAY
from orcap_app.planning.rooms.shift import Shift
from orcap_app.planning.sources import EVENING
from orcap_app.wording import (
    NONE,
    Shown,
    clock,
    count,
    horizon,
    in_words,
    listed,
    money,
    number,
    percent,
    plain,
)

COURSES: dict[CourseName, str] = {
    "mix": "A mix of both",
    "never_build": "Shifts, never build",
    "build_only": "Build only",
    "nothing": "Do nothing",
}


def step_name(step: FirstStep) -> str:
    """A first step in few words."""
    shifts = listed([kind.plural for kind in step.shifts])
    if not step.built_rooms:
        return f"{shifts[0].upper()}{shifts[1:]} alone" if shifts else "Today's rooms"
    return f"Build {step.built_rooms}, and {shifts}" if shifts else f"Build {count(step.built_rooms, 'room')}"


def option_name(option: Course) -> str:
    if option.name:
        return COURSES[option.name]
    if option.works:
        return step_name(option.first_step)
    return f"Build {option.built_rooms}, and shifts" if option.built_rooms else "Shifts alone"


def _how_often(shift: Shift) -> str:
    """Such as “three evenings”, or “Saturdays” for a kind that has one day."""
    return in_words(len(shift.days), shift.kind.noun) if len(shift.kind.days) > 1 else shift.kind.plural


def week_name(week: Week) -> str:
    return listed([_how_often(each.shift) for each in week.shifts.values()])


def cases(value: float) -> str:
    return plain(round(value, 1))


def _demand(plan: Plan) -> str:
    scenario, outlook, years = plan.scenario, plan.scenario.outlook, plan.best.years
    today, extra = scenario.hospital.arrivals_per_day, years[0].extra_cases
    if outlook is None:
        return (
            f"The hospital has to do {cases(extra)} more cases a day, {percent(extra / today)} on top of "
            f"today's {cases(today)}."
        )
    growth = f"{plain(round(100 * abs(outlook.growth_per_year), 2))}% a year"
    causes = [f"{'growth' if outlook.growth_per_year > 0 else 'a fall'} of {growth}"] * bool(outlook.growth_per_year)
    causes += [f"a step of {cases(scenario.extra_cases)} cases a day"] * bool(scenario.extra_cases)
    if outlook.backlog_cases:
        causes.append(f"a backlog of {plain(outlook.backlog_cases)} to clear in {count(outlook.backlog_years, 'year')}")
    later = f" and {cases(years[-1].extra_cases)} more in year {len(years)}" * (len(years) > 1)
    return (
        f"With {listed(causes) or 'no growth and no backlog'}, the hospital needs {cases(extra)} more cases a day in "
        f"year 1{later}, on top of today's {cases(today)}."
    )


def need_sentence(plan: Plan) -> str:
    scenario, hospital = plan.scenario, plan.scenario.hospital
    spare = hospital.rooms * cases_a_day_room(scenario) - hospital.arrivals_per_day
    takes = "no space for more" if spare < 0.05 else f"space for {cases(spare)} more"
    words = f"{_demand(plan)} By day there is {takes} in its {count(hospital.rooms, 'room')}."
    if scenario.need and EVENING in plan.limits and not plan.copes:
        words += f" An evening must end by {scenario.need.latest_finish}."
    return words


def shown_options(outcome: PlannedOutcome, most: int) -> list[Course]:
    """Both ends, the best and the chosen, and then those nearest to the chosen."""
    options = outcome.plan.options
    chosen, best = ([option is own for option in options].index(True) for own in (outcome.chosen, outcome.plan.best))
    first = {0, len(options) - 1, chosen, best}
    order = sorted(range(len(options)), key=lambda at: (at not in first, abs(at - chosen)))
    return [options[at] for at in sorted(order[: max(most, len(first))])]


def marked_name(outcome: PlannedOutcome, option: Course) -> str:
    return option_name(option) + (
        " (best)" if option is outcome.plan.best else " (chosen)" * (option is outcome.chosen)
    )


def _lists_a_week(week: Week) -> str:
    """Such as “4 rooms on three evenings, 2 on Saturdays”."""
    parts = [
        f"{each.shift.shape.rooms if at else count(each.shift.shape.rooms, 'room')} on {_how_often(each.shift)}"
        for at, each in enumerate(week.shifts.values())
    ]
    return ", ".join(parts) or "none"


def _level_table(outcome: PlannedOutcome, most: int) -> Table:
    plan, scenario, shown = outcome.plan, outcome.scenario, shown_options(outcome, most)

    def row(option: Course) -> tuple[str, ...]:
        if not option.works:
            return marked_name(outcome, option), "does not work", NONE, NONE, Shown(NONE, None)
        amounts = option.cash.outlay, option.cash.yearly, option.npv
        shown = (money(amount, scenario.hospital.currency, short=True) for amount in amounts)
        return marked_name(outcome, option), _lists_a_week(option.years[0].week), *shown

    left_out = len(plan.options) - len(shown)
    return Table(
        "The options",
        ("", "Extra shifts", "Paid at the start", "Cash a year", "Value today"),
        [row(option) for option in shown],
        f"Each does the same extra cases. Value is the cash of {horizon(scenario.expansion.horizon_years)} in today's "
        "money, less what is paid at the start."
        + f" {count(left_out, 'other mix', 'other mixes')} not shown."
        * bool(left_out),
    )


def _courses_table(outcome: PlannedOutcome, nothing: Course) -> Table:
    scenario, currency = outcome.scenario, outcome.scenario.hospital.currency

    def row(course: Course) -> tuple[str, ...]:
        away = sum(year.week.sent_away for year in course.years) * scenario.hospital.working_days_per_year
        ahead = None if course is nothing else course.cash.npv - nothing.cash.npv
        amounts = (money(amount, currency, short=True) for amount in (course.npv, ahead))
        return marked_name(outcome, course), number(course.built_rooms), number(round(away, -1)), *amounts

    return Table(
        "The four courses",
        ("", "Rooms built", "Cases sent away", "Value today", "Against doing nothing"),
        [row(course) for course in outcome.plan.options],
        f"Over {horizon(scenario.expansion.horizon_years)}. Value is each year's cash in today's money, less building, "
        "plus what is left of the rooms at the end.",
    )


def _costs_table(outcome: PlannedOutcome, most: int) -> Table:
    """For a hospital with no margin."""
    scenario, nothing, currency = outcome.scenario, outcome.plan.nothing, outcome.scenario.hospital.currency
    first = outcome.plan.best
    annuity = first.today([1.0] * len(first.years))
    extra_cases = scenario.hospital.working_days_per_year * first.today([year.extra_cases for year in first.years])

    def row(option: Course) -> tuple[str, ...]:
        costs = [None if option.npv is None else -option.npv]
        costs += [None if option is nothing else option.cash.npv - nothing.cash.npv] if nothing else []
        cells = []
        for cost in costs:
            parts = (None,) * 3 if cost is None else (cost, cost / annuity, cost / extra_cases if extra_cases else None)
            cells += [money(part, currency, short=True) for part in parts]
        return marked_name(outcome, option), *cells

    headings = ("Costs", "a year", "an extra case", *(("Saves", "a year ", "an extra case ") if nothing else ()))
    caption = f"In today's money, over {horizon(scenario.expansion.horizon_years)}."
    if nothing:
        caption += (
            f" A case that is sent away costs {money(first.timeline.lost_per_case, currency)}. "
            "Savings are against doing nothing."
        )
    return Table("What each costs", ("", *headings), [row(option) for option in shown_options(outcome, most)], caption)


def options_table(outcome: PlannedOutcome, most: int = 1000) -> Table:
    if not outcome.scenario.hospital.margin_per_case:
        return _costs_table(outcome, most)
    return _courses_table(outcome, outcome.plan.nothing) if outcome.plan.nothing else _level_table(outcome, most)


def years_table(course: Course) -> Table:
    currency = course.years[0].scenario.hospital.currency
    rows = [
        (
            number(year.number),
            number(year.extra_cases, 1),
            number(year.built_rooms),
            _lists_a_week(year.week),
            number(year.week.sent_away, 1),
            money(year.cash, currency, short=True),
        )
        for year in course.years
    ]
    return Table(
        "Year by year",
        ("Year", "Extra cases a day", "New rooms open", "Extra shifts", "Sent away a day", "Cash"),
        rows,
        "Later years are a forecast. Only the first step is decided now.",
    )


def finish_chart(plan: Plan, best: dict[int, Course]) -> Chart:
    currency, limit = plan.scenario.hospital.currency, int(plan.limits[EVENING].latest_finish)
    gains = np.array([option.cash.npv - plan.without_shifts.cash.npv for option in best.values()])
    names = [step_name(option.first_step) for option in best.values()]
    values = [money(option.npv, currency, short=True) for option in best.values()]
    tips = [f"{clock(at)}: {name}, {value}" for at, name, value in zip(best, names, values, strict=True)]
    places, now = np.arange(len(best)), np.array(list(best)) == limit
    marks: list[Mark] = [
        replace(bars(name, places[pick], gains[pick], 0.8, colour, pale), tips=list(compress(tips, pick)))
        for name, pick, colour, pale in (("", ~now, GREY, True), (f"Your limit, {clock(limit)}", now, BLUE, False))
    ]
    later = [(at, option.cash.npv - best[limit].cash.npv) for at, option in best.items() if at > limit]
    first = next(((at, more) for at, more in later if more >= 1), None)
    caption = (
        f"Finishing at {clock(first[0] % MINUTES_PER_DAY)} would add {money(first[1], currency, short=True)}."
        if first
        else "A later finish would add nothing." * bool(later)
    )
    rows = [(clock(at), name, money(best[at].npv, currency)) for at, name in zip(best, names, strict=True)]
    return Chart(
        "What a later finish is worth, against building alone",
        Axis("Latest finish", names=[clock(at % MINUTES_PER_DAY) for at in best]),
        money_axis("", currency, 0, max(1.08 * float(gains.max()), 1e5)),
        marks,
        caption,
        Table("The best option by latest finish", ("Latest finish", "First step", "Value today"), rows),
    )
