"""Cases from a log's rows. Every row becomes a case, or is listed with the reason why not."""

from dataclasses import dataclass, replace
from zoneinfo import ZoneInfo

import numpy as np

from orcap_app.errors import InputError
from orcap_app.files.logs import kinds
from orcap_app.files.logs.columns import LogColumns
from orcap_app.files.logs.headings import likely_roles
from orcap_app.files.logs.local_time import LocalTime
from orcap_app.files.logs.matching import match_columns
from orcap_app.files.logs.names import codes_of, procedures_of, warn_of_rare_rooms, with_sites
from orcap_app.files.logs.occupancy import LONGEST_USUAL_CASE
from orcap_app.files.logs.settling import proposal_in_words, require_settled
from orcap_app.files.logs.times import Clock, LogTimes, placeholders
from orcap_app.files.tables.datetimes import DateOrder
from orcap_app.files.tables.reading import Reading
from orcap_app.files.tables.records import Records, name_for_a_flag
from orcap_app.files.tables.rows import Rejected
from orcap_app.files.vocabulary import says, words_of
from orcap_app.planning.arrays import Flags
from orcap_app.planning.inputs import MINUTES_PER_DAY
from orcap_app.planning.logs.case_log import CaseLog
from orcap_app.progress import Progress, unwatched
from orcap_app.wording import count, some

_ENOUGH_TO_JUDGE = 8
_LATE_FOR_NO_TIME = 240


@dataclass(frozen=True)
class ReadLog:
    cases: CaseLog
    """Those with no usable length are among the `skipped` too. They still happened, and so count as demand."""
    rows: int
    skipped: list[Rejected]
    reading: Reading
    records: Records

    @property
    def log(self) -> CaseLog:
        return self.cases.timed


def _rooms(times: LogTimes) -> list[str]:
    records = times.records
    if (
        "room" in times.columns
        or len(records.sheets) < 2
        or not all(says("room_sheet", name) for name in records.sheets)
    ):
        return times.texts("room")
    times.reading.decide("Rooms", "the sheets' names", "there is no room column")
    return [records.sheet_of(row.number) for row in records.rows]


def _without_placeholders(clock: Clock) -> tuple[Clock, Flags]:
    """Also the cases whose time in or out stood for none."""
    no_in, no_out = placeholders(clock.entered, clock.left)
    entered, left = np.where(no_in, np.nan, clock.entered), np.where(no_out, np.nan, clock.left)
    not_scheduled = (clock.scheduled % MINUTES_PER_DAY == 0) & ~(abs(entered - clock.scheduled) < _LATE_FOR_NO_TIME)
    return Clock(clock.day, np.where(not_scheduled, np.nan, clock.scheduled), entered, left), no_in | no_out


def _every_row(times: LogTimes, columns: LogColumns, zone: ZoneInfo | None, progress: Progress) -> CaseLog:
    records, reading = times.records, times.reading
    written, not_recorded = _without_placeholders(times.clock_times(progress))
    minutes = times.minutes(written.entered, written.left)
    local = LocalTime(times, written, minutes, zone).clock()
    if local is not written:  # The midnight that stands for no time may be the hospital's own.
        local, at_local_midnight = _without_placeholders(local)
        minutes, not_recorded = np.where(at_local_midnight, np.nan, minutes), not_recorded | at_local_midnight
    if rows := [records.place(records.rows[at].number) for at in np.flatnonzero(not_recorded)]:
        reading.warn(f"A time of 00:00 or 23:59 that fits no case is taken as not recorded: row {some(rows)}.")
    (room, rooms), (service, services) = codes_of(_rooms(times)), codes_of(times.texts("service"))
    procedure, procedures = procedures_of(times.texts("procedure"), times.texts("description"))
    log = CaseLog(
        row=np.array([row.number for row in records.rows], int),
        minutes=minutes,
        day=local.day,
        scheduled=local.scheduled,
        entered=local.entered,
        booked=times.booked(written.scheduled),
        room=room,
        service=service,
        procedure=procedure,
        elective=kinds.elective(records, columns, reading),
        room_names=rooms,
        service_names=services,
        procedure_names=procedures,
        place=np.full(len(minutes), -1),
        gap=np.full(len(minutes), np.nan),
    )
    if "site" not in columns.at or not len(log):
        return log
    return with_sites(log, times.texts("site"), records.header[columns.at["site"]], "site" in columns.stated, reading)


