"""Lengths of time that carry their own units, as people and programs write them."""

import re

from orcap_app.files.vocabulary import patterns
from orcap_app.planning.inputs import MINUTES_PER_DAY

MINUTES_IN = {"minutes": 1.0, "seconds": 1 / 60, "hours": 60.0}
_CLOCK = r"(?P<hours>\d{1,4}):(?P<minutes>[0-5]\d)(?::(?P<seconds>[0-5]\d(?:[.,]\d+)?))?"
_AMOUNT = r"\d{1,9}(?:[.,]\d+)?"
_SPELLINGS = [
    re.compile(spelling, re.IGNORECASE | re.ASCII)
    for spelling in (
        # 1:30, and the same on the day that Excel and Access count from.
        rf"(?:1899-12-3[01][T ]|1900-01-00[T ])?{_CLOCK}",
        # pandas, Python and PostgreSQL: 0 days 01:30:00. Only the days have a sign.
        rf"(?P<days>-?\d{{1,4}}) days?,? \+?{_CLOCK}",
        # .NET and Oracle: 0.01:30:00, 0:01:30:00 and +00 01:30:00.
        rf"\+?(?P<days>\d{{1,9}})[.: ](?=\d\d?:\d\d:){_CLOCK}",
        # ISO 8601: PT1H30M.
        rf"P(?=.*\d)(?:0Y)?(?:0M)?(?:(?P<days>{_AMOUNT})D)?"
        rf"(?:T(?:(?P<hours>{_AMOUNT})H)?(?:(?P<minutes>{_AMOUNT})M)?(?:(?P<seconds>{_AMOUNT})S)?)?",
        # 1h30, and 1:30 h.
        r"(?P<hours>\d{1,2}) ?[hu] ?(?P<minutes>[0-5]\d)",
        rf"{_CLOCK} ?(?:h|hrs?|std\.?|uur)",
    )
]
_MINUTES_IN_PART = MINUTES_IN | {"days": MINUTES_PER_DAY}
# "1,500 min" is left to the reader of numbers, since it may be thousands.
_AMOUNT_AND_UNIT = re.compile(r"(?![1-9]\d{0,2}[.,]\d{3}(?!\d))([0-9]{1,9}(?:[.,][0-9]+)?) ?([^\W\d]+)\.?,? ?(?:and )?")
_LONGEST_TEXT = 80


def _in_words(text: str) -> float | None:
    """1h 30m, "1 hour, 30 minutes", or R's "5400s (~1.5 hours)"."""
    text = re.sub(r"^0 years 0 mons | \(~.*\)$", "", text)
    total, at = 0.0, 0
    while at < len(text):
        part = _AMOUNT_AND_UNIT.match(text, at)
        units = [unit for unit, (words,) in patterns("duration_words").items() if part and words.fullmatch(part[2])]
        if not part or not units:
            return None
        total += float(part[1].replace(",", ".")) * _MINUTES_IN_PART[units[0]]
        at = part.end()
    return total if text else None


def written_minutes(text: str) -> float | None:
    """None for a bare number, whose unit the column has to give, and for what is no length of time."""
    if len(text) > _LONGEST_TEXT or text.isdigit():
        return None
    for spelling in _SPELLINGS:
        if match := spelling.fullmatch(text):
            parts = match.groupdict("0").items()
            return sum(float(amount.replace(",", ".")) * _MINUTES_IN_PART[unit] for unit, amount in parts)
    return _in_words(text)
