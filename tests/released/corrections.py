"""How today's result differs from a released one, and the differences that are meant.

A release's `results.json` never changes. Where a later release corrects a value, `corrections.json` beside it holds
the new one. That file is a list with an entry for each reason:

    {"reason": "Why the released value was wrong.", "calls": {"orcap plan a.toml": {"data.options[0].npv": 12.5}}}

A failing test prints the entry to add. A value that is corrected again moves to the entry of its latest reason.
"""

import json

import pytest


def read_corrections(folder):
    """The corrected values of a release, by call and then by place."""
    file = folder / "corrections.json"
    entries = json.loads(file.read_text(encoding="utf-8")) if file.exists() else []
    corrections = {}
    for entry in entries:
        assert entry["reason"].strip(), f"{file} has an entry with no reason."
        for call, values in entry["calls"].items():
            known = corrections.setdefault(call, {})
            assert not known.keys() & values.keys(), f"{file} corrects a value of `{call}` twice."
            known.update(values)
    return corrections


def is_same_value(now, then, place):
    """A number may move by what another machine's arithmetic could explain, and a reason may be reworded."""
    if place.endswith(".reason") and then:
        return isinstance(now, str) and now != ""
    if isinstance(now, bool) or isinstance(then, bool):
        return now is then
    if isinstance(then, float):
        return now == pytest.approx(then, rel=1e-5, abs=1e-9)
    return now == then


def differences(now, then, place=""):
    """Today's value at each place where it is not the earlier one. Keys may be added, but none may go.

    A list whose length has changed counts as one value.
    """
    found = {}
    if isinstance(then, dict) and isinstance(now, dict):
        for key in then:
            inner_place = f"{place}.{key}" if place else key
            assert key in now, f"The key {inner_place} has gone."
            found |= differences(now[key], then[key], inner_place)
    elif isinstance(then, list) and isinstance(now, list) and len(now) == len(then):
        for index in range(len(then)):
            found |= differences(now[index], then[index], f"{place}[{index}]")
    elif not is_same_value(now, then, place):
        found[place] = now
    return found


def complaints(call, now, released, corrected):
    """What keeps today's result from being the released one with its corrections, and how to record it."""
    changed = differences(now, released)
    unrecorded = {
        place: value
        for place, value in changed.items()
        if place not in corrected or differences(value, corrected[place], place)
    }
    stale = [place for place in corrected if place not in changed]
    found = []
    if unrecorded:
        entry = json.dumps({"reason": "", "calls": {call: unrecorded}}, indent=2)
        found.append(
            "These values have changed. If that is meant, give the reason and add this to the release's "
            f"corrections.json, in place of any earlier correction of them. Tell users in docs/installing.md.\n{entry}"
        )
    if stale:
        found.append(f"Remove these corrections, because no released value differs there: {', '.join(stale)}")
    return found
