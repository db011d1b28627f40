"""One person's order of the cards."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from survey.errors import SurveyError

# A rank per card of the deck. 1 is best, equal ranks are ties, and None is below every ranked card.
Ranks = tuple[float | None, ...]
NOT_SCORED = 0.0
"""In place of a rank: nothing is known of this card, so it is compared with no other."""
NOT_SCORED_IN_WORDS = "not scored"
Source = Literal["screen", "phone", "paper", "file", "simulated"]

MOST_RESPONSES = 20_000


@dataclass(frozen=True)
class Response:
    """`id` is opaque; it only keeps the same answer from being added twice."""

    id: str
    deck: str
    category: str
    ranks: Ranks
    source: Source
    excluded: bool = False


def ranks_from_groups(groups: Sequence[Sequence[int]], cards: int) -> Ranks:
    """Ranks from card indices, best first; the cards of one group are tied."""
    ranks: list[float | None] = [None] * cards
    place = 1
    for group in groups:
        for index in group:
            ranks[index] = float(place)
        place += len(group)
    return tuple(ranks)


def groups_of(ranks: Ranks) -> list[list[int]]:
    levels = sorted({rank for rank in ranks if rank is not None and rank != NOT_SCORED})
    return [[index for index, rank in enumerate(ranks) if rank == level] for level in levels]


def reverse(ranks: Ranks) -> Ranks:
    turned = ranks_from_groups(groups_of(ranks)[::-1], len(ranks))
    return with_unscored(turned, [card for card, rank in enumerate(ranks) if rank == NOT_SCORED])


def with_unscored(ranks: Ranks, cards: Sequence[int]) -> Ranks:
    return tuple(NOT_SCORED if card in cards else rank for card, rank in enumerate(ranks))


def require_preference(ranks: Ranks) -> None:
    if all(rank is None for rank in ranks):
        raise SurveyError("no card is ranked")
    if len(set(ranks) - {NOT_SCORED}) <= 1:
        raise SurveyError("every card has the same rank")


def write_order(ranks: Ranks, labels: Sequence[str]) -> str:
    return " ".join("=".join(labels[index] for index in group) for group in groups_of(ranks))


@dataclass(frozen=True)
class TypedOrder:
    """What has been typed from an answer sheet so far."""

    ranks: Ranks
    repeated: tuple[str, ...]
    unknown: tuple[str, ...]
    missing: tuple[str, ...]


def read_order(text: str, labels: Sequence[str]) -> TypedOrder:
    """Card labels, best first, with "=" between tied cards. One-letter labels need no separator."""
    known = {label.casefold(): index for index, label in enumerate(labels)}
    longest_first = "|".join(map(re.escape, sorted(known, key=len, reverse=True)))
    single = all(len(label) == 1 for label in labels)
    pattern = r"[^\s,;>]" if single else rf"(?:{longest_first})(?![^\s,;>=])|=|[^\s,;>=]+"
    groups: list[list[int]] = []
    unknown, tied = [], False
    for token in re.findall(pattern, text.casefold()):
        if token in known:
            if not (tied and groups):
                groups.append([])
            groups[-1].append(known[token])
        elif token != "=":
            unknown.append(token.upper())
        tied = token == "="
    seen = Counter(index for group in groups for index in group)
    return TypedOrder(
        ranks_from_groups(groups, len(labels)),
        tuple(labels[index] for index, times in seen.items() if times > 1),
        tuple(dict.fromkeys(unknown)),
        tuple(label for index, label in enumerate(labels) if index not in seen),
    )
