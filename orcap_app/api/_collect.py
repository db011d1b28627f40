"""The `collect` command. It runs until it is stopped, so it is no part of the Python API."""

import json
import signal
import sys
import threading
import time
from ipaddress import ip_address
from pathlib import Path

import segno

from orcap_app.api._answer import about
from orcap_app.errors import InputError
from orcap_app.exhibits.offers.notice import present_notice
from orcap_app.files.studies import StudyFile
from orcap_app.locks import claim
from orcap_app.phones.ballot import Answer, AnyBallot, Ballot, OfferBallot
from orcap_app.phones.firewall import firewall_advice, firewall_rule
from orcap_app.phones.keeper import Keeper
from orcap_app.phones.networks import LOOPBACK, networks
from orcap_app.phones.server import Server
from orcap_app.study.cards.hours import with_draft_followed
from orcap_app.study.model import Study
from orcap_app.wording import count

_CHECK_SECONDS = 2


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


class _Saver:
    """Saves, and tells the console how that goes."""

    def __init__(self, keeper: Keeper, noun: str) -> None:
        self._keeper, self._noun, self._problem = keeper, noun, ""
        self._added, self._checked_at = set[str](), time.monotonic()
        self._before = {each.id for each in keeper.study.responses} | {each.id for each in keeper.study.sign_ups}

    @property
    def added(self) -> str:
        return count(len(self._added - self._before), self._noun)

    def _warn(self, problem: str) -> None:
        if problem != self._problem:
            _say(f"warning: {problem}")
        self._problem = problem

    def store(self, answers: list[Answer]) -> bool:
        try:
            self._keeper.add(answers)
        except InputError as error:
            self._warn(f"{error} The phones keep their answers, and try again.")
            return False
        self._added.update(answer.id for answer in answers)
        if sys.stderr.isatty():
            _say(f"{self.added} so far.")
        return True

    def check_now_and_then(self) -> None:
        if time.monotonic() - self._checked_at > _CHECK_SECONDS:
            try:
                self._keeper.restore()
            except InputError as error:
                self._warn(f"{error} The phones keep their answers, and try again.")
            self._checked_at = time.monotonic()

    def finish(self) -> None:
        try:
            self._keeper.restore()
        except InputError as error:
            raise InputError(f"{error} Every answer is in {self._keeper.rescue()}.") from None


def _likeliest_host() -> str:
    first, *others = networks()
    if first.address == LOOPBACK:
        _say("warning: This computer is on no network, so no phone can reach it.")
    elif len(others) > 1:
        _say(f"warning: Using {first}. With --host you can choose {', '.join(map(str, others))}.")
    return first.address


def _offer_ballot(study: Study) -> OfferBallot:
    if (notice := present_notice(study)) is None:
        raise InputError("There is no offer to ask about, because the plan has no extra shift.")
    for caution in notice.cautions:
        _say(f"warning: {caution}")
    return OfferBallot.of(study, notice)


def _first_line(ballot: AnyBallot, url: str, as_json: bool) -> str:
    if isinstance(ballot, Ballot):
        purpose, data = f"rank {count(len(ballot.deck.cards), 'card')}", {"cards": list(ballot.deck.labels)}
    else:
        purpose, data = "answer the offer", {"shifts": [shift.kind for shift in ballot.offer.shifts]}
    return json.dumps({"url": url, **data}) if as_json else f"Open {url} to {purpose}. Ctrl+C stops."


def _serve(path: Path, host: str, port: int | None, as_json: bool, offer: bool) -> None:
    file = StudyFile.open(path)
    with about(path):
        study = file.study if offer else with_draft_followed(file.study)
        ballot = _offer_ballot(study) if offer else Ballot.of(study, study.deck)
    keeper, stopped = Keeper(file, ballot), threading.Event()
    saver = _Saver(keeper, "sign-up" if offer else "ranking")
    server = Server(ballot, saver.store, host, port)
    handlers = {each: signal.signal(each, lambda *_: stopped.set()) for each in (signal.SIGINT, signal.SIGTERM)}
    try:
        if (advice := firewall_advice()) and not host.startswith(("127.", "::1")):
            _say(f"{advice} In an administrator's Command Prompt:\n{firewall_rule(server.port)}")
        # This also finds a study that cannot be written, before anyone has spent ten minutes on it.
        keeper.begin(study)
        print(_first_line(ballot, server.url, as_json), flush=True)
        if sys.stdout.isatty() and not as_json and not ip_address(host).is_loopback:
            segno.make_qr(server.url).terminal(compact=True)
        while not stopped.is_set():
            server.deliver(wait=0.2)
            saver.check_now_and_then()
        server.stop()
        saver.finish()
    finally:
        server.stop()
        for each, handler in handlers.items():
            signal.signal(each, handler)
    _say(f"{saver.added} added to {path}.")


def collect(study: str, as_json: bool, host: str | None = None, port: int | None = None, offer: bool = False) -> None:
    path = Path(study)
    if path.suffix.lower() == ".toml":
        raise InputError(f"{path}: a scenario cannot hold rankings. Open it in the window, and save it as a study.")
    if (lock := claim(path)) is None:
        raise InputError(f"{path}: it is open in another orcap. Close that, or collect there under Staff > Collect.")
    try:
        _serve(path, LOOPBACK if host == "localhost" else host or _likeliest_host(), port, as_json, offer)
    finally:
        lock.unlock()
