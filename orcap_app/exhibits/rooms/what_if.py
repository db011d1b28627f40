"""Process improvement, and the frontiers of kept plans."""

from contextlib import suppress

from orcap_app.errors import InputError
from orcap_app.exhibits.chart import Chart, Dots, Line, Mark, money_axis, reliability_axis
from orcap_app.exhibits.colours import BLUE, GREY, ORANGE, RED, SERIES
from orcap_app.exhibits.rooms.day import promise
from orcap_app.exhibits.table import Table
from orcap_app.planning.rooms.improvement import Gain
from orcap_app.planning.rooms.profit_curve import ComputedCurve
from orcap_app.study.model import Study
from orcap_app.wording import money, percent


def gain_sentence(gain: Gain) -> str:
    now = gain.hospital.current_reliability
    worth, sum_of = (gain.money_a_year(now), money(abs(gain.money_a_year(now)), gain.hospital.currency, short=True))
    if abs(worth) < 0.5:
        return "Type some minutes, or move a slider, to see what an improvement is worth."
    level = f"{percent(gain.reliability_for(1), 1)} on time instead of {promise(now)} at today's profit"
    return f"The change {'is worth' if worth > 0 else 'costs'} {sum_of} a year, or {level}."


def gain_table(gain: Gain, share: float) -> Table:
    splits = ("All as money", 0.0), (f"{percent(share)} as on-time starts", share), ("All as on-time starts", 1.0)
    reached = [
        (name, gain.reliability_for(part) if part else gain.hospital.current_reliability) for name, part in splits
    ]
    rows = [(name, percent(at, 1), money(gain.money_a_year(at), gain.hospital.currency)) for name, at in reached]
    return Table("Ways to take the gain", ("", "On time", "More profit a year"), rows)


def gain_chart(gain: Gain, share: float) -> Chart:
    x, now, chosen = gain.before.grid[::5], gain.hospital.current_reliability, gain.reliability_for(share)
    marks: list[Mark] = [
        Line("Before", x, gain.before(x), GREY),
        Line("After", x, gain.after(x), BLUE, width=2.5),
        Dots("Today", [now], [gain.before.at(now)], RED, "d", 12),
        Dots("Your split", [chosen], [gain.after.at(chosen)], ORANGE, size=12),
    ]
    return Chart("The frontier shifts", reliability_axis(), money_axis("Profit a day", gain.hospital.currency), marks)


def kept_hospitals_chart(study: Study) -> Chart:
    """Today's rooms beside those of the latest kept plans that had other ones. It is empty if none had."""
    names = {study.scenario.hospital: "Now"}
    for plan in reversed(study.saved):
        names.setdefault(plan.scenario.hospital.changed(name=study.scenario.hospital.name), plan.name)
    marks: list[Mark] = []
    for (hospital, name), colour in zip(names.items(), SERIES, strict=False):
        if len(names) > 1 and hospital.currency == study.currency:
            with suppress(InputError):  # Rooms that cannot keep up have no frontier.
                curve = ComputedCurve(hospital)
                marks.append(Line(name, curve.grid[::5], curve(curve.grid[::5]), colour))
    y = money_axis("Profit a day", study.currency)
    return Chart("Today's rooms beside those of kept plans", reliability_axis(), y, marks)
