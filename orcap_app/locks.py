"""Which studies are open in some window of this user's, and which unnamed ones were left behind."""

import hashlib
import os
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile

from orcap_app.files import places
from orcap_app.files.disk import real


def claim(path: Path) -> QLockFile | None:
    """None if another window has the study. The lock lives outside the study's folder, which may be read-only."""
    folder = places.home() / "locks"
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    name = hashlib.sha256(os.fsencode(os.path.normcase(real(path)))).hexdigest()[:24]
    lock = QLockFile(str(folder / name))
    lock.setStaleLockTime(0)
    # A power cut leaves a lock empty, or with a process number that is used again, and Qt never expires those.
    # Removing it fails for as long as a live process holds it.
    if lock.tryLock(0) or (lock.removeStaleLockFile() and lock.tryLock(0)):
        return lock
    # Where no lock can be made at all, the study's own revision check still prevents lost work.
    return lock if lock.error() != QLockFile.LockError.LockFailedError else None


def left_behind() -> dict[Path, float]:
    """Unnamed studies that no window has open, and when each was changed; the latest first."""
    found = {}
    with suppress(OSError):
        for path in places.drafts().glob("*.orcap"):
            if lock := claim(path):
                lock.unlock()
                with suppress(OSError):
                    found[path] = path.stat().st_mtime
    return dict(sorted(found.items(), key=lambda pair: -pair[1]))
