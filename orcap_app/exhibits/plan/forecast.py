"""One course, year by year: what it runs, who is left waiting, and the cash that finance will see."""

import numpy as np

from orcap_app.exhibits.plan.dates import calendar_of, order_in_words
from orcap_app.exhibits.plan.options import lists_a_week, outsourced_a_year
from orcap_app.exhibits.plan.waiting import share_within, target_of
from orcap_app.exhibits.table import Columns, Table
from orcap_app.planning.expansion.years.course import Course
from orcap_app.planning.sources import OUTSOURCING, RENTED_ROOMS
from orcap_app.wording import money, number, rounded_money, sentence

CASH, CAPITAL, SET_UP, TOTAL = "The year's cash", "Capital", "Set-up", "Running total"
_NOTICEABLE_MONEY = 20_000


def _who_is_left(course: Course) -> Columns:
    if (stated := course.years[0].scenario.waiting) is None:
        return {"Sent away a day": [number(year.week.sent_away, 1) for year in course.years]}
    within = sentence(target_of(stated)).removesuffix(".")
    return {
        "Waiting at the end": [number(state.patients) for state in course.waiting],
        within: [share_within(state.within_target) for state in course.waiting],
    }


def years_table(course: Course) -> Table:
    years, hospital = course.years, course.years[0].scenario.hospital
    columns: Columns = {
        "Year": [calendar_of(course).label(year.number) for year in years],
        "Extra cases a day": [number(year.extra_cases, 1) for year in years],
        "Day lists a week": [number(year.day.lists) for year in years],
        "New rooms open": [number(year.built_rooms) for year in years],
        "Rented rooms": [number(year.rented_rooms) for year in years],
        "Extra shifts": [lists_a_week(year.week) for year in years],
        "Outsourced a year": [number(outsourced_a_year(year)) for year in years],
        **_who_is_left(course),
    }
    if hospital.day_lists == "paper" and hospital.lists_a_week is None:
        del columns["Day lists a week"]
    for source, heading in (RENTED_ROOMS, "Rented rooms"), (OUTSOURCING, "Outsourced a year"):
        if source not in course.sources:
            del columns[heading]
    caption = "Later years are a forecast. Only the first step is decided now."
    if any(outsourced_a_year(year) == 1 and OUTSOURCING not in year.launched for year in years):
        caption += " A single case keeps outsourcing open, which is cheaper than launching it again."
    return Table.of_columns("Year by year", columns, caption)


def _low_after_an_order(course: Course) -> str:
    """A room is paid for before the rest of that year's cash has come in, which is taken to come evenly."""
    before = [-course.set_up, *course.running_total]
    lows = []
    for order in course.orders:
        year, months = divmod(order.month, 12)
        paid = sum(each.cost for each in course.orders if 12 * year <= each.month <= order.month)
        lows.append(before[year] + course.years[year].cash * months / 12 - paid)
    if not lows or min(lows) > min(course.running_total.min(), 0) - _NOTICEABLE_MONEY:
        return ""
    amount = money(min(lows), course.years[0].scenario.hospital.currency, short=True)
    return f" Between year ends it dips to about {amount}, just after a room is paid for."


def lowest_point(course: Course) -> str:
    """With the orders that cause it, of which a headline names only the first year's."""
    orders = "; then ".join(order_in_words(course, order) for order in course.orders)
    ordered = f"The plan orders {orders}. " if course.built_rooms > course.first_step.built_rooms else ""
    return ordered + _lowest_at_a_years_end(course) + _low_after_an_order(course)


def _lowest_at_a_years_end(course: Course) -> str:
    calendar, totals = calendar_of(course), course.running_total
    if (lowest := float(totals.min())) > -0.5:
        return "The running total is never below zero at a year's end."
    amount = money(lowest, course.years[0].scenario.hospital.currency, short=True)
    words = f"The running total is lowest {calendar.at_end_of(int(totals.argmin()) + 1)}, at {amount}"
    last_below = max(at for at, total in enumerate(totals, 1) if total <= -0.5)
    if last_below < len(totals):
        return f"{words}, and is back above zero {calendar.at_end_of(last_below + 1)}."
    return (
        f"{words}." if totals[-1] == lowest else f"{words}, and is still below zero {calendar.at_end_of(len(totals))}."
    )


def cash_table(course: Course) -> Table:
    """A running total is that of the amounts as they are printed."""
    currency, cash = course.years[0].scenario.hospital.currency, [year.cash for year in course.years]
    amounts = {CASH: cash, CAPITAL: [-paid for paid in course.capital]}
    if course.set_up:
        amounts[SET_UP] = [-course.set_up, *[0.0] * (len(cash) - 1)]
    totals = zip(course.running_total, np.round(list(amounts.values())).sum(axis=0).cumsum(), strict=True)
    columns: Columns = {
        "Year": [calendar_of(course).label(year.number) for year in course.years],
        **{heading: [money(amount, currency) for amount in own] for heading, own in amounts.items()},
        TOTAL: [rounded_money(exact, printed, currency) for exact, printed in totals],
    }
    caption = "A year's cash is the extra margin less the extra running costs. Nothing here is discounted."
    return Table.of_columns("Cash, year by year", columns, caption)
