"""Extend against build: the money, what would change it, and how sure it is."""

import math

import numpy as np

from orcap_app.files.sheets import Table
from orcap_app.planning.arrays import Floats
from orcap_app.planning.investment import Option, advantages
from orcap_app.planning.sensitivity import SWING, Swing
from orcap_app.report.exhibits.chart import (
    BLUE,
    GREEN,
    ORANGE,
    RED,
    Axis,
    Boxes,
    Chart,
    Dots,
    Line,
    Mark,
    Rule,
    bars,
    money_axis,
    percent_axis,
    reliability_axis,
    spans,
)
from orcap_app.report.exhibits.contract import verdict
from orcap_app.report.exhibits.day import promise
from orcap_app.report.exhibits.fields import EXPANSION, HOSPITAL
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.uncertainty import Uncertainty, middle
from orcap_app.wording import NONE, chance, horizon, listed, money, percent, significant, years

_YEARS_DRAWN = 30
_BARS_DRAWN = 10
_UTILITIES = {"evening": "evening utility", "reliability": "on-time utility", "bonus": "bonus utility"}
NO_INTERVAL = "No probability is given: the utilities were not surveyed here, so their error is unknown."


def money_sentence(answer: Recommendation) -> str:
    decision = answer.decision
    if decision.advantage is None:
        return verdict(answer)
    gap = money(abs(decision.advantage), answer.study.currency, short=True)
    winner, loser = ("extending hours", "building") if decision.extends else ("building", "extending hours")
    over = horizon(answer.study.scenario.expansion.horizon_years)
    if not decision.pays:
        return f"Neither option pays over {over}; {winner} loses {gap} less than {loser}."
    return f"Over {over}, {winner} is worth {gap} more than {loser}, in today's money."


def break_even_sentence(answer: Recommendation) -> str:
    until, least = answer.decision.years_until_building_wins, answer.break_even_reliability
    if until is None:
        when = "Building never catches up."
    else:
        when = f"Building pulls ahead after {years(until)}." if until else "Building is ahead from the start."
    if least is None:
        return f"{when} No promised reliability makes extending win."
    return f"{when} The least reliability at which extending wins is {percent(least, 1)}."


def options_table(answer: Recommendation) -> Table:
    decision, currency = answer.decision, answer.study.currency

    def column(option: Option | None, per_shift: float | None) -> list[str]:
        amounts = (option.outlay, per_shift, option.yearly, option.npv) if option else (None,) * 4
        return [money(amount, currency) for amount in amounts]

    labels = "Paid at the start", "Net profit per shift", "Net cash a year"
    extend = column(decision.extend, answer.contract.net if answer.contract else None)
    build = column(decision.build, decision.build_profit_per_shift)
    value = f"Net present value over {horizon(answer.study.scenario.expansion.horizon_years)}"
    return Table(
        "The two options",
        ("", "Extend hours", "Build rooms"),
        list(zip((*labels, value), extend, build, strict=True)),
    )


def cash_chart(answer: Recommendation) -> Chart:
    decision, limit = answer.decision, answer.study.scenario.expansion.horizon_years
    until = decision.years_until_building_wins
    last = _YEARS_DRAWN if math.isinf(limit) else 1.25 * limit
    last = max(last, 1.15 * until) if until and until < 3 * last else last
    x = np.linspace(0, last, 121)
    options = ("Extend hours", decision.extend, GREEN), ("Build rooms", decision.build, BLUE)
    marks: list[Mark] = [
        Line(name, x, option.cumulative(x), colour, width=2.5) for name, option, colour in options if option
    ]
    if until and until <= last:
        marks.append(Dots("Building pulls ahead", [until], [decision.build.value_after(until)], RED, "d", 12))
    if not math.isinf(limit):
        marks.append(Rule("Horizon", limit))
    x_axis = Axis("Years", years, lambda year: f"{year:g}", 0, last)
    return Chart("Cumulative discounted cash", x_axis, money_axis("", answer.study.currency), marks)


