import numpy as np
import pytest

from orcap_app.files.studies import StudyFile
from tests.support import EXAMPLES, SURGEONS, pdf_pages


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
    assert first.startswith("Extend hours")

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


def test_a_new_study_leads_from_step_to_step(user):
    user.click("New study")
    workspace = user.window.workspace
    user.click(workspace.next_button)
    assert workspace.tab == "Survey" and "No rankings yet" in user.answer()
    user.go("Survey", "Utilities")
    for row, utility in enumerate([("-37,1", "83.5", "0,023"), ("-13.1", "93,8", "0.026")]):
        for column, text in enumerate(utility, 1):
            user.type_in_cell("Category table", row, column, text)
    assert user.study.scenario.category[0].bonus == 0.023
    user.click(workspace.next_button)
    assert workspace.tab == "Hospital"
    assert user.go("Contract").startswith("Extend hours")
