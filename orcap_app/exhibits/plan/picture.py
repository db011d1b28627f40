"""The answer in one picture: who does the cases in each year, and the first year's week."""

import math
from collections.abc import Sequence
from itertools import cycle
from typing import NamedTuple

import numpy as np

from orcap_app.exhibits.chart import Axis, Boxes, Chart, Line, Mark, clock_axis, spans
from orcap_app.exhibits.colours import BLUE, GREEN, GREY, INK, ORANGE, PINK, RED, SKY, SLATE, YELLOW
from orcap_app.exhibits.plan.dates import calendar_of
from orcap_app.exhibits.plan.waiting import waiting_chart
from orcap_app.exhibits.table import Table
from orcap_app.planning.expansion.outcome import Outcome
from orcap_app.planning.expansion.week.menu import AnyShift
from orcap_app.planning.expansion.years.course import Course
from orcap_app.planning.inputs import clock_minutes
from orcap_app.planning.rooms.longer_lists import LongerLists
from orcap_app.planning.sources import (
    KINDS,
    OWN_DAY_KINDS,
    WEEKDAYS,
    CapacitySource,
    OtherSource,
    ShiftKind,
    in_week_order,
)
from orcap_app.wording import clock, count, label_in_sentence, listed, number

COLOURS: dict[CapacitySource, str] = {
    **dict(zip(KINDS, cycle((BLUE, ORANGE, SKY)))),
    OtherSource.TODAYS_LISTS: GREY,
    OtherSource.DARK_LISTS: SLATE,
    OtherSource.NEW_ROOMS: GREEN,
    OtherSource.RENTED_ROOMS: YELLOW,
    OtherSource.OUTSOURCING: PINK,
    OtherSource.SENT_AWAY: RED,
}
_LEVEL_YEARS_DRAWN = 10
_THINNEST_DRAWN = 0.02
"""Of the growth in demand. A thinner layer would hide under the line, and only puzzle in the key."""


def years_chart(course: Course) -> Chart:
    scenario, years = course.years[0].scenario, course.years
    years *= math.ceil(min(scenario.expansion.horizon_years / len(years), _LEVEL_YEARS_DRAWN))
    layers, demand = np.array([list(year.cases.values()) for year in years]), np.array([year.demand for year in years])
    today, at, calendar = scenario.hospital.arrivals_per_day, np.arange(1, len(years) + 1), calendar_of(course)
    if waiting := course.timeline.waiting_list:
        demand = waiting.new_cases / scenario.hospital.working_days_per_year
    tops = np.cumsum(layers, axis=1)
    reach = max(float(max(demand.max(), tops.max())) - today, 0.05 * today)
    floor = max(math.floor(min(today, float(tops[:, -1].min())) - 0.4 * reach), 0)
    marks, too_thin = list[Mark](), []
    for layer, source in enumerate(scenario.sources):
        name, colour = source.label, COLOURS[source]
        own, top = layers[:, layer], tops[:, layer]
        if own.max() > _THINNEST_DRAWN * reach:
            tips = [
                f"{calendar.name(year).capitalize()}: {label_in_sentence(name)}, {number(cases, 1)} a day"
                for year, cases in enumerate(own, 1)
            ]
            marks.append(
                Boxes(name, at - 0.4, at + 0.4, np.maximum(top - own, floor), top, colour, colour == GREY, tips)
            )
        elif source in course.sources:
            too_thin.append(label_in_sentence(name))
    steps = np.repeat(at, 2) + np.tile([-0.5, 0.5], len(at))
    marks.append(Line("New cases" if waiting else "Demand", steps, np.repeat(demand, 2), INK, width=1.5))
    rows = [
        (calendar.label(year), *(number(cases, 1) for cases in (*own, own.sum()))) for year, own in enumerate(layers, 1)
    ]
    y = Axis("Cases a working day", lambda cases: number(cases, 1), "{:g}".format, floor, today + 1.08 * reach)
    data = Table("Cases a working day", ("Year", *(source.label for source in scenario.sources), "All"), rows)
    notes = [f"The scale of cases starts at {floor:,}."] if floor else []
    notes += [f"Too few cases to draw: {listed(too_thin)}."] if too_thin else []
    return Chart("Who does the cases, year by year", calendar.axis(len(at)), y, marks, " ".join(notes), data)


class Span(NamedTuple):
    """A shift as the week shows it. Times are minutes after midnight."""

    kind: ShiftKind
    days: Sequence[str]
    opens: float
    home_by: float
    rooms: int | None
    a_week: int | None = None
    """For longer lists, which may fall on any of their days."""


def spans_chart(title: str, shifts: Sequence[Span], weekdays: Sequence[str], day_lists: tuple[float, float]) -> Chart:
    # After Friday, an empty Saturday shows that it stays closed. After another week it would only puzzle.
    own_days = [day for kind in OWN_DAY_KINDS for day in kind.days] if tuple(weekdays) == WEEKDAYS else []
    week = list(dict.fromkeys([*weekdays, *in_week_order([*own_days, *(day for each in shifts for day in each.days)])]))
    starts, ends = ([minutes] * len(weekdays) for minutes in day_lists)
    marks: list[Mark] = [spans("Day lists", range(len(weekdays)), starts, ends, 0.6, GREY, pale=True)]
    for shift in shifts:
        rows, name = [week.index(day) for day in shift.days], f"{clock(shift.opens)}–{clock(shift.home_by)}"
        if shift.a_week:
            name += f", {count(shift.a_week, 'list')} a week, on any day"
        elif shift.rooms:
            name += f", {count(shift.rooms, 'room')}"
        starts, ends = [shift.opens] * len(rows), [shift.home_by] * len(rows)
        is_not_every_day = shift.a_week is not None and shift.a_week < len(rows)
        marks.append(spans(name, rows, starts, ends, 0.6, COLOURS[shift.kind], pale=is_not_every_day))
    data = [
        (day, clock(shift.opens), clock(shift.home_by), number(shift.rooms)) for shift in shifts for day in shift.days
    ]
    opens = min([day_lists[0], *(shift.opens for shift in shifts)])
    return Chart(
        title,
        clock_axis(opens),
        Axis("", names=week),
        marks,
        data=Table(title, ("Day", "From", "To", "Rooms"), data),
    )


def _span(shift: AnyShift) -> Span:
    if isinstance(shift, LongerLists):
        return Span(shift.kind, shift.days, shift.opens, shift.each.booked_until, shift.rooms_a_day, shift.a_week)
    return Span(shift.kind, shift.days, shift.opens, shift.home_by, shift.rooms)


def week_chart(course: Course) -> Chart:
    """The first week that has an extra shift."""
    year = course.first_with() or course.years[0]
    shifts = [each.shift for each in year.week.shifts.values()]
    opens = clock_minutes(year.scenario.hospital.day_start)
    title = "The first year's week" if year.number == 1 else f"The week in {calendar_of(course).name(year.number)}"
    return spans_chart(
        title if course.name else "The week",
        list(map(_span, shifts)),
        year.scenario.hospital.weekdays,
        (opens, opens + year.scenario.day_minutes),
    )


def pictures(outcome: Outcome) -> dict[str, Chart]:
    """Those that tell the chosen course, the most telling first."""
    waiting, course = waiting_chart(outcome), outcome.chosen
    charts = {
        "waiting": waiting,
        "years": years_chart(course),
        "week": week_chart(course) if course.first_with() else None,
    }
    return {key: chart for key, chart in charts.items() if chart}
