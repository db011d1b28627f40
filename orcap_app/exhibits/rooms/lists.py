"""Today's day lists, where they are paid for their hours."""

import numpy as np

from orcap_app.exhibits.chart import Chart, Line, Rule, clock_axis, percent_axis
from orcap_app.exhibits.colours import BLUE
from orcap_app.exhibits.table import Table
from orcap_app.planning.inputs import Scenario
from orcap_app.planning.rooms.day import Day
from orcap_app.planning.rooms.day_lists import DayLists
from orcap_app.wording import clock, count, hours, money, number, percent

_LAST_DRAWN = 0.01
_FAR_FEWER_MINUTES = 60
_ESTIMATED = (
    "Late running is estimated as if cases of any length were booked on any list, so a case log may show less. "
    "The plan counts only the change in overtime."
)


def _ends(lists: DayLists) -> int:
    return lists.clock.opens + lists.minutes


def lists_sentence(lists: DayLists) -> str:
    cases, paid = lists.cases_today, f"paid from {clock(lists.clock.opens)} to {clock(_ends(lists))}"
    late = hours(lists.clock.late_minutes(lists.minutes, cases))
    return (
        f"The hospital has {count(lists.hospital.todays_lists, 'list')} a week, {paid}. On average a list has "
        f"{number(cases, 1)} cases, fills {percent(lists.use_with(cases))} of its hours and runs an estimated "
        f"{late} late."
    )


def ends_chart(lists: DayLists) -> Chart:
    opens, cases = lists.clock.opens, lists.cases_today
    minutes = np.linspace(0, lists.clock.timetable(cases).latest + lists.clock.unplanned_minutes, 400)
    running = lists.clock.still_running(minutes, cases)
    drawn = (running > _LAST_DRAWN) | (minutes < lists.minutes + 30)
    marks = (
        Line("", opens + minutes[drawn], running[drawn], BLUE, width=2.5),
        Rule(f"Paid until {clock(_ends(lists))}", _ends(lists)),
    )
    rows = [(clock(opens + at), percent(share, 1)) for at, share in zip(minutes[drawn], running[drawn], strict=True)]
    title = "Lists that are still running"
    return Chart(title, clock_axis(opens), percent_axis("", 0, 1.03), marks, data=Table(title, ("At", "Running"), rows))


def lists_figures(lists: DayLists) -> Table:
    hospital, cases = lists.hospital, lists.cases_today
    a_day, currency = hospital.todays_lists / len(hospital.weekdays), hospital.currency
    overrun = float(lists.clock.still_running(np.array([lists.minutes]), cases)[0])
    cost = a_day * lists.cost(cases)
    rows = [
        ("Lists a week", number(hospital.todays_lists)),
        ("Days a week on which a room has no list", number(hospital.room_days - hospital.todays_lists)),
        ("Paid hours a list", hours(lists.minutes)),
        ("Cases a list", number(cases, 2)),
        (f"Cases a full list, at {percent(lists.use_with(lists.full))} of its hours", number(lists.full, 2)),
        (f"Lists that end after {clock(_ends(lists))}", percent(overrun)),
        ("Cost of a list, overtime included", money(lists.cost(cases), currency)),
        ("Cost a day, all rooms", money(cost, currency)),
        ("Profit a day, all rooms", money(hospital.margin_per_case * hospital.arrivals_per_day - cost, currency)),
    ]
    return Table("Today's lists in figures", ("", "Value"), rows, _ESTIMATED)


def papers_hours_note(scenario: Scenario) -> list[str]:
    """For wherever the paper's rooms are shown to a hospital that pays its lists for their hours."""
    if scenario.hospital.day_lists == "paper":
        return []
    paid = f"from {scenario.hospital.day_start} to {scenario.day_end}"
    here = "Here a room has a cap and the cheapest staffed time, as in Lovejoy and Li's model."
    return [f"{here} The plan pays each list {paid}."]


def unpaid_hours_note(scenario: Scenario, day: Day) -> list[str]:
    """For a hospital that has typed its lists' hours, and whose rooms the paper would staff for far fewer."""
    if scenario.hospital.day_end is None or day.point.day_minutes > scenario.day_minutes - _FAR_FEWER_MINUTES:
        return []
    return [
        f"Here a room is staffed only for as long as is cheapest. If your lists are paid until {scenario.day_end}, "
        "choose “Lists are paid: For their hours”."
    ]
