"""The waiting list: its picture, when the standard is met, and what that costs."""

import numpy as np

from orcap_app.exhibits.chart import Axis, Chart, Line, Mark
from orcap_app.exhibits.colours import BLUE, GREEN, GREY, INK, ORANGE
from orcap_app.exhibits.plan.dates import Calendar, calendar_of
from orcap_app.exhibits.plan.options import distinct_options, marked_name, option_name
from orcap_app.exhibits.table import Columns, Table
from orcap_app.planning.expansion.outcome import Outcome
from orcap_app.planning.expansion.years.course import Course, CourseName
from orcap_app.planning.expansion.years.plan import Plan
from orcap_app.planning.expansion.years.standard import other_standards
from orcap_app.planning.expansion.years.waiting_list import WaitingList
from orcap_app.planning.inputs import Waiting
from orcap_app.wording import Shown, count, in_words, listed, money, number, percent, plain, sentence

_COLOURS: dict[CourseName | None, str] = {"mix": BLUE, "never_build": ORANGE, "build_only": GREEN, "nothing": GREY}
_WORTH_SAYING = 500
_TALLEST = 1.6
"""Times the longest list of a course that does something. Doing nothing may leave the picture above that."""


def share_within(share: float) -> Shown:
    """It is never rounded up to a standard that it misses, nor to everyone."""
    return Shown(percent(min(np.floor(100 * share + 1e-6) / 100, 0.99) if share < 1 else 1), share)


def target_of(stated: Waiting) -> str:
    return f"within {count(stated.target_weeks, 'week')}"


def _standard(stated: Waiting) -> str:
    return f"{plain(round(100 * (stated.target_share or 0), 4))}% {target_of(stated)}"


def today_sentence(waiting: WaitingList) -> str:
    stated, share = waiting.stated, percent(waiting.today.within_target)
    if not stated.patients:
        return "Nobody is waiting today."
    about = "" if stated.share_today else "an estimated "
    return f"{number(stated.patients)} are waiting today, {about}{share} of them {target_of(stated)}."


def _is_met_throughout(course: Course) -> bool:
    """Today as well as at every year's end."""
    waiting = course.timeline.waiting_list
    share = waiting.stated.target_share if waiting else None
    return bool(waiting and share and course.meets_standard_from == 1 and waiting.today.within_target >= share)


def standard_met(course: Course) -> str:
    """For a table."""
    if _is_met_throughout(course):
        return "today"
    year, calendar = course.meets_standard_from, calendar_of(course)
    return "missed" if year is None else calendar.end_of(year) if calendar.start else f"year {year}"


def when_it_is_met(course: Course) -> str:
    """Such as “meets the standard from March 2029”, to follow a subject."""
    year = course.meets_standard_from
    return f"meets the standard from {calendar_of(course).end_of(year)}" if year else "misses the standard"


def list_sentence(plan: Plan, course: Course) -> str:
    """For the headline. It is empty with no waiting list."""
    if (stated := plan.scenario.waiting) is None:
        return ""
    calendar, last, year = calendar_of(course), course.waiting[-1], course.meets_standard_from
    ends = f"{number(last.patients)} will be waiting {calendar.at_end_of(len(course.years))}"
    if stated.target_share is None:
        return f"{ends}, against {number(stated.patients)} today."
    if year is None:
        if plan.best.meets_standard_from:
            return f"This misses the standard of {_standard(stated)}: {ends}."
        return f"No option meets the standard of {_standard(stated)}, so this does only the cases that pay: {ends}."
    if _is_met_throughout(course):
        return f"The standard of {_standard(stated)} is met today, and at every year's end."
    words = f"The standard of {_standard(stated)} is met from {calendar.end_of(year)}"
    if late := int(course.years_late):
        words += f", {in_words(late, 'year')} late"
        words += "; no option meets it sooner" if course.years_late == plan.best.years_late else ""
    return f"{words}."


def _at_its_worst(course: Course, due: int) -> str:
    """Its longest list from the year in which the standard is due."""
    year = max(range(due, len(course.years) + 1), key=lambda year: course.waiting[year - 1].patients)
    return f"would leave {number(course.waiting[year - 1].patients)} waiting {calendar_of(course).at_end_of(year)}"


