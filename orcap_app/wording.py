"""Numbers as people read them. Each result is text that still knows its value, for spreadsheets."""

import math
from collections.abc import Sequence
from datetime import date
from typing import Self

NONE = "–"
FULL_DAY_NAMES = {
    day[:3]: day for day in ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
}
MONTH_NAMES = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)


class Shown(str):
    value: float | None

    def __new__(cls, text: str, value: float | None) -> Self:
        shown = super().__new__(cls, text)
        shown.value = value if value is None or math.isfinite(value) else None
        return shown


def _missing(value: float | None) -> bool:
    return value is None or math.isnan(value)


def number(value: float | None, decimals: int = 0, unit: str = "") -> Shown:
    if value is None or _missing(value):
        return Shown(NONE, None)
    text = f"{value:z,.{decimals}f}".replace("-", "−")
    return Shown(f"{text}\u00a0{unit}" if unit else text, value)


def significant(value: float | None, digits: int = 3) -> Shown:
    if not value or not math.isfinite(value):
        return number(value)
    return number(value, min(max(digits - 1 - math.floor(math.log10(abs(value))), 0), 12))


def plain(value: float) -> Shown:
    """An input, with as many decimals as it has."""
    text = f"{value:z,.10f}".rstrip("0").rstrip(".")
    return Shown(text.replace("-", "−"), value)


def percent(value: float | None, decimals: int = 0) -> Shown:
    return number(None) if value is None or _missing(value) else Shown(f"{number(100 * value, decimals)}%", value)


def chance(value: float) -> Shown:
    """A share of resamples, which never amounts to certainty."""
    return Shown("over 99%" if value > 0.99 else "under 1%" if value < 0.01 else percent(value), value)


def without_noise(amount: float) -> float:
    """The last bits of a sum differ between computers, and would tip one that lies halfway to either side."""
    return round(amount, 4)


def money(value: float | None, currency: str, short: bool = False) -> Shown:
    """With `short`, large sums are rounded: $1.23 million, $457,000."""
    if value is None or _missing(value):
        return number(None)
    size = without_noise(abs(value))
    if short and size >= 999_500:
        amount = f"{significant(size / 1e6)}\u00a0million"
    else:
        amount = number(round(size, -3) if short and size >= 20_000 else size)
    gap = "\u00a0" if currency[-1:].isalpha() else ""
    return Shown(f"{'−' if value <= -0.5 else ''}{currency}{gap}{amount}", value)


def price(value: float, currency: str) -> Shown:
    """An exact amount, in millions where that is as exact: $4.5 million, $4,512,300."""
    if value < 1e6 or value % 1e4:
        return money(value, currency)
    return Shown(f"{money(1, currency).removesuffix('1')}{plain(value / 1e6)}\u00a0million", value)


def rounded_money(value: float, rounded: float, currency: str) -> Shown:
    """It reads as the `rounded` amount, and keeps the exact one for spreadsheets."""
    return Shown(money(rounded, currency), value)


def adding_up(parts: Sequence[float]) -> list[int]:
    """Whole numbers that add up to the rounded total. None is as much as one from its part."""
    whole = [math.floor(part) for part in parts]
    nearest_to_the_next = sorted(range(len(parts)), key=lambda at: whole[at] - parts[at])
    for at in nearest_to_the_next[: round(math.fsum(parts)) - sum(whole)]:
        whole[at] += 1
    return whole


def clock(minutes: float) -> str:
    days, within = divmod(round(minutes), 1440)
    later = "" if days <= 0 else " next day" if days == 1 else f" {days} days on"
    return f"{within // 60:02}:{within % 60:02}{later}"


def hours(minutes: float) -> Shown:
    whole, rest = divmod(round(minutes), 60)
    return Shown(f"{whole}\u00a0h {rest:02}\u00a0min" if whole else f"{rest}\u00a0min", minutes)


def count(value: float, noun: str, plural: str = "") -> str:
    return f"{plain(value)} {noun if value == 1 else plural or noun + 's'}"


def in_words(value: int, noun: str) -> str:
    """ "one room", "three evenings", "12 rooms"."""
    small = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
    return f"{small[value] if value < len(small) else plain(value)} {noun}{'s' * (value != 1)}"


def people(value: int) -> str:
    return count(value, "person", "people")


def years(value: float | None, decimals: int = 1) -> Shown:
    return Shown("never", None) if value is None else number(value, decimals, "years")


def horizon(value: float) -> str:
    return "an unlimited horizon" if math.isinf(value) else count(value, "year")


def listed(items: Sequence[str], joiner: str = "and") -> str:
    return f"{', '.join(items[:-1])} {joiner} {items[-1]}" if len(items) > 1 else "".join(items)


def some(items: Sequence[object], most: int = 8) -> str:
    """A list cut short."""
    shown = [str(item) for item in items[:most]]
    return listed(shown if len(items) <= most else [*shown, f"{len(items) - most:,} more"])


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:] + ("" if text.endswith((".", "?")) else ".")


def days_in_words(days: Sequence[str]) -> str:
    """Such as “Sunday to Thursday” or “Monday and Friday”, from their short names."""
    names = [FULL_DAY_NAMES[day] for day in days]
    in_a_row = len(names) > 2 and "".join(days) in "".join(FULL_DAY_NAMES) * 2
    return f"{names[0]} to {names[-1]}" if in_a_row else listed(names)


def month_name(month: str, later: int = 0) -> str:
    """Such as “August 2027”, for the month that is so many `later` than 2027-04."""
    year, index = divmod(12 * int(month[:4]) + int(month[5:]) - 1 + later, 12)
    return f"{MONTH_NAMES[index]} {year}"


def long_date(day: date) -> str:
    return f"{day.day} {day:%B %Y}"


def label_in_sentence(label: str) -> str:
    """An input's label without its opening capital, unless that is a day's."""
    return label if label.startswith(tuple(FULL_DAY_NAMES.values())) else label[:1].lower() + label[1:]


def in_sentence(name: str) -> str:
    """A category's name without its opening capital, unless it has others, as in “CRNAs”."""
    return name.lower() if name[1:] == name[1:].lower() and len(name.partition(" ")[0]) > 1 else name
