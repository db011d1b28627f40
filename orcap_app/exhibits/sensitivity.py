"""What would turn the decision."""

import math

import numpy as np

from orcap_app.exhibits.chart import BLUE, ORANGE, Axis, Chart, Rule, money_axis, spans
from orcap_app.exhibits.day import promise
from orcap_app.exhibits.fields import EXPANSION, HOSPITAL
from orcap_app.exhibits.table import Table
from orcap_app.planning.expansion.sensitivity import SWING, Swing
from orcap_app.study.recommendation import Recommendation
from orcap_app.wording import NONE, money, percent, significant

_BARS_DRAWN = 10
_FIELDS = dict((*EXPANSION.items(), *HOSPITAL.items()))
_UTILITIES = {"evening": "evening utility", "reliability": "on-time utility", "bonus": "bonus utility"}


def _name(swing: Swing) -> str:
    return f"{swing.category}: {_UTILITIES[swing.key]}" if swing.category else _FIELDS[swing.key].label


def _value(swing: Swing, value: float, currency: str) -> str:
    if swing.category:
        return significant(value)
    return _FIELDS[swing.key].shown(float(f"{value:.3g}") if value != swing.value else value, currency)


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
    if nearest.category and nearest.flips_at / nearest.value > 0:
        feeling = {"evening": "minded" if nearest.value < 0 else "liked"}.get(nearest.key, "valued")
        thing = {"evening": "evenings", "reliability": "on-time starts", "bonus": "money"}[nearest.key]
        change = f"{percent(distance(nearest))} {'more' if nearest.flips_at / nearest.value > 1 else 'less'}"
        return f"The decision would turn soonest if {nearest.category} {feeling} {thing} {change}."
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
        "The middle columns are the value of extending minus building, with the contract solved again. A dash means "
        "that no value within 30 times the input's size turns it. An input of zero, or for ever, is moved "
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
