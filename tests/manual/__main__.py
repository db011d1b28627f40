"""Remake docs/glossary.md and docs/pictures. Name some pictures to remake only those."""

import json
import os
import sys
import tempfile
from contextlib import chdir
from pathlib import Path

import tests.conftest  # noqa: F401  (it fixes the arithmetic, so that the figures are the same on any processor)
from tests.manual import glossary
from tests.manual.camera import FOLDER, SCREEN, Camera, start_application
from tests.manual.pictures import PICTURES


def start_on_a_virtual_screen(folder):
    screen = {"name": "manual", "width": SCREEN.width(), "height": SCREEN.height(), "logicalDpi": 96}
    (folder / "screen.json").write_text(json.dumps({"screens": [screen]}), encoding="utf-8")
    # Qt splits this option at colons, so the file cannot be named with its drive.
    os.environ["QT_QPA_PLATFORM"] = "offscreen:configfile=screen.json"
    with chdir(folder):
        start_application()


def main(names):
    if unknown := [name for name in names if name not in PICTURES]:
        sys.exit(f"There is no picture named {unknown[0]}. The pictures are: {', '.join(PICTURES)}.")
    glossary.PAGE.write_text(glossary.page(), encoding="utf-8", newline="\n")
    FOLDER.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        os.environ["ORCAP_HOME"] = folder
        start_on_a_virtual_screen(Path(folder))
        with Camera(Path(folder)) as camera:
            for name in names or PICTURES:
                path = camera.save(PICTURES[name](camera), name)
                print(f"{path.name}: {path.stat().st_size // 1000} kB", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
