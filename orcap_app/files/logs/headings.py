"""What a heading says about its column, before any value is looked at."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from orcap_app.files.tables.zones import ZONE_IN_HEADING
from orcap_app.files.vocabulary import patterns, says, without_accents, words_of

# A column takes the first of these that it can, so a room is found before a site, and a code before its description.
ROLES = (
    "in",
    "out",
    "date",
    "room",
    "site",
    "service",
    "procedure",
    "description",
    "scheduled",
    "scheduled_end",
    "duration",
    "booked",
    "urgency",
    "status",
    "case",
)
OF_THE_OPERATION, VAGUE_DURATION = 2, 3
_LENGTHS = ("duration", "booked")
_LONGEST_PREFIX, _LONGEST_END = 3, 6
# The roles that are taken from the end of a heading whose prefix is its own. Dates are found by their values.
_SURE_IN_ONE_WORD = ("room", "service")
_SURE_IN_MORE_WORDS = ("in", "out", "scheduled", "scheduled_end", "duration", "booked")
_REMARK = re.compile(r"[(\[][^(\[]*[)\]]$")


def unit_in(heading: str) -> str | None:
    last = "".join(words_of(heading)[-1:])
    return next((unit for unit, (pattern,) in patterns("units").items() if pattern.fullmatch(last)), None)


def plain_words(heading: str) -> list[str]:
    """Its words without accents. An abbreviation is a word of its own, as in "ORWheelsIn"."""
    return words_of(re.sub(r"(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", without_accents(heading[:300])))


def _without_unit(heading: str) -> tuple[list[str], bool]:
    """The words that say what the column holds, and whether a unit followed them."""
    words = plain_words(ZONE_IN_HEADING.sub(" ", heading))
    if unit_in(heading) is None or len(words) < 2:
        return words, False
    return words[: -2 if len(words) > 2 and words[-2] in ("in", "en") else -1], True


def _roles_in(section: str, words: list[str], measured: bool) -> dict[str, int]:
    key, found = "".join(words)[:80], dict[str, int]()
    for role, own_patterns in patterns(section).items():
        keys = (key, f"{key}duration") if measured and role in _LENGTHS else (key,)
        places = [place for place, pattern in enumerate(own_patterns) if any(map(pattern.fullmatch, keys))]
        found |= {role: places[0]} if places else {}
    lengths = {role: place for role, place in found.items() if role in _LENGTHS}
    return lengths if measured and lengths else found


def _roles_of(words: list[str], measured: bool) -> dict[str, int]:
    return _roles_in("log", words, measured) or _roles_in("log_translated", words, measured)


def _from_one_time_to_another(words: list[str]) -> dict[str, int]:
    """A length that is named by its ends, as in "In Room to Out of Room"."""
    for at in (at for at, word in enumerate(words[:_LONGEST_END]) if word == "to"):
        start, end = _roles_of(words[:at], False), _roles_of(words[at + 1 :], False)
        if "in" in start and "out" in end:
            return {"duration": max(start["in"], end["out"])}
    return {}


def _before_a_remark(heading: str) -> dict[str, int]:
    """A time in or out with its source in brackets. It is less sure than one without."""
    remark = _REMARK.search(heading[:300])
    if not remark or _names_something_else(plain_words(remark[0])):
        return {}
    roles = _roles_of(*_without_unit(heading[: remark.start()]))
    return {role: 1 for role in ("in", "out") if roles.get(role) == 0}


@lru_cache(maxsize=4096)
def likely_roles(heading: str) -> dict[str, int]:
    """The roles that a heading could have, each with the place of its pattern: 0 is the likeliest."""
    words, measured = _without_unit(heading)
    return _roles_of(words, measured) or _from_one_time_to_another(words) or _before_a_remark(heading)


def is_of_elsewhere(heading: str) -> bool:
    """Whether it is no known heading, and speaks of another place or step, as "PACU In" and "Setup Start" do."""
    return not likely_roles(heading) and says("another_step", " ".join(plain_words(heading)))


def names_another_date(heading: str) -> bool:
    """As "Booking Date" and "Discharged" do."""
    return "date" not in likely_roles(heading) and says("other_date", " ".join(plain_words(heading)))


def _names_something_else(words: list[str]) -> bool:
    return any(says(kind, " ".join(words)) for kind in ("another_step", "another_thing"))


def shared_prefix(headings: Sequence[str]) -> tuple[str, ...]:
    """The words that most of the headings begin with, as a table's name does in "orlog_room"."""
    words = [plain_words(heading) for heading in headings if heading]
    for length in range(_LONGEST_PREFIX, 0, -1):
        starts = Counter(tuple(own[:length]) for own in words if len(own) > length)
        if max(starts.values(), default=0) >= max(2, 0.75 * len(words)):
            return starts.most_common(1)[0][0]
    return ()


@lru_cache(maxsize=4096)
def prefixed_roles(heading: str, prefix: tuple[str, ...] = ()) -> dict[str, int]:
    """The roles of the longest known ending of a heading. `prefix` is the one that the headings share."""
    words, measured = _without_unit(heading)
    if likely_roles(heading):
        return {}
    shared = len(prefix) if tuple(words[: len(prefix)]) == prefix else 0
    for start in range(1, min(len(words), shared + _LONGEST_PREFIX + 1)):
        if _names_something_else(words[shared:start]):
            break
        if roles := _roles_of(words[start:], measured):
            # "Start" or "Duration" alone may be those of anything that the prefix names.
            sure = _SURE_IN_ONE_WORD if start == len(words) - 1 else (*_SURE_IN_ONE_WORD, *_SURE_IN_MORE_WORDS)
            return {role: place for role, place in roles.items() if start <= shared or role in sure}
    return {}


def readable(roles: set[str]) -> bool:
    return "duration" in roles or {"in", "out"} <= roles
