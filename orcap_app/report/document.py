"""A printed document as a list of blocks, before it is laid out."""

from dataclasses import dataclass
from typing import Literal

from orcap_app.exhibits.chart import Chart
from orcap_app.exhibits.table import Table
from orcap_app.study.settings import Paper

Style = Literal[
    "title", "byline", "answer", "warning", "lead", "heading", "subheading", "body", "bullet", "caption", "signature"
]


@dataclass(frozen=True)
class Text:
    text: str
    style: Style = "body"


@dataclass(frozen=True)
class Tiles:
    """Key figures side by side, each with its label."""

    figures: list[tuple[str, str]]


@dataclass(frozen=True)
class Figure:
    """Charts side by side."""

    charts: tuple[Chart, ...]
    height: float = 250


@dataclass(frozen=True)
class SideBySide:
    tables: tuple[Table, ...]


@dataclass(frozen=True)
class CardRow:
    """Cards to cut out: a label, and a heading and wording per attribute."""

    cards: list[tuple[str, list[tuple[str, str]]]]
    code: str
    wordings: tuple[str, ...]
    """Those of the whole deck."""


@dataclass(frozen=True)
class AnswerSheet:
    categories: list[str]
    places: int
    code: str


@dataclass(frozen=True)
class NewPage:
    unless_short: bool = False
    """Whether what follows may go on, where the page would otherwise be left half empty."""


Block = Text | Tiles | Table | SideBySide | Figure | CardRow | AnswerSheet | NewPage


@dataclass(frozen=True)
class Document:
    title: str
    footer: str
    paper: Paper
    blocks: list[Block]
    mark: str = ""
    """Printed at the top of every page, for results that rest on made-up input."""
    one_page: bool = False
    """Whether all before the first `NewPage` is shrunk, if need be, to fit one page."""
    most_pages: int | None = None
    """The later pages are shrunk, within reason, to keep to this."""


def bullets(texts: list[str]) -> list[Block]:
    return [Text(text, "bullet") for text in texts]
