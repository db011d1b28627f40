"""Scripts written against release 1.0 keep their results. Never record its results again from later code."""

import json
from pathlib import Path

import pytest

from tests.released.calls import CALLS, lay_out, result

RELEASE = Path(__file__).with_name("1.0")
RECORDED = json.loads((RELEASE / "results.json").read_text())
CORRECTED = {"acceptance"}
"""Keys whose released values were wrong. They keep their shape."""


def assert_kept(now, then, place):
    """Keys may be added. Numbers may move only by what another machine's arithmetic could explain."""
    if isinstance(then, dict):
        for key in then:
            if key in CORRECTED:
                assert now[key].keys() == then[key].keys(), place
                continue
            assert_kept(now[key], then[key], f"{place}.{key}")
    elif isinstance(then, list):
        for index, pair in enumerate(zip(now, then, strict=True)):
            assert_kept(*pair, f"{place}[{index}]")
    else:
        assert now == (pytest.approx(then, rel=1e-5, abs=1e-9) if isinstance(then, float) else then), place


@pytest.mark.parametrize("call", CALLS)
def test_a_released_call_gives_its_released_result(call, qapp, tmp_path, monkeypatch):
    lay_out(RELEASE, tmp_path)
    monkeypatch.chdir(tmp_path)
    assert_kept(result(call), RECORDED[call], call)
    for study in RELEASE.glob("*.orcap"):
        assert (tmp_path / study.name).read_bytes() == study.read_bytes(), "a command changed the study"
