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
from orcap_app.exhibits.evening import hours_of
from orcap_app.exhibits.fields import ORIGINS
from orcap_app.exhibits.plan import choice_name
from orcap_app.exhibits.table import Table
from orcap_app.exhibits.verdict import terms, verdict
from orcap_app.planning.expansion.acceptance import share_accepting
from orcap_app.planning.expansion.contract import Contract
from orcap_app.planning.expansion.outcome import ByPromise, Outcome, PaperOutcome
from orcap_app.study.cautions import BEYOND_CERTAINTY
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.shift_deck import BONUS
from orcap_app.wording import NONE, count, listed, money, number, percent, sentence, years


def contract_chart(answer: Recommendation, curves: ByPromise, explored: float | None = None) -> Chart:
    (x, profit, cost, _), best, contract = curves, answer.best.contract, answer.contract
    levels = np.array([party.no_bonus_reliability(answer.today) for party in answer.terms.parties], float)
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
    if (best and answer.best.choice.built_rooms == answer.outcome.choice.built_rooms) or (best and not answer.planned):
        marks.append(Dots("Best", [best.reliability], [best.net], RED, "d", 13))
    if contract:
        marks.append(Rule("Promise", explored or contract.reliability))
    # Far left, bonuses dwarf everything. The view keeps to the part where a contract could be struck.
    near = x >= min(answer.today, contract.reliability if contract else 1, explored or 1) - 0.02
    top = float(np.nanmax([*profit, *cost[near], 0]))
    bottom = float(np.nanmin([*profit, *(profit - cost)[near], 0]))
    pad = 0.06 * (top - bottom) or 1
    y = money_axis("Per shift", answer.study.currency, bottom - pad, top + pad)
    caption = "Each promise has its own cheapest evening. The lines stop where none ends in time." * bool(
        answer.planned
    )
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
            percent(party.no_bonus_reliability(answer.today), 1),
            *([percent(accepting.get(party.name))] if accepting else []),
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
        "Surplus is how much better than today's shift an average member finds the offer, in money."
        + f" {BEYOND_CERTAINTY}" * any((p.no_bonus_reliability(answer.today) or 0) > 1 for p in answer.outcome.parties),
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
    labels = ["Rooms built", "Evening", "Hours"] if answer.planned else []
    labels += ["Promised on time", *(f"Bonus: {name}" for name in names), "Profit per shift", "Bonuses per shift"]
    labels += ["Net per shift", "Extending minus building", "Building wins after"]
    labels += [f"Would accept: {name}" for name in answer.surveys]

    def column(outcome: Outcome) -> list[str]:
        if (contract := outcome.contract) is None:
            return ["not possible", *[NONE] * (len(labels) - 1)]
        planned, shape = answer.on(outcome).planned, list[str]()
        if planned and planned.option and (evening := planned.evening):
            rooms = f"{count(evening.shape.rooms, 'room')} × {evening.shape.cases_per_room}"
            shape = [number(planned.option.built_rooms), rooms, hours_of(evening)]
        amounts = *contract.bonuses.values(), contract.profit, contract.bonus_cost, contract.net
        return [
            *shape,
            percent(contract.reliability, 1),
            *(money(amount, currency) for amount in amounts),
            money(outcome.decision.advantage, currency, short=True),
            years(outcome.decision.years_until_building_wins, 2),
            *map(percent, answer.acceptance(contract).values()),
        ]

    return Table(title, ("", *outcomes), list(zip(labels, *map(column, outcomes.values()), strict=True)))


def rivals_table(answer: Recommendation) -> Table:
    outcomes = {"Best": answer.best, "Bonus only": answer.outcome.bonus_only(), "No bonus": answer.outcome.no_bonus()}
    negotiated = {"Negotiated": answer.outcome} if answer.negotiated else {}
    return contracts_table(answer, "Contracts side by side", negotiated | outcomes)


def slopes_table(best: PaperOutcome) -> Table:
    currency = best.scenario.hospital.currency
    rows = [
        (
            f"No bonus: {listed(row.names)}" if row.names else "End of the curve",
            percent(row.reliability, 1),
            money(row.left, currency),
            money(row.right, currency),
        )
        for row in best.program.slopes()
    ]
    return Table(
        "Slope of net profit at each breakpoint",
        ("", "On time", "Slope to the left", "Slope to the right"),
        rows,
        "The subgradients of the paper's figure 2, per 100 points of reliability. Net profit peaks where the slope "
        "turns from positive to negative.",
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


def winning_sentence(answer: Recommendation, winning: Outcome) -> str:
    share, currency = percent(answer.study.questions.share_to_win), answer.study.currency
    if winning.contract is None:
        return f"No contract wins {share} of every surveyed category."
    words = sentence(f"to win {share} of every surveyed category, {terms(winning.contract, currency)}")
    if winning.choice == answer.outcome.choice or winning.decision.advantage is None:
        return words
    if winning.choice.evening:
        return f"{words} On those terms the best option becomes “{choice_name(winning.choice)}”."
    gap = money(-winning.decision.advantage, currency, short=True)
    return f"{words} Those terms reverse the decision: building is then worth {gap} more."


def reversal(answer: Recommendation) -> list[str]:
    """A warning, if the evening is recommended only on terms that too few staff would accept."""
    wanted, contract = answer.study.questions.share_to_win, answer.contract
    if (
        not (contract and answer.surveys and answer.outcome.choice.evening)
        or min(answer.acceptance(contract).values()) >= wanted
    ):
        return []
    if answer.winning(dict.fromkeys(answer.surveys, wanted)).choice.evening:
        return []
    return [
        f"This holds only for the average member of staff. If {percent(wanted)} of each "
        "category must agree, building wins."
    ]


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
    bonuses, change = np.linspace(0, top, 400), contract.reliability - answer.today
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
    best, only, currency = answer.best.contract, answer.outcome.bonus_only().contract, answer.study.currency
    if best is None or only is None:
        return verdict(answer)
    return (
        f"The best terms net {money(best.net, currency)} a shift, against {money(only.net, currency)} "
        "with bonuses alone."
    )
