"""Figures from a case log."""

from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path

from orcap_app.api._answer import Answer, File, about, answer, one_of
from orcap_app.errors import InputError
from orcap_app.exhibits import case_log
from orcap_app.files.logs.columns import log_sheet, usual_columns
from orcap_app.files.logs.reader import MINUTES_IN, AmbiguousDates, ReadLog, read_log
from orcap_app.files.tables.reader import read_table
from orcap_app.planning.logs.calibration import DEFAULT_GRACE_MINUTES, Calibration
from orcap_app.planning.logs.case_log import Selection
from orcap_app.report.console import as_text
from orcap_app.wording import count, some


def open_log(
    log: File, columns: Mapping[str, str] | None, unit: str | None, dates: str | None
) -> tuple[ReadLog, list[str]]:
    """The cases, and warnings on how they were read."""
    unit = unit and one_of("unit", unit, tuple(MINUTES_IN))
    order = one_of("dates", dates, ("day-first", "month-first")) if dates else None
    named = dict(columns or {})
    sheet = log_sheet(read_table(Path(log)), tuple(named.values()))
    chosen = {role: sheet.column_named(role, heading) for role, heading in named.items() if heading}
    usual = {
        role: at for role, at in usual_columns(sheet.header).items() if role not in named and at not in chosen.values()
    }
    if "duration" in chosen and "out" not in chosen:
        usual.pop("out", None)
    try:
        read = read_log(sheet, usual | chosen, unit, order)
    except AmbiguousDates as error:
        raise InputError(f"{error} Say which with --dates day-first or --dates month-first.") from None
    notes = list(read.notes)
    for reason in dict.fromkeys(each.reason for each in read.skipped):
        rows = [each.row for each in read.skipped if each.reason == reason]
        notes.append(f"{count(len(rows), 'row')} not used ({reason}): row {some(rows)}.")
    return read, notes


def calibrate(
    log: File,
    *,
    columns: Mapping[str, str] | None = None,
    unit: str | None = None,
    grace: float = DEFAULT_GRACE_MINUTES,
    dates: str | None = None,
    services: Sequence[str] = (),
    rooms: Sequence[str] = (),
    since: date | None = None,
    until: date | None = None,
) -> Answer:
    """`columns` maps a role to its heading, or to "" for none. `dates` is `day-first` or `month-first`."""
    read, notes = open_log(log, columns, unit, dates)
    with about(log):
        found = Calibration(Selection(tuple(services), tuple(rooms), since, until).of(read.log), grace)
    demand = found.demand
    data = {
        "rows": read.rows,
        "cases": len(found.log),
        "skipped": [vars(each) for each in read.skipped],
        "rooms": found.rooms,
        "days": demand and len(demand.working_days),
        "cases_per_day": demand and demand.cases_per_day,
        "in_room_mean_minutes": found.in_room_mean,
        "in_room_sd_minutes": found.spreads.get("nothing"),
        "within_procedure_sd_minutes": found.spreads.get("procedure"),
        "against_booked_sd_minutes": found.spreads.get("booked"),
        "turnover_median_minutes": found.turnover,
        "first_case_on_time": found.first_case_on_time,
        "reliability": found.reliability,
        "grace_minutes": float(grace),
        "overlaps": len(found.log.overlapping_rows),
    }
    notes += case_log.log_cautions(found)
    summary = as_text(
        case_log.log_sentence(found),
        case_log.columns_sentence(read),
        case_log.log_table(found),
        case_log.spreads_table(found, found.best_knowledge) if len(found.spreads) > 1 else "",
    )
    return answer(data, summary, notes)
