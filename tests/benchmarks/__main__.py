"""python run.py bench [GROUP ...]: each figure beside its peer or its target, as Markdown."""

import os
import platform
import sys
import tempfile
from importlib import import_module
from pathlib import Path

GROUPS = ("frontier", "plan", "survey", "logs", "blocks", "window", "paper_errors", "acceptance", "audit")


def main(groups):
    if unknown := set(groups) - set(GROUPS):
        sys.exit(f"There is no benchmark {unknown.pop()}. There are: {', '.join(GROUPS)}.")
    sys.stdout.reconfigure(encoding="utf-8")
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["ORCAP_HOME"] = folder
        for group in groups or GROUPS:
            module = import_module(f"tests.benchmarks.{group}")
            headings = getattr(module, "HEADINGS", ("Measure", "orcap", "Beside it", "Target", "Met"))
            print(f"\n{module.__doc__.splitlines()[0]}\n\n| {' | '.join(headings)} |\n|{'---|' * len(headings)}")
            for row in module.rows(Path(folder)):
                cells = (cell if isinstance(cell, str) else "yes" if cell else "**no**" for cell in row)
                print(f"| {' | '.join(cells)} |", flush=True)


main(sys.argv[1:])
