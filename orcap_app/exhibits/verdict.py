"""The study's answer in a sentence."""

from orcap_app.exhibits.day import promise
from orcap_app.exhibits.plan import cases, option_name, reason
from orcap_app.exhibits.shift import hours_of
from orcap_app.planning.expansion.contract.program import Contract
from orcap_app.planning.expansion.outcome import Outcome, PlannedOutcome
from orcap_app.study.cautions import refusal
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.volunteers import Turnout
from orcap_app.wording import count, in_sentence, listed, money, some


def terms(contract: Contract, currency: str) -> str:
    paid = [f"{name} {money(bonus, currency)}" for name, bonus in contract.bonuses.items() if bonus >= 0.5]
    pay = f" and pay {some(paid, 4)} extra a shift" if paid else ", with no bonus"
    return f"promise {promise(contract.reliability)} on-time starts{pay}"


def _planned(answer: Recommendation, outcome: PlannedOutcome) -> str:
    chosen, currency, built = outcome.chosen, answer.study.currency, count(outcome.chosen.built_rooms, "room")
    if not chosen.works:
        return f"“{option_name(chosen)}” does not work. {reason(outcome.plan, chosen)}"
    if chosen.evening and chosen.contract:
        rooms, hours = chosen.evening.shape.rooms, hours_of(chosen.evening)
        action = (
            f"Build {built} and open {rooms} in the evening, {hours}"
            if chosen.built_rooms
            else f"Open {count(rooms, 'room')} in the evening, {hours}, and build none"
        )
        words = f"{action}: {terms(chosen.contract, currency)}."
    elif not chosen.built_rooms:
        words = f"Use today's rooms: they can take {cases(outcome.scenario.extra_cases)} more cases a day."
    elif (ahead := outcome.decision.advantage) is None:
        words = f"Build {built}. No evening works within the limits."
    else:
        words = (
            f"Build {built}. The best plan with an evening is worth "
            f"{money(abs(ahead), currency, short=True)} {'more' if ahead > 0 else 'less'}."
        )
    if outcome.plan.best.cash.npv < 0:
        return f"No option pays. {'This one loses least. ' * (chosen is outcome.plan.best)}{words}"
    return words


def _unstaffed(answer: Recommendation) -> str:
    def found(each: Turnout) -> str:
        some = each.volunteers
        return f"about {some.value:,.0f} of {each.headcount:,} would agree" if some else f"{each.headcount:,} on staff"

    needs = [f"{each.needed:,} {in_sentence(each.name)} ({found(each)})" for each in answer.unstaffed]
    return f"cannot be staffed: its rota needs {listed(needs)}"


def verdict(answer: Recommendation) -> str:
    decision, contract = answer.decision, answer.contract
    if answer.terms_refused and answer.outcome.refusers:
        return f"{refusal(answer)} Change them on the Contract tab, or go back to the best terms."
    if answer.planned and answer.terms_refused and answer.planned.chosen.works:
        return (
            "No evening on the terms that are fixed ends by "
            f"{answer.planned.plan.frame.need.latest_finish}. Change them, or go back to the best."
        )
    if answer.planned:
        return _planned(answer, answer.planned)
    if contract is None:
        return f"{'Build new rooms' if decision.pays else 'Neither option pays'}. {refusal(answer)}"
    offer = terms(contract, answer.study.currency)
    if not decision.pays:
        return f"Neither option pays. {'Extending' if decision.extends else 'Building'} loses less; to extend, {offer}."
    if decision.extends and answer.unstaffed:
        return (
            f"Do not extend on these terms. It is worth more than building if you {offer}, but it {_unstaffed(answer)}."
        )
    if decision.extends:
        return f"Extend hours: {offer}."
    return f"Build new rooms. Extending is worth less, even if you {offer}."


def value_of(outcome: Outcome) -> float:
    """The net present value of what the outcome recommends."""
    if isinstance(outcome, PlannedOutcome):
        return outcome.chosen.cash.npv
    return outcome.decision.build.npv + max(outcome.decision.advantage or 0, 0)


def negotiation_note(answer: Recommendation) -> list[str]:
    """On terms that were fixed by hand, the verdict on the best ones."""
    if not answer.negotiated:
        return []
    best, loss = verdict(answer.on(answer.best)), value_of(answer.best) - value_of(answer.outcome)
    what = "This plan was fixed by hand" if answer.planned else "These terms are negotiated"
    cost = f", at a cost of {money(loss, answer.study.currency, short=True)} in today's money" * (
        loss >= 0.5 and not answer.terms_refused
    )
    return [f"{what}{cost}. On the best terms the answer is: {best}"]
