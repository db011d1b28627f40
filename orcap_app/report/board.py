"""The board report: the decision on page one, and then the evidence."""

import tomllib
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from typing import Any

from orcap_app.exhibits.inputs.assumptions import assumptions
from orcap_app.exhibits.inputs.staff import staff_assumptions
from orcap_app.exhibits.plan import acceptance, confidence, sensitivity, shift
from orcap_app.exhibits.plan.paper_case import curve_note, slopes_table
from orcap_app.exhibits.plan.unit_costs import unit_costs_chart, unused_sources
from orcap_app.exhibits.plan.verdict import story_of
from orcap_app.exhibits.rooms import blocks, day, frontier, lists
from orcap_app.exhibits.survey import fit
from orcap_app.exhibits.survey import utilities as survey
from orcap_app.planning.expansion.paper_case import PaperOutcome
from orcap_app.planning.rooms.day_lists import day_lists
from orcap_app.report import paper_case
from orcap_app.report.document import Block, Document, Figure, NewPage, SideBySide, Text, bullets
from orcap_app.report.evidence import Evidence
from orcap_app.report.first_page import CAUTIONS_SHOWN, first_page
from orcap_app.report.frame import framed
from orcap_app.shipped import RESOURCES
from orcap_app.study.cautions.general import IDEAL_WAIT, PROVISIONAL, cautions, illustrative
from orcap_app.study.settings import USUAL_SECTIONS, Section
from orcap_app.wording import count, listed

_TURNING_POINTS = 6
_MOST_PAGES = 5
"""With the usual sections."""


@cache
def _passages() -> dict[str, Any]:
    return tomllib.loads((RESOURCES / "report.toml").read_text(encoding="utf-8"))


def _shifts(evidence: Evidence) -> Iterator[Block]:
    answer = evidence.answer
    if not answer.recommended:
        return
    yield Text("The shifts", "heading")
    charts = []
    for each in answer.first_week:
        assert each.outcome.staffed
        yield Text(shift.shift_sentence(each.outcome.staffed))
        if timetabled := each.outcome.timetabled:
            charts.append(shift.shift_chart(timetabled, each.outcome.limits[each.kind].latest_finish))
    if charts:
        yield Figure(tuple(charts), 130 + 24 * min(max(len(chart.y.names) for chart in charts), 12) + 20 * len(charts))
    yield from [Text(shift.lists_sentence(answer.lists))] if answer.lists else []
    for each in answer.first_week:
        if each.backtest:
            yield Text(shift.backtest_sentence(each.backtest))
            yield shift.backtest_table(each.backtest)


def _money(evidence: Evidence) -> Iterator[Block]:
    story = story_of(evidence.answer)
    yield Text("The money", "heading")
    chart = unit_costs_chart(evidence.answer)
    yield Figure((chart,), 72 + 16 * len(chart.y.names))
    yield from bullets(unused_sources(evidence.answer))
    yield from (story.money_table(), *story.forecast())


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
    on_volunteers = answer.study.questions.must_win != "average" and any(party.goal for party in answer.terms.parties)
    if answer.recommended and on_volunteers:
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
    if (scenario := evidence.answer.study.scenario).hospital.day_lists == "hours":
        yield from (Text(lists.lists_sentence(day_lists(scenario))), lists.lists_figures(day_lists(scenario)))
        return
    if isinstance(evidence.rooms, str):
        yield Text(evidence.rooms)
        return
    surface, now = evidence.rooms
    backlog = day.backlog_note(scenario)
    yield Text(" ".join([day.day_sentence(now, bool(backlog)), *(backlog or [IDEAL_WAIT])]))
    yield Figure((frontier.trade_off_chart(surface),), 230)
    yield frontier.steps_table(surface)


def _block_time(evidence: Evidence) -> Iterator[Block]:
    if evidence.blocks is None:
        return
    yield Text("Block time and the standby list", "heading")
    if isinstance(evidence.blocks, str):
        yield Text(evidence.blocks)
        return
    found, moved = evidence.blocks
    unsettled = ["Some blocks are nearly full, so real waits may be longer still."] * bool(
        found.as_typed.days < found.blocks.days_to_settle
    )
    yield Text(
        " ".join(
            [
                blocks.findings_sentence(found, evidence.answer.study.scenario),
                *blocks.shortfalls(found.blocks),
                *unsettled,
            ]
        )
    )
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
    yield from staff_assumptions(evidence.answer)
    if isinstance(evidence.blocks, tuple):
        yield blocks.services_table(evidence.blocks[0].blocks)


def _method(evidence: Evidence) -> Iterator[Block]:
    answer, passages = evidence.answer, _passages()
    kind = story_of(answer).passages
    ranked = ["rankings"] * any(entry.survey for entry in answer.staffed)
    yield Text("Limits", "heading")
    yield from bullets([limit for key in ("always", kind, *ranked) for limit in passages["limits"][key]])
    yield Text("Method", "heading")
    always, *others = (passages["method"][key] for key in ("always", kind, *ranked))
    yield Text(" ".join([always.format(aim=acceptance.aim_sentence(answer)), *others]))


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
        yield slopes_table(answer.best)
        yield Text(curve_note(answer.best), "caption")
    yield from bullets(sensitivity.bounds(answer))
    yield sensitivity.swings_table(answer, evidence.swings)


SECTIONS: dict[Section, tuple[str, Callable[[Evidence], Iterator[Block]]]] = {
    "money": ("The money", _money),
    "contract": ("The shifts", _shifts),
    "survey": ("What staff want", _survey),
    "confidence": ("What could change the decision", _confidence),
    "frontier": ("Today's rooms", _frontier),
    "block_time": ("Block time, if there are services", _block_time),
    "method": ("Limits and method", _method),
    "assumptions": ("Assumptions", _assumptions),
    "appendix": ("Appendix: the mathematics", _appendix),
}


def board_report(evidence: Evidence) -> Document:
    study = evidence.answer.study
    writers = {key: write for key, (_, write) in SECTIONS.items()} | (
        {} if evidence.answer.planned else paper_case.SECTIONS
    )
    later = [block for key, write in writers.items() if key in study.printing.sections for block in write(evidence)]
    if rest := cautions(evidence.answer)[CAUTIONS_SHOWN:]:
        later += [Text("Further cautions", "heading"), *bullets(rest)]
    document = framed(
        study,
        study.printing.title,
        [*first_page(evidence), NewPage(unless_short=True), *later],
        illustrative(study),
        one_page=True,
        caveat=PROVISIONAL * evidence.answer.provisional,
    )
    return replace(document, most_pages=_MOST_PAGES if set(study.printing.sections) <= set(USUAL_SECTIONS) else None)
