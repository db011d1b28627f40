"""python run.py wine [SETUP.exe] [PYTEST OPTIONS]: install under Wine, do the main job, run the tests, uninstall."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import ciw

from orcap_app.files.examples import example
from orcap_app.files.studies import StudyFile
from resources.bundle.windows_tree import SITE, install_for_windows
from tests.phones.support import ask, send
from tests.support import ROOT, SHARED, pdf_pages
from tests.wine.prefix import Prefix

WORK = ROOT / "build" / "wine"
TOOLS = {
    "wine": "wine wine64 fonts-wine fonts-liberation fonts-noto-core",
    "x86_64-w64-mingw32-gcc": "gcc-mingw-w64-x86-64-win32",
    "Xvfb": "xvfb",
    "xdotool": "xdotool",
    "import": "imagemagick",
}
TEST_LIBRARIES = ("pytest", "pytest-qt", "pytest-xdist", "hypothesis", "pypdf", "openpyxl", "networkx", "tqdm")
FOLDER = "Zoë's programs/orcap"
UNINSTALL_KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\orcap"


def passed(words):
    print(f"ok: {words}", flush=True)


def until(holds, seconds=120):
    for _ in range(2 * seconds):
        if found := holds():
            return found
        time.sleep(0.5)
    raise TimeoutError


@contextmanager
def screen():
    with subprocess.Popen(
        ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp"], stdout=subprocess.PIPE
    ) as server:
        os.environ["DISPLAY"] = f":{int(server.stdout.readline())}"
        try:
            yield
        finally:
            server.terminate()


def windows_named(title):
    return subprocess.run(
        ["xdotool", "search", "--onlyvisible", "--name", title], capture_output=True, check=False
    ).stdout.split()


class Trial:
    def __init__(self, setup, scratch):
        self.setup, self.wine = setup, Prefix(scratch / "prefix")
        self.program, self.desk = self.wine.drive / FOLDER, self.wine.drive / "Études 2026"
        shutil.copytree(ROOT / "docs" / "samples", self.desk)
        shutil.copy(ROOT / "resources" / "examples" / "hospital.toml", self.desk)
        self.study = StudyFile.create(self.desk / "My study.orcap", example("hospital")).path

    def shortcuts(self):
        return list(self.wine.home.glob("**/Start Menu/Programs/orcap.lnk"))

    def registry(self, key):
        return self.wine.run("reg", "query", key, "/s", allowed=(0, 1))

    def orcap(self, *arguments):
        return json.loads(self.wine.run("cmd", "/c", "orcap", *arguments, "--json", folder=self.desk))

    def install(self):
        self.wine.run(self.setup, "/S")
        usual = self.wine.home / "AppData/Local/Programs/orcap"
        assert (usual / "bin/orcap.exe").exists()
        # /D takes the rest of the line unquoted, which only a batch file can give it.
        line = f'"Z:{self.setup}" /S /D=C:\\' + FOLDER.replace("/", "\\") + "\r\n"
        (self.wine.drive / "move.bat").write_bytes(line.encode("cp437"))
        self.wine.run("cmd", "/c", r"C:\move.bat")
        sources = list((self.program / SITE).rglob("*.py"))
        assert (
            not usual.exists()
            and self.shortcuts()
            and "LESSER" in (self.program / "licences/GNU/LGPL-3.txt").read_text()
        )
        assert sources and len(list((self.program / SITE).rglob("*.pyc"))) == len(sources)
        passed("installs silently for one user, in the usual folder and then in another, with bytecode and licences")
        self.wine.add_stand_ins(self.program / SITE / "PySide6/Qt6Core.dll", self.wine.folder.parent)

        self.refuses_a_bad_folder()
        self.ignores_the_users_packages()

    def refuses_a_bad_folder(self):
        (self.wine.drive / "taken").write_text("A file, so that no folder can be made in it.")
        self.wine.run(self.setup, "/S", r"/D=C:\taken\orcap", allowed=(3,))
        assert (self.program / "bin/orcap.exe").exists() and self.shortcuts()
        passed("a folder that cannot be written is refused, and the installed version stays")

    def ignores_the_users_packages(self):
        name = next((self.program / "runtime").glob("python3*._pth")).stem.capitalize()
        (own := self.wine.home / "AppData/Roaming/Python" / name / "site-packages").mkdir(parents=True)
        assert "Roaming" not in self.wine.run(self.program / "runtime/python.exe", "-c", "import sys; print(sys.path)")
        own.rmdir()
        passed("the installed Python does not look among the user's own packages")

    def main_job(self):
        survey = "--rankings", "simulated-rankings.csv", "--cards", "cards.csv"
        arguments = "plan", "hospital.toml", "--log", "simulated-log.csv", *survey
        command = [sys.executable, "-m", "orcap_app", *arguments, "--json"]
        here = json.loads(subprocess.run(command, cwd=self.desk, capture_output=True, check=True).stdout)
        there = self.orcap(*arguments)
        assert there["best"] == here["best"]
        for ours, theirs in zip(here["options"], there["options"], strict=True):
            assert abs((theirs["npv"] or 0) - (ours["npv"] or 0)) <= 0.01 * abs(ours["npv"] or 0), (ours, theirs)
        self.orcap("report", "hospital.toml", "-o", "board.pdf", *survey)
        assert "the rota needs" in pdf_pages(shutil.copy(self.desk / "board.pdf", WORK))[0]
        passed(
            "`orcap` is on the path; its plan from a log and rankings is that of Linux; the report is "
            "build/wine/board.pdf"
        )
        command = self.program / "bin/orcap.exe", "collect", self.study.name, "--host", "127.0.0.1", "--json"
        with self.wine.start(*command, folder=self.desk) as server:
            line = json.loads(server.stdout.readline())
            assert ask(line["url"])[0] == 200 and {send(line["url"], n, line["cards"]) for n in range(20)} == {200}
            self.wine.settle(kill=True)
        assert sum(response.source == "phone" for response in StudyFile.open(self.study).study.responses) == 20
        passed("20 answers sent to `orcap collect` on loopback outlive a kill")

    def window(self):
        # Windows merges the user's file types with the machine's, and Wine does not.
        for key in (".orcap", "orcap.study"):
            self.wine.run("reg", "copy", rf"HKCU\Software\Classes\{key}", rf"HKLM\Software\Classes\{key}", "/s", "/f")
        with self.wine.start("start", self.study.name, folder=self.desk):
            window = until(lambda: windows_named("My study"))[0].decode()
            subprocess.check_call(["xdotool", "windowfocus", window, "sleep", "3", "key", "ctrl+4", "sleep", "20"])
            subprocess.check_call(["import", "-window", "root", WORK / "window.png"])
            refused = self.wine.start(self.setup, "/S")
            assert refused.wait(120) == 5, "it was upgraded while it ran"
            self.wine.settle(kill=True)
        assert not list(self.wine.home.glob("**/orcap/errors.log"))
        passed("a study opens by its file type, as in build/wine/window.png; setup refuses while it is open")

    def tests(self, options):
        """On the installed copy: the tests come without the packages."""
        copy, libraries = self.wine.drive / "trial" / "main", self.wine.drive / "trial" / "libraries"
        left_out = shutil.ignore_patterns("__pycache__", "wine")
        for name in ("tests", "docs", "resources/examples"):
            shutil.copytree(ROOT / name, copy / name, ignore=left_out)
        for name in ("README.md", "pyproject.toml", "constraints.txt", "run.py"):
            shutil.copy(ROOT / name, copy)
        if SHARED.is_dir():
            (copy.parent / "shared").symlink_to(SHARED)
        paths = next((self.program / "runtime").glob("python3*._pth"))
        version, as_installed = paths.stem.replace("python3", "3."), paths.read_bytes()
        # Only `site` reads trial.pth, and the installed Python does without it.
        paths.write_bytes(as_installed + b"import site\r\n")
        install_for_windows(libraries, version, TEST_LIBRARIES)
        shutil.copytree(Path(ciw.__file__).parent, libraries / "ciw", ignore=left_out)
        # Wine also lacks CopyFile2, which shutil does without once it is gone.
        extra = self.program / SITE / "trial.pth"
        extra.write_text(
            "C:\\trial\\libraries\nC:\\trial\\main\nimport _winapi; vars(_winapi).pop('CopyFile2', None)\nimport "
            "sys; sys.dont_write_bytecode = True\n"
        )
        # These try pip and the recipes, which an installed copy does not have.
        skipped = "--ignore=tests/test_install.py", "--ignore=tests/test_installer.py", "-k", "not bundle"
        command = (
            self.program / "runtime/python.exe",
            "-B",
            "-m",
            "pytest",
            "-q",
            "-n",
            "2",
            "--tb=short",
            *skipped,
            *options,
        )
        print(said := self.wine.run(*command, folder=copy, allowed=(0, 1)))
        extra.unlink()
        paths.write_bytes(as_installed)
        return " passed" in said and not any(word in said.splitlines()[-1] for word in ("failed", "error"))

    def upgrade_and_uninstall(self):
        unnamed = self.wine.home / "AppData/Local/orcap/unnamed"
        unnamed.mkdir(parents=True, exist_ok=True)
        kept = [
            self.study,
            *(Path(shutil.copy(self.study, folder)) for folder in (unnamed, self.program, self.program / "runtime")),
        ]
        before = self.study.read_bytes()
        self.wine.run(self.setup, "/S")
        self.wine.settle()
        assert self.orcap("contract", "hospital.toml")["decision"] == "extend"
        assert self.registry(r"HKCU\Environment").count("orcap") == 1
        self.wine.run(self.program / "uninstall.exe", "/S")
        self.wine.settle()
        assert all(path.read_bytes() == before for path in kept)
        assert (left := {path for path in self.program.rglob("*") if path.is_file()}) == set(kept[2:]), left
        keys = r"HKCU\Environment", r"HKCU\Software\Classes", UNINSTALL_KEY
        assert not self.shortcuts() and not any("orcap" in self.registry(key) for key in keys)
        passed("an upgrade and the uninstaller leave every study, even in the program's folder, and nothing else")


def main(arguments):
    setup = Path(arguments.pop(0)) if arguments and arguments[0].endswith(".exe") else ROOT / "dist" / "orcap-setup.exe"
    if not setup.is_file():
        sys.exit(f"There is no {setup}. Build it first: python run.py installer ZIP")
    if missing := [packages for tool, packages in TOOLS.items() if not shutil.which(tool)]:
        sys.exit(f"On Debian: sudo apt-get install {' '.join(missing)}")
    shutil.rmtree(WORK, ignore_errors=True)
    WORK.mkdir(parents=True)
    # A prefix links to the whole disk, which setuptools would search if it were inside the checkout.
    with screen(), tempfile.TemporaryDirectory() as scratch:
        trial = Trial(setup, Path(scratch))
        try:
            trial.install()
            trial.main_job()
            trial.window()
            green = trial.tests(arguments)
            trial.upgrade_and_uninstall()
        finally:
            trial.wine.settle(kill=True)
    sys.exit(0 if green else "Some tests failed under Wine.")


if __name__ == "__main__":
    main(sys.argv[1:])
