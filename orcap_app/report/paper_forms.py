"""Cut-out cards and the answer sheet, drawn."""

import math

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from orcap_app.report.document import AnswerSheet, CardRow
from orcap_app.report.drawing import BLACK, CENTRE, MUTED, RIGHT, fitting_size, write, write_whole

_HEADING, _CARD_TOP = 18, 52
_LETTERS_IN_TWO_LINES = 32
_TICK_ROW, _TICKS_A_ROW = 34, 3
_PLACE_ROW, _PLACES_A_ROW = 88, 8


def _wording_height(row: CardRow) -> int:
    """Long wordings get a third line, so that they stay large enough to read."""
    return 36 if max(map(len, row.wordings), default=0) <= _LETTERS_IN_TWO_LINES else 58


def card_height(row: CardRow) -> float:
    return _CARD_TOP + (_HEADING + _wording_height(row)) * len(row.cards[0][1]) + 4


def _outline(painter: QPainter, box: QRectF, colour: str, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> None:
    painter.setPen(QPen(QColor(colour), 1, style))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(box)


def paint_cards(painter: QPainter, row: CardRow, width: float) -> None:
    each, height = width / 3, _wording_height(row)
    size = fitting_size(row.wordings, each - 32, height, 21, bold=True)
    for place, (label, lines) in enumerate(row.cards):
        _outline(painter, QRectF(place * each, 0, each, card_height(row)), MUTED, Qt.PenStyle.DashLine)
        left, room = place * each + 16, each - 32
        write(painter, QRectF(left, 10, room, 36), label, 28, RIGHT, bold=True)
        write(painter, QRectF(left, 10, room, 24), f"Deck {row.code}", 9, colour=MUTED)
        for index, (heading, wording) in enumerate(lines):
            top = _CARD_TOP + index * (_HEADING + height) - 6
            write_whole(painter, QRectF(left, top, room, 19), heading, 12, MUTED)
            write_whole(painter, QRectF(left, top + 17, room, height), wording, size, bold=True)


def _tick_rows(sheet: AnswerSheet) -> int:
    return math.ceil(len(sheet.categories) / _TICKS_A_ROW)


def sheet_height(sheet: AnswerSheet) -> float:
    return 110 + _TICK_ROW * _tick_rows(sheet) + _PLACE_ROW * math.ceil(sheet.places / _PLACES_A_ROW)


def paint_sheet(painter: QPainter, sheet: AnswerSheet, width: float) -> None:
    write(painter, QRectF(0, 24, width, 24), "Your category", 16, bold=True)
    for index, name in enumerate(sheet.categories):
        left, top = index % _TICKS_A_ROW * width / _TICKS_A_ROW, 56 + index // _TICKS_A_ROW * _TICK_ROW
        _outline(painter, QRectF(left, top, 20, 20), BLACK)
        write_whole(painter, QRectF(left + 28, top, width / _TICKS_A_ROW - 34, _TICK_ROW - 2), name, 14)
    start, each = 74 + _TICK_ROW * _tick_rows(sheet), width / _PLACES_A_ROW
    write(
        painter, QRectF(0, start, width, 24), f"Your order: one letter in each box (deck {sheet.code})", 16, bold=True
    )
    for place in range(sheet.places):
        left, top = place % _PLACES_A_ROW * each, start + 32 + place // _PLACES_A_ROW * _PLACE_ROW
        word = " best" if place == 0 else " worst" if place == sheet.places - 1 else ""
        write(painter, QRectF(left, top, each - 12, 18), f"{place + 1}{word}", 12, CENTRE, MUTED)
        _outline(painter, QRectF(left, top + 20, each - 12, 56), BLACK)
