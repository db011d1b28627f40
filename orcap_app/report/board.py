"""The board report: the decision on page one, and then the evidence."""

import tomllib
from collections.abc import Callable, Iterator
from functools import cache

from orcap_app.exhibits import (
    acceptance,
    blocks,
    confidence,
    contract,
    day,
    decision,
    fit,
    frontier,
    money,
    sensitivity,
    shift,
    survey,
)
from orcap_app.exhibits.assumptions import assumptions
from orcap_app.planning.expansion.outcome import PaperOutcome
from orcap_app.report.document import Block, Document, Figure, NewPage, SideBySide, Text, bullets
from orcap_app.report.evidence import Evidence
from orcap_app.report.first_page import CAUTIONS_SHOWN, first_page
from orcap_app.report.frame import framed
from orcap_app.shipped import RESOURCES
from orcap_app.study.cautions import IDEAL_WAIT, cautions, illustrative
from orcap_app.study.settings import Section
from orcap_app.study.utilities import Surveyed
from orcap_app.wording import count, listed

_TURNING_POINTS = 8


@cache
def _passages() -> dict[str, list[str]]:
    return tomllib.loads((RESOURCES / "report.toml").read_text(encoding="utf-8"))


def _contract(evidence: Evidence) -> Iterator[Block]:
    answer, planned = evidence.answer, evidence.answer.planned
    if planned and not planned.shift:
        return
    yield Text(
        "The best evening, if there were one" if planned and not planned.recommended else "The evening and its terms",
        "heading",
    )
    height = 110 + 30 * min(len(answer.day.late_ends), 12) if answer.day else 0
    if planned and planned.shift and planned.staffed:
        yield from [Text(shift.shift_sentence(planned.staffed))] * (not planned.recommended)
        yield Figure((shift.shift_chart(planned.shift, planned.plan.limits[planned.kind].latest_finish),), height + 30)
        yield from [Text(shift.lists_sentence(answer.lists))] if answer.lists else []
        if test := answer.backtest:
            yield Text(shift.backtest_sentence(test))
            yield shift.backtest_table(test)
    elif answer.day:
        yield Figure((day.day_chart(answer.day, "A full evening on these terms"),), height)
    yield Text(
        "On-time starts are bought once, with buffers between cases, and benefit everyone in the room. A bonus is paid "
        "to each person. The best contract raises reliability until more buffers would cost more "
        "than the bonuses saved."
    )
    if not answer.hidden:
        yield Figure((contract.contract_chart(answer, evidence.curves),))
        yield contract.rivals_table(answer)


def _money(evidence: Evidence) -> Iterator[Block]:
    answer = evidence.answer
    yield Text("The money", "heading")
    if planned := answer.planned:
        yield money.value_table(planned)
        if not planned.shift:
            return
        yield Text(f"{decision.money_sentence(answer)} {decision.break_even_sentence(answer)}")
    yield Figure((decision.cash_chart(answer), decision.advantage_chart(answer, evidence.curves)))


def _survey(evidence: Evidence) -> Iterator[Block]:
    answer = evidence.answer
    surveys: list[Surveyed] = [entry.survey for entry in answer.shown if entry.survey]
    if surveys:
        yield Text("What staff want", "heading")
        excluded = sum(response.excluded for response in answer.study.responses)
        left_out = f" {count(excluded, 'ranking')} excluded by the facilitator." if excluded else ""
        yield Text(survey.prices_sentence(answer.study, surveys) + left_out)
        yield survey.prices_table(answer.study, surveys)
        yield Figure((survey.importance_chart(surveys),), 110 + 40 * min(len(surveys), 10))
    if surveys and (typed := [entry.name for entry in answer.shown if entry.utility and not entry.survey]):
        yield Text(f"{listed(typed)} were not surveyed here. Their views are taken from the figures that were entered.")
    if answer.contract and answer.surveys:
        yield Figure((acceptance.acceptance_chart(answer),), 230)
        yield acceptance.turnout_table(answer)


