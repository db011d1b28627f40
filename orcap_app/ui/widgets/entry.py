"""Typed text as a field's value. Either decimal mark is read as meant, whatever the computer's locale."""

import math
import re
import unicodedata
from typing import Any

from orcap_app.errors import InputError
from orcap_app.exhibits.inputs.field import Field
from orcap_app.files.tables.numbers import AmbiguousNumber, read_number
from orcap_app.planning.inputs import LONGEST_OUTLOOK_YEARS
from orcap_app.study.model import Study
from orcap_app.wording import MONTH_NAMES, month_name

LISTS = ("percents", "moneys", "numbers")


_CLOCK = re.compile(r"(\d{1,2})(?:[:.h]?(\d\d))? ?(?:([ap])\.?m\.?|h)?", re.IGNORECASE)
_MONTH = re.compile(r"([A-Za-z]{3,}|\d\d?)[ ,./-]+(\d{4})")
_LENGTH = re.compile(
    r"(?:([\d.,]+?) ?(?:hours?|hrs?|h))? ?(?:([\d.,]+?) ?(?:minutes?|mins?))?|(\d+):([0-5]\d)", re.IGNORECASE
)
_PERIOD = re.compile(r"(.*\d)\s*(week|month|year)s?", re.IGNORECASE)
_A_YEAR = {"weeks": 52, "months": 12, "years": 1}
_SCALES = {"k": 1e3, "thousand": 1e3, "m": 1e6, "mn": 1e6, "mio": 1e6, "million": 1e6, "bn": 1e9, "billion": 1e9}
_SCALED = re.compile(rf"(.*\d)\s*({'|'.join(_SCALES)})(?:(?<=ion)s|\.)?(\s*[^\w\s%]|\s+[a-z]{{2,3}})?", re.IGNORECASE)


def _clock(text: str) -> str:
    """22:00 may be typed as 22, 2200, 22.00 or 10 pm. Anything else is left for the study to refuse."""
    match = _CLOCK.fullmatch(text)
    if not match or (match[3] and not 1 <= int(match[1]) <= 12):
        return text
    hour = int(match[1]) % 12 + 12 * (match[3].lower() == "p") if match[3] else int(match[1])
    return f"{hour}:{match[2] or '00'}"


def _month(text: str) -> str:
    """2027-04 may be typed as April 2027, Apr 2027 or 4/2027. Anything else is left for the study to refuse."""
    if (match := _MONTH.fullmatch(text)) is None:
        return text
    named = [at for at, name in enumerate(MONTH_NAMES, 1) if name.casefold().startswith(match[1].casefold())]
    return f"{match[2]}-{named[0] if named else match[1]}"


def _length(field: Field, text: str) -> float | None:
    """A time with its unit, such as 2.5 h, 90 min or 2:30, in the field's own unit."""
    match = _LENGTH.fullmatch(text) if text and field.unit in ("min", "hours") else None
    if match is None:
        return None
    hours, minutes = (read_number(match[at] or match[at + 2] or "0", large=False) for at in (1, 2))
    return 60 * hours + minutes if field.unit == "min" else hours + minutes / 60


def _period(field: Field, text: str) -> float | None:
    """A period with its unit, such as 2 years or 18 months, in the field's own unit."""
    match = _PERIOD.fullmatch(text) if field.unit in _A_YEAR else None
    if match is None:
        return None
    return round(read_number(match[1], large=False) / _A_YEAR[f"{match[2].lower()}s"] * _A_YEAR[field.unit], 6)


def _years_until(month: str, start: str) -> int:
    """The years of a plan that end with this month, such as 2 for March 2029 from a start in April 2027."""
    ends = [month_name(start, 12 * years - 1) for years in range(1, LONGEST_OUTLOOK_YEARS + 1)]
    year, _, number = _month(month).partition("-")
    if number.isdigit() and 1 <= int(number) <= 12 and (name := f"{MONTH_NAMES[int(number) - 1]} {year}") in ends:
        return ends.index(name) + 1
    raise InputError(f"must be the last month of a year of the plan, such as {ends[1]}")


def _scaled(field: Field, text: str) -> float | None:
    """An amount of money in thousands or millions, such as 300k, £4.5M or 4,5 million."""
    match = _SCALED.fullmatch(text) if "money" in field.kind else None
    if match is None:
        return None
    return round(read_number(match[1] + (match[3] or "")) * _SCALES[match[2].lower()], 6)


def _with_its_unit(field: Field, text: str) -> float | None:
    """None for a plain number."""
    readings = (read(field, text) for read in (_length, _period, _scaled))
    return next((value for value in readings if value is not None), None)


def _number(field: Field, text: str, study: Study) -> float:
    share, signed = "percent" in field.kind, text.endswith("%")
    # 1,500 is thousands where sums of money or counts are expected, and otherwise one and a half.
    large = field.kind not in ("number", "percent", "percents") and not signed
    try:
        with_unit = _with_its_unit(field, text)
        value = read_number(text.rstrip("% "), large=large) if with_unit is None else with_unit
    except AmbiguousNumber:
        raise InputError(f"“{text}” can be read in two ways; write the amount in full") from None
    except ValueError:
        raise InputError(f"“{text}” is not a number" if text else "needs a number") from None
    wanted = (
        "an amount of money"
        if "money" in field.kind
        else "a percentage"
        if share
        else f"a number of {field.unit.replace('min', 'minutes')}".removesuffix(" of ")
    )
    if "money" not in field.kind and field.kind != "numbers" and any(unicodedata.category(ch) == "Sc" for ch in text):
        raise InputError(f"is {wanted}, not an amount of money")
    if signed and field.share_of:
        return round(value / 100 * study.get(field.share_of), 6)
    if signed and not share:
        raise InputError(f"is {wanted}, not a percentage")
    if share and not signed and 0 < abs(value) < 1:
        raise InputError(
            f"is in percent. For {100 * value:g}% type {100 * value:g}; if you mean {value:g}%, add the % sign"
        )
    return round(value / 100, 12) if share else value


def read_field(field: Field, text: str, study: Study) -> Any:
    text = text.strip()
    if field.kind == "text":
        return text
    if field.kind in LISTS:
        return tuple(_number(field, part, study) for part in re.split(r"\s*;\s*|,\s+|\s+(?!%)", text) if part)
    if field.blank and text.casefold() in ("", field.blank):
        return math.inf if field.blank == "for ever" else None
    if field.kind == "month":
        return _month(text)
    if field.unit == "years" and _MONTH.fullmatch(text) and text[0].isalpha() and study.scenario.future.start:
        return _years_until(text, study.scenario.future.start)
    return _clock(text) if field.kind == "clock" else _number(field, text, study)


def explain(field: Field, error: Exception) -> str:
    """Limits are stated in the units shown, so a share's are percentages."""
    cause = str(error)
    if "percent" in field.kind:
        cause = re.sub(r"(?<=at least |.at most )[-\d.]+$", lambda limit: f"{100 * float(limit[0]):g}%", cause)
    return f"{field.label}: {cause}."
