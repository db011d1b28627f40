"""What the Plan and Contract tabs share."""

from orcap_app.exhibits.fields import EXPANSION
from orcap_app.progress import Progress
from orcap_app.study.model import Study
from orcap_app.study.recommendation import Recommendation, recommend
from orcap_app.ui.page import Page, Result, View, Work
from orcap_app.ui.widgets.form import Form


def has_plan(study: Study) -> bool:
    return study.scenario.need is not None


def has_no_plan(study: Study) -> bool:
    return study.scenario.need is None


class RecommendationPage(Page[Result]):
    """A page about the study's recommendation."""

    before_the_survey = False
    """Whether it shows a plan while the paper's staff still stand in for the hospital's."""

    def describe(self, answer: Recommendation, progress: Progress) -> View[Result]:
        """Runs off the interface thread."""
        raise NotImplementedError

    def work(self, study: Study) -> Work[Result]:
        def run(progress: Progress) -> View[Result]:
            return self.describe(
                recommend(study, progress, self.before_the_survey).with_populations(progress), progress
            )

        return run

    def typed_evening(self) -> Form:
        """The evening's shape, for a study that has no plan to find it."""
        part = self.form.part(has_no_plan)
        part.section(
            "The extra rooms",
            EXPANSION.rooms,
            EXPANSION.cases_per_room,
            EXPANSION.arrivals_per_day,
            EXPANSION.evening_start,
        )
        return part
