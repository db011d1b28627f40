"""Who would say yes, whether that fills the rota, and what it would cost to win more."""

import numpy as np

from orcap_app.exhibits.chart import Chart, Dots, Line, Mark, money_axis, percent_axis, whiskers
from orcap_app.exhibits.colours import SERIES
from orcap_app.exhibits.plan.contract import contracts_table, share_text
from orcap_app.exhibits.plan.shift import size_of, terms_in_words
from orcap_app.exhibits.plan.verdict import story_of
from orcap_app.exhibits.rooms.day import promise
from orcap_app.exhibits.table import Table
from orcap_app.planning.expansion.contract.population import range_of
from orcap_app.study.cards.shift_deck import BONUS
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.settings import MustWin
from orcap_app.study.staff.volunteers import Turnout, evenings_each
from orcap_app.wording import NONE, chance, count, in_sentence, listed, money, number, percent, sentence

BRACKETS = "Brackets hold the likely range (95%)."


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


def _volunteers(found: Turnout) -> tuple[str, str]:
    """The likeliest number, such as “25”, and what follows it: “ (17 to 32)”."""
    assert found.volunteers is not None
    value, low, high = found.volunteers
    return number(value), f" ({number(low)} to {number(high)})" if low < high else ""


def _ceiling(found: Turnout) -> str:
    return "" if found.ceiling is None else percent(found.ceiling)


def turnout_sentence(found: Turnout) -> str:
    """Of a category that has not answered the offer."""
    name = in_sentence(found.name)
    ceiling = f" However large the bonus, at most {_ceiling(found)} would." if _ceiling(found) else ""
    if found.volunteers:
        many, between = _volunteers(found)
        needs = f"the rota needs {found.needed:,}"
        return f"About {many} of {found.headcount:,} {name}{between} would volunteer; {needs}.{ceiling}"
    if found.share:
        return f"About {share_text(found.share)} of {name} would volunteer.{ceiling}"
    return f"The {found.headcount:,} {name} have not ranked cards; the rota needs {found.needed:,}."


def _hardest(turnouts: list[Turnout]) -> Turnout:
    """The category that is hardest to staff, or else to win."""
    return min(turnouts, key=lambda each: (2 if each.chance_filled is None else each.chance_filled, each.share or (2,)))


def headline(answer: Recommendation) -> str:
    words = turnout_sentence(_hardest(answer.turnouts))
    return f"Predicted, not yet asked: {words[0].lower()}{words[1:]}"


def worse_off_sentence(answer: Recommendation) -> str:
    """Terms that win enough volunteers may still lose a category's average member. Empty if these lose none."""
    surpluses = answer.contract.surpluses if answer.contract else {}
    losses = [
        f"{answer.amount(-surplus, short=False)} for {in_sentence(name)}"
        for name, surplus in surpluses.items()
        if surplus is not None and surplus <= -0.5 and name not in answer.hidden
    ]
    return f"On average a shift is worse than today's, by {listed(losses)}." if losses else ""


def whom_it_wins(answer: Recommendation) -> str:
    """The hardest of the categories for which it is still predicted, any other's ceiling, and whom it loses."""
    predicted = [each for each in answer.turnouts if not each.pledges]
    said = [turnout_sentence(each) for each in predicted if each is _hardest(predicted) or _ceiling(each)]
    return " ".join([*said, worse_off_sentence(answer)]).strip()


def turnout_table(answer: Recommendation) -> Table:
    def row(each: Turnout) -> tuple[str, ...]:
        survey = answer.surveys.get(each.name)
        return (
            each.name,
            number(survey.fit.respondents if survey else 0),
            number(survey.never if survey else None),
            share_text(each.share),
            number(each.headcount),
            "".join(_volunteers(each)) if each.volunteers else NONE,
            number(each.needed),
            NONE if each.chance_filled is None else chance(each.chance_filled),
        )

    predicted = [each for each in answer.turnouts if not each.pledges]
    ceilings = [f"{_ceiling(each)} of {in_sentence(each.name)}" for each in predicted if _ceiling(each)]
    headings = ("Category", "Ranked cards", "No at any price", "Would accept")
    headings_of_rota = ("On staff", "Volunteers", "Needed", "Chance it fills")
    ceiling = f" However large the bonus, at most {listed(ceilings)} would say yes." if ceilings else ""
    title = f"Who would say yes to {answer.kind.one}, as predicted"
    caption = f"{aim_sentence(answer)}{ceiling} {BRACKETS}"
    return Table(title, headings + headings_of_rota, [row(each) for each in predicted], caption)


def _stricter(answer: Recommendation) -> list[MustWin]:
    """The goals that a recommended evening falls short of, though they were not chosen."""
    asked, found = answer.study.questions, list[MustWin]()
    if answer.recommended and not answer.answers_that_count:
        if any(each.volunteers and (each.chance_filled or 0) < asked.rota_confidence for each in answer.turnouts):
            found.append("rota")
        if asked.must_win == "average" and any(s.value < asked.share_to_win for s in answer.acceptance.values()):
            found.append("share")
    return found


def winning_sentence(answer: Recommendation, must_win: MustWin) -> str:
    winning, aim, currency = answer.winning(must_win), _aim(answer, must_win), answer.study.currency
    if winning.contract is None or winning.decision.advantage is None:
        return f"No terms would {aim}."
    size, size_now = (size_of(own.shift) if own.shift else "" for own in (winning, answer.outcome))
    resized = f"change its size to {size}, " if size != size_now else ""
    words = sentence(f"to {aim}, {resized}{terms_in_words(winning.contract, currency)}")
    if winning.first_step == answer.outcome.first_step:
        cost = (answer.decision.advantage or 0) - winning.decision.advantage
        return words + f" That takes {money(cost, currency, short=True)} off the value." * (cost >= 0.5)
    if winning.recommended:
        return f"{words} On those terms {story_of(answer).if_turned(winning.first_step)}"
    if winning.decision.sooner < 0:
        return f"{words} Those terms reverse the decision: building then meets the waiting standard sooner."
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


def acceptance_chart(answer: Recommendation) -> Chart:
    """As predicted, at the promise that is being tried."""
    assert answer.tried is not None
    _, reliability, paid = answer.tried
    top = 1.15 * max([*(survey.group.span(BONUS)[1] for survey in answer.surveys.values()), *paid.values()])
    bonuses, change = np.linspace(0, top, 120), reliability - answer.today
    marks, shares = list[Mark](), []
    for index, (name, survey) in enumerate(answer.surveys.items()):
        colour, population = SERIES[index % len(SERIES)], survey.population()
        share, low, high = range_of(population.shares(change, paid[name]))
        curve = np.median(population.shares(change, bonuses), axis=1)
        marks += [Line(name, bonuses, curve, colour), whiskers("", [paid[name]], [low], [high], colour, upright=True)]
        shares.append(share)
    marks.append(Dots("These terms", [paid[name] for name in answer.surveys], shares))
    return Chart(
        f"Who accepts {answer.kind.one} at {promise(reliability)} on time",
        money_axis("Bonus per shift", answer.study.currency, -top / 50, top),
        percent_axis("Would accept", 0, 1),
        marks,
        "Predicted from the rankings. The upright lines are likely ranges (95%).",
    )
