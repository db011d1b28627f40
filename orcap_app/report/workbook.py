"""The numbers behind the board report, a sheet per table."""

from collections.abc import Iterator
from dataclasses import replace

from orcap_app import __version__
from orcap_app.exhibits.inputs.assumptions import assumptions, examples_left, why_illustrative
from orcap_app.exhibits.inputs.staff import staff_assumptions
from orcap_app.exhibits.offers.agreement import differences
from orcap_app.exhibits.offers.sign_ups import cost_of_the_answers, sign_ups_tables, standing_sentences
from orcap_app.exhibits.plan import acceptance, confidence, contract, sensitivity
from orcap_app.exhibits.plan.verdict import money_sentence, negotiation_note, story_of, terms_sentence, verdict
from orcap_app.exhibits.plan.waiting import waiting_chart
from orcap_app.exhibits.rooms import blocks, day, frontier
from orcap_app.exhibits.survey import fit
from orcap_app.exhibits.table import Table
from orcap_app.report import paper_case
from orcap_app.report.evidence import Evidence
from orcap_app.report.following_rates import money_tables
from orcap_app.study.cautions.general import PROVISIONAL, cautions, illustrative
from orcap_app.study.recommendation import Recommendation


def _summary(evidence: Evidence) -> Table:
    answer, study = evidence.answer, evidence.answer.study
    shifts = [each for each in answer.first_week if each.outcome.shift and answer.recommended]
    warnings = [*differences(answer), *negotiation_note(answer), *cautions(answer), *examples_left(study)]
    of_the_years = {
        "The standard": evidence.standard,
        "Cash": story_of(answer).lowest_point(),
        "An overrun": evidence.overrun,
    }
    rows = [
        ("Hospital", study.scenario.hospital.name),
        ("Recommendation", verdict(answer)),
        *([("Standing", PROVISIONAL)] * answer.provisional),
        *(("Terms", terms_sentence(each)) for each in shifts),
        *(
            ("Who has said yes", words)
            for words in (*standing_sentences(answer).values(), *cost_of_the_answers(answer))
        ),
        ("Money", money_sentence(answer)),
        *((label, words) for label, words in of_the_years.items() if words),
        *(("Today's lists", words) for words in evidence.efficiency),
        ("How sure", confidence.confidence_sentence(answer, evidence.spread)),
        *((illustrative(study), words) for words in why_illustrative(study)),
        *(("Caution", caution) for caution in warnings),
        ("Made with", f"orcap {__version__}"),
    ]
    return Table("Summary", ("", study.printing.title), rows)


def _plan(answer: Recommendation) -> Iterator[Table]:
    yield from money_tables(answer)
    if chart := waiting_chart(answer.outcome):
        yield chart.table()
    for each in answer.first_week if answer.recommended else ():
        assert each.contract
        noun = each.kind.noun.capitalize()
        yield replace(contract.terms_table(each, each.contract), title=f"{noun} terms")
        if each.day:
            yield day.timetable(each.day, f"{noun} timetable")
        if (volunteers := acceptance.turnout_table(each)).rows:
            yield replace(volunteers, title=f"{noun} volunteers")


def workbook_tables(evidence: Evidence) -> list[Table]:
    answer = evidence.answer
    tables = [_summary(evidence), *(_plan(answer) if answer.planned else paper_case.sheets(evidence))]
    tables += sign_ups_tables(answer)
    tables.append(sensitivity.swings_table(answer, evidence.swings))
    if evidence.spread:
        tables.append(confidence.intervals_table(answer, evidence.spread))
    tables.append(fit.coefficients_table(answer.shown))
    if not isinstance(evidence.rooms, str):
        tables.append(frontier.points_table(evidence.rooms[0]))
    if isinstance(evidence.blocks, tuple):
        found, moved = evidence.blocks
        tables += [blocks.services_table(found.blocks), blocks.waits_table(found), blocks.moves_table(moved)]
    tables += [*assumptions(answer.study), *staff_assumptions(answer)]
    return [table for table in tables if not table.is_empty]