def _repeats(times: LogTimes, log: CaseLog, usable: Flags) -> Flags:
    """The same room and times as an earlier case; its id again, with the same times or none; or the very same row."""
    records, ids = times.records, times.texts("case")
    has_id = any(
        words_of(cell)[-1:] in (["id"], ["number"], ["no"], ["nr"]) or cell.casefold().endswith("id")
        for cell in records.header.cells
    )
    entered, minutes = np.nan_to_num(log.entered, nan=-1).tolist(), np.nan_to_num(log.minutes, nan=-1).tolist()
    seen, cases, repeated, differing = set[object](), dict[object, tuple[float, float]](), np.zeros(len(log), bool), []
    rooms, days = log.room.tolist(), log.day.tolist()
    # Rows with a length come first, so that they are the ones kept.
    for at in sorted(np.flatnonzero(usable).tolist(), key=lambda at: minutes[at] < 0):
        own, timed = (entered[at], minutes[at]), entered[at] >= 0 and days[at] >= 0
        if timed or has_id:
            key = (rooms[at], *own) if timed and rooms[at] >= 0 else records.rows[at].cells
            repeated[at] = key in seen
            seen.add(key)
        if ids[at] and not repeated[at] and (first := cases.setdefault((ids[at], days[at], rooms[at]), own)) is not own:
            repeated[at] = first == own or (own[1] < 0 and own[0] in (-1, first[0]))
            differing += [] if repeated[at] else [records.place(records.rows[at].number)]
    if differing and likely_roles(heading := records.header[times.columns["case"]]).get("case") == 0:
        times.reading.warn(
            f"{count(len(differing), 'row')} repeat a “{heading}” with other times, and each is counted as a case: row "
            f"{some(differing)}. If they are parts of one case, export a row for each case."
        )
    return repeated


def _require_sense(records: Records, columns: LogColumns, log: CaseLog) -> None:
    path, known = records.table.path, log.minutes[~np.isnan(log.minutes)]
    proposal = proposal_in_words(records, columns) if columns.proposal else ""
    if (known > MINUTES_PER_DAY).sum() > len(known) / 2:
        raise InputError(
            f"{path}: most cases last over 24 hours. "
            + (proposal or "If the durations are not in minutes, state their unit with --unit.")
        )
    if {"in", "out"} <= columns.at.keys() and (known < 0).sum() > max(len(known) / 2, 1):
        into, out = (name_for_a_flag(records, columns.at[role]) for role in ("in", "out"))
        raise InputError(
            f"{path}: “{out}” is before “{into}” in most rows, so they may be swapped. "
            + (proposal or f'If so, add: --column "in={out}" --column "out={into}"')
        )


