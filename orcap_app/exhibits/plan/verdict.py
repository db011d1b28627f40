"""The study's answer in a sentence."""

from orcap_app.exhibits.plan.dates import Calendar
from orcap_app.exhibits.plan.level import LevelStory
from orcap_app.exhibits.plan.paper_case import PaperStory
from orcap_app.exhibits.plan.shift import days_of, hours_of, terms_in_words
from orcap_app.exhibits.plan.story import Story
from orcap_app.exhibits.plan.waiting import when_it_is_met
from orcap_app.planning.sources import TIMETABLED_KINDS
from orcap_app.study.cautions.general import refusal
from orcap_app.study.recommendation import Recommendation
from orcap_app.wording import horizon, sentence


def terms_sentence(answer: Recommendation) -> str:
    """Of the shift that the contract describes."""
    shift, contract, year = answer.outcome.shift, answer.contract, answer.outcome.starts_in_year
    if shift is None or contract is None:
        return verdict(answer)
    verb = "promise" if answer.kind in TIMETABLED_KINDS else "keep today's"
    words = f"{days_of(shift)}, {hours_of(shift)}: {terms_in_words(contract, answer.study.currency, verb)}"
    if not answer.outcome.recommended:
        return f"{verdict(answer)} If there were shifts on {words}."
    return sentence(
        f"from {Calendar.of(answer.study.scenario).start_of(year)}, on {words}" if year > 1 else f"on {words}"
    )


def terms_headline(answer: Recommendation) -> str:
    """Beside a recommended shift of another kind, the verdict alone would not say that this one has no terms."""
    if answer.contract is None and answer.study.has_optional_kinds and not answer.terms_refused:
        return f"The plan has {answer.kind.none}. {terms_sentence(answer)}"
    return terms_sentence(answer)


def story_of(answer: Recommendation) -> Story:
    """The one place where exhibits ask which kind of scenario a study has."""
    scenario = answer.study.scenario
    return (Story if scenario.outlook else LevelStory if scenario.need else PaperStory)(answer)


def verdict(answer: Recommendation) -> str:
    if answer.terms_refused and answer.outcome.refusers:
        return f"{refusal(answer)} Change them under Terms, or go back to the best terms."
    return story_of(answer).advice()


def money_sentence(answer: Recommendation) -> str:
    decision, scenario = answer.decision, answer.study.scenario
    if decision.advantage is None:
        return verdict(answer)
    gap = answer.amount(abs(decision.advantage))
    extending, building = story_of(answer).rivals()
    winner, loser = (extending, building) if decision.extends else (building, extending)
    over = horizon(scenario.expansion.horizon_years)
    if decision.extends != (decision.advantage >= 0):
        return f"Over {over}, {winner} costs {gap} more than {loser} in today's money, but meets the standard sooner."
    if abs(decision.advantage) < 0.5:
        return f"Over {over}, {extending} and {building} are worth the same."
    if not scenario.hospital.margin_per_case:
        return f"Over {over}, {winner} costs {gap} less than {loser}, in today's money."
    if not decision.pays and decision.doing_nothing is None:
        return f"Neither option pays over {over}; {winner} loses {gap} less than {loser}."
    return f"Over {over}, {winner} is worth {gap} more than {loser}, in today's money."


def _starts_as(answer: Recommendation, best: Recommendation) -> bool:
    """Whether the best course was kept, and all that is fixed for its shifts is what they would start with."""
    if answer.study.scenario.outlook is None or not answer.follows_the_best:
        return False
    asked = answer.study.questions
    if asked.evening_rooms or asked.evening_cases_per_room:
        return False
    for kind in answer.study.scenario.kinds:
        promised, bonuses = answer.study.promise(kind), answer.study.fixed_bonuses(kind)
        if promised is None and not bonuses:
            continue
        if (advised := best.about(kind).contract) is None or promised not in (None, round(advised.reliability, 2)):
            return False
        if any(abs(paid - advised.bonuses.get(name, paid)) >= 0.5 for name, paid in bonuses.items()):
            return False
    return True


def negotiation_note(answer: Recommendation) -> list[str]:
    """On terms that were fixed by hand, the verdict on the best ones."""
    if not answer.negotiated:
        return []
    story, best = story_of(answer), answer.on(answer.best)
    loss = story_of(best).value - story.value
    if answer.planned and not answer.terms_refused and answer.outcome.chosen.years_late > answer.best.chosen.years_late:
        late = when_it_is_met(answer.outcome.chosen)
        return [f"{story.fixed_by_hand}, and {late}. On the best terms the answer is: {verdict(best)}"]
    if loss < 0.5 or answer.terms_refused:
        return [f"{story.fixed_by_hand}. On the best terms the answer is: {verdict(best)}"]
    if _starts_as(answer, best):
        return [
            "The terms that are fixed are the recommended ones, but fixing them holds them in every year. The best "
            f"plan changes them in later years, and is worth {answer.amount(loss)} more for that."
        ]
    cost = f"at a cost of {answer.amount(loss)} in today's money"
    return [f"{story.fixed_by_hand}, {cost}. On the best terms the answer is: {verdict(best)}"]
