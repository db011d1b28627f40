"""Page one of the board report: all that a board needs in order to decide."""

from collections.abc import Iterator
from dataclasses import replace

from orcap_app.exhibits.inputs.assumptions import examples_left, why_illustrative
from orcap_app.exhibits.offers.agreement import differences, marked_if_agreed
from orcap_app.exhibits.offers.sign_ups import cost_of_the_answers, sign_ups_tables, standing_sentences
from orcap_app.exhibits.plan import acceptance, confidence, contract, options, picture, sensitivity
from orcap_app.exhibits.plan.growth import growth_sentence
from orcap_app.exhibits.plan.obstacles import reasons
from orcap_app.exhibits.plan.overrun import why_not_build
from orcap_app.exhibits.plan.verdict import negotiation_note, story_of, verdict
from orcap_app.report import paper_case
from orcap_app.report.document import Block, Figure, Text, bullets
from orcap_app.report.evidence import Evidence
from orcap_app.report.frame import signatures
from orcap_app.study.cautions.general import cautions
from orcap_app.study.cautions.staffing import headcount_limits
from orcap_app.study.recommendation import Recommendation

CAUTIONS_SHOWN = 2
PICTURES_SHOWN = 2
_OPTIONS_SHOWN = 5
_TURNING_POINTS = 2


def _plan(evidence: Evidence) -> Iterator[Block]:
    answer = evidence.answer
    story, outcome = story_of(answer), answer.outcome
    yield Text(story.need_sentence())
    yield Figure(tuple(picture.pictures(outcome).values())[:PICTURES_SHOWN], 235)
    yield story.options_table(_OPTIONS_SHOWN)
    failing = reasons(answer, options.shown_options(outcome, _OPTIONS_SHOWN), 1)
    yield from bullets([*failing, *why_not_build(outcome.plan), *headcount_limits(answer)])
    if money := f"{evidence.standard} {story.lowest_point()}".strip():
        yield Text(money)
    if answer.recommended:
        yield marked_if_agreed(contract.week_terms_table(answer), answer)


def _who_has_said_yes(answer: Recommendation) -> Iterator[Block]:
    if not (said := standing_sentences(answer)):
        return
    yield Text("Who has said yes", "subheading")
    predicted = {each.kind: acceptance.whom_it_wins(each) for each in answer.first_week if each.recommended}
    each_shift = [f"{words} {predicted.get(kind, '')}".strip() for kind, words in said.items()]
    yield from bullets([*each_shift, *cost_of_the_answers(answer)])
    yield from (replace(table, title="") for table in sign_ups_tables(answer))


def _what_would_turn_it(evidence: Evidence) -> list[str]:
    answer, growth = evidence.answer, evidence.growth
    found = [growth_sentence(answer.outcome.plan, growth)] if growth and not answer.outcome.picked else []
    found += [evidence.overrun] if evidence.overrun else []
    found += sensitivity.turning_points(answer, evidence.swings, _TURNING_POINTS)
    if answer.contract and evidence.spread:
        sure = confidence.confidence_sentence(answer, evidence.spread)
        found.append(f"{sure} {confidence.more_people_sentence(answer, evidence.spread)}")
    return found


def first_page(evidence: Evidence) -> Iterator[Block]:
    answer = evidence.answer
    yield Text(verdict(answer), "answer")
    yield from (
        Text(note, "warning")
        for note in [*differences(answer), *negotiation_note(answer), *acceptance.reversal(answer)]
    )
    yield from _plan(evidence) if answer.planned else paper_case.first_page(answer)
    yield from _who_has_said_yes(answer)
    if evidence.efficiency:
        yield from (Text("More from today's lists", "subheading"), *bullets(evidence.efficiency))
    yield Text("What would turn it", "subheading")
    yield from bullets(_what_would_turn_it(evidence))
    if warnings := cautions(answer):
        rest = len(warnings) - CAUTIONS_SHOWN
        yield Text("Take care" + f" ({rest} more at the end of this report)" * (rest > 0), "subheading")
        yield from bullets(warnings[:CAUTIONS_SHOWN])
    yield from (Text(words, "caption") for words in (*why_illustrative(answer.study), *examples_left(answer.study)))
    yield signatures("Decided for the board by")
