"""Dates and times of day, as hospital systems and spreadsheets write them."""

import math
import re
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Literal

import numpy as np

from orcap_app.files.tables.numbers import Exact, is_blank
from orcap_app.files.tables.zones import STAMP
from orcap_app.files.vocabulary import without_accents
from orcap_app.planning.arrays import Floats, Ints

DateOrder = Literal["day-first", "month-first"]

# How each month begins in English, German, French, Spanish and Dutch. "Mardi" and "martes" are Tuesdays.
_MONTHS = re.compile(
    r"\b(?:(jan|ene)|(feb|fev)|(mar(?!di|tes)|maart|mrt|maer|mrz)|(apr|avr|abr)|(may|mai|mei)|(jun|juin)|(jul|juil)"
    r"|(aug|aou|ago)|(sep)|(oct|okt)|(nov)|(dec|dez|dic))"
)
_CLOCK = re.compile(
    r"(?:^|(?<=[\sT,]))(\d{1,2})(?:[:hu.](\d\d)(?:[:.](\d\d(?:[.,]\d+)?))?|(?=\s?[ap]\.?m))\s?(?:([ap])\.?\s?m?\.?)?"
    rf"(?:\s?(?:Uhr|uur|h))?{STAMP}$",
    re.IGNORECASE,
)
_SERIAL = re.compile(r"\d{5}(?:[.,]\d+)?|0?[.,]\d{3,}|0[.,]\d|\d[.,]\d+e-\d+", re.IGNORECASE)
_ISO = re.compile(r"(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d)?)")
_EXCEL_EPOCH = date(1899, 12, 30).toordinal()
_NO_DATE = -1
_UNIX_ZERO = 1970, 1, 1


@lru_cache(maxsize=20_000)
def _clock(text: str) -> float:
    """Minutes after midnight; NaN if it is no time of day."""
    if re.fullmatch(r"\d{1,4}|\d{6}", text):
        digits = text.zfill(4)
        hour, minute, second, half = int(digits[:2]), int(digits[2:4]), float(digits[4:] or 0), None
    elif match := _CLOCK.fullmatch(text):
        hour, minute, half = int(match[1]), int(match[2] or 0), match[4]
        second = float((match[3] or "0").replace(",", "."))
    else:
        return math.nan
    if half and hour <= 12:
        hour = hour % 12 + 12 * (half.lower() == "p")
    minutes = 60 * hour + minute + second / 60
    return minutes if minute < 60 and second < 61 and minutes <= 1440 else math.nan


def _ordinal(year: int, month: int, day: int) -> int:
    year += 0 if year > 99 else 2000 if year < 70 else 1900
    try:
        return (
            date(year, month, day).toordinal()
            if 1950 <= year <= 2200 and (year, month, day) != _UNIX_ZERO
            else _NO_DATE
        )
    except (ValueError, OverflowError):
        return _NO_DATE


@lru_cache(maxsize=20_000)
def _date(text: str) -> tuple[int, int]:
    """The ordinal day when read day first, and when read month first."""
    numbers = re.findall(r"\d{1,8}", text)
    words = " ".join(re.findall(r"[a-z]{3,}", without_accents(text).lower()))
    months = [month.lastindex or 0 for month in _MONTHS.finditer(words)]
    if len(months) == 2 and months[0] == 3 and words.startswith("mar "):
        del months[0]  # Tuesday, cut short.
    if len(numbers) == 1 and len(numbers[0]) == 8:
        numbers = [numbers[0][:4], numbers[0][4:6], numbers[0][6:]]
    if len(months) == 1 and len(numbers) == 2:
        year, day = numbers if len(numbers[0]) == 4 else numbers[::-1]
        return (_ordinal(int(year), months[0], int(day)),) * 2
    if len(numbers) != 3 or months:
        return _NO_DATE, _NO_DATE
    first, second, third = map(int, numbers)
    if len(numbers[0]) == 4:
        return (_ordinal(first, second, third),) * 2
    return _ordinal(third, second, first), _ordinal(third, first, second)


def _date_and_time(text: str, dates_only: bool) -> tuple[int, int, float]:
    """Day-first ordinal, month-first ordinal and minutes after midnight."""
    if iso := _ISO.fullmatch(text):  # The commonest spelling, and a workbook's, by a shorter way.
        return *_date(iso[1]), _clock(iso[2])
    if _SERIAL.fullmatch(text):
        days, fraction = divmod(float(text.replace(",", ".")), 1)
        day = _EXCEL_EPOCH + int(days) if days > 18_000 else _NO_DATE
        return day, day, round(fraction * 86_400) / 60 if days == 0 or day != _NO_DATE else math.nan
    if re.fullmatch(r"\d{12}|\d{14}", text):
        return *_date(text[:8]), _clock(text[8:])
    if dates_only and " " not in text and ":" not in text and max(found := _date(text)) != _NO_DATE:
        return *found, math.nan
    cut = _CLOCK.search(text) or re.search(r"(?:^|(?<=[\sT]))(?:\d{1,4}|\d{6})$", text)
    if cut and (not cut.start() or max(found := _date(text[: cut.start()])) != _NO_DATE):
        return *(found if cut.start() else (_NO_DATE, _NO_DATE)), _clock(cut[0])
    return *_date(text), math.nan


@dataclass(frozen=True)
class DateTimes:
    """A column of dates, times or both. −1 and NaN are absent or unreadable."""

    day_first: Ints
    month_first: Ints
    minutes: Floats

    @classmethod
    def read(cls, texts: list[str], dates_only: bool = False) -> "DateTimes":
        known = {
            text: (_NO_DATE, _NO_DATE, math.nan) if is_blank(text) else _date_and_time(text, dates_only)
            for text in set(texts)
        }
        found = np.array([known[text] for text in texts]).reshape(-1, 3)
        untimed = np.isnan(found[:, 2])
        if untimed.sum() < len(texts) / 2:
            # A workbook gives midnight as a date with no time.
            found[[at for at in np.flatnonzero(untimed & (found[:, 0] > 0)) if isinstance(texts[at], Exact)], 2] = 0
        return cls(found[:, 0].astype(int), found[:, 1].astype(int), found[:, 2])

    def days(self, order: DateOrder) -> Ints:
        return self.day_first if order == "day-first" else self.month_first

    def proof(self, order: DateOrder) -> Ints:
        """Where the dates can be read in this order alone."""
        return np.flatnonzero(
            (self.days(order) != _NO_DATE) & (np.minimum(self.day_first, self.month_first) == _NO_DATE)
        )

    @property
    def open_to_doubt(self) -> Ints:
        return np.flatnonzero(self.day_first != self.month_first)
