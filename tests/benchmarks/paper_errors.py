"""The errors of the `paper` method against `exact`, over promises of 10% to 95%"""

import numpy as np

from orcap_app.files.examples import example
from orcap_app.planning.rooms.frontier import compute_frontier

HEADINGS = (
    "Rooms × cases",
    "Arrivals",
    "Case length",
    "Wait",
    "Staffed day, worst",
    "Cost, worst",
    "50% delivers",
    "95% delivers",
)
PROMISES = tuple(percent / 100 for percent in range(10, 96, 5))
SUITES = (
    (25, 3, 70, "normal", 0.2),
    (25, 3, 70, "lognormal", 0.2),
    (25, 3, 70, "lognormal", 0.4),
    (25, 3, 70, "lognormal", 0.8),
    (25, 3, 74.5, "lognormal", 0.4),
    (10, 6, 55, "lognormal", 0.4),
    (10, 6, 55, "gamma", 0.4),
    (2, 3, 5.5, "lognormal", 0.4),
    (1, 2, 1.5, "lognormal", 0.4),
)


def worst(approximate, exact):
    errors = np.ravel(approximate / exact - 1)
    return f"{errors[np.abs(errors).argmax()]:+.1%}"


def rows(folder):
    base = example("paper").scenario.hospital
    for rooms, cases, arrivals, shape, variation in SUITES:
        spread = variation * base.case_mean_minutes
        hospital = base.changed(rooms=rooms, arrivals_per_day=arrivals, case_distribution=shape, case_sd_minutes=spread)
        paper, exact = (compute_frontier(hospital, method, (cases,), PROMISES) for method in ("paper", "exact"))
        yield (
            f"{rooms} × {cases}",
            f"{arrivals:g}",
            f"{shape}, CV {variation}",
            worst(paper.wait_days, exact.wait_days),
            worst(paper.staffing.day_minutes, exact.staffing.day_minutes),
            worst(paper.cost_per_day, exact.cost_per_day),
            *(f"{paper.delivered(0)[PROMISES.index(promise)]:.1%}" for promise in (0.5, 0.95)),
        )
