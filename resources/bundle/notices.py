"""The licence notices of everything in the bundle."""

import re
import shutil
import subprocess
import sys
import sysconfig
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement

_NOTICE = re.compile(r"licen[cs]e|copying|notice|authors", re.IGNORECASE)
_QT = """Qt and Qt for Python are used under the GNU Lesser General Public License, version 3. They are separate
shared libraries in _internal/PySide6, which you may replace. Their source, the text of that licence and the
notices of the components inside Qt are at https://code.qt.io and https://doc.qt.io/qt-6/licensing.html.
"""


def _needed(name: str, found: dict[str, Distribution]) -> dict[str, Distribution]:
    package = distribution(name)
    if package.name not in found:
        found[package.name] = package
        for requirement in map(Requirement, package.requires or ()):
            if requirement.marker is None or requirement.marker.evaluate({"extra": ""}):
                _needed(requirement.name, found)
    return found


def _copy(source: Path, target: Path) -> None:
    if source.is_file():
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)


def _system_notices(bundle: Path, folder: Path) -> None:
    """On Debian and its kin, the bundle also takes shared libraries from the system."""
    libraries = [f"*/{path.name}" for path in (bundle / "_internal").glob("lib*.so*") if not path.is_symlink()]
    if libraries and shutil.which("dpkg"):
        owners = subprocess.run(["dpkg", "-S", *libraries], capture_output=True, text=True, check=False).stdout
        for package in {line.partition(":")[0] for line in owners.splitlines()}:
            _copy(Path("/usr/share/doc", package, "copyright"), folder / "system" / f"{package}.txt")
        for licence in Path("/usr/share/common-licenses").glob("*"):
            _copy(licence, folder / "system" / "common-licenses" / licence.name)


def write_notices(bundle: Path) -> None:
    folder, lines = bundle / "licences", []
    packages = _needed("orcap", {}) | {"pyinstaller": distribution("pyinstaller")}
    for name, package in sorted(packages.items(), key=lambda pair: pair[0].casefold()):
        for file in package.files or ():
            if ".dist-info" in str(file) and (_NOTICE.search(str(file)) or file.name == "METADATA") and name != "orcap":
                _copy(Path(str(file.locate())), folder / name / Path(*file.parts[1:]))
        lines += [f"{name} {package.version}"] * (name != "orcap")
    for home in (sysconfig.get_path("stdlib"), sys.base_prefix):
        _copy(Path(home, "LICENSE.txt"), folder / "Python" / "LICENSE.txt")
    _system_notices(bundle, folder)
    intro = (
        f"orcap includes Python {sys.version.split()[0]} and the libraries below. Each has its notices in "
        "a folder here."
    )
    (folder / "README.txt").write_text("\n".join([intro, "", *lines, "", _QT]), encoding="utf-8")
