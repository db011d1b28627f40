"""The first screen: start a study, carry on with one, or look at an example."""

from collections.abc import Callable
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFrame, QWidget

from orcap_app.locks import left_behind
from orcap_app.ui import theme
from orcap_app.ui.studies import EXAMPLES, Studies
from orcap_app.ui.widgets.basics import STRETCH, button, column, label, literal, row, tip

_LISTED = 5


def _example(title: str, about: str, action: Callable[[], object]) -> QFrame:
    card, opener = QFrame(), button("Open this example", action)
    card.setObjectName("exhibit")
    opener.setAccessibleName(f"Open the example: {title}")
    card.setLayout(column(label(title, "heading"), label(about, "muted"), STRETCH, opener, margin=14))
    return card


def _link(studies: Studies, text: str, path: Path) -> QWidget:
    link = button(literal(text), partial(studies.open, path), "link")
    link.setToolTip(tip(str(path)))
    return link


class Welcome(QWidget):
    def __init__(self, studies: Studies) -> None:
        super().__init__()
        picture = label()
        picture.setPixmap(theme.icon().pixmap(56, 56))
        recent = [_link(studies, f"{path.stem}   ({path.parent.name})", path) for path in studies.recent()[:_LISTED]]
        unnamed = [
            _link(studies, f"Unnamed study, last changed {datetime.fromtimestamp(changed):%d %b %Y, %H:%M}", path)
            for path, changed in list(left_behind().items())[: 2 * _LISTED]
        ]
        lists = [
            column(label(title, "heading"), *links, STRETCH, spacing=2)
            for title, links in (("Recovered work", unnamed), ("Recent studies", recent))
            if links
        ]
        middle = QWidget()
        middle.setFixedWidth(920)
        middle.setLayout(
            column(
                row(picture, label("orcap", "title", wrap=False), STRETCH, spacing=14),
                label(
                    "Build new operating rooms, or open the ones you have in the evening and on Saturdays? "
                    "And on what terms would the staff agree?",
                    "large",
                ),
                row(button("New study", studies.new, "primary"), button("Open a study…", studies.ask_open), STRETCH),
                label("Or look around first", "heading"),
                row(
                    *(_example(*words, partial(studies.example, name)) for name, words in EXAMPLES.items()), spacing=12
                ),
                row(*lists),
                spacing=16,
            )
        )
        self.setLayout(column(STRETCH, row(STRETCH, middle, STRETCH), STRETCH, STRETCH))
