"""A card's words, wrapped and never cut, and the room that they need. Sizes are in pixels."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFont, QFontInfo, QPainter, QTextLayout, QTextOption
from PySide6.QtWidgets import QApplication

from orcap_app.report.drawing import font, width_of
from orcap_app.study.cards.frequency import split_at_frequency
from orcap_app.study.cards.shift_deck import as_shown
from survey.cards import Deck

LEADING, _BASELINE = 1.2, 0.9
"""In ems: a line's height, and how far down it the letters stand."""
_LONGEST_WORD = 12
"""In ems. A longer word may be broken."""
_NEW_LINE = "\u2028"


def normal_size() -> int:
    """That of the application's font. Nothing on a card is smaller."""
    return QFontInfo(QApplication.font()).pixelSize()


@dataclass(frozen=True)
class Words:
    text: str
    size: int
    is_level: bool = False
    """A level is bold, but for how often its shift comes. If the level takes two lines, that starts a new one."""

    def _laid_out(self, width: float) -> QTextLayout:
        first, rest = split_at_frequency(self.text) if self.is_level else (self.text, "")
        layout = self._wrapped(self.text, len(rest), width)
        if rest and layout.lineCount() > 1:
            return self._wrapped(f"{first},{_NEW_LINE}{rest}", len(rest), width)
        return layout

    def _wrapped(self, text: str, light_end: int, width: float) -> QTextLayout:
        layout, option, light = QTextLayout(text), QTextOption(), QTextLayout.FormatRange()
        layout.setFont(font(self.size, self.is_level))
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        layout.setTextOption(option)
        light.start, light.length = len(text) - light_end, light_end
        light.format.setFontWeight(QFont.Weight.Normal)
        layout.setFormats([light])
        layout.beginLayout()
        while (line := layout.createLine()).isValid():
            line.setLineWidth(width)
            line.setPosition(QPointF(0, (line.lineNumber() * LEADING + _BASELINE) * self.size - line.ascent()))
        layout.endLayout()
        return layout

    def lines(self, width: float) -> int:
        return self._laid_out(width).lineCount()

    def height(self, width: float) -> int:
        return math.ceil(self.lines(width) * LEADING * self.size)

    def paint(self, painter: QPainter, room: QRectF, colour: str) -> None:
        """At the left, and half-way down."""
        painter.setPen(QColor(colour))
        top = room.center().y() - self.height(room.width()) / 2
        self._laid_out(room.width()).draw(painter, QPointF(room.left(), top))


@lru_cache(maxsize=4096)
def narrowest(words: Words, lines: int) -> int:
    """The least width at which they take no more than so many lines."""
    longest = max((width_of(word, words.size, words.is_level) for word in words.text.split()), default=0)
    least = math.ceil(min(longest, _LONGEST_WORD * words.size)) + 1
    widths = range(least, least + math.ceil(width_of(words.text, words.size, True)))
    return least + bisect_left(widths, True, key=lambda width: words.lines(width) <= lines)


def headings(deck: Deck) -> list[Words]:
    return [Words(attribute.title or attribute.name, normal_size()) for attribute in as_shown(deck).attributes]


def levels(deck: Deck, size: int) -> list[list[Words]]:
    """By attribute. All have one size, so that none stands out."""
    return [[Words(a.say(level), size, is_level=True) for level in a.levels] for a in as_shown(deck).attributes]
