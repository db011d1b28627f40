"""Which texts name which cards, and which give a rank."""

import re
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from orcap_app.files.vocabulary import says
from survey.cards import Deck
from survey.names import fold

ORDINALS = [
    "first",
    "second",
    "third",
    "fourth",
    "fifth",
    "sixth",
    "seventh",
    "eighth",
    "ninth",
    "tenth",
    "eleventh",
    "twelfth",
    "thirteenth",
    "fourteenth",
    "fifteenth",
    "sixteenth",
]
_RANK = re.compile(r"(?:rank|choice|place|#)? ?(\d+)(?:st|nd|rd|th|\.)?(?: ?[-–(=:]? ?[^\W\d][\D]*)?", re.IGNORECASE)
_OUT_OF = re.compile(r"([\d.,]+) ?(?:%|(?:/|out of) ?(?:5|7|10|20|100))")
_WORDS_BEFORE = re.compile(r"([^\W\d]\D*?) ?[ (=:] ?(\d{1,3})\)?")
_A_CARD = re.compile(
    r"^(?:card|option|shift|profile|item|concept|alternative|scenario)[ _.#]*(?:no\.? ?)?", re.IGNORECASE
)


@lru_cache(maxsize=4096)
def rank_text(cell: str) -> str:
    """The number in "2nd", "Rank 2", "1 = best", "Worst 8", "7/10" or "Second choice"; any other cell as it is."""
    if match := _OUT_OF.fullmatch(cell[:200]) or _RANK.fullmatch(cell[:200]):
        return match[1]
    if (match := _WORDS_BEFORE.fullmatch(cell[:200])) and says("scale_point", match[1]):
        return match[2]
    first = "".join(cell.casefold().split()[:1])
    return str(ORDINALS.index(first) + 1) if first in ORDINALS else cell


@dataclass(frozen=True)
class CardNames:
    deck: Deck
    chosen: dict[str, str] = field(default_factory=dict)
    """Text that the user matched to a label."""

    by_position: bool = False
    """Whether a number names the card that stands there in the deck, if no label is a number."""

    @cached_property
    def _numbered(self) -> bool:
        return any(map(str.isdigit, self.deck.labels))

    @cached_property
    def _labels(self) -> dict[str, str]:
        return {fold(label): label for label in self.deck.labels}

    def of(self, text: str) -> str | None:
        """The card that "A", "Card A" or "A: evening, 95%" names."""
        if text in self.chosen:
            return self.chosen[text]
        if text.isdecimal() and not self._numbered and 1 <= int(text[:9]) <= len(self.deck.labels) and self.by_position:
            return self.deck.labels[int(text) - 1]
        if text.startswith("-") and text[1:2].isdigit():
            return None
        bare = _A_CARD.sub("", text[:500])
        forms = text[:500], re.sub(r"(?<=\d)[.,]0+$|^0+(?=\d)", "", bare), re.split(r"[:)]|\. | [-–(]", bare)[0]
        return next((self._labels[key] for key in map(fold, forms) if key in self._labels), None)

    def in_heading(self, heading: str) -> tuple[str, str] | None:
        """The card of `question [item]`, `question - item`, `rank_item` or `item_rank`, and the rest of the heading."""
        cuts = list(re.finditer(r"\[|[-–_:]|^rank\w* (of )?| (?=card )", heading[:1000], re.IGNORECASE))
        parts = [(heading, ""), *((heading[cut.end() :].rstrip("]"), heading[: cut.start()]) for cut in cuts)]
        if heading.endswith("]") and "[" in heading:
            # In "3. Rank these [1]", the 3 numbers the question.
            question, _, item = heading[:-1].rpartition("[")
            parts.insert(0, (item, question))
        if after := re.fullmatch(r"(.+?)[ _(-]+((?:rank|order|pos)\w*)\)?", heading[:200], re.IGNORECASE):
            parts.append((after[1], after[2]))
        return next(((card, rest.strip()) for item, rest in parts if (card := self.of(item.strip()))), None)

    def order(self, cell: str) -> list[list[str]]:
        """The items of a cell such as `B;A=C;`, best first, with ties together."""
        separator = next((mark for mark in ";>|," if mark in cell), " ")
        whole = cell if separator in cell or not all(map(self.of, cell.replace("=", ""))) else " ".join(cell)
        groups = re.sub(r" ?= ?", "=", whole).split(separator)
        return [[item.strip() for item in group.split("=")] for group in groups if group.strip()]
