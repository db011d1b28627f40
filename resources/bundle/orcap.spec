# PyInstaller recipe: two programs that share one folder of libraries. build.py runs it.
import os
from pathlib import Path

from PyInstaller.utils.hooks import collect_submodules

root = Path(SPECPATH).parents[1]
data = [
    (str(path), str(path.parent.relative_to(root)))
    for path in (root / "resources").rglob("*")
    if path.suffix in (".toml", ".html", ".svg", ".qss", ".css", ".js")
]
analysis = Analysis(
    [str(Path(SPECPATH) / "start.py")],
    pathex=[str(root)],
    datas=data,
    # statsmodels and scipy load some of their own modules by name, as zoneinfo does tzdata.
    hiddenimports=["statsmodels.tools.numdiff", "tzdata", *collect_submodules("pyreadstat"), *collect_submodules("scipy._lib.array_api_compat.numpy")],
    excludes=["tkinter", "matplotlib", "pytest", "hypothesis", "mypy", "openpyxl", "setuptools", "rich", "readline"],
)
code = PYZ(analysis.pure)
icon = str(root / "build" / "orcap.ico")
programs = [
    EXE(code, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon if os.name == "nt" else None)
    for name, console in (("orcap", True), ("orcap-window", False))
]
COLLECT(*programs, analysis.binaries, analysis.datas, name="orcap")
