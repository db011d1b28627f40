"""What today's lists are worth to a plan: with shorter cases (section 6.2), and with no fuller lists than today's."""

import math
from bisect import bisect_left

from orcap_app.planning.expansion.years.course import Course
from orcap_app.planning.expansion.years.plan import Plan, best_course
from orcap_app.planning.inputs import Scenario
from orcap_app.planning.rooms.day_lists import day_lists
from orcap_app.progress import Progress, unwatched

USUAL_CUT_MINUTES = 5
_LONGEST_CUT_MINUTES, _LARGEST_CUT = 30, 0.3
_NOTICEABLY_FULLER = 1.005


def with_shorter_cases(scenario: Scenario, minutes: float) -> Scenario:
    """The lists are then less full. A shift's timetable stays, and so does the time that it frees by day."""
    hospital, lists = scenario.hospital, day_lists(scenario)
    use = hospital.day_use and max(hospital.day_use - minutes * lists.cases_today / max(lists.minutes, 1), 0.01)
    mean = max(hospital.case_mean_minutes - minutes, 1)
    return scenario.changed(hospital=hospital.changed(case_mean_minutes=mean, day_use=use))


def best_with_shorter_cases(plan: Plan, minutes: float) -> Course | None:
    return best_course(with_shorter_cases(plan.scenario, minutes), plan.terms)


def longest_cut(scenario: Scenario) -> int:
    """In minutes. No more is thought to be within reach."""
    return min(_LONGEST_CUT_MINUTES, int(_LARGEST_CUT * scenario.hospital.case_mean_minutes))


def minutes_that_put_off_the_order(plan: Plan, progress: Progress = unwatched) -> int | None:
    """The whole minutes less a case that put the first room off by a year or more, when one fewer would not.

    An order that is due within twelve months must then be due no more.
    """
    longest, opens = longest_cut(plan.scenario), plan.best.first_room_opens or 0

    def puts_it_off(minutes: int) -> bool:
        progress(0)
        if (best := best_with_shorter_cases(plan, minutes)) is None:
            return False
        return (best.first_room_opens or math.inf) > opens and not best.first_step.built_rooms

    # Each try is a whole plan, and that of the usual cut has been made already.
    for too_few, enough in (0, min(USUAL_CUT_MINUTES, longest)), (USUAL_CUT_MINUTES, longest):
        if too_few < enough and puts_it_off(enough):
            return bisect_left(range(enough), True, lo=too_few + 1, key=puts_it_off)
    return None


def fullest_lists(course: Course) -> float | None:
    """The cases a list in the course's fullest year. None unless that is more than today."""
    fullest = max(year.cases_a_list for year in course.years)
    return fullest if fullest > _NOTICEABLY_FULLER * day_lists(course.years[0].scenario).cases_today else None


def best_with_no_fuller_lists(plan: Plan) -> Course | None:
    """As if today's lists were already as full as they may be."""
    scenario = plan.scenario
    return best_course(scenario.with_input("hospital.day_use", day_lists(scenario).fullest_share), plan.terms)
