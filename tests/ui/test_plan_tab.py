from orcap_app.report.drawing import width_of
from orcap_app.study.cards.hours import with_draft_followed
from orcap_app.study.model import new_study
from orcap_app.ui.respondent.board import _columns
from tests.support import pdf_pages
from tests.ui.user import CONTROL, Key


def test_the_options_follow_the_need_and_can_be_overruled(user_of, growth, tmp_path):
    user = user_of(growth)
    best = user.go("Plan")
    assert (
        best.startswith("Open 4 rooms in the evening, 15:30 to 21:59")
        and user.find("scenario.need.growth").text() == "7.9"
    )
    user.go("Plan", "How sure")
    assert "Finishing at" in user.page.results.chart("finish").chart.caption
    user.go("Plan", "Options")
    user.click("More")
    user.choose("Option", "Build 1 room, with evenings")
    assert user.answer().startswith("Build 1 room and open 2 in the evening")
    user.type("questions.evening_rooms", "1")
    assert "does not work" in user.answer() and "leave the terms open" in user.answer()
    user.type("questions.evening_rooms", "3")
    chosen = user.go("Documents", "Print")
    user.picks_file(tmp_path / "r.pdf")
    user.click("Save PDF…")
    assert all(words in pdf_pages(tmp_path / "r.pdf")[0] for words in (chosen, "fixed by hand", best))
    user.go("Plan")
    user.click("Back to the best")
    assert user.answer() == best
    user.type("scenario.need.growth", "0")
    assert (
        user.answer().startswith("Use today's rooms") and user.find("scenario.need.extra_cases_per_day").text() == "0"
    )
    for tab in ("Terms", "Documents"):
        assert user.go(tab).startswith("Use today's rooms")


def test_a_typo_in_the_growth_brings_the_cases_back(user_of, growth):
    user = user_of(growth)
    user.go("Plan")
    user.type("scenario.need.growth", "1x", enter=False)
    user.press(Key.Key_Escape)
    assert user.study == growth


def test_an_older_study_is_offered_a_plan(user_of, surveyed):
    user = user_of(surveyed)
    assert user.go("Plan").startswith("Extend hours") and "ends after 23:00" in user.words()
    user.click("Make a plan")
    assert user.answer().startswith("Build 2 rooms") and "cannot be staffed: its rota needs" in user.words()
    user.go("Staff", "Team")
    user.type("questions.evenings_a_week", "5")
    assert user.go("Plan").startswith("Open 6 rooms in the evening") and user.study.scenario.extra_cases == 5.5


def test_the_terms_that_fill_the_rota_can_be_adopted(user_of, planned):
    user = user_of(planned.with_value("questions.must_win", "average"))
    assert "with no bonus" in user.go("Plan") and "rota may not fill" in user.words()
    user.go("Terms", "Who would say yes")
    assert "To be 90% sure of filling each rota, promise 91%" in user.words()
    user.choose("questions.must_win", "A full rota")
    assert "of 40 surgeons" in user.answer() and "may not fill" not in user.words()
    assert "promise 91% on-time starts and pay Surgeons" in user.go("Plan")


def test_terms_whose_rota_may_not_fill_are_recorded_only_after_a_question(user_of, planned):
    user = user_of(planned.with_value("questions.must_win", "average"))
    user.go("Terms", "Terms")
    heard = user.when_asked("Cancel")
    user.click("Record as agreed")
    assert "rota may not fill" in heard[0] and not user.study.agreements


def test_a_draft_deck_follows_the_plan_until_it_is_printed(user_of, growth, tmp_path):
    user = user_of(growth)
    user.go("Staff", "Cards")
    user.type("deck_plan.size", "10")
    assert "is ready" in user.answer() and [len(deck.cards) for deck in user.study.decks] == [10]
    user.picks_file(tmp_path / "cards.pdf")
    user.click("Save PDF…")
    printed = user.study.deck
    assert "Evening 15:30–22:00" in " ".join(pdf_pages(tmp_path / "cards.pdf"))
    user.press(Key.Key_Z, CONTROL)
    assert user.answer().startswith("A new deck") and user.study.deck == printed
    user.click("Stay with the old one")
    user.go("Plan")
    user.type("scenario.need.latest_finish", "01:00")
    user.go("Staff", "Cards")
    assert user.study.deck == printed and "the cards say it ends at 22:00" in user.words()
    user.click("Put the plan's hours on the cards")
    user.answer()
    user.click("Switch to the new deck")
    user.answer()
    assert user.study.decks[0] == printed and "the cards say" not in user.words()


def test_placed_cards_show_their_hours_whole(qapp):
    deck = with_draft_followed(new_study()).deck
    for width in (330, 430):
        columns, size = _columns(deck, width, 19)
        for (_, room), attribute in zip(columns, deck.attributes, strict=True):
            first_lines = (attribute.say(level).removesuffix(", once a week") for level in attribute.levels)
            assert size >= 14 and all(width_of(line, size, True) <= room for line in first_lines)
