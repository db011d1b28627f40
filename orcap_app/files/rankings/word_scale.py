"""Answers in words, from "Very unlikely" to "Very likely". Only their order counts."""

from collections.abc import Collection
from functools import lru_cache

from orcap_app.files.vocabulary import patterns, words_of

_PLAIN = 4
_STRENGTHS = {"slightly": 1, "somewhat": 2, "fairly": 3, "very": 5, "extremely": 6}
_MOST_WORDS = 7


def _is(kind: str, words: str) -> bool:
    return patterns("scale")[kind][0].fullmatch(words) is not None


def is_no_answer(cell: str) -> bool:
    return _is("no_answer", " ".join(words_of(cell)))


@lru_cache(maxsize=4096)
def scale_point(cell: str) -> int | None:
    """From −6 for the worst to 6 for the best. None for a text with any word that is not of such a scale."""
    words = words_of(cell)
    if not 0 < len(words) <= _MOST_WORDS:
        return None
    phrase = " ".join(words)
    for kind, point in (("middle", 0), ("best", 6), ("worst", -6)):
        if _is(kind, phrase):
            return point
    kinds = [next((kind for kind in patterns("scale") if _is(kind, word)), "") for word in words]
    strengths = [_STRENGTHS[kind] for kind in kinds if kind in _STRENGTHS]
    known = set(kinds) <= {*_STRENGTHS, "for", "against", "not", "filler"}
    if not known or len(strengths) > 1 or not (strengths or {"for", "against"} & set(kinds)):
        return None
    sign = (-1) ** (kinds.count("against") + kinds.count("not"))
    if strengths and "not" in kinds[: [kind in _STRENGTHS for kind in kinds].index(True)]:
        return sign * _STRENGTHS["somewhat"]  # "Not very likely" is milder than "Unlikely".
    return sign * (strengths[0] if strengths else _PLAIN)


def in_order(cells: Collection[str]) -> list[str] | None:
    """The cells that are points of a scale, the worst first. None if two that differ cannot be told apart."""
    points = {cell: point for cell in cells if (point := scale_point(cell)) is not None}
    if len(set(points.values())) < len({" ".join(words_of(cell)) for cell in points}):
        return None
    return sorted(points, key=lambda cell: (points[cell], cell))
