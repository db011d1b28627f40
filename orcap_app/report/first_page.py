"""Page one of the board report: all that a board needs in order to decide."""

from collections.abc import Iterator

from orcap_app.exhibits import acceptance, confidence, contract, decision, plan, sensitivity
from orcap_app.exhibits.assumptions import examples_left, why_illustrative
from orcap_app.exhibits.day import promise
from orcap_app.exhibits.obstacles import reasons
from orcap_app.exhibits.shift import shift_sentence
from orcap_app.exhibits.sign_ups import sign_ups_table, standing_sentences
from orcap_app.exhibits.verdict import negotiation_note, verdict
from orcap_app.planning.expansion.outcome import PlannedOutcome
from orcap_app.report.document import Block, Text, Tiles, bullets
from orcap_app.report.evidence import Evidence
from orcap_app.study.cautions import cautions
from orcap_app.study.recommendation import Recommendation
from orcap_app.wording import clock, count, horizon, money

CAUTIONS_SHOWN = 3
_OPTIONS_SHOWN = 5


def _punctuality(answer: Recommendation) -> list[tuple[str, str]]:
    words = f"of evening cases on time, against {promise(answer.today)} today"
    return [(promise(answer.contract.reliability), words)] if answer.contract else []


def _planned(answer: Recommendation, outcome: PlannedOutcome) -> Iterator[Block]:
    chosen, currency, ahead = outcome.chosen, answer.study.currency, outcome.decision.advantage
    over = horizon(answer.study.scenario.expansion.horizon_years)
    figures = [(str(money(chosen.npv, currency, short=True)), f"its value in today's money, over {over}")]
    if outcome.recommended and ahead is not None:
        rival = count(outcome.plan.without_shifts.built_rooms, "room")
        figures += [
            (
                money(abs(ahead), currency, short=True),
                f"{'more' if ahead >= 0 else 'less'} than building {rival} with no evening",
            )
        ]
        figures += _punctuality(answer)
    else:
        figures += [(money(chosen.cash.outlay, currency, short=True), "paid at the start")]
        figures += [(money(chosen.cash.yearly, currency, short=True), "more cash a year")]
    yield Tiles(figures)
    yield Text("The need", "subheading")
    yield Text(plan.need_sentence(outcome.plan))
    yield plan.options_table(outcome, _OPTIONS_SHOWN)
    yield from bullets(reasons(outcome.plan, plan.shown_options(outcome, _OPTIONS_SHOWN), 1))
    if outcome.recommended and outcome.year:
        yield Text("The evening", "subheading")
        yield from (Text(shift_sentence(each)) for each in outcome.year.week.shifts.values())


def _as_in_the_paper(answer: Recommendation) -> Iterator[Block]:
    outcome, currency, evening = answer.decision, answer.study.currency, answer.day
    over = horizon(answer.study.scenario.expansion.horizon_years)
    if answer.contract is None or outcome.advantage is None:
        yield Tiles([(money(outcome.build.npv, currency, short=True), f"net present value of building, over {over}")])
    else:
        lead = (
            money(abs(outcome.advantage), currency, short=True),
            f"better by {'extending' if outcome.extends else 'building'}, over {over}",
        )
        yield Tiles(
            [lead, *_punctuality(answer), (money(answer.contract.bonus_cost, currency), "in bonuses per shift")]
        )
    yield Text("The money", "subheading")
    words = [
        f"The choice is to build {count(answer.outcome.shift_rooms, 'room')} for "
        f"{money(outcome.build.outlay, currency, short=True)}, or to open as many in the evening"
        + (f", from {clock(evening.opens)} to {clock(evening.opens + evening.home_by)}." if evening else ".")
    ]
    words += [decision.money_sentence(answer), decision.break_even_sentence(answer)] if answer.contract else []
    yield Text(" ".join(words))
    yield decision.options_table(answer)


def _terms(answer: Recommendation) -> Iterator[Block]:
    if answer.contract and (answer.planned is None or answer.planned.recommended):
        yield contract.board_terms_table(answer, answer.contract)
        if answer.turnouts:
            yield Text("Who would say yes", "subheading")
            yield Text(
                " ".join(
                    [*map(acceptance.turnout_sentence, answer.turnouts), *[acceptance.BRACKETS] * bool(answer.surveys)]
                )
            )
            yield Text(" ".join([acceptance.aim_sentence(answer), *acceptance.price_of_more(answer)]))
    elif any(party.goal for party in answer.terms.parties):
        yield Text(acceptance.aim_sentence(answer))


def first_page(evidence: Evidence) -> Iterator[Block]:
    answer = evidence.answer
    yield Text(verdict(answer), "answer")
    yield from (Text(note, "warning") for note in [*negotiation_note(answer), *acceptance.reversal(answer)])
    yield from _planned(answer, answer.planned) if answer.planned else _as_in_the_paper(answer)
    yield from _terms(answer)
    yield Text(" ".join(standing_sentences(answer)))
    yield from [sign_ups_table(answer)] if answer.signed else []
    yield Text("What would turn it", "subheading")
    yield from bullets(sensitivity.turning_points(answer, evidence.swings))
    if answer.contract:
        more = [confidence.more_people_sentence(answer, evidence.spread)] if evidence.spread else []
        yield Text(" ".join([confidence.confidence_sentence(answer, evidence.spread), *more]), "bullet")
    warnings = cautions(answer)
    rest = len(warnings) - CAUTIONS_SHOWN
    if shown := [
        *warnings[:CAUTIONS_SHOWN],
        *[f"{rest} more at the end of this report."] * (rest > 0),
        *examples_left(answer.study),
        *why_illustrative(answer.study),
    ]:
        yield Text("Take care", "subheading")
        yield from bullets(shown)
