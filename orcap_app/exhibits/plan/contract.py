"""The contract: its terms, its rivals, and who would accept it."""

import math

from orcap_app.exhibits.inputs.fields import ORIGINS
from orcap_app.exhibits.plan.shift import bonuses_paid, days_of, hours_of, overrun_sentence, size_of
from orcap_app.exhibits.plan.verdict import story_of
from orcap_app.exhibits.rooms.day import promise
from orcap_app.exhibits.survey.utilities import no_bonus_share
from orcap_app.exhibits.table import Columns, Table
from orcap_app.planning.expansion.contract.population import Range
from orcap_app.planning.expansion.contract.program import Contract
from orcap_app.planning.expansion.outcome import Outcome
from orcap_app.planning.rooms.longer_lists import LongerLists
from orcap_app.planning.sources import LONGER_LIST
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.staff.volunteers import Turnout
from orcap_app.wording import (
    NONE,
    Shown,
    adding_up,
    chance,
    clock,
    in_sentence,
    listed,
    money,
    number,
    percent,
    rounded_money,
    sentence,
)


def share_text(share: Range | None) -> str:
    if share is None:
        return NONE
    return Shown(f"{chance(share.value)} ({chance(share.low)} to {chance(share.high)})", share.value)


def turnout_text(found: Turnout | None) -> str:
    if found and found.pledges:
        return f"{found.pledges.yes:,} of {len(found.pledges.answers):,} asked"
    return share_text(found.share if found else None)


def _terms_columns(answer: Recommendation, contract: Contract) -> Columns:
    currency, parties = answer.study.currency, answer.outcome.parties
    accepting = {each.name: each for each in answer.turnouts if each.share}
    origins = {entry.name: ORIGINS[entry.origin] for entry in answer.categories}
    surpluses = {name: amount for name, amount in contract.surpluses.items() if name not in answer.hidden}
    return {
        "Category": [party.name for party in parties],
        "On a shift": [number(party.people, int(party.people % 1 > 0)) for party in parties],
        "Bonus each": [money(contract.bonuses[party.name], currency) for party in parties],
        "Better off by": [money(surpluses.get(party.name), currency) for party in parties],
        "No bonus from": [percent(answer.no_bonus_from(party), 1) for party in parties],
        **({"Would accept": [turnout_text(accepting.get(party.name)) for party in parties]} if accepting else {}),
        "Their views are": [origins[party.name] for party in parties],
    }


def _against_the_average(answer: Recommendation) -> str:
    """The terms may have to win more or fewer than the half that the average member stands for."""
    must_win = answer.study.questions.must_win
    names = [party.name for party in answer.outcome.parties if party.goal and party.name in answer.surveys]
    if must_win == "average" or not names:
        return ""

    def of_the_average(name: str) -> str:
        level = answer.surveys[name].no_bonus_reliability(answer.today)
        return f"{in_sentence(name)}, {no_bonus_share(level.value if level else math.inf)}"

    whom = "enough volunteers for the rota" if must_win == "rota" else "the share that must be won"
    return f" It is for {whom}, and differs from the average member's: {'; '.join(map(of_the_average, names))}."


def terms_table(answer: Recommendation, contract: Contract) -> Table:
    columns, caption = (
        _terms_columns(answer, contract),
        "“Better off by” is how an average member would value the offer, against a day shift. Those who volunteer "
        "mind it less.",
    )
    if answer.kind == LONGER_LIST:
        del columns["No bonus from"]
    else:
        caption += (
            " “No bonus from” is the promise that would win them with no bonus. A dash means that none would, or that "
            "a bonus must be paid."
        )
        caption += _against_the_average(answer)
    return Table.of_columns("Terms by category", columns, caption)


def board_terms_table(answer: Recommendation, contract: Contract) -> Table:
    """`terms_table` without the figures that need explaining."""
    columns = _terms_columns(answer, contract)
    del columns["Better off by"], columns["No bonus from"]
    return Table.of_columns("The terms", columns)


