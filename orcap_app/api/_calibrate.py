"""The `calibrate` command."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from pydantic import TypeAdapter, ValidationError

from orcap_app.api._answer import Answer, File, about, answer, skipped_data
from orcap_app.api._logs import open_log
from orcap_app.errors import InputError
from orcap_app.exhibits.logs import case_log
from orcap_app.exhibits.logs.todays_lists import lists_cautions, lists_tables, trend_sentence
from orcap_app.exhibits.reading import reading_table
from orcap_app.files.logs.names import names_by_case
from orcap_app.files.logs.reader import ReadLog
from orcap_app.files.tables.privacy import quoted_labels
from orcap_app.files.tables.reading import quoted
from orcap_app.planning.inputs import Clock, clock_minutes
from orcap_app.planning.logs.calibration import DEFAULT_GRACE_MINUTES, Calibration
from orcap_app.planning.logs.case_log import CaseLog, Selection
from orcap_app.planning.logs.shift_log import ShiftLog
from orcap_app.planning.logs.todays_lists import USUAL_HOURS, TodaysLists, todays_lists
from orcap_app.planning.logs.trend import trend_of
from orcap_app.report.console import as_text
from orcap_app.wording import clock, count

_ASSUMED_END = f"They are taken to last {USUAL_HOURS} hours; --day-end states their real end."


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


def _todays_lists(read: ReadLog, selection: Selection, day_end: str | None) -> TodaysLists | None:
    """None where no elective case is timed. With no scheduled starts, the lists open with the usual first case."""
    try:
        ends = None if day_end is None else clock_minutes(TypeAdapter(Clock).validate_python(day_end))
    except ValidationError:
        raise InputError(f"--day-end must be a 24-hour time such as 17:00, not “{day_end}”.") from None
    planned = replace(selection, elective=True).of(read.cases)
    if not len(planned.timed):
        return None
    source = ShiftLog(Calibration(planned), replace(selection, services=(), elective=False).of(read.cases))
    lists = todays_lists(source, source.planned.usual_first_entry, ends)
    if lists.ends <= lists.opens:
        raise InputError(f"--day-end ({day_end}) must be after the lists' first case ({clock(lists.opens)}).")
    return lists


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
    day_end: str | None = None,
) -> Answer:
    """`columns` maps a role to its heading, or to "" for none. `dates` is `day-first` or `month-first`.

    `time_zone` is the hospital's, such as `Europe/Berlin`, for a log whose times are in UTC. `day_end` is when the
    lists' paid hours end, such as `17:00`.
    """
    read, notes = open_log(log, columns, unit, dates, sheet, time_zone)
    selection = Selection(tuple(services), tuple(rooms), since, until, elective)
    with about(log):
        found = Calibration(_selected(read, selection, notes), grace)
    lists = _todays_lists(read, selection, day_end)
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
        "weekdays": lists and lists.weekdays,
        "lists_a_week": lists and lists.a_week,
        "day_use": lists and lists.use,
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
    notes += [*case_log.log_cautions(found), *(lists_cautions(lists) if lists else ())]
    trend = trend_of(demand) if demand else None
    summary = as_text(
        case_log.log_sentence(found),
        case_log.log_table(found),
        *(lists_tables(lists, "" if day_end else _ASSUMED_END) if lists else ()),
        trend_sentence(trend) if trend else "",
        case_log.spreads_table(found, found.best_knowledge) if len(found.spreads) > 1 else "",
        reading_table(read.reading),
    )
    return answer(data, summary, notes)
