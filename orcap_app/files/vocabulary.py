"""The words by which columns and values are recognised. They are data, in resources/headings.toml."""

import re
import tomllib
import unicodedata
from functools import cache
from typing import Any

from orcap_app.shipped import RESOURCES


@cache
def _data() -> dict[str, Any]:
    return tomllib.loads((RESOURCES / "headings.toml").read_text(encoding="utf-8"))


@cache
def patterns(section: str) -> dict[str, list[re.Pattern[str]]]:
    """For each name in a section, its patterns with their parts filled in."""

    def compiled(pattern: str) -> re.Pattern[str]:
        return re.compile(re.sub(r"\{([a-z]+)\}", lambda part: _data()["parts"][part[1]], pattern), re.IGNORECASE)

    return {name: list(map(compiled, [own] if isinstance(own, str) else own)) for name, own in _data()[section].items()}


def says(word: str, text: str) -> bool:
    """Whether the text holds one of the `[words]` of this name."""
    return patterns("words")[word][0].search(text[:300]) is not None


def without_accents(text: str) -> str:
    return "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))


def words_of(heading: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:300]).casefold())
