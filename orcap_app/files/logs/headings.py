"""What a heading says about its column, before any value is looked at."""

from functools import lru_cache

from orcap_app.files.vocabulary import patterns, words_of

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


def unit_in(heading: str) -> str | None:
    last = "".join(words_of(heading)[-1:])
    return next((unit for unit, (pattern,) in patterns("units").items() if pattern.fullmatch(last)), None)


@lru_cache(maxsize=4096)
def likely_roles(heading: str) -> dict[str, int]:
    """The roles that a heading could have, each with the place of its pattern: 0 is the likeliest."""
    words = words_of(heading)
    measured = unit_in(heading) is not None and len(words) > 1
    words = words[: -2 if len(words) > 2 and words[-2] == "in" else -1] if measured else words
    key, found = "".join(words)[:80], dict[str, int]()
    for role in ROLES:
        keys = (key, f"{key}duration") if measured and role in ("duration", "booked") else (key,)
        places = [at for at, pattern in enumerate(patterns("log")[role]) if any(map(pattern.fullmatch, keys))]
        found |= {role: places[0]} if places else {}
    lengths = {role: place for role, place in found.items() if role in ("duration", "booked")}
    return lengths if measured and lengths else found


def readable(roles: set[str]) -> bool:
    return "duration" in roles or {"in", "out"} <= roles
