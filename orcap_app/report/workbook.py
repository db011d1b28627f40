"""The numbers behind the board report, a sheet per table."""

from orcap_app import __version__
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
    plan,
    sensitivity,
    sign_ups,
)
from orcap_app.exhibits.assumptions import assumptions, why_illustrative
from orcap_app.exhibits.table import Table
from orcap_app.exhibits.verdict import negotiation_note, verdict
from orcap_app.planning.expansion.outcome import PaperOutcome
from orcap_app.report.evidence import Evidence
from orcap_app.study.cautions import cautions, illustrative


def workbook_tables(evidence: Evidence) -> list[Table]:
    answer, study = evidence.answer, evidence.answer.study
    summary = [
        ("Hospital", study.scenario.hospital.name),
        ("Recommendation", verdict(answer)),
        ("Money", decision.money_sentence(answer)),
        ("How sure", confidence.confidence_sentence(answer, evidence.spread)),
        *((illustrative(study), words) for words in why_illustrative(study)),
        *(("Caution", caution) for caution in [*negotiation_note(answer), *cautions(answer)]),
        ("Made with", f"orcap {__version__}"),
    ]
    tables = [Table("Summary", ("", study.printing.title), summary)]
    planned = answer.planned
    tables += [plan.options_table(planned), money.value_table(planned)] if planned else [decision.options_table(answer)]
    if answer.contract:
        tables += [contract.terms_table(answer, answer.contract), contract.money_table(answer, answer.contract)]
    tables += [acceptance.turnout_table(answer)] if answer.turnouts else []
    tables += [sign_ups.sign_ups_table(answer)] if answer.signed else []
    if not answer.hidden:  # The price of other terms would give a small group's views away.
        tables += [contract.rivals_table(answer), contract.contract_chart(answer, evidence.curves).table()]
    tables += (
        [contract.slopes_table(answer.best)] if isinstance(answer.best, PaperOutcome) and not answer.hidden else []
    )
    tables += [decision.cash_chart(answer).table(), sensitivity.swings_table(answer, evidence.swings)]
    if evidence.spread:
        tables.append(confidence.intervals_table(answer, evidence.spread))
    if answer.day:
        tables.append(day.timetable(answer.day, "Evening timetable"))
    tables.append(fit.coefficients_table(answer.shown))
    if not isinstance(evidence.rooms, str):
        tables.append(frontier.points_table(evidence.rooms[0]))
    if isinstance(evidence.blocks, tuple):
        found, moved = evidence.blocks
        tables += [blocks.services_table(found.blocks), blocks.waits_table(found), blocks.moves_table(moved)]
    return [*tables, *assumptions(study)]
