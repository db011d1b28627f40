"""Which test files run which lines. Each file is measured in its own process, so that no cache hides a line from it."""

import ast
import hashlib
import json
import time
from pathlib import Path

from coverage import CoverageData

from tests.mutation.mutants import FOLDERS
from tests.mutation.scratch import ROOT

CACHE = ROOT / ".mutation_cache"


def measure(scratch, test_file, sources):
    """The file's lines, seconds and failures with no mutant. They are kept until it or one of the sources changes."""
    depends_on = json.dumps([test_file, (scratch.root / test_file).read_text(encoding="utf-8"), sources])
    kept = CACHE / f"{hashlib.sha256(depends_on.encode()).hexdigest()[:16]}.json"
    if kept.exists():
        return json.loads(kept.read_text())
    data = CoverageData(scratch.root.parent / "coverage")
    included = ",".join(f"{folder}/*" for folder in FOLDERS)
    coverage = ["-m", "coverage", "run", f"--data-file={data.base_filename()}", f"--include={included}"]
    started = time.monotonic()
    status, failed = scratch.run_pytest([test_file], under=coverage)
    if status not in (0, 1, 5):  # Its tests passed, some of them failed, or it has none.
        raise SystemExit(f"{test_file} cannot be run even with no mutant: pytest exits with {status}.")
    data.read()
    lines = {Path(file).relative_to(scratch.root).as_posix(): data.lines(file) for file in data.measured_files()}
    measured = {"file": test_file, "seconds": time.monotonic() - started, "failed": failed, "lines": lines}
    CACHE.mkdir(exist_ok=True)
    kept.write_text(json.dumps(measured))
    return measured


def lines_of(node):
    return set(range(node.lineno, node.end_lineno + 1))


def tests_reaching(mutant, measurements):
    """The measured test files that could notice the mutant: first those named like its module, then the quickest."""

    def running(lines):
        return [each for each in measurements if lines.intersection(each["lines"].get(mutant.file, ()))]

    nodes = list(ast.walk(ast.parse(mutant.source)))
    bodies = [statement for node in nodes if isinstance(node, ast.FunctionDef) for statement in node.body]
    in_functions = set().union(*map(lines_of, bodies))
    # Python does not report every line of a long statement, so any line of the innermost one counts.
    statements = [lines_of(node) for node in nodes if isinstance(node, ast.stmt) and mutant.line in lines_of(node)]
    own_statement = min(statements, key=len, default={mutant.line})
    found = running(own_statement)
    if mutant.line not in in_functions:
        # Importing is enough to run this line. Take the files that also use the module, if any does.
        found = running(in_functions) or found
    return sorted(found, key=lambda each: (Path(mutant.file).stem not in Path(each["file"]).stem, each["seconds"]))
