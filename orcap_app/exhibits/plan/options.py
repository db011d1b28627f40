"""The ways of meeting the demand: their names, their costs and their years."""

from dataclasses import replace
from itertools import compress

import numpy as np

from orcap_app.exhibits.chart import Axis, Chart, Mark, bars, money_axis
from orcap_app.exhibits.colours import BLUE, GREY
from orcap_app.exhibits.table import Table
from orcap_app.planning.expansion.outcome import Outcome
from orcap_app.planning.expansion.week.menu import AnyShift
from orcap_app.planning.expansion.week.search import Week
from orcap_app.planning.expansion.years.course import Course, CourseName, FirstStep, Year
from orcap_app.planning.expansion.years.plan import Plan
from orcap_app.planning.inputs import MINUTES_PER_DAY
from orcap_app.planning.rooms.longer_lists import LongerLists
from orcap_app.planning.sources import DARK_LISTS, EVENING, OUTSOURCING, RENTED_ROOMS
from orcap_app.wording import clock, count, in_words, listed, money, plain, sentence

COURSES: dict[CourseName, str] = {
    "mix": "A mix of both",
    "never_build": "Shifts, never build",
    "build_only": "Build only",
    "nothing": "Do nothing",
}
_WITH_OTHER_SOURCES: dict[CourseName, str] = {"mix": "A mix", "never_build": "Never build"}
_OTHERS = {DARK_LISTS: "more day lists", RENTED_ROOMS: "renting", OUTSOURCING: "outsourcing"}


def step_name(step: FirstStep) -> str:
    """A first step in few words."""
    started = listed([*(kind.plural for kind in step.shifts), *(_OTHERS[source] for source in step.others)])
    if not step.built_rooms:
        alone = " alone" if len(step.shifts) + len(step.others) == 1 else ""
        return f"{started[0].upper()}{started[1:]}{alone}" if started else "Use today's rooms"
    building = f"Build {count(step.built_rooms, 'room')}"
    return f"{building}, with {started}" if started else building


def _course_name(name: CourseName, option: Course) -> str:
    if name == "build_only" and not option.built_rooms and any(year.others for year in option.years):
        return "More day lists only"
    scenario = option.years[0].scenario
    if any(source in _OTHERS for source in scenario.sources):
        return (COURSES | _WITH_OTHER_SOURCES)[name]
    if name == "never_build" and len(scenario.kinds) == 1:
        return f"{scenario.kinds[0].label}, never build"
    return COURSES[name]


def option_name(option: Course) -> str:
    if option.name:
        return _course_name(option.name, option)
    if not option.spills:
        return step_name(option.first_step)
    return f"Build {count(option.built_rooms, 'room')}, with shifts" if option.built_rooms else "Shifts alone"


def _how_often(shift: AnyShift) -> str:
    """Such as “three evenings”, or “Saturdays” for a kind that has one day."""
    if isinstance(shift, LongerLists):
        return f"{in_words(shift.a_week, shift.kind.noun)} a week"
    return in_words(shift.a_week, shift.kind.noun) if len(shift.kind.days) > 1 else shift.kind.plural


def _opened(year: Year) -> str:
    """Such as “three more day lists, two evenings and Saturdays”."""
    dark = [in_words(lists, "more day list")] if (lists := year.lists[DARK_LISTS]) else []
    return listed([*dark, *(_how_often(each.shift) for each in year.week.shifts.values())])


def outsourced_a_year(year: Year) -> float:
    """In whole cases, and never none where there are some."""
    cases = year.week.outsourced * year.scenario.hospital.working_days_per_year
    return max(round(cases), 1) if cases else 0


def actions(year: Year) -> list[str]:
    """All that a year does besides building, such as “open Saturdays” and “rent one room”."""
    amounts = {
        f"open {_opened(year)}": _opened(year),
        f"rent {in_words(year.rented_rooms, 'room')}": year.rented_rooms,
        f"outsource {count(outsourced_a_year(year), 'case')} a year": year.week.outsourced,
    }
    return [words for words, amount in amounts.items() if amount]


def first_step_in_full(course: Course) -> str:
    """With its sizes, since ten longer lists are not the same step as three."""
    ordered = [f"order {in_words(rooms, 'room')}"] if (rooms := course.first_step.built_rooms) else []
    return ", and ".join([*actions(course.years[0]), *ordered]) or "use today's rooms"


def what_starts(year: Year) -> str:
    """The same as things to plan for, such as “Saturdays and outsourcing”."""
    bought_in = [_OTHERS[source] for source in year.others if source != DARK_LISTS]
    return ", and ".join(filter(None, [_opened(year), listed(bought_in)]))


