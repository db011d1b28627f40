"""Time zones: their names, and the stamps that times and headings carry."""

import math
import re
from datetime import UTC, datetime, timedelta
from difflib import get_close_matches
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

import numpy as np

from orcap_app.errors import InputError
from orcap_app.planning.arrays import Floats
from orcap_app.wording import listed

_UTC = r"(?:UTC|GMT|Zulu|Z)"
_OFFSET = r"(?P<sign>[+−-])(?P<hours>\d\d?)(?::?(?P<minutes>\d\d))?"
_LOCAL_NAME = r"(?:[ECMP][SD]T|AK[SD]T|HST|BST|IST|JST|[CEW]ES?T|MES?Z|A[ECW][SD]T|NZ[SD]T)"
STAMP = rf"\s?\(?{_UTC}?\s?(?:{_OFFSET})?(?:\s?(?:UTC|GMT|(?P<local>{_LOCAL_NAME})))?\)?(?:\[[\w/+-]+\])?"
"""What may follow a time of day: Z, +01:00, UTC, GMT-5, +0000 UTC, EST, or Java's +01:00[Europe/Paris]."""
_STAMPED = re.compile(rf"\d[:h.]\d\d(?:[.,]\d+)?(?:\s?[ap]\.?m\.?)?(?P<stamp>{STAMP})$", re.IGNORECASE)
ZONE_IN_HEADING = re.compile(
    rf"(?:(?<![A-Za-z])(?i:(?:in )?(?:UTC|GMT|Zulu))|(?<=[a-z])(?:UTC|Utc|GMT))(?![a-z])(?: ?{_OFFSET})?"
)
_TEXTS_TRIED = 400
_STEP = 15
"""Clocks change on the quarter of an hour, in UTC."""


@cache
def zone_names() -> tuple[str, ...]:
    """Those of places, without the old aliases such as US/Eastern, which `zone_named` takes too."""
    regions = ("Africa/", "America/", "Asia/", "Atlantic/", "Australia/", "Europe/", "Indian/", "Pacific/")
    return ("UTC", *sorted((name for name in available_timezones() if name.startswith(regions)), key=city_of))


def city_of(name: str) -> str:
    return name.rpartition("/")[2].replace("_", " ")


def zone_named(name: str) -> ZoneInfo:
    known = {each.casefold(): each for each in available_timezones()}
    if found := known.get(name.strip().replace(" ", "_").casefold()):
        return ZoneInfo(found)
    cities = {city_of(each): each for each in zone_names()}
    near = [cities[city] for city in get_close_matches(city_of(name).title(), cities, cutoff=0.75)]
    advice = f"Did you mean {listed(near, 'or')}?" if near else "Give a name such as Europe/Berlin or America/Chicago."
    raise InputError(f"“{name}” is not a time zone. {advice}")


def _offset(match: re.Match[str]) -> float:
    ahead = 60 * int(match["hours"] or 0) + int(match["minutes"] or 0)
    return ahead if match["sign"] == "+" else -ahead


def offset_in_heading(heading: str) -> float:
    """Minutes ahead of UTC; NaN if the heading names no zone."""
    match = ZONE_IN_HEADING.search(heading)
    return _offset(match) if match else math.nan


def _stamped_offset(text: str) -> float:
    match = _STAMPED.search(text[-60:])
    if not match or not match["stamp"].strip(" ()") or (match["local"] and not match["sign"]):
        return math.nan
    return _offset(match)


def stamped_offsets(texts: list[str]) -> Floats:
    """Minutes ahead of UTC, as each time is stamped. NaN with no stamp, or only a local name such as EST."""
    if all(math.isnan(_stamped_offset(text)) for text in texts[:: max(len(texts) // _TEXTS_TRIED, 1)]):
        return np.full(len(texts), math.nan)
    return np.array([_stamped_offset(text) for text in texts], float)


def offsets_at(moments: Floats, zone: ZoneInfo) -> Floats:
    """Minutes that the zone's clocks are ahead of UTC. `moments` are UTC minutes on the calendar of ordinal days."""

    def ahead(step: int) -> float:
        moment = datetime.min.replace(tzinfo=UTC) + timedelta(days=-1, minutes=_STEP * step)
        return (moment.astimezone(zone).utcoffset() or timedelta()) / timedelta(minutes=1)

    known, offsets = ~np.isnan(moments), np.full(len(moments), math.nan)
    steps, of_moment = np.unique(moments[known] // _STEP, return_inverse=True)
    offsets[known] = np.array([ahead(int(step)) for step in steps], float)[of_moment]
    return offsets
