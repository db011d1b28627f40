"""Importing rankings: columns, cards and categories matched over a preview, and every rejected row explained."""

import uuid
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QScrollArea, QTabWidget, QWidget

from orcap_app.errors import InputError
from orcap_app.exhibits.reading import reading_table, rejected_table
from orcap_app.exhibits.survey.online_form import card_as_option
from orcap_app.exhibits.table import Table
from orcap_app.files.rankings import roles as role
from orcap_app.files.rankings.direction import HIGHEST, LOWEST
from orcap_app.files.rankings.layout import as_stated, recognise
from orcap_app.files.rankings.names import CardNames
from orcap_app.files.rankings.ranks_or_cards import MEANINGS
from orcap_app.files.rankings.reader import Imported, read_rankings
from orcap_app.files.rankings.right_deck import deck_that_made
from orcap_app.files.rankings.roles import Layout, Stated
from orcap_app.files.tables.reading import Reading, Undecided
from orcap_app.files.tables.rows import TableFile
from orcap_app.study.cautions.general import simulated_rankings
from orcap_app.ui import dialogs
from orcap_app.ui.session import Session
from orcap_app.ui.widgets.basics import STRETCH, Choice, button, column, label, restyle, row, say, tip
from orcap_app.ui.widgets.doubts import BEST_SCORE, CELLS, HIGHEST_IS_BEST, SHEET, Doubts, WholeChoice, in_plain_words
from orcap_app.ui.widgets.table_view import tabbed_tables
from orcap_app.wording import count, people
from survey.cards import Deck
from survey.names import category_key
from survey.rankings import Response, write_order

_ROLES = {
    None: "Not read",
    role.RESPONDENT: "Who answered",
    role.CATEGORY: "Staff category",
    role.ORDER: "All the cards, in order",
    role.CARD: "The card that the row is about",
    role.RANK: "Rank or score of the row's card",
    role.COUNT: "How many people gave this answer",
    role.EXCLUDED: "Left out of the results",
    role.SOURCE: "How it was collected",
    role.OWN_ID: "orcap's code for the answer",
}
_MOST_MATCHED = 200
_TEXT_WIDTH, _LONGEST_TEXT, _LONGEST_HEADING = 200, 300, 40


def _end_of(title: str) -> str:
    """A form's headings often differ only in how they end."""
    end = title[-_LONGEST_HEADING:]
    return title if end == title else f"…{end.split(' ', 1)[-1]}"


class _Matches(QScrollArea):
    """Texts from the file, each with what it stands for."""

    def __init__(self, question: str, changed: Callable[[], None]) -> None:
        super().__init__(widgetResizable=True)
        self._changed, self._form, inner = changed, QFormLayout(), QWidget()
        self.choices: dict[Any, Choice] = {}
        inner.setLayout(column(label(question, "muted"), self._form, STRETCH, margin=8))
        self.setWidget(inner)

    def add(self, key: Any, text: str, options: Iterable[tuple[Any, str]], chosen: Any = None) -> None:
        if key not in self.choices and len(self.choices) < _MOST_MATCHED:
            choice = self.choices[key] = WholeChoice(text, options)
            choice.pick(chosen)
            choice.activated.connect(self._changed)
            half = _LONGEST_TEXT // 2
            name = label(text if len(text) <= _LONGEST_TEXT else f"{text[:half]}…{text[-half:]}")
            name.setFixedWidth(min(self.fontMetrics().horizontalAdvance(text) + 4, _TEXT_WIDTH))
            name.setToolTip(tip(text))
            self._form.addRow(name, choice)

    def clear(self) -> None:
        self.choices = {}
        while self._form.rowCount():
            self._form.removeRow(0)

    @property
    def chosen(self) -> dict[Any, Any]:
        return {key: choice.value for key, choice in self.choices.items() if choice.value is not None}


