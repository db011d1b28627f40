"""The numbers behind the board report, a sheet per table."""

from orcap_app import __version__
from orcap_app.exhibits import blocks, confidence, contract, day, decision, frontier, sensitivity, survey
from orcap_app.exhibits.assumptions import assumptions
from orcap_app.exhibits.table import Table
from orcap_app.report.evidence import Evidence
from orcap_app.study.cautions import cautions, illustrative


def workbook_tables(evidence: Evidence) -> list[Table]:
    answer, study = evidence.answer, evidence.answer.study
    summary = [
        ("Hospital", study.scenario.hospital.name),
        ("Recommendation", contract.verdict(answer)),
        ("Money", decision.money_sentence(answer)),
        ("How sure", confidence.confidence_sentence(evidence.spread)),
        *([("For illustration only", illustrative(study))] if illustrative(study) else []),
        *(("Caution", caution) for caution in [*contract.negotiation_note(answer), *cautions(answer)]),
        ("Made with", f"orcap {__version__}"),
    ]
    tables = [Table("Summary", ("", study.printing.title), summary), decision.options_table(answer)]
    if answer.contract:
        tables += [contract.terms_table(answer, answer.contract), contract.money_table(answer, answer.contract)]
    tables += [contract.rivals_table(answer), contract.slopes_table(answer), contract.contract_chart(answer).table()]
    tables += [decision.cash_chart(answer).table(), sensitivity.swings_table(answer, evidence.swings)]
    if evidence.spread:
        tables.append(confidence.intervals_table(answer, evidence.spread))
    if answer.evening:
        tables.append(day.timetable(answer.evening, "Evening timetable"))
    tables.append(survey.coefficients_table(answer.categories))
    if not isinstance(evidence.rooms, str):
        tables.append(frontier.points_table(evidence.rooms[0]))
    if isinstance(evidence.blocks, tuple):
        found, moved = evidence.blocks
        tables += [blocks.services_table(found.blocks), blocks.waits_table(found), blocks.moves_table(moved)]
    return [*tables, *assumptions(study)]
