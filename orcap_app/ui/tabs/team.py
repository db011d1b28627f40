"""What the rankings say, and utilities typed for categories that were not surveyed."""

from orcap_app.exhibits.inputs.fields import STUDY
from orcap_app.exhibits.survey import utilities as survey
from orcap_app.progress import Progress
from orcap_app.study.cautions.general import utility_cautions
from orcap_app.study.model import Study
from orcap_app.study.staff.prices import has_no_prices
from orcap_app.study.staff.utilities import category_utilities
from orcap_app.ui.page import Page, View, Work
from orcap_app.ui.session import Session
from orcap_app.ui.tabs.categories import PRICES, category_grid
from orcap_app.ui.widgets.basics import Choice, label, say
from orcap_app.ui.widgets.results import Rows
from orcap_app.wording import listed, money


class UtilitiesPage(Page[None]):
    form_width = 56

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.form.section("From rankings", STUDY.estimator)
        self.form.heading("Or type what each is worth, in money")
        self.form.add(category_grid(session, *PRICES, can_add=True))
        self._meaning, self._unpriced = label(role="muted"), label(role="notes")
        self.form.add(self._meaning)
        self.form.add(self._unpriced)
        self.form.heading("Where there are both")
        self._category = Choice("Category")
        self._source = Choice("Count its", [(False, "Rankings"), (True, "Typed amounts")])
        for choice in (self._category, self._source):
            self.form.labelled(choice.accessibleName(), choice)
        self._category.activated.connect(self.refresh)
        self._source.activated.connect(self._choose_source)

    def _choose_source(self) -> None:
        name = self._category.value
        others = tuple(other for other in self.session.study.typed_categories if other != name)
        self.session.set("typed_categories", (*others, name) if self._source.value else others, "Source of utilities")

    def follow(self, study: Study) -> None:
        evening, saturday, ten_points = (money(amount, study.currency) for amount in (400, 600, 90))
        self._meaning.setText(
            f"Such as: an evening is worth {evening}; a Saturday {saturday}; ten points more on time, {ten_points} a "
            "shift. They count for a category that has no rankings, once the first and the last are typed."
        )
        unpriced = listed([category.name for category in study.scenario.category if has_no_prices(category)])
        warning = (
            f"{unpriced}: the typed utilities give money no value. They stay as they are until you type an amount."
        )
        say(self._unpriced, warning if unpriced else "")
        self._category.offer((category.name, category.name) for category in study.scenario.category)
        self._source.pick(self._category.value in study.typed_categories)
        for choice in (self._category, self._source):
            choice.setEnabled(bool(study.responses and study.scenario.category))

    def work(self, study: Study) -> Work[None]:
        def run(progress: Progress) -> View[None]:
            found = category_utilities(study, progress)
            surveys = [entry.survey for entry in found if entry.survey]
            table = {"utilities": survey.utilities_table(found)}
            if not surveys:
                typed = any(entry.utility for entry in found)
                advice = (
                    "No rankings count yet, so the plans use what is typed."
                    if typed
                    else "Collect rankings, or type on the left what a shift is worth to each category."
                )
                return View(advice, [table])
            charts = [*survey.price_charts(study, surveys).items(), ("importance", survey.importance_chart(surveys))]
            in_pairs = (dict(charts[at : at + 2]) for at in range(0, len(charts), 2))
            rows: Rows = [{"prices": survey.prices_table(study, surveys)}, *in_pairs, table]
            return View(
                survey.prices_sentence(study, surveys),
                rows,
                [note for entry in found for note in utility_cautions(entry)],
            )

        return run
