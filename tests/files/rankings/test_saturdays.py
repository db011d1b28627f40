"""Files of cards that offer a Saturday. All rankings here are simulated."""

import numpy as np
import pytest

from orcap_app.errors import InputError
from orcap_app.exhibits.survey.deck import card_lines
from orcap_app.exhibits.survey.export import cards_table
from orcap_app.files.rankings.cards import read_cards, require_shift_cards
from orcap_app.files.tables.reader import read_table
from survey.synthetic import simulate_rankings
from tests.saturdays import SATURDAY_DECK, TRUTH
from tests.support import command, write_csv

NUMBERS = [
    ("card", "evening", "Saturday", "reliability", "bonus"),
    *((c.label, *c.levels) for c in SATURDAY_DECK.cards),
]
RANKINGS = simulate_rankings(SATURDAY_DECK, TRUTH, 20, np.random.default_rng(0))


def in_words(saturday="Saturday"):
    rows = [(label, saturday if sat else "Evening" if eve else "Day", *rest) for label, eve, sat, *rest in NUMBERS[1:]]
    return [("card", "shift", "reliability", "bonus"), *rows]


def cards_of(tmp_path, rows):
    return read_cards(read_table(write_csv(tmp_path / "cards.csv", rows)))


def fitted(capsys, tmp_path, cards, rankings, *flags):
    files = write_csv(tmp_path / "rankings.csv", rankings), "--cards", write_csv(tmp_path / "cards.csv", cards)
    return command(capsys, "fit", *files, *flags)[0]["categories"]["All"]["coefficients"]


@pytest.mark.parametrize("rows", [NUMBERS, in_words(), in_words("SAT")])
def test_numbers_and_words_give_the_same_cards(tmp_path, rows):
    deck, _ = cards_of(tmp_path, rows)
    assert (deck.terms, deck.cards) == (SATURDAY_DECK.terms, SATURDAY_DECK.cards)
    assert {card_lines(deck, card)[0][1] for card in deck.cards} == {"Day", "Evening", "Saturday"}


def test_the_export_reads_back(tmp_path):
    table = cards_table(SATURDAY_DECK)
    assert cards_of(tmp_path, [table.headings, *table.rows])[0].cards == SATURDAY_DECK.cards


def test_a_card_of_both_shifts_is_refused(tmp_path):
    with pytest.raises(InputError, match="row 14: the card is both an evening and a Saturday"):
        cards_of(tmp_path, [*NUMBERS, ("Both", 1, 1, 0.5, 0)])


def test_day_and_saturday_alone_make_a_deck(tmp_path):
    deck, _ = cards_of(tmp_path, [row for row in in_words() if row[1] != "Evening"])
    require_shift_cards(deck, tmp_path)
    assert deck.terms == ("saturday", "reliability", "bonus")
    assert {card_lines(deck, card)[0] for card in deck.cards} == {("Shift", "Day"), ("Shift", "Saturday")}


def test_a_saturday_column_of_words_stays_a_further_attribute(tmp_path):
    rows = [(label, eve, "Yes" if sat else "No", *rest) for label, eve, sat, *rest in NUMBERS[1:]]
    deck, notes = cards_of(tmp_path, [NUMBERS[0], *sorted(rows, key=lambda row: row[2])])
    assert "Saturday=Yes" in deck.terms and "read as a further attribute" in notes[-1]


def test_a_shift_column_can_still_be_fitted_by_its_levels(capsys, tmp_path):
    heading, *rows = in_words()
    cards, wide = [heading, *sorted(rows, key=lambda row: row[1])], [SATURDAY_DECK.labels, *RANKINGS]
    terms, levels = (fitted(capsys, tmp_path, cards, wide, *flags) for flags in ((), ("--as-levels", "shift")))
    assert [levels["shift=Evening"], levels["shift=Saturday"]] == pytest.approx([terms["evening"], terms["saturday"]])


@pytest.mark.parametrize("described", [NUMBERS, in_words(), in_words("Sat")])
def test_rows_may_spell_out_their_shift(capsys, tmp_path, described):
    rows = [
        (f"p{person}", ranks[card], *described[card + 1][1:])
        for person, ranks in enumerate(RANKINGS)
        for card in np.argsort(ranks)
    ]
    long = fitted(capsys, tmp_path, NUMBERS, [("respondent", "rank", *described[0][1:]), *rows])
    assert long == pytest.approx(fitted(capsys, tmp_path, NUMBERS, [SATURDAY_DECK.labels, *RANKINGS]))
