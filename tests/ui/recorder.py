"""A process that records rankings and saves until it is killed."""

import itertools
import os

from PySide6.QtCore import QCoreApplication

from orcap_app.locks import left_behind
from orcap_app.study.model import new_study
from orcap_app.ui.session import Session
from orcap_app.ui.storage import Storage
from survey.rankings import Response

START = new_study()


def record_for_ever(path, life, confirmations, home):
    """With no path, the study has no name and is picked up as the welcome screen would."""
    os.environ["ORCAP_HOME"] = home
    QCoreApplication([])
    earlier = path or next(iter(left_behind()), None)
    session = Session(*Storage.open(earlier)[::-1]) if earlier else Session(START)
    confirmations.send("ready")
    for turn in itertools.count():
        response = Response(f"{life}-{turn}", START.deck.id, "Nurses", tuple(map(float, range(1, 13))), "screen")
        assert session.record([response], START.deck)
        confirmations.send(response.id)
        session.set("scenario.hospital.rooms", 12 + turn % 9, "Rooms")
        session.save_as(path) if path and turn % 3 == 2 else session.save()
