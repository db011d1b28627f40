"""The right-hand side of a page: nothing on it is cut off, or buried under cautions."""

from PySide6.QtWidgets import QLabel

from orcap_app.study.model import new_study
from orcap_app.ui.widgets.notes import Notes
from tests.ui.user import LEFT


def test_a_text_that_grows_after_the_rows_were_rearranged_is_whole(user_of):
    user = user_of(new_study())
    user.go("Plan", "Options")
    for name in ("Mon", "Tue", "Wed", "Thu", "Fri", "Longer lists"):
        user.click(name)
        user.answer()
    texts = [label for label in user.page.results.findChildren(QLabel) if label.isVisible()]
    user.bot.waitUntil(lambda: all(label.heightForWidth(label.width()) <= label.height() for label in texts))


def test_a_long_list_of_cautions_is_folded_until_it_is_asked_for(application, qtbot):
    qtbot.addWidget(notes := Notes())
    notes.show_notes(list("ABCDEFG"))
    text, link = notes.findChild(QLabel), notes._fold
    assert (text.text(), link.text()) == ("A\nB\nC\nD", "3 more cautions ▾")
    qtbot.mouseClick(link, LEFT)
    assert text.text() == "\n".join("ABCDEFG")
