"""The frontier: figures 1a and 1b of the paper, and program EF."""

import numpy as np

from orcap_app.exhibits.chart import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    RED,
    Axis,
    Boxes,
    Chart,
    Dots,
    Labels,
    Line,
    Mark,
    money_axis,
    reliability_axis,
)
from orcap_app.exhibits.day import promise, wait
from orcap_app.exhibits.table import Table
from orcap_app.planning.arrays import Floats
from orcap_app.planning.rooms.frontier import Frontier, Point
from orcap_app.wording import count, money, number, percent, significant

_PALE, _DEEP = np.array([222, 237, 247]), np.array([8, 69, 128])
_SHADES = [
    "#{:02x}{:02x}{:02x}".format(*np.round(_PALE + (_DEEP - _PALE) * at).astype(int)) for at in np.linspace(0, 1, 32)
]
_IMPOSSIBLE = "#c9ccd1"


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


def _marked(frontier: Frontier, chosen: Point | None, heights: Floats) -> list[Mark]:
    """Today's position and the chosen plan. `heights` is by (row, reliability)."""
    hospital, marks = frontier.hospital, list[Mark]()
    plans = [("Today", hospital.cases_per_room, hospital.current_reliability, RED, "d")]
    plans += [("Chosen plan", chosen.cases_per_room, chosen.reliability, ORANGE, "o")] if chosen else []
    for name, cases, reliability, colour, shape in plans:
        if cases in frontier.cases:
            height = np.interp(reliability, frontier.reliabilities, heights[frontier.cases.index(cases)])
            marks.append(Dots(name, [reliability], [float(height)], colour, shape, 12))
    return marks


def surface_chart(frontier: Frontier, chosen: Point | None = None) -> Chart:
    """Figure 1a seen from above: a row per wait, and profit as the depth of colour."""
    profit, fits, currency = frontier.profit_per_day, frontier.fits_in_day, frontier.hospital.currency
    rows, columns = np.indices(profit.shape)
    x, y = frontier.reliabilities[columns], rows.astype(float)
    low, high = np.quantile(profit, [0.05, 1])
    depth = np.clip(31 * (profit - low) / max(high - low, 1e-9), 0, 31).astype(int)
    fills = np.where(fits, np.array(_SHADES)[depth], _IMPOSSIBLE)
    beaten = ~frontier.efficient & fits
    tips = [
        f"{frontier.cases[row]} a room, {100 * frontier.reliabilities[column]:.0f}%: "
        f"{currency}{profit[row, column]:,.0f}"
        + ("; over 24 hours" if not fits[row, column] else "; dominated" if beaten[row, column] else "")
        for row, column in np.ndindex(profit.shape)
    ]
    left, middle = x.ravel() - 0.005, y.ravel()
    written = (np.round(100 * x) % 20 == 10) & fits
    size, suffix = (1e3, "k") if abs(profit).max() >= 1e4 else (1, "")
    marks: list[Mark] = [
        Boxes("", left, left + 0.0101, middle - 0.47, middle + 0.47, tips=tips, fills=fills.ravel().tolist()),
        Labels(
            x[written],
            y[written] - 0.16,
            [f"{significant(value / size, 4)}{suffix}" for value in profit[written]],
            ["#ffffff" if shade > 15 else "#101820" for shade in depth[written]],
        ),
    ]
    for name, where, colour, shape, points in (
        ("Dominated", beaten, GREY, "s", 3),
        ("Over 24 hours", ~fits, GREY, "x", 5),
    ):
        if where.any():
            marks.append(Dots(name, x[where], y[where] + 0.3, colour, shape, points))
    names = [
        f"{cases} a room, {number(days, 3)} d" for cases, days in zip(frontier.cases, frontier.wait_days, strict=True)
    ]
    return Chart(
        f"Profit a day ({currency}) by wait and reliability" if currency else "Profit a day by wait and reliability",
        reliability_axis(),
        Axis("", names=names),
        [*marks, *_marked(frontier, chosen, y + 0.25)],
        "Each row is a cap on cases a room, with its wait in days. Darker is more profit.",
    )


def slice_chart(frontier: Frontier, row: int, chosen: Point | None = None, paper: Frontier | None = None) -> Chart:
    """Figure 1b. The `paper` frontier is overlaid as it promises and as it delivers."""
    x, profit, fits = frontier.reliabilities, frontier.profit_per_day[row], frontier.fits_in_day[row]
    marks: list[Mark] = [Line("Profit", x, np.where(fits, profit, np.nan), BLUE, width=2.5)]
    if not fits.all():
        marks.append(
            Line("Over 24 hours", x, np.where(fits & np.append(fits[1:], True), np.nan, profit), GREY, dashed=True)
        )
    if paper:
        marks.append(Line("Paper promises", x, paper.profit_per_day[row], ORANGE, dashed=True))
        marks.append(Line("Paper delivers", paper.delivered(row), paper.profit_per_day[row], GREEN))
    return Chart(
        f"{count(frontier.cases[row], 'case')} a room: a wait of {wait(frontier.wait_days[row])}",
        reliability_axis(),
        money_axis("Profit a day", frontier.hospital.currency),
        [*marks, *_marked(frontier, chosen, frontier.profit_per_day)],
    )


def paper_note(paper: Frontier, row: int, reliability: float) -> str:
    delivered = np.interp(reliability, paper.reliabilities, paper.delivered(row))
    return f"A timetable that the paper's method promises at {promise(reliability)} delivers {percent(delivered, 1)}."
