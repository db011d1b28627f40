"""Ordinary files that are easy to misread. Each must give its right result, or name the doubt."""

import json
import re
import shlex
import tomllib

import pytest

from orcap_app.cli import main
from tests.support import FIXTURES

FOLDER = FIXTURES / "misreads"
CASES = tomllib.loads((FOLDER / "cases.toml").read_text(encoding="utf-8"))["case"]
# Where the file cannot settle the matter, the flags that do.
SETTLED = {
    "two-questions.csv": ["--column", "question=what you prefer"],
    "scores-other-attributes.csv": ["--highest-is-best"],
    "inspire-offsets.csv": ["--unit", "minutes"],
    "urgency-letters.csv": ["--column", "urgency=TIPO DE CIRUGIA SELECCIONAR LISTA"],
    "one-person-stars.csv": ["--highest-is-best"],
    "emergencies.csv": ["--elective"],
    "utc-times.csv": ["--time-zone", "America/Los_Angeles"],
}


def run(capsys, arguments):
    status = main([*arguments, "--json"])
    out, err = capsys.readouterr()
    return status, json.loads(out or "{}"), err


@pytest.mark.parametrize("case", CASES, ids=[case["command"] for case in CASES])
def test_a_misread(case, capsys, monkeypatch):
    monkeypatch.chdir(FOLDER)
    arguments = shlex.split(case["command"])
    status, data, said = run(capsys, arguments)
    if arguments[1] in SETTLED or "want" not in case:
        assert re.search(case["or_says"], said.replace(arguments[1], ""), re.IGNORECASE)
    if arguments[1] in SETTLED:
        assert SETTLED[arguments[1]][0] in said
        status, data, said = run(capsys, [*arguments, *SETTLED[arguments[1]]])
    for path, value in case.get("want", {}).items():
        assert status == 0, said
        found = data
        for key in path.split("."):
            found = found[key]
        assert found == pytest.approx(value, rel=0.005), path


@pytest.mark.parametrize(
    "command",
    [
        "calibrate reference.csv",
        "fit qualtrics-card-A.csv --cards cards.csv",
        "fit numbered-profileN.csv --cards cards-numbered.csv",
    ],
)
def test_a_clean_file_has_no_warning_and_says_how_it_was_read(command, capsys, monkeypatch):
    monkeypatch.chdir(FOLDER)
    status, data, said = run(capsys, command.split())
    assert (status, said) == (0, "") and data["reading"][-1].startswith("Rows: all")
