"""Which column of a case log plays which role."""

import re
from dataclasses import dataclass

from orcap_app.errors import InputError
from orcap_app.files.tables.rows import HEADER_SEARCH_ROWS, Row, Sheet, TableFile
from orcap_app.wording import listed, some
from survey.names import fold

# The usual headings, likeliest first, without case, punctuation, units or a "date/time" ending.
_USUAL = {
    "date": "date surgerydate casedate dateofsurgery proceduredate operationdate ordate servicedate opdate dos day",
    "room": "room orsuite or operatingroom orroom theatre theater roomname roomid roomnumber ornumber orname suite "
    "theatrename orid location",
    "service": "service surgicalservice specialty speciality servicename serviceline department dept",
    "procedure": "procedure procedurecode cptcode cpt primaryprocedure procedurename opname operation opcs surgery",
    "description": "cptdescription proceduredescription description",
    "urgency": "urgency emop emergency emergent isemergency priority caseclass casetype addon elective",
    "scheduled": "scheduled orschedule scheduledstart schedstart scheduledin schedin plannedstart bookedstart "
    "schedinor scheduledinroom schedule planned sched",
    "in": "wheelsin inor patientinroom inroom roomin patientin in ptinroom ptin orin intheatre intotheatre theatrein "
    "timein enteror entered actualstart casestart start",
    "out": "wheelsout outor patientoutofroom patientoutroom outofroom outroom roomout patientout out outofor "
    "ptoutroom ptout orout outoftheatre theatreout timeout exitor left actualend caseend end finish",
    "duration": "duration inroomduration caseduration actualduration caselength roomduration length minutes actual",
    "booked": "booked bookedduration scheduledduration plannedduration estimatedduration bookedlength estimated",
}
ROLES = tuple(_USUAL)
_UNITS = {"minutes": r"min|mins|minutes?", "seconds": r"s|secs?|seconds?", "hours": r"h|hrs?|hours?"}


def _words(heading: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).casefold())


def unit_in(heading: str) -> str | None:
    last = "".join(_words(heading)[-1:])
    return next((unit for unit, pattern in _UNITS.items() if re.fullmatch(pattern, last)), None)


def _usual_role(heading: str) -> tuple[str, int] | None:
    """The role that a heading usually has, and how far down that role's list it stands."""
    words, measured = _words(heading), unit_in(heading) is not None
    key = "".join(words[:-1] if measured and len(words) > 1 else words)
    bare = re.sub(r"(?<=..)(datetime|dttm|timestamp|time|dt|tm|ts)$", "", key)
    if measured and bare in ("scheduled", "planned", "sched"):
        return "booked", 0
    if measured and bare in ("inroom", "room", "case", "or"):
        return "duration", 0
    for name in (key, bare):
        for role, usual in _USUAL.items():
            if name in usual.split() and (name == key or role not in ("room", "service", "procedure")):
                return role, usual.split().index(name)
    return None


def usual_columns(header: Row) -> dict[str, int]:
    found = sorted(
        (usual[1], column, usual[0]) for column, cell in enumerate(header.cells) if (usual := _usual_role(cell))
    )
    return {role: column for _, column, role in reversed(found)}


@dataclass(frozen=True, eq=False)
class LogSheet:
    table: TableFile
    header: Row
    rows: list[Row]
    separator: str | None

    def column_named(self, role: str, heading: str) -> int:
        if role not in ROLES:
            raise InputError(f"“{role}” is not a column role. The roles are {listed(ROLES)}.")
        keys = [fold(cell) for cell in self.header.cells]
        if fold(heading) not in keys:
            raise InputError(
                f"{self.table.path}: there is no column “{heading}”. It has {some(self.header.cells, 20)}."
            )
        return keys.index(fold(heading))


def log_sheet(table: TableFile, named: tuple[str, ...] = ()) -> LogSheet:
    """The sheet and heading row with the most known headings, or else the first of the widest rows."""

    def merit(candidate: tuple[Sheet, int]) -> tuple[int, int, int]:
        sheet, at = candidate
        row = sheet.rows[at]
        known = len(usual_columns(row)) + len({*map(fold, named)} & {*map(fold, row.cells)})
        return known, sum(map(bool, row.cells)), len(sheet.rows) - at

    rows = ((sheet, at) for sheet in table.sheets for at in range(min(len(sheet.rows), HEADER_SEARCH_ROWS)))
    sheet, at = max(rows, key=merit)
    return LogSheet(table, sheet.rows[at], sheet.rows[at + 1 :], sheet.separator)
