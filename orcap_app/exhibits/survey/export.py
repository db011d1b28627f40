"""A deck and its rankings as tables that orcap, and other tools, can read again."""

from collections.abc import Iterable

from orcap_app.exhibits.survey.deck import card_lines
from orcap_app.exhibits.table import Table
from survey.cards import Card, Deck
from survey.rankings import NOT_SCORED, NOT_SCORED_IN_WORDS, Response


def _yes(flag: bool) -> str:
    return "yes" if flag else "no"


def _rank(rank: float | None) -> str | float | None:
    return NOT_SCORED_IN_WORDS if rank == NOT_SCORED else rank


def card_in_words(deck: Deck, card: Card) -> str:
    return " · ".join(f"{heading}: {wording}" for heading, wording in card_lines(deck, card))


def cards_table(deck: Deck) -> Table:
    """The description has what the numbers lack, such as how often a shift comes. It is not read back."""
    rows = [(card.label, *card.levels, _yes(card.holdout), card_in_words(deck, card)) for card in deck.cards]
    # Read back, a worded attribute is set against the level that comes first; so today's levels lead.
    rows.sort(
        key=lambda row: sum(not a.numeric and x != a.levels[0] for a, x in zip(deck.attributes, row[1:], strict=False))
    )
    return Table("Cards", ("card", *(attribute.name for attribute in deck.attributes), "holdout", "description"), rows)


def rankings_table(deck: Deck, responses: Iterable[Response]) -> Table:
    rows = [
        (number, r.category, *map(_rank, r.ranks), r.source, _yes(r.excluded), r.id)
        for number, r in enumerate(responses, 1)
        if r.deck == deck.id
    ]
    return Table("Rankings", ("respondent", "category", *deck.labels, "source", "excluded", "orcap_id"), rows)
