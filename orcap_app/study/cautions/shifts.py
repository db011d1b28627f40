"""Where a shift, planned or typed, would not run as it is printed."""

from collections.abc import Iterator

import numpy as np

from orcap_app.planning.expansion.outcome import Outcome
from orcap_app.planning.expansion.week.menu import AnyShift
from orcap_app.planning.expansion.years.day_rooms import rooms_needed
from orcap_app.planning.inputs import ALL_CASES, MINUTES_PER_DAY, clock_minutes
from orcap_app.planning.rooms.day_lists import day_lists
from orcap_app.planning.rooms.handover import handover
from orcap_app.planning.rooms.shift import Shift
from orcap_app.planning.sources import EVENING, KINDS, LONGER_LIST, ShiftKind
from orcap_app.study.cautions.rest import Hours, short_rests
from orcap_app.study.model import Study
from orcap_app.study.recommendation import Recommendation
from orcap_app.wording import clock, count, hours, listed, number, percent

LATE_FINISH = 23 * 60
_STILL_RUNNING = 0.1
_DRIFT = 0.03


def _logged_spread(study: Study) -> bool:
    """Whether the hospital's spread may be only the part that a scheduler cannot foresee."""
    return study.origin("scenario.hospital.case_sd_minutes") == "logged"


def _typed(answer: Recommendation) -> Iterator[str]:
    scenario, evening, rooms = answer.study.scenario, answer.day, answer.outcome.shift_rooms
    hospital, start = scenario.hospital, scenario.expansion.evening_start
    if rooms > hospital.rooms:
        yield f"The hospital has only {count(hospital.rooms, 'room')} to open in the evening, and not {rooms}."
    if evening and evening.runs_past(hospital.day_start):
        yield (
            f"A full evening runs into the morning shift at {hospital.day_start}: on one day in ten it ends after "
            f"{clock(evening.opens + evening.home_by)}."
        )
    elif evening and evening.opens + evening.home_by > LATE_FINISH:
        yield (
            f"The evening ends after {clock(LATE_FINISH)}: a full room needs until "
            f"{clock(evening.opens + evening.home_by)}. That is because it has "
            f"{count(evening.point.cases_per_room, 'case')} of full length and no latest finish. "
            "A plan can set one."
        )
    opens = clock_minutes(start) + MINUTES_PER_DAY * (start < hospital.day_start)
    running = float(handover(hospital, "own", scenario.day_ends, 1).survival(np.array(opens)))
    if evening and running > _STILL_RUNNING:
        yield (
            f"The evening starts at {start}, when {percent(running)} of "
            f"{'' if scenario.day_ends else 'full '}day lists are "
            "still running. Its timetable does not allow for that handover."
        )
    if (needed := rooms_needed(scenario, scenario.extra_cases) - hospital.rooms) < rooms:
        yield (
            f"Building is charged for {count(rooms, 'room')}, but the extra cases need "
            f"{f'only {needed}' if needed else 'no new room'} by day. That favours the evening."
        )
    if evening and _logged_spread(answer.study):
        yield (
            "The timetable has fixed slots, but the logged spread may leave out the differences between procedures. "
            "It would then start fewer cases on time than promised."
        )


def _planned(study: Study, outcome: Outcome) -> Iterator[str]:
    scenario, hospital = study.scenario, study.scenario.hospital
    if scenario.expansion.profit_polynomial:
        yield "The typed profit curve is not used: a plan works out the cost of each evening."
    for kind in filter(scenario.states, KINDS):
        if kind not in scenario.kinds:
            yield f"{kind.label} already have day lists, so the plan does not open them."
    if not (outcome.year and outcome.timetabled):
        return
    logged = next((pool for pool in scenario.evening_pool if pool.name == ALL_CASES), None)
    if logged is None and outcome.timetabled.shape.pool.name == ALL_CASES and _logged_spread(study):
        yield (
            "The logged spread may leave out the differences between procedures, which fixed slots must allow for. "
            "Apply the log's evening cases too."
        )
    if logged and logged.share == 1 and abs(logged.case_mean_minutes / hospital.case_mean_minutes - 1) > _DRIFT:
        yield (
            f"The evening rests on logged cases of {number(logged.case_mean_minutes)} minutes on average, but the "
            f"hospital's mean is now {number(hospital.case_mean_minutes)}."
        )
    fuller = outcome.year.cases_a_list / day_lists(scenario).cases_today - 1
    if scenario.day_ends and EVENING in outcome.year.week.shifts and fuller > _DRIFT:
        yield (
            f"The day rooms take {percent(fuller)} more cases than today, so their lists may end later than the "
            "logged ones on which the handover rests."
        )