def advantage_chart(answer: Recommendation) -> Chart:
    x = answer.program.candidates()
    y = advantages(answer.study.scenario, answer.program, x)
    y = np.where(np.isinf(y), np.nan, y)
    marks: list[Mark] = [Line("", x, y, GREEN, width=2.5), Rule("Equal value", 0, upright=False)]
    if answer.contract and answer.decision.advantage is not None:
        marks.append(Dots("These terms", [answer.contract.reliability], [answer.decision.advantage], RED, "d", 12))
    peak = 0.0 if np.isnan(y).all() else float(np.nanmax(y))
    reach = max(abs(peak), abs(answer.decision.advantage or 0), answer.decision.build.outlay / 3, 1)
    y_axis = money_axis("", answer.study.currency, -2 * reach, 1.2 * reach)
    return Chart("Extending minus building, by promise", reliability_axis(), y_axis, marks)


def _name(swing: Swing) -> str:
    return f"{swing.category}: {_UTILITIES[swing.key]}" if swing.category else (EXPANSION | HOSPITAL)[swing.key].label


def _value(swing: Swing, value: float, currency: str) -> str:
    if swing.category:
        return significant(value)
    return (EXPANSION | HOSPITAL)[swing.key].shown(float(f"{value:.3g}") if value != swing.value else value, currency)


def flip_sentence(answer: Recommendation, swings: list[Swing]) -> str:
    def distance(swing: Swing) -> float:
        return (
            math.inf
            if swing.flips_at is None or not 0 < abs(swing.value) < math.inf
            else abs(swing.flips_at / swing.value - 1)
        )

    nearest, currency = min(swings, key=distance), answer.study.currency
    if nearest.flips_at is None or math.isinf(distance(nearest)):
        return "No plausible change in a single input turns the decision."
    now, then = (_value(nearest, value, currency) for value in (nearest.value, nearest.flips_at))
    return (
        f"The decision turns soonest on “{_name(nearest)}”, if it moves by {percent(distance(nearest))}, "
        f"from {now} to {then}."
    )


def swings_table(answer: Recommendation, swings: list[Swing]) -> Table:
    currency = answer.study.currency
    rows = [
        (
            _name(swing),
            _value(swing, swing.value, currency),
            *(
                "no contract" if advantage is None else money(advantage, currency, short=True)
                for advantage in (swing.advantage_low, swing.advantage_high)
            ),
            NONE if swing.flips_at is None else _value(swing, swing.flips_at, currency),
        )
        for swing in swings
    ]
    return Table(
        "What would turn the decision",
        ("Input", "Now", f"{percent(SWING)} lower", f"{percent(SWING)} higher", "Decision turns at"),
        rows,
        "The middle columns are the value of extending minus building, with the contract solved "
        "again. A dash means that "
        "no value within 30 times the input's size turns it. An input of zero, or for ever, is moved "
        "by a typical amount.",
    )


def tornado_chart(answer: Recommendation, swings: list[Swing]) -> Chart:
    base = answer.decision.advantage or 0.0
    moving = [s for s in swings if any(abs((a or base) - base) >= 1 for a in (s.advantage_low, s.advantage_high))]
    drawn = (moving or swings)[:_BARS_DRAWN]
    rows, start = np.arange(len(drawn)), [base] * len(drawn)
    lows = [base if swing.advantage_low is None else swing.advantage_low for swing in drawn]
    highs = [base if swing.advantage_high is None else swing.advantage_high for swing in drawn]
    return Chart(
        "Extending minus building, as each input moves",
        money_axis("", answer.study.currency),
        Axis("", names=[_name(swing) for swing in drawn]),
        [
            spans(f"{percent(SWING)} lower", rows - 0.17, start, lows, 0.34, ORANGE, pale=True),
            spans(f"{percent(SWING)} higher", rows + 0.17, start, highs, 0.34, BLUE),
            Rule("Left of this, building wins", 0),
        ],
        "The inputs that matter most. Those not drawn matter less, or not at all.",
        swings_table(answer, swings),
    )


