"""The import windows speak to a person who has no command line, and cut nothing short. The files are made up."""

import re

import pytest
from openpyxl import Workbook

from orcap_app.exhibits.survey.online_form import card_as_option
from orcap_app.files.examples import example
from orcap_app.files.rankings.cards import read_cards
from orcap_app.files.tables.reader import read_table
from orcap_app.ui.widgets.doubts import without_flags
from tests.files.logs.made_up import HEAD, ROWS
from tests.support import FIXTURES, write_csv
from tests.ui.ink import assert_legible

FOLDER = FIXTURES / "misreads"


def said(user):
    """The labels, and the table of how the file was read."""
    words = " ".join([user.words(), *(" ".join(row) for row in user.front._how.table.rows)])
    assert not re.search(r"--[a-z]|HEADER|(Column|Unit|Dates) for |“(in|out)”|scheduled_end", words)
    return words


def open_log(user, path):
    user.go("Hospital", "Case log")
    user.open_log(path)
    user.bot.waitUntil(lambda: bool(user.front.status.text()) and "Reading" not in user.words())


def open_rankings(user, path):
    user.go("Staff", "Collect")
    user.picks_file(path)
    user.click("Import a file…")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("scheduled-end.csv", "Column with the time into the room"),
        ("daily-counts.csv", "Choose under “Column with the time in the room”."),
        ("prefixed-headings.csv", "“LabTimePatientOutRoom” as the time out of the room"),
        ("finnish.csv", "If that is wrong, choose the right columns below."),
        ("french-stay-and-room.csv", "If that is right, press “Read it that way”."),
        ("date-of-angio.csv", "If it is not, choose “Not in this log” under “Date”."),
        ("cards.csv", "If it has them, match them below."),
    ],
)
def test_a_logs_advice_names_the_windows_controls(user_of, paper, name, words):
    open_log(user := user_of(paper), FOLDER / name)
    assert words in said(user)
    for choice in user.front.roles.values():
        user.bot.wait(1)
        assert_legible(choice, [choice.currentText()])


def test_rival_columns_are_asked_about_in_words(user_of, paper, tmp_path):
    rows = [(*row, f"Other {at % 2}") for at, row in enumerate(ROWS)]
    open_log(user := user_of(paper), write_csv(tmp_path / "log.csv", [(*HEAD, "Room"), *rows]))
    assert "could each be the room, and they differ. Choose under “Column with the room”." in said(user)


def test_a_hidden_sheet_is_not_met_with_a_flag(user_of, paper, tmp_path):
    book = Workbook()
    hidden = book.create_sheet("Cases")
    hidden.sheet_state = "hidden"
    for row in (HEAD, *ROWS):
        hidden.append(row)
    book.save(tmp_path / "log.xlsx")
    user = user_of(paper)
    user.go("Hospital", "Case log")
    user.open_log(tmp_path / "log.xlsx")
    assert user.dismiss().endswith("hidden sheet “Cases”. Unhide it, save the file, and open it again.")


def test_a_rankings_advice_names_the_windows_controls(user_of, paper):
    user = user_of(paper.with_deck(read_cards(read_table(FOLDER / "cards.csv"))[0]))
    open_rankings(user, FOLDER / "long-rating.csv")
    assert "If the lowest is best, choose “The lowest” under “The best score is”." in said(user)
    user.click("Cancel")
    open_rankings(user, FOLDER / "ranks.dta")
    user.click(user.front.reverse)
    assert "If the lowest is best, untick “The highest number, or the last place, is best”." in said(user)


def test_a_heading_with_dashes_is_not_taken_for_a_flag():
    kept = "It has “Time --in” and “No. 2”."
    assert without_flags(f'{kept} If so, add: --column "in=No. 2"') == kept


def test_a_long_card_is_whole_in_its_closed_box(user_of, tmp_path):
    user = user_of(example("waiting"))
    deck = user.study.deck
    longest = max(deck.cards, key=lambda card: len(card_as_option(deck, card)))
    order = ";".join("The late one" if card is longest else card.label for card in deck.cards)
    open_rankings(user, write_csv(tmp_path / "form.csv", [("ID", "Order"), (1, order)]))
    user._open_tab(user.front._matching, "Cards")
    user.choose("The late one", card_as_option(deck, longest))
    user.bot.wait(1)
    assert_legible(user.find("The late one"), [card_as_option(deck, longest)])
    assert "1 person to add" in said(user)
