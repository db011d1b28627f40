"""The workbook's money, as formulas over rates that finance can change."""

import math
from collections.abc import Mapping, Sequence
from string import ascii_uppercase
from typing import TypeVar

from orcap_app.exhibits.plan.money import priced_options, steps_to_value
from orcap_app.exhibits.plan.options import option_name
from orcap_app.exhibits.table import Cell, Table, formula
from orcap_app.planning.expansion.outcome import Outcome
from orcap_app.planning.expansion.years.course import Course, Year
from orcap_app.planning.expansion.years.discounting import discount
from orcap_app.planning.expansion.years.timeline import worth_of_a_case
from orcap_app.planning.inputs import Scenario
from orcap_app.planning.sources import Cost
from orcap_app.wording import Shown, money, number, percent, plain

_MONEY, _YEARS = "Money", "Years"
_FIRST_ROW = 2
_CAPTION = "The values follow the rates. The plans do not: for the best plan at a new rate, change it in orcap."

Value = TypeVar("Value")
Rates = dict[str, tuple[str, Cell]]
"""A label and a value, by the name that stands for the cell in an expression."""

_STEPS = {
    "Margin on the extra cases": "{margin}*SUMPRODUCT({weight},{cases})",
    Cost.SENT_AWAY: "-{lost}*SUMPRODUCT({weight},{away})",
    Cost.DAY_STAFFING: "-{pay}*SUMPRODUCT({weight},{day})",
    Cost.SHIFT_STAFFING: "-{pay}*SUMPRODUCT({weight},{staffing})",
    Cost.OVERHEAD: "-SUMPRODUCT({weight},{overhead})",
    Cost.BONUSES: "-{bonus}*SUMPRODUCT({weight},{bonuses})",
    Cost.RENT: "-{rent}*SUMPRODUCT({weight},{rented})",
    Cost.OUTSOURCING: "-{price}*SUMPRODUCT({weight},{outsourced})",
    Cost.LAUNCH: "-SUMPRODUCT({weight},{launch})",
    "Upkeep of new rooms": "-{upkeep}*SUMPRODUCT({weight},{rooms})",
    "Building": "-{room}*SUMPRODUCT({paid},{opening})",
    "Setting up the shifts": "-{set_up}*{has_shifts}{level_launch}",
    "What is left of the rooms": "{room}*SUMPRODUCT({left},{opening})",
}
_YEARLY_COSTS = {
    "day": Cost.DAY_STAFFING,
    "staffing": Cost.SHIFT_STAFFING,
    "overhead": Cost.OVERHEAD,
    "bonuses": Cost.BONUSES,
    "launch": Cost.LAUNCH,
}
_COLUMNS = {
    "option": "Option",
    "year": "Year",
    "cases": "Extra cases",
    "away": "Cases sent away",
    "outsourced": "Cases outsourced",
    **_YEARLY_COSTS,
    "rented": "Rooms rented",
    "rooms": "New rooms open",
    "opening": "Rooms that open",
    "weight": "Today's value of 1 in the year",
    "paid": "Today's value of 1 paid for a room",
    "left": "Today's value of what is left of it",
}


def _not_needed(scenario: Scenario) -> set[str]:
    """The steps, columns and rates of the sources that the scenario lacks."""
    lacking = set[str]() if scenario.rented else {Cost.RENT, "rented", "rent"}
    lacking |= set() if scenario.outsourcing else {Cost.OUTSOURCING, "outsourced", "price"}
    return lacking if any(map(scenario.launch_cost, scenario.sources)) else lacking | {Cost.LAUNCH, "launch"}


def _needed(scenario: Scenario, named: Mapping[str, Value]) -> dict[str, Value]:
    lacking = _not_needed(scenario)
    return {name: value for name, value in named.items() if name not in lacking}


def common_rates(scenario: Scenario) -> Rates:
    costs, currency = scenario.expansion, scenario.hospital.currency
    rates: Rates = {
        "rate": ("Cost of capital", percent(costs.cost_of_capital, 2)),
        "room": ("Cost of a new room", money(costs.build_cost_per_room, currency)),
        "upkeep": ("Its upkeep a year", money(costs.running_cost_per_room_year, currency)),
        "set_up": ("Cost of setting up the shifts", money(costs.evening_setup_cost, currency)),
    }
    if scenario.outlook is None and math.isfinite(costs.horizon_years):
        rates["years"] = "Years counted", plain(costs.horizon_years)
    return rates


def addresses(rates: Rates, rows_above: int) -> dict[str, str]:
    """The rates stand under the steps, after an empty row and a heading."""
    return {name: f"{_MONEY}!$B${row}" for row, name in enumerate(rates, _FIRST_ROW + rows_above + 2)}