class RankingImport(QDialog):
    def __init__(self, parent: QWidget, session: Session, table: TableFile, deck: Deck) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import rankings: {table.path.name}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(1140, 600)
        self._session, self._table = session, table
        self._deck = deck_that_made(table, (deck, *session.study.decks))
        self._of_another_deck = self._deck != deck
        self._layout: Layout | None = None
        self._new, self._doubts = list[Response](), Doubts(table, self._answered)
        self.columns = _Matches("What does each column of the file hold?", self._read)
        self.cards = _Matches("Which card does each of these texts mean?", self._read)
        self.categories = _Matches("Which of your staff categories is each of these?", self._read)
        self._matching = QTabWidget()
        for name, matches in (("Columns", self.columns), ("Cards", self.cards), ("Categories", self.categories)):
            self._matching.addTab(matches, name)
        self._outcome, views = tabbed_tables(("As read", "Rows not used", "How it was read", "The file"), 14)
        self.read, self.rejected_rows, self._how, self._raw = views
        self.reverse, self.others = QCheckBox(HIGHEST_IS_BEST), QCheckBox()
        for box in (self.reverse, self.others):
            box.clicked.connect(self._read)
        self.status = label(role="heading")
        self._notes = label(role="notes")
        self.add = button("Import", self._import, "primary")
        private = label("Only categories and rankings are stored, in the file's order: no names.", "muted", wrap=False)
        actions = row(private, STRETCH, button("Cancel", self.reject), self.add)
        both = row(self._matching, self._outcome)
        self.setLayout(
            column(self.status, self._notes, self._doubts, both, self.reverse, self.others, actions, margin=14)
        )
        for at in (0, 1):
            both.setStretch(at, 1)
        self._recognise()

    @property
    def _stated(self) -> Stated:
        return Stated(self._doubts.columns, self._doubts.answer(CELLS), self._doubts.answer(SHEET))

    def _answered(self) -> None:
        """Saying which score is best leaves the columns as they were matched."""
        if self._layout and self._layout.stated == self._stated:
            self._read()
        else:
            self._recognise()

    def _recognise(self) -> None:
        doubts, known = self._doubts, [category.name for category in self._session.study.scenario.category]
        for matches in (self.columns, self.cards, self.categories):
            matches.clear()
        try:
            self._layout = recognise(self._table, CardNames(self._deck), self._stated, known)
        except InputError as error:
            self._layout = None
            with suppress(InputError):  # Until the sheet is chosen, there are no columns.
                self._layout = as_stated(self._table, CardNames(self._deck), self._stated)
                self._offer_columns(self._layout)
            self._refuse(error, Reading(self._table.path))
            return
        if any(each.subject == "Each number" for each in self._layout.reading.decisions):
            doubts.offer(CELLS, tuple(MEANINGS))
        self._offer_columns(self._layout)
        self._read()

    def _refuse(self, error: InputError, reading: Reading) -> None:
        advice = "Or match the columns" if isinstance(error, Undecided) else "If a column is misread, match it"
        problem = self._doubts.explain(error)
        self._show(Imported(reading), f"{problem} {advice} by hand below." if self._layout else problem)
        self._outcome.setCurrentIndex(self._outcome.count() - 1)  # Nothing was read, so the file itself helps most.

    def _offer_columns(self, layout: Layout) -> None:
        roles = [*_ROLES.items(), *((role.RANK_OF + card, f"Rank of card {card}") for card in self._deck.labels)]
        roles += [(f"{role.PLACE}{place}", f"Card in place {place}") for place in range(1, len(self._deck.cards) + 1)]
        for at, title in sorted(enumerate(layout.titles), key=lambda pair: pair[0] not in layout.roles):
            self.columns.add(at, title or f"Column {at + 1}", roles, layout.roles.get(at))
        width = range(len(layout.titles))
        headings = tuple(map(_end_of, layout.titles))
        self._raw.show_table(Table("", headings, [[r[at] for at in width] for r in layout.rows[:50]]))

    def _matched(self, found: Imported) -> list[Response]:
        """Offer a match for each card text and category met, and apply those of the categories."""
        own = [category.name for category in self._session.study.scenario.category]
        cards = [(card.label, card_as_option(self._deck, card)) for card in self._deck.cards]
        for text in found.unknown_cards:
            self.cards.add(text, text, [(None, "No card"), *cards])
        for name in dict.fromkeys(response.category for response in found.responses):
            same = next((known for known in own if category_key(known) == category_key(name)), None)
            self.categories.add(
                name, name, [*([] if same else [(None, "A new category")]), *((known, known) for known in own)], same
            )
        names = self.categories.chosen
        return [
            replace(response, category=names.get(response.category, response.category)) for response in found.responses
        ]

    def _read(self) -> None:
        if (layout := self._layout) is None:
            return
        if self.columns.chosen != layout.roles:
            stated = replace(layout.stated, by_hand=True)
            layout = replace(layout, roles=self.columns.chosen, reading=layout.records.reading.copy(), stated=stated)
            layout.reading.decide("Columns", "as matched by hand")
        best = self._doubts.answer(BEST_SCORE)
        if best == LOWEST:
            layout = replace(layout, stated=replace(layout.stated, cells="ranks"))
        highest_is_best = best == HIGHEST if best else self.reverse.isChecked()
        try:
            found = read_rankings(layout, CardNames(self._deck, self.cards.chosen), highest_is_best)
        except InputError as error:
            self._refuse(error, layout.reading)
        else:
            if any(each.subject == "Scale" for each in found.reading.decisions):
                self._doubts.offer(BEST_SCORE, (HIGHEST, LOWEST))
            self._show(found)
        # One control for the direction is enough. A tick that was given before the question came stays on show.
        self.reverse.setVisible(self.reverse.isChecked() or not self._doubts.asks(BEST_SCORE))

    def _show(self, found: Imported, problem: str = "") -> None:
        responses, known = self._matched(found), {response.id for response in self._session.study.responses}
        again = [response for response in responses if response.id in known]
        self._new = [response for response in responses if response.id not in known]
        self._new += [replace(response, id=uuid.uuid4().hex) for response in again if self.others.isChecked()]
        self.others.setText(
            f"The {people(len(again))} “already here” only gave the same answers as others: add them too"
        )
        self.others.setVisible(bool(again))
        rows = [
            (at, r.category, write_order(r.ranks, self._deck.labels), "already here" * (r.id in known))
            for at, r in zip(found.rows, responses, strict=True)
        ]
        self.read.show_table(Table("", ("Row", "Category", "Order, best first", ""), rows))
        self.rejected_rows.show_table(rejected_table(found.rejected))
        self._outcome.setTabText(1, f"Rows not used ({len(found.rejected):,})")
        for at, matches in ((1, self.cards), (2, self.categories)):
            self._matching.setTabVisible(at, bool(matches.choices))
        summary = (
            f"{people(len(self._new))} to add, {len(again):,} already here, "
            f"{count(len(found.rejected), 'row')} not used."
        )
        notes = (
            ["Some texts in the file name no card. Say which card each means, under “Cards”."]
            * bool(found.unknown_cards)
            + found.notes
            + list(map(self._doubts.advise, found.reading.warnings))
        )
        if self._of_another_deck:
            notes.append(f"The file has the cards of deck {self._deck.code}, and is read by that deck.")
        if fresh := [name for name, choice in self.categories.choices.items() if choice.value is None]:
            notes.append(f"{count(len(fresh), 'new category', 'new categories')} will be added; see “Categories”.")
        if self._new and (simulated := simulated_rankings(self._session.study)):
            notes.append(
                f"This study has {count(simulated, 'simulated ranking')}, and they would count with these. "
                "Exclude them under Check people, or import into a new study."
            )
        self.status.setText(problem or summary)
        say(self._notes, "" if problem else "\n".join(notes))
        self._how.show_table(reading_table(in_plain_words(found.reading)))
        restyle(self.status, "invalid", bool(problem))
        if self._new and not self.add.isEnabled():
            self._outcome.setCurrentIndex(0)
        self.add.setEnabled(bool(self._new))

    def _import(self) -> None:
        with dialogs.reporting(self):
            self._session.edit(self._session.study.with_responses(self._new), "Import rankings")
            self.accept()