def _confidence(evidence: Evidence) -> Iterator[Block]:
    answer = evidence.answer
    turning = sensitivity.nearest(evidence.swings, _TURNING_POINTS)
    yield from [Text("What could change the decision", "heading")] * bool(answer.contract or turning)
    if answer.contract:
        tornado = sensitivity.tornado_chart(answer, evidence.swings)
        yield Figure((tornado,), 100 + 22 * len(tornado.y.names))
    if turning:
        yield sensitivity.turning_table(answer, turning)
    if evidence.spread and answer.contract:
        yield confidence.intervals_table(answer, evidence.spread)
        yield Text(" ".join(confidence.confidence_notes(evidence.spread)), "caption")


def _frontier(evidence: Evidence) -> Iterator[Block]:
    yield Text("Today's rooms", "heading")
    if isinstance(evidence.rooms, str):
        yield Text(evidence.rooms)
        return
    surface, now = evidence.rooms
    yield Text(f"{day.day_sentence(now)} {IDEAL_WAIT}")
    yield Figure((frontier.trade_off_chart(surface),), 230)
    yield frontier.steps_table(surface)


def _block_time(evidence: Evidence) -> Iterator[Block]:
    if evidence.blocks is None:
        return
    yield Text("Block time and the wait list", "heading")
    if isinstance(evidence.blocks, str):
        yield Text(evidence.blocks)
        return
    found, moved = evidence.blocks
    unsettled = ["Some blocks are nearly full, so real waits may be longer still."] * bool(
        found.as_typed.days < found.blocks.days_to_settle
    )
    yield Text(" ".join([blocks.findings_sentence(found), *blocks.shortfalls(found.blocks), *unsettled]))
    yield Figure((blocks.use_chart(found),), 220)
    yield blocks.waits_table(found)
    yield blocks.compared_rooms_table(found)
    yield Text(blocks.reallocation_sentence(moved))
    if moved.confirmed:
        yield blocks.moves_table(moved)


def _assumptions(evidence: Evidence) -> Iterator[Block]:
    yield Text("Assumptions", "heading")
    hospital, costs, *pools = assumptions(evidence.answer.study)
    yield SideBySide((hospital, costs))
    yield from pools
    if isinstance(evidence.blocks, tuple):
        yield blocks.services_table(evidence.blocks[0].blocks)


def _method(evidence: Evidence) -> Iterator[Block]:
    yield Text("Limits", "heading")
    yield from bullets(_passages()["limits"])
    yield Text("Method", "heading")
    yield from map(Text, [*_passages()["method"], *_passages()["plan" if evidence.answer.planned else "paper"]])
    yield from map(Text, _passages()["acceptance"] if evidence.answer.surveys else ())


def _appendix(evidence: Evidence) -> Iterator[Block]:
    answer = evidence.answer
    yield Text("Appendix: the mathematics", "heading")
    yield from map(Text, _passages()["mathematics"])
    yield survey.utilities_table(answer.shown)
    yield from (fit.fit_table(name, found.fit) for name, found in answer.surveys.items())
    if methods := sorted({survey.method_name(found.fit.method) for found in answer.surveys.values()}):
        yield Text(
            f"The rankings were fitted by {listed(methods)}. The random seed is {answer.study.questions.seed}.",
            "caption",
        )
    if isinstance(answer.best, PaperOutcome) and not answer.hidden:
        yield contract.slopes_table(answer.best)
        yield Text(contract.curve_note(answer.best), "caption")
    yield from bullets(sensitivity.bounds(answer))
    yield sensitivity.swings_table(answer, evidence.swings)


SECTIONS: dict[Section, tuple[str, Callable[[Evidence], Iterator[Block]]]] = {
    "contract": ("The evening and its terms", _contract),
    "money": ("The money", _money),
    "survey": ("What staff want", _survey),
    "confidence": ("What could change the decision", _confidence),
    "frontier": ("Today's rooms", _frontier),
    "block_time": ("Block time, if there are services", _block_time),
    "assumptions": ("Assumptions", _assumptions),
    "method": ("Limits and method", _method),
    "appendix": ("Appendix: the mathematics", _appendix),
}


def board_report(evidence: Evidence) -> Document:
    study = evidence.answer.study
    later = [
        block for key, (_, write) in SECTIONS.items() if key in study.printing.sections for block in write(evidence)
    ]
    if rest := cautions(evidence.answer)[CAUTIONS_SHOWN:]:
        later += [Text("Further cautions", "heading"), *bullets(rest)]
    return framed(
        study,
        study.printing.title,
        [*first_page(evidence), NewPage(unless_short=True), *later],
        illustrative(study),
        one_page=True,
    )
