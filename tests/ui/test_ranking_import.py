"""The import preview asks what a command would, and stores what a command would read. The files are made up."""

import pytest
from PySide6.QtWidgets import QApplication

from orcap_app.api._rankings import RankingFiles
from orcap_app.files.examples import example
from orcap_app.files.rankings.cards import read_cards
from orcap_app.files.tables.reader import read_table
from tests.support import FIXTURES, write_csv

FOLDER = FIXTURES / "misreads"


@pytest.fixture
def previewing(user_of, paper):
    def preview(name):
        user = user_of(paper.with_deck(read_cards(read_table(FOLDER / "cards.csv"))[0]))
        user.go("Staff", "Collect")
        user.picks_file(FOLDER / name)
        user.click("Import a file…")
        assert "--" not in user.words()
        return user

    return preview


def stored(user):
    user.click("Import")
    return [response.ranks for response in user.study.responses]


def by_command(name, **stated):
    return [
        response.ranks for response in RankingFiles(FOLDER / name, FOLDER / "cards.csv", **stated).read()[1].responses
    ]


@pytest.mark.parametrize(
    ("answer", "stated", "first"),
    [
        ("The highest", {"highest_is_best": True}, (4, 4, 7, 4, 1, 8, 3, 1)),
        ("The lowest", {"cells": "ranks"}, (3, 3, 2, 3, 7, 1, 6, 7)),
    ],
)
def test_the_best_score_is_asked_for(previewing, answer, stated, first):
    """The first person's scores are 6, 6, 5, 6, 8, 4, 7 and 8."""
    user = previewing("scores-1-to-10.csv")
    assert "scores from 1 to 10" in user.words() and not user.find("Import").isEnabled()
    user.choose("The best score is", answer)
    assert "6 people to add" in user.words()
    ranks = stored(user)
    assert ranks[0] == first and ranks == by_command("scores-1-to-10.csv", **stated)


def test_the_direction_that_a_heading_gives_can_be_changed(previewing):
    user = previewing("long-rating.csv")
    assert "the highest is taken as best" in user.words()
    user.choose("The best score is", "The lowest")
    assert stored(user) == by_command("long-rating.csv", cells="ranks") != by_command("long-rating.csv")


@pytest.mark.parametrize("name", ["long-by-attributes.csv", "people-in-columns.csv", "tick-per-place.csv", "ranks.dta"])
def test_other_layouts_need_no_question(previewing, name):
    ranks = stored(previewing(name))
    assert ranks[0] == (6, 5, 7, 4, 1, 8, 3, 2) and ranks == by_command(name)


def test_picks_from_pairs_cannot_be_imported(previewing):
    user = previewing("choice-tasks.csv")
    assert "choice tasks" in user.words() and not user.find("Import").isEnabled()
    user.click("Cancel")


def test_a_refusal_leads_to_matching_the_columns_by_hand(previewing, tmp_path):
    """The headings number the places, but the cells are the cards' ranks, so nothing can be told."""
    head = [f"Q{at}" for at in range(1, 9)]
    user = previewing(write_csv(tmp_path / "form.csv", [head, (6, 5, 7, 4, 1, 8, 3, 2), (1, 2, 3, 4, 5, 6, 8, 7)]))
    assert "by hand below" in user.words() and not user.find("Import").isEnabled()
    for heading, card in zip(head, "HGFEDCBA", strict=True):
        user.choose(heading, f"Rank of card {card}")
    assert stored(user)[0] == (2, 3, 8, 1, 4, 7, 5, 6)


def test_the_cards_go_into_a_form_and_come_back_after_the_deck_has_changed(user_of, paper, tmp_path):
    user = user_of(paper)
    user.go("Staff", "Cards")
    user.answer()
    user.click("Text for Microsoft or Google Forms…")
    user.click("Copy the cards")
    options, first = sorted(QApplication.clipboard().text().splitlines()), user.study.deck
    user.click("Close")
    user.type("deck_plan.bonuses", "0; 200; 400")
    user.answer()
    user.click("Switch to the new deck")
    user.go("Staff", "Collect")
    user.picks_file(write_csv(tmp_path / "form.csv", [("ID", "Rank these shifts"), (1, ";".join(options[::-1]))]))
    user.click("Import a file…")
    assert f"the cards of deck {first.code}" in user.words()
    assert stored(user) == [tuple(range(12, 0, -1))] and user.study.responses[0].deck == first.id != user.study.deck.id


@pytest.mark.parametrize(("name", "warned"), [("waiting", True), ("paper", False)])
def test_real_rankings_do_not_join_simulated_ones_unannounced(user_of, tmp_path, name, warned):
    user = user_of(example(name))
    user.go("Staff", "Collect")
    user.picks_file(write_csv(tmp_path / "form.csv", [("ID", "Rank"), (1, ";".join(user.study.deck.labels))]))
    user.click("Import a file…")
    assert ("80 simulated rankings, and they would count with these" in user.words()) == warned
    user.click("Cancel")
