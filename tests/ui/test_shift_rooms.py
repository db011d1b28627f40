from PySide6.QtCore import Qt

from tests import busy_hospital
from tests.support import write_csv


def click_row(user, ticks, name):
    (item,) = ticks.findItems(name, Qt.MatchFlag.MatchExactly)
    ticks.scrollToItem(item)
    user.bot.mouseClick(ticks.viewport(), Qt.MouseButton.LeftButton, pos=ticks.visualItemRect(item).center())


def test_ticking_the_rooms_and_services_that_may_work_extra_shifts(user_of, growth, tmp_path):
    user, log = user_of(growth), write_csv(tmp_path / "year.csv", busy_hospital.rows(60))
    user.go("Hospital", "Case log")
    user.open_log(log)
    user.click("Use this log")
    user.answer()
    assert "“Old” fell out of use" in user.words()
    rooms, services = user.find("Rooms for extra shifts"), user.find("Services for extra shifts")
    click_row(user, rooms, "Child 1")
    click_row(user, services, "Urology")
    user.answer()
    user.click("Apply these changes")
    scenario = user.study.scenario
    assert set(scenario.day_ends.rooms) == set(busy_hospital.MAIN)
    assert {name for name, _ in scenario.pools[-1].services} == {"General", "Eyes"}

    user.open_log(log)
    user.click("Use this log")
    user.answer()
    assert (rooms.ticked, services.ticked) == (busy_hospital.MAIN, ("Eyes", "General"))
    for name in services.ticked:
        click_row(user, services, name)
    assert "No service may work extra shifts" in user.answer()
