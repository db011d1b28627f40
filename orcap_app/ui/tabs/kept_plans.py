"""Whether this plan is better than an earlier one: any two of them, side by side."""

from datetime import date

from PySide6.QtWidgets import QLineEdit

from orcap_app.exhibits.kept import comparison
from orcap_app.exhibits.kept.changes import changes_table
from orcap_app.exhibits.kept.comparison import NOW
from orcap_app.exhibits.kept.findings import findings_of
from orcap_app.progress import Progress
from orcap_app.study.kept_plan import Findings, KeptPlan
from orcap_app.study.model import Study
from orcap_app.study.recommendation import recommend
from orcap_app.ui import dialogs
from orcap_app.ui.page import Page, View, Work
from orcap_app.ui.session import Session
from orcap_app.ui.widgets.basics import Choice, button, row
from orcap_app.ui.widgets.results import Heading, Rows
from orcap_app.wording import listed, long_date

_WHEN_KEPT = "A plan is kept whenever its report is printed or saved, or its terms are recorded as agreed."


def _worked_out(study: Study, progress: Progress) -> Findings:
    return findings_of(recommend(study, progress, allow_provisional=True))


def _side_by_side(
    study: Study, first: KeptPlan, second: KeptPlan, today: KeptPlan, progress: Progress
) -> View[KeptPlan]:
    notes = comparison.basis_caution(first, second)
    notes += [
        f"“{plan.name}” was kept without its results, so it is worked out with today's rankings and terms."
        for plan in (first, second)
        if plan.findings is None
    ]
    then, now = (plan.findings or _worked_out(study.with_inputs_of(plan), progress) for plan in (first, second))
    changes = changes_table(study, first.changed(findings=then), second.changed(findings=now))
    both = first, second, then, now
    rows: Rows = [
        {"first name": Heading(first.name), "second name": Heading(second.name)},
        {"first": comparison.in_words(then), "second": comparison.in_words(now)},
        {"results": comparison.results_table(*both)},
        {"changes": changes} if changes.rows else {"no changes": "No input differs."},
        {"lists": comparison.lists_chart(*both)},
    ]
    return View(comparison.comparison_sentence(*both), rows, notes, today)


class KeptPlansPage(Page[KeptPlan]):
    """Its result is today's plan, ready to be kept."""

    form_width = 52

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._first, self._second = Choice("Earlier plan"), Choice("Against")
        self._latest = ""
        comparing = self.form.part(lambda study: bool(study.saved))
        comparing.heading("Compare")
        for choice in (self._first, self._second):
            comparing.labelled(choice.accessibleName(), choice)
            choice.activated.connect(self.refresh)
        comparing.add(row(button("Go back to the earlier plan", self._go_back), button("Remove it", self._remove)))
        self._name = QLineEdit(placeholderText="Such as “With Saturdays”", maxLength=80)
        self._keep_button = button("Keep", self._keep, "primary")
        self._name.returnPressed.connect(self._keep_button.click)
        self.form.heading("Keep today's plan")
        self.form.labelled("Name", self._name)
        self.form.add(self._keep_button)
        self.form.hint(_WHEN_KEPT)

    def _chosen(self, choice: Choice) -> KeptPlan | None:
        return None if choice.value is None else self.session.study.saved[choice.value]

    def _keep(self) -> None:
        typed = self._name.text().strip()
        self.session.keep_plan(self.result.changed(name=typed if typed not in ("", NOW) else long_date(date.today())))
        self._name.clear()

    def _go_back(self) -> None:
        plan, study = self._chosen(self._first), self.session.study
        assert plan is not None
        lost = {each.name for each in study.scenario.category} - {each.name for each in plan.scenario.category}
        answered = lost & ({each.category for each in study.responses} | {each.category for each in study.sign_ups})
        doubt = (
            f"“{plan.name}” has no category called {listed(sorted(answered), 'or')}. Their answers stay in the "
            "study, but will not count until a category has that name again."
        )
        if not answered or dialogs.choose(self, doubt, "Go back"):
            self.session.edit(study.with_inputs_of(plan), "Go back to a kept plan")
            dialogs.announce(self, "The inputs are those of the earlier plan. Ctrl+Z takes that back.")

    def _remove(self) -> None:
        plan = self._chosen(self._first)
        if plan and dialogs.choose(self, f"Remove “{plan.name}”? That cannot be undone.", "Remove"):
            self.session.forget_plan(plan)

    def follow(self, study: Study) -> None:
        kept = [(at, plan.name) for at, plan in reversed(list(enumerate(study.saved)))]
        self._first.offer(kept)
        self._second.offer([(None, NOW), *kept])
        if kept and kept[0][1] != self._latest:
            self._latest = kept[0][1]
            self._first.pick(kept[0][0])
            self._second.pick(None)

    def inputs(self, study: Study) -> object:
        return study, self._first.value, self._second.value

    def work(self, study: Study) -> Work[KeptPlan]:
        first, second = self._chosen(self._first), self._chosen(self._second)

        def run(progress: Progress) -> View[KeptPlan]:
            today = study.as_kept(NOW, _worked_out(study, progress))
            if first is None:
                return View(
                    "No plan has been kept yet. Keep this one, change any input, and compare the two.", result=today
                )
            return _side_by_side(study, first, second or today, today, progress)

        return run

    def present(self, view: View[KeptPlan] | None) -> None:
        self._keep_button.setEnabled(view is not None)
