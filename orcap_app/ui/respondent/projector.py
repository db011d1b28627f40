"""What the room sees while it answers on phones: where to go, and how many have answered. It shows no results."""

from collections import Counter
from collections.abc import Sequence

import segno
from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QImage, QKeySequence, QPainter, QPaintEvent, QResizeEvent, QShortcut
from PySide6.QtWidgets import QSizePolicy, QWidget

from orcap_app.ui.widgets.basics import STRETCH, button, column, label, row, say
from orcap_app.wording import count

NO_PHONE_YET = (
    "No phone has opened the page yet. The usual causes:\n"
    "•  The phone is on mobile data, or on another Wi-Fi than this laptop.\n"
    "•  The laptop's firewall blocks orcap. Allow it when Windows asks, which may call it Python.\n"
    "•  Guest and hospital Wi-Fi often keep devices apart. To get round that, turn on the laptop's hotspot "
    "(Windows: Settings > Network > Mobile hotspot), have everyone join it, and start again on that network."
)
_QUIET_ZONE = 4
_SMALLEST_GROUP = 5


def public_counts(answers: Counter[str]) -> dict[str, int]:
    """The counts that a room may see: none under five, and none that gives one away when taken from the total."""
    shown = {name: total for name, total in answers.most_common() if total >= _SMALLEST_GROUP}
    if shown and 0 < answers.total() - sum(shown.values()) < _SMALLEST_GROUP:
        shown.popitem()
    return dict(sorted(shown.items()))


class QrCode(QWidget):
    """Black on white in any theme, and a whole number of pixels a module, so that it scans from the back row."""

    def __init__(self, text: str) -> None:
        super().__init__()
        rows = list(segno.make_qr(text, error="m").matrix_iter(border=_QUIET_ZONE))
        pixels, side = bytes(0 if dark else 255 for line in rows for dark in line), len(rows)
        self._image = QImage(pixels, side, side, side, QImage.Format.Format_Grayscale8).copy()
        self.setAccessibleName("QR code of the address")
        self.setMinimumSize(5 * side, 5 * side)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def paintEvent(self, event: QPaintEvent) -> None:
        side = min(self.width(), self.height()) // self._image.width() * self._image.width()
        with QPainter(self) as painter:
            painter.drawImage(QRect((self.width() - side) // 2, (self.height() - side) // 2, side, side), self._image)


class Projector(QWidget):
    """A window of its own, so that it can be dragged to the other screen."""

    def __init__(self, url: str, categories: Sequence[str], question: str, stored: str) -> None:
        super().__init__()
        self.setWindowTitle("Answer on your phone")
        self.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self.code = QrCode(url)
        self._address, self._total, self._counts = label(url, wrap=False), label(), label()
        self._address.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._address.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._address.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._advice = label(role="notes")
        title = label(question)
        steps = label("Join the same Wi-Fi as this laptop, and point your phone's camera at the code.")
        privacy = label(stored, "muted")
        # Each text's size, as a share of the window's height, and its weight.
        self._sizes = {
            title: (0.06, 700),
            steps: (0.034, 400),
            privacy: (0.024, 400),
            self._total: (0.06, 700),
            self._counts: (0.2 / max(len(categories), 6), 400),
            self._address: (0.045, 600),
        }
        words = column(
            STRETCH, title, steps, privacy, STRETCH, self._total, self._counts, STRETCH, self._advice, spacing=12
        )
        top = row(self.code, words, spacing=24)
        top.setStretch(0, 1)
        top.setStretch(1, 1)
        foot = row(STRETCH, button("Full screen", self._toggle, "link"), button("Hide this view", self.close, "link"))
        self.setLayout(layout := column(top, self._address, foot, margin=20))
        layout.setStretch(0, 1)
        QShortcut(QKeySequence(Qt.Key.Key_Escape), self, self.showMaximized)
        self.resize(1100, 680)

    def _toggle(self) -> None:
        self.showMaximized() if self.isFullScreen() else self.showFullScreen()

    def follow(self, answers: Counter[str], stuck: bool) -> None:
        self._total.setText(f"{count(answers.total(), 'answer')} so far" if answers else "No answers yet")
        self._counts.setText("\n".join(f"{name}: {total:,}" for name, total in public_counts(answers).items()))
        say(self._advice, NO_PHONE_YET * stuck)

    def resizeEvent(self, event: QResizeEvent) -> None:
        height = min(self.height(), 0.6 * self.width())
        for text, (share, weight) in self._sizes.items():
            text.setStyleSheet(f"font-size: {max(round(share * height), 12)}px; font-weight: {weight}")
