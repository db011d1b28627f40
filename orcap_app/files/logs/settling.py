"""Whether the matched columns are enough to read a log, and what is said about them."""

from orcap_app.errors import InputError
from orcap_app.files.logs.columns import LogColumns, sample_of
from orcap_app.files.logs.dates import report_unused_dates
from orcap_app.files.logs.headings import OF_THE_OPERATION, ROLES, VAGUE_DURATION, likely_roles, readable
from orcap_app.files.tables.privacy import surely_headings
from orcap_app.files.tables.reading import Reading, Undecided, quoted
from orcap_app.files.tables.records import Records, headings_in_words
from orcap_app.wording import listed


def _what_is_missing(records: Records, columns: LogColumns) -> str:
    ways = {"in": "into", "out": "out of"}
    for found, missing in (("in", "out"), ("out", "in")):
        if found in columns.at:
            sure = surely_headings(records.header, records.rows)
            heading = f"“{records.header[columns.at[found]]}”" if sure else "One column"
            return (
                f"no column was found for the time {ways[missing]} the room, or for the duration. "
                f"{heading} is the time {ways[found]} it. Match the other with --column {missing}=HEADER."
            )
    return (
        "no columns were found for the times in and out of the room, nor one for the duration. "
        "Match them with --column ROLE=HEADER."
    )


def _require_enough(records: Records, columns: LogColumns) -> None:
    path, header, at = records.table.path, records.header, columns.at
    if readable(set(at)):
        return
    if {"scheduled", "scheduled_end"} <= at.keys() and not at.keys() & {"in", "out"}:
        raise InputError(
            f"{path}: this is a schedule, not a log. "
            f"{quoted([header[at['scheduled']], header[at['scheduled_end']]])} are "
            "booked times, and show no delay and no spread. Export the actual times in and out of the room."
        )
    raise InputError(
        f"{path}, row {records.place(header.number)}: {_what_is_missing(records, columns)} {headings_in_words(records)}"
    )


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
        dates = sample_of(records, at["date"])
        if len(set(dates)) == len(dates) > 3 and not at.keys() & {"room", "procedure", "case"}:
            doubt = (
                f"There is one row a day, so “{header[at['duration']]}” may be a count of cases. "
                "A log needs a row for each case."
            )
            raise Undecided(
                path, f"{doubt} Is it really a case's duration?", "--column duration=", [header[at["duration"]]]
            )


def require_settled(records: Records, columns: LogColumns, reading: Reading) -> None:
    """Refuse columns that are too few or in doubt, and note the rest."""
    header, at = records.header, columns.at
    _require_enough(records, columns)
    _require_no_doubt(records, columns)
    for role in (role for role in ROLES if role in at):
        how = "as stated" if role in columns.stated else "" if role in columns.places else "by its values"
        passed_over = (header[column] for column in columns.passed_over.get(role, ()))
        reading.decide(f"Column for {role}", quoted([header[at[role]]]), how, passed_over)
    if guessed := [f"“{header[at[role]]}” as “{role}”" for role in ROLES if role in columns.by_ending & at.keys()]:
        reading.warn(
            f"Some headings are known only by how they end: {listed(guessed)}. "
            "If that is wrong, match them with --column ROLE=HEADER."
        )
    if "date" in at and "date" not in {*columns.stated, *columns.places}:
        reading.warn(
            f"“{header[at['date']]}” holds dates, and is taken as the day of each case. "
            "If it is not, leave it out with --column date=."
        )
    lacking = not columns.dated and "date" not in columns.stated
    named_already = {column for role in at for column in columns.passed_over.get(role, ())}
    unused = [column for column in columns.unused_dates if lacking or column not in named_already]
    report_unused_dates(records, unused, lacking, reading)
    places = (columns.places.get(role, likely_roles(header[at.get(role)]).get(role)) for role in ("in", "out"))
    if {"in", "out"} <= at.keys() and OF_THE_OPERATION in places:
        reading.warn(
            f"{quoted([header[at['in']], header[at['out']]])} time the operation, not the "
            "room. Cases look shorter than they "
            "are, turnover longer, and starts later. Export the times in and out of the room if you can."
        )
