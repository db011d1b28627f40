"""The board report: the decision on page one, and then the evidence."""

import tomllib
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from typing import Any

from orcap_app.exhibits.inputs.assumptions import assumptions
from orcap_app.exhibits.plan import acceptance, confidence, contract, decision, money, options, sensitivity, shift
from orcap_app.exhibits.rooms import blocks, day, frontier
from orcap_app.exhibits.survey import fit
from orcap_app.exhibits.survey import utilities as survey
from orcap_app.planning.expansion.outcome import PaperOutcome
from orcap_app.report.document import Block, Document, Figure, NewPage, SideBySide, Text, bullets
from orcap_app.report.evidence import Evidence
from orcap_app.report.first_page import CAUTIONS_SHOWN, first_page
from orcap_app.report.frame import PROVISIONAL, framed
from orcap_app.shipped import RESOURCES
from orcap_app.study.cautions.general import IDEAL_WAIT, cautions, illustrative
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.settings import Section
from orcap_app.wording import count, listed

_TURNING_POINTS = 6


@cache
def _passages() -> dict[str, Any]:
    return tomllib.loads((RESOURCES / "report.toml").read_text(encoding="utf-8"))


def _planned_shifts(answer: Recommendation) -> Iterator[Block]:
    yield Text("The shifts", "heading")
    charts = []
    for each in answer.first_week:
        assert each.planned and each.planned.staffed and each.planned.shift
        yield Text(shift.shift_sentence(each.planned.staffed))
        charts.append(shift.shift_chart(each.planned.shift, each.planned.plan.limits[each.kind].latest_finish))
    yield Figure(tuple(charts), 130 + 24 * min(max(len(chart.y.names) for chart in charts), 12) + 20 * len(charts))
    yield from [Text(shift.lists_sentence(answer.lists))] if answer.lists else []
    for each in answer.first_week:
        if each.backtest:
            yield Text(shift.backtest_sentence(each.backtest))
            yield shift.backtest_table(each.backtest)


def _contract(evidence: Evidence) -> Iterator[Block]:
    answer = evidence.answer
    if answer.planned:
        yield from _planned_shifts(answer) if answer.recommended else ()
        return
    yield Text(
        "The evening and its terms" if answer.recommended else "The best evening, which is not recommended", "heading"
    )
    if answer.day:
        yield Figure(
            (day.day_chart(answer.day, "A full evening on these terms"),), 110 + 30 * min(len(answer.day.late_ends), 12)
        )
    yield Text(
        "On-time starts are bought once, with buffers between cases, and benefit everyone in the room. A bonus is paid "
        "to each person. The best contract raises reliability until more buffers would cost more "
        "than the bonuses saved."
    )
    if evidence.curves:
        yield Figure((contract.contract_chart(answer, evidence.curves),))
        yield contract.rivals_table(answer)


def _money(evidence: Evidence) -> Iterator[Block]:
    answer = evidence.answer
    yield Text("The money", "heading")
    if planned := answer.planned:
        yield money.value_table(planned)
        yield from [options.years_table(planned.chosen)] if planned.chosen.name else []
    else:
        by_promise = (decision.advantage_chart(answer, evidence.curves),) if evidence.curves else ()
        yield Figure((decision.cash_chart(answer), *by_promise))


def _survey(evidence: Evidence) -> Iterator[Block]:
    answer = evidence.answer
    if not (surveys := [entry.survey for entry in answer.shown if entry.survey]):
        return
    yield Text("What staff want", "heading")
    excluded = sum(response.excluded for response in answer.study.responses)
    words = [survey.prices_sentence(answer.study, surveys)]
    words += [f"{count(excluded, 'ranking')} excluded by the facilitator."] * bool(excluded)
    if typed := [entry.name for entry in answer.shown if entry.utility and not entry.survey]:
        words.append(
            f"{listed(typed)} were not surveyed here. Their views are taken from the figures that were entered."
        )
    if answer.recommended and any(party.goal for party in answer.terms.parties):
        words.append("These are averages. The terms are priced on those who would volunteer.")
    yield Text(" ".join(words))
    yield survey.prices_table(answer.study, surveys)
    for each in answer.first_week if answer.recommended else ():
        if (table := acceptance.turnout_table(each)).rows:
            yield table
        yield from map(Text, acceptance.price_of_more(each))


def _confidence(evidence: Evidence) -> Iterator[Block]:
    answer = evidence.answer
    turning = sensitivity.nearest(evidence.swings, _TURNING_POINTS)
    spread = evidence.spread if answer.recommended else None
    yield from [Text("What could change the decision", "heading")] * bool(spread or turning)
    if turning:
        yield sensitivity.turning_table(answer, turning)
    if spread:
        yield confidence.intervals_table(answer, spread)
        yield Text(" ".join(confidence.confidence_notes(spread)), "caption")


def _frontier(evidence: Evidence) -> Iterator[Block]:
    yield Text("Today's rooms", "heading")
    if isinstance(evidence.rooms, str):
        yield Text(evidence.rooms)
        return
    surface, now = evidence.rooms
    backlog = day.backlog_note(evidence.answer.study.scenario)
    yield Text(" ".join([day.day_sentence(now, bool(backlog)), *(backlog or [IDEAL_WAIT])]))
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
    # The longer table runs on under the shorter, so that the two columns are level.
    half = max((len(hospital.rows) + len(costs.rows) + 1) // 2, len(hospital.rows))
    if moved := costs.rows[half:]:
        hospital = replace(hospital, title="The hospital today, and the costs", rows=[*hospital.rows, *moved])
    yield SideBySide((hospital, replace(costs, rows=costs.rows[:half])))
    yield from pools
    if isinstance(evidence.blocks, tuple):
        yield blocks.services_table(evidence.blocks[0].blocks)


def _method(evidence: Evidence) -> Iterator[Block]:
    answer, passages = evidence.answer, _passages()
    kind = "outlook" if answer.study.scenario.outlook else "plan" if answer.planned else "paper"
    ranked = ["rankings"] * any(entry.survey for entry in answer.staffed)
    yield Text("Limits", "heading")
    yield from bullets([limit for key in ("always", kind, *ranked) for limit in passages["limits"][key]])
    yield Text("Method", "heading")
    yield Text(" ".join(passages["method"][key] for key in ("always", kind, *ranked)))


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
    "money": ("The money", _money),
    "contract": ("The shifts", _contract),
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
        caveat=PROVISIONAL * evidence.answer.provisional,
    )
