"""Which texts name which cards, and which give a rank."""

import re
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from orcap_app.files.rankings.wordings import Wordings, wordings_of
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
_AFTER_A_LABEL = re.compile(r"[:)\]]|\. | [-–—(·•]")
_QUESTION_NUMBER = re.compile(r"Q?\d{1,3}[.):]? ", re.IGNORECASE)
_MENTION = re.compile(r"\b(?:card|option|profile)[ _#]*(?:no\.? ?)?(\w+)", re.IGNORECASE)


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

    @cached_property
    def wordings(self) -> Wordings:
        return wordings_of(self.deck)

    @cached_property
    def _met(self) -> dict[str, str | None]:
        return {}

    def of(self, text: str) -> str | None:
        """The card that "A", "Card A" or "Evening, 95%, $600" names. People saw the wording, so it beats a label."""
        if text in self.chosen:
            return self.chosen[text]
        if text not in self._met:
            label, described = self.by_label(text), self.wordings.cards_in(text)
            self._met[text] = described[0] if described and label not in described else label
        return self._met[text]

    def by_label(self, text: str) -> str | None:
        if text in self.chosen:
            return self.chosen[text]
        if text.isdecimal() and not self._numbered and 1 <= int(text[:9]) <= len(self.deck.labels) and self.by_position:
            return self.deck.labels[int(text) - 1]
        if text.startswith("-") and text[1:2].isdigit():
            return None
        bare = _A_CARD.sub("", text[:500].lstrip("(["))
        forms = text[:500], re.sub(r"(?<=\d)[.,]0+$|^0+(?=\d)", "", bare), _AFTER_A_LABEL.split(bare)[0]
        return next((self._labels[key] for key in map(fold, forms) if key in self._labels), None)

    def plainly_in(self, heading: str) -> str | None:
        """The card that a heading describes, or that it calls a card after the question's own number."""
        if described := self.wordings.cards_in(heading):
            labelled = self.in_heading(heading)
            return labelled[0] if labelled and labelled[0] in described else described[0]
        mention = _QUESTION_NUMBER.match(heading) and _MENTION.search(heading[:1000])
        return self.by_label(mention[1]) if mention else None

    def in_heading(self, heading: str) -> tuple[str, str] | None:
        """The card of `question [item]`, `question - item`, `rank_item` or `item_rank`, and the rest of the heading."""
        cuts = list(
            re.finditer(r"\[|[-–_:]|^(?:rank\w*|rating|score) (of )?| (?=card )", heading[:1000], re.IGNORECASE)
        )
        parts = [(heading, ""), *((heading[cut.end() :].rstrip("]"), heading[: cut.start()]) for cut in cuts)]
        if heading.endswith("]") and "[" in heading:
            # In "3. Rank these [1]", the 3 numbers the question.
            question, _, item = heading[:-1].rpartition("[")
            parts.insert(0, (item, question))
        if after := re.fullmatch(r"(.+?)[ _(-]+((?:rank|order|pos)\w*)\)?", heading[:200], re.IGNORECASE):
            parts.append((after[1], after[2]))
        return next(((card, rest.strip()) for item, rest in parts if (card := self.by_label(item.strip()))), None)

    def order(self, cell: str) -> list[list[str]]:
        """The items of a cell such as `B;A=C;`, best first, with ties together."""
        separator = next((mark for mark in ";>|," if mark in cell), " ")
        whole = cell if separator in cell or not all(map(self.of, cell.replace("=", ""))) else " ".join(cell)
        if separator == " ":
            whole = re.sub(r" ?= ?", "=", whole)
        return [self._tied(group.strip()) for group in whole.split(separator) if group.strip()]

    def _tied(self, group: str) -> list[str]:
        """In "A = Day, 50%, no bonus", the sign only stands between a label and its wording."""
        items = [item.strip() for item in group.split("=")]
        one_card = len(items) == 2 and self.by_label(items[1]) is None and self.wordings.cards_in(items[1])
        return [group] if one_card and not self.wordings.cards_in(items[0]) else items
