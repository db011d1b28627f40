"""The clean, made-up log of tests/fixtures/misreads, and its figures."""

import csv

from pytest import approx

from tests.support import FIXTURES

with (FIXTURES / "misreads/reference.csv").open(newline="") as file:
    HEAD, *ROWS = csv.reader(file)
FIGURES = "cases", "rooms", "cases_per_day", "in_room_mean_minutes", "turnover_median_minutes", "reliability"
CLEAN = approx([30, 2, 6, 90, 30, 0.4])


def figures(answer):
    return [answer.data[key] for key in FIGURES]
