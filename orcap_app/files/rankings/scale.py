"""How an export numbers its ranks: which end is best, where it starts, and what stands for no rank."""

import re
from dataclasses import dataclass

import numpy as np

from orcap_app.files.rankings.names import rank_text
from orcap_app.files.rankings.roles import RANK, RANK_OF, Layout
from orcap_app.files.tables.reading import Reading, quoted
from orcap_app.files.vocabulary import says
from orcap_app.study.shift_deck import BONUS, RELIABILITY
from survey.cards import Deck
from survey.rankings import Response

NO_RANK = re.compile(r"(?:0|-[1-9]|-?(?:66|77|88|9[789]|99[789]))(?:[.,]0+)?")
_LABELLED = re.compile(r"(?<![\d.])(\d{1,2}) ?(?:=|\(|-|–|:|is|being|for|as) ?([^\d,;)\]]{3,30})", re.IGNORECASE)


@dataclass(frozen=True)
class Scale:
    highest_is_best: bool
    first: int
    """The lowest rank: 1, or 0."""
    unranked: frozenset[str]


def _says_highest(texts: set[str], size: int) -> tuple[bool, str] | None:
    """From words such as “8 (most preferred)” or “1 = best”, with the words that say so."""
    for text in sorted(texts):
        for found in _LABELLED.finditer(text[:1000]):
            best, worst = says("best", found[2]), says("worst", found[2])
            if best != worst and int(found[1]) in (1, size):
                return (int(found[1]) == size) == best, found[0].strip() + ")" * ("(" in found[0])
    return None


def scale_of(layout: Layout, deck: Deck, highest_is_best: bool, reading: Reading) -> Scale:
    columns = [column for column, role in layout.roles.items() if role == RANK or role.startswith(RANK_OF)]
    cells, size = {row[column] for row in layout.rows for column in columns}, len(deck.cards)
    said = _says_highest(
        cells | {title for c in columns for title in (layout.titles[c], layout.records.above[c])}, size
    )
    highest = highest_is_best or bool(said and said[0])
    why = "as stated" if highest_is_best else f"the file says “{said[1]}”" if said else ""
    ends = ("the highest number", "rank 1") if columns else ("the last place", "the first place")
    reading.decide("Best", ends[not highest], why)
    if said and highest_is_best and not said[0]:
        reading.warn(f"The highest number is taken as best, as stated, but the file says “{said[1]}”.")
    codes = {cell for cell in cells if NO_RANK.fullmatch(cell) and not 1 <= float(cell.replace(",", ".")) <= size}
    given = [sorted(filter(None, (rank_text(row[column]) for column in columns))) for row in layout.rows]
    from_zero = sum(own == sorted(map(str, range(size))) for own in given) > 0.8 * len(given)
    if from_zero:
        reading.warn(
            f"The ranks run from 0 to {size - 1}, so 0 is taken as the first. If it means "
            "unranked, leave those cells empty."
        )
    if codes := codes - ({"0"} if from_zero else set()):
        reading.decide("Not ranked", quoted(sorted(codes)), "they are no ranks of these cards")
    return Scale(highest, int(not from_zero), frozenset(codes))


def warn_if_reversed(responses: list[Response], deck: Deck, reading: Reading) -> None:
    """Nearly everyone wants more money and more on-time starts."""
    wanted = [deck.terms.index(term) for term in (RELIABILITY, BONUS) if term in deck.terms]
    if len(wanted) < 2 or len(responses) < 3:
        return
    ranks = np.nan_to_num(np.array([response.ranks for response in responses], float), nan=len(deck.cards))
    slopes = np.linalg.lstsq(np.column_stack([deck.matrix, np.ones(len(deck.cards))]), ranks.T)[0][wanted]
    if (against := int((slopes > 0).all(axis=0).sum())) > 0.6 * len(responses):
        reading.warn(
            f"As read, {against} of {len(responses)} people prefer both less money and "
            "later starts, so the scale is likely "
            "reversed. --highest-is-best says which end is best."
        )
