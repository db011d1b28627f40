"""What a reader has to know before counting on volunteers."""

import math
from collections.abc import Iterator, Sequence

from orcap_app.planning.expansion.week.menu import AnyShift
from orcap_app.planning.rooms.longer_lists import LongerLists
from orcap_app.planning.sources import KINDS
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.staff.volunteers import Turnout
from orcap_app.wording import chance, count, in_sentence, listed, people


def cannot_be_staffed(short: Sequence[tuple[str, int, int]]) -> str:
    needs = [f"{needed:,} {in_sentence(name)} ({staff:,} on staff)" for name, needed, staff in short]
    return f"cannot be staffed: its rota needs {listed(needs)}"


def _doubtful_rotas(answer: Recommendation) -> Iterator[str]:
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
    """Each shift's rota is checked alone, as if nobody were on another."""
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
        yield f"Each rota is checked alone. Together they need {listed(stretched)}, unless some work more than one."


def headcount_limits(answer: Recommendation) -> list[str]:
    """Where too few are on staff for an option to open one more list, which no input of the plan would show."""
    staffed = [entry.category for entry in answer.staffed if entry.category.headcount]
    if not (answer.planned and staffed) or answer.outcome.copes:
        return []
    scarcest = min(staffed, key=lambda category: (category.headcount or 0) / category.staff_per_room)
    each, weeks = answer.study.questions.evenings_a_week, (y.week for c in answer.outcome.plan.options for y in c.years)
    most = math.floor((scarcest.headcount or 0) * each / scarcest.staff_per_room + 1e-9)
    full = {kind for week in weeks for kind, own in week.shifts.items() if _lists_a_week(own.shift) >= most}
    words = (
        f"{listed([kind.label for kind in KINDS if kind in full])} stop at {count(most, 'list')} a week, because there "
        f"are {scarcest.headcount:,} {in_sentence(scarcest.name)} and a volunteer works {count(each, 'extra shift')} "
        "a week."
    )
    return [words] if full else []


def _lists_a_week(shift: AnyShift) -> int:
    return shift.a_week if isinstance(shift, LongerLists) else shift.a_week * shift.rooms


def staffing_cautions(answer: Recommendation) -> list[str]:
    shifts = [caution for each in answer.first_week for caution in (*_doubtful_rotas(each), *_over_half_unasked(each))]
    return [*shifts, *_shared_by_rotas(answer), *_unchecked(answer), *_populations(answer)]
