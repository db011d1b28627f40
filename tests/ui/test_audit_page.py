from PySide6.QtCore import QPoint, Qt

from tests.benchmarks.audit import EASY, USUAL
from tests.simulated_hospital import export
from tests.ui.user import LEFT


def tick(user, text):
    ticks = user.find("Which are the shift's")
    (item,) = ticks.findItems(text, Qt.MatchFlag.MatchExactly)
    ticks.scrollToItem(item)
    box = ticks.visualItemRect(item)
    user.bot.mouseClick(ticks.viewport(), LEFT, pos=QPoint(box.left() + 10, box.center().y()))
    return user.answer()


def opened(user_of, growth, log):
    user = user_of(growth.changed(agreement=EASY))
    user.go("Documents", "Audit")
    user.open_log(log)
    user.click("Use this log")
    return user


def test_add_ons_that_hold_the_rooms_are_counted(user_of, growth, tmp_path):
    user = opened(user_of, growth, export(USUAL.but(held_rooms=0.4), 30, 0, tmp_path / "log.csv"))
    assert "was broken" in user.answer() and user.page.result.handover.verdict == "broken"


def test_the_lists_are_told_by_the_timetable_by_rooms_or_by_a_column(user_of, growth, tmp_path):
    user = opened(user_of, growth, export(USUAL.but(same_rooms=True), 60, 0, tmp_path / "log.csv"))
    assert "was kept" in user.answer() and "found by the agreed first start of 15:30" in user.words()
    user.choose("Find them by", "Their rooms")
    assert user.answer() == "Tick the shift's rooms."
    tick(user, "OR 2")
    assert {own.room for own in user.page.result.lists} == {"OR 2"}
    user.choose("Find them by", "The column “Session”")
    assert "was kept" in tick(user, "Extra") and "those with “Extra” under “Session”" in user.words()
    assert user.page.result.cases == (tmp_path / "log.csv").read_text().count(",Extra,")
