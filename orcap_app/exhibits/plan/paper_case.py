"""Where the paper's case is told otherwise: it has two options, and its evening has one size at every promise."""

import numpy as np

from orcap_app.exhibits.chart import Chart, Dots, Line, Mark, Rule, money_axis, reliability_axis
from orcap_app.exhibits.colours import BLUE, GREEN, INK, ORANGE, RED
from orcap_app.exhibits.plan.level import LevelStory
from orcap_app.exhibits.plan.shift import terms_in_words
from orcap_app.exhibits.table import Columns, Table
from orcap_app.planning.expansion.contract.program import Contract
from orcap_app.planning.expansion.contract.terms import WeekTerms
from orcap_app.planning.expansion.outcome import ByPromise, Outcome
from orcap_app.planning.expansion.paper_case import PaperOutcome
from orcap_app.planning.expansion.years.course import FirstStep
from orcap_app.planning.expansion.years.discounting import CashFlow
from orcap_app.study.cautions.general import refusal
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.staff.volunteers import Turnout
from orcap_app.study.uncertainty import Uncertainty
from orcap_app.wording import chance, in_sentence, listed, money, number, percent


def _unstaffed(answer: Recommendation) -> str:
    def found(each: Turnout) -> str:
        some = each.volunteers if each in answer.turnouts else None
        return f"about {some.value:,.0f} of {each.headcount:,} would agree" if some else f"{each.headcount:,} on staff"

    if answer.blames_nobody:
        return "cannot be staffed: too few would work it"
    needs = [
        f"more {in_sentence(each.name)} than have said yes"
        if each.pledges
        else f"{each.needed:,} {in_sentence(each.name)} ({found(each)})"
        for each in answer.unstaffed
    ]
    return f"cannot be staffed: its rota needs {listed(needs)}"


