"""Build dist/orcap with PyInstaller, add the licence notices, and run a fit and a report in it."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

from pandas import DataFrame
from pyreadstat import write_sav

from orcap_app.exhibits.survey.export import cards_table, rankings_table
from orcap_app.files.examples import example
from orcap_app.files.studies import StudyFile
from orcap_app.report.spreadsheets import write_tables
from resources.bundle.icon import write_icon
from resources.bundle.notices import write_bundle_notices

ROOT = Path(__file__).resolve().parents[2]
BUNDLE = ROOT / "dist" / "orcap"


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

        # The reader of SPSS files is loaded only for them.
        write_sav(DataFrame({"minutes": [60.0, 95.0, 80.0]}), folder / "log.sav")
        orcap("calibrate", "log.sav", "--column", "duration=minutes", "--unit", "minutes")
        # A web page needs its parser, and a time zone the bundle's own database.
        (folder / "log.xls").write_text(
            "<table><tr><td>In<td>Out<tr><td>2025-03-17 14:00Z<td>2025-03-17 15:00Z", "utf-8"
        )
        clean["PYTHONTZPATH"] = ""
        orcap("calibrate", "log.xls", "--time-zone", "America/Chicago")
        StudyFile.create(folder / "study.orcap", study)
        write_tables(folder / "rankings.xlsx", [rankings_table(study.deck, study.responses)])
        write_tables(folder / "cards.csv", [cards_table(study.deck)])
        for method in ("logit", "ols", "linmap", "hb"):
            fitted = json.loads(orcap("fit", "rankings.xlsx", "--cards", "cards.csv", "--method", method, "--json"))
            if fitted["categories"]["Surgeons"]["method"] != method:
                sys.exit(f"The bundle could not fit by {method}.")
        for output, start in (("report.pdf", b"%PDF"), ("numbers.xlsx", b"PK")):
            orcap("report", "study.orcap", "-o", output)
            if not (folder / output).read_bytes().startswith(start):
                sys.exit(f"The bundle could not write {output}.")
        command = [str(BUNDLE / "orcap"), "collect", "study.orcap", "--host", "127.0.0.1", "--port", "0", "--json"]
        with subprocess.Popen(command, cwd=folder, env=clean, stdout=subprocess.PIPE) as server:
            try:
                assert server.stdout is not None
                with build_opener(ProxyHandler({})).open(
                    json.loads(server.stdout.readline())["url"], timeout=30
                ) as page:
                    if study.deck.id.encode() not in page.read():
                        sys.exit("The bundle could not serve the phone page.")
            finally:
                server.terminate()


def main() -> None:
    write_icon(ROOT / "build" / "orcap.ico")
    recipe = Path(__file__).with_name("orcap.spec")
    subprocess.run(
        [sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level=WARN", recipe], cwd=ROOT, check=True
    )
    write_bundle_notices(BUNDLE)
    _try_out()
    print(f"Built {BUNDLE}, and ran four fits, a report, a workbook and the phone page in it.")


if __name__ == "__main__":
    main()
