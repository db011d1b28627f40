"""The study's answer in a sentence."""

from orcap_app.exhibits.plan.obstacles import reason
from orcap_app.exhibits.plan.options import cases, option_name, week_name
from orcap_app.exhibits.plan.shift import days_of, hours_of
from orcap_app.exhibits.rooms.day import promise
from orcap_app.planning.expansion.contract.program import Contract
from orcap_app.planning.expansion.outcome import Outcome, PlannedOutcome
from orcap_app.planning.expansion.years.course import Course
from orcap_app.planning.sources import EVENING, WEEKDAYS
from orcap_app.study.cautions.general import refusal
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.staff.volunteers import Turnout
from orcap_app.wording import count, in_sentence, in_words, listed, money, sentence, some


def terms(contract: Contract, currency: str) -> str:
    paid = [f"{name} {money(bonus, currency)}" for name, bonus in contract.bonuses.items() if bonus >= 0.5]
    pay = f" and pay {some(paid, 4)} extra a shift" if paid else ", with no bonus"
    return f"promise {promise(contract.reliability)} on-time starts{pay}"


def terms_sentence(answer: Recommendation) -> str:
    """Of the shift that the contract describes."""
    planned, contract = answer.planned, answer.contract
    if planned is None or planned.shift is None or contract is None:
        return verdict(answer)
    words = f"{days_of(planned.shift)}, {hours_of(planned.shift)}: {terms(contract, answer.study.currency)}"
    if not planned.recommended:
        return f"{verdict(answer)} If there were shifts on {words}."
    assert planned.year is not None
    return sentence(f"from year {planned.year.number}, on {words}" if planned.year.number > 1 else f"on {words}")


def _first_step(course: Course, copes: bool) -> str:
    now, ordered, later = week_name(course.years[0].week), course.first_step.built_rooms, course.first_with()
    rooms = in_words(ordered, "room")
    if now:
        rest = (
            f"order {rooms} within a year" if ordered else "order no room yet" if course.built_rooms else "build none"
        )
        return f"Open {now} now; {rest}."
    if ordered:
        return f"Order {rooms} within a year, and open no extra shift{' yet' * bool(later)}."
    if later or course.built_rooms:
        next_steps = [f"{week_name(later.week)} from year {later.number}"] if later else []
        if opens := next((year.number for year in course.years if year.built_rooms), None):
            next_steps.append(f"a new room from year {opens}")
        return f"Change nothing this year; plan for {listed(next_steps)}."
    if copes:
        return "Use today's rooms: they can take the extra cases."
    if course.name == "nothing":
        return "Open no extra shift and build no room, and send away what today's rooms cannot take."
    return "Open no extra shift and build no room."


def _level_step(answer: Recommendation, outcome: PlannedOutcome) -> str:
    chosen, currency, built = outcome.chosen, answer.study.currency, count(outcome.chosen.built_rooms, "room")
    shifts = [each.shift for each in chosen.years[0].week.shifts.values()]
    if len(shifts) == 1 and outcome.contract and outcome.recommended:
        (shift,) = shifts
        when = "in the evening" if shift.days == WEEKDAYS else f"on {days_of(shift)}"
        action = (
            f"Build {built} and open {shift.shape.rooms} {when}, {hours_of(shift)}"
            if chosen.built_rooms
            else f"Open {count(shift.shape.rooms, 'room')} {when}, {hours_of(shift)}, and build none"
        )
        return f"{action}: {terms(outcome.contract, currency)}."
    if shifts:
        return f"Open {week_name(chosen.years[0].week)}, and build {built if chosen.built_rooms else 'none'}."
    if not chosen.built_rooms:
        return f"Use today's rooms: they can take {cases(outcome.scenario.extra_cases)} more cases a day."
    noun = "an evening" if list(outcome.plan.limits) == [EVENING] else "extra shifts"
    if (rival := outcome.plan.best_with()) is None:
        return f"Build {built}. No plan with {noun} works within the limits."
    ahead = rival.cash.npv - chosen.cash.npv
    gap = f"{money(abs(ahead), currency, short=True)} {'more' if ahead > 0 else 'less'}"
    return f"Build {built}. The best plan with {noun} is worth {gap}."


def _planned(answer: Recommendation, outcome: PlannedOutcome) -> str:
    chosen, plan = outcome.chosen, outcome.plan
    if not chosen.works:
        return f"“{option_name(chosen)}” does not work. {reason(plan, chosen)}"
    if chosen.name:
        return _first_step(chosen, plan.copes)
    # A hospital with no margin expects its options to cost money.
    if plan.best.cash.npv < 0 and outcome.scenario.hospital.margin_per_case:
        return f"No option pays. {'This one loses least. ' * (chosen is plan.best)}{_level_step(answer, outcome)}"
    return _level_step(answer, outcome)


def _unstaffed(answer: Recommendation) -> str:
    def found(each: Turnout) -> str:
        some = each.volunteers if each in answer.turnouts else None
        return f"about {some.value:,.0f} of {each.headcount:,} would agree" if some else f"{each.headcount:,} on staff"

    needs = [
        f"more {in_sentence(each.name)} than have said yes"
        if each.pledges
        else f"{each.needed:,} {in_sentence(each.name)} ({found(each)})"
        for each in answer.unstaffed
    ]
    return f"cannot be staffed: its rota needs {listed(needs)}"


def verdict(answer: Recommendation) -> str:
    decision, contract = answer.decision, answer.contract
    if answer.terms_refused and answer.outcome.refusers:
        return f"{refusal(answer)} Change them on the Contract tab, or go back to the best terms."
    if answer.planned and answer.terms_refused and answer.planned.chosen.works:
        noun = answer.kind.noun
        fault = "is worth opening" if answer.study.scenario.outlook else "ends in time"
        return f"No {noun} on the terms that are fixed {fault}. Change them, or go back to the best."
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
