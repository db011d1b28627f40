"""The folder that the Windows installer carries, put together on Linux."""

import io
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from collections.abc import Iterable
from importlib.metadata import distribution, distributions
from importlib.resources import files
from pathlib import Path, PurePosixPath

from resources.bundle.icon import write_icon
from resources.bundle.notices import write_notices

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
SITE = Path("runtime", "Lib", "site-packages")
# pip judges platform markers by the building machine, so what only Windows needs is named.
_WINDOWS_ONLY = ("colorama",)
_QT_MODULES = ("Core", "Gui", "Widgets", "Svg", "PrintSupport", "Test", "OpenGL", "OpenGLWidgets")
_QT_PLUGINS = ("platforms", "styles", "imageformats", "iconengines")
_UNUSED = (
    *(f"{package}/**/tests" for package in ("numpy", "scipy", "pandas", "statsmodels")),
    *(
        f"PySide6/{name}"
        for name in ("qml", "translations", "metatypes", "resources", "typesystems", "scripts", "glue")
    ),
    *("PySide6/*.exe", "PySide6/*qml*.dll", "PySide6/opengl32sw.dll", "*6/include", "*6/lib", "pyqtgraph/examples"),
    *("bin", "*6/*.pyi", "**/*.lib", "**/*.a", "*.whl"),
    "olefile/olefile2.py",  # It is for Python 2, and does not compile.
)


def unpack_python(archive: Path, runtime: Path) -> str:
    """Returns its version, such as 3.13. The zip may hold its files in a folder."""
    try:
        with zipfile.ZipFile(archive) as zipped, tempfile.TemporaryDirectory() as scratch:
            paths = [PurePosixPath(name) for name in zipped.namelist() if re.search(r"python3\d+\._pth$", name)]
            if len(paths) != 1:
                sys.exit(f"{archive}: this is not an embeddable Python, which has one python3XX._pth file.")
            zipped.extractall(scratch)
            shutil.copytree(Path(scratch, paths[0].parent), runtime)
    except (OSError, zipfile.BadZipFile) as error:
        sys.exit(f"{archive}: cannot be read as a zip file ({error}).")
    name, program = paths[0].stem, (runtime / "python.exe").read_bytes()
    header = int.from_bytes(program[60:64], "little")
    if program[header + 4 : header + 6] != b"\x64\x86" or int(minor := name.removeprefix("python3")) < 11:
        sys.exit(f"{archive}: orcap needs Python 3.11 or later, for amd64.")
    # With `import site` here, Python would load the packages and .pth files in the user's own folder.
    (runtime / paths[0].name).write_bytes(f"{name}.zip\r\n.\r\nLib\\site-packages\r\n".encode())
    return f"3.{minor}"


def install_for_windows(target: Path, version: str, requirements: Iterable[str]) -> None:
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-compile"]
    pip += ["--platform", "win_amd64", "--python-version", version, "--only-binary", ":all:", "--target", str(target)]
    if subprocess.call([*pip, "--constraint", str(ROOT / "constraints.txt"), *requirements, *_WINDOWS_ONLY]):
        sys.exit(f"The Windows libraries for Python {version} could not be fetched; the messages above say why.")


def _prune(site: Path) -> None:
    qt = site / "PySide6"
    unused = [path for pattern in _UNUSED for path in site.glob(pattern)]
    unused += [path for path in qt.glob("Qt*.*") if re.sub(r"^Qt6?", "", path.stem) not in _QT_MODULES]
    unused += [path for path in (qt / "plugins").iterdir() if path.name not in _QT_PLUGINS]
    for path in unused:
        shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)


def _compile(tree: Path, version: str) -> None:
    """Bytecode is particular to a version, so it takes such a Python here, or else the zip's own under Wine."""
    same = f"import sys; sys.exit('%d.%d' % sys.version_info[:2] != '{version}')"
    # One process, because a pool of them can hang under Wine.
    # Installers do not keep file times exactly, and a stale time would have every start compile everything.
    work = "-m", "compileall", "-q", "-f", "--invalidation-mode", "unchecked-hash", SITE.as_posix()
    with tempfile.TemporaryDirectory() as prefix:
        wine = [
            "env",
            f"WINEPREFIX={prefix}",
            "WINEDEBUG=-all",
            "WINEDLLOVERRIDES=mscoree,mshtml=;winemenubuilder.exe,_wmi.pyd=d",
            "wine",
        ]
        for python in ([sys.executable], ["env", f"python{version}"], [*wine, "runtime/python.exe"]):
            if subprocess.run([*python, "-B", "-c", same], cwd=tree, input=b"", capture_output=True).returncode == 0:
                done = subprocess.run([*python, "-B", *work], cwd=tree, input=b"", capture_output=True)
                if python[-1].endswith(".exe"):
                    subprocess.call([*wine[:-1], "wineserver", "-w"])
                if done.returncode:
                    sys.exit(f"Compiling failed:\n{(done.stdout + done.stderr).decode(errors='replace')}")
                return
    sys.exit(f"Compiling the bytecode needs python{version} or wine on the path.")


def _write_command(path: Path) -> None:
    """distlib's launcher, as pip makes for any command, but with a Python that is found beside it."""
    script = io.BytesIO()
    with zipfile.ZipFile(script, "w") as zipped:
        zipped.write(HERE / "start.py", "__main__.py")
    path.parent.mkdir()
    launcher = (files("distlib") / "t64.exe").read_bytes()
    path.write_bytes(launcher + b"#!<launcher_dir>\\..\\runtime\\python.exe\r\n" + script.getvalue())


def _write_licences(tree: Path, version: str) -> None:
    folder, packages = tree / "licences", [*distributions(path=[str(tree / SITE)]), distribution("distlib")]
    if not write_notices(folder, packages, version, str(SITE / "PySide6").replace("/", "\\")):
        sys.exit("The GNU licences are not in /usr/share/common-licenses. Build on Debian or Ubuntu.")
    for name, text in (("Python", tree / "runtime" / "LICENSE.txt"), ("NSIS", Path("/usr/share/doc/nsis/copyright"))):
        if text.is_file():
            (folder / name).mkdir()
            shutil.copyfile(text, folder / name / "LICENSE.txt")


def assemble(archive: Path, tree: Path) -> None:
    version, site = unpack_python(archive, tree / "runtime"), tree / SITE
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    install_for_windows(site, version, project["dependencies"])
    _write_licences(tree, version)
    _prune(site)
    for package in ("orcap_app", "survey", "resources"):
        shutil.copytree(ROOT / package, site / package, ignore=shutil.ignore_patterns("__pycache__", "bundle"))
    shutil.copyfile(HERE / "user_path.py", tree / "runtime" / "user_path.py")
    shutil.copytree(ROOT / "docs", tree / "manual")
    _write_command(tree / "bin" / "orcap.exe")
    write_icon(tree / "orcap.ico")
    _compile(tree, version)
