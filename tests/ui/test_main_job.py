import numpy as np
import pytest

from orcap_app.files.rankings.cards import read_cards
from orcap_app.files.scenarios import read_scenario
from orcap_app.files.studies import StudyFile
from orcap_app.files.tables.reader import read_table
from orcap_app.planning.inputs import Waiting
from orcap_app.study.recommendation import recommend
from orcap_app.wording import clock
from tests.plans import changed
from tests.support import EXAMPLES, FIXTURES, ROOT, SURGEONS, pdf_pages
from tests.ui.user import Key

SAMPLES = ROOT / "docs" / "samples"


def rank_by_mouse(user, category, utility):
    user.click(category)
    user.click("Start")
    user.click("Skip the piles")
    board = user.front.board
    for card in np.argsort(-(user.study.deck.matrix @ utility), kind="stable"):
        user.click(board.cards[card])
    user.click("Confirm my order")
    user.click("Next person")


def test_from_ranking_cards_by_mouse_to_a_pdf(user, tmp_path):
    user.click("New study")
    assert "is not known yet" in user.go("Terms")
    user.go("Staff", "Collect")
    user.click("Start ranking on screen")
    rank_by_mouse(user, "Surgeons", SURGEONS)
    rank_by_mouse(user, "Nurses", (-13.1, 93.8, 0.026))
    user.leave_kiosk()
    first, before = user.go("Terms"), user.page.view.result.contract
    assert "evening" in first and "promise" in first

    user.go("Staff", "Collect")
    user.click("Start ranking on screen")
    rank_by_mouse(user, "Surgeons", (-60, 40, 0.023))
    user.leave_kiosk()
    second, after = user.go("Terms"), user.page.view.result.contract
    assert second != first
    assert after.bonuses["Surgeons"] > before.bonuses["Surgeons"] + 100

    step = user.go("Documents", "Print").replace("\u00a0", " ")
    pdf = user.picks_file(tmp_path / "board.pdf")
    user.click("Save PDF…")
    assert step in pdf_pages(pdf)[0]
    assert len(StudyFile.open(user.save_as(tmp_path / "s.orcap")).study.responses) == 3


def test_the_published_contract_in_the_window(user):
    user.open(EXAMPLES / "paper.toml")
    assert "94.4%" in user.answer() and "no bonus" in user.answer()
    assert user.page.view.result.contract.net == pytest.approx(8450.89, abs=0.005)
    user.type("questions.promised_reliability", "75")
    assert "$705" in user.answer()
    user.click("Back to the best terms")
    assert "94.4%" in user.answer()


def type_the_district_hospital(user):
    """Steps 1 to 3 of docs/tutorial.md, following the link to the next one."""
    user.click("New study")
    user.go("Hospital", "Today")
    next_step = user.window.workspace.next_button
    user.fill("hospital", rooms="12", arrivals_per_day="45", day_start="08:30", day_end="17:00")
    user.fill("hospital", current_reliability="50", case_mean_minutes="115", case_sd_minutes="50")
    user.fill("hospital", first_start_mean_minutes="10", first_start_sd_minutes="8", margin_per_case="2,200")
    user.fill("hospital", regular_cost_per_hour="420", overtime_premium_per_hour="50%")
    user.fill("hospital", working_days_per_year="250", currency="£")

    user.click(next_step)
    user.fill("outlook", start="April 2027", growth_per_year="3", build_months="18")
    user.fill("waiting", patients="3,000", target_share="92", by_year="2")
    for name in ("Mon", "Fri", "Saturdays", "More"):
        user.click(name)
    user.fill("need", latest_finish="21:00", most_evening_rooms="4")
    user.fill("saturday", start="08:30", latest_finish="17:00", most_rooms="4")
    user.fill("expansion", build_cost_per_room="4.5M")
    user.click("Add set")
    sets = user.find("Set table")
    user.bot.keyClick(sets.indexWidget(sets.currentIndex()), Key.Key_Escape)
    for column, text in enumerate(("Day cases", "30", "70", "22")):
        user.type_in_cell("Set table", 0, column, text)
    assert user.answer() and "have not been asked yet" in user.words()

    user.click(next_step)
    user.fill("expansion", running_cost_per_room_year="150k", cost_of_capital="3.5")
    user.fill("need", overhead_per_shift="400", evening_pay_premium="10")
    user.fill("saturday", pay_premium="30")

    user.go("Staff", "Team")
    for row, amounts in enumerate((("927.50", "1,125", "208.75"), ("131", "300", "93.80"), ("500", "700", "200"))):
        for column, text in zip((1, 2, 4), amounts, strict=True):
            user.type_in_cell("Price table", row, column, text)


def test_the_tutorial_from_a_new_study_to_a_report_and_an_offer(user, tmp_path):
    type_the_district_hospital(user)
    step, typed = user.go("Plan", "Options").replace("\u00a0", " "), user.page.result
    anaesthetists = {
        "name": "Anaesthetists",
        "staff_per_room": 1,
        "evening": -500,
        "saturday": -700,
        "reliability": 2000,
        "bonus": 1,
    }
    from_file = read_scenario(FIXTURES / "district.toml")[0].with_value("scenario.need.bonus_step", 10)
    from_file = from_file.with_value("scenario.hospital.day_lists", "hours")
    waiting = Waiting(patients=3000, target_share=0.92, by_year=2)
    from_file = changed(from_file, outlook={"backlog_cases": 0}, waiting=waiting)
    district = recommend(from_file.with_row("scenario.category", anaesthetists))
    assert step.startswith("Open three evenings and Saturdays from April 2027; order one room by October 2027")
    assert f"> {step}\n" in (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    values = [[course.npv for course in answer.planned.plan.options] for answer in (typed, district)]
    assert values[0] == pytest.approx(values[1]) and "have not been asked" not in user.words()
    for own, expected in zip(typed.first_week, district.first_week, strict=True):
        assert own.contract.reliability == expected.contract.reliability
        assert own.contract.bonuses == pytest.approx(expected.contract.bonuses)

    user.click(user.window.workspace.next_button)
    user.answer()
    board = user.picks_file(tmp_path / "board.pdf")
    user.click("Save PDF…")
    assert step in pdf_pages(board)[0]
    user.document("Staff offer")
    details = {
        "start_date": "From 1 March",
        "contact": "The theatre office",
        "how_to_sign_up": "Tell your <b>team lead",
    }
    for key, text in details.items():
        user.type(f"printing.{key}", text)
    user.answer()
    offer = user.picks_file(tmp_path / "offer.pdf")
    user.click("Save PDF…")
    printed = " ".join(pdf_pages(offer))
    assert all(clock(at) in printed for each in typed.first_week for at in each.planned.shift.starts)
    assert all(words in printed for words in (*details.values(), "Tuesday", "Saturdays"))


def test_the_tutorials_start_from_a_log(user):
    user.click("New study")
    user.go("Hospital", "Case log")
    user.open_log(SAMPLES / "simulated-log.csv")
    user.click("Use this log")
    user.answer()
    assert "Tried on logged cases: the planned evening" in user.words()
    user.click("Apply these changes")
    assert "No rankings yet" in user.go("Staff", "Collect")
    assert user.study.deck.cards == read_cards(read_table(SAMPLES / "cards.csv"))[0].cards
    user.picks_file(SAMPLES / "simulated-rankings.csv")
    user.click("Import a file…")
    user.click("Import")
    user.go("Plan", "Options")
    assert "have not been asked" not in user.words() and len(user.study.responses) == 36
    assert user.page.results.table("evening back-test").isVisible()
