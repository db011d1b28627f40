"""Which studies are open in some window of this user's, and which unnamed ones were left behind."""

import hashlib
import os
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile

from orcap_app.files import places


def claim(path: Path) -> QLockFile | None:
    """None if another window has the study. The lock lives outside the study's folder, which may be read-only."""
    folder = places.home() / "locks"
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    name = hashlib.sha256(os.fsencode(os.path.normcase(path.resolve()))).hexdigest()[:24]
    lock = QLockFile(str(folder / name))
    lock.setStaleLockTime(0)
    # Where no lock can be made at all, the study's own revision check still prevents lost work.
    return lock if lock.tryLock(0) or lock.error() != QLockFile.LockError.LockFailedError else None


def left_behind() -> list[Path]:
    """Unnamed studies that no window has open, the latest first."""
    found = []
    for path in places.drafts().glob("*.orcap"):
        if lock := claim(path):
            lock.unlock()
            found.append(path)
    return sorted(found, key=lambda path: -path.stat().st_mtime)
