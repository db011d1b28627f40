"""The `collect` command. It runs until it is stopped, so it is no part of the Python API."""

import json
import signal
import sys
import threading
from ipaddress import ip_address
from pathlib import Path

import segno

from orcap_app.api._answer import about
from orcap_app.errors import InputError
from orcap_app.files.studies import StudyFile
from orcap_app.locks import claim
from orcap_app.phones.ballot import Ballot
from orcap_app.phones.networks import LOOPBACK, networks
from orcap_app.phones.server import Server
from orcap_app.study.card_hours import with_draft_followed
from orcap_app.wording import count
from survey.cards import Deck
from survey.rankings import Response


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


class _Keeper:
    def __init__(self, file: StudyFile, deck: Deck) -> None:
        self.file, self._deck, self._problem = file, deck, ""

    def store(self, responses: list[Response]) -> bool:
        try:
            try:
                self.file.save(self.file.study.with_responses(responses, [self._deck]))
            except InputError:
                # Another computer may have changed it in a shared folder.
                self.file = StudyFile.open(self.file.path)
                self.file.save(self.file.study.with_responses(responses, [self._deck]))
        except InputError as error:
            if self._problem != (problem := f"warning: {error} The phones keep their answers, and try again."):
                _say(problem)
            self._problem = problem
            return False
        if sys.stderr.isatty():
            _say(f"{count(len(self.file.study.responses), 'ranking')} so far.")
        return True


def _likeliest_host() -> str:
    first, *others = networks()
    if first.address == LOOPBACK:
        _say("warning: This computer is on no network, so no phone can reach it.")
    elif len(others) > 1:
        _say(f"warning: Using {first}. With --host you can choose {', '.join(map(str, others))}.")
    return first.address


def _serve(path: Path, host: str, port: int | None, as_json: bool) -> None:
    file = StudyFile.open(path)
    with about(path):
        study = with_draft_followed(file.study)
        ballot = Ballot.of(study, study.deck)
    keeper, before, stopped = _Keeper(file, study.deck), len(study.responses), threading.Event()
    server = Server(ballot, keeper.store, host, port)
    handlers = {each: signal.signal(each, lambda *_: stopped.set()) for each in (signal.SIGINT, signal.SIGTERM)}
    try:
        # This also finds a study that cannot be written, before anyone has spent ten minutes on it.
        file.save(study.with_deck_issued(study.deck))
        words = f"Open {server.url} to rank {count(len(study.deck.cards), 'card')}. Ctrl+C stops."
        print(json.dumps({"url": server.url, "cards": study.deck.labels}) if as_json else words, flush=True)
        if sys.stdout.isatty() and not as_json and not ip_address(host).is_loopback:
            segno.make_qr(server.url).terminal(compact=True)
        while not stopped.is_set():
            server.deliver(wait=0.2)
    finally:
        server.stop()
        for each, handler in handlers.items():
            signal.signal(each, handler)
    _say(f"{count(len(keeper.file.study.responses) - before, 'ranking')} added to {path}.")


def collect(study: str, as_json: bool, host: str | None = None, port: int | None = None) -> None:
    path = Path(study)
    if path.suffix.lower() == ".toml":
        raise InputError(f"{path}: a scenario cannot hold rankings. Open it in the window, and save it as a study.")
    if (lock := claim(path)) is None:
        raise InputError(f"{path}: it is open in another orcap. Close that, or collect there under Survey > Collect.")
    try:
        _serve(path, LOOPBACK if host == "localhost" else host or _likeliest_host(), port, as_json)
    finally:
        lock.unlock()