def _recommended_shifts(outcome: Outcome) -> dict[ShiftKind, AnyShift]:
    """Those of the first week that has any."""
    staffed = outcome.year.week.shifts if outcome.year and outcome.recommended else {}
    return {kind: own.shift for kind, own in staffed.items()}


def _short_rest(outcome: Outcome) -> Iterator[str]:
    hospital = outcome.scenario.hospital
    week = [Hours(kind, own.days, own.opens, own.home_by) for kind, own in _recommended_shifts(outcome).items()]
    for short in short_rests(week, hospital.weekdays, clock_minutes(hospital.day_start)):
        yield f"{short} Roster its staff for a later start."


def _later_than_an_evening(outcome: Outcome) -> Iterator[str]:
    """The latest finish binds only evenings, since day lists overrun today too."""
    longer = _recommended_shifts(outcome).get(LONGER_LIST)
    if longer and EVENING in outcome.limits and longer.home_by > (latest := outcome.limits[EVENING].latest_finish):
        yield (
            f"The fullest longer lists need until {clock(longer.home_by)}, which is after the {clock(latest)} by "
            "which an evening must end. The plan holds only evenings to that time. To end earlier, shorten the lists."
        )


def _paid_less_than_a_day(study: Study, outcome: Outcome) -> Iterator[str]:
    if study.deck_plan.day_shift != "replaced":
        return
    day = study.scenario.day_minutes
    shifts = [shift for shift in _recommended_shifts(outcome).values() if isinstance(shift, Shift)]
    if shorter := [
        f"{each.kind.one} for {hours(paid)}" for each in shifts if (paid := each.day.point.day_minutes) < day - 1
    ]:
        yield (
            f"An extra shift replaces a day of {hours(day)}, but the plan pays {listed(shorter)}, and then overtime. "
            "It counts neither the pay that staff would lose nor cover for the day that they give up."
        )


def _promises_nothing(outcome: Outcome) -> Iterator[str]:
    """A room's first case is not counted, unless it has to wait for a day list."""
    for kind, shift in _recommended_shifts(outcome).items():
        if isinstance(shift, Shift) and shift.shape.cases_per_room == 1 and not kind.follows_day_lists:
            yield (
                f"{kind.label} have one case a room, so no case waits for another. Their promise of on-time starts "
                "costs nothing, and staff may think it worth less than the plan does."
            )


def _assumed_tastes(answer: Recommendation) -> Iterator[str]:
    parts = answer.study.scenario.parts_of_an_evening
    for kind in answer.outcome.limits:
        alike: dict[ShiftKind, list[str]] = {}
        for entry in answer.staffed:
            if entry.utility and not entry.was_asked_about(kind):
                alike.setdefault(next(filter(entry.was_asked_about, KINDS)), []).append(entry.name)
        for other, names in alike.items():
            part = parts[kind] / parts[other]
            assumed = f"taken to mind {kind.one} {'' if part == 1 else f'{percent(part)} '}as much as {other.one}"
            yield f"{listed(names)}: {assumed}, because no view of it has been given."


def shift_cautions(answer: Recommendation) -> list[str]:
    own = _planned(answer.study, answer.outcome) if answer.planned else _typed(answer)
    outcome = answer.outcome
    for_staff = *_short_rest(outcome), *_later_than_an_evening(outcome), *_paid_less_than_a_day(answer.study, outcome)
    return [*own, *for_staff, *_promises_nothing(outcome), *_assumed_tastes(answer)]
