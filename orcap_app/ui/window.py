"""The main window: its menus, and either the welcome screen or the open study."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QTimer
from PySide6.QtGui import QAction, QActionGroup, QCloseEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu

from orcap_app import __version__
from orcap_app.ui import dialogs, jobs, theme
from orcap_app.ui.studies import EXAMPLES, Studies
from orcap_app.ui.welcome import Welcome
from orcap_app.ui.widgets.basics import label, literal, tip

if TYPE_CHECKING:
    from orcap_app.ui.workspace import Workspace

TABS = ("Hospital", "Staff", "Plan", "Terms", "Documents", "Analysis")
_FIRST_PAINT_MS = 30
Keys = QKeySequence.StandardKey


class Window(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.studies = Studies(self)
        self.workspace: Workspace | None = None
        self._need_a_study: list[QAction] = []
        self._file_menu()
        edit = self.menuBar().addMenu("&Edit")
        self._undo = self._action(edit, "&Undo", lambda: self._study.session.undo(), Keys.Undo)
        self._redo = self._action(edit, "&Redo", lambda: self._study.session.redo(), Keys.Redo)
        self._view_menu()
        assistance = self.menuBar().addMenu("&Help")
        self._action(assistance, "&Words and inputs", self._help, "F1", always=True)
        self._action(assistance, "&About orcap", self._about, always=True)
        self._mark, self._place = label(role="mark", wrap=False), label(role="muted", wrap=False)
        for widget in (self._mark, self._place):
            widget.setContentsMargins(8, 0, 8, 0)
            self.statusBar().addPermanentWidget(widget)
        self.setCentralWidget(Welcome(self.studies))
        self.setWindowTitle("orcap")
        self.studies.opened.connect(self._show_study)
        QTimer.singleShot(_FIRST_PAINT_MS, self.studies.loader, self.studies.loader.start)
        self.setMinimumSize(900, 500)
        geometry = theme.preferences().value("geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            self.resize(
                self.screen().availableSize().shrunkBy(self.contentsMargins() + 16).boundedTo(self.minimumSize() * 1.7)
            )

    @property
    def _study(self) -> "Workspace":
        """For the actions that are enabled only once a study is open."""
        assert self.workspace is not None
        return self.workspace

    def _action(
        self, menu: QMenu, text: str, act: Callable[[], object], keys: Keys | str = "", always: bool = False
    ) -> QAction:
        action = menu.addAction(text)
        action.setShortcuts(QKeySequence.keyBindings(keys) if isinstance(keys, Keys) else [QKeySequence(keys)])
        action.triggered.connect(lambda: act())
        if not always:
            action.setEnabled(False)
            self._need_a_study.append(action)
        return action

    def _file_menu(self) -> None:
        menu, studies = self.menuBar().addMenu("&File"), self.studies
        self._action(menu, "&New study", studies.new, Keys.New, always=True)
        self._action(menu, "&Open…", studies.ask_open, Keys.Open, always=True)
        recent, examples = menu.addMenu("Open &recent"), menu.addMenu("Open an e&xample")
        recent.aboutToShow.connect(partial(self._list_recent, recent))
        for name, (title, _) in EXAMPLES.items():
            self._action(examples, title, partial(studies.example, name), always=True)
        menu.addSeparator()
        self._action(menu, "&Save", studies.save, Keys.Save)
        self._action(menu, "Save &as…", studies.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._action(menu, "&Import a scenario…", studies.import_scenario)
        self._action(menu, "&Export the scenario…", studies.export_scenario)
        self._action(menu, "&Print the report…", lambda: self._study.print_report(), Keys.Print)
        menu.addSeparator()
        self._action(menu, "&Quit", self.close, "Ctrl+Q", always=True)

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in self.studies.recent():
            self._action(menu, literal(str(path)), partial(self.studies.open, path), always=True)
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)

    def _view_menu(self) -> None:
        menu = self.menuBar().addMenu("&View")
        for number, tab in enumerate(TABS, 1):
            self._action(menu, tab, partial(self._go, tab), f"Ctrl+{number}")
        menu.addSeparator()
        appearances, group = menu.addMenu("&Appearance"), QActionGroup(self)
        for name in ("System", "Light", "Dark"):
            action = group.addAction(self._action(appearances, name, partial(self._appear, name), always=True))
            action.setCheckable(True)
            action.setChecked(theme.preferences().value("appearance", "System") == name)

    def _go(self, tab: str) -> None:
        self._study.go(tab)

    def _appear(self, name: str) -> None:
        theme.preferences().setValue("appearance", name)
        theme.apply()

    def _help(self) -> None:
        from orcap_app.ui.help import Help

        focus = QApplication.focusWidget()
        Help(self, focus.accessibleName() if focus and focus.accessibleDescription() else "").show()

    def _about(self) -> None:
        dialogs.message(
            self,
            f"orcap {__version__}\n\nIt implements W. S. Lovejoy and Y. Li, “Hospital Operating Room Capacity "
            "Expansion” (2002), and makes no connection. It listens only while you collect from phones.\n\n"
            "It is built with Qt for Python, under the LGPL, version 3.",
            good=True,
        )

    def _show_study(self, tab: str, page: str) -> None:
        from orcap_app.ui.workspace import Workspace

        session = self.studies.session
        assert session is not None
        self.workspace = Workspace(session, self.studies.save_as)
        self.workspace.go(tab if tab else str(theme.preferences().value("tab", TABS[0])), page)
        self.setCentralWidget(self.workspace)
        self.statusBar().clearMessage()
        for action in self._need_a_study:
            action.setEnabled(True)
        for signal in (session.changed, session.stored):
            signal.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        from orcap_app.exhibits.inputs.assumptions import why_illustrative
        from orcap_app.study.cautions.general import illustrative

        session = self.studies.session
        assert session is not None
        path, problem = session.storage.path, session.storage.problem
        self.setWindowTitle(f"{path.stem if path else 'Unnamed study'} – orcap")
        self._place.setText(
            "Not saved" if problem else "Saved" if path else "No name yet; changes are kept on this computer"
        )
        self._mark.setText(illustrative(session.study))
        self._mark.setToolTip(tip(" ".join(why_illustrative(session.study))))
        for action, verb, name in ((self._undo, "&Undo", session.undo_name), (self._redo, "&Redo", session.redo_name)):
            action.setText(f"{verb}: {literal(name)}" if name else verb)
            action.setEnabled(bool(name))

    def save_now(self) -> None:
        if self.studies.session:
            self.studies.session.save()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.studies.leave():
            event.ignore()
            return
        theme.preferences().setValue("geometry", self.saveGeometry())
        if self.workspace:
            theme.preferences().setValue("tab", self.workspace.tab)
            self.workspace.hide()
            self.workspace.session.close()
        self.studies.session = None
        self.studies.loader.stop()
        jobs.finish_all()
