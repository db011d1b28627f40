"""Whether people's numbers are ranks or scores, and which numbers stand for no answer."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from orcap_app.files.rankings.names import rank_text
from orcap_app.files.tables.numbers import read_number

NO_RANK = re.compile(r"(?:0|-[1-9]|-?(?:66|77|88|9[789]|99[789]))(?:[.,]0+)?")
_AMONG_WORDS = re.compile(r"(?:[^\W\d]\D*?[ (=:])?(-?\d{1,3})(?:[ )=:]\D*)?")
# Of a file's people, the share whose numbers may be no ranking before it is in doubt.
_SLIPS = 0.2
_MOSTLY_APART = 2 / 3


def numbers_in(cells: Collection[str]) -> dict[str, float]:
    """The number of each cell that has one. "Love it 10" has, if 10 is never given without its words."""
    numbers = {}
    for cell in cells:
        with suppress(ValueError):
            numbers[cell] = read_number(rank_text(cell), large=False)
    bare = set(numbers.values())
    for cell in cells:
        worded = _AMONG_WORDS.fullmatch(cell[:80])
        if cell not in numbers and worded and float(worded[1]) not in bare:
            numbers[cell] = float(worded[1])
    return numbers


@lru_cache(maxsize=4096)
def is_rank_code(number: float, size: int) -> bool:
    """Whether it stands for "not ranked" among the ranks of `size` cards."""
    return bool(NO_RANK.fullmatch(f"{number:g}")) and not 1 <= number <= size


def score_codes(scores: Collection[float]) -> set[float]:
    """The usual codes for no answer that lie off the scale: 99 does if it runs to 10, but not to 100."""
    suspects = {score for score in scores if score and NO_RANK.fullmatch(f"{score:g}")}
    sure = set(scores) - suspects
    top, bottom = max(sure, default=0), min(sure, default=0)
    codes = {code for code in suspects if abs(code) > 9 and not 2 * bottom <= code <= max(2 * top, 100 * (top > 20))}
    negatives = {score for score in suspects if -9 <= score < 0}
    depth = -min(negatives, default=0)
    # A scale such as -3 to 3 goes down in steps, and about as far as it goes up.
    two_sided = bottom < 0 or (2 * len(negatives) >= depth and 3 * depth >= top)
    return codes if two_sided else codes | negatives


def _are_places(numbers: Sequence[float]) -> bool:
    """Tied cards share the first, the mean or the last of their places: 1 1 3, 1.5 1.5 3 or 2 2 3."""
    ties = sorted(Counter(numbers).items())
    for way in (0, 0.5, 1):
        place, expected = 1, []
        for _, tied in ties:
            expected.append(place + way * (tied - 1))
            place += tied
        if expected == [number for number, _ in ties]:
            return True
    return False


@dataclass(frozen=True)
class Shapes:
    """How many people's numbers have each shape."""

    places: int
    """Ranks beyond doubt."""
    close_ties: int
    """A few ties with no place skipped after them: 1 2 2 3."""
    tiers: int
    """The same with mostly ties, as a short scale also gives: 1 1 1 2 2 3 3 3."""
    others: int

    @property
    def people(self) -> int:
        return self.places + self.close_ties + self.tiers + self.others

    @property
    def doubtful(self) -> bool:
        return self.people - self.places > max(min(self.places, 1), _SLIPS * self.people)

    def are_scores(self, called_ranks: bool = False) -> bool:
        if called_ranks:
            return 2 * self.others > self.people
        unlike_ranks = self.others > _SLIPS * self.people or 2 * (self.tiers + self.others) > self.people
        return 2 * self.places < self.people and unlike_ranks


def shapes_of(people: Iterable[Sequence[float]], size: int, highest_is_best: bool = False) -> Shapes:
    """`people` holds each person's numbers. One who gave every card the same says nothing of the scale."""
    found: Counter[str] = Counter()
    for numbers, times in Counter(tuple(sorted(own)) for own in people).items():
        given = [number for number in numbers if not is_rank_code(number, size)]
        steps = sorted(set(given))
        codes = set(numbers) - set(steps)
        if len(codes) > 1 and -9 < min(codes) < 0:
            found["others"] += times  # Nobody marks unranked cards in several ways, so the scale goes below zero.
        elif not given or (len(steps) == 1 and len(given) == size):
            continue
        elif _are_places(given) or (highest_is_best and _are_places([size + 1 - number for number in given])):
            found["places"] += times
        elif steps == list(range(1, len(steps) + 1)):
            found["close ties" if len(steps) >= _MOSTLY_APART * len(given) else "tiers"] += times
        else:
            found["others"] += times
    return Shapes(found["places"], found["close ties"], found["tiers"], found["others"])
