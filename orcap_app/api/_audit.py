"""The `audit` command."""

from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any

from orcap_app.api._answer import Answer, File, about, answer, one_of, reading_data, skipped_data
from orcap_app.api._logs import open_log
from orcap_app.api._study import read_study
from orcap_app.errors import InputError
from orcap_app.exhibits.logs.audit import agreement_sentence, audit_sentence, audit_table, breaches_table, rule
from orcap_app.exhibits.logs.audit_basis import cautions, how_told, left_out_table
from orcap_app.exhibits.reading import reading_table
from orcap_app.files.logs.reader import ReadLog
from orcap_app.files.shift_column import marked_rows
from orcap_app.planning.logs import audit as auditing
from orcap_app.planning.logs.finding_lists import Scope
from orcap_app.planning.sources import KINDS
from orcap_app.report.console import as_text
from orcap_app.study.model import Study
from orcap_app.study.offers.agreement import terms_to_audit

_BREACHES_LISTED = 10


def _data(found: auditing.Audit, read: ReadLog) -> dict[str, Any]:
    data: dict[str, Any] = {
        "verdict": found.verdict,
        "days": found.days,
        "lists": len(found.lists),
        "cases": found.cases,
    }
    parts = {
        "reliability": found.starts,
        "handover": found.handover,
        "finished": found.finish,
        "as_agreed": found.terms,
    }
    for key, part in parts.items():
        data[key] = part and part.delivered.value
        data[f"{key}_interval"] = part and [part.delivered.low, part.delivered.high]
    broken = [part for part in found.parts.values() if part.verdict == found.verdict == "broken"]
    left_out = sorted((row, reason.value) for reason, rows in found.found.left_out.items() for row in rows)
    return data | {
        "broken": [key for key, part in parts.items() if any(part is own for own in broken)],
        "told_by": found.found.method,
        "left_out": skipped_data(read.records.rejected(row, reason) for row, reason in left_out),
        "skipped": skipped_data(read.skipped),
        **reading_data([read.reading]),
    }


def _write_page(study: Study, found: auditing.Audit, path: Path) -> None:
    from orcap_app.report.audit_page import audit_page
    from orcap_app.report.layout import Printout
    from orcap_app.report.output import start_without_display, write_pdf

    start_without_display()
    write_pdf(Printout(audit_page(study, found)), path)


def audit(
    study: File,
    log: File,
    *,
    output: File | None = None,
    shift_column: str | None = None,
    shift_values: Sequence[str] = (),
    rooms: Sequence[str] = (),
    since: date | None = None,
    until: date | None = None,
    columns: Mapping[str, str] | None = None,
    unit: str | None = None,
    dates: str | None = None,
    sheet: str | None = None,
    time_zone: str | None = None,
    shift: str | None = None,
) -> Answer:
    """Set the hospital's whole `log` against the study's agreement, and write the page as PDF if there is an `output`.

    The shift's cases are those with one of `shift_values` under `shift_column`, or those in `rooms` from the agreed
    start, or else are told by the agreed timetable.
    """
    if output is not None and Path(output).suffix.lower() != ".pdf":
        raise InputError(f"{Path(output)}: the name must end in .pdf.")
    if bool(shift_column) != bool(shift_values):
        raise InputError("--shift-column and --shift-value go together: a heading, and what marks the shift under it.")
    opened, notes = read_study(study)
    with about(study):
        agreed = terms_to_audit(opened, one_of("shift", shift, KINDS) if shift else None)
    read, reading_notes = open_log(log, columns, unit, dates, sheet, time_zone)
    marked = marked_rows(read.records, shift_column, shift_values) if shift_column else None
    with about(log):
        found = auditing.audit(
            read.cases, agreed, Scope(marked, tuple(rooms), since, until), opened.agreements.values()
        )
    data = _data(found, read)
    if output is not None:
        _write_page(opened, found, Path(output))
        data["file"] = str(Path(output))
    if not opened.agreements:
        notes.append(agreement_sentence(None))
    elif shift is None and len(opened.agreements) > 1:
        first, *others = opened.agreements
        hints = (f"--shift {kind} gives the {kind.noun}'s." for kind in others)
        notes.append(f"This is the {first.noun}'s audit. {' '.join(hints)}")
    summary = as_text(
        audit_sentence(found),
        agreement_sentence(agreed) if agreed.agreed_on else "",
        audit_table(found),
        rule(agreed),
        breaches_table(found, _BREACHES_LISTED) if found.breaches else "",
        how_told(found),
        left_out_table(found, read.records.place) if found.found.left_out else "",
        reading_table(read.reading),
        f"Wrote {data['file']}" if output is not None else "",
    )
    return answer(data, summary, [*notes, *cautions(found), *reading_notes])