def bounds(answer: Recommendation) -> list[str]:
    """The paper's bounds of section 7.2, and what corollary 5.1 says about staff who were not asked."""
    free, currency, found = answer.free, answer.study.currency, []
    if only := free.bonus_only():
        found.append(f"However little staff value reliability, bonuses alone net {money(only.net, currency)} a shift.")
    if none := free.no_bonus():
        found.append(f"However little they value money, reliability alone nets {money(none.net, currency)} a shift.")
    hardest = free.most_demanding()
    if hardest is None or answer.optimum is None:
        return found
    level = free.no_bonus_reliability(hardest)
    needs = (
        ""
        if level is None
        else ", who need a bonus at any reliability"
        if level > 1
        else f", who need no bonus from {percent(level, 1)}"
    )
    found.append(f"The most demanding category is {hardest.name}{needs}.")
    best = promise(answer.optimum.reliability)
    if answer.optimum.bonus_cost < 0.005:
        found.append(
            f"Staff who were not asked change nothing, as long as they would work evenings at {best} with no bonus."
        )
    else:
        found.append(
            "Staff who were not asked, and who value on-time starts, can raise the best promise "
            f"above {best} but never lower it."
        )
    if pool := answer.decision.bonus_pool:
        found.append(f"Up to {money(pool, currency)} a shift could go to other staff before building wins.")
    return found


def sureness_sentence(spread: Uncertainty | None) -> str:
    if spread is None:
        return NO_INTERVAL
    times = f"{len(spread.advantage):,} resamples"
    return f"Extending wins in {chance(spread.probability_extend)} of {times} of the people surveyed."


def sureness_notes(spread: Uncertainty) -> list[str]:
    notes = ["This covers only who happened to be surveyed. Costs, demand and case lengths are taken as given."]
    if spread.held_fixed:
        notes.append(f"{listed(spread.held_fixed)}: not resampled, so their error is not included.")
    if spread.probability_no_contract:
        notes.append(f"There is no contract in {chance(spread.probability_no_contract)} of the resamples.")
    return notes


def intervals_table(answer: Recommendation, spread: Uncertainty) -> Table:
    contract, currency = answer.contract, answer.study.currency

    def ends(values: Floats) -> tuple[float | None, ...]:
        return middle(values) or (None, None)

    rows = [
        (
            "Promised on time",
            *(percent(x, 1) for x in (contract.reliability if contract else None, *ends(spread.reliability))),
        )
    ]
    rows += [
        (
            f"Bonus: {name}",
            *(money(x, currency) for x in (contract.bonuses[name] if contract else None, *ends(bonuses))),
        )
        for name, bonuses in spread.bonuses.items()
    ]
    rows.append(
        (
            "Extending minus building",
            *(money(x, currency, True) for x in (answer.decision.advantage, *ends(spread.advantage))),
        )
    )
    return Table("95% intervals on the terms", ("", "Estimate", "From", "To"), rows)


def _histogram(values: Floats, least_width: float) -> Boxes:
    known = values[~np.isnan(values)]
    low, high = np.quantile(known, [0.002, 0.998]) if len(known) else (0, 0)
    counts, edges = np.histogram(np.clip(known, low, high), 24, (low - least_width, high + least_width))
    return bars("", (edges[1:] + edges[:-1]) / 2, counts / len(values), 0.9 * (edges[1] - edges[0]))


def resample_charts(answer: Recommendation, spread: Uncertainty) -> tuple[Chart, Chart]:
    y = percent_axis("Resamples", 0, None)
    value: list[Mark] = [_histogram(spread.advantage, 1000), Rule("Left of this, building wins", 0)]
    return (
        Chart("Extending minus building", money_axis("", answer.study.currency), y, value),
        Chart(
            "The promise",
            percent_axis("Cases starting on time", None, None),
            y,
            [_histogram(spread.reliability, 0.005)],
        ),
    )
