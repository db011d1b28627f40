"""The sources of capacity. Cards, terms, offers, audits, pictures and money all follow from the lists here."""

from collections.abc import Collection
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
    "evening.launch_cost": "need.launch_cost",
    "evening_reliability": "promised_reliability",
    "evening_bonuses": "fixed_bonuses",
    "evening_agreement": "agreement",
}


class ShiftKind(StrEnum):
    """A source that staff must agree to work. Its value is its key in files, on cards and in JSON.

    An entry gives that key, the words for one such shift, its days, and whether it comes after the day lists.
    The evening comes first and new entries go last, because the codes that phones show rely on this order.
    """

    EVENING = "evening", "an evening", WEEKDAYS, True
    SATURDAY = "saturday", "a Saturday", ("Sat",)
    LONGER_LIST = "longer_list", "a longer list", WEEKDAYS, True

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

    @property
    def none(self) -> str:
        """Such as “no evening”. “No longer list” would read two ways."""
        return "no list that runs longer" if self is ShiftKind.LONGER_LIST else f"no {self.noun}"

    @property
    def section(self) -> str:
        """The section of a scenario that permits it."""
        return f"{self}s" if self is ShiftKind.LONGER_LIST else self.value

    def path(self, name: str) -> str:
        """Where a scenario has one of this kind's inputs, such as its `latest_finish` or its `launch_cost`."""
        return _RELEASED_KEYS.get(path := f"{self.section}.{name}", path)

    def key(self, name: str) -> str:
        """The key under which a study stores something of this kind, such as its `agreement`."""
        return _RELEASED_KEYS.get(key := f"{self}_{name}", key)


KINDS = tuple(ShiftKind)
EVENING, OPTIONAL_KINDS = KINDS[0], KINDS[1:]
"""Every study has terms for an evening. Any other kind is permitted by a section of its own in the scenario."""
LONGER_LIST = ShiftKind.LONGER_LIST
"""A day list that ends later. It keeps its own team, its own kind of case and today's reliability."""
TIMETABLED_KINDS = tuple(kind for kind in KINDS if kind != LONGER_LIST)
"""Each of these opens rooms of its own, with a cap, a pool of cases and a promise."""
OWN_DAY_KINDS = tuple(kind for kind in KINDS if not kind.follows_day_lists)


class OtherSource(StrEnum):
    """A way of meeting demand that needs no agreement.

    An entry gives its key in JSON, its label, and the section of a scenario that permits it, if it needs one.
    """

    TODAYS_LISTS = "spare_time", "Today's lists"
    DARK_LISTS = "dark_lists", "More day lists"
    NEW_ROOMS = "new_rooms", "New rooms"
    RENTED_ROOMS = "rented_rooms", "Rented rooms", "rented"
    OUTSOURCING = "outsourcing", "Outsourcing", "outsourcing"
    SENT_AWAY = "sent_away", "Sent away"

    label: str
    section: str

    def __new__(cls, key: str, label: str = "", section: str = "") -> Self:
        source = str.__new__(cls, key)
        source._value_, source.label, source.section = key, label, section
        return source

    def path(self, name: str) -> str:
        return f"{self.section}.{name}"


TODAYS_LISTS, DARK_LISTS, NEW_ROOMS, RENTED_ROOMS, OUTSOURCING, SENT_AWAY = OtherSource

CapacitySource = ShiftKind | OtherSource
SOURCES: tuple[CapacitySource, ...] = (
    TODAYS_LISTS,
    DARK_LISTS,
    *KINDS,
    NEW_ROOMS,
    RENTED_ROOMS,
    OUTSOURCING,
    SENT_AWAY,
)
"""In the order in which they are stacked in a picture."""
LAUNCHED = tuple(source for source in SOURCES if source.section)
"""Those that can be started and given up again, and so may have a launch cost."""
OPTIONAL_SECTIONS = tuple(source.section for source in LAUNCHED if source != EVENING)


def in_week_order(days: Collection[str]) -> tuple[str, ...]:
    """From Monday, unless they run on into it, as Sunday to Thursday do."""
    first = 0
    while first > -len(DAY_NAMES) and {DAY_NAMES[first], DAY_NAMES[first - 1]} <= set(days):
        first -= 1
    return tuple(day for day in (*DAY_NAMES[first:], *DAY_NAMES[:first]) if day in days)


class Cost(StrEnum):
    """What the sources cost to run. Each is a line of the report's money, and a formula in the workbook."""

    SENT_AWAY = "Cases sent away"
    DAY_STAFFING = "More staffing by day"
    SHIFT_STAFFING = "Staffing the extra shifts"
    OVERHEAD = "Their overhead"
    BONUSES = "Bonuses"
    RENT = "Rent"
    OUTSOURCING = "Outsourcing"
    LAUNCH = "Launching"
