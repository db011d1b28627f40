"""Dates, times and codes that a log has and orcap does not use. None is passed over without a word."""

from orcap_app.files.logs.columns import LogColumns
from orcap_app.files.logs.headings import likely_roles
from orcap_app.files.logs.matching import is_dated, unused
from orcap_app.files.logs.values import Values, values_of
from orcap_app.files.tables.reading import Reading, quoted
from orcap_app.files.tables.records import Records, name_of
from orcap_app.files.vocabulary import says


def _all_named(records: Records, columns: list[Values]) -> str:
    return quoted((name_of(records, column.at) for column in columns), len(columns))


def _report_dates(records: Records, dates: list[Values], lacking: bool, reading: Reading) -> None:
    if dates and lacking:
        reading.warn(
            f"The cases have no dates, so there are no figures by day. Passed over: {_all_named(records, dates)}. "
            "If one is the day of the case, match it with --column date=HEADER."
        )
    elif dates:
        reading.decide("Other dates, not used", _all_named(records, dates))
    elif lacking and (named := [heading for heading in records.header.cells if "date" in likely_roles(heading)]):
        reading.warn(
            f"No dates can be read under {quoted(named)}, so there are no figures by day. Write them as 2025-03-31."
        )


def _is_headed_as_an_urgency(column: Values) -> bool:
    place = likely_roles(column.heading).get("urgency")
    return len(column.distinct) > 1 and (place == 0 or (place is not None and says("priority", column.heading)))


def _report_codes(records: Records, free: list[Values], lacking: bool, reading: Reading) -> None:
    codes = [column for column in free if column.could_be_an_urgency or _is_headed_as_an_urgency(column)]
    if codes and lacking:
        reading.warn(
            f"The values under {_all_named(records, codes)} do not say which cases are emergencies or add-ons, so all "
            "are taken as elective. If one of its codes means an emergency, replace that code by Emergency in the "
            "file, and match the column with --column urgency=HEADER."
        )
    elif codes:
        reading.decide("Other codes, not used", _all_named(records, codes))


def report_unused(records: Records, found: LogColumns, reading: Reading) -> None:
    """A warning where the log lacks what they might give, and otherwise a line in how it was read."""
    columns = values_of(records)
    free, undated = unused(found, columns), not is_dated(found, columns) and "date" not in found.stated
    named_already = {at for role in found.at for at in found.passed_over.get(role, ())}
    dates = [own for own in free if own.are_dates and (undated or not (own.are_times or own.at in named_already))]
    _report_dates(records, dates, undated, reading)
    if times := [column for column in free if column.are_times and column.at not in named_already]:
        reading.decide("Other times, not used", _all_named(records, times))
    if bookings := [column for column in free if column.are_round_lengths and "booked" not in found.at]:
        reading.decide("Round lengths, not used", _all_named(records, bookings), "they may be the booked times")
    _report_codes(records, free, "urgency" not in {*found.at, *found.stated}, reading)
