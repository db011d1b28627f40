"""Reading and writing whole files, with errors that say what to do."""

import errno
import os
import sys
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from orcap_app.errors import InputError

MEGABYTE = 1_000_000
_CAUSES = {
    errno.ENOSPC: "the disk is full",
    errno.ENOENT: "the file or its folder does not exist",
    errno.EACCES: "it is read-only, or open in another program",
    errno.EPERM: "it is read-only, or open in another program",
    errno.EROFS: "the disk is read-only",
    errno.EISDIR: "it is a folder",
}


def os_cause(error: OSError) -> str:
    return _CAUSES.get(error.errno or 0, error.strerror or str(error))


def read_bytes(path: Path, most_bytes: int) -> bytes:
    try:
        too_large = path.stat().st_size > most_bytes
        with path.open("rb") as file:
            data = b"" if too_large else file.read(most_bytes + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read, because {os_cause(error)}.") from None
    if too_large or len(data) > most_bytes:
        raise InputError(f"{path}: the file is larger than the limit of {most_bytes // MEGABYTE} MB.")
    return data


def _flush_to_disk(descriptor: int) -> None:
    """On macOS, fsync stops at the drive's own cache. Some network drives there allow nothing more."""
    os.fsync(descriptor)
    if sys.platform == "darwin":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary file that takes the place of `path` only once it is whole."""
    partial = path.parent / f".{uuid.uuid4().hex[:12]}.partial"
    try:
        partial.touch()
        yield partial
        with partial.open("rb+") as file:
            _flush_to_disk(file.fileno())
        # Sync clients and virus scanners hold a file for a moment.
        for pause in (0.05, 0.2, 0.5):
            with suppress(PermissionError):
                partial.replace(path)
                return
            time.sleep(pause)
        partial.replace(path)
    except OSError as error:
        raise InputError(f"{path}: cannot be written, because {os_cause(error)}.") from None
    finally:
        with suppress(OSError):
            partial.unlink()


def write_bytes(path: Path, data: bytes) -> None:
    with replacing(path) as partial:
        partial.write_bytes(data)


def exists(path: Path) -> bool:
    """False also where looking is denied, for which `Path.exists` raises before Python 3.14."""
    return os.path.exists(path)  # noqa: PTH110


def is_folder(path: Path) -> bool:
    return os.path.isdir(path)  # noqa: PTH112


def real(path: Path) -> Path:
    """With links followed, if the drive allows that."""
    try:
        return path.resolve()
    except (OSError, RuntimeError):
        return path.absolute()
