"""The server, on threads of its own. It listens from its making until `stop`."""

import errno
import logging
import socket
import threading
from collections.abc import Callable
from contextlib import suppress
from ipaddress import ip_address
from typing import Any

from waitress import create_server, wasyncore

from orcap_app.errors import InputError
from orcap_app.phones.ballot import Ballot
from orcap_app.phones.inbox import Inbox
from orcap_app.phones.networks import networks
from orcap_app.phones.site import Site
from survey.rankings import Response

USUAL_PORT = 8427
"""A phone keeps its half-made order by address and port, so the same port is used whenever it is free."""
MOST_BYTES = 16_384
_LIMITS: dict[str, Any] = {
    "threads": 24,
    "connection_limit": 450,  # Windows can watch 512 sockets.
    "channel_timeout": 10,
    "cleanup_interval": 2,
    "max_request_body_size": MOST_BYTES,
    "max_request_header_size": MOST_BYTES,
}
_CAUSES = {
    errno.EADDRINUSE: "another program is using that port",
    errno.EADDRNOTAVAIL: "this computer no longer has, or never had, that address",
    errno.EACCES: "this computer does not allow that port",
}


def _listen(host: str, port: int | None) -> socket.socket:
    try:
        family = socket.AF_INET6 if ip_address(host).version == 6 else socket.AF_INET
    except ValueError:
        raise InputError(f"“{host}” is not an address. This computer has {', '.join(map(str, networks()))}.") from None
    if not 0 <= (port or 0) <= 65535:
        raise InputError(f"The port must be from 0 to 65535, not {port}.")
    if port is None:
        with suppress(OSError):
            return socket.create_server((host, USUAL_PORT), family=family)
    try:
        return socket.create_server((host, port or 0), family=family)
    except OSError as error:
        cause = _CAUSES.get(error.errno or 0, error.strerror)
        raise InputError(f"Nothing can listen on {host}{f', port {port}' if port else ''}, because {cause}.") from None


class Server:
    """Its owner calls `deliver` often. Only then is an answer stored, and its sender thanked."""

    def __init__(
        self, ballot: Ballot, store: Callable[[list[Response]], bool], host: str, port: int | None = None
    ) -> None:
        self._inbox, self._store = Inbox(), store
        self._site = Site(ballot, self._inbox)
        # Its messages would name the phones' addresses.
        for name in ("waitress", "waitress.queue"):
            logging.getLogger(name).disabled = True
        listener = _listen(host, port)
        shown = networks()[0].address if ip_address(host).is_unspecified else f"[{host}]" if ":" in host else host
        self.url = f"http://{shown}:{listener.getsockname()[1]}{self._site.path}"
        self._sockets: dict[int, Any] = {}
        self._waitress: Any = create_server(self._site.app, self._sockets, sockets=[listener], ident="orcap", **_LIMITS)
        self._stopping, self._thread = False, threading.Thread(target=self._serve, name="phones", daemon=True)
        self._thread.start()

    @property
    def visited(self) -> bool:
        return self._site.visited

    def _serve(self) -> None:
        while not self._stopping:
            wasyncore.loop(0.5, map=self._sockets, count=1)
        self._waitress.task_dispatcher.shutdown()
        wasyncore.loop(0, map=self._sockets, count=1)  # Sends the last replies.
        wasyncore.close_all(self._sockets)

    def deliver(self, wait: float = 0) -> None:
        self._inbox.deliver(self._store, wait)

    def stop(self) -> None:
        try:
            self._inbox.deliver(self._store, last=True)
        finally:
            self._stopping = True
            with suppress(OSError):
                self._waitress.pull_trigger()
            self._thread.join()
