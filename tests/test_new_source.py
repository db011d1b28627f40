"""A new kind of shift takes one line of source."""

import shlex
import shutil
import subprocess
import sys

from tests.support import PACKAGES, ROOT

LAST = '    LONGER_LIST = "longer_list", "a longer list", WEEKDAYS, True\n'
SUNDAY = '    SUNDAY = "sunday", "a Sunday", ("Sun",)\n'


def test_one_new_entry_gives_a_sunday_its_cards_terms_offer_sign_up_audit_pictures_and_money(tmp_path):
    for package in ("orcap_app", "resources"):
        # An installed copy's bytecode is never checked against its source, so it would hide the new line.
        shutil.copytree(PACKAGES / package, tmp_path / package, ignore=shutil.ignore_patterns("__pycache__"))
    sources = tmp_path / "orcap_app/planning/sources.py"
    sources.write_text(sources.read_text(encoding="utf-8").replace(LAST, LAST + SUNDAY), encoding="utf-8")
    # pytest puts the copy first on the path, because the installer's Python does not read PYTHONPATH.
    folders = shlex.join(folder.as_posix() for folder in (tmp_path, ROOT))
    command = [sys.executable, "-m", "pytest", "-q", "-o", f"pythonpath={folders}", ROOT / "tests/with_a_sunday.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
