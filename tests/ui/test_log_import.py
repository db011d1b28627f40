"""The questions that the window asks of a case log."""

import pytest
from PySide6.QtCore import Qt

from tests.files.logs.generated import generated, rows_of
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


def test_a_doubtful_reading_is_taken_with_one_click(importing, tmp_path):
    rows = [(*row[:2], *row[4:]) for row in ROWS]
    user = importing(write_csv(tmp_path / "log.csv", [("Päivä", "Sali", "Saliin", "Salista"), *rows]))
    assert "“Saliin” as the time into the room" in user.words()
    assert "--" not in user.words() and not user.find("Use this log").isEnabled()
    user.click("Read it that way")
    user.bot.waitUntil(lambda: "30 cases can be used" in user.words())
    assert user.find("Out of the room").currentText() == "Salista" and "Read it that way" not in user.words()


def test_a_column_that_is_chosen_overrules_the_values(importing, tmp_path):
    cases = generated(0)
    rows = rows_of(cases, ("day", "room", "in", "cut", "closed", "out"))
    user = importing(
        write_csv(tmp_path / "log.csv", [("Päivä", "Sali", "Saliin", "Viilto", "Sulku", "Salista"), *rows])
    )
    assert user.find("Into the room").currentText() == "Saliin" and user.find("Use this log").isEnabled()
    user.choose("Into the room", "Viilto")
    user.choose("Out of the room", "Sulku")
    cutting = sum(case["cutting"] for case in cases)
    user.bot.waitUntil(lambda: user.front.log is not None and user.front.log.log.minutes.sum() == cutting)
