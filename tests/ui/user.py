"""Drives the window with the clicks and keys that a person would use."""

from PySide6.QtCore import QEvent, QPointF, Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QLabel, QLineEdit, QMenu, QMessageBox, QWidget

LEFT, CONTROL, Key = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ControlModifier, Qt.Key


class User:
    def __init__(self, qtbot, monkeypatch, window):
        self.bot, self._patch, self.window = qtbot, monkeypatch, window

    @property
    def study(self):
        return self.window.studies.session.study

    @property
    def page(self):
        return self.window.workspace.page

    @property
    def front(self):
        """The dialog or window on top."""
        shown = [widget for widget in QApplication.topLevelWidgets() if widget.isVisible()]
        return QApplication.activeModalWidget() or (self.window if self.window in shown else shown[0])

    def find(self, name, kind=QWidget, within=None):
        """A visible widget by its field's path, its accessible name or a button's text."""
        for widget in (within or self.front).findChildren(kind):
            text = widget.text().replace("&", "") if isinstance(widget, QAbstractButton) else ""
            if widget.isVisible() and name in (widget.objectName(), widget.accessibleName(), text):
                return widget
        raise AssertionError(f"nothing named {name} is on screen")

    def words(self):
        return " ".join(label.text() for label in self.front.findChildren(QLabel) if label.isVisible())

    def click(self, target):
        button = self.find(target, QAbstractButton) if isinstance(target, str) else target
        assert button.isEnabled()
        self.bot.waitUntil(lambda: button.height() > 0)  # One that has only just appeared is not yet laid out.
        # The left edge, where a check box has its box.
        self.bot.mouseClick(button, LEFT, pos=QPointF(8, button.height() / 2).toPoint())

    def click_plot(self, key, x, y):
        plot = self.page.results.chart(key).plot
        at = plot.mapFromScene(plot.plotItem.vb.mapViewToScene(QPointF(x, y)))
        self.bot.mouseClick(plot.viewport(), LEFT, pos=at)

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        self.front.activateWindow()
        self.bot.waitUntil(self.front.isActiveWindow)
        self.bot.keyClick(self.front.focusWidget() or self.front, key, modifier)

    def type(self, name, text, enter=True):
        entry = self.find(name)
        entry.setFocus()
        self.bot.keyClick(entry, Key.Key_A, CONTROL)
        if not text:
            self.bot.keyClick(entry, Key.Key_Delete)
        elif text.isascii():
            self.bot.keyClicks(entry, text)
        else:  # QTest has keys only for ASCII.
            QApplication.sendEvent(entry, QKeyEvent(QEvent.Type.KeyPress, 0, Qt.KeyboardModifier.NoModifier, text))
        if enter:
            self.bot.keyClick(entry, Key.Key_Return)

    def fill(self, section, **texts):
        for key, text in texts.items():
            self.type(f"scenario.{section}.{key}", text)

    def type_in_cell(self, table, row, column, text):
        view = self.find(table)
        view.setFocus()
        self.bot.mouseClick(view.viewport(), LEFT, pos=view.visualRect(view.model().index(row, column)).center())
        self.bot.keyClick(view, Key.Key_F2)
        # After a click on the selected cell, Qt opens the editor only once no second click can follow.
        self.bot.waitUntil(lambda: view.indexWidget(view.currentIndex()) is not None)
        editor = view.indexWidget(view.currentIndex())
        self.bot.keyClicks(editor, text)
        self.bot.keyClick(editor, Key.Key_Return)
        self.bot.waitUntil(lambda: view.indexWidget(view.currentIndex()) is None)

    def choose(self, name, text):
        choice = self.find(name) if isinstance(name, str) else name
        steps = choice.findText(text) - choice.currentIndex()
        for _ in range(abs(steps)):
            self.bot.keyClick(choice, Key.Key_Down if steps > 0 else Key.Key_Up)
        assert choice.currentText() == text

    def menu(self, text):
        (action,) = (
            a for m in self.window.findChildren(QMenu) for a in m.actions() if a.text().replace("&", "") == text
        )
        assert action.isEnabled()
        action.trigger()

    def go(self, tab, page=None):
        workspace = self.window.workspace
        self._open_tab(workspace.tabs, tab)
        if page:
            self._open_tab(workspace.pages, page)
        return self.answer()

    def document(self, name):
        self._open_tab(self.window.workspace.tabs, "Documents")
        self._open_tab(self.window.workspace.pages, "Print")
        self.click(name)
        return self.answer()

    def _open_tab(self, tabs, name):
        at = [tabs.tabText(at) for at in range(tabs.count())].index(name)
        self.bot.mouseClick(tabs.tabBar(), LEFT, pos=tabs.tabBar().tabRect(at).center())
        assert tabs.currentIndex() == at

    def answer(self):
        """The page's sentence, once its work is done."""
        self.bot.waitUntil(lambda: self.page.state != "working", timeout=90_000)
        QApplication.processEvents()
        return self.page._veil.words.text() or self.page.headline.text()

    def picks_file(self, path):
        """The system's file chooser cannot be driven, so it is told its answer."""
        for name in ("getOpenFileName", "getSaveFileName"):
            self._patch.setattr(QFileDialog, name, lambda *_: (str(path), ""))
        return path

    def when_asked(self, reply):
        """Click this button, or call this, as soon as a dialog blocks. The list gets what the dialog said."""
        heard, timer = [], QTimer(self.window, interval=5)

        def look():
            if dialog := QApplication.activeModalWidget():
                timer.stop()
                heard.append(self.words())
                try:
                    reply() if callable(reply) else self.click(reply)
                finally:
                    dialog.hide()

        timer.timeout.connect(look)
        timer.start()
        return heard

    def dismiss(self):
        """The text of the message that is showing."""
        box = self.front
        assert isinstance(box, QMessageBox)
        text = box.text()
        self.click(box.buttons()[0])
        return text

    def open(self, path):
        self.picks_file(path)
        self.press(Key.Key_O, CONTROL)

    def open_log(self, path):
        self.picks_file(path)
        self.click("Open a case log…")
        self.bot.waitUntil(lambda: "Reading" not in self.words())

    def save_as(self, path):
        self.picks_file(path)
        self.menu("Save as…")
        return path

    def leave_kiosk(self, word="leave"):
        def reply():
            self.bot.keyClicks(self.front.findChild(QLineEdit), word)
            self.click("OK")

        self.when_asked(reply)
        self.click("Facilitator…")
