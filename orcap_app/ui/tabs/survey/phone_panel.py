"""Collecting from phones: the choice of network, and the server's start and stop."""

import time
from collections import Counter
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMainWindow, QWidget

from orcap_app.errors import InputError
from orcap_app.phones.ballot import Ballot
from orcap_app.phones.networks import LOOPBACK, networks
from orcap_app.study.shift_deck import RANKING_STORED
from orcap_app.ui import dialogs, jobs
from orcap_app.ui.respondent.projector import NO_PHONE_YET, Projector
from orcap_app.ui.session import Session
from orcap_app.ui.widgets.basics import Choice, button, column, label, row
from survey.cards import Deck
from survey.rankings import Response

if TYPE_CHECKING:
    from orcap_app.phones.server import Server

ADVICE_AFTER_SECONDS = 45
_DELIVER_MS = 40
_NO_NETWORK = (
    "Only this computer can open the page. For phones, join a Wi-Fi or turn on the laptop's hotspot, and start again."
)


class _Networks(Choice):
    """A hotspot may be turned on at any time, so the list is read again whenever it is looked at."""

    def __init__(self) -> None:
        super().__init__("Network")
        self._picked = False
        self.activated.connect(lambda: setattr(self, "_picked", True))

    def look(self) -> None:
        self.offer((network.address, str(network)) for network in networks())
        if not self._picked:
            self.setCurrentIndex(0)

    def showEvent(self, event: QShowEvent) -> None:
        if self.isEnabled():
            self.look()

    def showPopup(self) -> None:
        self.look()
        super().showPopup()


class PhonePanel(QWidget):
    changed = Signal()

    def __init__(self, session: Session, deck: Callable[[], Deck]) -> None:
        super().__init__()
        self._session, self._deck = session, deck
        self.server: Server | None = None
        self.projector: Projector | None = None
        self._running, self._began, self._shown = ExitStack(), 0.0, object()
        self._ballot: Ballot | None = None
        self.network, self._timer = _Networks(), QTimer(self, interval=_DELIVER_MS)
        self._start, self._stop = (
            button("Start collecting", self.start, "primary"),
            button("Stop collecting", self.stop),
        )
        self._show = button("Show the QR code", self._project)
        self.setLayout(
            column(line := row(label("Network", wrap=False), self.network), row(self._start, self._show, self._stop))
        )
        line.setStretch(1, 1)
        self._timer.timeout.connect(self._deliver)
        session.closing.connect(self.stop)
        self._follow()

    @property
    def notes(self) -> tuple[str, ...]:
        if self.server is None or self.server.visited:
            return ()
        return (_NO_NETWORK if self.network.value == LOOPBACK else NO_PHONE_YET,)

    def start(self) -> None:
        from orcap_app.phones.server import Server

        with dialogs.reporting(self), ExitStack() as running:
            ballot = self._ballot = Ballot.of(self._session.study, self._deck())
            running.enter_context(jobs.other_threads(self))
            self.server = Server(ballot, self._store, self.network.value)
            running.callback(self.server.stop)
            self._session.issue(ballot.deck)
            self.projector, self._began = (
                Projector(self.server.url, ballot.categories, "Which shift would you choose?", RANKING_STORED),
                time.monotonic(),
            )
            running.callback(self.projector.deleteLater)
            running.callback(self.projector.hide)
            if isinstance(window := self.window(), QMainWindow):
                window.statusBar().insertPermanentWidget(0, sign := label("Collecting from phones", "mark", wrap=False))
                running.callback(sign.deleteLater)
            self._running = running.pop_all()
            self._timer.start()
            self._follow()
            self._project()

    def _store(self, responses: list[Response]) -> bool:
        assert self._ballot is not None
        # The page keeps the names that it began with. A new name in the place of one that is gone is a renaming.
        then, now = self._ballot.categories, [category.name for category in self._session.study.scenario.category]
        renamed = {old: new for old, new in zip(then, now, strict=False) if old not in now and new not in then}
        responses = [replace(each, category=renamed.get(each.category, each.category)) for each in responses]
        with suppress(InputError):  # The study is full; the phones say that their answers were not saved.
            return self._session.record(responses, self._ballot.deck)
        return False

    def _project(self) -> None:
        if self.projector:
            self.projector.showMaximized()
            self.projector.activateWindow()

    def stop(self) -> None:
        self._timer.stop()
        self._running.close()
        self.server = self.projector = None
        self._follow()

    def _deliver(self) -> None:
        if self.server and self.projector and self._ballot:
            self.server.deliver()
            responses, visited = self._session.study.responses, self.server.visited
            stuck = not visited and time.monotonic() - self._began > ADVICE_AFTER_SECONDS
            if self._shown != (state := (self.server.url, len(responses), visited, stuck)):
                own = (r.category for r in responses if r.source == "phone" and r.deck == self._ballot.deck.id)
                self._shown = state
                self.projector.follow(Counter(own), stuck)
                self.changed.emit()

    def _follow(self) -> None:
        listening = self.server is not None
        self.network.setEnabled(not listening)
        for action in (self._start, self._show, self._stop):
            action.setVisible(listening != (action is self._start))
        self.changed.emit()
