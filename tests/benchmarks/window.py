"""The window"""

import os
import statistics
import subprocess
import sys
import time

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from orcap_app.files.examples import example
from orcap_app.files.studies import StudyFile
from orcap_app.phones.networks import LOOPBACK
from orcap_app.ui.application import prepare
from orcap_app.ui.window import Window
from survey.rankings import Response
from survey.synthetic import simulate_rankings
from tests.benchmarks.measure import fresh, shown, timed
from tests.support import ROOT, SURGEONS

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
CLICK = """
import time
from PySide6.QtCore import QEventLoop, QTimer

def spin(milliseconds):
    QTimer.singleShot(milliseconds, (loop := QEventLoop()).quit)
    loop.exec()

def settle():
    spin(0)
    while window.workspace.page.state == "working":
        spin(2)
    window.repaint()

spin(3000)
began = time.perf_counter()
window.studies.example("waiting")
settle()
result = time.perf_counter() - began
"""
EVERY_PAGE = """
for tab in range(window.workspace.tabs.count()):
    window.workspace.tabs.setCurrentIndex(tab)
    for page in range(window.workspace.pages.count()):
        window.workspace.pages.setCurrentIndex(page)
        settle()
"""
STATSMODELS = "import time; began = time.perf_counter(); import statsmodels.api; result = time.perf_counter() - began"
PHONES = """
import os, sys
from concurrent.futures import ThreadPoolExecutor
from tests.phones.support import send
print(flush=True)
with ThreadPoolExecutor(200) as crowd:
    list(crowd.map(lambda number: send(sys.argv[1], number, sys.argv[2:]), range(200)))
os._exit(0)
"""
DRAGS = (
    ("Analysis", "Frontier", "scenario.hospital.case_sd_minutes", range(40, 70)),
    ("Analysis", "Frontier", "questions.least_reliability", np.arange(60, 90) / 100),
    ("Terms", "Terms", "questions.promised_reliability", np.arange(60, 90) / 100),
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
        name = f"{page}, from a new `{path.rpartition('.')[2]}` to repainted plots"
        middle = statistics.median(seconds)
        yield name, shown(middle), f"slowest of 30: {shown(max(seconds))}", "100 ms", middle < 0.1


def watched(work):
    """The seconds that it takes, and the interface's longest pause meanwhile."""
    ticks, timer = [time.perf_counter()], QTimer(interval=5)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()
    return timed(work)[0], np.diff(ticks).max()


def longest_pause(window, folder):
    study = example("hospital")
    rankings = simulate_rankings(study.deck, SURGEONS, 3000 - len(study.responses), np.random.default_rng(0))
    crowd = (Response(str(n), study.deck.id, "Surgeons", ranks, "simulated") for n, ranks in enumerate(rankings))
    window.studies.open(StudyFile.create(folder / "crowd.orcap", study.with_responses(crowd)).path)
    return watched(lambda: visit_every_page(window))[1]


def a_room_of_phones(window):
    window.workspace.go("Staff", "Collect")
    settle(window)
    panel, before = window.workspace.page.phones, len(window.studies.session.study.responses)
    panel.network.pick(LOOPBACK)
    panel.start()
    command = [sys.executable, "-c", PHONES, panel.server.url, *window.studies.session.study.deck.labels]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE) as phones:
        phones.stdout.readline()

        def wait():
            while phones.poll() is None:
                time.sleep(0.002)
                QApplication.processEvents()

        found = watched(wait)
    panel.stop()
    assert len(StudyFile.open(window.studies.session.storage.path).study.responses) == before + 200
    return found


def rows(folder):
    if not os.environ.get("DISPLAY") and os.name != "nt" and os.uname().sysname == "Linux":
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    (own, (_, peak)), (bare, _) = (timed(lambda code=code: fresh(code), 7) for code in (OURS, BARE))
    beside = f"bare pyqtgraph: {shown(bare)} ({own / bare:.2f}×)"
    yield "First window", f"{shown(own)}, {peak:.0f} MB", beside, "1.5×, 400 MB", own < 1.5 * bare and not peak > 400
    own, peer = (statistics.median(fresh(code)[0] for _ in range(5)) for code in (OURS + CLICK, STATSMODELS))
    beside = f"importing statsmodels: {shown(peer)}"
    yield "From a click, after 3 s on the first screen, to the example's answer", shown(own), beside, "none", ""
    peak = fresh(OURS + CLICK + EVERY_PAGE)[1]
    yield (
        "Peak memory, once every page of that example has been visited",
        f"{peak:.0f} MB",
        "",
        "500 MB",
        not peak > 500,
    )
    prepare(QApplication([]))
    window = Window()
    window.resize(1366, 720)
    window.show()
    window.studies.open(StudyFile.create(folder / "drag.orcap", example("hospital")).path)
    yield from drags(window)
    own, pause = a_room_of_phones(window)
    yield (
        "200 phones' answers at once, all on disk",
        shown(own),
        f"longest pause: {shown(pause)}",
        "responsive: 500 ms",
        pause < 0.5,
    )
    pause = longest_pause(window, folder)
    yield "Longest pause on any page, with 3,000 respondents", shown(pause), "", "responsive: 500 ms", pause < 0.5
    window.close()
