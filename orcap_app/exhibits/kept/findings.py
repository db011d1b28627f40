"""What is kept of a recommendation."""

from collections.abc import Iterator
from datetime import date

from orcap_app.exhibits.plan.courses import cases_sent_away
from orcap_app.exhibits.plan.verdict import story_of, terms_sentence, verdict
from orcap_app.exhibits.plan.waiting import standard_met
from orcap_app.study.cards.shift_deck import RELIABILITY
from orcap_app.study.cautions.general import PROVISIONAL, illustrative, mark_words
from orcap_app.study.kept_plan import Findings, KeptPlan
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.staff.prices import price_of_a_shift, worth_of_punctuality
from orcap_app.wording import long_date


def _prices(answer: Recommendation) -> Iterator[tuple[str, str, float | None]]:
    for entry in answer.categories:
        for kind in answer.study.scenario.kinds:
            yield entry.name, kind.value, price_of_a_shift(entry.on(kind).utility)
        yield entry.name, RELIABILITY, worth_of_punctuality(entry.utility)


def findings_of(answer: Recommendation) -> Findings:
    answer, study = answer.on(answer.outcome.of_any_shift()), answer.study
    works = not answer.terms_refused
    course = answer.outcome.chosen if answer.planned and works else None
    has_terms_of_its_own = answer.recommended and answer.planned
    return Findings(
        advice=verdict(answer),
        terms=tuple(map(terms_sentence, answer.first_week)) if has_terms_of_its_own else (),
        caveat=mark_words(PROVISIONAL if answer.provisional else "", illustrative(study)),
        value=story_of(answer).value if works else None,
        doing_nothing=answer.decision.doing_nothing,
        sent_away=cases_sent_away(course) if course and study.scenario.outlook and not course.waiting else None,
        rooms_built=course.built_rooms if course else None,
        lowest_total=float(course.running_total.min()) if course and study.scenario.outlook else None,
        waiting=tuple(state.patients for state in course.waiting) if course else (),
        standard_met=standard_met(course) if course and study.get("scenario.waiting.target_share") else "",
        meets_standard_from=course.meets_standard_from if course else None,
        prices=tuple(_prices(answer)),
        rankings=sum(not response.excluded for response in study.responses),
        sign_ups=len(study.sign_ups),
    )


def kept_on(occasion: str, day: date, answer: Recommendation) -> KeptPlan:
    return answer.study.as_kept(f"{occasion}, {long_date(day)}", findings_of(answer))