def standard_sentence(plan: Plan) -> str:
    """What the standard costs, and what a year sooner or later would change. It is empty unless one is met."""
    if (others := other_standards(plan)) is None:
        return ""
    calendar, due = Calendar.of(plan.scenario), others.due

    def amount(better: Course, worse: Course) -> str | None:
        gap = better.cash.npv - worse.cash.npv
        return money(gap, plan.scenario.hospital.currency, short=True) if gap >= _WORTH_SAYING else None

    words = ["Meeting the standard costs nothing: the most valuable plan meets it anyway."]
    if cost := amount(others.without, plan.best):
        without = f"the best plan with no standard, which {_at_its_worst(others.without, due)}"
        words = [f"Meeting the standard costs {cost} in today's money, against {without}."]
    changes, is_early = [], due != plan.best.meets_standard_from
    if is_early:
        words.append(f"It is met before it is due, {calendar.at_end_of(due)}.")
    if due > 1 and not is_early:
        more = others.sooner and amount(plan.best, others.sooner)
        change = f"would cost {more or 'nothing'} more" if others.sooner else "cannot be done"
        changes.append(f"a year sooner, by {calendar.end_of(due - 1)}, {change}")
    if others.later and not is_early:
        changes.append(
            f"a year later, by {calendar.end_of(due + 1)}, would save {amount(others.later, plan.best) or 'nothing'}"
        )
    return " ".join([*words, *map(sentence, changes)])


def _lists_table(outcome: Outcome, waiting: WaitingList) -> Table:
    calendar, years = Calendar.of(outcome.scenario), range(1, len(waiting.joining) + 1)
    columns: Columns = {"Year": [calendar.label(year) for year in years]}
    for course in distinct_options(outcome):
        columns[option_name(course)] = [number(state.patients) for state in course.waiting]
    if waiting.stated.target_share:
        columns["The standard allows"] = [number(np.floor(most)) for most in waiting.allowed]
    return Table.of_columns("Waiting, year by year", columns, "At each year's end.")


def _lines(outcome: Outcome, today: float) -> list[Mark]:
    """Courses with the same list share a line. The chosen one is the thickest."""
    alike: dict[tuple[int, ...], list[Course]] = {}
    for course in sorted(distinct_options(outcome), key=lambda course: course is not outcome.chosen):
        alike.setdefault(tuple(round(state.patients) for state in course.waiting), []).append(course)
    return [
        Line(
            listed([marked_name(outcome, course) for course in courses]),
            np.arange(len(lists) + 1),
            [today, *(state.patients for state in courses[0].waiting)],
            _COLOURS[courses[0].name],
            width=3.5 if courses[0] is outcome.chosen else 1.8,
        )
        for lists, courses in alike.items()
    ]


def waiting_chart(outcome: Outcome) -> Chart | None:
    if (waiting := outcome.chosen.timeline.waiting_list) is None:
        return None
    stated, calendar, years = waiting.stated, Calendar.of(outcome.scenario), len(waiting.joining)
    marks = _lines(outcome, stated.patients)
    shown = [outcome.chosen, *outcome.plan.options[:-1]]
    longest = max(stated.patients, *(state.patients for course in shown for state in course.waiting), 10)
    if stated.target_share:
        held = np.arange(min(stated.by_year, years - 1), years + 1)
        allowed = waiting.allowed[np.maximum(held - 1, 0)]
        marks.append(Line(f"Standard: {_standard(stated)}", held, allowed, INK, dashed=True, width=1.5))
        longest = max(longest, float(allowed.max()))
    doing_nothing = max(state.patients for state in outcome.plan.options[-1].waiting)
    top = min(1.06 * max(longest, doing_nothing), _TALLEST * longest)

    def say(year: float) -> str:
        return calendar.end_of(round(year)) if round(year) > 0 else "today"

    def tick(year: float) -> str:
        return "Today" if not round(year) else say(year).split()[-1]

    label = f"Each {calendar.end_of(1).split()[0]}" if calendar.start else "End of year"
    x = Axis(label, say, tick, -min(0.07 * years, 0.9), years + 0.2, steps=(1,) if years < 8 else (2, 5))
    y = Axis("Patients waiting", number, low=0, high=top)
    caption = f"Doing nothing goes on to {number(doing_nothing)}." if doing_nothing > top else ""
    return Chart("The waiting list", x, y, marks, caption, _lists_table(outcome, waiting))
