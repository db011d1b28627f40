"""The contract: its terms, its rivals, and who would accept it."""

from dataclasses import replace

import numpy as np

from orcap_app.exhibits.chart import (
    BLUE,
    GREEN,
    INK,
    ORANGE,
    RED,
    Chart,
    Dots,
    Line,
    Mark,
    Rule,
    money_axis,
    reliability_axis,
)
from orcap_app.exhibits.inputs.fields import ORIGINS
from orcap_app.exhibits.plan.shift import days_of, hours_of, size_of
from orcap_app.exhibits.plan.verdict import verdict
from orcap_app.exhibits.rooms.day import promise
from orcap_app.exhibits.table import Table
from orcap_app.planning.arrays import boundary
from orcap_app.planning.expansion.contract.parties import Party
from orcap_app.planning.expansion.contract.population import Range
from orcap_app.planning.expansion.contract.program import Contract
from orcap_app.planning.expansion.contract.terms import WeekTerms
from orcap_app.planning.expansion.outcome import ByPromise, Outcome, PaperOutcome
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.staff.volunteers import Turnout
from orcap_app.wording import NONE, Shown, listed, money, number, percent, sentence, some, years

MOST_PREDICTED, NINE_IN_TEN = 0.9, "nine in ten"


def no_bonus_from(answer: Recommendation, party: Party) -> float | None:
    """The least promise at which this party is won with no bonus. None if there is none, or it is held back.

    It is read from the prices that the contract pays, so it holds for a share or a rota as for the average member.
    """
    free = replace(party, fixed_bonus=None, most_bonus=None)
    if party.name in answer.hidden or free.bonus(np.array(1 - answer.today)) > 0:
        return None
    return boundary(lambda promise: bool(free.bonus(np.array(promise - answer.today)) == 0), 0, 1, 14)


def _value_chart(answer: Recommendation, curves: ByPromise, explored: float | None) -> Chart:
    """A plan's shift changes size with the promise, so its money per shift could not be compared along the axis."""
    best, promised = answer.best, explored or (answer.contract and answer.contract.reliability)
    marks: list[Mark] = [Line("Value today", curves.promises, curves.advantage, GREEN, width=3)]
    if best.contract and best.decision.advantage is not None:
        marks.append(Dots("Best", [best.contract.reliability], [best.decision.advantage], RED, "d", 13))
    marks += [Rule("Promise", promised)] if promised else []
    marks.append(Rule("No extra shift", 0, upright=False))
    return Chart(
        "What each promise is worth, against no extra shift",
        reliability_axis(),
        money_axis("", answer.study.currency),
        marks,
        "Each promise has its own best plan. The line stops where that has no such shift.",
    )


def contract_chart(answer: Recommendation, curves: ByPromise, explored: float | None = None) -> Chart:
    if answer.planned:
        return _value_chart(answer, curves, explored)
    (x, profit, cost, _), best, contract = curves, answer.best.contract, answer.contract
    levels = np.array(
        [no_bonus_from(answer, party) for party in answer.terms.parties],
        float,
    )
    breaks = levels[(levels >= x[0]) & (levels <= x[-1])]
    marks: list[Mark] = [
        Line("Profit", x, profit, BLUE),
        Line("Bonus cost", x, cost, ORANGE),
        Line("Net", x, profit - cost, GREEN, width=3),
        Dots(
            "A category needs no bonus from here" * bool(len(breaks)),
            breaks,
            np.interp(breaks, x, profit - cost),
            INK,
            "s",
            7,
        ),
    ]
    if best:
        marks.append(Dots("Best", [best.reliability], [best.net], RED, "d", 13))
    if contract:
        marks.append(Rule("Promise", explored or contract.reliability))
    # Far left, bonuses dwarf everything. The view keeps to the part where a contract could be struck.
    near = x >= min(answer.today, contract.reliability if contract else 1, explored or 1) - 0.02
    top = float(np.nanmax([*profit, *cost[near], 0]))
    bottom = float(np.nanmin([*profit, *(profit - cost)[near], 0]))
    pad = 0.06 * (top - bottom) or 1
    y = money_axis("Per shift", answer.study.currency, bottom - pad, top + pad)
    return Chart("Profit, bonus cost and net", reliability_axis(), y, marks)


