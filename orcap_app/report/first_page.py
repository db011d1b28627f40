"""Page one of the board report: all that a board needs in order to decide."""

from collections.abc import Iterator
from dataclasses import replace

from orcap_app.exhibits.inputs.assumptions import examples_left, why_illustrative
from orcap_app.exhibits.offers.agreement import differences
from orcap_app.exhibits.offers.sign_ups import sign_ups_table, standing_sentences
from orcap_app.exhibits.plan import acceptance, confidence, contract, decision, options, picture, sensitivity
from orcap_app.exhibits.plan.growth import growth_sentence
from orcap_app.exhibits.plan.obstacles import reasons
from orcap_app.exhibits.plan.verdict import negotiation_note, verdict
from orcap_app.exhibits.rooms.day import promise
from orcap_app.exhibits.table import Table
from orcap_app.planning.expansion.outcome import PlannedOutcome
from orcap_app.report.document import Block, Figure, Text, Tiles, bullets
from orcap_app.report.evidence import Evidence
from orcap_app.report.frame import signatures
from orcap_app.study.cautions.general import cautions
from orcap_app.study.recommendation import Recommendation
from orcap_app.wording import clock, count, horizon, long_date, money

CAUTIONS_SHOWN = 2
_OPTIONS_SHOWN = 5
_TURNING_POINTS = 2


def _marked_if_agreed(terms: Table, answer: Recommendation) -> Table:
    day = next((agreed.agreed_on for agreed in answer.study.agreements.values()), None)
    return (
        replace(terms, title=f"{terms.title}, as agreed on {long_date(day)}")
        if day and not differences(answer)
        else terms
    )


def _planned(answer: Recommendation, outcome: PlannedOutcome) -> Iterator[Block]:
    yield Text(options.need_sentence(outcome.plan))
    yield Figure((picture.years_chart(outcome.chosen), picture.week_chart(outcome.chosen)), 235)
    yield options.options_table(outcome, _OPTIONS_SHOWN)
    yield from bullets(reasons(outcome.plan, options.shown_options(outcome, _OPTIONS_SHOWN), 1))
    if answer.recommended:
        yield _marked_if_agreed(contract.week_terms_table(answer), answer)


def _as_in_the_paper(answer: Recommendation) -> Iterator[Block]:
    outcome, currency, evening = answer.decision, answer.study.currency, answer.day
    over = horizon(answer.study.scenario.expansion.horizon_years)
    if answer.contract is None or outcome.advantage is None:
        yield Tiles([(money(outcome.build.npv, currency, short=True), f"net present value of building, over {over}")])
    else:
        gap = money(abs(outcome.advantage), currency, short=True)
        figures = [(str(gap), f"better by {'extending' if outcome.extends else 'building'}, over {over}")]
        if answer.recommended:
            figures.append(
                (
                    promise(answer.contract.reliability),
                    f"of evening cases on time, against {promise(answer.today)} today",
                )
            )
            figures.append((money(answer.contract.bonus_cost, currency), "in bonuses per shift"))
        yield from [] if answer.unstaffed and outcome.extends else [Tiles(figures)]
    yield Text("The money", "subheading")
    words = [
        f"The choice is to build {count(answer.outcome.shift_rooms, 'room')} for "
        f"{money(outcome.build.outlay, currency, short=True)}, or to open as many in the evening"
        + (f", from {clock(evening.opens)} to {clock(evening.opens + evening.home_by)}." if evening else ".")
    ]
    words += [decision.money_sentence(answer), decision.break_even_sentence(answer)] if answer.contract else []
    yield Text(" ".join(words))
    yield decision.options_table(answer)
    if answer.contract and answer.recommended:
        yield _marked_if_agreed(contract.board_terms_table(answer, answer.contract), answer)


def _who_has_said_yes(answer: Recommendation) -> Iterator[Block]:
    if not (said := standing_sentences(answer)):
        return
    yield Text("Who has said yes", "subheading")
    predicted = {each.kind: acceptance.hardest_sentence(each) for each in answer.first_week if each.recommended}
    kinds = dict.fromkeys([*predicted, *answer.signed])
    yield from bullets([f"{words} {predicted.get(kind, '')}".strip() for kind, words in zip(kinds, said, strict=True)])
    if answer.signed and (table := sign_ups_table(answer)).rows:
        yield replace(table, title="")


def _what_would_turn_it(evidence: Evidence) -> list[str]:
    answer, growth = evidence.answer, evidence.growth
    found = (
        [growth_sentence(answer.planned.plan, growth)]
        if growth and answer.planned and not answer.planned.picked
        else []
    )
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
    yield from _planned(answer, answer.planned) if answer.planned else _as_in_the_paper(answer)
    yield from _who_has_said_yes(answer)
    yield Text("What would turn it", "subheading")
    yield from bullets(_what_would_turn_it(evidence))
    if warnings := cautions(answer):
        rest = len(warnings) - CAUTIONS_SHOWN
        yield Text("Take care" + f" ({rest} more at the end of this report)" * (rest > 0), "subheading")
        yield from bullets(warnings[:CAUTIONS_SHOWN])
    yield from (Text(words, "caption") for words in (*why_illustrative(answer.study), *examples_left(answer.study)))
    yield signatures("Decided for the board by")
