"""The sources of capacity. Cards, terms, offers, audits, pictures and money all follow from the lists here."""

from enum import StrEnum
from typing import Self

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri")
DAY_NAMES = (*WEEKDAYS, "Sat", "Sun")

# The evening was stored before there were kinds of shift, so its keys do not follow the rule that the others do.
_RELEASED_KEYS = {
    "evening.start": "expansion.evening_start",
    "evening.latest_finish": "need.latest_finish",
    "evening.pay_premium": "need.evening_pay_premium",
    "evening.most_rooms": "need.most_evening_rooms",
    "evening_reliability": "promised_reliability",
    "evening_bonuses": "fixed_bonuses",
    "evening_agreement": "agreement",
}


class ShiftKind(StrEnum):
    """A source that staff must agree to work. Its value is its key in files, on cards and in JSON.

    An entry gives that key, the words for one such shift, its days, and whether it takes over from the day lists.
    The evening comes first and new entries go last, because the codes that phones show rely on this order.
    """

    EVENING = "evening", "an evening", WEEKDAYS, True
    SATURDAY = "saturday", "a Saturday", ("Sat",)

    one: str
    noun: str
    plural: str
    label: str
    days: tuple[str, ...]
    follows_day_lists: bool

    def __new__(cls, key: str, one: str = "", days: tuple[str, ...] = (), follows_day_lists: bool = False) -> Self:
        kind = str.__new__(cls, key)
        kind._value_, kind.one, kind.days, kind.follows_day_lists = key, one, days, follows_day_lists
        kind.noun = one.partition(" ")[2]
        kind.plural, kind.label = f"{kind.noun}s", f"{kind.noun.capitalize()}s"
        return kind

    def path(self, name: str) -> str:
        """Where a scenario has this kind's `start`, `latest_finish`, `pay_premium` or `most_rooms`."""
        return _RELEASED_KEYS.get(path := f"{self}.{name}", path)

    def key(self, name: str) -> str:
        """The key under which a study stores something of this kind, such as its `agreement`."""
        return _RELEASED_KEYS.get(key := f"{self}_{name}", key)


KINDS = tuple(ShiftKind)
EVENING, OPTIONAL_KINDS = KINDS[0], KINDS[1:]
"""Every study has terms for an evening. Any other kind is permitted by a section of its own in the scenario."""


class OtherSource(StrEnum):
    """A way of meeting demand that needs no agreement."""

    TODAYS_ROOMS = "Today's rooms"
    NEW_ROOMS = "New rooms"
    SENT_AWAY = "Sent away"

    @property
    def label(self) -> str:
        return self.value


CapacitySource = ShiftKind | OtherSource
SOURCES: tuple[CapacitySource, ...] = (OtherSource.TODAYS_ROOMS, *KINDS, OtherSource.NEW_ROOMS, OtherSource.SENT_AWAY)
"""In the order in which they are stacked in a picture."""


class Cost(StrEnum):
    """What the sources cost to run. Each is a line of the report's money, and a formula in the workbook."""

    SENT_AWAY = "Cases sent away"
    DAY_STAFFING = "More staffing by day"
    SHIFT_STAFFING = "Staffing the extra shifts"
    OVERHEAD = "Their overhead"
    BONUSES = "Bonuses"