def share_text(share: Range | None) -> str:
    """Of a prediction, which is never to be trusted beyond nine in ten."""
    if share is None:
        return NONE
    if share.low >= MOST_PREDICTED:
        return Shown(NINE_IN_TEN, MOST_PREDICTED)
    value = NINE_IN_TEN if share.value >= MOST_PREDICTED else percent(share.value)
    ends = (
        f"at least {percent(share.low)}"
        if share.high > MOST_PREDICTED
        else f"{percent(share.low)} to {percent(share.high)}"
    )
    return Shown(f"{value} ({ends})", min(share.value, MOST_PREDICTED))


def turnout_text(found: Turnout | None) -> str:
    if found and found.pledges:
        return f"{found.pledges.yes:,} of {len(found.pledges.answers):,} asked"
    return share_text(found.share if found else None)


def terms_table(answer: Recommendation, contract: Contract) -> Table:
    currency, accepting = answer.study.currency, {each.name: each for each in answer.turnouts if each.share}
    origins = {entry.name: ORIGINS[entry.origin] for entry in answer.categories}
    rows = [
        (
            party.name,
            number(party.people, int(party.people % 1 > 0)),
            money(contract.bonuses[party.name], currency),
            money(None if party.name in answer.hidden else contract.surpluses[party.name], currency),
            percent(no_bonus_from(answer, party), 1),
            *([turnout_text(accepting.get(party.name))] if accepting else []),
            origins[party.name],
        )
        for party in answer.outcome.parties
    ]
    return Table(
        "Terms by category",
        (
            "Category",
            "On a shift",
            "Bonus each",
            "Surplus each",
            "No bonus from",
            *(["Would accept"] * bool(accepting)),
            "Utilities",
        ),
        rows,
        "Surplus is the offer's worth to an average member, over today's shift. A dash under “no bonus from” means "
        "that on-time starts alone would not do.",
    )


def board_terms_table(answer: Recommendation, contract: Contract) -> Table:
    """`terms_table` without the figures that need explaining."""
    table = terms_table(answer, contract)
    kept = [at for at, heading in enumerate(table.headings) if heading not in ("Surplus each", "No bonus from")]
    headings = tuple(table.headings[at].replace("Utilities", "Their views are") for at in kept)
    return Table("The terms", headings, [[row[at] for at in kept] for row in table.rows])


def money_table(answer: Recommendation, contract: Contract) -> Table:
    currency = answer.study.currency
    best, now = answer.best.decision, answer.decision
    against = None if best.advantage is None else (best.advantage - (now.advantage or 0)) / now.shift_value
    amounts = contract.profit, contract.bonus_cost, contract.net, against, answer.decision.bonus_pool
    return Table(
        "Money per shift",
        ("Profit", "Bonuses", "Net", "Cost against the best", "Pool for other staff"),
        [[money(amount, currency) for amount in amounts]],
    )


def contracts_table(answer: Recommendation, title: str, outcomes: dict[str, Outcome]) -> Table:
    currency, names = answer.study.currency, [party.name for party in answer.terms.parties]
    labels = ["Rooms built", "Shift", "Hours"] if answer.planned else []
    # A plan's shifts differ in size from column to column, so their own nets would not rank the terms.
    per_shift = () if answer.planned else ("Profit per shift", "Bonuses per shift", "Net per shift")
    labels += ["Promised on time", *(f"Bonus: {name}" for name in names), *per_shift]
    level = answer.study.scenario.outlook is None
    labels += ["Extending minus building", *["Building wins after"] * level]
    labels += [f"Would accept: {name}" for name in answer.surveys]

    def column(outcome: Outcome) -> list[str]:
        if (contract := outcome.contract) is None:
            return ["not possible", *[NONE] * (len(labels) - 1)]
        own, shape = answer.on(outcome), list[str]()
        planned = own.planned
        if planned and planned.option and (shift := planned.shift):
            shape = [number(planned.option.built_rooms), size_of(shift), hours_of(shift)]
        amounts = *contract.bonuses.values(), *(contract.profit, contract.bonus_cost, contract.net)[: len(per_shift)]
        return [
            *shape,
            percent(contract.reliability, 1),
            *(money(amount, currency) for amount in amounts),
            money(outcome.decision.advantage, currency, short=True),
            *[years(outcome.decision.years_until_building_wins, 2)] * level,
            *(turnout_text(next((t for t in own.turnouts if t.name == name), None)) for name in answer.surveys),
        ]

    caption = "Each column is the best whole plan on those terms, so its shift may be of another size."
    rows = list(zip(labels, *map(column, outcomes.values()), strict=True))
    return Table(title, ("", *outcomes), rows, caption * bool(answer.planned))


