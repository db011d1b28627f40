"""What a reader has to know before counting on volunteers."""

from collections.abc import Iterator, Sequence

from orcap_app.study.recommendation import Recommendation
from orcap_app.wording import chance, in_sentence, listed, people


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


def staffing_cautions(answer: Recommendation) -> list[str]:
    shifts = [caution for each in answer.first_week for caution in (*_doubtful_rotas(each), *_over_half_unasked(each))]
    return [*shifts, *_unchecked(answer), *_populations(answer)]
