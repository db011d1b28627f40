"""A log's rooms, services and procedures as numbers and names."""

import re
from collections.abc import Callable
from dataclasses import replace
from difflib import get_close_matches

import numpy as np

from orcap_app.files.logs.headings import likely_roles
from orcap_app.files.tables.numbers import is_blank
from orcap_app.files.tables.privacy import quoted_labels
from orcap_app.files.tables.reading import Reading, quoted
from orcap_app.planning.arrays import Ints
from orcap_app.planning.logs.case_log import SITE_AND_ROOM, CaseLog
from orcap_app.wording import some

_CLASHING = 0.1


def codes_of(texts: list[str]) -> tuple[Ints, tuple[str, ...]]:
    """A number per name, whatever its case; −1 for none."""
    names: dict[str, tuple[int, str]] = {}
    codes = {}
    for text in dict.fromkeys(texts):
        name = re.sub(r"^0*(\d+)([.,]0+)?$", r"\1", text)
        missing = is_blank(text) or re.fullmatch(r"#[A-Z/0]+[!?]", text)  # The latter is a spreadsheet's error.
        codes[text] = -1 if missing else names.setdefault(name.casefold(), (len(names), name))[0]
    return np.array([codes[text] for text in texts], int), tuple(name for _, name in names.values())


def names_by_case(codes: Ints, names: tuple[str, ...]) -> list[str]:
    return [names[code] for code in codes.tolist() if code >= 0]


def procedures_of(codes: list[str], descriptions: list[str]) -> tuple[Ints, tuple[str, ...]]:
    """With both, a procedure is known by its code and named “description (code)”."""
    numbers, names = codes_of(codes if any(codes) else descriptions)
    said = dict(zip(numbers.tolist()[::-1], descriptions[::-1], strict=True)) if any(codes) else {}
    return numbers, tuple(
        f"{said[at]} ({name})" if said.get(at, name) not in ("", name) else name for at, name in enumerate(names)
    )


def warn_of_rare_rooms(log: CaseLog, place: Callable[[int], str], reading: Reading) -> None:
    """A name is shown only if it is nearly a busy room's. Otherwise it may be anything, typed in the wrong column."""
    uses = np.bincount(log.room[log.room >= 0], minlength=len(log.room_names))
    rare = (uses > 0) & (uses <= min(2, uses.max(initial=0) / 10))
    if not rare.any():
        return
    busy = [log.room_names[code] for code in np.flatnonzero(uses > 2)]
    rare_names = [log.room_names[code] for code in np.flatnonzero(rare)]
    misspelt = [name for name in rare_names if get_close_matches(name, busy, cutoff=0.7)]
    rows = [place(number) for number in sorted(log.row[np.isin(log.room, np.flatnonzero(rare))].tolist())]
    such_as = f", such as {quoted(misspelt)}," if misspelt else ""
    reading.warn(f"Rooms with only a case or two{such_as} may be misspelt, and are counted as rooms: row {some(rows)}.")


def with_sites(log: CaseLog, sites: list[str], heading: str, stated: bool, reading: Reading) -> CaseLog:
    """Rooms of one name at two sites are two rooms. A vague heading needs the evidence of cases that would clash."""
    site, names = codes_of(sites)
    if len(names) < 2:
        return log
    pairs = zip(site.tolist(), log.room.tolist(), strict=True)
    room, rooms = codes_of(
        [
            "" if r < 0 else f"{names[s]}{SITE_AND_ROOM}{log.room_names[r]}" if s >= 0 else log.room_names[r]
            for s, r in pairs
        ]
    )
    apart = replace(log, room=room, room_names=rooms)
    clashes = [len(each.sequenced().overlapping_rows) / len(log) for each in (log, apart)]
    if not (stated or likely_roles(heading).get("site") == 0 or clashes[0] > clashes[1] + _CLASHING):
        return log
    shown = quoted_labels(names, names_by_case(site, names), 4)
    reading.warn(
        f"The log covers {len(names)} sites under “{heading}” ({shown}), and their rooms are counted as one "
        "hospital's. To take one site, give its name as the room (--room)."
    )
    return apart
