"""Install orcap into .venv beside this file, if that is not done yet, and run it. Needs only Python.

python run.py            open the window
python run.py COMMAND    run an orcap command, such as: contract resources/examples/paper.toml
python run.py test       run the tests
python run.py lint       run ruff, mypy and the import rules
python run.py bench      run the benchmarks
python run.py bundle     build a folder that runs without Python
"""

from __future__ import annotations

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

# Each task: the extra packages that it needs, and the commands that it runs.
TASKS = {
    "test": ("test", ["python -m pytest -n 2"]),
    "lint": ("lint", ["ruff check", "ruff format --check", "mypy", "lint-imports"]),
    "bench": ("test", ["python -m tests.benchmarks"]),
    "bundle": ("bundle", ["python -m resources.bundle.build"]),
}


def install(extra: str) -> None:
    """The network is used only when the requirements have changed since the last install."""
    requirements = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    wanted = hashlib.sha256(requirements + os.fsencode(ROOT)).hexdigest()
    stamps = [VENV / f"installed-{name}" for name in dict.fromkeys(("app", extra or "app"))]
    if PYTHON.exists() and all(stamp.exists() and stamp.read_text() == wanted for stamp in stamps):
        return
    print("Installing orcap's libraries. This needs the internet, once, and takes a few minutes.", file=sys.stderr)
    if not (PYTHON.exists() and stamps[0].exists()) and subprocess.call(
        [sys.executable, "-m", "venv", "--clear", VENV]
    ):
        sys.exit("Python could not make a virtual environment. On Debian or Ubuntu: sudo apt-get install python3-venv")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--prefer-binary"]
    pip += ["--editable", f".[{extra}]" if extra else "."]
    if subprocess.call([*pip, "--constraint", "constraints.txt"], cwd=ROOT, stdout=sys.stderr):
        print("The pinned versions could not be installed here. Trying the nearest that can.", file=sys.stderr)
        if subprocess.call(pip, cwd=ROOT, stdout=sys.stderr):
            sys.exit("The installation failed; the messages above say why. Check the connection, and try again.")
    for stamp in stamps:
        stamp.write_text(wanted)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("orcap needs Python 3.11 or later. This is Python " + sys.version.split()[0])
    if not arguments or arguments[0] not in TASKS:
        install("")
        return subprocess.call([PYTHON, "-m", "orcap_app", *arguments])
    extra, commands = TASKS[arguments[0]]
    install(extra)
    for program, *options in map(str.split, commands):
        status = subprocess.call([PYTHON.parent / program, *options, *arguments[1:]], cwd=ROOT)
        if status:
            return status
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
