"""A case log from a file, for every command that takes one."""

from collections.abc import Mapping
from pathlib import Path

from orcap_app.api._answer import File, one_of
from orcap_app.files.logs.columns import columns_named, log_records
from orcap_app.files.logs.matching import match_columns
from orcap_app.files.logs.reader import ReadLog, read_log
from orcap_app.files.tables.durations import MINUTES_IN
from orcap_app.files.tables.reader import read_table
from orcap_app.files.tables.reading import rejections
from orcap_app.files.tables.zones import zone_named


def open_log(
    log: File,
    columns: Mapping[str, str] | None,
    unit: str | None,
    dates: str | None,
    sheet: str | None,
    time_zone: str | None = None,
) -> tuple[ReadLog, list[str]]:
    """The cases, and warnings on how they were read."""
    unit = unit and one_of("unit", unit, tuple(MINUTES_IN))
    order = one_of("dates", dates, ("day-first", "month-first")) if dates else None
    zone = zone_named(time_zone) if time_zone else None
    named = dict(columns or {})
    records = log_records(read_table(Path(log), sheet=sheet), tuple(named.values()), sheet)
    read = read_log(records, match_columns(records, columns_named(records, named)), unit, order, zone=zone)
    return read, [*read.reading.warnings, *rejections(read.skipped)]
