"""Which of a page's styles wins for an element: an important one, its own, the more specific, and then the later."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from selectolax.lexbor import LexborHTMLParser, LexborNode, SelectolaxError

# A comma within brackets, as in :is(a, b), parts no selectors.
_SELECTOR = re.compile(r"(?:[^,(\[]|\([^)]*\)|\[[^\]]*\])+")
_CLASS_OR_THE_LIKE = re.compile(r"\[[^\]]*\]|\.[\w-]+|:(?!not\(|is\(|has\()[\w-]+")
_TAG = re.compile(r"(?:^|[\s>+~(])[a-zA-Z]")


class _Weight(NamedTuple):
    important: bool
    in_own_style: bool
    specificity: tuple[int, ...]


class Styled(NamedTuple):
    node: LexborNode
    value: str
    weight: _Weight


def _style_rules(page: LexborHTMLParser) -> Iterator[tuple[str, str]]:
    """Selectors with their declarations. Those for paper, or under a condition such as a narrow screen, are left."""
    for sheet in page.css("style"):
        if (sheet.attributes.get("media") or "").strip().lower() == "print":
            continue
        text = re.sub(r"/\*.*?(?:\*/|\Z)|<!--|-->", "", sheet.text(), flags=re.DOTALL)
        open_blocks: list[str] = []
        for before, brace in re.findall(r"([^{}]*)([{}]|\Z)", text):
            if brace == "{":
                open_blocks.append(before.rpartition(";")[2].strip())
            elif open_blocks:
                selector = open_blocks.pop()
                if all(re.fullmatch(r"@media\s+(?:screen|all)", outer) for outer in open_blocks):
                    yield selector, before


def _specificity(selector: str) -> tuple[int, ...]:
    """Its ids, its classes and its tags."""
    rest, classes = _CLASS_OR_THE_LIKE.subn("", selector)
    return rest.count("#"), classes, len(_TAG.findall(rest))


def styled(page: LexborHTMLParser, name: str) -> dict[int, Styled]:
    """The elements that are given the property of this name, by their identity, each with the value that wins."""
    declaration = re.compile(rf"(?<![\w-]){name}\s*:\s*([\w-]+)(\s*!\s*important)?", re.IGNORECASE)
    winners: dict[int, Styled] = {}

    def apply(node: LexborNode, value: str, weight: _Weight) -> None:
        if node.mem_id not in winners or weight >= winners[node.mem_id].weight:
            winners[node.mem_id] = Styled(node, value.lower(), weight)

    for selectors, declarations in _style_rules(page):
        for value, important in declaration.findall(declarations):
            for selector in map(str.strip, _SELECTOR.findall(selectors)):
                weight = _Weight(bool(important), False, _specificity(selector))
                with suppress(SelectolaxError):  # A browser, too, passes over a selector that it does not know.
                    for node in page.css(selector):
                        apply(node, value, weight)
    for node in page.css("[style]"):
        for value, important in declaration.findall(node.attrs.get("style") or ""):
            apply(node, value, _Weight(bool(important), True, ()))
    return winners
