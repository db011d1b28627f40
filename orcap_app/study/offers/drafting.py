"""The offer that follows from an outcome's first week."""

from dataclasses import replace

from orcap_app.planning.expansion.outcome import Outcome
from orcap_app.planning.sources import WEEKDAYS
from orcap_app.study.model import Study
from orcap_app.study.offers.offer import Offer, OfferedShift


def _offered(study: Study, outcome: Outcome) -> OfferedShift | None:
    contract, day = outcome.contract, outcome.day
    if contract is None or day is None:
        return None
    shift = outcome.shift
    staff = [category.name for category in study.scenario.category if category.staff_per_room]
    return OfferedShift(
        kind=outcome.kind,
        days=shift.days if shift else WEEKDAYS,
        opens=round(day.opens),
        home_by=round(shift.home_by if shift else day.opens + day.home_by),
        reliability=contract.reliability,
        pay_premium=shift.shape.rules.pay_premium if shift else 0,
        bonuses=tuple((name, round(contract.bonuses.get(name, 0))) for name in staff),
    )


def offer_from(study: Study, outcome: Outcome) -> Offer | None:
    """None where there is no shift to offer."""
    each = [replace(outcome, about=kind) for kind in outcome.kinds_that_week]
    if not (shifts := tuple(filter(None, (_offered(study, own) for own in each)))):
        return None
    return Offer(shifts=shifts, day_shift=study.deck_plan.day_shift, currency=study.currency).with_id()
