"""Collecting from phones: the choice of network, and the server's start and stop."""

import time
from collections import Counter
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMainWindow, QWidget

from orcap_app.errors import InputError
from orcap_app.exhibits.offers.offer import SIGN_UP_STORED, TITLE
from orcap_app.phones.ballot import Answer, AnyBallot, Ballot
from orcap_app.phones.firewall import USUAL_PORT, firewall_advice, other_port_warning
from orcap_app.phones.networks import LOOPBACK, networks
from orcap_app.study.cards.shift_deck import RANKING_STORED
from orcap_app.study.model import Study
from orcap_app.ui import dialogs, jobs
from orcap_app.ui.respondent.projector import NO_PHONE_YET, Projector
from orcap_app.ui.session import Session
from orcap_app.ui.tabs.survey import ballots
from orcap_app.ui.tabs.survey.firewall_notice import may_start, show_firewall_notice
from orcap_app.ui.widgets.basics import Choice, button, column, label, row

if TYPE_CHECKING:
    from orcap_app.phones.server import Server

ADVICE_AFTER_SECONDS = 45
_DELIVER_MS = 40
_NO_NETWORK = (
    "Only this computer can open the page. For phones, join a Wi-Fi or turn on the laptop's hotspot, and start again."
)


def _projector(url: str, ballot: AnyBallot) -> Projector:
    if isinstance(ballot, Ballot):
        return Projector(url, ballot.categories, "Which shift would you choose?", RANKING_STORED)
    return Projector(url, ballot.categories, TITLE, SIGN_UP_STORED)


def _from_phones(study: Study, ballot: AnyBallot) -> Counter[str]:
    """How many of each category have answered this ballot."""
    if isinstance(ballot, Ballot):
        return Counter(r.category for r in study.responses if r.source == "phone" and r.deck == ballot.deck.id)
    return Counter(s.category for s in study.sign_ups if s.source == "phone" and s.offer == ballot.offer.id)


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

    def __init__(self, session: Session, ballot: Callable[[], AnyBallot]) -> None:
        super().__init__()
        self._session, self._new_ballot = session, ballot
        self.server: Server | None = None
        self.projector: Projector | None = None
        self._running, self._began, self._shown = ExitStack(), 0.0, object()
        self._ballot: AnyBallot | None = None
        self.network, self._timer = _Networks(), QTimer(self, interval=_DELIVER_MS)
        self._start = button("Start collecting", self.start, "primary")
        self._stop = button("Stop collecting", self.stop)
        self._show = button("Show the QR code", self._project)
        line = row(label("Network", wrap=False), self.network)
        if firewall_advice():
            line.addWidget(button("Firewall…", self._show_firewall_rule, "link"))
        self.setLayout(column(line, row(self._start, self._show, self._stop)))
        line.setStretch(1, 1)
        self._timer.timeout.connect(self._deliver)
        session.closing.connect(self.stop)
        self._follow()

    @property
    def notes(self) -> tuple[str, ...]:
        if self.server is None or self.server.visited:
            return ()
        if self.network.value == LOOPBACK:
            return (_NO_NETWORK,)
        return (other_port_warning(self.server.port) or NO_PHONE_YET,)

    def _show_firewall_rule(self) -> None:
        show_firewall_notice(self, self.server.port if self.server else USUAL_PORT)

    def start(self) -> None:
        from orcap_app.phones.server import Server

        if self.network.value != LOOPBACK and not may_start(self):
            return
        with dialogs.reporting(self), ExitStack() as running:
            ballot = self._ballot = self._new_ballot()
            running.enter_context(jobs.other_threads(self))
            store = partial(self._store, self._session.name_follower())
            self.server = Server(ballot, store, self.network.value)
            running.callback(self.server.stop)
            ballots.issue(self._session, ballot)
            self.projector, self._began = _projector(self.server.url, ballot), time.monotonic()
            running.callback(self.projector.deleteLater)
            running.callback(self.projector.hide)
            if isinstance(window := self.window(), QMainWindow):
                window.statusBar().insertPermanentWidget(0, sign := label("Collecting from phones", "mark", wrap=False))
                running.callback(sign.deleteLater)
            self._running = running.pop_all()
            self._timer.start()
            self._follow()
            self._project()

    def _store(self, present_name: Callable[[str], str], answers: list[Answer]) -> bool:
        """The page keeps the names that it began with, so a renamed category is followed here."""
        renamed = [ballots.with_category(each, present_name(each.category)) for each in answers]
        with suppress(InputError):  # The study is full; the phones say that their answers were not saved.
            return ballots.record(self._session, renamed)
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
            study, visited = self._session.study, self.server.visited
            stuck = not visited and time.monotonic() - self._began > ADVICE_AFTER_SECONDS
            if self._shown != (state := (self.server.url, len(study.responses), len(study.sign_ups), visited, stuck)):
                self._shown = state
                self.projector.follow(_from_phones(study, self._ballot), stuck)
                self.changed.emit()

    def _follow(self) -> None:
        listening = self.server is not None
        self.network.setEnabled(not listening)
        for action in (self._start, self._show, self._stop):
            action.setVisible(listening != (action is self._start))
        self.changed.emit()
