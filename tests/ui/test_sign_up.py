from collections import Counter

import pytest

from orcap_app.errors import InputError
from orcap_app.exhibits.offers.offer import answered_table, offer_code
from orcap_app.files import places
from orcap_app.files.studies import StudyFile
from orcap_app.study.model import new_study
from orcap_app.study.offers.offer import SignUp
from orcap_app.study.recommendation import recommend
from orcap_app.ui.respondent.projector import public_counts
from tests.support import FIXTURES, pdf_pages
from tests.ui.sign_ups import answers, ask_the_offer, on_disk
from tests.ui.user import CONTROL, Key


@pytest.fixture
def asking(user_of, district):
    user = user_of(district)
    assert ask_the_offer(user) == "Nobody has answered the offer yet." and not user.study.offers
    return user


def fail_every_save(patch):
    def refuse(*_):
        raise InputError("The disk is full.")

    patch.setattr(StudyFile, "save", refuse)
    patch.setattr(StudyFile, "create", refuse)


def test_with_no_offer_it_says_what_to_do(user_of):
    user = user_of(new_study().with_value("scenario.need.evenings", ()))
    assert ask_the_offer(user) == "There is no offer to ask about yet."
    assert "The plan has no extra shift to offer" in user.words() and "From paper" not in user.words()


def test_the_laptop_gives_the_cautions_repeats_the_answer_and_takes_a_correction(user_of, district, tmp_path):
    user = user_of(
        district.with_value("scenario.expansion.build_cost_per_room", 1e5).with_value("questions.course", "build_only")
    )
    ask_the_offer(user)
    user.type("Start date", "1 May")
    user.click("Start the sign-up on screen")
    for words in ("A draft offer", "Draft, not recommended", "is not an offer", "does not bind", "start: 1 May."):
        assert words in user.words()
    for text in ("Nurses", "3", "Next shift", "None", "Confirm my answer"):
        user.click(text)
    assert "Nurses: 3 evenings and no Saturdays a month" in user.words()
    for text in ("Change my answer", "1", "Next shift", "Confirm my answer"):
        user.click(text)
    assert "Nurses: 1 evening and no Saturdays" in user.words() and answers(on_disk(tmp_path)) == [("Nurses", 1, 0)]
    for text in ("Change my answer", "Back"):
        user.click(text)
    assert "You are changing your answer" in user.words()
    for text in ("Next person", "Surgeons", "2", "Next shift", "2", "Confirm my answer"):
        user.click(text)
    assert answers(on_disk(tmp_path)) == [("Nurses", 1, 0), ("Surgeons", 2, 2)]
    user.leave_kiosk()


def test_agreed_terms_are_asked_until_todays_plan_is_chosen_for_paper_and_screen_alike(user_of):
    user = user_of(StudyFile.open(FIXTURES / "studies/agreed-then-changed.orcap").study)
    ask_the_offer(user)
    assert user.page.present_offer.notice.offer.shifts[0].home_by == 20 * 60 + 45
    user.click("Offer today's plan, not the agreed terms")
    user.click("Start the sign-up on screen")
    assert (
        "The agreed terms stand until changed: 4 rooms on Tuesday to Thursday evenings, 17:00 to 20:45" in user.words()
    )
    user.click("Surgeons")
    assert "17:00 to 22:15" in user.words()
    user.leave_kiosk()
    user.document("Staff offer")
    assert any("17:00 to 22:15" in getattr(block, "text", "") for block in user.page.result.document.blocks)


def test_the_laptop_asks_by_mouse_and_keys_and_saves_before_it_thanks(user_of, district, tmp_path):
    user = user_of(district.with_value("scenario.outlook.backlog_cases", 2000))
    ask_the_offer(user)
    user.click("Start the sign-up on screen")
    assert len(on_disk(tmp_path).offers) == 1
    user.click("Surgeons")
    assert "Tuesday to Thursday evenings" in user.words() and not user.find("Next shift").isEnabled()
    user.click("3")
    user.click("Next shift")
    assert "£436" in user.words() and "Your name is not" in user.words()
    user.click("None")
    user.click("Back")
    assert user.find("3").isChecked()
    user.click("Next shift")
    user.click("Confirm my answer")
    assert "Thank you" in user.words() and answers(on_disk(tmp_path)) == [("Surgeons", 3, 0)]
    for key in (Key.Key_Return, Key.Key_Return, Key.Key_Return, "1", "2", Key.Key_Return, "9", "4", Key.Key_Return):
        user.press(key)
    assert answers(on_disk(tmp_path)) == [("Surgeons", 3, 0), ("Surgeons", 12, 4)]
    user.leave_kiosk()
    assert user.answer() == "2 answers to the offer so far."


def test_each_sheet_shows_only_its_own_categorys_pay(asking, tmp_path):
    pdf = asking.picks_file(tmp_path / "sheets.pdf")
    asking.click("Save PDF…")
    pages, (offer,) = pdf_pages(pdf), on_disk(tmp_path).offers
    assert len(pages) == len(offer.shifts[0].bonuses) and all("Do not write your name" in page for page in pages)
    assert ["£436" in page for page in pages] == ["Surgeons" in page for page in pages]