def rates_sheet(headings: Sequence[str], steps: Sequence[Sequence[Cell]], rates: Rates) -> Table:
    below: list[Sequence[Cell]] = [(), ("Rates that you may change",), *rates.values()]
    padded = [(*row, *[None] * (len(headings) + 1 - len(row))) for row in below]
    return Table(_MONEY, ("In today's money", *headings), [*steps, *padded], _CAPTION)


def annuity_formula(scenario: Scenario) -> str:
    early = "*(1+{rate})" if scenario.expansion.cash_flow_timing == "start" else ""
    if math.isinf(scenario.expansion.horizon_years):
        return "1/{rate}" + early
    return "IF({rate}=0,{years},(1-(1+{rate})^(-{years}))/{rate}" + early + ")"


def _factors(course: Course, year: Year, at: dict[str, str]) -> list[Shown]:
    """The last three columns of a year. They restate `discounting` as formulas, over the timeline's own dates."""
    costs, timeline, index = year.scenario.expansion, course.timeline, year.number - 1

    def discounted(amount: float, years: float) -> Shown:
        value = number(amount * float(discount(costs, years)), 4)
        return formula(f"{amount:.15g}/(1+{at['rate']})^({years:.15g})", value) if amount else value

    weight = discounted(1, year.number - (costs.cash_flow_timing == "start"))
    if course.name is None:
        weight = formula(annuity_formula(year.scenario).format(**at), number(timeline.weights[index], 4))
    paid = discounted(1, timeline.ordered_after[index])
    return [weight, paid, discounted(timeline.part_left[index], costs.horizon_years)]


def _year_row(course: Course, year: Year, at: dict[str, str]) -> list[Cell]:
    hospital = year.scenario.hospital
    days = hospital.working_days_per_year
    cells: list[Cell] = [
        option_name(course),
        year.number if course.name else "Every year",
        number(year.extra_cases * days),
        number(year.week.sent_away * days),
        number(year.week.outsourced * days),
        *(money(year.costs[cost] * days, hospital.currency) for cost in _YEARLY_COSTS.values()),
        year.rented_rooms,
        year.built_rooms,
        int(course.opened[year.number - 1]),
        *_factors(course, year, at),
    ]
    return list(_needed(year.scenario, dict(zip(_COLUMNS, cells, strict=True))).values())


def _plan_rates(scenario: Scenario, rows_above: int) -> Rates:
    hospital = scenario.hospital
    rates = common_rates(scenario) | {
        "margin": ("Margin per case", money(hospital.margin_per_case, hospital.currency)),
        "pay": ("Staffing costs, against the plan's", percent(1)),
        "bonus": ("Bonuses, against the plan's", percent(1)),
    }
    lost = money(worth_of_a_case(scenario), hospital.currency)
    if not scenario.future.lost_per_case:
        lost = formula(addresses(rates, rows_above)["margin"], lost)
    rent = scenario.rented.cost_per_room_year if scenario.rented else 0
    price = scenario.outsourcing.cost_per_case if scenario.outsourcing else 0
    return rates | {
        "lost": ("Lost on a case sent away", lost),
        "rent": ("Rent of a room a year", money(rent, hospital.currency)),
        "price": ("Price of an outsourced case", money(price, hospital.currency)),
    }


def money_sheets(outcome: Outcome) -> list[Table]:
    scenario, courses = outcome.scenario, priced_options(outcome)
    expressions, headings = _needed(scenario, _STEPS), _needed(scenario, _COLUMNS)
    rows_above, currency = len(expressions) + 1, scenario.hospital.currency
    rates = _needed(scenario, _plan_rates(scenario, rows_above))
    at = addresses(rates, rows_above)
    years: list[list[Cell]] = []
    columns = []
    for letter, course in zip(ascii_uppercase[1:], courses, strict=False):
        first = _FIRST_ROW + len(years)
        years += [_year_row(course, year, at) for year in course.years]
        last = _FIRST_ROW + len(years) - 1
        names = at | {
            name: f"{_YEARS}!{own}{first}:{own}{last}" for name, own in zip(headings, ascii_uppercase, strict=False)
        }
        names["has_shifts"] = "1" if course.first_with() else "0"
        launch = course.years[0].launch_cost
        names["level_launch"] = f"-{launch:.15g}" if launch and not scenario.outlook else ""
        values = steps_to_value(course)
        steps = [
            formula(expression.format(**names), money(values[step], currency))
            for step, expression in expressions.items()
        ]
        total = f"SUM({letter}{_FIRST_ROW}:{letter}{_FIRST_ROW + len(steps) - 1})"
        columns.append([*steps, formula(total, money(course.npv, currency))])
    rows = list(zip([*expressions, "Value today"], *columns, strict=True))
    return [
        rates_sheet([option_name(course) for course in courses], rows, rates),
        Table(_YEARS, tuple(headings.values()), years, "Cases and costs are for the whole year."),
    ]
