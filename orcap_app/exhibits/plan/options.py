"""The ways of meeting the demand: their names, their costs and their years."""

from dataclasses import replace
from itertools import compress

import numpy as np

from orcap_app.exhibits.chart import Axis, Chart, Mark, bars, money_axis
from orcap_app.exhibits.colours import BLUE, GREY
from orcap_app.exhibits.table import Columns, Table
from orcap_app.planning.expansion.outcome import Outcome
from orcap_app.planning.expansion.week.search import Week
from orcap_app.planning.expansion.years.course import Course, CourseName, FirstStep
from orcap_app.planning.expansion.years.plan import Plan
from orcap_app.planning.inputs import MINUTES_PER_DAY
from orcap_app.planning.rooms.shift import Shift
from orcap_app.planning.sources import EVENING
from orcap_app.wording import clock, count, horizon, in_words, listed, money, number, plain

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


def more_cases(value: float) -> str:
    return count(round(value, 1), "more case")


def shown_options(outcome: Outcome, most: int) -> list[Course]:
    """Both ends, the best and the chosen, and then those nearest to the chosen."""
    options = outcome.plan.options
    chosen, best = ([option is own for option in options].index(True) for own in (outcome.chosen, outcome.plan.best))
    first = {0, len(options) - 1, chosen, best}
    order = sorted(range(len(options)), key=lambda at: (at not in first, abs(at - chosen)))
    return [options[at] for at in sorted(order[: max(most, len(first))])]


def marked_name(outcome: Outcome, option: Course) -> str:
    mark = " (best)" if option is outcome.plan.best else " (chosen)" if option is outcome.chosen else ""
    return option_name(option) + mark


def lists_a_week(week: Week) -> str:
    """Such as “4 rooms on three evenings, 2 on Saturdays”."""
    parts = [
        f"{each.shift.shape.rooms if at else count(each.shift.shape.rooms, 'room')} on {_how_often(each.shift)}"
        for at, each in enumerate(week.shifts.values())
    ]
    return ", ".join(parts) or "none"


def costs_table(outcome: Outcome, most: int) -> Table:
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
        lost = money(first.timeline.lost_per_case, currency)
        caption += f" A case that is sent away costs {lost}. Savings are against doing nothing."
    return Table("What each costs", ("", *headings), [row(option) for option in shown_options(outcome, most)], caption)


def years_table(course: Course) -> Table:
    years, currency = course.years, course.years[0].scenario.hospital.currency
    columns: Columns = {
        "Year": [number(year.number) for year in years],
        "Extra cases a day": [number(year.extra_cases, 1) for year in years],
        "New rooms open": [number(year.built_rooms) for year in years],
        "Extra shifts": [lists_a_week(year.week) for year in years],
        "Sent away a day": [number(year.week.sent_away, 1) for year in years],
        "Cash": [money(year.cash, currency, short=True) for year in years],
    }
    return Table.of_columns("Year by year", columns, "Later years are a forecast. Only the first step is decided now.")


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
