"""The levels that a text describes, as an option of an online form does: "Evening, 95% on time, $600 bonus"."""

import re
from dataclasses import dataclass
from functools import lru_cache

from orcap_app.study.cards.shift_deck import as_shown
from survey.cards import MOST_CARDS, Attribute, Deck, Level

_WORD = re.compile(r"\d{1,2}:\d\d|\d+(?:[,.]\d+|[ '’]\d{3}(?![\d%]))* ?%?|[^\W\d_]+")
_NO_MONEY = re.compile(r"\b(?:no|without|zero) (?:extra )?(?:bonus|pay)|[$£€] ?0\b(?![.,]\d)|(?<![\d.,])0 ?[$£€]")
_FIGURE_IN_A_UNIT = re.compile(r"(\D*?) ?\d[\d,. '’]*?(?: ?([^\d,. '’]\D*))?")
_LONGEST_TEXT = 1000


def _plainly_spaced(text: str) -> str:
    """A card's no-break spaces come back from a file as ordinary ones."""
    return " ".join(text[:_LONGEST_TEXT].split())


def _words(text: str) -> list[str]:
    """A number is one word, however its thousands are marked."""
    plain = _NO_MONEY.sub(" none ", _plainly_spaced(text).casefold())
    return [re.sub(r"[,. '’]", "", word) for word in _WORD.findall(plain)]


@dataclass(frozen=True)
class _Said:
    """How a level reads."""

    level: Level
    words: frozenset[str]
    own_words: frozenset[str]
    """Those that no other level of its attribute has."""
    line: str
    """Its words after its attribute's heading, as on a card."""


def _levels_as_said(attribute: Attribute) -> list[_Said]:
    words = {level: _words(attribute.say(level)) for level in attribute.levels}
    heading, said = _words(attribute.title or attribute.name), []
    for level, own in words.items():
        others = {word for other, theirs in words.items() if other != level for word in theirs}
        said.append(_Said(level, frozenset(own), frozenset(own) - others, " ".join(["", *heading, *own, ""])))
    return said


def _could_be_labels(attribute: Attribute) -> bool:
    """Bare small numbers cannot be told from those of cards, questions and scales."""
    return any(said.isdecimal() and int(said) <= MOST_CARDS for said in map(attribute.say, attribute.levels))


def _level_in(levels: list[_Said], words: list[str]) -> Level | None:
    text = " ".join(["", *words, ""])
    if lines := [said for said in levels if said.line in text]:
        longest = max(lines, key=lambda said: len(said.line))
        return longest.level if all(said.line in longest.line for said in lines) else None
    found = [said for said in levels if said.own_words.intersection(words)]
    # "Day" has no word of its own beside "Evening, on top of your day shifts".
    found = found or [said for said in levels if not said.own_words and said.words.issubset(words)]
    return found[0].level if len(found) == 1 else None


def _gives_another_figure(attribute: Attribute, text: str) -> bool:
    """Whether the text has a figure in this attribute's unit, and none that is a level: £250, beside £400 and £800."""
    text, levels = _plainly_spaced(text), [_plainly_spaced(attribute.say(level)) for level in attribute.levels]
    units = {found.groups("") for said in levels if (found := _FIGURE_IN_A_UNIT.fullmatch(said))} - {("", "")}
    patterns = (rf"{re.escape(before)} ?\d+ ?{re.escape(after)}" for before, after in units)
    if not any(re.search(pattern, text) for pattern in patterns):
        return False
    words = set(_words(text))
    return not any(words.issuperset(_words(said)) for said in levels)


class Wordings:
    def __init__(self, deck: Deck) -> None:
        self._deck = shown = as_shown(deck)
        telling = len(shown.attributes) > 1 and not any(map(_could_be_labels, shown.attributes))
        self._attributes = [_levels_as_said(attribute) for attribute in shown.attributes] if telling else []
        self._cards: dict[tuple[Level | None, ...], list[str]] = {}
        for card in shown.cards:
            self._cards.setdefault(card.levels, []).append(card.label)

    def _levels_in(self, text: str) -> tuple[Level | None, ...]:
        words = _words(text)
        return tuple(_level_in(levels, words) for levels in self._attributes)

    def cards_in(self, text: str) -> list[str]:
        """Those whose every level the text gives. A deck may have the same card twice."""
        return self._cards.get(self._levels_in(text), []) if " " in text else []

    def contradicts(self, text: str, label: str) -> bool:
        """Whether the text describes a card, in part at least, that is not this one."""
        levels = self._deck.cards[self._deck.labels.index(label)].levels
        agreements = [
            said == own
            for attribute, said, own in zip(self._deck.attributes, self._levels_in(text), levels, strict=False)
            if said is not None or _gives_another_figure(attribute, text)
        ]
        return len(agreements) > 1 and not all(agreements)


@lru_cache(maxsize=8)
def wordings_of(deck: Deck) -> Wordings:
    return Wordings(deck)
