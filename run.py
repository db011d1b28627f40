"""Install orcap into .venv beside this file, if that is not done yet, and run it. Needs only Python.

python run.py            open the window
python run.py COMMAND    run an orcap command, such as: contract resources/examples/paper.toml
python run.py test       run the tests
python run.py lint       run ruff, mypy and the import rules
python run.py bench      run the benchmarks
python run.py manual     remake the pictures and the glossary of the manual
python run.py bundle     build a folder that runs without Python
python run.py installer ZIP    on Linux, build the Windows installer from an embeddable Python
python run.py wine       try that installer under Wine
python run.py oldest     run the tests on the oldest libraries allowed
python run.py mutate     see how many small slips in the source the tests catch; --help lists its options
"""

from __future__ import annotations

import hashlib
import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
COMPILED = "numpy,scipy,pandas,statsmodels,pydantic-core,python-calamine,pyreadstat,psutil,selectolax"
TESTED_PYTHONS = "64-bit Python 3.11 to 3.13"

# Each task: the extra packages that it needs, and the commands that it runs.
TASKS = {
    "test": ("test", ["python -m pytest -n 2 --dist worksteal"]),
    "lint": ("lint", ["ruff check", "ruff format --check", "mypy", "lint-imports"]),
    "bench": ("test", ["python -m tests.benchmarks"]),
    "manual": ("test", ["python -m tests.manual"]),
    "bundle": ("bundle", ["python -m resources.bundle.build"]),
    "installer": ("bundle", ["python -m resources.bundle.installer"]),
    "wine": ("test", ["python -m tests.wine"]),
    "oldest": ("test", ["python -m tests.oldest"]),
    "mutate": ("test,mutate", ["python -m tests.mutation"]),
}


def environment_works() -> bool:
    """It stops working when the Python that it was made from is removed, or replaced by another version."""
    probe = "import importlib.util, sys; sys.exit(importlib.util.find_spec('pip') is None)"
    try:
        return subprocess.run([PYTHON, "-I", "-c", probe], capture_output=True, check=False).returncode == 0
    except OSError:
        return False


def diagnosis(said: str) -> tuple[str, bool]:
    """What pip's messages come down to, and whether other versions of the libraries could help."""
    python = f"Python {sys.version_info[0]}.{sys.version_info[1]}" + " (32-bit)" * (sys.maxsize < 2**32)
    causes = {
        r"Long Path|WinError 206|name too long|Errno 2\] No such file.{240}": (
            f"Windows limits a path to 260 characters, and {ROOT} is too deep. Move it to a place such as C:\\orcap."
        ),
        r"No space left|Errno 28|WinError 112": "The disk is full. The libraries need about 1 GB.",
        r"Permission denied|Access is denied|WinError (5|32)\b": (
            f"A file in {VENV} could not be written. Close orcap if it is running, or move it to a folder of your own."
        ),
        r"CERTIFICATE_VERIFY_FAILED|ProxyError": "A proxy stands in the way. Ask IT how pip should connect.",
        r"connection broken|ConnectionError|timed out": "The download failed. Check the connection.",
    }
    for signs, cause in causes.items():
        if re.search(signs, said, re.IGNORECASE):
            return cause, False
    if re.search(r"No matching distribution|requires a different Python|ResolutionImpossible", said, re.IGNORECASE):
        return f"A library is not made for {python} on this system. {TESTED_PYTHONS} is known to work.", True
    return "The messages above say why.", True


def pip_install(*arguments: str) -> str | None:
    """What pip said, if it failed."""
    pip = [str(PYTHON), "-I", "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--prefer-binary"]
    # Without a wheel, these would compile for minutes and then fail. The plain editable mode puts this folder on
    # the path, so that a user's folder named `survey` cannot hide ours.
    pip += ["--only-binary", COMPILED, "--config-settings", "editable_mode=compat"]
    done = subprocess.run([*pip, *arguments], cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False)
    said = done.stdout.decode(errors="replace")
    print(said, end="", file=sys.stderr)
    return said if done.returncode else None


def install(extra: str) -> None:
    """The network is used only when the requirements have changed since the last install."""
    requirements = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    wanted = hashlib.sha256(requirements + os.fsencode(ROOT)).hexdigest()
    stamps = [VENV / f"installed-{name}" for name in dict.fromkeys(("app", extra or "app"))]
    usable = stamps[0].exists() and environment_works()
    if usable and all(stamp.exists() and stamp.read_text() == wanted for stamp in stamps):
        return
    print("Installing orcap's libraries. This needs the internet, once, and takes a few minutes.", file=sys.stderr)
    if not usable and subprocess.call([sys.executable, "-I", "-m", "venv", "--clear", VENV]):
        hint = " On Debian or Ubuntu: sudo apt-get install python3-venv" * (sys.platform == "linux")
        sys.exit(f"Python could not make {VENV}; the message above says why.{hint}")
    project = "--editable", f".[{extra}]" if extra else "."
    said = pip_install(*project, "--constraint", "constraints.txt")
    if said is not None and diagnosis(said)[1]:
        print("The pinned versions could not be installed here. Trying the nearest that can.", file=sys.stderr)
        said = pip_install(*project)
    if said is not None:
        sys.exit(f"The installation failed. {diagnosis(said)[0]}")
    for stamp in stamps:
        stamp.write_text(wanted)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("orcap needs Python 3.11 or later. This is Python " + sys.version.split()[0])
    if not arguments or arguments[0] not in TASKS:
        install("")
        return subprocess.call([PYTHON, "-P", "-m", "orcap_app", *arguments])
    extra, commands = TASKS[arguments[0]]
    install(extra)
    rest = [str(Path(each).absolute()) if each.lower().endswith((".zip", ".exe")) else each for each in arguments[1:]]
    for program, *options in map(str.split, commands):
        status = subprocess.call([PYTHON.parent / program, *options, *rest], cwd=ROOT)
        if status:
            return status
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
