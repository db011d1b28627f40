import re
from collections import defaultdict

import numpy as np
import pytest
from PySide6.QtCore import QRect, Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QComboBox,
    QDateEdit,
    QLabel,
    QLineEdit,
    QSlider,
    QTableView,
    QWidget,
)

from orcap_app.exhibits.inputs.fields import GROUPS
from orcap_app.files.examples import example
from orcap_app.study.model import new_study
from orcap_app.ui.help import Help
from orcap_app.ui.window import TABS
from orcap_app.ui.workspace import PAGES
from tests.printed.transcript import Transcript
from tests.support import with_awkward_names
from tests.ui.user import CONTROL, Key

CONTROLS = QAbstractButton, QAbstractItemView, QComboBox, QLineEdit, QSlider
JARGON = re.compile(
    r"the paper's|utilit(?:y|ies)|D-efficien|a step of|(?:10|ten) points|pool for|minus building|dearer than the best|"
    r"must hold|holdout|resampl|extrapolat|reliability|surplus|dark lists|back-test",
    re.IGNORECASE,
)
EDITABLE = Qt.ItemFlag.ItemIsEditable


def all_that_is_read(user):
    view, transcript = user.page.view, Transcript()
    document = getattr(view and view.result, "document", None)
    transcript.add("", [*(each for row in view.rows for each in row.values())] if view else [])
    transcript.add("", document.blocks if document else [])
    headings = (
        model.headerData(at, Qt.Orientation.Horizontal)
        for model in (table.model() for table in user.page.findChildren(QTableView))
        for at in range(model.columnCount())
    )
    return " ".join([user.words(), *headings, *transcript.lines])


def pages(user):
    for number, tab in enumerate(TABS, 1):
        user.press(str(number), CONTROL)
        assert user.window.workspace.tab == tab
        inner = user.window.workspace.pages
        for name in map(inner.tabText, range(inner.count())):
            yield f"{tab}, {name}", user.go(tab, name)


@pytest.mark.usefixtures("few_resamples")
@pytest.mark.parametrize("kind", ["new", "awkward", "typed"])
def test_every_page_answers_fits_is_named_and_shows_text_as_text(user_of, planned, surveyed, kind):
    study = {"new": new_study(), "awkward": with_awkward_names(planned), "typed": surveyed}[kind]
    user = user_of(study.with_value("questions.simulated_days", 200))
    for number, (place, answer) in enumerate(pages(user), 1):
        assert number <= 16
        assert answer and (kind == "new" or user.page.state == "current"), place
        assert user.window.minimumSizeHint().width() <= 1366 and user.window.minimumSizeHint().height() <= 700, place
        assert not user.window.grab().isNull()
        assert place.startswith("Analysis") or not JARGON.findall(all_that_is_read(user)), place
        for widget in filter(QWidget.isVisible, user.page.findChildren(QWidget)):
            if isinstance(widget, QLabel):
                assert widget.textFormat() == Qt.TextFormat.PlainText, place
            if isinstance(widget, CONTROLS) and not isinstance(widget.parent(), QAbstractItemView | QDateEdit):
                assert widget.accessibleName() or (isinstance(widget, QAbstractButton) and widget.text()), place
                assert widget.focusPolicy() & Qt.FocusPolicy.TabFocus, place


@pytest.mark.parametrize("name", ["waiting", "hospital", "paper"])
def test_each_input_has_one_home(user_of, name):
    user, homes = user_of(example(name)), defaultdict(list)
    workspace, paths = user.window.workspace, {field.path for group in GROUPS for field in group}
    for tab, own in PAGES.items():
        for page in own:
            workspace.go(tab, page)
            form = user.page.form
            for more in (each for each in form.findChildren(QAbstractButton) if each.accessibleName() == "More"):
                user.click(more)
            shown = list(filter(QWidget.isVisible, form.findChildren(QWidget)))
            inputs = {widget.objectName() for widget in shown} & paths
            for model in (widget.model() for widget in shown if isinstance(widget, QTableView)):
                editable = (at for at in range(model.columnCount()) if model.flags(model.index(0, at)) & EDITABLE)
                inputs |= {
                    model.headerData(at, Qt.Orientation.Horizontal, Qt.ItemDataRole.ToolTipRole) for at in editable
                }
            for each in inputs:
                homes[each].append(page)
    assert len(homes) > 50 and {each: found for each, found in homes.items() if len(found) > 1} == {}


def test_the_tabs_follow_the_work():
    assert TABS == tuple(PAGES) == ("Hospital", "Staff", "Plan", "Terms", "Documents", "Analysis")


def test_tab_walks_down_the_form(user_of, paper):
    user = user_of(paper)
    user.go("Hospital")
    user.find("scenario.hospital.name").setFocus()
    tops = []
    while user.page.form.isAncestorOf(focus := user.window.focusWidget()):
        tops.append(focus.mapTo(user.page.form, focus.rect().center()).y())
        user.press(Key.Key_Tab)
    assert len(tops) > 7 and tops == sorted(tops)


def test_f1_explains_the_field_in_hand(user_of, paper):
    user = user_of(paper)
    user.go("Plan", "Money")
    (entry := user.find("scenario.expansion.cost_of_capital")).setFocus()
    user.press(Key.Key_F1)
    assert entry.accessibleDescription() in user.window.findChild(Help).text.toPlainText()


def test_the_dark_look_is_dark_and_prints_black_on_white(user_of, paper):
    user = user_of(paper)
    user.menu("Dark")
    user.go("Documents", "Print")
    try:
        assert user.page.form.palette().window().color().lightness() < 80
        sheet = user.find("The pages as they will print").grab(QRect(300, 20, 300, 300)).toImage()
        shades = [sheet.pixelColor(x, y).lightness() for x in range(0, 300, 2) for y in range(0, 300, 2)]
        assert np.median(shades) > 230 and min(shades) < 60
    finally:
        user.menu("System")