def rivals_table(answer: Recommendation) -> Table:
    outcomes = {"Best": answer.best, "Bonus only": answer.outcome.bonus_only(), "No bonus": answer.outcome.no_bonus()}
    negotiated = {"Negotiated": answer.outcome} if answer.negotiated else {}
    return contracts_table(answer, "Contracts side by side", negotiated | outcomes)


def slopes_table(best: PaperOutcome) -> Table:
    currency, average = (
        best.scenario.hospital.currency,
        PaperOutcome(best.scenario, WeekTerms((best.terms.with_goals({}),))),
    )
    rows = [
        (
            f"No bonus: {listed(row.names)}" if row.names else "End of the curve",
            percent(row.reliability, 1),
            money(row.left, currency),
            money(row.right, currency),
        )
        for row in average.program.slopes()
    ]
    return Table(
        "Slope of net profit at each breakpoint",
        ("", "On time", "Slope to the left", "Slope to the right"),
        rows,
        "The subgradients of the paper's figure 2, for the average member and per 100 points of reliability. "
        "Net profit peaks where the slope turns from positive to negative.",
    )


def curve_note(best: PaperOutcome) -> str:
    if best.scenario.expansion.profit_polynomial:
        return (
            "Profit comes from the typed curve, held flat to the left of its peak, and not from the hospital's costs."
        )
    (constant, linear, square), fit = best.program.curve.quadratic()
    formula = f"{number(constant)} + {number(linear)} r + {number(square)} r²".replace("+ −", "− ")
    return (
        f"The nearest quadratic to the profit curve is {formula} in reliability r (R² = {number(fit, 3)}). "
        "It hides the steep fall near 100%, so the contract is solved on the curve itself."
    )


def rivals_sentence(answer: Recommendation) -> str:
    best, only, currency = answer.best, answer.outcome.bonus_only(), answer.study.currency
    if best.contract is None:
        return verdict(answer)
    if only.contract is None:
        return f"With bonuses alone, at today's {promise(answer.today)} on time, there would be no such shift."
    if answer.planned:
        gap = (best.decision.advantage or 0) - (only.decision.advantage or 0)
        return f"The best terms are worth {money(gap, currency, short=True)} more than bonuses alone, in today's money."
    return (
        f"The best terms net {money(best.contract.net, currency)} a shift, against "
        f"{money(only.contract.net, currency)} with bonuses alone."
    )


def week_terms_table(answer: Recommendation) -> Table:
    """A row for each shift of a plan's first week."""
    rows = []
    for each in answer.first_week:
        assert each.planned and each.planned.shift and each.contract
        shift, bonuses = each.planned.shift, each.contract.bonuses.items()
        paid = [f"{name} {money(bonus, answer.study.currency)}" for name, bonus in bonuses if bonus >= 0.5]
        when = sentence(days_of(shift)).removesuffix(".")
        rows.append((when, hours_of(shift), size_of(shift), promise(shift.reliability), some(paid, 4) or "none"))
    year = answer.planned.year.number if answer.planned and answer.planned.year else 1
    title = "The terms" + f", from year {year}" * (year > 1)
    return Table(title, ("", "Hours", "Size", f"On time ({promise(answer.today)} today)", "Bonus a shift"), rows)
