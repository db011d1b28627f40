"""python run.py oldest: the tests, with every library at the lower bound that pyproject.toml states."""

import os
import re
import subprocess
import sys
import tomllib

from tests.support import ROOT

VENV = ROOT / ".venv-oldest"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

needs = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
lowest = [re.sub(r">=([^,]+).*", r"==\1", need) for need in needs]
subprocess.check_call([sys.executable, "-m", "venv", VENV])
subprocess.check_call(
    [PYTHON, "-m", "pip", "install", "--quiet", "--prefer-binary", "--editable", ".[test]", *lowest], cwd=ROOT
)
# Old libraries use what their newer neighbours deprecate, which is no fault of orcap's.
sys.exit(
    subprocess.call([PYTHON, "-m", "pytest", "-n", "2", "-W", "ignore::DeprecationWarning", *sys.argv[1:]], cwd=ROOT)
)
