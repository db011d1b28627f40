"""A copy of the tracked files, in which tests can run while the checkout stays as it is."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager, suppress
from importlib.util import cache_from_source
from pathlib import Path

import psutil

ROOT = Path(__file__).resolve().parents[2]


class Scratch:
    def __init__(self, folder, files):
        self.root = folder.resolve() / "orcap"
        for file in files:
            (self.root / file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / file, self.root / file)
        if (ROOT.parent / "shared").is_dir():
            (folder / "shared").symlink_to(ROOT.parent / "shared", target_is_directory=True)

    def _write(self, file, source):
        (self.root / file).write_text(source, encoding="utf-8")
        # Python would trust the old bytecode for a file of the same size that was written in the same second.
        Path(cache_from_source(self.root / file)).unlink(missing_ok=True)

    @contextmanager
    def holding(self, mutant):
        self._write(mutant.file, mutant.mutated_source())
        try:
            yield
        finally:
            self._write(mutant.file, mutant.source)

    def run_pytest(self, arguments, timeout=None, under=()):
        """The exit status, which is None after a timeout, and the tests that failed."""
        command = [sys.executable, *under, "-m", "pytest", "-q", "-rfE", "--tb=no", "--basetemp=../temp", *arguments]
        # An editable install points at the checkout, so the copy must come first on the path, in subprocesses too.
        environment = os.environ | {"PYTHONPATH": str(self.root)}
        log = self.root.parent / "pytest.log"
        with log.open("wb") as output:
            process = psutil.Popen(command, cwd=self.root, env=environment, stdout=output, stderr=subprocess.STDOUT)
            try:
                status = process.wait(timeout)
            except psutil.TimeoutExpired:
                status = None
                for each in (*process.children(recursive=True), process):
                    with suppress(psutil.NoSuchProcess):
                        each.kill()
                process.wait()
        said = log.read_text(encoding="utf-8", errors="replace")
        return status, re.findall(r"^(?:FAILED|ERROR) (\S+?(?:\[.*?\])?)(?: - .*)?$", said, re.MULTILINE)
