"""The rankings of one group of people as arrays, whichever decks they saw."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from survey.cards import MOST_CARDS, Deck, Floats, require_independent
from survey.errors import SurveyError
from survey.rankings import NOT_SCORED, Ranks

UNRANKED = 1e9


@dataclass(frozen=True, eq=False)
class Sample:
    terms: tuple[str, ...]
    cards: Floats
    """By (person, card, term)."""
    ranks: Floats
    """By (person, card). `UNRANKED` is below all ranks, and NaN is a card that the person never saw."""
    fitted: NDArray[np.bool_]
    """By (person, card): seen, and not a holdout."""

    def __len__(self) -> int:
        return len(self.ranks)

    def only(self, people: Sequence[int]) -> "Sample":
        chosen = list(people)
        return Sample(self.terms, self.cards[chosen], self.ranks[chosen], self.fitted[chosen])

    def with_square(self, term: str) -> "Sample":
        column = self.centred[:, :, self.terms.index(term), None]
        return replace(self, terms=(*self.terms, f"{term}²"), cards=np.concatenate([self.cards, column**2], 2))

    @cached_property
    def centred(self) -> Floats:
        """The fitted cards about each person's own mean; zero for the others."""
        weights = self.fitted[:, :, None]
        shifted = self.cards - self.cards[np.arange(len(self)), self.fitted.argmax(axis=1)][:, None]
        mean = (shifted * weights).sum(axis=1, keepdims=True) / np.maximum(weights.sum(axis=1, keepdims=True), 1)
        return (shifted - mean) * weights

    @cached_property
    def scales(self) -> Floats:
        """Each term's spread. Estimators divide by it, so that dollars and shares are solved equally well."""
        spread = np.sqrt((self.centred**2).sum(axis=(0, 1)) / self.fitted.sum())
        return np.where(spread > 0, spread, 1.0)

    @cached_property
    def standard(self) -> Floats:
        return self.centred / self.scales

    @cached_property
    def asked(self) -> NDArray[np.bool_]:
        """By (person, term): whether the person's cards varied it."""
        return np.abs(self.standard).max(axis=1) > 1e-9

    @cached_property
    def prefers(self) -> NDArray[np.bool_]:
        """By (person, card, other card), among the fitted cards."""
        return (self.ranks[:, :, None] < self.ranks[:, None, :]) & self._both_fitted

    @cached_property
    def chosen(self) -> NDArray[np.bool_]:
        """By (person, card): whether it is preferred to any other."""
        return np.asarray(self.prefers.any(axis=2))

    @cached_property
    def ties(self) -> NDArray[np.bool_]:
        """Like `prefers`. A card is tied with itself."""
        return (self.ranks[:, :, None] == self.ranks[:, None, :]) & self._both_fitted

    @property
    def _both_fitted(self) -> NDArray[np.bool_]:
        return self.fitted[:, :, None] & self.fitted[:, None, :]

    def require_identified(self) -> None:
        if not self.prefers.any():
            raise SurveyError("The rankings state no preference between any two fitted cards.")
        require_independent(self.standard[self.fitted], self.terms)


def _term_names(decks: Sequence[Deck]) -> list[list[str]]:
    """Each deck's terms. A level that another deck sets against a different base is a term of its own."""
    bases: dict[str, object] = {}
    return [
        [
            term if a.numeric or bases.setdefault(term, a.levels[0]) == a.levels[0] else f"{term} against {a.levels[0]}"
            for a in deck.attributes
            for term in a.terms
        ]
        for deck in decks
    ]


def sample_of(answers: Sequence[tuple[Deck, Ranks]]) -> Sample:
    """A term that one deck lacks is constant on that deck's cards."""
    people: dict[int, list[int]] = {}
    for person, (deck, _) in enumerate(answers):
        people.setdefault(id(deck), []).append(person)
    decks = [answers[group[0]][0] for group in people.values()]
    names = _term_names(decks)
    terms = tuple(dict.fromkeys(term for own in names for term in own))
    width = max(len(deck.cards) for deck in decks)
    if width > MOST_CARDS:
        raise SurveyError(f"One person ranks {width} cards; the limit is {MOST_CARDS}.")
    cards = np.zeros((len(answers), width, len(terms)))
    ranks, fitted = np.full((len(answers), width), np.nan), np.zeros((len(answers), width), bool)
    for deck, own, group in zip(decks, names, people.values(), strict=True):
        size = len(deck.cards)
        cards[np.ix_(group, range(size), [terms.index(term) for term in own])] = deck.matrix
        ranks[group, :size] = np.nan_to_num(np.array([answers[p][1] for p in group], float), nan=UNRANKED)
        fitted[group, :size] = deck.fitted
    unscored = ranks == NOT_SCORED
    return Sample(terms, cards, np.where(unscored, np.nan, ranks), fitted & ~unscored)