class PaperStory(LevelStory):
    fixed_by_hand = "These terms are negotiated"
    promise_decimals = 1
    on_comparing_contracts = ""

    @property
    def value(self) -> float:
        return self.answer.decision.build.npv + max(self.answer.decision.advantage or 0, 0)

    def advice(self) -> str:
        answer, decision = self.answer, self.answer.decision
        if answer.contract is None:
            return f"{'Build new rooms' if decision.pays else 'Neither option pays'}. {refusal(answer)}"
        offer = terms_in_words(answer.contract, answer.study.currency)
        if not decision.pays:
            better = "Extending" if decision.extends else "Building"
            return f"Neither option pays. {better} loses less; to extend, {offer}."
        if not decision.extends:
            return f"Build new rooms. Extending is worth less, even if you {offer}."
        if answer.unstaffed:
            but = _unstaffed(answer)
            return f"Do not extend on these terms. It is worth more than building if you {offer}, but it {but}."
        return f"Extend hours: {offer}."

    def options_table(self, most: int = 2) -> Table:
        def column(option: CashFlow | None, per_shift: float | None) -> list[str]:
            amounts = (option.outlay, per_shift, option.yearly, option.npv) if option else (None,) * 4
            return [self.amount(amount, short=False) for amount in amounts]

        decision, contract = self.answer.decision, self.answer.contract
        labels = "Paid at the start", "Net profit per shift", "Net cash a year", f"Net present value over {self.over}"
        extend = column(decision.extend, contract.net if contract else None)
        build = column(decision.build, decision.build_profit_per_shift)
        return Table("The two options", ("", *self.rival_names()), list(zip(labels, extend, build, strict=True)))

    def money_table(self) -> Table:
        return self.options_table()

    def rivals(self) -> tuple[str, str]:
        return "extending hours", "building"

    def rival_names(self) -> tuple[str, str]:
        return "Extend hours", "Build rooms"

    def promise_chart(self, curves: ByPromise, explored: float | None = None) -> Chart:
        answer, x, best, contract = self.answer, curves.promises, self.answer.best.contract, self.answer.contract
        assert isinstance(self.outcome, PaperOutcome)
        profit, cost = self.outcome.program.curve(x), np.nan_to_num(self.outcome.program.bonus_cost(x), posinf=np.nan)
        levels = np.array([answer.no_bonus_from(party) for party in answer.terms.parties], float)
        breaks = levels[(levels >= x[0]) & (levels <= x[-1])]
        key = "A category needs no bonus from here" if len(breaks) else ""
        marks: list[Mark] = [
            Line("Profit", x, profit, BLUE),
            Line("Bonus cost", x, cost, ORANGE),
            Line("Net", x, profit - cost, GREEN, width=3),
            Dots(key, breaks, np.interp(breaks, x, profit - cost), INK, "s", 7),
        ]
        if best:
            marks.append(Dots("Recommended", [best.reliability], [best.net], RED, "d", 13))
        if contract:
            marks.append(Rule("Promise", explored or contract.reliability))
        # Far left, bonuses dwarf everything. The view keeps to the part where a contract could be struck.
        near = x >= min(answer.today, contract.reliability if contract else 1, explored or 1) - 0.02
        top = float(np.nanmax([*profit, *cost[near], 0]))
        bottom = float(np.nanmin([*profit, *(profit - cost)[near], 0]))
        pad = 0.06 * (top - bottom) or 1
        y = money_axis("Per shift", answer.study.currency, bottom - pad, top + pad)
        return Chart("Profit, bonus cost and net", reliability_axis(), y, marks)

    def contract_figures(self, contract: Contract) -> dict[str, str]:
        amounts = {"Profit": contract.profit, "Bonuses": contract.bonus_cost, "Net": contract.net}
        per_shift = {f"{name} per shift": self.amount(amount, short=False) for name, amount in amounts.items()}
        return self._terms_figures(contract) | per_shift | self._value_figures()

    def against_bonuses_alone(self, alone: Outcome) -> str:
        best, only = (self.amount(own.net, short=False) for own in (self.answer.best.contract, alone.contract) if own)
        return f"The best terms net {best} a shift, against {only} with bonuses alone."

    def if_turned(self, step: FirstStep) -> str:
        return f"{'extending' if step.shifts else 'building'} would win."

    def how_often_best(self, spread: Uncertainty, redraws: str) -> str:
        wins = "On money alone, extending is ahead" if self.answer.unstaffed else "Extending wins"
        return f"{wins} in {chance(spread.probability_extend)} of {redraws}."

    def least_nets(self) -> list[str]:
        each = {
            "However little staff value on-time starts, bonuses alone net": self.outcome.bonus_only().contract,
            "However little they value money, on-time starts alone net": self.outcome.no_bonus().contract,
        }
        return [f"{words} {self.amount(own.net, short=False)} a shift." for words, own in each.items() if own]


def slopes_table(best: PaperOutcome) -> Table:
    currency = best.scenario.hospital.currency
    slopes = PaperOutcome(best.scenario, WeekTerms((best.terms.with_goals({}),))).program.slopes()
    columns: Columns = {
        "": [f"No bonus: {listed(row.names)}" if row.names else "End of the curve" for row in slopes],
        "On time": [percent(row.reliability, 1) for row in slopes],
        "Slope to the left": [money(row.left, currency) for row in slopes],
        "Slope to the right": [money(row.right, currency) for row in slopes],
    }
    return Table.of_columns(
        "Slope of net profit at each breakpoint",
        columns,
        "How fast net profit changes with the promise, for the average member and over the whole scale from 0% to "
        "100%. It peaks where the slope turns from positive to negative. These are the subgradients of Lovejoy and "
        "Li's figure 2.",
    )


def curve_note(best: PaperOutcome) -> str:
    if best.scenario.expansion.profit_polynomial:
        return (
            "Profit comes from the typed curve, held flat to the left of its peak, and not from the hospital's costs."
        )
    (constant, linear, square), fit = best.program.curve.quadratic()
    formula = f"{number(constant)} + {number(linear)} r + {number(square)} r²".replace("+ −", "− ")
    return (
        f"The nearest quadratic to the profit curve is {formula} in the share on time, r (R² = {number(fit, 3)}). "
        "It hides the steep fall near 100%, so the terms are found on the curve itself."
    )
