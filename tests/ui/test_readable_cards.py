"""Every word of every card can be read on a laptop's screen, as it is drawn."""

from functools import cache

import pytest
from PySide6.QtCore import QPoint, QPointF, QRect, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication, QWidget

from orcap_app.exhibits.survey.deck import card_lines
from orcap_app.files.examples import example
from orcap_app.planning.sources import OPTIONAL_KINDS
from orcap_app.study.cards.shift_deck import Extra, shift_deck
from orcap_app.ui import theme
from survey.cards import MOST_CARDS, Card, Deck
from survey.rankings import write_order
from tests.ui.ink import assert_legible, inks_of
from tests.ui.user import LEFT, Key

EXAMPLES = ("waiting", "district", "hospital")
SCREEN = QRect(0, 0, 1366, 768)
LONGEST = "A level that goes on for as long as the name of a level may, and then stops: no"


@cache
def deck_of(name):
    if name in EXAMPLES:
        return example(name).deck
    if name == "from a file":
        deck = deck_of("waiting")
        cards = (Card(f"Card {at + 1}", deck.cards[at % len(deck.cards)].levels) for at in range(MOST_CARDS))
        return Deck(deck.attributes, tuple(cards))
    plan = example("waiting").deck_plan.changed(**dict.fromkeys(OPTIONAL_KINDS, True), holdouts=0)
    if name == "a team":
        team = Extra(name="Team", levels=("Your usual team", "Whoever is on the rota"), offered="Your usual team")
        return shift_deck(plan.changed(extras=(team,), size=18), 0.5, "£")
    extras = (Extra(name=f"{LONGEST}{at}", levels=(LONGEST, "W" * 80), offered=LONGEST) for at in range(4))
    return shift_deck(plan.changed(extras=tuple(extras), size=24), 0.5, "£")


@pytest.fixture
def sorting(user_of, paper):
    def sorting(name, appearance="Light"):
        user = user_of(paper.with_deck(deck_of(name)))
        theme.preferences().setValue("appearance", appearance)
        theme.apply()
        user.go("Staff", "Collect")
        user.click("Start ranking on screen")
        user.front.showNormal()
        user.front.setGeometry(SCREEN)
        for text in ("Nurses", "Start"):
            user.click(text)
        return user

    yield sorting
    theme.preferences().remove("appearance")
    theme.apply()


def in_view(widget):
    QApplication.processEvents()
    return widget.visibleRegion().boundingRect() == widget.rect()


def wheel_to(card):
    """Turn the wheel over the board until the whole card shows."""
    window = card.window()
    for _ in range(200):
        if in_view(card):
            return
        middle = window.rect().center()
        away = card.mapTo(window, card.rect().center()) - middle
        upright = card.parent().visibleRegion().boundingRect()
        across = upright.top() <= card.y() and card.geometry().bottom() <= upright.bottom()
        turn = QPoint(-40 if away.x() > 0 else 40, 0) if across else QPoint(0, -40 if away.y() > 0 else 40)
        no_keys = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase
        wheel = QWheelEvent(QPointF(), QPointF(window.mapToGlobal(middle)), QPoint(), turn, *no_keys, False)
        QApplication.sendEvent(card.parent().parent(), wheel)
    raise AssertionError(f"card {card.label} never comes into view")


@pytest.mark.parametrize(
    ("name", "appearance"),
    [*((name, "Light") for name in (*EXAMPLES, "a team", "the longest", "from a file")), ("waiting", "Dark")],
)
def test_every_card_is_whole_in_the_piles_on_the_table_and_in_the_order(sorting, name, appearance):
    user, deck = sorting(name, appearance), deck_of(name)
    lines = {card.label: card_lines(deck, card) for card in deck.cards}
    for at in range(len(lines)):
        QApplication.processEvents()
        shown = [each for each in user.front.findChildren(QWidget) if each.isVisible()]
        (large,) = (each for each in shown if each.accessibleName().startswith("Card "))
        label = large.accessibleName().removeprefix("Card ").partition(":")[0]
        assert_legible(large, [label, *(text for line in lines[label] for text in line)])
        assert in_view(large) and in_view(user.find("Skip the piles")) and user.front.size() == SCREEN.size()
        user.click(("1  Would like", "2  Could accept", "3  Would not like")[at % 3])
    cards = list(user.front.board.cards.values())
    scrolls = not all(map(in_view, cards))
    assert scrolls == ("Scroll to see all" in user.words()) and not (scrolls and name in EXAMPLES)
    drawn = "".join("".join(ink.text for ink in inks_of(user.front)).split())
    assert all(drawn.count("".join(heading.split())) >= 1 for heading, _ in lines[cards[0].label])
    for card in cards:
        for placed in (False, True):
            wheel_to(card)
            ground = card.grab().toImage().pixelColor(5, card.height() // 2)
            for ink in assert_legible(card, [card.label, *(level for _, level in lines[card.label])]):
                assert abs(ink.colour.lightness() - ground.lightness()) > 120
            if not placed:
                user.click(card)
    assert user.front.size() == SCREEN.size() and in_view(user.find("Confirm my order"))
    user.click("Confirm my order")
    assert write_order(user.study.responses[0].ranks, deck.labels) == write_order(
        tuple([card.label for card in cards].index(label) + 1 for label in deck.labels), deck.labels
    )


def test_the_keys_and_a_drag_reach_cards_beyond_the_screen(sorting):
    user = sorting("the longest")
    user.click("Skip the piles")
    board = user.front.board
    first, *rest, last = board.cards.values()
    assert in_view(first) and not in_view(last)
    user.press(Key.Key_Up)
    assert last.hasFocus() and in_view(last)
    user.press(Key.Key_Space)
    assert board.order == [last.index] and first.hasFocus() and in_view(first)
    user.bot.mousePress(first, LEFT)
    for place in range(len(board.cards)):
        assert board.visibleRegion().intersects(board.slot(place))
        user.bot.mouseMove(first, first.mapFromParent(board.slot(place).center()))
    user.bot.mouseRelease(first, LEFT, pos=first.rect().center())
    for card in rest:
        user.press(card.label.lower())
    assert board.order == [card.index for card in (last, *rest, first)]
