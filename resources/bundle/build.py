"""Build dist/orcap with PyInstaller, add the licence notices, and run a fit and a report in it."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from PySide6.QtGui import QImage

from orcap_app.exhibits.survey_export import cards_table, rankings_table
from orcap_app.files.examples import example
from orcap_app.files.studies import StudyFile
from orcap_app.report.output import start_without_display
from orcap_app.report.spreadsheets import write_tables
from resources.bundle.notices import write_notices

ROOT = Path(__file__).resolve().parents[2]
BUNDLE = ROOT / "dist" / "orcap"


def _write_icon() -> None:
    start_without_display()
    (ROOT / "build").mkdir(exist_ok=True)
    QImage(str(ROOT / "resources" / "icon.svg")).save(str(ROOT / "build" / "orcap.ico"))


def _try_out() -> None:
    """PyInstaller misses modules silently, so the bundle has to do real work, away from this Python."""
    study = example("hospital")
    clean = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "VIRTUAL_ENV", "QT_"))}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)

        def orcap(*arguments: str) -> bytes:
            return subprocess.run(
                [BUNDLE / "orcap", *arguments], cwd=folder, env=clean, check=True, stdout=subprocess.PIPE
            ).stdout

        StudyFile.create(folder / "study.orcap", study)
        write_tables(folder / "rankings.xlsx", [rankings_table(study.deck, study.responses)])
        write_tables(folder / "cards.csv", [cards_table(study.deck)])
        for method in ("logit", "ols", "linmap"):
            fitted = json.loads(orcap("fit", "rankings.xlsx", "--cards", "cards.csv", "--method", method, "--json"))
            if fitted["categories"]["Surgeons"]["method"] != method:
                sys.exit(f"The bundle could not fit by {method}.")
        for output, start in (("report.pdf", b"%PDF"), ("numbers.xlsx", b"PK")):
            orcap("report", "study.orcap", "-o", output)
            if not (folder / output).read_bytes().startswith(start):
                sys.exit(f"The bundle could not write {output}.")


def main() -> None:
    _write_icon()
    recipe = Path(__file__).with_name("orcap.spec")
    subprocess.run(
        [sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level=WARN", recipe], cwd=ROOT, check=True
    )
    write_notices(BUNDLE)
    _try_out()
    print(f"Built {BUNDLE}, and ran three fits, a report and a workbook in it.")


if __name__ == "__main__":
    main()
