"""How often a card says that its shift comes, in words and as shifts a week."""

import re

from orcap_app.planning.expansion.contract.pledges import WEEKS_A_MONTH
from orcap_app.planning.sources import ShiftKind
from orcap_app.wording import plain

_NUMBERS = {"once": 1, "one": 1, "twice": 2, "two": 2, "other": 2, "three": 3, "four": 4, "five": 5, "six": 6}
_NUMBER = rf"\d+(?:\.\d+)?|{'|'.join(_NUMBERS)}"
_WEEKS_IN = {"week": 1, "fortnight": 2, "month": WEEKS_A_MONTH}
_PERIOD = "|".join(_WEEKS_IN)
_HOW_OFTEN = re.compile(
    rf"(?:(?<![\w:.])(?P<times>{_NUMBER})(?: [a-z]+)? )?"  # twice, 3 times, two evenings
    rf"\b(?:a|per|each|every)(?: (?P<periods>{_NUMBER}))? (?P<period>{_PERIOD})s?\b"  # a week, every 2 weeks
    rf"|\b(?P<adverb>{_PERIOD})ly\b",
    re.IGNORECASE,
)


def how_often(a_week: float) -> str:
    """Such as “twice a week”. One decimal at most, because two would read as a time of day."""
    if a_week < 0.95:
        return f"once every {plain(round(1 / a_week, 1))} weeks"
    times = round(a_week, 1)
    return "once a week" if times == 1 else "twice a week" if times == 2 else f"{plain(times)} times a week"


def _number(word: str | None) -> float:
    return _NUMBERS.get(word.lower()) or float(word) if word else 1


def frequency_in(words: str) -> float | None:
    """The shifts a week that these words state, whoever wrote them. None if they state none."""
    if not (found := _HOW_OFTEN.search(words)):
        return None
    times, periods = _number(found["times"]), _number(found["periods"])
    period = (found["period"] or found["adverb"]).lower()
    return times / periods / _WEEKS_IN[period] if times and periods else None


def split_at_frequency(words: str) -> tuple[str, str]:
    """A shift's name and hours, and what follows from “, once a week” on. For where there is little room."""
    found = _HOW_OFTEN.search(words)
    if found and words[: found.start()].endswith(", "):
        return words[: found.start() - 2], words[found.start() :]
    return words, ""


def is_more_often(asked: float, stated: float | None) -> bool:
    """Beyond what rounding explains. Cards that do not say are taken to have meant once a week."""
    return asked > 1.06 * (stated or 1)


def more_often_words(kind: ShiftKind, asked: float, stated: float | None) -> str:
    on_cards = f"say {how_often(stated)}" if stated else "do not say how often"
    return f"The plan asks each volunteer for {kind.one} {how_often(asked)}, but the cards {on_cards}."