def test_sheets_are_checked_typed_in_and_taken_back(asking, tmp_path):
    user = asking
    for typed in ("2", "2 x", "-1 0", "2 6"):
        user.type("Shifts a month", typed)
        assert "Not recorded" in user.words() and not user.study.sign_ups
    for typed in ("2 1", "4, 0"):
        user.type("Shifts a month", typed)
    assert "Recorded: Surgeons, 4 evenings and no Saturdays a month." in user.words()
    user.click("Take it back")
    assert answers(on_disk(tmp_path)) == [("Surgeons", 2, 1)]
    assert answered_table(user.study.offers[0], user.study.sign_ups).rows[0] == ("Surgeons", "0", "0", "1", "1")


def test_undo_keeps_sign_ups_and_takes_them_through_a_renaming(asking):
    user = asking
    user.type("Shifts a month", "1 1")
    user.window.studies.session.edit(user.study.with_category_name(0, "Consultants"), "Rename")
    user.type("Shifts a month", "2 2")
    user.press(Key.Key_Z, CONTROL)
    assert answers(user.study) == [("Surgeons", 1, 1), ("Surgeons", 2, 2)] and len(user.study.offers) == 1
    user.window.studies.session.redo()
    assert answers(user.study) == [("Consultants", 1, 1), ("Consultants", 2, 2)]


def test_changed_terms_are_a_new_offer_but_sheets_stay_with_their_own_until_another_is_chosen(asking):
    user = asking
    user.type("Shifts a month", "1 1")
    user.go("Staff", "Cards")
    user.choose("An extra shift", "Comes on top")
    assert ask_the_offer(user) == "Nobody has answered the offer yet."
    user.type("Shifts a month", "2 2")
    assert len(user.study.offers) == 1 and "Offers on other terms have" in user.words()
    user.choose("Offer of the sheet", offer_code(recommend(user.study).offer))
    user.type("Shifts a month", "0 0")
    assert [offer.day_shift for offer in user.study.offers] == ["unstated", "kept"]


def test_sheets_of_an_earlier_offer_are_still_taken_when_the_plan_has_no_shift(asking):
    user = asking
    user.type("Shifts a month", "1 1")
    user.window.studies.session.edit(user.study.with_value("scenario.hospital.arrivals_per_day", 20), "Fewer cases")
    assert ask_the_offer(user) == "There is no offer to ask about yet."
    user.type("Shifts a month", "2 2")
    assert answers(user.study) == [("Surgeons", 1, 1), ("Surgeons", 2, 2)] and len(user.study.offers) == 1


def test_merging_brings_sign_ups_and_their_offer_once(asking, district, tmp_path):
    offer = recommend(district).offer
    answer = SignUp(id="a", offer=offer.id, category="Surgeons", a_month=(("evening", 2),), source="screen")
    asking.picks_file(StudyFile.create(tmp_path / "other.orcap", district.with_sign_ups([answer], [offer])).path)
    for told in ("Sign-ups: 1 person added", "Sign-ups: 0 people added; 1 already here"):
        asking.click("Merge a study…")
        assert told in asking.dismiss()
    assert (on_disk(tmp_path).sign_ups, on_disk(tmp_path).offers) == ((answer,), (offer,))


def test_a_sign_up_reaches_a_recovery_copy_when_the_file_is_gone(asking, tmp_path):
    (tmp_path / "study.orcap").unlink()
    asking.type("Shifts a month", "2 1")
    (draft,) = places.drafts().glob("*.orcap")
    assert answers(StudyFile.open(draft).study) == [("Surgeons", 2, 1)]


def test_nothing_typed_is_called_recorded_when_its_save_failed(user_of, paper, monkeypatch):
    user = user_of(paper.with_deck_issued(paper.deck))
    user.go("Staff", "Collect")
    fail_every_save(monkeypatch)
    code = "3A25-0YE8-SYZZ-4NAG-D"
    user.type("Card letters, best first", "".join(paper.deck.labels))
    assert "Not saved: it is in this window only" in user.words() and "Recorded" not in user.words()
    for _ in range(2):
        user.type("Answer code", code)
        assert "Recorded" not in user.words() and "already here" not in user.words()
    assert len(user.study.responses) == 2


def test_a_sign_up_whose_save_failed_is_not_thanked(asking, monkeypatch):
    user = asking
    fail_every_save(monkeypatch)
    user.type("Shifts a month", "2 1")
    assert "Not saved: it is in this window only" in user.words()
    for text in ("Start the sign-up on screen", "Surgeons", "1", "Next shift", "1", "Confirm my answer"):
        user.click(text)
    assert "Thank you" not in user.words() and "call the facilitator" in user.words()


@pytest.mark.parametrize(
    ("counts", "shown"),
    [
        ({"a": 4}, {}),
        ({"a": 5, "b": 9}, {"a": 5, "b": 9}),
        ({"a": 6, "b": 9, "c": 1}, {"b": 9}),
        ({"a": 9, "b": 3, "c": 2}, {"a": 9}),
    ],
)
def test_the_projector_gives_away_no_count_under_five(counts, shown):
    assert public_counts(Counter(counts)) == shown
