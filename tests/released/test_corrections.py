"""The comparison with a release lets through only what was recorded."""

import json

import pytest

from tests.released.corrections import complaints, read_corrections

RELEASED = {"options": [{"npv": 10.0, "reason": "Too late."}], "pays": True}
CHANGED = RELEASED | {"options": [{"npv": 12.0, "reason": "Too late."}]}
NPV = "options[0].npv"


def write_corrections(folder, *entries):
    (folder / "corrections.json").write_text(json.dumps(entries))


def test_new_keys_new_wording_and_rounding_are_no_change():
    now = {"options": [{"npv": 10.000001, "reason": "It ends too late.", "course": "mix"}], "pays": True}
    assert not complaints("call", now, RELEASED, {})


@pytest.mark.parametrize(
    ("now", "corrected", "words"),
    [
        (CHANGED, {}, "have changed"),
        (RELEASED | {"options": []}, {}, "have changed"),
        (RELEASED | {"options": [None]}, {}, "have changed"),
        (RELEASED | {"options": [{"npv": None, "reason": "Too late."}]}, {}, "have changed"),
        (RELEASED | {"options": [{"npv": 10.0, "reason": None}]}, {}, "have changed"),
        (RELEASED | {"pays": 1}, {}, "have changed"),
        (CHANGED, {NPV: 11.0}, "have changed"),
        (CHANGED, {NPV: 10.0}, "have changed"),
        (RELEASED, {NPV: 12.0}, "Remove"),
        (RELEASED, {NPV: 10.0}, "Remove"),
        (RELEASED, {"nowhere": 1}, "Remove"),
    ],
)
def test_an_unrecorded_change_or_a_stale_correction_is_named(now, corrected, words):
    (complaint,) = complaints("call", now, RELEASED, corrected)
    assert words in complaint


def test_no_key_may_go():
    with pytest.raises(AssertionError, match="pays has gone"):
        complaints("call", {"options": RELEASED["options"]}, RELEASED, {})


def test_the_printed_entry_is_accepted_once_and_only_with_a_reason(tmp_path):
    (complaint,) = complaints("call", CHANGED, RELEASED, {})
    printed = json.loads(complaint.partition("\n")[2])
    write_corrections(tmp_path, printed)
    with pytest.raises(AssertionError, match="no reason"):
        read_corrections(tmp_path)

    explained = printed | {"reason": "It was too low."}
    write_corrections(tmp_path, explained)
    assert not complaints("call", CHANGED, RELEASED, read_corrections(tmp_path)["call"])

    write_corrections(tmp_path, explained, explained)
    with pytest.raises(AssertionError, match="twice"):
        read_corrections(tmp_path)
