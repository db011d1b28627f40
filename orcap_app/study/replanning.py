"""The two slowest results, which both How sure and the board report need. Whichever asks second does not wait."""

from collections.abc import Callable
from typing import Generic, TypeVar

from orcap_app.planning.expansion.sensitivity import Swing, swings
from orcap_app.progress import Progress
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.settings import Printing
from orcap_app.study.uncertainty import Uncertainty, resamples_for, uncertainty

Result = TypeVar("Result")


class _Latest(Generic[Result]):
    """One result, and what it was worked out from. `lru_cache` would tell two calls apart by their progress."""

    def __init__(self) -> None:
        self._kept: tuple[object, Result] | None = None

    def of(self, inputs: object, work: Callable[[], Result]) -> Result:
        kept = self._kept
        if kept is None or kept[0] != inputs:
            kept = self._kept = inputs, work()
        return kept[1]


_SWINGS, _UNCERTAINTY = _Latest[list[Swing]](), _Latest[Uncertainty | None]()


def with_each_input_moved(answer: Recommendation, progress: Progress) -> list[Swing]:
    return _SWINGS.of(answer.outcome, lambda: swings(answer.outcome, progress))


def with_other_respondents(answer: Recommendation, progress: Progress) -> Uncertainty | None:
    inputs = answer.study.changed(printing=Printing(), saved=()), answer.outcome, resamples_for(answer.study)
    return _UNCERTAINTY.of(inputs, lambda: uncertainty(answer, progress))
