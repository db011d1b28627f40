import numpy as np
import pytest

from orcap_app.files.rankings.cards import read_cards
from orcap_app.files.studies import StudyFile
from orcap_app.files.tables.reader import read_table
from orcap_app.wording import clock
from tests.support import EXAMPLES, ROOT, SURGEONS, pdf_pages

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
    assert "has utilities yet" in user.go("Contract")
    user.go("Survey", "Collect")
    user.click("Start ranking on screen")
    rank_by_mouse(user, "Surgeons", SURGEONS)
    rank_by_mouse(user, "Nurses", (-13.1, 93.8, 0.026))
    user.leave_kiosk()
    first, before = user.go("Contract"), user.page.view.result.contract
    assert "in the evening" in first

    user.go("Survey", "Collect")
    user.click("Start ranking on screen")
    rank_by_mouse(user, "Surgeons", (-60, 40, 0.023))
    user.leave_kiosk()
    second, after = user.go("Contract"), user.page.view.result.contract
    assert second != first
    assert after.bonuses["Surgeons"] > before.bonuses["Surgeons"] + 100

    user.go("Report")
    pdf = user.picks_file(tmp_path / "board.pdf")
    user.click("Save PDF…")
    assert second in pdf_pages(pdf)[0]
    assert len(StudyFile.open(user.save_as(tmp_path / "s.orcap")).study.responses) == 3


def test_the_published_contract_in_the_window(user):
    user.open(EXAMPLES / "paper.toml")
    assert "94.4%" in user.answer() and "no bonus" in user.answer()
    assert user.page.view.result.contract.net == pytest.approx(8450.89, abs=0.005)
    user.type("questions.promised_reliability", "75")
    assert "$705" in user.answer()
    user.click("Back to the best terms")
    assert "94.4%" in user.answer()


def test_the_tutorial_from_a_new_study_to_a_report_and_an_offer(user, tmp_path):
    """The steps of docs/tutorial.md, following the link to the next one."""
    user.click("New study")
    workspace = user.window.workspace
    user.go("Hospital", "Case log")
    user.open_log(SAMPLES / "simulated-log.csv")
    user.click("Use this log")
    user.answer()
    assert "Back-test of the planned evening" in user.words()
    user.click("Apply these changes")
    user.click(workspace.next_button)
    for key, text in (
        ("margin_per_case", "2,600"),
        ("regular_cost_per_hour", "320"),
        ("overtime_premium_per_hour", "50%"),
    ):
        user.type(f"scenario.hospital.{key}", text)
    user.click(workspace.next_button)
    user.type("scenario.need.growth", "15")
    user.type("scenario.need.latest_finish", "22:00")
    assert "in the evening" in user.answer() and "have not been asked yet" in user.words()
    user.click(workspace.next_button)
    user.type("scenario.expansion.build_cost_per_room", "3,500,000")
    user.type("scenario.expansion.cost_of_capital", "6")
    user.click(workspace.next_button)
    assert "No rankings yet" in user.answer() and "Evening 1" in str(user.study.deck.attributes[0].wording)
    assert user.study.deck.cards == read_cards(read_table(SAMPLES / "cards.csv"))[0].cards
    user.picks_file(SAMPLES / "simulated-rankings.csv")
    user.click("Import a file…")
    user.click("Import")
    answer, evening = user.go("Plan", "Options"), user.page.result.planned.shift
    assert "have not been asked" not in user.words() and evening.finish <= 22 * 60

    user.click(workspace.next_button)
    pages = {}
    for name in ("Board report", "Staff offer"):
        user.go("Report", name)
        pdf = user.picks_file(tmp_path / f"{name}.pdf")
        user.click("Save PDF…")
        pages[name] = pdf_pages(pdf)
    first, offer = pages["Board report"][0], " ".join(pages["Staff offer"])
    for words in (
        answer,
        "15% on top",
        "must end by 22:00",
        "The options",
        "Would accept",
        "What would turn it",
        "36 rankings are simulated",
    ):
        assert words in first
    for words in (*map(clock, evening.starts), clock(evening.finish), "own room", *evening.shape.pool.procedures):
        assert words in offer
