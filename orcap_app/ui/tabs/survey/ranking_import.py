"""Importing rankings: columns, cards and categories matched over a preview, and every rejected row explained."""

import uuid
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QScrollArea, QTabWidget, QWidget

from orcap_app.errors import InputError
from orcap_app.exhibits.case_log import rejected_table
from orcap_app.exhibits.table import Table
from orcap_app.files.rankings import layout as role
from orcap_app.files.rankings.layout import CardNames, recognise
from orcap_app.files.rankings.reader import Imported, read_rankings
from orcap_app.files.tables.rows import TableFile
from orcap_app.ui import dialogs
from orcap_app.ui.session import Session
from orcap_app.ui.widgets.basics import STRETCH, Choice, button, column, label, restyle, row
from orcap_app.ui.widgets.table_view import PlainTable
from orcap_app.wording import count, people, sentence
from survey.cards import Deck
from survey.names import category_key
from survey.rankings import Response, write_order

_ROLES = {
    None: "Not read",
    role.RESPONDENT: "Respondent",
    role.CATEGORY: "Category",
    role.ORDER: "The whole order",
    role.CARD: "Card (a row each)",
    role.RANK: "Rank (a row each)",
    role.EXCLUDED: "Excluded",
    role.SOURCE: "Source",
    role.OWN_ID: "orcap's own id",
}
_MOST_MATCHED = 200


class _Matches(QScrollArea):
    """Texts from the file, each with what it stands for."""

    def __init__(self, changed: Callable[[], None]) -> None:
        super().__init__(widgetResizable=True)
        self._changed, self._form, inner = changed, QFormLayout(), QWidget()
        self.choices: dict[Any, Choice] = {}
        inner.setLayout(self._form)
        self.setWidget(inner)

    def add(self, key: Any, text: str, options: Iterable[tuple[Any, str]], chosen: Any = None) -> None:
        if key not in self.choices and len(self.choices) < _MOST_MATCHED:
            choice = self.choices[key] = Choice(text, options)
            choice.pick(chosen)
            choice.activated.connect(self._changed)
            self._form.addRow(
                label(self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, 250), wrap=False), choice
            )

    @property
    def chosen(self) -> dict[Any, Any]:
        return {key: choice.value for key, choice in self.choices.items() if choice.value is not None}


class RankingImport(QDialog):
    def __init__(self, parent: QWidget, session: Session, table: TableFile, deck: Deck) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import rankings: {table.path.name}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(980, 560)
        self._session, self._table, self._deck = session, table, deck
        self._layout, self._new = recognise(table, CardNames(deck)), list[Response]()
        self.columns, self.cards, self.categories = (_Matches(self._read) for _ in range(3))
        roles = [*_ROLES.items(), *((role.RANK_OF + card, f"Rank of card {card}") for card in deck.labels)]
        roles += [(f"{role.PLACE}{place}", f"Card in place {place}") for place in range(1, len(deck.cards) + 1)]
        for at, title in sorted(enumerate(self._layout.titles), key=lambda pair: pair[0] not in self._layout.roles):
            self.columns.add(at, title or f"Column {at + 1}", roles, self._layout.roles.get(at))
        self._matching, self._outcome = QTabWidget(), QTabWidget()
        for name, matches in (("Columns", self.columns), ("Cards", self.cards), ("Categories", self.categories)):
            self._matching.addTab(matches, name)
        self.read, self.rejected_rows, raw = (PlainTable(14) for _ in range(3))
        titles = self._layout.titles
        raw.show_table(
            Table(
                "",
                tuple(t[-40:] for t in titles),
                [[r[at] for at in range(len(titles))] for r in self._layout.rows[:50]],
            )
        )
        for name, view in (("As read", self.read), ("Rejected", self.rejected_rows), ("The file", raw)):
            holder = QWidget()
            holder.setLayout(column(view, STRETCH))
            view.setAccessibleName(name)
            self._outcome.addTab(holder, name)
        self.reverse, self.others = QCheckBox("The highest number, or the last place, is best"), QCheckBox()
        for box in (self.reverse, self.others):
            box.clicked.connect(self._read)
        self.status, self.add = label(role="heading"), button("Import", self._import, "primary")
        private = label("Only categories and rankings are stored: no names, no addresses.", "muted", wrap=False)
        actions = row(private, STRETCH, button("Cancel", self.reject), self.add)
        self.setLayout(
            column(
                self.status, both := row(self._matching, self._outcome), self.reverse, self.others, actions, margin=14
            )
        )
        for at in (0, 1):
            both.setStretch(at, 1)
        self._read()

    def _matched(self, found: Imported) -> list[Response]:
        """Offer a match for each card text and category met, and apply those of the categories."""
        own = [category.name for category in self._session.study.scenario.category]
        for text in found.unknown_cards:
            self.cards.add(text, text, [(None, "No card"), *((card, f"Card {card}") for card in self._deck.labels)])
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
        layout, names = (replace(self._layout, roles=self.columns.chosen), CardNames(self._deck, self.cards.chosen))
        try:
            found, problem = read_rankings(self._table.path, layout, names, self.reverse.isChecked()), ""
        except InputError as error:
            cause = str(error).removeprefix(f"{self._table.path}: ")
            found, problem = Imported(), f"{sentence(cause)} Match the columns below."
        responses, known = self._matched(found), {response.id for response in self._session.study.responses}
        again = [response for response in responses if response.id in known]
        self._new = [response for response in responses if response.id not in known]
        self._new += [replace(response, id=uuid.uuid4().hex) for response in again if self.others.isChecked()]
        self.others.setText(f"The {people(len(again))} already in the study only look the same: add them too")
        self.others.setVisible(bool(again))
        rows = [
            (str(at), r.category, write_order(r.ranks, self._deck.labels), "already here" * (r.id in known))
            for at, r in zip(found.rows, responses, strict=True)
        ]
        self.read.show_table(Table("", ("Row", "Category", "Order, best first", ""), rows))
        self.rejected_rows.show_table(rejected_table(found.rejected))
        self._outcome.setTabText(1, f"Rejected ({len(found.rejected):,})")
        self._matching.setTabVisible(1, bool(self.cards.choices))
        summary = (
            f"{people(len(self._new))} to add, {len(again):,} already here, "
            f"{count(len(found.rejected), 'row')} rejected."
        )
        notes = ["Match the unknown texts under Cards."] * bool(found.unknown_cards) + found.notes + self._table.notes
        if fresh := [name for name, choice in self.categories.choices.items() if choice.value is None]:
            notes.append(f"{count(len(fresh), 'new category', 'new categories')} will be added; see Categories.")
        self.status.setText(problem or " ".join([summary, *notes]))
        restyle(self.status, "invalid", bool(problem))
        self.add.setEnabled(bool(self._new))

    def _import(self) -> None:
        with dialogs.reporting(self):
            self._session.edit(self._session.study.with_responses(self._new), "Import rankings")
            self.accept()
