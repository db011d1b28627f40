"""A server with an owner, and phones that are only HTTP."""

import http.client
import json
import threading
from contextlib import closing, contextmanager
from urllib.parse import urlsplit

from orcap_app.phones.ballot import Ballot
from orcap_app.phones.server import Server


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


class Laptop:
    def __init__(self, study):
        self.study, self.disk_works = study, True

    def store(self, responses):
        self.study = self.study.with_responses(responses) if self.disk_works else self.study
        return self.disk_works

    @contextmanager
    def serving(self, port=0):
        server, done = Server(Ballot.of(self.study, self.study.deck), self.store, "127.0.0.1", port), threading.Event()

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
