"""Numbers as people write them: either decimal mark, grouped thousands, money and percentages."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_BLANKS = {
    "",
    "null",
    "n/a",
    "na",
    "#n/a",
    "nan",
    "none",
    "nil",
    "-",
    "--",
    "–",
    "—",
    ".",
    "?",
    "\\n",
    "(null)",
    "not scored",
}
_CURRENCY = (
    r"(?:USD|EUR|GBP|CHF|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|JPY|INR|THB|BRL|ZAR|US|kr\.?|zł|Kč|Fr\.|[A-Z]{1,2}(?=¤))?¤?"
)
_NUMBER = re.compile(rf"([+-]?){_CURRENCY}([+-]?)([\d.,]*\d[.,]?)([eE][+-]?\d{{1,3}})?(%?){_CURRENCY}", re.ASCII)
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:[.,]\d{2,3})*[.,]\d{3}")


class Exact(str):
    """A spreadsheet's own number or date. A number has a decimal point, whatever the other cells do."""

    __slots__ = ()


class AmbiguousNumber(ValueError):
    """1,500 or 1.500, with nothing to tell thousands from decimals."""


def is_blank(text: str) -> bool:
    return text.casefold() in _BLANKS


@lru_cache(maxsize=4096)
def _parts(text: str) -> tuple[int, str, str, bool] | None:
    """Sign, digits with their marks, exponent, and whether it is a percentage."""
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("–", "-")
    text = re.sub(r"(?<=\d)[ '’_](?=\d{3}(?!\d))|(?<!\d) | (?!\d)", "", text.strip())
    text = "".join("¤" if unicodedata.category(ch) == "Sc" else ch for ch in text)
    bracketed = text.startswith("(") and text.endswith(")")
    match = _NUMBER.fullmatch(text[1:-1] if bracketed else text)
    if not match:
        return None
    negative = bracketed or "-" in match[1] + match[2]
    return -1 if negative else 1, match[3], match[4] or "", bool(match[5])


def _own_mark(digits: str) -> str | None:
    """The decimal mark that the digits prove, if they prove one."""
    marks = [ch for ch in digits if ch in ".,"]
    if len(marks) > 1:
        return marks[-1] if marks[-1] != marks[0] else ".,"[marks[0] == "."]
    return marks[0] if marks and not _GROUPED.fullmatch(digits) else None


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The one decimal mark that these texts prove between them."""
    marks = {_own_mark(p[1]) for text in set(texts) if not isinstance(text, Exact) and (p := _parts(text))} - {None}
    return marks.pop() if len(marks) == 1 else None


def read_number(text: str, mark: str | None = None, large: bool | None = None) -> float:
    """Where 1,500 could be either, `mark` is the decimal mark; failing that, `large` says it is thousands."""
    parts = _parts(text)
    if parts is None:
        raise ValueError(f"“{text}” is not a number")
    sign, digits, exponent, percentage = parts
    written = next((ch for ch in digits if ch in ".,"), None)
    mark = "." if isinstance(text, Exact) or not written else _own_mark(digits) or mark
    if mark is None:
        if large is None:
            raise AmbiguousNumber(f"“{text}” could be thousands or decimals; write it without grouping")
        mark = ".,"[(written == ".") == large]
    whole, _, fraction = digits.partition(mark)
    if not (fraction or "0").isdigit() or not ((whole or "0").isdigit() or _GROUPED.fullmatch(whole)):
        raise ValueError(f"“{text}” is not a number")
    value = sign * float(f"{re.sub('[.,]', '', whole) or 0}.{fraction or 0}{exponent}")
    if not math.isfinite(value) or abs(value) > 1e15:
        raise ValueError(f"“{text}” is too large")
    return round(value / 100, 14) if percentage else value


def is_number(text: str) -> bool:
    try:
        read_number(text, large=False)
    except ValueError:
        return False
    return True