def as_advice(first: str, *others: str) -> str:
    """Some `actions` as the start of a sentence. The first may be a list itself, so a comma follows it."""
    return sentence(f"{first}, and {listed(others)}" if others else first).removesuffix(".")


def cases(value: float) -> str:
    return plain(round(value, 1))


def more_cases(value: float) -> str:
    return count(round(value, 1), "more case")


def shown_as(outcome: Outcome, course: Course) -> Course:
    """The one that stands for all the courses that do the same: the chosen, or else the simplest."""
    return next(each for each in (outcome.chosen, *outcome.plan.options[::-1]) if each.does_the_same_as(course))


def distinct_options(outcome: Outcome) -> list[Course]:
    return [option for option in outcome.plan.options if shown_as(outcome, option) is option]


def same_courses_sentence(outcome: Outcome) -> str:
    """Names those that are left out. It is empty if none is."""
    said = []
    for shown in distinct_options(outcome):
        others = (each for each in outcome.plan.options if each is not shown and shown_as(outcome, each) is shown)
        if names := [f"“{option_name(each)}”" for each in others]:
            said.append(f"{listed(names)} would be the same as “{option_name(shown)}”.")
    return " ".join(said)


def shown_options(outcome: Outcome, most: int) -> list[Course]:
    """Both ends, the best and the chosen, and then those nearest to the chosen."""
    options, marked = distinct_options(outcome), (outcome.chosen, shown_as(outcome, outcome.plan.best))
    chosen, best = ([option is own for option in options].index(True) for own in marked)
    first = {0, len(options) - 1, chosen, best}
    order = sorted(range(len(options)), key=lambda at: (at not in first, abs(at - chosen)))
    return [options[at] for at in sorted(order[: max(most, len(first))])]


def marked_name(outcome: Outcome, option: Course) -> str:
    mark = " (best)" if option.does_the_same_as(outcome.plan.best) else " (chosen)" if option is outcome.chosen else ""
    return option_name(option) + mark


def lists_a_week(week: Week) -> str:
    """Such as “4 rooms on three evenings, 2 on Saturdays”."""
    parts = []
    for at, shift in enumerate(each.shift for each in week.shifts.values()):
        rooms = shift.rooms if at else count(shift.rooms, "room")
        parts.append(
            count(shift.a_week, shift.kind.noun)
            if isinstance(shift, LongerLists)
            else f"{rooms} on {_how_often(shift)}"
        )
    return ", ".join(parts) or "none"


def _a_later_finish(best: dict[int, Course], limit: int, currency: str) -> str:
    now, later = best[limit], {at: option for at, option in best.items() if at > limit}
    for at, option in later.items():
        finishing, more = f"Finishing at {clock(at % MINUTES_PER_DAY)}", option.cash.npv - now.cash.npv
        if option.years_late < now.years_late:
            return f"{finishing} would meet the waiting standard sooner."
        if more >= 1:
            return f"{finishing} would add {money(more, currency, short=True)}."
    return "A later finish would add nothing." if later else ""


def finish_chart(plan: Plan, best: dict[int, Course]) -> Chart:
    currency, limit = plan.scenario.hospital.currency, int(plan.limits[EVENING].latest_finish)
    gains = np.array([option.cash.npv - plan.without_shifts.cash.npv for option in best.values()])
    names = [step_name(option.first_step) for option in best.values()]
    values = [money(option.npv, currency, short=True) for option in best.values()]
    tips = [f"{clock(at)}: {name}, {value}" for at, name, value in zip(best, names, values, strict=True)]
    places, now = np.arange(len(best)), np.array(list(best)) == limit
    marks: list[Mark] = [
        replace(bars(name, places[pick], gains[pick], 0.8, colour, pale), tips=list(compress(tips, pick)))
        for name, pick, colour, pale in (("", ~now, GREY, True), (f"Your limit, {clock(limit)}", now, BLUE, False))
    ]
    rows = [(clock(at), name, money(best[at].npv, currency)) for at, name in zip(best, names, strict=True)]
    return Chart(
        "What a later finish is worth, against building alone",
        Axis("Latest finish", names=[clock(at % MINUTES_PER_DAY) for at in best]),
        money_axis("", currency, min(1.08 * float(gains.min()), 0), max(1.08 * float(gains.max()), 1e5)),
        marks,
        _a_later_finish(best, limit, currency),
        Table("The best option by latest finish", ("Latest finish", "First step", "Value today"), rows),
    )
