"""Why an option does not work, and what would let it."""

from collections.abc import Sequence

from orcap_app.exhibits.plan.options import option_name
from orcap_app.planning.expansion.week.obstacles import Obstacle, Task, obstacle
from orcap_app.planning.expansion.years.course import Course
from orcap_app.planning.expansion.years.plan import Plan
from orcap_app.planning.inputs import clock_of
from orcap_app.planning.sources import EVENING, LONGER_LIST
from orcap_app.study.cautions.staffing import cannot_be_staffed
from orcap_app.study.recommendation import Recommendation
from orcap_app.wording import clock, count, in_sentence, listed, sentence

_LOOSENED = {
    "need.evenings": "permit every evening",
    "need.handover": "take the first rooms to come free",
    "need.most_of_logged_pool": "move more of the logged cases that could move",
    "need.most_cases_per_shift": "allow more cases a shift",
}


def _more_rooms(more: int) -> str:
    return "one more room" if more == 1 else f"{more} more rooms"


def _finish(minutes: float) -> str:
    return "midnight" if clock_of(minutes) == "00:00" else clock(minutes)


def _remedies(task: Task, stop: Obstacle) -> list[str]:
    found = []
    if stop.finish:
        punctual = stop.finish_as_punctual
        if punctual is None:
            later = " (with fewer cases on time than today)"
        else:
            later = f" ({_finish(punctual)} to be as punctual as today)" * (punctual > stop.finish)
        found.append(f"finish at {_finish(stop.finish)}{later}")
    for kind, rooms in stop.rooms:
        when = f"in the {kind.noun}" if kind.follows_day_lists else f"on {kind.plural}"
        more = rooms - task.limits[kind].most_rooms
        found.append(
            f"allow {count(rooms, kind.noun)} a week" if kind == LONGER_LIST else f"open {_more_rooms(more)} {when}"
        )
    found += [_LOOSENED[path] for path in stop.loosened]
    found += [f"allow a wait of {count(stop.wait_shifts, 'shift')}"] if stop.wait_shifts else []
    found += ["ask more shifts a week of each volunteer"] * bool(stop.short_of)
    found += ["raise the most bonus that pay rules allow"] if stop.capped else []
    found += ["leave the terms open"] if stop.unfixed else []
    return found


def _cause(task: Task, stop: Obstacle, blame_nobody: bool, spill: str) -> str:
    permitted = [limits for limits in task.limits.values() if limits.most_rooms]
    if not permitted:
        alone = {(EVENING,): "no room may open in the evening", (LONGER_LIST,): "no list may be longer"}
        return next(
            (words for kinds, words in alone.items() if kinds == tuple(task.limits)),
            "no room may open for an extra shift",
        )
    first, fixed = permitted[0], " on the terms that are fixed" * stop.unfixed
    noun, by = first.rules.kind.noun, clock_of(first.latest_finish)
    in_time = f"{noun} that ends by {by}" if len(permitted) == 1 else "week of shifts that end in time"
    if stop.short_of:
        return f"the smallest {in_time} {cannot_be_staffed(stop.short_of)}"
    if stop.refused_by and blame_nobody:
        return f"no {in_time} wins as many staff as it must{fixed}"
    if any(party.goal and party.name in stop.refused_by for party in task.terms.of(EVENING).parties):
        return f"no {in_time} wins as many {listed([in_sentence(name) for name in stop.refused_by])} as it must{fixed}"
    if stop.refused_by:
        return f"{listed(stop.refused_by)} would refuse every {in_time}"
    if len(permitted) > 1:
        kinds = listed([each.rules.kind.plural for each in permitted])
        return f"the {kinds} that are permitted cannot take {spill}{fixed}"
    if first.longer_list:
        return f"the longer lists that are permitted and can be staffed cannot take {spill}{fixed}"
    limited = f" in {count(first.most_rooms, 'room')}" * (first.most_rooms < task.scenario.hospital.rooms)
    return f"no {noun}{limited} can take {spill} by the latest finish of {by}{fixed}"


def why_not(task: Task, blame_nobody: bool, spill: str, other_remedies: Sequence[str] = ()) -> str:
    """What stops a task, and the smallest changes that would each let it be done. `spill` is its cases in words."""
    stop = obstacle(task)
    cause, remedies = sentence(_cause(task, stop, blame_nobody, spill)), [*_remedies(task, stop), *other_remedies]
    return f"{cause} To make it work, {listed(remedies, 'or')}." if remedies else cause


def reason(plan: Plan, option: Course, blame_nobody: bool = False) -> str:
    """Why an option does not work."""
    if option.builds_too_many:
        return f"No more than {count(plan.scenario.expansion.most_new_rooms or 0, 'room')} may be built."
    larger = [other for other in plan.options[option.built_rooms :] if other.works]
    building = [f"build {_more_rooms(larger[0].built_rooms - option.built_rooms)}"] if larger else []
    spill = f"{count(round(option.years[0].day.spill, 1), 'case')} a day"
    return why_not(plan.task(option), blame_nobody, spill, building)


def reasons(answer: Recommendation, options: Sequence[Course], most: int = 2) -> list[str]:
    """For the failing options that come nearest to working."""
    failing = [option for option in options if not option.works]
    return [
        f"{option_name(option)}: {reason(answer.outcome.plan, option, answer.blames_nobody)}"
        for option in failing[-most:]
    ]
