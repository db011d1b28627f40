"""From the cases and their margin to each option's value."""

from orcap_app.exhibits.plan.dates import calendar_of
from orcap_app.exhibits.plan.options import option_name, shown_options
from orcap_app.exhibits.rooms.day import promise
from orcap_app.exhibits.table import Table
from orcap_app.planning.expansion.outcome import Outcome
from orcap_app.planning.expansion.years.course import Course
from orcap_app.planning.sources import Cost
from orcap_app.wording import Shown, adding_up, horizon, money, number, plain, rounded_money

_OPTIONS_SHOWN = 4


def steps_to_value(course: Course) -> dict[str, float]:
    """In today's money. They add up to the course's value."""
    days = course.years[0].scenario.hospital.working_days_per_year
    return {
        "Margin on the extra cases": days * course.today([year.margin for year in course.years]),
        **{cost.value: -days * course.today([year.costs[cost] for year in course.years]) for cost in Cost},
        "Upkeep of new rooms": -course.today([year.upkeep for year in course.years]),
        "Building": -course.building,
        "Setting up the shifts": -course.set_up,
        "What is left of the rooms": course.rooms_left,
    }


def priced_options(outcome: Outcome, most: int = _OPTIONS_SHOWN) -> list[Course]:
    return [option for option in shown_options(outcome, most) if option.works]


def _adding_up(steps: dict[str, float], currency: str) -> dict[str, Shown]:
    each = zip(steps.items(), adding_up(list(steps.values())), strict=True)
    return {name: rounded_money(exact, rounded, currency) for (name, exact), rounded in each}


def _first_margin(course: Course) -> str:
    """A sum that a calculator confirms: it is exact in the figures that it shows."""
    year, hospital = course.years[0], course.years[0].scenario.hospital
    exact, each = year.extra_cases * hospital.working_days_per_year, round(hospital.margin_per_case, 2)
    cases = round(exact, 1)
    if cases <= 0 or not each:
        return ""
    when = calendar_of(course).name(1).capitalize() if year.scenario.outlook else "A year"
    whose = f"With “{option_name(course)}”, {when.lower()}" if course.waiting else when
    about, total = "" if abs(cases - exact) < 1e-6 else "about ", money(cases * each, hospital.currency)
    a_case = f"{money(1, hospital.currency).removesuffix('1')}{number(each, 2 if each % 1 else 0)}"
    return f"{whose} has {about}{plain(cases)} extra cases × {a_case} = {total} of margin. "


def value_table(outcome: Outcome) -> Table:
    costs, currency = outcome.scenario.expansion, outcome.scenario.hospital.currency
    options = priced_options(outcome)
    columns = [_adding_up(steps_to_value(option), currency) for option in options]
    lines = [(name, *(column[name] for column in columns)) for name in columns[0]]
    rows = [line for line in lines if set(line[1:]) != {money(0, currency)}]
    rows.append(("Value today", *(money(option.npv, currency) for option in options)))
    sums = f"Each line is the sum over {horizon(costs.horizon_years)}, discounted at {promise(costs.cost_of_capital)}."
    margin = _first_margin(outcome.chosen if outcome.chosen.works else options[0])
    return Table("From the cases to the value", ("", *map(option_name, options)), rows, margin + sums)
