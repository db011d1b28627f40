"""An outcome's first week as terms that could be agreed, and such terms as the offer that staff answer."""

from dataclasses import replace
from typing import Any

from orcap_app.planning.expansion.outcome import Outcome
from orcap_app.planning.inputs import Scenario, clock_minutes, clock_of
from orcap_app.planning.logs.agreement import AgreedPlan, Agreement
from orcap_app.planning.rooms.day import Day
from orcap_app.planning.rooms.longer_lists import LongerLists
from orcap_app.planning.sources import WEEKDAYS, ShiftKind
from orcap_app.study.model import Study
from orcap_app.study.offers.offer import Offer, OfferedShift

Shifts = dict[ShiftKind, Agreement]


def turnover_of(study: Study, plan: AgreedPlan | None) -> float | None:
    logged = plan.pool.turnover_minutes if plan else None
    return study.questions.turnover_minutes if logged is None else logged


def _of_a_timetable(outcome: Outcome, day: Day) -> dict[str, Any]:
    plan, home_by, shift = None, day.opens + day.home_by, outcome.timetabled
    if shift:
        shape, home_by = shift.shape, max(shift.home_by, shift.finish)
        plan = AgreedPlan(rooms=shape.rooms, handover=shape.rules.rule, pool=shape.pool.changed(case_sample_minutes=()))
    return {
        "evening_start": clock_of(day.opens),
        "start_minutes": day.point.start_minutes,
        "case_minutes": day.case_minutes,
        "home_by_minutes": home_by - round(day.opens),
        "plan": plan,
        "pay_premium": shift.shape.rules.pay_premium if shift else 0,
        "paid_minutes": day.point.day_minutes,
        "unplanned_rooms": None if plan else day.hospital.rooms,
    }


def _of_longer_lists(scenario: Scenario, lists: LongerLists) -> dict[str, Any]:
    every_case = next(pool for pool in reversed(scenario.pools) if pool.of_any_length).changed(case_sample_minutes=())
    return {
        "evening_start": clock_of(lists.opens),
        "start_minutes": (0,),
        "case_minutes": scenario.hospital.case_mean_minutes,
        "home_by_minutes": lists.home_by - lists.opens,
        "plan": AgreedPlan(rooms=lists.rooms_a_day, handover=None, pool=every_case),
        "pay_premium": lists.each.pay_premium,
        "paid_minutes": lists.each.minutes,
        "longer_lists": lists.a_week,
        "ordinary_home_by": clock_of(lists.each.ordinary_home_by),
    }


def draft(study: Study, outcome: Outcome) -> Agreement | None:
    """Of the shift that the outcome is about. None if it has no contract, or no timetable."""
    contract, shift = outcome.contract, outcome.shift
    if contract and isinstance(shift, LongerLists):
        hours = _of_longer_lists(study.scenario, shift)
    elif contract and outcome.day:
        hours = _of_a_timetable(outcome, outcome.day)
    else:
        return None
    every_day = shift is None or (outcome.limits[shift.kind].every_day and shift.days == WEEKDAYS)
    return Agreement(
        agreed_on=None,
        reliability=contract.reliability,
        bonuses=tuple(contract.bonuses.items()),
        day_start=study.scenario.hospital.day_start,
        grace_minutes=study.questions.grace_minutes,
        days=shift.days if shift and not every_day else (),
        today=outcome.terms.today,
        day_shift=study.deck_plan.day_shift,
        currency=study.currency,
        turnover_minutes=turnover_of(study, hours["plan"]),
        **hours,
    )


def drafts(study: Study, outcome: Outcome) -> Shifts:
    """Of every shift in the week that the outcome describes."""
    each = {kind: draft(study, replace(outcome, about=kind)) for kind in outcome.kinds_that_week}
    return {kind: terms for kind, terms in each.items() if terms}


def _offered(study: Study, kind: ShiftKind, terms: Agreement) -> OfferedShift:
    opens, paid = clock_minutes(terms.evening_start), dict(terms.bonuses)
    staff = [category.name for category in study.scenario.category if category.staff_per_room] or paid
    return OfferedShift(
        kind=kind,
        days=terms.days or kind.days,
        opens=opens,
        home_by=round(opens + terms.home_by_minutes),
        reliability=terms.reliability,
        pay_premium=None if terms.paid_minutes is None else terms.pay_premium,
        bonuses=tuple((name, round(paid.get(name, 0))) for name in staff),
        booked_until=round(opens + (terms.paid_minutes or 0)) if terms.longer_lists else None,
    )


def offer_of(study: Study, shifts: Shifts) -> Offer:
    """An offer that staff have seen goes on, unless they have answered another since."""
    first = next(iter(shifts.values()))
    offered = tuple(_offered(study, kind, terms) for kind, terms in shifts.items())
    offer = Offer(shifts=offered, day_shift=first.day_shift, currency=first.currency or study.currency)
    answered = {each.offer for each in study.sign_ups}
    for known in reversed(study.offers):
        if known.has_terms_of(offer):
            return known
        if known.id in answered:
            break
    fresh = (offer.with_id(asked_before) for asked_before in range(len(study.offers) + 1))
    return next(each for each in fresh if all(each.id != known.id for known in study.offers))


def offer_from(study: Study, outcome: Outcome) -> Offer | None:
    """None where there is no shift to offer."""
    return offer_of(study, shifts) if (shifts := drafts(study, outcome)) else None
