"""The staff: who works a shift, what it is worth to them, and their pay rules."""

from orcap_app.exhibits.inputs.fields import CATEGORY, NEED, QUESTIONS
from orcap_app.exhibits.inputs.staff import typed_prices_table
from orcap_app.exhibits.survey import utilities as survey
from orcap_app.planning.sources import KINDS
from orcap_app.progress import Progress
from orcap_app.study.cautions.general import utility_cautions
from orcap_app.study.model import Study
from orcap_app.study.staff.prices import has_no_prices
from orcap_app.study.staff.utilities import category_utilities
from orcap_app.ui.page import Page, View, Work
from orcap_app.ui.session import Session
from orcap_app.ui.tabs.categories import PRICES, category_grid, least_bonus
from orcap_app.ui.tabs.recommendation import has_plan
from orcap_app.ui.widgets.basics import Choice
from orcap_app.ui.widgets.results import Rows
from orcap_app.wording import listed, money


def _example_prices(study: Study) -> str:
    evening, saturday, on_time = (money(amount, study.currency) for amount in (400, 600, 90))
    return (
        f"Type the bonus that makes each shift as good as a day shift, such as {evening} for an evening and "
        f"{saturday} for a Saturday. Under Punctuality, type what it is worth a shift if 10 more cases in 100 start on "
        f"time, such as {on_time}."
    )


def _unpriced(study: Study) -> list[str]:
    names = listed([category.name for category in study.scenario.category if has_no_prices(category)])
    words = f"{names}: their stored views give money no value. They stay as they are until you type an amount."
    return [words] if names else []


class TeamPage(Page[None]):
    form_width = 66

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        form = self.form
        form.heading("Who works a shift")
        form.add(category_grid(session, "category", CATEGORY.staff_per_room, CATEGORY.headcount, can_add=True))
        form.section("", QUESTIONS.evenings_a_week)
        form.heading("What a shift is worth, if they are not asked")
        form.add(category_grid(session, "price", *PRICES))
        form.told(_example_prices)
        form.heading("Pay rules: the least bonus, and the most")
        form.add(category_grid(session, "pay rule", *map(least_bonus, KINDS), CATEGORY.most_bonus))
        form.part(has_plan).section("", NEED.bonus_step)
        both = form.part(lambda study: bool(study.responses and study.scenario.category))
        both.heading("Where a category has rankings and typed amounts")
        self._category = Choice("Category")
        self._source = Choice("Count its", [(False, "Rankings"), (True, "Typed amounts")])
        for choice in (self._category, self._source):
            both.labelled(choice.accessibleName(), choice)
        self._category.activated.connect(self.refresh)
        self._source.activated.connect(self._choose_source)

    def _choose_source(self) -> None:
        name = self._category.value
        others = tuple(other for other in self.session.study.typed_categories if other != name)
        self.session.set(
            "typed_categories", (*others, name) if self._source.value else others, "Rankings or typed amounts"
        )

    def follow(self, study: Study) -> None:
        self._category.offer((category.name, category.name) for category in study.scenario.category)
        self._source.pick(self._category.value in study.typed_categories)

    def work(self, study: Study) -> Work[None]:
        def run(progress: Progress) -> View[None]:
            found = category_utilities(study, progress)
            surveys = [entry.survey for entry in found if entry.survey]
            table = {"typed": typed_prices_table(study, [entry for entry in found if not entry.survey])}
            begun = [entry for entry in found if surveys or entry.category.bonus is not None]
            notes = [*_unpriced(study), *(note for entry in begun for note in utility_cautions(entry))]
            if not surveys:
                typed = any(entry.utility for entry in found)
                advice = (
                    "Nobody has ranked cards, so the plan uses the amounts that are typed."
                    if typed
                    else "Say who works a shift. Then type what one is worth to them, or ask them under Collect."
                )
                return View(advice, [table], notes)
            charts = [*survey.price_charts(study, surveys).items(), ("importance", survey.importance_chart(surveys))]
            in_pairs = (dict(charts[at : at + 2]) for at in range(0, len(charts), 2))
            rows: Rows = [{"prices": survey.prices_table(study, surveys)}, table, *in_pairs]
            return View(survey.prices_sentence(study, surveys), rows, notes)

        return run
