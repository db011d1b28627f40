"""Whatever the readers and the solver are fed: a result or a clear error, and never a traceback or a NaN."""

import json
import math
from contextlib import suppress

import pytest
import tomli_w
from hypothesis import given
from hypothesis import strategies as st

from orcap_app import api
from tests.support import CARDS, EXAMPLES, log_rows

ODD = [
    "",
    "NULL",
    "nan",
    "inf",
    "-1",
    "0",
    "1e308",
    "1,500",
    "²",
    "٣",
    "A",
    "=1+1",
    '"',
    "31/02/2025",
    "99:99",
    "9" * 400,
]
cells = st.sampled_from(ODD) | st.text(max_size=6)


@st.composite
def spoilt(draw, rows):
    """A good table with some cells, rows and bytes changed."""
    rows = [list(map(str, row)) for row in rows]
    for _ in range(draw(st.integers(0, 4))):
        row = draw(st.sampled_from(rows))
        row[draw(st.integers(0, len(row) - 1))] = draw(cells)
    kept = slice(draw(st.sampled_from([0, 0, 0, 1])), draw(st.sampled_from([None, None, None, 1, 2, 3])))
    data = "\n".join(map(draw(st.sampled_from(",;\t")).join, rows[kept])).encode()
    at = draw(st.integers(0, len(data)))
    return data[:at] + draw(st.just(b"") | st.binary(max_size=3)) + data[at:]


def is_clean(function, *arguments, **options):
    with suppress(api.InputError):
        answer = function(*arguments, **options)
        json.dumps(answer.data, allow_nan=False)
        assert not {"nan", "nan%", "$nan", "$inf"} & set(answer.summary.split())
        return answer.data


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("input")


WIDE = [("respondent", "category", *"ABCD"), (1, "S", 2, 1, 3, 4), (2, "S", 3, 1, 2, 4), (3, "S", 1, 4, 2, 3)]
LONG = [
    ("respondent", "card", "rank"),
    *((r[0], c, rank) for r in WIDE[1:] for c, rank in zip("ABCD", r[2:], strict=True)),
]
ORDERS = [("id", "order"), (1, "B>A>C>D"), (2, "C>D=B>A"), (3, "D>A")]


@given(spoilt(CARDS), spoilt(WIDE) | spoilt(LONG) | spoilt(ORDERS), st.sampled_from(["logit", "ols", "linmap"]))
def test_any_survey(folder, cards, rankings, method):
    (folder / "cards").write_bytes(cards)
    (folder / "rankings").write_bytes(rankings)
    if data := is_clean(api.fit, folder / "rankings", folder / "cards", method=method):
        assert all(math.isfinite(x) for fit in data["categories"].values() for x in fit["coefficients"].values())


@given(spoilt(list(log_rows(3, [0, 170]))) | spoilt([("Duration", "Booked"), (50, 60), (80, 60), (95, 120)]))
def test_any_case_log(folder, log):
    (folder / "log").write_bytes(log)
    if data := is_clean(api.calibrate, folder / "log"):
        assert data["cases"] + len(data["skipped"]) == data["rows"]


@given(spoilt([line.split(" ") for line in (EXAMPLES / "paper.toml").read_text("utf-8").splitlines()]))
def test_any_text_as_a_scenario(folder, text):
    (folder / "plan.toml").write_bytes(text.replace(b"\t", b" "))
    is_clean(api.contract, folder / "plan.toml")


extremes = st.sampled_from([0, 1e-9, 0.001, 0.01, 0.5, 0.99, 1, 2, 12, 30, 240, 1440, 1e6, 1e13, -1, -1e13])


@given(st.data())
def test_any_figures(folder, surveyed, data):
    plan = surveyed.scenario.model_dump(exclude_none=True)
    plan["hospital"]["case_distribution"] = data.draw(st.sampled_from(["lognormal", "gamma", "normal"]))
    for _ in range(data.draw(st.integers(1, 4))):
        section = data.draw(st.sampled_from([plan["hospital"], plan["expansion"], *plan["category"]]))
        key = data.draw(st.sampled_from([key for key, value in section.items() if isinstance(value, int | float)]))
        section[key] = data.draw(extremes)
    (path := folder / "plan.toml").write_text(tomli_w.dumps(plan), encoding="utf-8")
    if found := is_clean(api.frontier, path, reliability=[0.01, 0.5, 0.99]):
        assert all(None not in (*point.values(), *point["start_minutes"]) for point in found["points"])
    if (found := is_clean(api.contract, path)) and found["reliability"] is not None:
        assert all(0 <= bonus < math.inf for bonus in found["bonuses"].values())
    is_clean(api.simulate, path, days=100)
