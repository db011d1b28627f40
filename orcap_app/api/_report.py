"""The `report` command."""

from collections.abc import Mapping
from pathlib import Path

from orcap_app.api._answer import Answer, File, about, answer, one_of, reading_data
from orcap_app.api._rankings import RankingFiles
from orcap_app.api._study import WhomToWin, mark_of, open_study
from orcap_app.api._summaries import warnings_of
from orcap_app.errors import InputError
from orcap_app.exhibits.plan.verdict import verdict
from orcap_app.exhibits.reading import reading_table
from orcap_app.progress import command_progress
from orcap_app.report.console import as_text
from orcap_app.report.spreadsheets import write_tables
from orcap_app.study.recommendation import recommend


def report(
    plan: File,
    output: File,
    *,
    rankings: File | None = None,
    cards: File | None = None,
    document: str = "board",
    paper: str | None = None,
    columns: Mapping[str, str] | None = None,
    cells: str | None = None,
    sheet: str | None = None,
    highest_is_best: bool = False,
    win: str | float | None = None,
    confidence: float | None = None,
    evenings_a_week: float | None = None,
) -> Answer:
    """Write the `board` report or the staff `offer` as PDF, or the board's workbook if `output` ends in .xlsx."""
    from orcap_app.report import board, evidence, layout, offer, workbook
    from orcap_app.report.output import start_without_display, write_pdf

    path, kind = Path(output), one_of("document", document, ("board", "offer"))
    if path.suffix.lower() not in (".pdf", ".xlsx" if kind == "board" else ".pdf"):
        raise InputError(f"{path}: the name must end in .pdf, or in .xlsx for the board's workbook.")
    files = RankingFiles(rankings, cards, columns, cells, sheet, highest_is_best)
    study, read, notes = open_study(plan, files, WhomToWin(win, confidence, evenings_a_week))
    study = study.with_value("printing.paper", one_of("paper", paper or study.printing.paper, ("A4", "Letter")))
    with about(plan):
        gathered = evidence.gather(study, command_progress.get()) if kind == "board" else None
        found = gathered.answer if gathered else recommend(study, allow_provisional=True).for_print()
        pages = board.board_report(gathered) if gathered else offer.staff_offer(found)
    if gathered and path.suffix.lower() == ".xlsx":
        write_tables(path, workbook.workbook_tables(gathered))
    else:
        start_without_display()
        write_pdf(layout.Printout(pages), path)
    if kind == "offer" and not found.recommended and found.proposal and found.proposal.outcome:
        notes.append("No extra shift is recommended, so the offer is headed as a draft.")
    return answer(
        {"file": str(path)} | reading_data(read),
        as_text(verdict(found), *map(reading_table, read), f"Wrote {path}"),
        mark_of(study) + notes + warnings_of(found),
    )