def _warn(records: Records, columns: LogColumns, cases: CaseLog, reading: Reading) -> None:
    log = cases.timed

    def rows(numbers: list[int]) -> str:
        return some([records.place(number) for number in sorted(numbers)])

    for role, lacking in (("date", log.day < 0), ("room", log.room < 0), ("scheduled", np.isnan(log.scheduled))):
        if role in columns.at and lacking.any():
            what = "scheduled start" if role == "scheduled" else role
            reading.warn(
                f"The {what} cannot be read for {count(int(lacking.sum()), 'case')}, so figures that need it "
                f"leave them out: row {rows(log.row[lacking].tolist())}."
            )
    if untimed := len(cases) - len(log):
        reading.warn(
            f"{count(untimed, 'case')} with no usable length still count as demand. If they were "
            "cancelled, delete them, or add a Status column."
        )
    warn_of_rare_rooms(log, records.place, reading)
    if overlaps := log.overlapping_rows:
        reading.warn(
            f"{count(len(overlaps), 'case')} began before the one before had left, and are kept: row {rows(overlaps)}."
        )
    if np.median(log.minutes) < 8:
        reading.warn("Half of the cases are shorter than 8 minutes. Check the unit of the durations (--unit).")
    if np.median(log.minutes) > LONGEST_USUAL_CASE:
        reading.warn(
            f"Half of the cases last over {LONGEST_USUAL_CASE // 60} hours. "
            "Check that the times are those in the room, and not the patients' stay."
        )
    gaps, delays = log.gap[~np.isnan(log.gap)], log.delay[~np.isnan(log.delay)]
    signs = {
        "their headings say so": any(
            likely_roles(records.header[columns.at.get(role)]).keys() & {"scheduled", "scheduled_end", "booked"}
            for role in ("in", "out", "duration")
        ),
        "the cases' status is still booked, and none is done": kinds.only_booked(records, columns),
        "each case begins the minute that the last ends": len(gaps) >= _ENOUGH_TO_JUDGE and np.mean(gaps == 0) > 0.8,
        "every case begins exactly as scheduled": len(delays) >= _ENOUGH_TO_JUDGE and np.mean(delays == 0) > 0.95,
    }
    if sign := next((sign for sign, seen in signs.items() if seen), None):
        reading.warn(
            f"These look like booked slots, not actual times: {sign}. A schedule shows no "
            "delay, turnover or true spread."
        )


def read_log(
    records: Records,
    columns: LogColumns | None = None,
    unit: str | None = None,
    order: DateOrder | None = None,
    progress: Progress = unwatched,
    zone: ZoneInfo | None = None,
) -> ReadLog:
    """`columns` are matched here unless they are given. Times in UTC move to `zone`."""
    reading, columns, width = records.reading.copy(), columns or match_columns(records, {}), len(records.header.cells)
    require_settled(records, columns, reading)
    totals = kinds.totals(records, columns)
    headings = np.array([row.cells == records.header.cells for row in records.rows], bool)
    times = LogTimes(records, reading, columns.at, unit, order, totals | headings)
    log = _every_row(times, columns, zone, progress)
    progress(0.8)
    bare = np.array([sum(map(bool, row.cells)) <= 2 and not row[0] for row in records.rows], bool) & np.isnan(
        log.entered
    )
    no_case = {
        "a heading": headings,
        "a total": totals | kinds.unlabelled_totals(log.minutes, bare),
        "cancelled": kinds.cancelled(records, columns, reading),
        "more cells than headings": np.array([len(row.cells) > width for row in records.rows], bool),
    }
    real = ~np.logical_or.reduce(list(no_case.values()))
    _require_sense(records, columns, log.only(real))
    faults = {
        "no time": np.isnan(log.minutes),
        "not positive": log.minutes <= 0,
        "over 24 hours": log.minutes > MINUTES_PER_DAY,
    }
    untimed = np.logical_or.reduce(list(faults.values()))
    log = replace(log, minutes=np.where(untimed, np.nan, log.minutes))
    causes = no_case | {"duplicate": _repeats(times, log, real)} | faults
    reasons = np.select(list(causes.values()), list(causes), "")
    skipped = [records.rejected(int(log.row[at]), str(reasons[at])) for at in np.flatnonzero(reasons != "")]
    if len(skipped) == len(log):
        first = f" Row {skipped[0].place}: {skipped[0].reason}." if skipped else ""
        raise InputError(f"{records.table.path}: no row holds a usable case.{first}")
    # A row with no length was a case if it names a room or a start, on a day that the log has reached.
    happened = (
        ((log.room >= 0) | ~np.isnan(log.entered) | ~np.isnan(log.scheduled))
        & (log.day >= 0)
        & (log.day <= log.day[reasons == ""].max())
    )
    cases = log.only(real & ~causes["duplicate"] & (~untimed | happened)).sequenced()
    reading.count_rows(len(log) - len(skipped), skipped)
    _warn(records, columns, cases, reading)
    return ReadLog(cases, len(log), skipped, reading, records)
