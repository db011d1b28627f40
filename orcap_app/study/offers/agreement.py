"""A recommendation as the terms that are offered to staff, and later audited."""

from datetime import date

from orcap_app.errors import InputError
from orcap_app.planning.logs.agreement import Agreement
from orcap_app.planning.sources import KINDS, ShiftKind
from orcap_app.progress import Progress, unwatched
from orcap_app.study.model import Study
from orcap_app.study.offers.drafting import draft, turnover_of
from orcap_app.study.recommendation import Recommendation, recommend


def why_no_terms(answer: Recommendation) -> str:
    """For a recommendation that has no draft."""
    if answer.contract:
        return (
            "These terms have no timetable: it takes a promise from 1% to 99%, and evening rooms with "
            "space for more cases than arrive."
        )
    if answer.outcome.refusers:
        return "There are no terms that every category accepts, so there is nothing to offer."
    return f"The plan has {answer.kind.none}, so there is nothing to offer."


def agreement_of(answer: Recommendation, agreed_on: date | None = None) -> Agreement:
    if (terms := draft(answer.study, answer.outcome)) is None:
        raise InputError(why_no_terms(answer))
    return terms.changed(agreed_on=agreed_on)


def with_agreement(answer: Recommendation, agreed_on: date, forecast: str = "") -> Study:
    """Every shift of the first week, in place of whatever was agreed before."""
    agreed = {each.kind: agreement_of(each, agreed_on).changed(forecast=forecast) for each in answer.first_week}
    study = answer.study.with_value("printing.offer_new_terms", False)
    return study.changed(**{kind.key("agreement"): agreed.get(kind) for kind in KINDS})


def _as_staff_see_it(agreed: Agreement) -> dict[str, object]:
    return {
        "days": agreed.days,
        "hours": (agreed.evening_start, [round(at) for at in agreed.start_minutes], round(agreed.home_by_minutes)),
        "rooms": None if agreed.longer_lists else agreed.rooms,
        "weekly number": agreed.longer_lists,
        "promise": round(agreed.reliability, 3),
        "bonuses": sorted(round(bonus) for _, bonus in agreed.bonuses if bonus >= 0.5),
        "hourly pay": agreed.pay_premium,
        "kinds of case": agreed.plan and (agreed.plan.pool.name, agreed.plan.pool.procedures),
    }


def changes_since_agreed(answer: Recommendation) -> dict[ShiftKind, list[str]]:
    """By shift, what today's plan would offer otherwise. An empty list is a shift that only one of them has."""
    if not (recorded := answer.study.agreements):
        return {}
    now = {
        each.kind: agreement_of(each)
        for each in answer.first_week
        if each.recommended and draft(each.study, each.outcome)
    }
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
            raise InputError(f"The terms that were agreed have {kind.none}.")
        agreed = recorded[kind] if kind else next(iter(recorded.values()))
    else:
        answer = recommend(study, progress)
        agreed = agreement_of(answer.about(kind) if kind else answer)
    if agreed.turnover_minutes is None:
        return agreed.changed(turnover_minutes=turnover_of(study, agreed.plan))
    return agreed
