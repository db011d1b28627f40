"""Which end of a scale is best."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from orcap_app.files.tables.reading import Reading
from orcap_app.files.vocabulary import says
from orcap_app.study.cards.shift_deck import BONUS, RELIABILITY
from survey.cards import Deck
from survey.rankings import NOT_SCORED, Response

HIGHEST, LOWEST = "--highest-is-best", "--cells ranks"
"""The flags that say so."""

_NUMBER = r"(?<![\d.])(?P<number>(?:(?<![^\s(])-)?\d{1,3})"
_NUMBER_FIRST = re.compile(rf"{_NUMBER} ?(?:=|\(|-|–|:|is|being|for|as) ?(?P<words>[^\d,;)\]]{{3,30}})", re.IGNORECASE)
_WORDS_FIRST = re.compile(rf"(?P<words>[^\d,;(\[=]{{3,30}})= ?{_NUMBER}")


@dataclass(frozen=True)
class LabelledEnd:
    highest_is_best: bool
    text: str
    """The file's words that say so."""


def _labelled_numbers(headings: list[str], numbers: Mapping[str, float]) -> Iterator[tuple[float, str, str]]:
    """Each number that has words beside it, the words, and both as written."""
    for cell in sorted(numbers):
        yield numbers[cell], cell, cell
    for pattern in (_NUMBER_FIRST, _WORDS_FIRST):
        for heading in sorted(set(headings)):
            for found in pattern.finditer(heading[:1000]):
                yield float(found["number"]), found["words"], found[0].strip() + ")" * ("(" in found[0])


def labelled_end(headings: list[str], numbers: Mapping[str, float], top: float, size: int) -> LabelledEnd | None:
    """From words such as “8 (most preferred)” or “1 = best”. `top` is the highest number given, of `size` cards."""
    for number, words, text in _labelled_numbers(headings, numbers):
        best, worst = says("best", words), says("worst", words)
        high_end = number > 1 and (number >= top or number == size)
        if best != worst and (high_end or number <= 1):
            return LabelledEnd(high_end == best, text)
    return None


def warn_if_reversed(responses: list[Response], deck: Deck, highest_is_best: bool, reading: Reading) -> None:
    """Nearly everyone wants more money and more on-time starts."""
    wanted = [deck.terms.index(term) for term in (RELIABILITY, BONUS) if term in deck.terms]
    if len(wanted) < 2 or len(responses) < 3:
        return
    ranks = np.nan_to_num(np.array([response.ranks for response in responses], float), nan=len(deck.cards))
    ranks = np.where(ranks == NOT_SCORED, ranks.max(axis=1, keepdims=True) / 2 + 0.5, ranks)
    slopes = np.linalg.lstsq(np.column_stack([deck.matrix, np.ones(len(deck.cards))]), ranks.T)[0][wanted]
    if (against := int((slopes > 0).all(axis=0).sum())) > 0.6 * len(responses):
        advice = (
            f"If the lowest is best, say {LOWEST} without {HIGHEST}."
            if highest_is_best
            else f"{HIGHEST} says which end is best."
        )
        reading.warn(
            f"As read, {against} of {len(responses)} people prefer both less money and "
            "later starts, so the scale is likely "
            f"reversed. {advice}"
        )
