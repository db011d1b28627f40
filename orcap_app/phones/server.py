"""The server, on threads of its own. It listens from its making until `stop`."""

import errno
import logging
import socket
import sys
import threading
from contextlib import suppress
from ipaddress import ip_address
from typing import Any

from waitress import create_server, wasyncore

from orcap_app.errors import InputError
from orcap_app.phones.ballot import AnyBallot
from orcap_app.phones.firewall import USUAL_PORT
from orcap_app.phones.inbox import Inbox, Store
from orcap_app.phones.networks import networks
from orcap_app.phones.site import Site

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


class _Unshared(socket.socket):
    """On Windows, SO_REUSEADDR lets another program take a port that is in use. Waitress sets it on any listener."""

    def setsockopt(self, level: int, option: int, *value: Any) -> None:
        if (level, option) != (socket.SOL_SOCKET, socket.SO_REUSEADDR):
            super().setsockopt(level, option, *value)


def _bound(host: str, port: int, family: socket.AddressFamily) -> socket.socket:
    if sys.platform != "win32":
        return socket.create_server((host, port), family=family)
    listener = _Unshared(family)
    try:
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_EXCLUSIVEADDRUSE, 1)
        listener.bind((host, port))
        listener.listen()
    except OSError:
        listener.close()
        raise
    return listener


def _listen(host: str, port: int | None) -> socket.socket:
    try:
        family = socket.AF_INET6 if ip_address(host).version == 6 else socket.AF_INET
    except ValueError:
        raise InputError(f"“{host}” is not an address. This computer has {', '.join(map(str, networks()))}.") from None
    if not 0 <= (port or 0) <= 65535:
        raise InputError(f"The port must be from 0 to 65535, not {port}.")
    if port is None:
        with suppress(OSError):
            return _bound(host, USUAL_PORT, family)
    try:
        return _bound(host, port or 0, family)
    except OSError as error:
        cause = _CAUSES.get(error.errno or 0, error.strerror)
        raise InputError(f"Nothing can listen on {host}{f', port {port}' if port else ''}, because {cause}.") from None


class Server:
    """Its owner calls `deliver` often. Only then is an answer stored, and its sender thanked."""

    def __init__(self, ballot: AnyBallot, store: Store, host: str, port: int | None = None) -> None:
        self._inbox, self._store = Inbox(), store
        self._site = Site(ballot, self._inbox)
        # Its messages would name the phones' addresses.
        for name in ("waitress", "waitress.queue"):
            logging.getLogger(name).disabled = True
        listener = _listen(host, port)
        shown = networks()[0].address if ip_address(host).is_unspecified else f"[{host}]" if ":" in host else host
        self.port: int = listener.getsockname()[1]
        self.url = f"http://{shown}:{self.port}{self._site.path}"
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
        if self._stopping:
            return
        try:
            self._inbox.deliver(self._store, last=True)
        finally:
            self._stopping = True
            with suppress(OSError):
                self._waitress.pull_trigger()
            self._thread.join()
