"""What the pages about the plan and its terms share."""

from collections.abc import Callable, Sequence

from orcap_app.planning.sources import ShiftKind
from orcap_app.progress import Progress
from orcap_app.study.model import Study
from orcap_app.study.recommendation import Recommendation, recommend
from orcap_app.ui.page import Page, Result, View, Work
from orcap_app.ui.widgets.basics import Choice


def has_plan(study: Study) -> bool:
    return study.scenario.need is not None


def has_no_plan(study: Study) -> bool:
    return study.scenario.need is None


def has_outlook(study: Study) -> bool:
    return study.scenario.outlook is not None


def has_level_plan(study: Study) -> bool:
    """A plan for one step in demand, as studies had before there were outlooks."""
    return has_plan(study) and not has_outlook(study)


class ShiftChoice(Choice):
    """Which kind of shift a page is about."""

    def __init__(self, chosen: Callable[[], None]) -> None:
        super().__init__("Shift")
        self.activated.connect(lambda: chosen())

    def offer_kinds(self, kinds: Sequence[ShiftKind]) -> None:
        self.offer([(kind, kind.label) for kind in kinds])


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
