"""Checking the rankings: person by person, and method against method."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QItemSelectionModel

from orcap_app.exhibits.inputs.fields import STUDY
from orcap_app.exhibits.survey import respondents
from orcap_app.exhibits.survey import utilities as survey
from orcap_app.exhibits.survey.card_shares import card_share_tables
from orcap_app.progress import Progress
from orcap_app.study.model import Study
from orcap_app.study.staff.utilities import category_utilities, groups_of, surveyed
from orcap_app.ui import dialogs
from orcap_app.ui.page import Page, View, Work
from orcap_app.ui.session import Session
from orcap_app.ui.widgets.basics import Choice, button, row
from orcap_app.ui.widgets.results import Heading, Rows
from orcap_app.wording import plain

_NOTHING_YET = "There is nothing to check yet. Collect rankings first."
_FLAGS = (
    "Scale likely reversed: they seem to have given first place to their worst card.\n\n"
    "Prefers late starts, or less money: possible, but often a misreading.\n\n"
    "Inconsistent: no steady set of prices explains the order well.\n\n"
    "Misses the test cards: their prices do not predict the cards kept out of the fit."
)


def _of_the_methods(study: Study, progress: Progress) -> Rows:
    groups = list(groups_of(study.responses, study.decks).values())
    if not groups:
        return []
    shares = card_share_tables([surveyed(study, group, "logit") for group in groups], progress)
    methods = survey.methods_table(study, groups, progress)
    return [
        {"statistics": Heading("For a statistician")},
        {"agreement": survey.methods_sentence(study, groups)},
        {"methods": methods},
        {"utilities": survey.utilities_table(category_utilities(study, progress))},
        *({f"shares {at}": table} for at, table in enumerate(shares)),
        {"lines": survey.linearity_table(groups)},
    ]


class ChecksPage(Page[list[int]]):
    form_width = 44

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._people = self.results.table("people").view
        self._people.most_rows = 13
        self._exclude = button("Exclude", lambda: self._set_excluded(True))
        self._restore = button("Restore", lambda: self._set_excluded(False))
        self._next = button("Go to the next flag", self._next_flag)
        self.form.heading("The selected people")
        self.form.add(row(self._exclude, self._restore))
        self._flip = button("Flip the ranking", lambda: self._change("Flip a ranking", Study.with_flipped))
        self._move, self._merge = button("Move", self._move_people), button("Merge", self._merge_categories)
        self._to = Choice("Move to category")
        self._gone = Choice("Category")
        self._kept = Choice("Joins")
        self.form.add(self._flip)
        self.form.add(row(self._to, self._move))
        self.form.add(self._next)
        self.form.hint(
            "A flag removes nobody. An excluded person stays in the study, and can be "
            "restored. Ctrl+Z undoes any of these."
        )
        self.form.heading("Two names for one category")
        self.form.labelled("Category", self._gone)
        self.form.labelled("Joins", self._kept)
        self.form.add(self._merge)
        for choice in (self._gone, self._kept):
            choice.activated.connect(self._show_selection)
        self.form.heading("The flags")
        self.form.hint(_FLAGS)
        self.form.section("The plans use", STUDY.estimator)
        self.form.hint("If the methods tell much the same story, the choice does not matter.")
        self._people.selectionModel().selectionChanged.connect(self._show_selection)

    def _selected(self) -> list[int]:
        return sorted(index.row() for index in self._people.selectionModel().selectedRows())

    def _change(self, what: str, change: Callable[[Study, set[str]], Study]) -> None:
        study = self.session.study
        self.session.edit(change(study, {study.responses[at].id for at in self._selected()}), what)

    def _set_excluded(self, excluded: bool) -> None:
        self._change("Exclude" if excluded else "Restore", lambda study, ids: study.with_excluded(ids, excluded))

    def _move_people(self) -> None:
        self._change("Change a category", lambda study, ids: study.with_category_of(ids, self._to.value))

    def _merge_categories(self) -> None:
        gone, kept = self._gone.value, self._kept.value
        with dialogs.reporting(self):
            self.session.edit(self.session.study.with_categories_merged(gone, kept), "Merge categories")
            each = next(c.staff_per_room for c in self.session.study.scenario.category if c.name == kept)
            dialogs.announce(self, f"{gone} are now {kept}, with {plain(each)} in each room.")

    def follow(self, study: Study) -> None:
        own = [category.name for category in study.scenario.category]
        for choice in (self._to, self._kept):
            choice.offer((name, name) for name in own)
        self._gone.offer((name, name) for name in dict.fromkeys([*own[::-1], *(r.category for r in study.responses)]))

    def _next_flag(self) -> None:
        flagged, now = self.result, self._people.currentIndex().row()
        target = self._people.model().index(next((at for at in flagged if at > now), flagged[0]), 0)
        self._people.selectionModel().setCurrentIndex(
            target, QItemSelectionModel.SelectionFlag.ClearAndSelect | QItemSelectionModel.SelectionFlag.Rows
        )

    def _show_selection(self) -> None:
        study, selected = self.session.study, self._selected() if self.view else []
        self._flip.setEnabled(bool(selected))
        self._move.setEnabled(bool(selected and self._to.value))
        self._merge.setEnabled(self._kept.value not in (None, self._gone.value))
        self._exclude.setEnabled(any(not study.responses[at].excluded for at in selected))
        self._restore.setEnabled(any(study.responses[at].excluded for at in selected))
        if self.view and selected:
            people, _hint, *of_the_methods = self.view.rows
            self.results.show_rows([people, {"person": respondents.person_table(study, selected[0])}, *of_the_methods])

    def work(self, study: Study) -> Work[list[int]]:
        def run(progress: Progress) -> View[list[int]]:
            if not study.responses:
                return View(_NOTHING_YET)
            checked = respondents.checked_people(study)
            rows: Rows = [
                {"people": respondents.people_table(study, checked)},
                {"hint": "Select a person to see their own prices."},
            ]
            return View(
                respondents.people_sentence(study, checked),
                rows,
                result=[at for at, (_, own) in enumerate(checked) if respondents.flags(own)],
                rest=partial(_of_the_methods, study),
            )

        return run

    def present(self, view: View[list[int]] | None) -> None:
        self._next.setEnabled(bool(view and view.result))
        if view and not view.rows:
            self._people.clearSelection()
        self._show_selection()
