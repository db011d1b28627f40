"""What the rankings say, and utilities typed for categories that were not surveyed."""

from orcap_app.exhibits import survey
from orcap_app.exhibits.fields import CATEGORY, STUDY
from orcap_app.progress import Progress
from orcap_app.study.cautions import utility_cautions
from orcap_app.study.model import Study
from orcap_app.study.utilities import category_utilities
from orcap_app.ui.page import Page, View, Work
from orcap_app.ui.session import Session
from orcap_app.ui.tabs.categories import category_grid
from orcap_app.ui.widgets.basics import Choice, label
from orcap_app.ui.widgets.results import Rows


class UtilitiesPage(Page[None]):
    form_width = 52

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.form.section("From rankings", STUDY.estimator)
        self.form.heading("Typed")
        self.form.add(category_grid(session, CATEGORY.evening, CATEGORY.reliability, CATEGORY.bonus, can_add=True))
        self.form.add(
            label("Typed utilities count for a category that has no rankings. Only their ratios matter.", "muted")
        )
        self.form.heading("Where there are both")
        self._category = Choice("Category")
        self._source = Choice("Count its", [(False, "Rankings"), (True, "Typed utilities")])
        for choice in (self._category, self._source):
            self.form.labelled(choice.accessibleName(), choice)
        self._category.activated.connect(self.refresh)
        self._source.activated.connect(self._choose_source)

    def _choose_source(self) -> None:
        name = self._category.value
        others = tuple(other for other in self.session.study.typed_categories if other != name)
        self.session.set("typed_categories", (*others, name) if self._source.value else others, "Source of utilities")

    def follow(self, study: Study) -> None:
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
                    "No rankings count yet, so the plans use typed utilities."
                    if typed
                    else "Collect rankings, or type utilities on the left."
                )
                return View(advice, [table])
            price, worth, level = survey.price_charts(study, surveys)
            importance = survey.importance_chart(surveys)
            charts: Rows = [{"price": price, "level": level}, {"worth": worth, "importance": importance}]
            if survey.asked_about_saturday(each.group for each in surveys):
                saturday = survey.saturday_chart(study, surveys)
                charts = [
                    {"price": price, "saturday": saturday},
                    {"worth": worth, "level": level},
                    {"importance": importance},
                ]
            rows: Rows = [
                {"prices": survey.prices_table(study, surveys)},
                *charts,
                table,
            ]
            return View(
                survey.prices_sentence(study, surveys),
                rows,
                [note for entry in found for note in utility_cautions(entry)],
            )

        return run
