"""Each card's predicted share beside the counted one."""

from collections.abc import Sequence
from statistics import fmean

from orcap_app.exhibits.survey.deck import card_lines
from orcap_app.exhibits.table import Table
from orcap_app.progress import Progress, unwatched
from orcap_app.study.cards.frequency import split_at_frequency
from orcap_app.study.cards.shift_deck import todays_card
from orcap_app.study.staff.card_shares import CardShare, card_shares
from orcap_app.study.staff.utilities import Surveyed
from orcap_app.wording import NONE, chance, number, percent
from survey.cards import Card, Deck


def _in_brief(deck: Deck, card: Card) -> str:
    words = [split_at_frequency(text)[0] for _, text in card_lines(deck, card)]
    return " · ".join([*words, *(["test card"] if card.holdout else [])])


def _counted(share: CardShare) -> str:
    return f"{percent(share.counted / share.people)} ({share.counted:,} of {share.people:,})" if share.people else NONE


def _table(survey: Surveyed, deck: Deck, progress: Progress) -> Table:
    today = todays_card(deck, survey.today)
    base = deck.cards[deck.labels.index(today) if today else 0]
    shares = card_shares(survey, deck, base.label, progress)
    rows = [
        (card.label, _in_brief(deck, card), chance(share.predicted), _counted(share))
        for card in deck.cards
        if (share := shares.get(card.label))
    ]
    misses = [abs(share.predicted - share.counted / share.people) for share in shares.values() if share.people]
    caption = f"The prediction misses by {number(100 * fmean(misses), 1)} points on average. " if misses else ""
    caption += "It was fitted to these same people, so only a test card is a fair test."
    against = "today's shift" if today else f"card {base.label} ({_in_brief(deck, base)})"
    title = f"{survey.group.name}: who puts each card of deck {deck.code} above {against}"
    return Table(title, ("Card", "", "Predicted", "Counted"), rows, caption)


def card_share_tables(surveys: Sequence[Surveyed], progress: Progress = unwatched) -> list[Table]:
    """One for each category and each deck that it ranked."""
    return [_table(survey, deck, progress) for survey in surveys for deck in survey.group.decks]
