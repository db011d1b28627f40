"""What the server answers: the page and a place to send an answer, both behind one secret. Nothing else."""

import json
import secrets
import threading
import time

from flask import Flask, Response, request
from werkzeug.exceptions import HTTPException

from orcap_app.errors import InputError
from orcap_app.phones.ballot import AnyBallot
from orcap_app.phones.inbox import Inbox
from orcap_app.phones.page import ranking_page

MOST_ANSWERS = 2000
# For everyone together, since a whole room may be behind one address.
REQUESTS_AT_ONCE, REQUESTS_A_SECOND = 2000, 50
_SECRET_LETTERS, _SECRET_LENGTH = "23456789abcdefghjkmnpqrstuvwxyz", 16
_HEADERS = {
    "Cache-Control": "no-store",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
}
_NOT_HERE = "There is no survey at this address. Scan the code on the screen again."


def _reply(status: int, text: str, kind: str = "text/plain") -> Response:
    return Response(text, status, _HEADERS, mimetype=kind)


class Site:
    def __init__(self, ballot: AnyBallot, inbox: Inbox) -> None:
        self._ballot, self._inbox, self._page = ballot, inbox, ranking_page(ballot, served=True)
        self.path = f"/{''.join(secrets.choice(_SECRET_LETTERS) for _ in range(_SECRET_LENGTH))}/"
        self.visited = False
        """Whether any other device has opened the page."""
        self._lock, self._seen = threading.Lock(), set[str]()
        self._allowance, self._counted_at = float(REQUESTS_AT_ONCE), time.monotonic()
        self.app = Flask(__name__, static_folder=None)
        self.app.add_url_rule(self.path, view_func=self._show)
        self.app.add_url_rule(f"{self.path}answers", view_func=self._take, methods=["POST"])
        self.app.register_error_handler(HTTPException, lambda error: _reply(404, _NOT_HERE))
        self.app.register_error_handler(500, lambda error: _reply(500, "The laptop could not take this."))

    def _too_many(self) -> bool:
        with self._lock:
            now, before = time.monotonic(), self._counted_at
            allowance = min(self._allowance + REQUESTS_A_SECOND * (now - before), REQUESTS_AT_ONCE)
            self._allowance, self._counted_at = allowance - (allowance >= 1), now
            return allowance < 1

    def _show(self) -> Response:
        if self._too_many():
            return _reply(429, "The laptop is busy. Try again in a moment.")
        # The facilitator's own browser gets past a firewall that stops every phone.
        sender = request.remote_addr or ""
        self.visited |= sender.startswith("127.") or sender != request.host.rpartition(":")[0]
        return _reply(200, self._page, "text/html")

    def _take(self) -> Response:
        if self._too_many():
            return _reply(429, "The laptop is busy.")
        try:
            response = self._ballot.response(json.loads(request.get_data()))
        except InputError as error:
            return _reply(400, str(error))
        except (ValueError, RecursionError):
            return _reply(400, "The answer is not JSON.")
        with self._lock:
            if response.id not in self._seen and len(self._seen) >= MOST_ANSWERS:
                return _reply(403, f"This session has taken its limit of {MOST_ANSWERS:,} answers.")
            self._seen.add(response.id)
        if self._inbox.post(response):
            return _reply(200, '{"saved": true}', "application/json")
        return _reply(503, "The laptop could not save the answer.")
