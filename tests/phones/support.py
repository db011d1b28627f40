"""A server with an owner, and phones that are only HTTP."""

import http.client
import json
import threading
from contextlib import closing, contextmanager
from urllib.parse import urlsplit

from orcap_app.phones.ballot import Ballot, OfferBallot
from orcap_app.phones.server import Server
from orcap_app.study.offers.offer import Offer, OfferedShift


def ask(url, body=None, method=None):
    """The status and the text. It goes straight to loopback, whatever proxy the machine has."""
    address = urlsplit(url)
    assert address.hostname == "127.0.0.1"
    with closing(http.client.HTTPConnection(address.netloc, timeout=60)) as connection:
        data = body if body is None or isinstance(body, bytes) else json.dumps(body)
        connection.request(method or ("GET" if body is None else "POST"), address.path, data)
        reply = connection.getresponse()
        return reply.status, reply.read().decode()


def send(url, code, order, category="Nurses"):
    return ask(f"{url}answers", {"id": str(code), "category": category, "order": list(order)})[0]


def sign_up(url, code, a_month, category="Nurses"):
    return ask(f"{url}answers", {"id": str(code), "category": category, "a_month": a_month})[0]


EVENING = OfferedShift(
    kind="evening", opens=900, home_by=1260, reliability=0.8, bonuses=(("Surgeons", 1500), ("Nurses", 120))
)
SATURDAY = EVENING.changed(kind="saturday", days=("Sat",), opens=480, home_by=900, bonuses=(("Nurses", 250),))
OFFER = Offer(shifts=(EVENING, SATURDAY), day_shift="kept").with_id()


class Laptop:
    def __init__(self, study, offer=None):
        self.study, self.offer, self.disk_works = study, offer, True

    def store(self, answers):
        if self.disk_works:
            self.study = self.study.with_sign_ups(answers) if self.offer else self.study.with_responses(answers)
        return self.disk_works

    @contextmanager
    def serving(self, port=0):
        ballot = OfferBallot.of(self.study, self.offer) if self.offer else Ballot.of(self.study, self.study.deck)
        server, done = Server(ballot, self.store, "127.0.0.1", port), threading.Event()

        def own():
            while not done.is_set():
                server.deliver(0.02)

        (owner := threading.Thread(target=own)).start()
        try:
            yield server.url
        finally:
            done.set()
            owner.join()
            server.stop()
