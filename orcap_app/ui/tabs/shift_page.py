"""A page that is about one kind of shift at a time."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtGui import QHideEvent

from orcap_app.exhibits.offers.agreement import differences
from orcap_app.planning.sources import EVENING, ShiftKind
from orcap_app.progress import Progress
from orcap_app.study.model import Study
from orcap_app.study.recommendation import Recommendation, recommend
from orcap_app.ui.page import View, Work
from orcap_app.ui.session import Session
from orcap_app.ui.tabs.recommendation import RecommendationPage, ShiftChoice
from orcap_app.ui.widgets.form import Form

Describer = Callable[[Recommendation, Progress], View[Recommendation]]


class ShiftPage(RecommendationPage[Recommendation]):
    """It opens on the plan's first shift, and stays with that one while its terms are being changed."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._about: ShiftKind | None = None
        self._chosen_by_hand = False
        self._shift = ShiftChoice(self.choose_shift)
        both = self.form.part(lambda study: len(study.permitted_kinds) > 1)
        both.heading("Which shift")
        both.labelled("Shift", self._shift)

    @property
    def kind(self) -> ShiftKind:
        return self._shift.value or EVENING

    def choose_shift(self) -> None:
        self._about, self._chosen_by_hand = self.kind, True
        self.refresh()

    def part_for(self, kind: ShiftKind) -> Form:
        """Inputs that show only while the page is about this kind."""
        return self.form.part(lambda study: self.kind == kind)

    def prepare(self) -> None:
        kinds = self.session.study.permitted_kinds
        self._shift.offer_kinds(kinds)
        if self._about not in kinds:
            self._about = None

    def inputs(self, study: Study) -> object:
        return study, self._about

    def describer(self) -> Describer:
        """Called on the interface thread, so it may read the page's own state."""
        return self.describe

    def work(self, study: Study) -> Work[Recommendation]:
        about, describe = self._about, self.describer()

        def run(progress: Progress) -> View[Recommendation]:
            whole = recommend(study, progress)
            answer = (whole.about(about) if about else whole).with_populations(progress)
            view = describe(answer, progress)
            return replace(view, notes=[*differences(whole), *view.notes], result=view.result or answer)

        return run

    def present(self, view: View[Recommendation] | None) -> None:
        if view and self._about is None:
            self._about = self.result.kind
            self._shift.pick(self._about)
            self.form.follow()

    def hideEvent(self, event: QHideEvent) -> None:
        if not self._chosen_by_hand:
            self._about = None
        super().hideEvent(event)
