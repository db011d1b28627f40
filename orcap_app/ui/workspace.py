"""The open study's tabs. A page is built when it is first looked at."""

from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QTabWidget, QWidget

from orcap_app.study.next_step import next_step
from orcap_app.ui.page import Page
from orcap_app.ui.session import Session
from orcap_app.ui.tabs.acceptance import AcceptancePage
from orcap_app.ui.tabs.audit import AuditPage
from orcap_app.ui.tabs.block_time import BlockTimePage
from orcap_app.ui.tabs.frontier import FrontierPage
from orcap_app.ui.tabs.hospital.calibrate import CalibratePage
from orcap_app.ui.tabs.hospital.today import TodayPage
from orcap_app.ui.tabs.how_sure import HowSurePage
from orcap_app.ui.tabs.kept_plans import KeptPlansPage
from orcap_app.ui.tabs.plan import MoneyPage, OptionsPage
from orcap_app.ui.tabs.report import PrintPage
from orcap_app.ui.tabs.survey.check import ChecksPage
from orcap_app.ui.tabs.survey.collect import CollectPage
from orcap_app.ui.tabs.survey.prepare import PreparePage
from orcap_app.ui.tabs.team import TeamPage
from orcap_app.ui.tabs.terms import TermsPage
from orcap_app.ui.widgets.basics import button, column, label, literal, row

PAGES: dict[str, dict[str, type[Page[Any]]]] = {
    "Hospital": {"Today": TodayPage, "Case log": CalibratePage},
    "Staff": {"Team": TeamPage, "Cards": PreparePage, "Collect": CollectPage},
    "Plan": {"Options": OptionsPage, "Money": MoneyPage, "How sure": HowSurePage, "Kept plans": KeptPlansPage},
    "Terms": {"Terms": TermsPage, "Who would say yes": AcceptancePage},
    "Documents": {"Print": PrintPage, "Audit": AuditPage},
    "Analysis": {"Frontier": FrontierPage, "Block time": BlockTimePage, "Survey checks": ChecksPage},
}
"""In the order of the work. The last tab stands beside that path: no plan needs it."""


class _Slot(QWidget):
    def __init__(self, session: Session, kind: type[Page]) -> None:
        super().__init__()
        self._session, self._kind = session, kind
        self._page: Page | None = None
        self._layout = column()
        self.setLayout(self._layout)

    @property
    def page(self) -> Page:
        if self._page is None:
            self._page = self._kind(self._session)
            self._layout.addWidget(self._page)
        return self._page

    def showEvent(self, event: QShowEvent) -> None:
        self.page.show()


def _pages(session: Session, tab: str, kinds: Mapping[str, type[Page]]) -> QTabWidget:
    pages = QTabWidget()
    pages.tabBar().setAccessibleName(f"Pages of {tab}")
    for name, kind in kinds.items():
        pages.addTab(_Slot(session, kind), name)
    return pages


def _select(tabs: QTabWidget, name: str) -> None:
    tabs.setCurrentIndex(next((at for at in range(tabs.count()) if tabs.tabText(at) == name), tabs.currentIndex()))


class Workspace(QWidget):
    def __init__(self, session: Session, save_as: Callable[[], object]) -> None:
        super().__init__()
        self.session, self.tabs = session, QTabWidget()
        self.tabs.tabBar().setObjectName("work")
        self.tabs.tabBar().setAccessibleName("Tabs")
        for name, pages in PAGES.items():
            self.tabs.addTab(_pages(session, name, pages), name)
        self.next_button = button("", lambda: self.go(*next_step(session.study)[1:]), "link")
        self.tabs.setCornerWidget(self.next_button)
        self.alert, self._problem = QFrame(), label()
        self.alert.setObjectName("alert")
        self.alert.setLayout(
            line := row(self._problem, button("Try again", session.save), button("Save as…", save_as, "primary"))
        )
        line.setStretch(0, 1)
        self.setLayout(column(self.alert, self.tabs, spacing=0))
        for signal in (session.changed, session.stored):
            signal.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        self.next_button.setText(f"Next: {literal(next_step(self.session.study)[0])}  ›")
        self._problem.setText(self.session.storage.problem)
        self.alert.setVisible(bool(self.session.storage.problem))

    @property
    def tab(self) -> str:
        return self.tabs.tabText(self.tabs.currentIndex())

    @property
    def pages(self) -> QTabWidget:
        pages = self.tabs.currentWidget()
        assert isinstance(pages, QTabWidget)
        return pages

    @property
    def page(self) -> Page:
        slot = self.pages.currentWidget()
        assert isinstance(slot, _Slot)
        return slot.page

    def go(self, tab: str, page: str = "") -> None:
        _select(self.tabs, tab)
        _select(self.pages, page)

    def print_report(self) -> None:
        self.go("Documents", "Print")
        page = self.page
        assert isinstance(page, PrintPage)
        page.print_the_report_when_ready()
