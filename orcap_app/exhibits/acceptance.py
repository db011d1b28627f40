"""Who would say yes, whether that fills the rota, and what it would cost to win more."""

import numpy as np

from orcap_app.exhibits.chart import SERIES, Chart, Dots, Line, Mark, money_axis, percent_axis, whiskers
from orcap_app.exhibits.contract import contracts_table, share_text
from orcap_app.exhibits.day import promise
from orcap_app.exhibits.plan import choice_name
from orcap_app.exhibits.table import Table
from orcap_app.exhibits.verdict import terms
from orcap_app.planning.expansion.contract.program import Contract
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.settings import MustWin
from orcap_app.study.shift_deck import BONUS
from orcap_app.study.volunteers import Turnout, evenings_each
from orcap_app.wording import A_SHIFT, NONE, chance, count, in_sentence, listed, money, number, percent, sentence

BRACKETS = "Brackets hold 95% intervals."


def _aim(answer: Recommendation, must_win: MustWin) -> str:
    asked, checked = answer.study.questions, _with_rota(answer)
    whose = "each rota" if len(checked) == len(answer.staffed) else f"the rota of {listed(checked)}"
    return {
        "average": "win the average member of each category",
        "share": f"win {percent(asked.share_to_win)} of each surveyed category",
        "rota": f"be {percent(asked.rota_confidence)} sure of filling {whose}",
    }[must_win]


def _with_rota(answer: Recommendation) -> list[str]:
    return [in_sentence(entry.name) for entry in answer.staffed if entry.survey and entry.category.headcount]


def aim_sentence(answer: Recommendation) -> str:
    """What is asked of any terms."""
    asked = answer.study.questions
    goal = asked.must_win if (_with_rota(answer) if asked.must_win == "rota" else answer.surveys) else "average"
    floor = goal != "rota" and _with_rota(answer)
    words = f"A shift's terms must {_aim(answer, goal)}{', with at least even odds of a full rota' if floor else ''}."
    if any(entry.category.headcount for entry in answer.staffed):
        words += f" A volunteer works {count(round(evenings_each(answer.study), 2), 'shift')} a week."
    return words


def turnout_sentence(found: Turnout) -> str:
    name, people = in_sentence(found.name), found.volunteers
    if people:
        between = f"{number(people.low)} to {number(people.high)}"
        return (
            f"About {number(people.value)} of {found.headcount:,} {name} ({between}); the rota needs {found.needed:,}."
        )
    if found.share:
        return (
            f"About {percent(found.share.value)} of {name} ({percent(found.share.low)} to {percent(found.share.high)})."
        )
    return f"The {found.headcount:,} {name} were not surveyed; the rota needs {found.needed:,}."


def headline(answer: Recommendation) -> str:
    """The category that is hardest to staff, or else to win."""
    hardest = min(
        answer.turnouts,
        key=lambda each: (2 if each.chance_filled is None else each.chance_filled, each.share or (2,)),
    )
    words = turnout_sentence(hardest)
    return f"Who would say yes: {words[0].lower()}{words[1:]}"


def turnout_table(answer: Recommendation) -> Table:
    def row(each: Turnout) -> tuple[str, ...]:
        people = each.volunteers
        many = f"{number(people.value)} ({number(people.low)} to {number(people.high)})" if people else NONE
        filled = NONE if each.chance_filled is None else chance(each.chance_filled)
        asked = answer.surveys[each.name].fit.respondents if each.share else 0
        return (
            each.name,
            number(asked),
            share_text(each.share),
            number(each.headcount),
            many,
            number(each.needed),
            filled,
        )

    headings = "Category", "Asked", "Would accept", "On staff", "Volunteers", "The rota needs", "Chance that it fills"
    return Table(
        "Who would say yes", headings, [row(each) for each in answer.turnouts], f"{aim_sentence(answer)} {BRACKETS}"
    )


def _stricter(answer: Recommendation) -> list[MustWin]:
    """The goals that a recommended evening falls short of, though they were not chosen."""
    asked, found = answer.study.questions, list[MustWin]()
    if answer.outcome.recommended:
        if any(each.volunteers and (each.chance_filled or 0) < asked.rota_confidence for each in answer.turnouts):
            found.append("rota")
        if asked.must_win == "average" and any(s.value < asked.share_to_win for s in answer.acceptance.values()):
            found.append("share")
    return found


def winning_sentence(answer: Recommendation, must_win: MustWin) -> str:
    winning, aim, currency = answer.winning(must_win), _aim(answer, must_win), answer.study.currency
    if winning.contract is None or winning.decision.advantage is None:
        return f"No terms would {aim}."
    words = sentence(f"to {aim}, {terms(winning.contract, currency)}")
    if winning.choice == answer.outcome.choice:
        cost = (answer.decision.advantage or 0) - winning.decision.advantage
        return words + f" That takes {money(cost, currency, short=True)} off the value." * (cost >= 0.5)
    if winning.recommended:
        return f"{words} On those terms the best option becomes “{choice_name(winning.choice)}”."
    gap = money(-winning.decision.advantage, currency, short=True)
    return f"{words} Those terms reverse the decision: building is then worth {gap} more."


def price_of_more(answer: Recommendation) -> list[str]:
    """With headcounts the rota is the test, and without them the share."""
    wanted: MustWin = "rota" if _with_rota(answer) else "share"
    return [winning_sentence(answer, wanted)] if wanted in _stricter(answer) else []


def reversal(answer: Recommendation) -> list[str]:
    """A warning, if the evening is recommended only on terms that too few staff would accept."""
    for goal in [] if answer.unstaffed else _stricter(answer):
        if not answer.winning(goal).recommended:
            return [f"This holds only if few need to agree. If the terms must {_aim(answer, goal)}, building wins."]
    return []


def goals_table(answer: Recommendation) -> Table:
    asked = answer.study.questions
    titles: dict[MustWin, str] = {"average": "The average member", "share": f"A share of {percent(asked.share_to_win)}"}
    titles |= {"rota": f"The rota, {percent(asked.rota_confidence)} sure"} if _with_rota(answer) else {}
    outcomes = {"Negotiated": answer.outcome} if answer.negotiated else {}
    for goal, title in titles.items():
        outcomes[title + " (chosen)" * (goal == asked.must_win)] = answer.winning(goal)
    return contracts_table(answer, "The best terms, by whom they must win", outcomes)


def acceptance_chart(answer: Recommendation, contract: Contract) -> Chart:
    top = 1.15 * max([*(survey.group.span(BONUS)[1] for survey in answer.surveys.values()), *contract.bonuses.values()])
    bonuses, change = np.linspace(0, top, 120), contract.reliability - answer.today
    marks: list[Mark] = []
    for index, (name, survey) in enumerate(answer.surveys.items()):
        colour, share = SERIES[index % len(SERIES)], answer.acceptance[name]
        marks.append(Line(name, bonuses, np.median(survey.population().shares(change, bonuses), axis=1), colour))
        marks.append(whiskers("", [contract.bonuses[name]], [share.low], [share.high], colour, upright=True))
    shares = [share.value for share in answer.acceptance.values()]
    marks.append(Dots("These terms", [contract.bonuses[name] for name in answer.acceptance], shares))
    return Chart(
        f"Who accepts {A_SHIFT[answer.kind]} at {promise(contract.reliability)} on time",
        money_axis("Bonus per shift", answer.study.currency, -top / 50, top),
        percent_axis("Would accept", 0, 1.04),
        marks,
        "From how far tastes differ among those who answered. The upright lines are 95% intervals.",
    )