def money_table(answer: Recommendation, contract: Contract) -> Table:
    currency = answer.study.currency
    best, now, lost = answer.best.decision, answer.decision, answer.study.scenario.future.lost_per_case
    profit, less_bonuses = adding_up([contract.profit, -contract.bonus_cost])
    parts = (
        rounded_money(contract.profit, profit, currency),
        rounded_money(contract.bonus_cost, -less_bonuses, currency),
    )
    columns: Columns = {"Profit": [parts[0]], "Bonuses": [parts[1]], "Net": [money(contract.net, currency)]}
    # Over years that differ, an amount a shift would be an average that this shift's own figures do not explain.
    if answer.study.scenario.outlook is None:
        against = None if best.advantage is None else (best.advantage - (now.advantage or 0)) / now.shift_value
        columns["Lost against the best terms"] = [money(against, currency)]
        columns["Spare, to pay other staff"] = [money(answer.decision.bonus_pool, currency)]
    caption = f"Profit counts each case at the {money(lost, currency)} that sending it away would cost." if lost else ""
    return Table.of_columns("Money per shift", columns, caption)


def contracts_table(answer: Recommendation, title: str, outcomes: dict[str, Outcome]) -> Table:
    """A column for each outcome."""

    def column(own: Recommendation) -> dict[str, str]:
        if own.contract is None:
            return {}
        shares = {each.name: each for each in own.turnouts}
        accepting = {f"Would accept: {name}": turnout_text(shares.get(name)) for name in answer.surveys}
        return story_of(own).contract_figures(own.contract) | accepting

    columns = [column(answer.on(outcome)) for outcome in outcomes.values()]
    first, *labels = next(filter(None, columns), ["Promised on time"])
    rows = [(first, *(own.get(first, "not possible") for own in columns))]
    rows += [(label, *(own.get(label, NONE) for own in columns)) for label in labels]
    return Table(title, ("", *outcomes), rows, story_of(answer).on_comparing_contracts)


def rivals_table(answer: Recommendation) -> Table:
    cheapest = "Least bonus" if any(party.least_bonus for party in answer.terms.everyone(1, 1)) else "No bonus"
    bonus_only = {} if answer.kind == LONGER_LIST else {"Bonus only": answer.outcome.bonus_only()}
    outcomes = {"Best": answer.best, **bonus_only, cheapest: answer.outcome.no_bonus()}
    negotiated = {"Negotiated": answer.outcome} if answer.negotiated else {}
    return contracts_table(answer, "Terms side by side", negotiated | outcomes)


def rivals_sentence(answer: Recommendation) -> str:
    if answer.kind == LONGER_LIST:
        return "Longer lists keep today's on-time starts, so only a bonus can make up for them."
    only = answer.outcome.bonus_only()
    if only.contract is None:
        return f"With bonuses alone, at today's {promise(answer.today)} on time, there would be no such shift."
    return story_of(answer).against_bonuses_alone(only)


def week_terms_table(answer: Recommendation) -> Table:
    """A row for each shift of a plan's first week."""
    rows = []
    for each in answer.first_week:
        assert each.outcome.shift and each.contract
        shift, paid = each.outcome.shift, bonuses_paid(each.contract, answer.study.currency)
        when = sentence(days_of(shift)).removesuffix(".")
        hours = hours_of(shift) + (f", home by {clock(shift.home_by)}" if isinstance(shift, LongerLists) else "")
        rows.append((when, hours, size_of(shift), promise(shift.reliability), paid or "none"))
    year = answer.outcome.starts_in_year
    title = "The terms" + f", from {story_of(answer).calendar.start_of(year)}" * (year > 1)
    caption = f"Today {promise(answer.today)} start on time."
    shifts = (each.outcome.shift for each in answer.first_week)
    caption += "".join(f" {overrun_sentence(shift)}" for shift in shifts if isinstance(shift, LongerLists))
    required = (party.name for each in answer.first_week for party in each.outcome.parties if party.least_bonus)
    if names := [in_sentence(name) for name in dict.fromkeys(required)]:
        caption += f" Pay rules require a bonus for {listed(names)}."
    return Table(title, ("", "Hours", "Size", "On time", "Bonus a shift"), rows, caption)
