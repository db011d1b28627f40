"""Cards, the attributes that they vary, and their coding as numbers."""

import hashlib
import json
import random
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from survey.errors import SurveyError

Floats = NDArray[np.floating[Any]]
Level = float | str

MOST_CARDS = 60
CARDS_A_PARAMETER = 1.5


@dataclass(frozen=True)
class Attribute:
    """Something that cards vary. Its levels are all numbers or all words; words are set against the first."""

    name: str
    levels: tuple[Level, ...]
    title: str = ""
    wording: tuple[str, ...] = ()
    """How each level reads on a card."""

    @property
    def numeric(self) -> bool:
        return not isinstance(self.levels[0], str)

    @property
    def terms(self) -> tuple[str, ...]:
        """The names of its coefficients."""
        return (self.name,) if self.numeric else tuple(f"{self.name}={level}" for level in self.levels[1:])

    def code(self, level: Level) -> list[float]:
        return [float(level)] if self.numeric else [float(level == other) for other in self.levels[1:]]

    def say(self, level: Level) -> str:
        if self.wording and level in self.levels:
            return self.wording[self.levels.index(level)]
        return level if isinstance(level, str) else f"{level:g}"


@dataclass(frozen=True)
class Card:
    label: str
    levels: tuple[Level, ...]
    holdout: bool = False
    """Ranked with the others, but kept out of the fit in order to test it."""


@dataclass(frozen=True)
class Deck:
    attributes: tuple[Attribute, ...]
    cards: tuple[Card, ...]

    @cached_property
    def id(self) -> str:
        """The same wherever the same cards are made. Studies store it, so its recipe must never change."""

        def plain(levels: tuple[Level, ...]) -> list[str]:
            return [level if isinstance(level, str) else f"{level:.12g}" for level in levels]

        attributes = [(a.name, plain(a.levels), a.title, a.wording) for a in self.attributes]
        cards = [(card.label, plain(card.levels), card.holdout) for card in self.cards]
        return hashlib.sha256(json.dumps([attributes, cards]).encode()).hexdigest()[:16]

    @property
    def code(self) -> str:
        """A short name to print on cards and sheets."""
        return self.id[:4].upper()

    @cached_property
    def labels(self) -> tuple[str, ...]:
        return tuple(card.label for card in self.cards)

    @cached_property
    def shuffled(self) -> tuple[Card, ...]:
        """In one fixed order that tells nothing, for a list that everyone sees."""
        return tuple(random.Random("".join(self.labels)).sample(self.cards, len(self.cards)))

    @cached_property
    def terms(self) -> tuple[str, ...]:
        return tuple(term for attribute in self.attributes for term in attribute.terms)

    @cached_property
    def matrix(self) -> Floats:
        """By (card, term)."""
        rows = [
            [x for attribute, level in zip(self.attributes, card.levels, strict=True) for x in attribute.code(level)]
            for card in self.cards
        ]
        return np.array(rows).reshape(len(self.cards), len(self.terms))

    @cached_property
    def fitted(self) -> NDArray[np.bool_]:
        return np.array([not card.holdout for card in self.cards], bool)

    @property
    def cards_a_parameter(self) -> float:
        return float(self.fitted.sum() / (len(self.terms) + 1))

    def only(self, indices: list[int]) -> "Deck":
        return replace(self, cards=tuple(self.cards[index] for index in indices))

    def require_identified(self) -> None:
        """Refuse cards from which the utilities cannot be told apart."""
        rows = self.matrix[self.fitted]
        if not self.terms:
            raise SurveyError("The cards do not differ in any attribute.")
        if len(rows) <= len(self.terms):
            raise SurveyError(
                f"{len(rows)} cards cannot identify {len(self.terms)} utilities: "
                f"it takes at least {len(self.terms) + 1}, not counting holdout cards."
            )
        require_independent(rows - rows[0], self.terms)


def require_independent(differences: Floats, terms: tuple[str, ...]) -> None:
    """Refuse a term that never varies, or that the terms before it already determine."""
    sizes = np.abs(differences).max(axis=0, initial=0)
    for index, term in enumerate(terms):
        if sizes[index] == 0:
            raise SurveyError(f"“{term}” is the same on every card, so its utility cannot be identified.")
        if np.linalg.matrix_rank(differences[:, : index + 1] / sizes[: index + 1], tol=1e-8) <= index:
            raise SurveyError(
                f"“{term}” always moves together with {', '.join(terms[:index])} on these cards, "
                "so their utilities cannot be identified apart."
            )
