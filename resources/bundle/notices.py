"""The licence notices of everything in the bundle or the installer."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement

_NOTICE = re.compile(r"licen[cs]e|copying|notice|authors|sboms", re.IGNORECASE)
_GNU = [Path("/usr/share/common-licenses", name) for name in ("LGPL-3", "GPL-3", "LGPL-2.1")]
_QT = """Qt and Qt for Python are used under the GNU Lesser General Public License, version 3. They are separate
shared libraries in {place}, which you may replace. That licence and the GPL that it builds on are
in the folder GNU. Their source, and the notices of the components inside Qt, are
at https://code.qt.io and https://doc.qt.io/qt-6/licensing.html.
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


def write_notices(folder: Path, packages: Iterable[Distribution], python: str, qt_place: str) -> bool:
    """False if this system lacks the GNU licences, which Qt's wheels do not carry."""
    lines = []
    for package in sorted(packages, key=lambda package: package.name.casefold()):
        for file in package.files or ():
            if ".dist-info" in str(file) and (_NOTICE.search(str(file)) or file.name == "METADATA"):
                _copy(Path(str(file.locate())), folder / package.name / Path(*file.parts[1:]))
        lines.append(f"{package.name} {package.version}")
    for licence in _GNU:
        _copy(licence, folder / "GNU" / f"{licence.name}.txt")
    intro = f"orcap includes Python {python} and the libraries below. Each has its notices in a folder here."
    (folder / "README.txt").write_text("\n".join([intro, "", *lines, "", _QT.format(place=qt_place)]), encoding="utf-8")
    return all(licence.is_file() for licence in _GNU)


def write_bundle_notices(bundle: Path) -> None:
    folder, packages = bundle / "licences", _needed("orcap", {}) | {"pyinstaller": distribution("pyinstaller")}
    del packages["orcap"]
    if not write_notices(folder, packages.values(), sys.version.split()[0], "_internal/PySide6"):
        print(f"Before you pass it on, add the texts of the LGPL and the GPL, version 3, to {folder / 'GNU'}.")
    for home in (sysconfig.get_path("stdlib"), sys.base_prefix):
        _copy(Path(home, "LICENSE.txt"), folder / "Python" / "LICENSE.txt")
    _system_notices(bundle, folder)
