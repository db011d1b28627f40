"""Scripts written against a release keep their results. Never record its results again from later code."""

import json
from pathlib import Path

import pytest

from tests.released.calls import CALLS, lay_out, result
from tests.released.corrections import complaints, read_corrections

FOLDER = Path(__file__).parent
RECORDED = {release: json.loads((FOLDER / release / "results.json").read_text()) for release in CALLS}


@pytest.mark.parametrize(("release", "call"), [(release, call) for release in CALLS for call in CALLS[release]])
def test_a_released_call_gives_its_released_result(release, call, qapp, tmp_path, monkeypatch):
    lay_out(FOLDER / release, tmp_path)
    monkeypatch.chdir(tmp_path)
    corrected = read_corrections(FOLDER / release).get(call, {})
    if found := complaints(call, result(call), RECORDED[release][call], corrected):
        pytest.fail("\n".join([f"Release {release}:", *found]), pytrace=False)
    for study in (FOLDER / release).glob("*.orcap"):
        assert (tmp_path / study.name).read_bytes() == study.read_bytes(), "a command changed the study"


@pytest.mark.parametrize("release", CALLS)
def test_every_recorded_or_corrected_call_is_still_made(release):
    assert RECORDED[release].keys() == set(CALLS[release])
    assert read_corrections(FOLDER / release).keys() <= set(CALLS[release])
