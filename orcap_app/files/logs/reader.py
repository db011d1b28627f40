"""Cases from a log's rows. Every row becomes a case, or is listed with the reason why not."""

import math
import re
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from orcap_app.errors import InputError
from orcap_app.files.logs.columns import ROLES, LogSheet, unit_in
from orcap_app.files.logs.urgency import elective
from orcap_app.files.tables.datetimes import DateOrder, DateTimes
from orcap_app.files.tables.numbers import AmbiguousNumber, decimal_mark, is_blank, is_number, read_number
from orcap_app.files.tables.rows import Rejected
from orcap_app.planning.arrays import Flags, Floats, Ints
from orcap_app.planning.inputs import MINUTES_PER_DAY
from orcap_app.planning.logs.case_log import CaseLog
from orcap_app.progress import Progress, unwatched
from orcap_app.wording import count, some
from survey.names import fold

MINUTES_IN = {"minutes": 1.0, "seconds": 1 / 60, "hours": 60.0}
# With clock times alone, an earlier end is the next morning only up to this length; beyond, they are swapped.
_LONGEST_OVERNIGHT = 16 * 60
_ORDERS: tuple[DateOrder, ...] = ("day-first", "month-first")


class AmbiguousDates(InputError):
    """Day and month cannot be told apart; the user has to say."""


@dataclass(frozen=True)
class ReadLog:
    log: CaseLog
    rows: int
    skipped: list[Rejected]
    columns: dict[str, str]
    """The heading used for each role."""
    notes: list[str]


def _codes(texts: list[str]) -> tuple[Ints, tuple[str, ...]]:
    """A number per name, whatever its case; −1 for none."""
    names: dict[str, tuple[int, str]] = {}
    codes = {}
    for text in dict.fromkeys(texts):
        name = re.sub(r"^0*(\d+)([.,]0+)?$", r"\1", text)
        missing = is_blank(text) or re.fullmatch(r"#[A-Z/0]+[!?]", text)  # The latter is a spreadsheet's error.
        codes[text] = -1 if missing else names.setdefault(name.casefold(), (len(names), name))[0]
    return np.array([codes[text] for text in texts], int), tuple(name for _, name in names.values())


def _procedures(codes: list[str], descriptions: list[str]) -> tuple[Ints, tuple[str, ...]]:
    """With both, a procedure is known by its code and named “description (code)”."""
    numbers, names = _codes(codes if any(codes) else descriptions)
    said = dict(zip(numbers.tolist()[::-1], descriptions[::-1], strict=True)) if any(codes) else {}
    return numbers, tuple(
        f"{said[at]} ({name})" if said.get(at, name) not in ("", name) else name for at, name in enumerate(names)
    )


