"""Scripts written against a release keep their results. Never record its results again from later code."""

import json
from pathlib import Path

import pytest

from tests.released.calls import CALLS, lay_out, result

FOLDER = Path(__file__).parent
RECORDED = {release: json.loads((FOLDER / release / "results.json").read_text()) for release in CALLS}
CORRECTED = {"1.0": {"acceptance"}, "1.1": {"acceptance", "acceptance_interval"}}
"""Keys whose released values were wrong. They keep their shape."""


CORRECTED_CALLS = ("--log", "--win 0.75", "plan agreed.orcap", "format-2.orcap", "--win average")
"""These keep their keys. Release 1.1 planned from a log as if add-ons held no room and every short case could move,
and priced a share or a rota as if everyone had a price."""


def assert_same_keys(now, then, place):
    if isinstance(then, dict) and now is not None:
        for key in then:
            assert_same_keys(now[key], then[key], f"{place}.{key}")
    elif isinstance(then, list) and then and now:
        assert_same_keys(now[0], then[0], f"{place}[0]")


def assert_kept(now, then, place, corrected):
    """Keys may be added. Numbers may move only by what another machine's arithmetic could explain."""
    if isinstance(then, dict):
        for key in then:
            if key in corrected:
                assert now[key].keys() == then[key].keys(), place
                continue
            assert_kept(now[key], then[key], f"{place}.{key}", corrected)
    elif isinstance(then, list):
        for index, pair in enumerate(zip(now, then, strict=True)):
            assert_kept(*pair, f"{place}[{index}]", corrected)
    elif place.endswith(".reason") and then:
        assert now and isinstance(now, str), place
    else:
        assert now == (pytest.approx(then, rel=1e-5, abs=1e-9) if isinstance(then, float) else then), place


@pytest.mark.parametrize(("release", "call"), [(release, call) for release in CALLS for call in CALLS[release]])
def test_a_released_call_gives_its_released_result(release, call, qapp, tmp_path, monkeypatch):
    lay_out(FOLDER / release, tmp_path)
    monkeypatch.chdir(tmp_path)
    now, then = result(call), RECORDED[release][call]
    if any(part in call for part in CORRECTED_CALLS):
        assert now["status"] == then["status"]
        assert_same_keys(now, then, call)
    else:
        assert_kept(now, then, call, CORRECTED[release])
    for study in (FOLDER / release).glob("*.orcap"):
        assert (tmp_path / study.name).read_bytes() == study.read_bytes(), "a command changed the study"
