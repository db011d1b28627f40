"""A recommendation as the terms that are offered to staff, and later audited."""

from datetime import date

from orcap_app.errors import InputError
from orcap_app.planning.inputs import clock_of
from orcap_app.planning.logs.agreement import AgreedPlan, Agreement
from orcap_app.planning.sources import KINDS, ShiftKind
from orcap_app.progress import Progress, unwatched
from orcap_app.study.model import Study
from orcap_app.study.recommendation import Recommendation, recommend


def _turnover(study: Study, plan: AgreedPlan | None) -> float | None:
    logged = plan.pool.turnover_minutes if plan else None
    return study.questions.turnover_minutes if logged is None else logged


def agreement_of(answer: Recommendation, agreed_on: date | None = None) -> Agreement:
    contract, day, shift = answer.contract, answer.day, answer.outcome.shift
    if contract is None and not answer.outcome.refusers:
        raise InputError(f"The plan has no {answer.kind.noun}, so there is nothing to offer.")
    if contract is None:
        raise InputError("There is no contract that every category accepts, so there is nothing to offer.")
    if day is None:
        raise InputError(
            "These terms have no timetable: it takes a reliability from 1% to 99%, and evening rooms with "
            "space for more cases than arrive."
        )
    plan, days, home_by = None, tuple[str, ...](), day.opens + day.home_by
    if shift:
        shape, limits = shift.shape, answer.outcome.limits[shift.kind]
        days, home_by = () if limits.every_day else shift.days, max(shift.home_by, shift.finish)
        plan = AgreedPlan(rooms=shape.rooms, handover=shape.rules.rule, pool=shape.pool.changed(case_sample_minutes=()))
    return Agreement(
        agreed_on=agreed_on,
        reliability=contract.reliability,
        bonuses=tuple(contract.bonuses.items()),
        evening_start=clock_of(day.opens),
        day_start=answer.study.scenario.hospital.day_start,
        start_minutes=day.point.start_minutes,
        case_minutes=day.case_minutes,
        home_by_minutes=home_by - round(day.opens),
        grace_minutes=answer.study.questions.grace_minutes,
        plan=plan,
        days=days,
        pay_premium=shift.shape.rules.pay_premium if shift else 0,
        paid_minutes=day.point.day_minutes,
        today=answer.today,
        day_shift=answer.study.deck_plan.day_shift,
        currency=answer.study.currency,
        turnover_minutes=_turnover(answer.study, plan),
        unplanned_rooms=None if plan else day.hospital.rooms,
    )


def with_agreement(answer: Recommendation, agreed_on: date) -> Study:
    """Every shift of the first week, in place of whatever was agreed before."""
    agreed = {each.kind: agreement_of(each, agreed_on) for each in answer.first_week}
    return answer.study.changed(**{kind.key("agreement"): agreed.get(kind) for kind in KINDS})


def _as_staff_see_it(agreed: Agreement) -> dict[str, object]:
    return {
        "days": agreed.days,
        "hours": (agreed.evening_start, [round(at) for at in agreed.start_minutes], round(agreed.home_by_minutes)),
        "rooms": agreed.rooms,
        "promise": round(agreed.reliability, 3),
        "bonuses": sorted(round(bonus) for _, bonus in agreed.bonuses if bonus >= 0.5),
        "hourly pay": agreed.pay_premium,
        "kinds of case": agreed.plan and (agreed.plan.pool.name, agreed.plan.pool.procedures),
    }


def changes_since_agreed(answer: Recommendation) -> dict[ShiftKind, list[str]]:
    """By shift, what today's plan would offer otherwise. An empty list is a shift that only one of them has."""
    if not (recorded := answer.study.agreements):
        return {}
    now = {each.kind: agreement_of(each) for each in answer.first_week if each.recommended and each.day}
    found: dict[ShiftKind, list[str]] = {kind: [] for kind in recorded.keys() ^ now.keys()}
    for kind in recorded.keys() & now.keys():
        then, today = _as_staff_see_it(recorded[kind]), _as_staff_see_it(now[kind])
        # An agreement from an earlier release did not record the hourly pay, nor always the rooms.
        unknown = ("hourly pay", "rooms") if recorded[kind].paid_minutes is None else ()
        if changed := [name for name in then if then[name] != today[name] and name not in unknown]:
            found[kind] = changed
    return {kind: found[kind] for kind in KINDS if kind in found}


def terms_to_audit(study: Study, kind: ShiftKind | None = None, progress: Progress = unwatched) -> Agreement:
    """The recorded agreement, or else the current terms. A turnover that was not recorded is the study's."""
    if recorded := study.agreements:
        if kind and kind not in recorded:
            raise InputError(f"The terms that were agreed have no {kind.noun}.")
        agreed = recorded[kind] if kind else next(iter(recorded.values()))
    else:
        answer = recommend(study, progress)
        agreed = agreement_of(answer.about(kind) if kind else answer)
    if agreed.turnover_minutes is None:
        return agreed.changed(turnover_minutes=_turnover(study, agreed.plan))
    return agreed
