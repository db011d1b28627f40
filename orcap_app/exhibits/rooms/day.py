"""A day in one room."""

from collections.abc import Callable

import numpy as np

from orcap_app.exhibits.chart import Axis, Chart, Dots, Rule, bars, clock_axis, percent_axis, spans
from orcap_app.exhibits.colours import BLUE, GREEN, ORANGE
from orcap_app.exhibits.table import Table
from orcap_app.planning.estimates import Estimate
from orcap_app.planning.inputs import Scenario
from orcap_app.planning.rooms.day import MORNINGS_SHOWN, Day
from orcap_app.planning.rooms.replay import Check
from orcap_app.study.cautions.general import IDEAL_WAIT
from orcap_app.wording import NONE, Shown, clock, count, hours, money, number, percent


def promise(reliability: float) -> Shown:
    """88%, or 94.4% where the decimal matters."""
    return percent(reliability, int(round(1000 * reliability) % 10 != 0))


def wait(days: float | None) -> Shown:
    return number(days, 2, "days")


def plan_name(day: Day) -> str:
    return f"{count(day.point.cases_per_room, 'case')} a room, {promise(day.point.reliability)} on time"


def already_waiting(scenario: Scenario) -> str:
    """Such as “4,500 patients are waiting, which is 107 working days of cases.” It is empty if none are."""
    if not (patients := scenario.waiting.patients if scenario.waiting else scenario.future.backlog_cases):
        return ""
    work = count(round(patients / scenario.hospital.arrivals_per_day), "working day")
    return f"{count(round(patients), 'patient is', 'patients are')} waiting, which is {work} of cases."


def backlog_note(scenario: Scenario) -> list[str]:
    """For wherever a wait is shown."""
    waiting = already_waiting(scenario)
    return [f"{waiting} The waits shown here come on top of that."] if waiting else []


def day_sentence(day: Day, backlog: bool = False) -> str:
    """It gives no wait for a hospital with a `backlog`, whose patients wait far longer."""
    point, hospital = day.point, day.hospital
    yearly = money(point.profit_per_day * hospital.working_days_per_year, hospital.currency, short=True)
    return (
        f"With {plan_name(day)},{f' patients wait {wait(point.wait_days)},' * (not backlog)} rooms are staffed for "
        f"{hours(point.day_minutes)} and profit is {yearly} a year."
    )


def timetable(day: Day, title: str = "Timetable", remark: str = "") -> Table:
    starts = day.opens + np.array(day.point.start_minutes)
    buffers = [number(buffer, 0, "min") for buffer in day.buffers] + [number(None)]
    rows = [
        (f"Case {case + 1}", clock(start), clock(start + day.case_minutes), buffer, clock(day.opens + late))
        for case, (start, late, buffer) in enumerate(zip(starts, day.late_ends, buffers, strict=True))
    ]
    caption = "A buffer is the time left free after a case of average length that starts on time." * (len(rows) > 1)
    if (day.buffers < 0).any():
        caption += " A negative one books the next case before that."
    return Table(
        title,
        ("", "Scheduled", "Average case until", "Then a buffer of", "Ends by, 9 days in 10"),
        rows,
        f"{caption} {remark}".strip(),
    )


def day_chart(day: Day, title: str = "") -> Chart:
    starts = day.opens + np.array(day.point.start_minutes)
    cases, ends, free = np.arange(len(starts)), starts + day.case_minutes, np.flatnonzero(day.buffers > 0.5)
    return Chart(
        title or f"A full room's day: {plan_name(day)}",
        clock_axis(day.opens),
        Axis("", names=[f"Case {case + 1}" for case in cases]),
        [
            spans("Average case", cases - 0.08, starts, ends, 0.46, BLUE),
            spans("Buffer" if len(free) else "", free - 0.08, ends[free], starts[free + 1], 0.46, GREEN, pale=True),
            spans(
                "Ends here 8 days in 10",
                cases + 0.27,
                day.opens + day.early_ends,
                day.opens + day.late_ends,
                0.14,
                ORANGE,
            ),
            Dots("", day.opens + day.median_ends, cases + 0.27, shape="d", size=7),
            Rule(f"Overtime from {clock(day.opens + day.point.day_minutes)}", day.opens + day.point.day_minutes),
        ],
        data=timetable(day),
    )


def day_figures(day: Day) -> Table:
    point, currency = day.point, day.hospital.currency
    rows = [
        ("Wait to get on the schedule", wait(point.wait_days)),
        ("Staffed hours", hours(point.day_minutes)),
        ("Days with overtime", percent(point.overtime_chance)),
        ("Overtime on those days", hours(day.overrun_minutes)),
        ("Case slots filled", percent(day.slots_filled)),
        ("Utilisation of paid time", percent(day.utilisation)),
        ("Cost a day, all rooms", money(point.cost_per_day, currency)),
        ("Profit a day, all rooms", money(point.profit_per_day, currency)),
    ]
    return Table("The plan in figures", ("", "Value"), rows, IDEAL_WAIT)


def waits_chart(day: Day) -> Chart:
    names = ["Next", "2nd", "3rd", *(f"{morning}th" for morning in range(4, MORNINGS_SHOWN + 1)), "Later"]
    return Chart(
        "When patients get on the schedule",
        Axis("Morning after joining the queue", names=names),
        percent_axis("Patients"),
        [bars("", np.arange(len(names)), day.mornings_waited, 0.7)],
    )


def load_chart(day: Day) -> Chart:
    load = day.point.room_load
    return Chart(
        "How full a room is",
        Axis("Cases in the room", names=[str(cases) for cases in range(len(load))]),
        percent_axis("Days"),
        [bars("", np.arange(len(load)), load, 0.7)],
    )


def between(estimate: Estimate | None, say: Callable[[float], str]) -> str:
    return NONE if estimate is None else f"{say(estimate.low)} to {say(estimate.high)}"


def check_table(day: Day, check: Check) -> Table:
    point = day.point
    measures: list[tuple[str, float, Estimate | None, Callable[[float], str]]] = [
        ("Days waited for a place", point.wait_days, check.wait_days, lambda value: number(value, 3)),
        ("Cases on time", point.reliability, check.reliability, lambda value: percent(value, 1)),
        ("Cost a day", point.cost_per_day, check.cost_per_day, lambda value: money(value, day.hospital.currency)),
    ]
    return Table(
        f"Check by simulation: {plan_name(day)}",
        ("", "Promised", "Simulated", "Likely range (95%)"),
        [
            (name, say(own), say(found.value) if found else NONE, between(found, say))
            for name, own, found, say in measures
        ],
        f"{check.days:,} simulated working days, with random arrivals and case lengths.",
    )
