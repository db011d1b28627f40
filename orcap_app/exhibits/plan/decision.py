"""Extend against build: the money."""

import math

import numpy as np

from orcap_app.exhibits.chart import (
    BLUE,
    GREEN,
    RED,
    Axis,
    Chart,
    Dots,
    Line,
    Mark,
    Rule,
    money_axis,
    reliability_axis,
)
from orcap_app.exhibits.plan.options import option_name
from orcap_app.exhibits.plan.verdict import verdict
from orcap_app.exhibits.rooms.day import promise
from orcap_app.exhibits.table import Table
from orcap_app.planning.expansion.outcome import ByPromise
from orcap_app.planning.expansion.years.investment import CashFlow
from orcap_app.study.recommendation import Recommendation
from orcap_app.wording import count, horizon, money, years

_YEARS_DRAWN = 30


def money_sentence(answer: Recommendation) -> str:
    decision = answer.decision
    if decision.advantage is None:
        return verdict(answer)
    gap = money(abs(decision.advantage), answer.study.currency, short=True)
    extending, building = "extending hours", "building"
    if planned := answer.planned:
        mixed = planned.option and planned.option.built_rooms
        extending = "the mix of shifts and new rooms" if mixed else "opening extra shifts"
        rooms = planned.plan.without_shifts.built_rooms
        building = f"building {count(rooms, 'room')} with no shifts" if rooms else "doing nothing"
    winner, loser = (extending, building) if decision.extends else (building, extending)
    over = horizon(answer.study.scenario.expansion.horizon_years)
    if not answer.study.scenario.hospital.margin_per_case:
        return f"Over {over}, {winner} costs {gap} less than {loser}, in today's money."
    if not decision.pays and decision.doing_nothing is None:
        return f"Neither option pays over {over}; {winner} loses {gap} less than {loser}."
    return f"Over {over}, {winner} is worth {gap} more than {loser}, in today's money."


def break_even_sentence(answer: Recommendation) -> str:
    until, least = answer.decision.years_until_building_wins, answer.break_even_reliability
    if until is None:
        when = "Building never catches up."
    else:
        when = f"Building pulls ahead after {years(until)}." if until else "Building is ahead from the start."
    if answer.decision.doing_nothing is not None:
        return "" if least is None else f"The {answer.kind.noun} pays from a promise of {promise(least)}."
    if least is None:
        return f"{when} No promised reliability makes extending win."
    return f"{when} The least reliability at which extending wins is {promise(least)}."


def options_table(answer: Recommendation) -> Table:
    decision, currency = answer.decision, answer.study.currency

    def column(option: CashFlow | None, per_shift: float | None) -> list[str]:
        amounts = (option.outlay, per_shift, option.yearly, option.npv) if option else (None,) * 4
        return [money(amount, currency) for amount in amounts]

    labels = "Paid at the start", "Net profit per shift", "Net cash a year"
    extend = column(decision.extend, answer.contract.net if answer.contract else None)
    build = column(decision.build, decision.build_profit_per_shift)
    value = f"Net present value over {horizon(answer.study.scenario.expansion.horizon_years)}"
    return Table(
        "The two options", ("", "Extend hours", "Build rooms"), list(zip((*labels, value), extend, build, strict=True))
    )


def cash_chart(answer: Recommendation) -> Chart:
    decision, limit = answer.decision, answer.study.scenario.expansion.horizon_years
    until = decision.years_until_building_wins
    last = _YEARS_DRAWN if math.isinf(limit) else 1.25 * limit
    last = max(last, 1.15 * until) if until and until < 3 * last else last
    x = np.linspace(0, last, 121)
    names = "Extend hours", "Build rooms"
    if planned := answer.planned:
        names = option_name(planned.option or planned.chosen), option_name(planned.plan.without_shifts)
    options = zip(names, (decision.extend, decision.build), (GREEN, BLUE), strict=True)
    marks: list[Mark] = [
        Line(name, x, option.cumulative(x), colour, width=2.5) for name, option, colour in options if option
    ]
    if until and until <= last:
        marks.append(Dots("Building pulls ahead", [until], [decision.build.value_after(until)], RED, "d", 12))
    if not math.isinf(limit):
        marks.append(Rule("Horizon", limit))
    x_axis = Axis("Years", years, lambda year: f"{year:g}", 0, last)
    return Chart("Cumulative discounted cash", x_axis, money_axis("", answer.study.currency), marks)


def advantage_chart(answer: Recommendation, curves: ByPromise) -> Chart:
    x, y = curves.promises, curves.advantage
    marks: list[Mark] = [Line("", x, y, GREEN, width=2.5), Rule("Equal value", 0, upright=False)]
    if answer.contract and answer.decision.advantage is not None:
        marks.append(Dots("These terms", [answer.contract.reliability], [answer.decision.advantage], RED, "d", 12))
    peak = 0.0 if np.isnan(y).all() else float(np.nanmax(y))
    reach = max(abs(peak), abs(answer.decision.advantage or 0), answer.decision.build.outlay / 3, 1)
    y_axis = money_axis("", answer.study.currency, -2 * reach, 1.2 * reach)
    return Chart("Extending minus building, by promise", reliability_axis(), y_axis, marks)
