"""From the cases and their margin to each option's value."""

from orcap_app.exhibits.plan.options import option_name, shown_options
from orcap_app.exhibits.rooms.day import promise
from orcap_app.exhibits.table import Table
from orcap_app.planning.expansion.outcome import Outcome
from orcap_app.planning.expansion.years.course import Course
from orcap_app.planning.sources import Cost
from orcap_app.wording import horizon, money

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


def priced_options(outcome: Outcome) -> list[Course]:
    return [option for option in shown_options(outcome, _OPTIONS_SHOWN) if option.works]


def value_table(outcome: Outcome) -> Table:
    scenario, currency = outcome.scenario, outcome.scenario.hospital.currency
    options = priced_options(outcome)
    columns = [steps_to_value(option) for option in options]
    rows = [
        (name, *(money(column[name], currency) for column in columns))
        for name in columns[0]
        if any(abs(column[name]) >= 0.5 for column in columns)
    ]
    rows.append(("Value today", *(money(option.npv, currency) for option in options)))
    year, costs = options[0].years[0], scenario.expansion
    days = scenario.hospital.working_days_per_year
    margin = (
        f"{'Year 1' if scenario.outlook else 'A year'} has {year.extra_cases * days:,.0f} extra cases × "
        f"{money(scenario.hospital.margin_per_case, currency)} = {money(year.margin * days, currency)} of margin. "
    )
    return Table(
        "From the cases to the value",
        ("", *map(option_name, options)),
        rows,
        margin * bool(year.margin)
        + f"Each line is the sum over {horizon(costs.horizon_years)}, discounted at {promise(costs.cost_of_capital)}.",
    )
