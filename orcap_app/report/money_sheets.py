"""The workbook's money, as formulas over rates that finance can change."""

import math
from collections.abc import Mapping, Sequence
from string import ascii_uppercase
from typing import TypeVar

from orcap_app.exhibits.plan.dates import calendar_of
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
_CAPTION = (
    "The values, the cash and the cost of a case follow these rates on every sheet. The plans, the sentences and the "
    "turning points do not: for the best plan at a new rate, change it in orcap."
)

Value = TypeVar("Value")
Rates = dict[str, tuple[str, Cell]]
"""A label and a value, by the name that stands for the cell in an expression."""

MOST_OPTIONS = len(ascii_uppercase) - 1

_CASH = {
    "Margin on the extra cases": ("+{margin}*", "{cases}"),
    Cost.SENT_AWAY: ("-{lost}*", "{away}"),
    Cost.DAY_STAFFING: ("-{pay}*", "{day}"),
    Cost.SHIFT_STAFFING: ("-{pay}*", "{staffing}"),
    Cost.OVERHEAD: ("-", "{overhead}"),
    Cost.BONUSES: ("-{bonus}*", "{bonuses}"),
    Cost.RENT: ("-{rent}*", "{rented}"),
    Cost.OUTSOURCING: ("-{price}*", "{outsourced}"),
    Cost.LAUNCH: ("-", "{launch}"),
    "Upkeep of new rooms": ("-{upkeep}*", "{rooms}"),
}
"""Each part of a year's cash is a rate times one of that year's columns."""
OUTLAYS = {
    "Building": "-{room}*SUMPRODUCT({paid},{opening})",
    "Setting up the shifts": "-{set_up}*{has_shifts}{level_launch}",
    "What is left of the rooms": "{room}*SUMPRODUCT({left},{opening})",
}
_STEPS = {
    **{step: f"{rate.lstrip('+')}SUMPRODUCT({{weight}},{column})" for step, (rate, column) in _CASH.items()},
    **OUTLAYS,
}
_VALUE = "Value today"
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
    "paid_for": "Rooms paid for",
    "cash": "The year's cash",
}


def _not_needed(scenario: Scenario) -> set[str]:
    """The steps, columns and rates of the sources that the scenario lacks."""
    lacking = set[str]() if scenario.rented else {Cost.RENT, "rented", "rent"}
    lacking |= {Cost.SENT_AWAY, "away", "lost"} if scenario.waiting else set()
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


def annuity_formula(scenario: Scenario, years: float | None = None) -> str:
    """Over so many years, or else over the horizon."""
    early = "*(1+{rate})" if scenario.expansion.cash_flow_timing == "start" else ""
    if math.isinf(scenario.expansion.horizon_years if years is None else years):
        return "1/{rate}" + early
    counted = "{years}" if years is None else f"{years:.15g}"
    return f"IF({{rate}}=0,{counted},(1-(1+{{rate}})^(-{counted}))/{{rate}}{early})"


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
    """`at` has the addresses of the rates, and of this row's own cells."""
    cash = "".join(rate + column for rate, column in _needed(year.scenario, _CASH).values()).lstrip("+")
    hospital = year.scenario.hospital
    days = hospital.working_days_per_year
    cells: list[Cell] = [
        option_name(course),
        calendar_of(course).label(year.number) if course.name else "Every year",
        number(year.extra_cases * days),
        number(year.week.sent_away * days),
        number(year.week.outsourced * days),
        *(money(year.costs[cost] * days, hospital.currency) for cost in _YEARLY_COSTS.values()),
        year.rented_rooms,
        year.built_rooms,
        int(course.opened[year.number - 1]),
        *_factors(course, year, at),
        course.rooms_paid_for[year.number - 1],
        formula(cash.format(**at), money(year.cash, hospital.currency)),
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


class MoneyBook:
    """The two sheets of an outcome's money, and the address of every figure on them."""

    def __init__(self, outcome: Outcome) -> None:
        self._scenario, self._courses = outcome.scenario, priced_options(outcome, MOST_OPTIONS)
        self._steps, self._headings = _needed(self._scenario, _STEPS), _needed(self._scenario, _COLUMNS)
        rows_above = len(self._steps) + 1
        self._rates = _needed(self._scenario, _plan_rates(self._scenario, rows_above))
        self.rates = addresses(self._rates, rows_above)

    def _place(self, course: Course) -> int:
        return [each.key for each in self._courses].index(course.key)

    def step(self, course: Course, step: str = _VALUE) -> str:
        row = _FIRST_ROW + [*self._steps, _VALUE].index(step)
        return f"{_MONEY}!{ascii_uppercase[1 + self._place(course)]}{row}"

    def years(self, course: Course, year: int | None = None) -> dict[str, str]:
        """By column: the cell of one year, or else the range of all. The rates come with them."""
        first = _FIRST_ROW + self._place(course) * len(course.years)
        rows = [first + year - 1] if year else [first, first + len(course.years) - 1]
        return self.rates | {
            name: f"{_YEARS}!" + ":".join(f"{letter}{row}" for row in rows)
            for name, letter in zip(self._headings, ascii_uppercase, strict=False)
        }

    def _column(self, course: Course) -> list[Shown]:
        currency, launch, values = self._scenario.hospital.currency, course.years[0].launch_cost, steps_to_value(course)
        names = self.years(course) | {
            "has_shifts": "1" if course.first_with() else "0",
            "level_launch": f"-{launch:.15g}" if launch and not self._scenario.outlook else "",
        }
        steps = [formula(words.format(**names), money(values[step], currency)) for step, words in self._steps.items()]
        first, *_, last = (self.step(course, step).removeprefix(f"{_MONEY}!") for step in self._steps)
        return [*steps, formula(f"SUM({first}:{last})", money(course.npv, currency))]

    def sheets(self) -> list[Table]:
        courses = self._courses
        steps = list(zip([*self._steps, _VALUE], *map(self._column, courses), strict=True))
        years = [_year_row(each, year, self.years(each, year.number)) for each in courses for year in each.years]
        return [
            rates_sheet([option_name(course) for course in courses], steps, self._rates),
            Table(_YEARS, tuple(self._headings.values()), years, "Cases and costs are for the whole year."),
        ]
