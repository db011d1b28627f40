"""What a reader has to know before counting on volunteers."""

import math
from collections.abc import Iterator, Sequence

from orcap_app.planning.sources import KINDS
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.staff.volunteers import Turnout
from orcap_app.wording import chance, count, in_sentence, listed, people, sentence


def cannot_be_staffed(short: Sequence[tuple[str, int, int]]) -> str:
    needs = [f"{needed:,} {in_sentence(name)} ({staff:,} on staff)" for name, needed, staff in short]
    return f"cannot be staffed: its rota needs {listed(needs)}"


def _doubtful_rota(answer: Recommendation) -> Iterator[str]:
    doubtful = [
        f"{chance(each.chance_filled)} for {in_sentence(each.name)}"
        for each in answer.turnouts
        if each.chance_filled is not None and each.chance_filled < answer.study.questions.rota_confidence
    ]
    if doubtful and answer.outcome.recommended:
        noun = answer.kind.noun
        yield f"The {noun} rota may not fill on these terms. The chance that it does is {listed(doubtful)}."


def _unchecked(answer: Recommendation) -> Iterator[str]:
    goal = answer.study.questions.must_win
    lacking = {
        "rankings": [e.name for e in answer.staffed if goal != "average" and e.utility and not e.survey],
        "headcount": [e.name for e in answer.staffed if goal == "rota" and e.survey and not e.category.headcount],
    }
    for what, names in lacking.items():
        if names:
            yield (
                f"{listed(names)}: with no {what}, their {goal} cannot be checked. The terms win only their average "
                "member, which is about half of them."
            )


def _over_half_unasked(answer: Recommendation) -> Iterator[str]:
    for each in answer.turnouts if answer.outcome.recommended else ():
        if each.share is None and each.headcount and each.needed and 2 * each.needed > each.headcount:
            yield (
                f"{each.name}: not surveyed, and the {answer.kind.noun} rota needs {each.needed:,} of the "
                f"{each.headcount:,} on staff. Ask them before counting on so many."
            )


def _populations(answer: Recommendation) -> Iterator[str]:
    for entry in answer.staffed:
        if survey := answer.surveys.get(entry.name):
            yield from (f"{entry.name}: {note}." for note in survey.population_notes if note not in survey.fit.notes)
            if (staff := entry.category.headcount) and staff < survey.fit.respondents:
                yield f"{entry.name}: {people(survey.fit.respondents)} answered, but only {staff:,} are on staff."


def _shared_by_rotas(answer: Recommendation) -> Iterator[str]:
    """The headcount must cover all the shifts, but each one's volunteers are counted as if there were no other."""
    needs: dict[str, list[Turnout]] = {}
    for shift in answer.first_week if answer.recommended else ():
        for each in shift.turnouts:
            if each.headcount and each.needed:
                needs.setdefault(each.name, []).append(each)
    stretched = []
    for name, rotas in needs.items():
        headcount, needed = rotas[0].headcount or 0, sum(each.needed or 0 for each in rotas)
        willing = max(each.volunteers.value if each.volunteers else headcount / 2 for each in rotas)
        if len(rotas) > 1 and needed > willing:
            stretched.append(f"{needed:,} of the {headcount:,} {in_sentence(name)}")
    if stretched:
        yield f"Volunteers are counted for each shift alone. Together the shifts need {listed(stretched)}."


def headcount_limits(answer: Recommendation) -> list[str]:
    """Where too few are on staff for an option to open one more list, which no input of the plan would show."""
    terms = answer.outcome.terms
    if not answer.planned or answer.outcome.copes or math.isinf(terms.most_lists):
        return []
    most = math.floor(terms.most_lists + 1e-9)
    weeks = (year.week for course in answer.outcome.plan.options for year in course.years)
    full_weeks = [week.shifts for week in weeks if week.shifts and week.extra_lists >= most]
    if not full_weeks:
        return []
    kinds = [kind.plural for kind in KINDS if any(kind in week for week in full_weeks)]
    limit = f"{count(most, 'list')} a week" + " between them" * (len(kinds) > 1)
    limits = terms.most_lists_by_category
    scarcest = min((entry.category for entry in answer.staffed), key=lambda each: limits.get(each.name, math.inf))
    staff = f"{scarcest.headcount:,} {in_sentence(scarcest.name)}"
    each = count(answer.study.questions.evenings_a_week, "extra shift")
    return [sentence(f"{listed(kinds)} stop at {limit}, because there are {staff} and a volunteer works {each} a week")]


def doubtful_rotas(answer: Recommendation) -> list[str]:
    return [caution for each in answer.first_week for caution in _doubtful_rota(each)]


def staffing_cautions(answer: Recommendation) -> list[str]:
    unasked = [caution for each in answer.first_week for caution in _over_half_unasked(each)]
    return [*doubtful_rotas(answer), *unasked, *_shared_by_rotas(answer), *_unchecked(answer), *_populations(answer)]
