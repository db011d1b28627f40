"""The contract: its terms, its rivals, and who would accept it."""

import numpy as np

from orcap_app.exhibits.chart import (
    BLUE,
    GREEN,
    INK,
    ORANGE,
    RED,
    SERIES,
    Chart,
    Dots,
    Line,
    Mark,
    Rule,
    money_axis,
    percent_axis,
    reliability_axis,
)
from orcap_app.exhibits.day import promise
from orcap_app.exhibits.fields import ORIGINS
from orcap_app.exhibits.table import Table
from orcap_app.planning.expansion.acceptance import share_accepting
from orcap_app.planning.expansion.contract import Contract
from orcap_app.study.cautions import BEYOND_CERTAINTY, refusal
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.shift_deck import BONUS
from orcap_app.wording import NONE, listed, money, number, percent, sentence, some, years


def terms(contract: Contract, currency: str) -> str:
    paid = [f"{name} {money(bonus, currency)}" for name, bonus in contract.bonuses.items() if bonus >= 0.5]
    pay = f" and pay {some(paid, 4)} extra a shift" if paid else ", with no bonus"
    return f"promise {promise(contract.reliability)} on-time starts{pay}"


def verdict(answer: Recommendation) -> str:
    """The study's answer in one sentence."""
    decision, contract = answer.decision, answer.contract
    if answer.terms_refused:
        return f"{refusal(answer)} Change them on the Contract tab, or go back to the best terms."
    if contract is None:
        return f"{'Build new rooms' if decision.pays else 'Neither option pays'}. {refusal(answer)}"
    offer = terms(contract, answer.study.currency)
    if not decision.pays:
        return f"Neither option pays. {'Extending' if decision.extends else 'Building'} loses less; to extend, {offer}."
    if decision.extends:
        return f"Extend hours: {offer}."
    return f"Build new rooms. Extending is worth less, even if you {offer}."


def negotiation_note(answer: Recommendation) -> list[str]:
    if not (answer.negotiated and answer.optimum):
        return []
    currency = answer.study.currency
    if answer.contract is None:
        return [f"These terms are negotiated. The best would be to {terms(answer.optimum, currency)}."]
    cost = money(answer.optimum.net - answer.contract.net, currency)
    return [
        f"These terms are negotiated. They cost {cost} a shift more than the best: {terms(answer.optimum, currency)}."
    ]


def contract_chart(answer: Recommendation) -> Chart:
    program, currency = answer.program, answer.study.currency
    x = np.union1d(program.curve.grid[::4], [row.reliability for row in program.slopes()])
    profit, cost = program.curve(x), program.bonus_cost(x)
    cost = np.where(np.isinf(cost), np.nan, cost)
    breaks = np.array([row.reliability for row in program.slopes() if row.names])
    breaks = breaks[np.isfinite(program.net(breaks))]
    marks: list[Mark] = [
        Line("Profit", x, profit, BLUE),
        Line("Bonus cost", x, cost, ORANGE),
        Line("Net", x, profit - cost, GREEN, width=3),
        Dots("Breakpoints" if len(breaks) else "", breaks, program.net(breaks), INK, "s", 7),
    ]
    if answer.optimum:
        marks.append(Dots("Best", [answer.optimum.reliability], [answer.optimum.net], RED, "d", 13))
    if answer.contract:
        marks.append(Rule("Promise", answer.contract.reliability))
    # Far left, bonuses dwarf everything. The view keeps to the part where a contract could be struck.
    near = x >= min(program.today, answer.contract.reliability if answer.contract else 1) - 0.02
    top = float(np.nanmax([*profit, *cost[near], 0]))
    bottom = float(np.nanmin([*profit, *(profit - cost)[near], 0]))
    pad = 0.06 * (top - bottom) or 1
    y = money_axis("Per shift", currency, bottom - pad, top + pad)
    caption = "A breakpoint is the reliability from which a category needs no bonus."
    return Chart("Profit, bonus cost and net", reliability_axis(), y, marks, caption)


def terms_table(answer: Recommendation, contract: Contract) -> Table:
    currency, accepting = answer.study.currency, answer.acceptance(contract)
    origins = {entry.name: ORIGINS[entry.origin] for entry in answer.categories}
    rows = [
        (
            party.name,
            number(party.people, int(party.people % 1 > 0)),
            money(contract.bonuses[party.name], currency),
            money(contract.surpluses[party.name], currency),
            percent(answer.free.no_bonus_reliability(party), 1),
            *([percent(accepting.get(party.name))] if accepting else []),
            origins[party.name],
        )
        for party in answer.free.parties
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
        "Surplus is how much better than today's shift an average member finds the offer, in money."
        + f" {BEYOND_CERTAINTY}" * any((answer.free.no_bonus_reliability(p) or 0) > 1 for p in answer.free.parties),
    )


def money_table(answer: Recommendation, contract: Contract) -> Table:
    currency = answer.study.currency
    against = answer.optimum.net - contract.net if answer.optimum else None
    amounts = contract.profit, contract.bonus_cost, contract.net, against, answer.decision.bonus_pool
    return Table(
        "Money per shift",
        ("Profit", "Bonuses", "Net", "Cost against the best", "Pool for other staff"),
        [[money(amount, currency) for amount in amounts]],
    )


