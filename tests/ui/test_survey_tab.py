from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from orcap_app.files.rankings.cards import read_cards
from orcap_app.files.studies import StudyFile
from orcap_app.files.tables.reader import read_table
from survey.rankings import reverse, write_order
from tests.support import FIXTURES, pdf_pages, write_csv
from tests.ui.user import CONTROL, LEFT, Key


@pytest.fixture
def collecting(user_of, paper):
    user = user_of(paper)
    user.go("Staff", "Collect")
    return user


def at_the_board(user):
    user.click("Nurses")
    user.click("Start")
    user.click("Skip the piles")
    return user.front.board


def test_ranking_by_drag_and_keys_is_on_disk_once_confirmed(collecting, tmp_path):
    user = collecting
    user.click("Start ranking on screen")
    board = at_the_board(user)
    first, second, worst, *rest = board.cards.values()
    for card, place in ((worst, 11), (first, 0), (second, 0)):
        user.bot.mousePress(card, LEFT)
        user.bot.mouseMove(card, card.mapFromParent(board.slot(place).center()))
        user.bot.mouseRelease(card, LEFT, pos=card.mapFromParent(board.slot(place).center()))
    assert board.order == [second.index, first.index, worst.index]
    for card in rest:
        assert not user.find("Confirm my order").isEnabled()
        user.press(card.label.lower())
    rest[-1].setFocus()
    user.press(Key.Key_Up, Qt.KeyboardModifier.ShiftModifier)
    user.click("Confirm my order")
    (saved,) = StudyFile.open(tmp_path / "study.orcap").study.responses
    wanted = " ".join(card.label for card in (second, first, *rest[:-2], rest[-1], rest[-2], worst))
    assert (saved.category, write_order(saved.ranks, user.study.deck.labels)) == ("Nurses", wanted)


def test_piles_sort_the_table_and_each_person_gets_another_shuffle(collecting):
    user = collecting
    user.click("Start ranking on screen")
    dealt = list(at_the_board(user).cards)
    user.click("Start again")
    assert list(at_the_board(user).cards) != dealt
    for text in ("Start again", "Nurses", "Start", *["3  Would not like", "1  Would like"] * 6):
        user.click(text)
    assert [card.pile for card in user.front.board.cards.values()] == ["Would like"] * 6 + ["Would not like"] * 6
    assert user.front.board.order == [] and user.study.responses == ()


def test_a_respondent_cannot_reach_the_plans_and_no_undo_takes_their_answer(collecting):
    user = collecting
    user.go("Hospital")
    user.type("scenario.hospital.rooms", "26")
    user.go("Staff", "Collect")
    user.click("Start ranking on screen")
    for card in at_the_board(user).cards.values():
        user.click(card)
    user.click("Confirm my order")
    user.press(Key.Key_Escape)
    user.leave_kiosk("")
    assert not user.window.isVisible()
    user.leave_kiosk()
    user.press(Key.Key_Z, CONTROL)
    assert (user.study.scenario.hospital.rooms, len(user.study.responses)) == (25, 1)


def test_paper_sheets_show_faults_as_they_are_typed(collecting):
    user, letters, entry = collecting, "".join(collecting.study.deck.labels).lower(), "Card letters, best first"
    user.type(entry, letters[:-2] + letters[0], enter=False)
    assert f"Typed twice: {letters[0].upper()}. Still to come: {' '.join(letters[-2:].upper())}" in user.words()
    user.type(entry, letters[:-1])
    assert "Not recorded" in user.words() and not user.study.responses
    user.choose("Category of the sheet", "Nurses")
    for _ in range(2):
        user.type(entry, letters)
    assert [(r.category, r.ranks) for r in user.study.responses] == [("Nurses", tuple(range(1, 13)))] * 2
    user.press(Key.Key_Z, CONTROL)
    assert len(user.study.responses) == 1 and not user.find(entry).text()


