"""The `calibrate` command."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from orcap_app.api._answer import Answer, File, about, answer, skipped_data
from orcap_app.api._logs import open_log
from orcap_app.errors import InputError
from orcap_app.exhibits.logs import case_log
from orcap_app.exhibits.reading import reading_table
from orcap_app.files.logs.names import names_by_case
from orcap_app.files.logs.reader import ReadLog
from orcap_app.files.tables.privacy import quoted_labels
from orcap_app.files.tables.reading import quoted
from orcap_app.planning.logs.calibration import DEFAULT_GRACE_MINUTES, Calibration
from orcap_app.planning.logs.case_log import CaseLog, Selection
from orcap_app.report.console import as_text
from orcap_app.wording import count


def _selected(read: ReadLog, selection: Selection, notes: list[str]) -> CaseLog:
    log = read.cases
    if unmatched := selection.unmatched(log):
        by_case = [*names_by_case(log.service, log.service_names), *names_by_case(log.room, log.room_names)]
        known = quoted_labels([*log.service_names, *log.room_names], by_case, 30)
        words = f"The log has no service or room {quoted(unmatched)}. It has {known or 'neither column'}."
        if not len(selection.of(log)):
            raise InputError(words)
        notes.append(words)
    chosen = replace(selection, elective=False).of(log).timed
    if unplanned := int((~chosen.elective).sum()):
        fate = "left out" if selection.elective else "counted with the rest; --elective leaves them out"
        notes.append(f"{count(unplanned, 'case is', 'cases are')} not elective (emergencies or add-ons), and {fate}.")
    elif selection.elective and not any(each.subject == "Column for urgency" for each in read.reading.decisions):
        notes.append(
            "No column says which cases are elective, so all are counted. Name one with --column urgency=HEADER."
        )
    return selection.of(log)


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
    elective: bool = False,
    sheet: str | None = None,
    time_zone: str | None = None,
) -> Answer:
    """`columns` maps a role to its heading, or to "" for none. `dates` is `day-first` or `month-first`.

    `time_zone` is the hospital's, such as `Europe/Berlin`, for a log whose times are in UTC.
    """
    read, notes = open_log(log, columns, unit, dates, sheet, time_zone)
    with about(log):
        found = Calibration(
            _selected(read, Selection(tuple(services), tuple(rooms), since, until, elective), notes), grace
        )
    demand = found.demand
    data = {
        "rows": read.rows,
        "cases": len(found.log),
        "skipped": skipped_data(read.skipped),
        "not_elective": int((~read.log.elective).sum()),
        "reading": list(map(str, read.reading.decisions)),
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
        case_log.log_table(found),
        case_log.spreads_table(found, found.best_knowledge) if len(found.spreads) > 1 else "",
        reading_table(read.reading),
    )
    return answer(data, summary, notes)
