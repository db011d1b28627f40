"""The plan (a simulated log)"""

import statistics
import subprocess
import sys
import time

from orcap_app.files.examples import example
from orcap_app.files.scenarios import read_scenario, write_scenario
from orcap_app.planning.logs.calibration import Calibration
from orcap_app.planning.logs.shift_log import ShiftLog
from orcap_app.study.logged import logged_figures, with_figures
from tests.benchmarks.frontier import cold_frontier
from tests.benchmarks.measure import fresh, shown
from tests.support import FIXTURES, load_log, mixed_log_rows, write_csv


def cold_plan(study, folder):
    write_scenario(path := folder / "plan.toml", study.scenario)
    code = f"from orcap_app import api\nresult = api.plan({str(path)!r}).data['compute_seconds']"
    return statistics.median(fresh(code)[0] for _ in range(5))


def rows(folder):
    frontier, typed = cold_frontier(example("paper"), folder), read_scenario(FIXTURES / "growth.toml")[0]
    found = Calibration(load_log(write_csv(folder / "log.csv", mixed_log_rows(120, 25))).log)
    logged = with_figures(typed, logged_figures(ShiftLog(found, found.cases), typed.scenario)).with_value(
        "scenario.need.growth", 0.1
    )
    assert len(logged.scenario.pools) == 5
    sizes = ((50, 15), (70, 20), (85, 28), (110, 40))
    pools = [
        {"name": str(mean), "share": mean / 250, "case_mean_minutes": mean, "case_sd_minutes": sd} for mean, sd in sizes
    ]
    typed = typed.with_value("scenario.evening_pool", pools).with_value("scenario.need.growth", 0.08)
    for name, study in (("logged", logged), ("typed", typed)):
        own = cold_plan(study, folder)
        yield (
            f"A whole search, 25 rooms and five {name} pools",
            shown(own),
            f"{own / frontier:.1f} frontiers",
            "10 frontiers",
            own < 10 * frontier,
        )
    larger = typed.with_value("scenario.hospital.rooms", 250).with_value("scenario.hospital.arrivals_per_day", 700)
    tenfold = cold_plan(larger, folder)
    yield (
        "The same for 250 rooms, with 21 options in place of 3",
        shown(tenfold),
        f"{tenfold / own:.1f}× that of 25",
        "at most 10×",
        tenfold < 10 * own,
    )
    yield from _outlook(frontier, folder)
    yield from _whole_command(folder)


def _outlook(frontier, folder):
    district = read_scenario(FIXTURES / "district.toml")[0]
    own = cold_plan(district, folder)
    name = "The district's four courses: 10 years, 4 rooms built"
    yield name, shown(own), f"{own / frontier:.1f} frontiers", "30 frontiers; aim 10", own < 30 * frontier
    every = cold_plan(read_scenario(FIXTURES / "every-source.toml")[0], folder)
    name = "The four courses with every source, and launch costs"
    yield name, shown(every), f"{every / frontier:.1f} frontiers", "30 frontiers; aim 10", every < 30 * frontier
    listed = cold_plan(read_scenario(FIXTURES / "waiting.toml")[0], folder)
    name = "The same with a waiting list"
    yield name, shown(listed), f"{listed / frontier:.1f} frontiers", "60 frontiers; aim 10", listed < 60 * frontier
    longer = cold_plan(district.with_value("scenario.expansion.horizon_years", 30), folder)
    limit = 30 * 16 / (10 * 4)
    beside = f"{longer / own:.1f}× that of 10"
    yield "The district for 30 years and 16 rooms", shown(longer), beside, f"at most {limit:.0f}×", longer < limit * own


def _command_seconds(study, folder):
    """From the start of Python to the last line printed, with the range of growth."""
    write_scenario(path := folder / "plan.toml", study.scenario)
    times = []
    for _ in range(3):
        began = time.perf_counter()
        subprocess.run([sys.executable, "-m", "orcap_app", "plan", path], check=True, capture_output=True)
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def _whole_command(folder):
    district, large = (read_scenario(FIXTURES / f"{name}.toml")[0] for name in ("district", "large"))
    largest = large.with_value("scenario.hospital.rooms", 100).with_value("scenario.hospital.arrivals_per_day", 375)
    base = _command_seconds(district, folder)
    for name, study, limit in (
        ("The whole command, 40 rooms and 10 years", large, 5),
        ("The whole command, 100 rooms and 30 years", largest.with_value("scenario.expansion.horizon_years", 30), 30),
    ):
        own = _command_seconds(study, folder)
        yield (
            name,
            shown(own),
            f"{own / base:.1f}× the district's {shown(base)}",
            f"at most {limit}×",
            own < limit * base,
        )
