"""Whether the matched columns are enough to read a log, and what is said about them."""

from collections.abc import Iterable, Mapping

from orcap_app.errors import InputError
from orcap_app.files.logs.columns import LogColumns
from orcap_app.files.logs.headings import OF_THE_OPERATION, ROLES, VAGUE_DURATION, likely_roles, readable
from orcap_app.files.logs.matching import unused
from orcap_app.files.logs.unused import report_unused
from orcap_app.files.logs.values import values_of
from orcap_app.files.tables.privacy import surely_headings
from orcap_app.files.tables.reading import Reading, Undecided, quoted
from orcap_app.files.tables.records import Records, headings_in_words, name_for_a_flag, name_of
from orcap_app.wording import listed

_IN_WORDS = {
    "in": "the time into the room",
    "out": "the time out of the room",
    "duration": "the time in the room",
    "room": "the room",
    "date": "the day",
    "scheduled": "the scheduled start",
}


def _in_words(records: Records, roles: Mapping[str, int | None]) -> str:
    names = {role: "no column" if at is None else quoted([name_of(records, at)]) for role, at in roles.items()}
    return listed([f"{name} as {_IN_WORDS[role]}" for role, name in names.items()])


def _a_flag(records: Records, at: Mapping[str, int], roles: Iterable[str]) -> str:
    """An example, for the first of these roles."""
    role = min(at.keys() & roles, key=ROLES.index)
    return f'--column "{role}={name_for_a_flag(records, at[role])}"'


def proposal_in_words(records: Records, columns: LogColumns) -> str:
    """In words, and as flags to paste."""
    names = {role: "" if at is None else name_for_a_flag(records, at) for role, at in columns.proposal.items()}
    flags = " ".join(f'--column "{role}={name}"' for role, name in names.items())
    reading = f"The values point to {_in_words(records, columns.proposal)}."
    if columns.proposal_is_a_guess:
        reading += " That is only a guess, since no columns put the cases one after another in their rooms."
    return f"{reading} If that is right, add: {flags}"


def _what_is_missing(records: Records, columns: LogColumns) -> tuple[str, str]:
    """And the flag that would give it."""
    for found, missing in (("in", "out"), ("out", "in")):
        if found in columns.at:
            sure = surely_headings(records.header, records.rows)
            heading = f"“{records.header[columns.at[found]]}”" if sure else "One column"
            return (
                f"no heading gives {_IN_WORDS[missing]}, or the duration. {heading} is {_IN_WORDS[found]}.",
                f"Match the other with --column {missing}=HEADER.",
            )
    return (
        "no heading gives the times in and out of the room, or the duration.",
        "A log needs one or the other. If it has them, match them with --column in=HEADER and --column out=HEADER.",
    )


def _require_enough(records: Records, columns: LogColumns) -> None:
    path, header, at = records.table.path, records.header, columns.at
    if readable(set(at)):
        return
    if {"scheduled", "scheduled_end"} <= at.keys() and not {*at, *columns.proposal} & {"in", "out"}:
        raise InputError(
            f"{path}: this is a schedule, not a log. "
            f"{quoted([header[at['scheduled']], header[at['scheduled_end']]])} are "
            "booked times, and show no delay and no spread. Export the actual times in and out of the room."
        )
    missing, flag = _what_is_missing(records, columns)
    advice = proposal_in_words(records, columns) if columns.proposal else f"{flag} {headings_in_words(records)}"
    raise InputError(f"{path}, row {records.place(header.number)}: {missing} {advice}")


def _require_no_doubt(records: Records, columns: LogColumns) -> None:
    path, header, at = records.table.path, records.header, columns.at
    timed = {"in", "out"} <= at.keys()
    for role, others in columns.rivals.items():
        if not (role == "duration" and timed):
            names = [header[column] for column in (at[role], *others)]
            raise Undecided(
                path, f"{quoted(names)} could each be the “{role}” column, and they differ.", f"--column {role}=", names
            )
    if not timed and columns.places.get("duration") == VAGUE_DURATION and "date" in at:
        dates = values_of(records)[at["date"]].filled
        if len(set(dates)) == len(dates) > 3 and not at.keys() & {"room", "procedure", "case"}:
            doubt = (
                f"There is one row a day, so “{header[at['duration']]}” may be a count of cases. "
                "A log needs a row for each case."
            )
            raise Undecided(
                path, f"{doubt} Is it really a case's duration?", "--column duration=", [header[at["duration"]]]
            )


def _check_the_times(records: Records, columns: LogColumns) -> str:
    """Values cannot tell the room's times from others that do not overlap, so the user is shown the alternatives."""
    check = " Check that the times are the room's own, not those of the operation or of setting up and cleaning."
    others = [name_of(records, column.at) for column in unused(columns, values_of(records)) if column.are_times]
    return f"{check} The log also has times under {quoted(others)}." if others else check


def _only_headings_speak(records: Records, columns: LogColumns) -> str:
    end = "out" if "out" in columns.at else "duration"
    matched = _in_words(records, {role: columns.at[role] for role in ("in", end)})
    others = quoted(name_of(records, at) for at in columns.unexplained_times)
    return (
        f"The cases do not follow each other in rooms, so only the headings show {matched}. The log also has times "
        f"under {others}. If one of those is the room's, match it with --column in=HEADER or --column out=HEADER."
    )


def require_settled(records: Records, columns: LogColumns, reading: Reading) -> None:
    """Refuse columns that are too few or in doubt, and note the rest."""
    header, at = records.header, columns.at
    _require_enough(records, columns)
    _require_no_doubt(records, columns)
    for role in (role for role in ROLES if role in at):
        how = "as stated" if role in columns.stated else "" if role in columns.places else "by its values"
        passed_over = (header[column] for column in columns.passed_over.get(role, ()))
        reading.decide(f"Column for {role}", quoted([name_of(records, at[role])]), how, passed_over)
    if guessed := [f"“{header[at[role]]}” as “{role}”" for role in ROLES if role in columns.by_ending & at.keys()]:
        reading.warn(
            f"Some headings are known only by how they end: {listed(guessed)}. "
            f"If that is wrong, match them with flags such as {_a_flag(records, at, columns.by_ending)}."
        )
    by_values = {role: at[role] for role in _IN_WORDS if role in at.keys() - {*columns.stated, *columns.places}}
    if by_values.keys() - {"date"}:
        reading.warn(
            f"The values show {_in_words(records, by_values)}, since the cases then follow each other in their rooms."
            f"{_check_the_times(records, columns) if by_values.keys() & {'in', 'out'} else ''} "
            f"If that is wrong, match the columns with flags such as {_a_flag(records, at, by_values)}."
        )
    elif by_values:
        reading.warn(
            f"“{header[at['date']]}” holds dates, and is taken as the day of each case. "
            "If it is not, leave it out with --column date=."
        )
    if columns.proposal:
        reading.warn(
            f"The columns are read by their headings, which may mislead. {proposal_in_words(records, columns)}"
        )
    elif columns.unexplained_times:
        reading.warn(_only_headings_speak(records, columns))
    report_unused(records, columns, reading)
    places = (columns.places.get(role, likely_roles(header[at.get(role)]).get(role)) for role in ("in", "out"))
    if {"in", "out"} <= at.keys() and OF_THE_OPERATION in places:
        reading.warn(
            f"{quoted([header[at['in']], header[at['out']]])} time the operation, not the "
            "room. Cases look shorter than they "
            "are, turnover longer, and starts later. Export the times in and out of the room if you can."
        )
