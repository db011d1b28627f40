"""Exported cards say what printed ones do, and still read back."""

import pytest

from orcap_app.api._rankings import RankingFiles
from orcap_app.exhibits.survey.export import cards_table, rankings_table
from orcap_app.files.examples import example
from orcap_app.files.rankings.cards import read_cards
from orcap_app.files.tables.reader import read_table
from orcap_app.report.spreadsheets import write_tables


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_they_say_how_often_the_shift_comes(tmp_path, suffix):
    deck = example("waiting").deck
    write_tables(path := tmp_path / f"cards.{suffix}", [cards_table(deck)])
    rows = {row[0]: row.cells for row in read_table(path).sheets[0].rows}
    for card in deck.cards:
        assert ("once a week" in " ".join(rows[card.label])) == any(card.levels[:3])
    found, notes = read_cards(read_table(path))
    assert (found.terms, found.cards, notes) == (deck.terms, deck.cards, [])


def test_a_workbook_of_rankings_and_cards_gives_the_same_people(tmp_path):
    study = example("waiting")
    write_tables(path := tmp_path / "both.xlsx", [rankings_table(study.deck, study.responses), cards_table(study.deck)])
    deck, found = RankingFiles(path, path).read()[:2]
    assert deck.cards == study.deck.cards
    assert [each.ranks for each in found.responses] == [each.ranks for each in study.responses]
