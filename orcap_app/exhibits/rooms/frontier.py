"""The frontier: figure 1 of the paper, and program EF."""

import numpy as np

from orcap_app.exhibits.chart import Chart, Dots, Line, Mark, money_axis, reliability_axis
from orcap_app.exhibits.colours import BLUE, GREEN, GREY, ORANGE, PINK, RED, SKY
from orcap_app.exhibits.rooms.day import promise, wait
from orcap_app.exhibits.table import Table
from orcap_app.planning.arrays import Floats
from orcap_app.planning.rooms.frontier import Frontier, Point
from orcap_app.wording import count, money, number, percent

_WORTH_A_LINE_DAYS = 0.01
_MOST_LINES = 4
_STEPS = (0.5, 0.75, 0.9, 0.95)


def best_plan_sentence(frontier: Frontier, best: Point | None, longest_wait: float, least_reliability: float) -> str:
    limits = f"a wait of at most {count(longest_wait, 'day')} and {promise(least_reliability)} on time"
    if best is None:
        return f"No plan that fits in a day has {limits}."
    profit = money(best.profit_per_day, frontier.hospital.currency)
    return f"For {limits}, schedule up to {count(best.cases_per_room, 'case')} a room: profit is {profit} a day."


def points_table(frontier: Frontier) -> Table:
    currency = frontier.hospital.currency
    rows = [
        (
            number(point.cases_per_room),
            percent(point.reliability, 1),
            number(point.wait_days, 4),
            number(point.day_minutes),
            money(point.cost_per_day, currency),
            money(point.profit_per_day, currency),
            "does not fit in 24 hours" if not point.fits_in_day else "efficient" if point.efficient else "dominated",
        )
        for point in frontier.points()
    ]
    return Table(
        "Frontier", ("Cases a room", "On time", "Wait, days", "Staffed minutes", "Cost a day", "Profit a day", ""), rows
    )


def shown_rows(frontier: Frontier, chosen: Point | None = None) -> list[int]:
    """The caps that shorten the wait noticeably, with today's and the chosen one."""
    gains = -np.diff(frontier.wait_days)
    useful = min(1 + max(int(np.count_nonzero(gains >= _WORTH_A_LINE_DAYS)), 1), _MOST_LINES, len(frontier.cases))
    marked = {frontier.hospital.cases_per_room, chosen.cases_per_room if chosen else 0}
    return [row for row, cases in enumerate(frontier.cases) if row < useful or cases in marked]


def _base(frontier: Frontier) -> tuple[float, str]:
    """The profit that the others are set against: today's, if today's rooms keep up."""
    hospital = frontier.hospital
    if hospital.cases_per_room not in frontier.cases:
        return float(frontier.profit_per_day.max()), "the cheapest plan"
    today = frontier.profit_per_day[frontier.cases.index(hospital.cases_per_room)]
    return float(np.interp(hospital.current_reliability, frontier.reliabilities, today)), "today"


def yearly_costs(frontier: Frontier, base: Frontier | None = None) -> Floats:
    """Over today's, by (cap, reliability)."""
    return (_base(base or frontier)[0] - frontier.profit_per_day) * frontier.hospital.working_days_per_year


def _cap(frontier: Frontier, row: int) -> str:
    return f"{count(frontier.cases[row], 'case')} a room"


def trade_off_chart(frontier: Frontier, chosen: Point | None = None, paper: Frontier | None = None) -> Chart:
    """Figure 1 of the paper, as costs. The `paper` frontier is overlaid as it promises and as it delivers."""
    hospital, x, costs = frontier.hospital, frontier.reliabilities, yearly_costs(frontier)
    marks: list[Mark] = [
        Line(
            f"{_cap(frontier, row)}: wait {wait(frontier.wait_days[row])}",
            x,
            np.where(frontier.fits_in_day[row], costs[row], np.nan),
            colour,
            width=2.5,
        )
        for row, colour in zip(shown_rows(frontier, chosen), (BLUE, GREEN, PINK, SKY, GREY, GREY), strict=False)
    ]
    if paper:
        row = frontier.cases.index(chosen.cases_per_room) if chosen else 0
        theirs = yearly_costs(paper, frontier)[row]
        marks += [
            Line("Paper promises", x, theirs, ORANGE, dashed=True),
            Line("Paper delivers", paper.delivered(row), theirs, ORANGE),
        ]
    plans = [("Today", hospital.cases_per_room, hospital.current_reliability, RED, "d")]
    plans += [("Chosen plan", chosen.cases_per_room, chosen.reliability, ORANGE, "o")] if chosen else []
    for name, cases, reliability, colour, shape in plans:
        if cases in frontier.cases:
            cost = float(np.interp(reliability, x, costs[frontier.cases.index(cases)]))
            marks.append(Dots(name, [reliability], [cost], colour, shape, 12))
    return Chart(
        "What on-time starts and shorter waits cost",
        reliability_axis(),
        money_axis(f"Cost a year, over {_base(frontier)[1]}", hospital.currency),
        marks,
        "On-time starts cost idle time between cases. A higher cap shortens the wait, and costs overtime. A line stops "
        "where the day would pass 24 hours.",
        points_table(frontier),
    )


def steps_table(frontier: Frontier, chosen: Point | None = None) -> Table:
    costs, currency = yearly_costs(frontier), frontier.hospital.currency

    def cost(row: int, level: float) -> str:
        column = int(np.argmin(abs(frontier.reliabilities - level)))
        return money(costs[row, column], currency, short=True) if frontier.fits_in_day[row, column] else "over 24 hours"

    rows = [
        (_cap(frontier, row), wait(frontier.wait_days[row]), *(cost(row, level) for level in _STEPS))
        for row in shown_rows(frontier, chosen)
    ]
    headings = "At most", "Wait", *(f"{promise(level)} on time" for level in _STEPS)
    return Table(f"Cost a year, over {_base(frontier)[1]}", headings, rows)


def paper_note(paper: Frontier, row: int, reliability: float) -> str:
    delivered = np.interp(reliability, paper.reliabilities, paper.delivered(row))
    return f"A timetable that the published method promises at {promise(reliability)} delivers {percent(delivered, 1)}."
