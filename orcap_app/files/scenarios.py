"""Scenario files (TOML)."""

import difflib
import re
import tomllib
from pathlib import Path
from typing import Any, get_args

import tomli_w
from pydantic import ValidationError

from orcap_app.errors import InputError
from orcap_app.files.disk import MEGABYTE, read_bytes, write_bytes
from orcap_app.files.tables.text import decode
from orcap_app.planning.inputs import Category, Scenario
from orcap_app.planning.sources import OPTIONAL_SECTIONS
from orcap_app.study.cards.shift_deck import SHIFT_TERMS
from orcap_app.study.model import STARTER, Study, study_of
from orcap_app.study.validation import cause

_SECTIONS: dict[str, Any] = {
    name: (*get_args(field.annotation), field.annotation)[0] for name, field in Scenario.model_fields.items()
}
"""The class of each section, or of each of its rows."""


def _line(text: str, place: tuple[Any, ...]) -> int | None:
    """The line of a key, or failing that of its section."""
    lines = list(enumerate(text.split("\n"), 1))
    section, *rest = place
    entry = rest.pop(0) if rest and isinstance(rest[0], int) else 0
    heads = [
        n for n, line in lines if re.match(rf"\s*(\[+\s*{re.escape(section)}\s*\]|{re.escape(section)}\s*=)", line)
    ]
    if entry >= len(heads):
        return None
    for number, line in lines[heads[entry] :] if rest else ():
        if line.lstrip().startswith("["):
            break
        if re.match(rf"""\s*["']?{re.escape(str(rest[0]))}["']?\s*=""", line):
            return number
    return heads[entry]


def _explain(error: Any, text: str, path: Path) -> str:
    place = error["loc"]
    if not place:
        section = re.match(r"\[(\w+)\]", cause(error))
        line = _line(text, (section[1],)) if section else None
        return f"{path}{f', line {line}' if line else ''}: {cause(error)}."
    line, keys = _line(text, place), [key for key in place if isinstance(key, str)]
    where = f"{path}, line {line}" if line else str(path)
    name = f"[{keys[0]}] {keys[1]}" if len(keys) > 1 else f"[{keys[0]}]"
    if error["type"] != "extra_forbidden":
        given = error["input"]
        return f"{where}: {name} {cause(error)}{'' if isinstance(given, dict | list) else f' (it is {given!r})'}."
    known = list(_SECTIONS[keys[0]].model_fields if len(keys) > 1 else _SECTIONS)
    close = difflib.get_close_matches(keys[-1].lower(), known, 1)
    return f"{where}: {name} is not a known key. " + (
        f"Did you mean {close[0]}?" if close else f"Use {', '.join(known)}."
    )


def _lacking(category: Category) -> list[str]:
    """The utilities that are missing, where some are given."""
    lacking = [term for term in SHIFT_TERMS if getattr(category, term) is None]
    return lacking if len(lacking) < len(SHIFT_TERMS) else []


def parse_scenario(text: str, path: Path) -> Study:
    """A study of the scenario. One without categories or a need does not have to state an expansion."""
    try:
        data = tomllib.loads(text.replace("\xa0", " "))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: this is not valid TOML: {error}.") from None
    example = data.pop("example", False) is True
    stated = bool(data.keys() & {"expansion", "category", "need", *OPTIONAL_SECTIONS, "outlook", "waiting"})
    try:
        scenario = Scenario.model_validate(data if stated else {**data, "expansion": STARTER.expansion})
    except ValidationError as error:
        errors = sorted(error.errors(), key=lambda each: each["type"] != "extra_forbidden")
        raise InputError("\n".join(dict.fromkeys(_explain(each, text, path) for each in errors[:5]))) from None
    for index, category in enumerate(scenario.category):
        if lacking := _lacking(category):
            missing = {"type": "missing", "loc": ("category", index, lacking[0]), "input": {}}
            raise InputError(f"{_explain(missing, text, path)} Give all three utilities, or none.")
    study = study_of(scenario, "example" if example else "file")
    return study if stated else study.changed(origins=(*study.origins, ("scenario.expansion", "example")))


def read_scenario(path: Path) -> tuple[Study, list[str]]:
    """As `parse_scenario`, with notes on how the file was read."""
    text, notes = decode(read_bytes(path, 2 * MEGABYTE), path)
    return parse_scenario(text, path), notes


def _toml(section: dict[str, Any]) -> str:
    """Its lines. An amount by shift stays on one, because a heading would end the section."""
    lines = []
    for key, value in section.items():
        if isinstance(value, dict):
            amounts = ", ".join(f"{kind} = {amount!r}" for kind, amount in value.items() if amount)
            lines += [f"{key} = {{ {amounts} }}\n"] if amounts else []
        elif value not in ((), "") or key == "evenings":
            lines.append(tomli_w.dumps({key: value}))
    return "".join(lines)


def write_scenario(path: Path, scenario: Scenario, example: bool = False) -> None:
    if half_typed := next(filter(_lacking, scenario.category), None):
        raise InputError(
            f"{half_typed.name}: type what both an evening and on-time starts are worth, or neither. "
            "A scenario with only one could not be read again."
        )
    data = scenario.model_dump(exclude_none=True)
    parts = ["example = true\n"] if example else []
    for name, section in sorted(data.items(), key=lambda pair: not isinstance(pair[1], dict)):
        heading, rows = (f"[{name}]", [section]) if isinstance(section, dict) else (f"[[{name}]]", section)
        parts += [f"{heading}\n{_toml(row)}" for row in rows]
    write_bytes(path, "\n".join(parts).encode())
