"""Typed text as a field's value. Either decimal mark is read as meant, whatever the computer's locale."""

import math
import re
from typing import Any

from orcap_app.errors import InputError
from orcap_app.exhibits.field import Field
from orcap_app.files.tables.numbers import read_number

LISTS = ("percents", "moneys", "numbers")


def _number(field: Field, text: str) -> float:
    # 1,500 is thousands where sums of money or counts are expected, and otherwise one and a half.
    large = field.kind not in ("number", "percent", "percents")
    try:
        value = read_number(text.rstrip("% ") if "percent" in field.kind else text, large=large)
    except ValueError:
        raise InputError(f"“{text}” is not a number" if text else "needs a number") from None
    return round(value / 100, 12) if "percent" in field.kind else value


def read_field(field: Field, text: str) -> Any:
    text = text.strip()
    if field.kind in ("text", "clock"):
        return text
    if field.kind in LISTS:
        return tuple(_number(field, part) for part in re.split(r"\s*;\s*|,\s+|\s+", text) if part)
    if field.blank and text.casefold() in ("", field.blank):
        return math.inf if field.blank == "for ever" else None
    return _number(field, text)


def explain(field: Field, error: Exception) -> str:
    """Limits are stated in the units shown, so a share's are percentages."""
    cause = str(error)
    if "percent" in field.kind:
        cause = re.sub(r"(?<=at least |.at most )[-\d.]+$", lambda limit: f"{100 * float(limit[0]):g}%", cause)
    return f"{field.label}: {cause}."
