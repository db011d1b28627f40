"""The window"""

import os
import statistics
import time

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from orcap_app.files.examples import example
from orcap_app.files.studies import StudyFile
from orcap_app.ui.application import prepare
from orcap_app.ui.window import Window
from survey.rankings import Response
from survey.synthetic import simulate_rankings
from tests.benchmarks.measure import fresh, shown, timed
from tests.support import SURGEONS

BARE = """
import pyqtgraph as pg
application = pg.mkQApp()
window = pg.plot([1, 2, 3])
application.processEvents()
result = window.isVisible()
"""
OURS = """
import orcap_app.cli
from PySide6.QtWidgets import QApplication
from orcap_app.ui.application import Window, prepare
orcap_app.cli.missing_libraries(window=True)
prepare(application := QApplication([]))
window = Window()
window.show()
application.processEvents()
result = window.isVisible()
"""
AN_EXAMPLE = """
import time
window.studies.example("hospital")
while window.workspace.page.state == "working":
    time.sleep(0.002)
    application.processEvents()
"""
DRAGS = (
    ("Frontier", "Trade-off", "scenario.hospital.case_sd_minutes", range(40, 70)),
    ("Frontier", "Trade-off", "questions.least_reliability", np.arange(60, 90) / 100),
    ("Contract", "Terms", "questions.promised_reliability", np.arange(60, 90) / 100),
)


def settle(window):
    QApplication.processEvents()
    while window.workspace.page.state == "working":
        time.sleep(0.002)
        QApplication.processEvents()
    QApplication.processEvents()
    assert window.workspace.page.state == "current"


def visit_every_page(window):
    workspace = window.workspace
    for tab in range(workspace.tabs.count()):
        workspace.tabs.setCurrentIndex(tab)
        for page in range(workspace.pages.count()):
            workspace.pages.setCurrentIndex(page)
            settle(window)


def drags(window):
    for tab, page, path, values in DRAGS:
        window.workspace.go(tab, page)
        settle(window)
        change = window.studies.session.set
        seconds = [timed(lambda: (change(path, float(x), ""), settle(window)))[0] for x in values]  # noqa: B023
        name = f"{tab}, from a new `{path.rpartition('.')[2]}` to repainted plots"
        middle = statistics.median(seconds)
        yield name, shown(middle), f"slowest of 30: {shown(max(seconds))}", "100 ms", middle < 0.1


def longest_pause(window, folder):
    study = example("hospital")
    rankings = simulate_rankings(study.deck, SURGEONS, 3000 - len(study.responses), np.random.default_rng(0))
    crowd = (Response(str(n), study.deck.id, "Surgeons", ranks, "simulated") for n, ranks in enumerate(rankings))
    window.studies.open(StudyFile.create(folder / "crowd.orcap", study.with_responses(crowd)).path)
    ticks, timer = [], QTimer(interval=5)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()
    visit_every_page(window)
    return np.diff(ticks).max()


def rows(folder):
    if not os.environ.get("DISPLAY") and os.name != "nt" and os.uname().sysname == "Linux":
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    (own, (_, peak)), (bare, _) = (timed(lambda code=code: fresh(code), 7) for code in (OURS, BARE))
    beside = f"bare pyqtgraph: {shown(bare)} ({own / bare:.2f}×)"
    yield "First window", f"{shown(own)}, {peak:.0f} MB", beside, "1.5×, 400 MB", own < 1.5 * bare and not peak > 400
    own, (_, peak) = timed(lambda: fresh(OURS + AN_EXAMPLE), 3)
    yield (
        "From the start to the surveyed example's contract",
        f"{shown(own)}, {peak:.0f} MB",
        "",
        "400 MB",
        not peak > 400,
    )
    prepare(QApplication([]))
    window = Window()
    window.resize(1366, 720)
    window.show()
    window.studies.open(StudyFile.create(folder / "drag.orcap", example("hospital")).path)
    yield from drags(window)
    pause = longest_pause(window, folder)
    yield "Longest pause on any page, with 3,000 respondents", shown(pause), "", "responsive: 500 ms", pause < 0.5
    window.close()
