"""A page shows its quick rows while the slow ones are worked out, and never lets them pass for newer than they are."""

from threading import Event

import pytest

from orcap_app.errors import InputError
from orcap_app.study.model import new_study
from orcap_app.ui import jobs
from orcap_app.ui.page import Page, View
from orcap_app.ui.session import Session
from orcap_app.ui.tabs import frontier


class SlowPage(Page):
    def __init__(self, session):
        super().__init__(session)
        self.first_may_end, self.rest_may_end = Event(), Event()

    def work(self, study):
        rooms = study.scenario.hospital.rooms

        def wait(event, progress):
            while not event.wait(0.005):
                progress(0)

        def rest(progress):
            wait(self.rest_may_end, progress)
            if rooms == 14:
                raise InputError("Too many rooms.")
            return [{"slow": f"Slow for {rooms}"}]

        def first(progress):
            wait(self.first_may_end, progress)
            return View(f"{rooms} rooms", [{"quick": f"Quick for {rooms}"}], rest=rest)

        return first


@pytest.fixture
def page(application, qtbot, home):
    page = SlowPage(session := Session(new_study()))
    page.first_may_end.set()
    page.show()
    qtbot.waitUntil(lambda: page.view is not None)
    yield page
    jobs.finish_all()
    session.close()
    page.hide()
    page.deleteLater()


def test_the_quick_rows_show_first(page, qtbot):
    assert (page.state, page.view.rows) == ("working", [{"quick": "Quick for 12"}])
    page.rest_may_end.set()
    qtbot.waitUntil(lambda: page.state == "current")
    assert page.view.rows == [{"quick": "Quick for 12"}, {"slow": "Slow for 12"}]


def test_an_edit_veils_the_quick_rows_and_a_refusal_takes_only_the_slow_ones(page, qtbot):
    page.first_may_end.clear()
    page.session.set("scenario.hospital.rooms", 14, "Rooms")
    assert page.view is None and not page.results.isEnabled()
    page.first_may_end.set()
    page.rest_may_end.set()
    qtbot.waitUntil(lambda: page.state == "current")
    assert [text for row in page.view.rows for text in row.values()] == ["Quick for 14", "Too many rooms."]


def test_an_improvement_is_scrolled_into_view_though_its_rows_come_late(user_of, paper, monkeypatch):
    user, may_end, improvement = user_of(paper), Event(), frontier._improvement
    user.go("Analysis", "Frontier")

    def late(study, progress):
        while not may_end.wait(0.005):
            progress(0)
        return improvement(study, progress)

    monkeypatch.setattr(frontier, "_improvement", late)
    # As when a key is pressed just after the last key's answer came, and before the page has scrolled to it.
    user.page.present(user.page.view)
    user.page.session.set("questions.improvement.minutes_off", 10, "Minutes")
    user.bot.waitUntil(lambda: user.page.view is not None and user.page.results.chart("gain").isHidden())
    user.bot.wait(50)  # For the page to shrink to its quick rows.
    may_end.set()
    user.answer()
    user.bot.waitUntil(lambda: not user.page.results.chart("gain").visibleRegion().isEmpty())
