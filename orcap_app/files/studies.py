"""The study file: one SQLite database, to which every change is a transaction."""

import json
import sqlite3
import uuid
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from orcap_app.errors import InputError
from orcap_app.files.disk import MEGABYTE, exists, os_cause, replacing
from orcap_app.study.model import Study, new_study
from survey.cards import Deck
from survey.rankings import Response

APPLICATION_ID = 0x4F524341  # "ORCA"
FORMAT_VERSION = 4
"""Formats 2 to 4 only add settings, each with a default, and a rank for "not scored". So none needs a migration."""
MOST_BYTES = 100 * MEGABYTE

_SCHEMA = f"""
PRAGMA application_id = {APPLICATION_ID};
PRAGMA user_version = {FORMAT_VERSION};
CREATE TABLE revision (token TEXT NOT NULL);
CREATE TABLE setting (name TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE deck (position INTEGER PRIMARY KEY, definition TEXT NOT NULL);
CREATE TABLE response (
    position INTEGER PRIMARY KEY, id TEXT NOT NULL, deck TEXT NOT NULL, category TEXT NOT NULL,
    ranks TEXT NOT NULL, source TEXT NOT NULL, excluded INTEGER NOT NULL
);
INSERT INTO revision VALUES ('');
"""
_SETTINGS = tuple(name for name in Study.model_fields if name not in ("decks", "responses"))
_RESPONSE_COLUMNS = ("id", "deck", "category", "ranks", "source", "excluded")
_QUERIES = (
    "SELECT name, value FROM setting",
    "SELECT definition FROM deck ORDER BY position",
    f"SELECT {', '.join(_RESPONSE_COLUMNS)} FROM response ORDER BY position",
)
_DECK, _RESPONSE = TypeAdapter(Deck), TypeAdapter(Response)
_CAUSES = {
    "SQLITE_FULL": "the disk is full",
    "SQLITE_READONLY": "the file or its folder is read-only",
    "SQLITE_CANTOPEN": "the file or its folder is gone or out of reach",
    "SQLITE_BUSY": "another program is holding it",
    "SQLITE_IOERR": "the disk is full or reported an error",
}


class DamagedStudy(InputError):
    """`salvage` may still find some of it."""


def _cause(error: sqlite3.Error) -> str | None:
    """None when the fault lies in the file's content."""
    return _CAUSES.get("_".join((getattr(error, "sqlite_errorname", None) or "").split("_")[:2]))


def _connect(path: Path) -> sqlite3.Connection:
    """Never creates the file. SQLite waits for a busy one, and opens a protected one read-only."""
    address = path.absolute().as_uri()
    # SQLite takes a Windows network path only with an empty authority.
    address = address if address.startswith("file:///") else address.replace("file://", "file:////", 1)
    connection = sqlite3.connect(f"{address}?mode=rw", uri=True, timeout=2, isolation_level=None)
    connection.execute("PRAGMA trusted_schema = OFF")
    # On macOS a plain fsync leaves the data in the drive's cache. Other systems ignore this.
    connection.execute("PRAGMA fullfsync = ON")
    return connection


def _require_study(path: Path) -> None:
    try:
        with path.open("rb") as file:
            head = file.read(100)
        size = path.stat().st_size
    except OSError as error:
        raise InputError(f"{path}: cannot be read, because {os_cause(error)}.") from None
    if not head.startswith(b"SQLite format 3\0") or int.from_bytes(head[68:72]) != APPLICATION_ID:
        raise InputError(f"{path}: this is not an orcap study, or its beginning is damaged. The file is unchanged.")
    if (version := int.from_bytes(head[60:64])) > FORMAT_VERSION:
        raise InputError(
            f"{path}: this study was saved by a newer orcap (format {version}; this one reads up to "
            f"{FORMAT_VERSION}). Update orcap to open it. The file is unchanged."
        )
    if size > MOST_BYTES:
        raise InputError(f"{path}: the study is larger than the limit of {MOST_BYTES // MEGABYTE} MB.")


def _deck(row: tuple[Any, ...]) -> Deck:
    deck = _DECK.validate_json(row[0])
    if not all(attribute.levels for attribute in deck.attributes) or not deck.matrix.size:
        raise ValueError("a deck is empty")
    return deck


def _response(row: tuple[Any, ...], sizes: dict[str, int]) -> Response:
    response = _RESPONSE.validate_python(dict(zip(_RESPONSE_COLUMNS, row, strict=True)) | {"ranks": json.loads(row[3])})
    if sizes.get(response.deck) != len(response.ranks):
        raise ValueError("a ranking does not match its deck")
    return response


