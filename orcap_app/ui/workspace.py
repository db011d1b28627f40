"""The open study's tabs. A page is built when it is first looked at."""

from collections.abc import Callable, Mapping

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QTabWidget, QWidget

from orcap_app.study.next_step import next_step
from orcap_app.ui.page import Page
from orcap_app.ui.session import Session
from orcap_app.ui.tabs import block_time, frontier, hospital, plan, report, survey, terms
from orcap_app.ui.widgets.basics import button, column, label, literal, row

_MODULES = hospital, survey, frontier, plan, terms, block_time, report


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
    pages = QTabWidget(tabBarAutoHide=True)
    pages.tabBar().setAccessibleName(f"Pages of {tab}")
    for name, kind in kinds.items():
        pages.addTab(_Slot(session, kind), name)
    return pages


def _select(tabs: QTabWidget, name: str) -> None:
    tabs.setCurrentIndex(next((at for at in range(tabs.count()) if tabs.tabText(at) == name), tabs.currentIndex()))


class Workspace(QWidget):
    def __init__(self, session: Session, names: tuple[str, ...], save_as: Callable[[], object]) -> None:
        super().__init__()
        self.session, self.tabs = session, QTabWidget()
        self.tabs.tabBar().setObjectName("work")
        self.tabs.tabBar().setAccessibleName("Tabs")
        for name, module in zip(names, _MODULES, strict=True):
            self.tabs.addTab(_pages(session, name, module.PAGES), name)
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
        self.go("Report")
        page = self.page
        assert isinstance(page, report.ReportPage)
        page.print_when_ready()
