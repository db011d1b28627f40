"""The frontier"""

import statistics

import numpy as np

from orcap_app.files.examples import example
from orcap_app.files.scenarios import write_scenario
from orcap_app.planning.rooms import queue
from tests.benchmarks.measure import fresh, race, shown, timed
from tests.oracles import ciw_waits


def simulated_timetables(days=200_000, cases=8):
    random, sigma = np.random.default_rng(0), np.sqrt(np.log1p(0.4**2))
    lengths = 150 * random.lognormal(-(sigma**2) / 2, sigma, (cases, days))
    first = np.maximum(random.normal(10, 8, days), 0)
    for percent in range(1, 100):
        ends = first + lengths[0]
        for length in lengths[1:]:
            ends = np.maximum(ends, np.partition(ends, percent * days // 100)[percent * days // 100]) + length


def cold_frontier(study, folder):
    write_scenario(path := folder / "plan.toml", study.scenario)
    code = f"from orcap_app import api\nresult = api.frontier({str(path)!r}).data['compute_seconds']"
    return statistics.median(fresh(code)[0] for _ in range(7))


def rows(folder):
    study = example("paper")
    own = cold_frontier(study, folder)
    yield race("594 exact points, in a fresh process", own, "NumPy", timed(simulated_timetables, 3)[0], 30)
    larger = study.with_value("scenario.hospital.rooms", 250).with_value("scenario.hospital.arrivals_per_day", 700)
    tenfold = cold_frontier(larger, folder)
    yield (
        "The same for 250 rooms",
        shown(tenfold),
        f"{tenfold / own:.1f}× that of 25",
        "at most 10×",
        tenfold < 10 * own,
    )
    own, wait = timed(lambda: (queue._leftover.cache_clear(), queue.exact_wait(70, 75))[1], 9)
    peer, waits = timed(lambda: ciw_waits(70, [75], 2600, 1))
    beside = f"Ciw, ten years: {shown(peer)}, {waits.mean():.4f} days"
    yield "The exact wait", f"{shown(own)}, {wait:.4f} days", beside, "they agree", abs(wait - waits.mean()) < 0.02