@dataclass
class _Reader:
    sheet: LogSheet
    columns: dict[str, int]
    unit: str | None
    order: DateOrder | None
    datetimes: dict[str, DateTimes] = field(default_factory=dict)

    def texts(self, role: str) -> list[str]:
        column = self.columns.get(role)
        return [""] * len(self.sheet.rows) if column is None else [row[column] for row in self.sheet.rows]

    def place(self, role: str, index: int) -> str:
        heading = self.sheet.header[self.columns[role]]
        return f"{self.sheet.table.path}, row {self.sheet.rows[index].number}, column “{heading}”"

    def lengths(self, role: str) -> Floats:
        """Minutes, from numbers in the column's unit or from h:mm."""
        texts = self.texts(role)
        named = unit_in(self.sheet.header[self.columns.get(role)])
        scale = MINUTES_IN[(named or self.unit if role == "booked" else self.unit or named) or "minutes"]
        mark = decimal_mark(texts) or (None if self.sheet.separator == ";" else ".")
        known = {}
        for text in set(texts):
            clock = re.fullmatch(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?", text)
            try:
                known[text] = (
                    60 * int(clock[1]) + int(clock[2]) + float(clock[3] or 0) / 60
                    if clock
                    else read_number(text.removesuffix(" min"), mark) * scale
                )
            except AmbiguousNumber as error:
                raise InputError(f"{self.place(role, texts.index(text))}: {error}.") from None
            except ValueError:
                known[text] = math.nan
        return np.array([known[text] for text in texts])

    def days(self, role: str) -> Ints:
        """A column's order comes from the user, its own dates, or the other columns; it is never assumed."""
        own = self.datetimes[role]
        if self.order or not len(own.open_to_doubt):
            return own.days(self.order or "day-first")
        proofs = [own.proof(order) for order in _ORDERS]
        if all(map(len, proofs)):
            first, second = (int(proof[0]) for proof in proofs)
            raise AmbiguousDates(
                f"{self.place(role, first)}: “{own.texts[first]}” has the day first, but “{own.texts[second]}” in "
                f"row {self.sheet.rows[second].number} has the month first."
            )
        others = [datetimes for datetimes in self.datetimes.values() if datetimes is not own]
        for evidence in (
            [len(proof) for proof in proofs],
            [sum(len(other.proof(order)) for other in others) for order in _ORDERS],
            [sum(self._matches(own, other, order) for other in others) for order in _ORDERS],
        ):
            if max(evidence) > 10 * min(evidence):
                return own.days(_ORDERS[int(np.argmax(evidence))])
        doubt = int(own.open_to_doubt[0])
        raise AmbiguousDates(f"{self.place(role, doubt)}: “{own.texts[doubt]}” could have the day or the month first.")

    @staticmethod
    def _matches(own: DateTimes, other: DateTimes, order: DateOrder) -> int:
        """How many doubtful dates, read in this order, equal an undoubted one in the same row."""
        at = own.open_to_doubt
        return int(
            np.sum((other.day_first[at] == other.month_first[at]) & (own.days(order)[at] == other.day_first[at]))
        )

    @cached_property
    def offsets(self) -> bool:
        """Whether "in" and "out" count from some zero of their own, as in research data, and are no clock times."""
        cells = [text for text in self.texts("out")[:500] if not is_blank(text)]
        if "date" in self.columns or not cells or not all(map(is_number, cells)):
            return False
        return bool(np.isnan(DateTimes.read(cells).minutes).mean() > 0.1)

    def clock_times(self, progress: Progress) -> tuple[Ints, Floats, Floats, Floats]:
        """The day, and the scheduled, in and out times as minutes on the calendar."""
        roles = ("date", "scheduled", "in", "out")
        for done, role in enumerate(roles):
            progress(0.7 * done / len(roles))
            texts = [""] * len(self.sheet.rows) if self.offsets else self.texts(role)
            self.datetimes[role] = DateTimes.read(texts, dates_only=role == "date")
        days = {role: self.days(role) for role in roles}
        day = days["date"]
        for role in ("in", "scheduled"):
            day = np.where(day < 0, days[role], day)
        scheduled, entered, left = (
            np.where(days[role] < 0, np.maximum(day, 0), days[role]) * MINUTES_PER_DAY + self.datetimes[role].minutes
            for role in roles[1:]
        )
        entered += MINUTES_PER_DAY * ((days["in"] < 0) & (entered - scheduled < -MINUTES_PER_DAY / 2))
        scheduled += MINUTES_PER_DAY * ((days["scheduled"] < 0) & (entered - scheduled > MINUTES_PER_DAY * 0.75))
        wrapped = (left - entered) % MINUTES_PER_DAY
        return (
            day,
            scheduled,
            entered,
            np.where((days["out"] < 0) & (wrapped <= _LONGEST_OVERNIGHT), entered + wrapped, left),
        )

    def minutes(self, entered: Floats, left: Floats) -> Floats:
        stated = self.lengths("duration")
        if self.offsets and "duration" not in self.columns:
            if not (self.unit or unit_in(self.sheet.header[self.columns["out"]])):
                raise InputError(f"{self.place('out', 0)}: these are numbers, not times of day. State their unit.")
            return self.lengths("out") - self.lengths("in")
        return np.where(np.isnan(left - entered), stated, np.round(left - entered, 4))

    def repeats(self, log: CaseLog, usable: Flags) -> Flags:
        """The same room and times as an earlier case; or, lacking those, the same row with a time or an id in it."""
        has_id = any(re.search(r"(id|number|no|nr)$", fold(cell)) for cell in self.sheet.header.cells)
        timed = ~np.isnan(log.entered) & (log.day >= 0)
        facts = zip(log.room.tolist(), log.entered.tolist(), log.minutes.tolist(), strict=True)
        seen, repeated = set[object](), np.zeros(len(log), bool)
        for index, (row, fact) in enumerate(zip(self.sheet.rows, facts, strict=True)):
            if usable[index] and (timed[index] or has_id):
                key = fact if timed[index] and fact[0] >= 0 else row.cells
                repeated[index] = key in seen
                seen.add(key)
        return repeated


def _notes(reader: _Reader, log: CaseLog) -> list[str]:
    notes = list(reader.sheet.table.notes)
    for role, lacking in (("date", log.day < 0), ("room", log.room < 0), ("scheduled", np.isnan(log.scheduled))):
        if role in reader.columns and lacking.any():
            notes.append(
                f"{count(int(lacking.sum()), 'case')} with no readable {role} entry count only where none is needed: "
                f"row {some(sorted(log.row[lacking].tolist()))}."
            )
    uses = np.bincount(log.room[log.room >= 0], minlength=len(log.room_names))
    if rare := [f"“{name}”" for name, n in zip(log.room_names, uses, strict=True) if 0 < n <= min(2, uses.max() / 10)]:
        notes.append(f"Rooms with only a case or two may be misspelt, and are counted as rooms: {some(rare)}.")
    if overlaps := log.overlapping_rows:
        notes.append(
            f"{count(len(overlaps), 'case')} began before the one before had left, and are kept: row {some(overlaps)}."
        )
    if np.median(log.minutes) < 8:
        notes.append("Half of the cases are shorter than 8 minutes. Check the unit of the durations.")
    return notes


def read_log(
    sheet: LogSheet,
    columns: dict[str, int],
    unit: str | None = None,
    order: DateOrder | None = None,
    progress: Progress = unwatched,
) -> ReadLog:
    path, width = sheet.table.path, len(sheet.header.cells)
    if "duration" not in columns and not {"in", "out"} <= columns.keys():
        raise InputError(
            f"{path}, row {sheet.header.number}: it takes columns for the times in and out of the room, or one for "
            f"the duration. Match them among {some(sheet.header.cells, 20)}."
        )
    reader = _Reader(sheet, columns, unit, order)
    day, scheduled, entered, left = reader.clock_times(progress)
    (room, rooms), (service, services) = _codes(reader.texts("room")), _codes(reader.texts("service"))
    procedure, procedures = _procedures(reader.texts("procedure"), reader.texts("description"))
    minutes, booked = reader.minutes(entered, left), reader.lengths("booked")
    log = CaseLog(
        row=np.array([row.number for row in sheet.rows], int),
        minutes=minutes,
        day=day,
        scheduled=scheduled,
        entered=entered,
        booked=np.where((booked > 0) & (booked <= MINUTES_PER_DAY), booked, np.nan),
        room=room,
        service=service,
        procedure=procedure,
        elective=elective(sheet.header[columns.get("urgency")], reader.texts("urgency")),
        procedure_names=procedures,
        room_names=rooms,
        service_names=services,
        place=np.full(len(day), -1),
        gap=np.full(len(day), np.nan),
    )
    progress(0.8)
    faults = {
        "more cells than headings": np.array([len(row.cells) > width for row in sheet.rows], bool),
        "no time": np.isnan(minutes),
        "not positive": minutes <= 0,
        "over 24 hours": minutes > MINUTES_PER_DAY,
    }
    faults["duplicate"] = reader.repeats(log, ~np.logical_or.reduce(list(faults.values())))
    reasons = np.select(list(faults.values()), list(faults), "")
    skipped = [Rejected(int(log.row[at]), str(reasons[at])) for at in np.flatnonzero(reasons != "")]
    if faults["over 24 hours"].sum() > len(log) / 2:
        raise InputError(
            f"{path}: most cases last over 24 hours. If the durations are not in minutes, state their unit."
        )
    if len(skipped) == len(log):
        first = f" Row {skipped[0].row}: {skipped[0].reason}." if skipped else ""
        raise InputError(f"{path}: no row holds a usable case.{first}")
    log = log.only(reasons == "").sequenced()
    unused = ("in", "out") if reader.offsets and "duration" in columns else ()
    headings = {role: sheet.header[columns[role]] for role in ROLES if role in columns and role not in unused}
    return ReadLog(log, len(sheet.rows), skipped, headings, _notes(reader, log))