def test_an_import_is_previewed_matched_and_never_doubled(collecting, tmp_path):
    user, labels = collecting, collecting.study.deck.labels
    order = ";".join(labels)
    rows = [("Role", "Order"), ("surgeon ", order), ("RN", order.replace(labels[0], "Today")), ("Nurses", "")]
    user.picks_file(write_csv(tmp_path / "forms.csv", rows))
    user.click("Import a file…")
    dialog = user.front
    assert [row[0] for row in dialog.rejected_rows.table.rows] == ["3", "4"]
    user.bot.keyClicks(today := dialog.cards.choices["Today"], labels[0])
    assert today.currentText().startswith(f"{labels[0]}) Shift: ")
    user.choose(dialog.categories.choices["RN"], "Nurses")
    user.click("Import")
    assert [(r.category, r.ranks[0]) for r in user.study.responses] == [("Surgeons", 1), ("Nurses", 1)]
    user.click("Import a file…")
    assert "1 already here" in user.words() and not user.find("Import").isEnabled()
    user.click(user.front.reverse)
    assert user.front.read.table.rows[0][2] == " ".join(labels[::-1])


def test_merging_twice_adds_nobody_twice(collecting, surveyed, tmp_path):
    collecting.picks_file(StudyFile.create(tmp_path / "other.orcap", surveyed).path)
    for told in ("44 people added", "44 already here"):
        collecting.click("Merge a study…")
        assert told in collecting.dismiss()
        assert len(collecting.study.responses) == 44


def test_a_changed_deck_is_a_new_one_and_old_answers_keep_theirs(user_of, surveyed, tmp_path):
    user = user_of(surveyed)
    user.go("Staff", "Cards")
    user.type("deck_plan.size", "2")
    user.answer()
    assert user.page.state == "invalid"
    user.type("deck_plan.size", "9")
    assert user.answer().startswith("A new deck") and user.study.deck == surveyed.deck
    user.click("Switch to the new deck")
    assert user.study.decks[0] == surveyed.deck and user.study.responses == surveyed.responses
    user.answer()
    pdf = user.picks_file(tmp_path / "cards.pdf")
    user.click("Save PDF…")
    assert user.study.deck.code in pdf_pages(pdf)[0]


def test_a_flagged_person_is_excluded_and_restored(user_of, surveyed):
    first = surveyed.responses[0]
    user = user_of(surveyed.changed(responses=(replace(first, ranks=reverse(first.ranks)), *surveyed.responses[1:])))
    user.go("Analysis", "Survey checks")
    for action, excluded in (("Go to the next flag", False), ("Exclude", True), ("Restore", False)):
        user.click(action)
        user.answer()
        assert user.study.responses[0].excluded == excluded


def test_an_import_asks_what_the_file_leaves_open(user_of, paper):
    deck = read_cards(read_table(FIXTURES / "misreads/cards.csv"))[0]
    user = user_of(paper.with_deck(deck))
    user.go("Staff", "Collect")
    user.picks_file(FIXTURES / "misreads/two-questions.csv")
    user.click("Import a file…")
    assert (
        "2 questions that rank the cards" in user.words()
        and "--" not in user.words()
        and not user.find("Import").isEnabled()
    )
    user.choose("The ranking is", "Rank by what you prefer")
    user.click("Import")
    assert user.study.responses[0].ranks == (7, 5, 4, 8, 1, 3, 6, 2)


def test_people_are_flipped_moved_and_merged_each_with_undo(user_of, surveyed):
    first = surveyed.responses[0]
    start = surveyed.changed(responses=(replace(first, ranks=reverse(first.ranks)), *surveyed.responses[1:]))
    user = user_of(start)
    user.go("Analysis", "Survey checks")
    user.click("Go to the next flag")
    user.click("Flip the ranking")
    user.answer()
    assert user.study == surveyed
    user.choose("Move to category", "Nurses")
    user.click("Move")
    user.answer()
    user.choose("Category", "Nurse managers")
    user.choose("Joins", "Nurses")
    user.click("Merge")
    assert [(c.name, c.staff_per_room, c.headcount) for c in user.study.scenario.category] == [
        ("Surgeons", 1, 40),
        ("Nurses", 5, 124),
    ]
    assert sum(response.category == "Nurses" for response in user.study.responses) == 1 + 8 + 6
    for _ in range(3):
        user.press(Key.Key_Z, CONTROL)
    assert user.study == start