def contracts_table(answer: Recommendation, title: str, contracts: dict[str, Contract | None]) -> Table:
    currency, names = answer.study.currency, [party.name for party in answer.free.parties]
    labels = ["Promised on time", *(f"Bonus: {name}" for name in names), "Profit per shift", "Bonuses per shift"]
    labels += ["Net per shift", "Extending minus building", "Building wins after"]
    labels += [f"Would accept: {name}" for name in answer.surveys]

    def column(contract: Contract | None) -> list[str]:
        if contract is None:
            return ["not possible", *[NONE] * (len(labels) - 1)]
        decision = answer.decide(contract)
        amounts = *contract.bonuses.values(), contract.profit, contract.bonus_cost, contract.net
        return [
            percent(contract.reliability, 1),
            *(money(amount, currency) for amount in amounts),
            money(decision.advantage, currency, short=True),
            years(decision.years_until_building_wins, 2),
            *map(percent, answer.acceptance(contract).values()),
        ]

    return Table(title, ("", *contracts), list(zip(labels, *map(column, contracts.values()), strict=True)))


def rivals_table(answer: Recommendation) -> Table:
    contracts = {"Best": answer.optimum, "Bonus only": answer.free.bonus_only(), "No bonus": answer.free.no_bonus()}
    negotiated = {"Negotiated": answer.contract} if answer.negotiated else {}
    return contracts_table(answer, "Contracts side by side", negotiated | contracts)


def slopes_table(answer: Recommendation) -> Table:
    currency = answer.study.currency
    rows = [
        (
            f"No bonus: {listed(row.names)}" if row.names else "End of the curve",
            percent(row.reliability, 1),
            money(row.left, currency),
            money(row.right, currency),
        )
        for row in answer.free.slopes()
    ]
    return Table(
        "Slope of net profit at each breakpoint",
        ("", "On time", "Slope to the left", "Slope to the right"),
        rows,
        "The subgradients of the paper's figure 2, per 100 points of reliability. Net profit peaks where the slope "
        "turns from positive to negative.",
    )


def curve_note(answer: Recommendation) -> str:
    if answer.study.scenario.expansion.profit_polynomial:
        return (
            "Profit comes from the typed curve, held flat to the left of its peak, and not from the hospital's costs."
        )
    (constant, linear, square), fit = answer.free.curve.quadratic()
    formula = f"{number(constant)} + {number(linear)} r + {number(square)} r²".replace("+ −", "− ")
    return (
        f"The nearest quadratic to the profit curve is {formula} in reliability r (R² = {number(fit, 3)}). "
        "It hides the steep fall near 100%, so the contract is solved on the curve itself."
    )


def winning_sentence(answer: Recommendation, contract: Contract | None) -> str:
    share = percent(answer.study.questions.share_to_win)
    if contract is None:
        return f"No contract wins {share} of every surveyed category."
    return sentence(f"to win {share} of every surveyed category, {terms(contract, answer.study.currency)}")


def acceptance_sentence(answer: Recommendation, contract: Contract) -> str:
    """The category that is least won over, and the price of winning more if that falls short."""
    name, least = min(answer.acceptance(contract).items(), key=lambda pair: pair[1])
    wanted = answer.study.questions.share_to_win
    if least >= wanted:
        return f"By their own rankings, at least {percent(least)} of every surveyed category would accept."
    more = winning_sentence(answer, answer.winning(dict.fromkeys(answer.surveys, wanted)))
    return f"By their own rankings, only {percent(least)} of {name} would accept. {more}"


def acceptance_chart(answer: Recommendation, contract: Contract) -> Chart:
    top = 1.15 * max([*(survey.group.span(BONUS)[1] for survey in answer.surveys.values()), *contract.bonuses.values()])
    bonuses, change = np.linspace(0, top, 400), contract.reliability - answer.free.today
    marks: list[Mark] = [
        Line(name, bonuses, share_accepting(survey.people, change, bonuses), SERIES[index % len(SERIES)])
        for index, (name, survey) in enumerate(answer.surveys.items())
    ]
    accepting = answer.acceptance(contract)
    marks.append(Dots("These terms", [contract.bonuses[name] for name in accepting], list(accepting.values())))
    return Chart(
        f"Who accepts an evening at {promise(contract.reliability)} on time",
        money_axis("Bonus per shift", answer.study.currency, -top / 50, top),
        percent_axis("Would accept", 0, 1.04),
        marks,
        "Each person is judged by their own ranking. A category's average terms win only about half of it.",
    )


def rota_note(answer: Recommendation) -> str:
    if not answer.rota_shares:
        return "Type how many of each category are on staff to find the contract that fills the rota."
    return (
        "Filling the rota takes "
        f"{listed([f'{percent(share)} of {name}' for name, share in answer.rota_shares.items()])}."
    )


def rivals_sentence(answer: Recommendation) -> str:
    best, only, currency = answer.optimum, answer.free.bonus_only(), answer.study.currency
    if best is None or only is None:
        return verdict(answer)
    return (
        f"The best terms net {money(best.net, currency)} a shift, against {money(only.net, currency)} "
        "with bonuses alone."
    )