@dataclass
class StudyFile:
    """A study on disk. No connection stays open, so the file can be synced, moved or copied at any time."""

    path: Path
    study: Study
    """As last read or written."""
    _token: str

    @classmethod
    def open(cls, path: Path) -> "StudyFile":
        _require_study(path)
        try:
            with closing(_connect(path)) as db:
                db.execute("BEGIN")
                if db.execute("PRAGMA integrity_check(1)").fetchone() != ("ok",):
                    raise ValueError("its pages do not add up")
                token = db.execute("SELECT token FROM revision").fetchone()[0]
                settings, deck_rows, response_rows = (db.execute(query).fetchall() for query in _QUERIES)
            decks = tuple(map(_deck, deck_rows))
            sizes = {deck.id: len(deck.cards) for deck in decks}
            if not decks:
                raise ValueError("it has no deck")
            values = {name: json.loads(value) for name, value in settings}
            return cls(
                path, Study(**values, decks=decks, responses=tuple(_response(r, sizes) for r in response_rows)), token
            )
        except (sqlite3.Error, ValueError, TypeError) as error:
            if isinstance(error, sqlite3.Error) and (cause := _cause(error)):
                raise InputError(f"{path}: cannot be read, because {cause}.") from None
            detail = "a stored value is not valid" if isinstance(error, ValidationError) else error
            raise DamagedStudy(f"{path}: the study is damaged ({detail}). The file is unchanged.") from None

    @classmethod
    def create(cls, path: Path, study: Study) -> "StudyFile":
        """Write a whole study. A file already there is replaced only once the new one is complete."""
        with replacing(path) as partial:
            with _writing(partial, path) as db:
                db.executescript(f"PRAGMA journal_mode = OFF; BEGIN; {_SCHEMA}")
                token = _write(db, study, None)
            # An interrupted write to the old file must not be rolled back into the new one.
            if exists(Path(f"{path}-journal")):
                with suppress(InputError):
                    cls.open(path)
                Path(f"{path}-journal").unlink(missing_ok=True)
        return cls(path, study, token)

    def is_current(self) -> bool:
        """Whether the file is still the one that was last read or written."""
        with suppress(sqlite3.Error), closing(_connect(self.path)) as db:
            return bool(db.execute("SELECT token FROM revision").fetchone() == (self._token,))
        return False

    def save(self, study: Study) -> None:
        """Commit what differs. On failure the file is as it was."""
        if study is not self.study:
            with _writing(self.path, self.path) as db:
                # Deleting the journal is the commit, and only EXTRA makes that outlast a power cut.
                db.execute("PRAGMA synchronous = EXTRA")
                db.execute("BEGIN IMMEDIATE")
                if db.execute("SELECT token FROM revision").fetchone() != (self._token,):
                    raise InputError(
                        f"{self.path}: cannot be saved, because it was changed in another window or "
                        "on another computer."
                    )
                db.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
                token = _write(db, study, self.study)
            self.study, self._token = study, token


@contextmanager
def _writing(path: Path, shown: Path) -> Iterator[sqlite3.Connection]:
    try:
        with closing(_connect(path)) as db:
            yield db
            db.execute("COMMIT")
    except sqlite3.Error as error:
        raise InputError(f"{shown}: cannot be saved, because {_cause(error) or f'it is damaged ({error})'}.") from None


def _write(db: sqlite3.Connection, study: Study, before: Study | None) -> str:
    changed = {name for name in _SETTINGS if before is None or getattr(study, name) != getattr(before, name)}
    for name, value in json.loads(study.model_dump_json(include=changed)).items():
        db.execute("REPLACE INTO setting VALUES (?, ?)", (name, json.dumps(value)))
    if before is None or study.decks != before.decks:
        db.execute("DELETE FROM deck")
        db.executemany("INSERT INTO deck VALUES (?, ?)", enumerate(_DECK.dump_json(d).decode() for d in study.decks))
    old = before.responses if before else ()
    kept = len(old) if study.responses[: len(old)] == old else 0
    db.execute("DELETE FROM response WHERE position >= ?", (kept,))
    db.executemany(
        "INSERT INTO response VALUES (?, ?, ?, ?, ?, ?, ?)",
        (
            (position, r.id, r.deck, r.category, json.dumps(r.ranks), r.source, r.excluded)
            for position, r in enumerate(study.responses[kept:], kept)
        ),
    )
    token = uuid.uuid4().hex
    db.execute("UPDATE revision SET token = ?", (token,))
    return token


def _readable_rows(data: bytes, query: str) -> Iterator[tuple[Any, ...]]:
    with suppress(sqlite3.Error, ValueError, MemoryError), closing(sqlite3.connect(":memory:")) as db:
        db.deserialize(data)
        yield from db.execute(query)


def salvage(path: Path) -> tuple[Study, list[str]]:
    """What can still be read from a copy of a damaged study, and the names of the settings that cannot."""
    data = path.read_bytes()
    # A file cut short is filled out to the length that its header states, or SQLite reads none of it.
    data = data.ljust(min(int.from_bytes(data[16:18]) * int.from_bytes(data[28:32]), MOST_BYTES), b"\0")
    study, lost = new_study(), list(_SETTINGS)
    decks, responses = [], []
    for name, value in _readable_rows(data, _QUERIES[0]):
        with suppress(ValueError, TypeError):
            study = study.changed(**{name: json.loads(value)})
            lost.remove(name)
    for row in _readable_rows(data, _QUERIES[1]):
        with suppress(ValueError, TypeError):
            decks.append(_deck(row))
    study = study.changed(decks=tuple(decks) or study.decks)
    sizes = {deck.id: len(deck.cards) for deck in study.decks}
    for row in _readable_rows(data, _QUERIES[2]):
        with suppress(ValueError, TypeError):
            responses.append(_response(row, sizes))
    if "scenario" in lost:
        study = study.changed(origins=new_study().origins)
    return study.with_responses(responses), lost
