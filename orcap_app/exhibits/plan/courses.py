"""The courses side by side. A difference is that of the amounts as they are printed."""

import math
from collections.abc import Sequence

from orcap_app.exhibits.plan.options import (
    distinct_options,
    marked_name,
    outsourced_a_year,
    same_courses_sentence,
    shown_as,
    shown_options,
)
from orcap_app.exhibits.plan.waiting import standard_met
from orcap_app.exhibits.table import Columns, Table
from orcap_app.planning.expansion.outcome import Outcome
from orcap_app.planning.expansion.years.course import Course
from orcap_app.planning.sources import OUTSOURCING
from orcap_app.wording import Shown, horizon, money, number, rounded_money, without_noise

VALUE, AHEAD = "Value today", "Against doing nothing"
COSTS = "Costs", "Costs a year", "Costs an extra case"
SAVINGS = "Saves", "Saves a year", "Saves an extra case"
_SMALL_SUM = 20_000


def to_thousands(value: float) -> float:
    return round(without_noise(value), -3 if abs(value) >= _SMALL_SUM else 0)


def _ahead(course: Course, rival: Course | None, sign: int = 1) -> Shown:
    """Its value, less its rival's if it has one."""
    values = course.cash.npv, rival.cash.npv if rival else 0
    exact, rounded = values[0] - values[1], to_thousands(values[0]) - to_thousands(values[1])
    return rounded_money(sign * exact, sign * rounded, course.years[0].scenario.hospital.currency)


def cases_sent_away(course: Course) -> float:
    """In all its years, to the nearest ten."""
    days = course.years[0].scenario.hospital.working_days_per_year
    return round(days * sum(year.week.sent_away for year in course.years), -1)


def _what_they_do(outcome: Outcome, courses: Sequence[Course]) -> Columns:
    scenario = outcome.scenario
    columns: Columns = {"Rooms built": [number(course.built_rooms) for course in courses]}
    if OUTSOURCING in scenario.sources:
        columns["Cases outsourced"] = [number(sum(map(outsourced_a_year, course.years))) for course in courses]
    if scenario.waiting is None:
        return columns | {"Cases sent away": [number(cases_sent_away(course)) for course in courses]}
    columns["Waiting at the end"] = [number(course.waiting[-1].patients) for course in courses]
    if scenario.waiting.target_share:
        columns["Standard met from"] = [standard_met(course) for course in courses]
    return columns


def courses_table(outcome: Outcome) -> Table:
    """With no margin, doing nothing about a waiting list costs nothing, so the costs stand alone."""
    scenario, courses = outcome.scenario, distinct_options(outcome)
    nothing = shown_as(outcome, outcome.plan.options[-1])
    doing_something = [course for course in courses if course is not nothing]
    columns: Columns = {"": [marked_name(outcome, course) for course in courses], **_what_they_do(outcome, courses)}
    caption = f"Over {horizon(scenario.expansion.horizon_years)}."
    if scenario.hospital.margin_per_case:
        columns[VALUE] = [_ahead(course, None) for course in courses]
        if doing_something:
            columns[AHEAD] = [number(None) if course is nothing else _ahead(course, nothing) for course in courses]
        caption += (
            " Value is each year's cash in today's money, less building, plus what is left of the rooms at the end."
        )
    else:
        columns[COSTS[0]] = [_ahead(course, None, -1) for course in courses]
        caption += " Costs are in today's money, with building, less what is left of the rooms at the end."
    if scenario.waiting:
        caption += " Doing nothing still fills today's lists, as far as that pays."
    if any(math.isinf(course.years_late) for course in doing_something):
        caption += " An option that cannot keep the standard to the end does only the cases that pay."
    if any(course.cash.npv > outcome.plan.best.cash.npv + 1 for course in courses):
        caption += " The best is the most valuable of those that meet the standard soonest."
    return Table.of_columns("The options", columns, f"{caption} {same_courses_sentence(outcome)}".strip())


def costs_table(outcome: Outcome, most: int) -> Table:
    """For a hospital with no margin, whose options all meet the same demand."""
    scenario, currency = outcome.scenario, outcome.scenario.hospital.currency
    nothing = outcome.plan.nothing and shown_as(outcome, outcome.plan.nothing)
    first = outcome.plan.best
    annuity = first.today([1.0] * len(first.years))
    extra_cases = scenario.hospital.working_days_per_year * first.today([year.extra_cases for year in first.years])

    def spread(total: Shown) -> tuple[Shown, ...]:
        parts = (total.value / by if by and total.value is not None else None for by in (annuity, extra_cases))
        return total, *(money(part, currency, short=True) for part in parts)

    def row(option: Course) -> tuple[str, ...]:
        totals = [_ahead(option, None, -1) if option.works else number(None)]
        totals += [number(None) if option is nothing else _ahead(option, nothing)] if nothing else []
        return marked_name(outcome, option), *(cell for total in totals for cell in spread(total))

    caption = f"In today's money, over {horizon(scenario.expansion.horizon_years)}."
    if nothing:
        lost = money(first.timeline.lost_per_case, currency)
        caption += f" A case that is sent away costs {lost}. Savings are against doing nothing."
        caption = f"{caption} {same_courses_sentence(outcome)}".strip()
    headings = "", *COSTS, *(SAVINGS if nothing else ())
    return Table("What each costs", headings, [row(option) for option in shown_options(outcome, most)], caption)
