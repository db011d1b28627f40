import json
import os
import subprocess
import sys

import pytest

import run
from tests.support import EXAMPLES, ROOT

OFFLINE = """WARNING: Retrying (Retry(total=0)) after connection broken by 'NewConnectionError(...)'
ERROR: No matching distribution found for setuptools>=77"""
TOO_DEEP = """ERROR: Could not install packages due to an OSError: [Errno 2] No such file or directory: 'C:'
HINT: This error might have occurred since this system does not have Windows Long Path support enabled."""


@pytest.fixture
def launcher(tmp_path, monkeypatch):
    """With an environment of its own, and a list of what pip will say in turn."""
    monkeypatch.setattr(run, "PYTHON", tmp_path / "venv" / run.PYTHON.relative_to(run.VENV))
    monkeypatch.setattr(run, "VENV", tmp_path / "venv")
    replies = []
    monkeypatch.setattr(run, "pip_install", lambda *arguments: replies.pop(0))
    return replies


def test_an_environment_whose_python_has_gone_is_made_again(launcher):
    pytest.importorskip("ensurepip", reason="this Python cannot make environments")
    launcher.append(None)
    run.install("")
    run.install("")
    run.PYTHON.unlink()
    run.PYTHON.write_bytes(b"what Windows leaves: a stub that finds no Python")
    launcher.append(None)
    run.install("")
    assert not launcher and run.environment_works()


@pytest.mark.parametrize(
    ("said", "words", "tries"),
    [
        (OFFLINE, "Check the connection", 1),
        (TOO_DEEP, "260 characters", 1),
        ("ERROR: Could not install packages due to an OSError: [Errno 28] No space left on device", "disk is full", 1),
        ("ERROR: Could not install packages due to an OSError: [WinError 5] Access is denied", "Close orcap", 1),
        ("ERROR: No matching distribution found for PySide6-Essentials>=6.8.3", "not made for Python 3", 2),
        ("ERROR: something new", "messages above", 2),
    ],
)
def test_a_failed_installation_names_its_cause(launcher, monkeypatch, said, words, tries):
    monkeypatch.setattr(subprocess, "call", lambda command: 0)
    launcher += [said] * tries
    with pytest.raises(SystemExit, match=words):
        run.install("")
    assert not launcher


def orcap(*arguments, folder=ROOT, **environment):
    inherited = {name: value for name, value in os.environ.items() if name != "PYTHONIOENCODING"}
    return subprocess.check_output(
        [sys.executable, "-m", "orcap_app", *arguments], cwd=folder, env=inherited | environment
    )


def test_a_user_s_folders_do_not_shadow_ours(tmp_path):
    for name in ("resources", "survey", "numpy"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "__init__.py").write_text("raise SystemExit('shadowed')")
    orcap("report", EXAMPLES / "paper.toml", "-o", "offer.pdf", "--document", "offer", folder=tmp_path)
    assert (tmp_path / "offer.pdf").read_bytes().startswith(b"%PDF")


def test_piped_output_is_utf_8_whatever_the_code_page(tmp_path):
    name, narrow = "พยาบาล é", {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    scenario = (EXAMPLES / "paper.toml").read_text(encoding="utf-8").replace('"Nurses"', f'"{name}"')
    (plan := tmp_path / "plan.toml").write_text(scenario, encoding="utf-8")
    assert name in json.loads(orcap("contract", plan, "--json", **narrow).decode("utf-8"))["bonuses"]
    assert name in orcap("contract", plan, **narrow).decode("utf-8")
