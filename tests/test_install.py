"""orcap installed outside the checkout. It borrows this environment's libraries, so no network is needed."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from tests.support import EXAMPLES, ROOT, pdf_pages

PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-index", "--no-build-isolation"]
OPEN_AN_EXAMPLE = """
import json, orcap_app, resources, survey
from PySide6.QtWidgets import QApplication
from orcap_app.ui.application import prepare
from orcap_app.ui.help import entries
from orcap_app.ui.window import Window

prepare(application := QApplication([]))
window = Window()
window.show()
window.studies.example("paper")
while window.workspace.page.state == "working":
    application.processEvents()
assert entries() and not application.windowIcon().pixmap(32).isNull()
print(json.dumps([window.workspace.page.headline.text(), orcap_app.__file__, resources.__file__, survey.__file__]))
window.close()
"""


def from_a_wheel(source):
    subprocess.check_call([*PIP, "wheel", *OFFLINE, "--wheel-dir", source.parent, source])
    return next(source.parent.glob("orcap-*.whl"))


def from_git(source):
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    for step in (["init", "-q"], ["add", "."], ["commit", "-qm", "All"]):
        subprocess.check_call([*git, *step], cwd=source)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("origin", [from_a_wheel, from_git])
def test_it_runs_outside_the_checkout(tmp_path, origin):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "__pycache__", "build", "dist", "*.egg-info"))
    subprocess.check_call([*PIP, "install", *OFFLINE, "--target", site, origin(source)])
    assert not (site / "resources" / "bundle").exists()
    outside = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    answer, *homes = json.loads(subprocess.check_output([sys.executable, "-c", OPEN_AN_EXAMPLE], **outside))
    assert "94.4%" in answer and all(home.startswith(str(site)) for home in homes)
    subprocess.check_call(
        [shutil.which("orcap", path=site / "bin"), "report", EXAMPLES / "paper.toml", "-o", "r.pdf"], **outside
    )
    assert answer in pdf_pages(tmp_path / "r.pdf")[0]
