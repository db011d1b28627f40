"""The report's tables for the workbook, where every figure that follows from a rate is a formula."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from orcap_app.exhibits.plan import forecast, level
from orcap_app.exhibits.plan.courses import AHEAD, COSTS, SAVINGS, VALUE
from orcap_app.exhibits.plan.options import shown_as, shown_options
from orcap_app.exhibits.plan.unit_costs import A_CASE, shown_costs, unit_costs_table
from orcap_app.exhibits.plan.verdict import story_of
from orcap_app.exhibits.table import Cell, Table, formula
from orcap_app.planning.expansion.years.course import Course
from orcap_app.planning.expansion.years.unit_costs import UnitCost, years_of_a_room
from orcap_app.planning.inputs import Scenario
from orcap_app.planning.rooms.day_lists import day_lists
from orcap_app.planning.sources import NEW_ROOMS, OUTSOURCING, RENTED_ROOMS, SENT_AWAY, CapacitySource
from orcap_app.report.money_sheets import MOST_OPTIONS, OUTLAYS, MoneyBook, annuity_formula
from orcap_app.study.recommendation import Recommendation
from orcap_app.wording import Shown


def with_formulas(table: Table, expressions: Sequence[Mapping[str, str]]) -> Table:
    """Each row has its expressions by heading. A cell with none, or with no figure in it, stays as it is."""

    def cell(shown: Cell, expression: str | None) -> Cell:
        return (
            formula(expression, shown) if expression and isinstance(shown, Shown) and shown.value is not None else shown
        )

    rows = [
        [cell(shown, own.get(heading)) for heading, shown in zip(table.headings, row, strict=True)]
        for row, own in zip(table.rows, expressions, strict=True)
    ]
    return replace(table, rows=rows)


def _of_an_option(book: MoneyBook, course: Course, nothing: Course | None) -> dict[str, str]:
    value, years = book.step(course), book.years(course)
    ahead = f"{value}-{book.step(nothing)}" if nothing else ""
    spread_over = "", "/SUM({weight})".format(**years), "/SUMPRODUCT({weight},{cases})".format(**years)
    return {
        VALUE: value,
        AHEAD: ahead,
        **{heading: f"-{value}{over}" for heading, over in zip(COSTS, spread_over, strict=True)},
        **{heading: f"({ahead}){over}" for heading, over in zip(SAVINGS, spread_over, strict=True)},
        level.OUTLAY: "".join(f"-{book.step(course, step)}" for step in OUTLAYS),
        level.YEARLY: book.years(course, 1)["cash"],
    }


def _of_the_years(book: MoneyBook, course: Course) -> list[dict[str, str]]:
    set_up, found = book.step(course, "Setting up the shifts"), []
    for year in course.years:
        own, so_far = book.years(course, year.number), book.years(course, 1)
        cash, rooms = (f"SUM({so_far[name]}:{own[name].partition('!')[2]})" for name in ("cash", "paid_for"))
        found.append(
            {
                forecast.CASH: own["cash"],
                forecast.CAPITAL: "-{room}*{paid_for}".format(**own),
                forecast.SET_UP: set_up if year.number == 1 else "",
                forecast.TOTAL: f"{cash}-{own['room']}*{rooms}+{set_up}",
            }
        )
    return found


def _of_one_more_case(scenario: Scenario, source: CapacitySource, own: UnitCost) -> str:
    """With the rates' names still to be filled in."""
    if source in (OUTSOURCING, SENT_AWAY):
        return "{price}" if source == OUTSOURCING else "{lost}"
    staff = f"{{pay}}*{own.staffing:.15g}"
    if source in (NEW_ROOMS, RENTED_ROOMS):
        a_room = day_lists(scenario).full * scenario.hospital.working_days_per_year
        life = annuity_formula(scenario, years_of_a_room(scenario) if scenario.outlook else None)
        return f"{staff}+({f'{{room}}/({life})+{{upkeep}}' if source == NEW_ROOMS else '{rent}'})/{a_room:.15g}"
    overhead = round(own.cost_per_case - own.staffing - own.bonuses, 9)
    return f"{staff}+{{bonus}}*{own.bonuses:.15g}" + (f"+{overhead:.15g}" if overhead else "")


def money_tables(answer: Recommendation) -> list[Table]:
    outcome, story, book = answer.outcome, story_of(answer), MoneyBook(answer.outcome)
    shown = shown_options(outcome, MOST_OPTIONS)
    nothing = outcome.plan.nothing and shown_as(outcome, outcome.plan.nothing)
    each_option = [_of_an_option(book, course, nothing) if course.works else {} for course in shown]
    each_source = [
        {A_CASE: _of_one_more_case(outcome.scenario, source, own).format(**book.rates)}
        for source, own in shown_costs(answer).items()
    ]
    return [
        with_formulas(story.options_table(MOST_OPTIONS), each_option),
        *book.sheets(),
        *(with_formulas(table, _of_the_years(book, outcome.chosen)) for table in story.forecast()),
        with_formulas(unit_costs_table(answer), each_source),
    ]
