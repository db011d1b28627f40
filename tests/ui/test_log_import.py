"""The questions that the window asks of a case log."""

import pytest
from PySide6.QtCore import Qt

from tests.files.logs.made_up import HEAD, ROWS
from tests.support import FIXTURES, write_csv

ZONE = "The hospital's time zone"


@pytest.fixture
def importing(user_of, paper):
    def importing(path):
        user = user_of(paper)
        user.go("Hospital", "Case log")
        user.open_log(path)
        user.bot.waitUntil(lambda: bool(user.front.status.text()) and "Reading" not in user.words())
        return user

    return importing


def click_zone(user, text):
    choice = user.find(ZONE)
    user.bot.mouseClick(choice, Qt.MouseButton.LeftButton)
    user.bot.waitUntil(choice.view().isVisible)
    user.bot.keyClicks(choice.view(), text[:5])
    user.bot.keyClick(choice.view(), Qt.Key.Key_Return)
    assert choice.currentText() == text


def test_a_log_in_utc_waits_for_its_zone(importing):
    user = importing(FIXTURES / "misreads/utc-times.csv")
    assert "the rooms open at about 15:30" in user.words() and "--" not in user.words()
    assert not user.find("Use this log").isEnabled()
    click_zone(user, "Los Angeles (America)")
    user.bot.waitUntil(lambda: "40 cases can be used" in user.words())
    user.click("Use this log")
    assert "10 working days" in user.answer()


def test_a_zone_is_offered_where_utc_is_only_warned_of(importing, tmp_path):
    rows = [(*row[:3], *(f"{time}Z" for time in row[3:])) for row in ROWS]
    user = importing(write_csv(tmp_path / "log.csv", [HEAD, *rows]))
    assert "stamped in UTC" in user.words() and user.find("Use this log").isEnabled()
    click_zone(user, "Berlin (Europe)")
    user.bot.waitUntil(lambda: "can be used" in user.words() and "stamped in UTC" not in user.words())
    assert user.front.log.log.entered[0] % 1440 == 9 * 60


def test_dates_under_an_unknown_heading_are_shown_as_matched(importing):
    user = importing(FIXTURES / "misreads/date-of-angio.csv")
    assert user.find("Date").currentText() == "Date_of_Angio" and "“Date_of_Angio” holds dates" in user.words()
    assert "--" not in user.words()
    with pytest.raises(AssertionError, match="nothing named"):
        user.find(ZONE)
