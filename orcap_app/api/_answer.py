"""What every function of the public interface returns."""

import math
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from orcap_app.errors import USER_ERRORS, InputError
from orcap_app.files.tables.reading import Reading
from orcap_app.files.tables.rows import Rejected

File = str | os.PathLike[str]


@dataclass(frozen=True)
class Answer:
    data: dict[str, Any]
    """The command's JSON object."""
    summary: str
    """The same for people to read. Its wording may change."""
    warnings: tuple[str, ...]


def _json(value: Any) -> Any:
    if isinstance(value, dict):
        return {_json(key): _json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_json(item) for item in value]
    if isinstance(value, str):
        return str(value)
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    return value


def answer(data: dict[str, Any], summary: str, warnings: Iterable[str]) -> Answer:
    return Answer(_json(data), summary, tuple(dict.fromkeys(warnings)))


@contextmanager
def about(file: File) -> Iterator[None]:
    """Name the file in errors that the models raise, as they know of none."""
    try:
        yield
    except USER_ERRORS as error:
        raise InputError(f"{os.fspath(file)}: {error}") from None


def one_of(name: str, value: Any, choices: tuple[str, ...]) -> Any:
    if value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}.")
    return choices[choices.index(value)]


def skipped_data(rejected: Iterable[Rejected]) -> list[dict[str, Any]]:
    return [
        {"row": each.row, "reason": each.reason} | ({"sheet": each.sheet} if each.sheet else {}) for each in rejected
    ]


def reading_data(readings: Iterable[Reading]) -> dict[str, list[str]]:
    """Nothing where no table was read."""
    decisions = [str(decision) for reading in readings for decision in reading.decisions]
    return {"reading": decisions} if decisions else {}
