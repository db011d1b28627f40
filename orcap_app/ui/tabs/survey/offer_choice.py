"""Which offer staff are asked: one that they have seen already, or the one that the plan now makes."""

from PySide6.QtCore import Signal

from orcap_app.errors import USER_ERRORS
from orcap_app.exhibits.offers.offer import offer_code
from orcap_app.study.model import Study
from orcap_app.study.offers.offer import Offer
from orcap_app.study.recommendation import recommend
from orcap_app.ui import error_log
from orcap_app.ui.jobs import Worker
from orcap_app.ui.widgets.basics import Choice

_NO_SHIFT = (
    "The plan has no extra shift to offer. See why on the Plan and Contract tabs, "
    "or choose a course with such a shift there."
)


def _same_terms(one: Offer, other: Offer) -> bool:
    """Ids differ after a category is renamed."""
    return one.changed(id="") == other.changed(id="")


class OfferChoice(Choice):
    """It stays on an offer that staff have seen, so that a change of plan never splits a room's answers."""

    worked_out = Signal()

    def __init__(self) -> None:
        super().__init__("Offer")
        self.planned: Offer | None = None
        self.why_none = ""
        """Empty while the plan's offer is being worked out, or when there is one."""
        self._basis: Study | None = None
        self._offers: dict[str, Offer] = {}
        self._worker = Worker(self)
        self._worker.done.connect(lambda offer: self._take(offer, "" if offer else _NO_SHIFT))
        self._worker.failed.connect(
            lambda error: self._take(None, str(error) if isinstance(error, USER_ERRORS) else error_log.log(error))
        )

    @property
    def chosen(self) -> Offer | None:
        return self._offers.get(self.value)

    @property
    def is_outdated(self) -> bool:
        return bool(self.chosen and self.planned and not _same_terms(self.chosen, self.planned))

    def follow(self, study: Study) -> None:
        # Sign-ups are left out, or every answer in a room would start the work again.
        if (basis := study.changed(offers=(), sign_ups=())) != self._basis:
            self._basis, self.planned, self.why_none = basis, None, ""
            self._worker.submit(lambda progress: recommend(study, progress).offer)
        asked = {offer.id: offer for offer in reversed(study.offers)}
        new = self.planned
        self._offers = asked | ({new.id: new} if new and not any(_same_terms(new, o) for o in asked.values()) else {})
        self.offer(
            (key, f"{offer_code(offer)} ({'put to staff' if key in asked else 'new, from the plan'})")
            for key, offer in self._offers.items()
        )

    def _take(self, offer: Offer | None, why_none: str) -> None:
        self.planned, self.why_none = offer, why_none
        self.worked_out.emit()

    def stop_work(self) -> None:
        if self._worker.busy:
            self._worker.cancel()
            self._basis = None
