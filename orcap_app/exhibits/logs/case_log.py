"""What a case log says about the hospital."""

from typing import Any

import numpy as np

from orcap_app.exhibits.chart import Axis, Chart, Line, Mark, bars, percent_axis
from orcap_app.exhibits.colours import GREY, SERIES
from orcap_app.exhibits.inputs.fields import HOSPITAL
from orcap_app.exhibits.logs.todays_lists import lists_cautions
from orcap_app.exhibits.rooms.day import between
from orcap_app.exhibits.table import Table
from orcap_app.planning.arrays import Floats
from orcap_app.planning.inputs import DayEnds, Scenario, clock_minutes
from orcap_app.planning.logs.backtest import Backtest
from orcap_app.planning.logs.calibration import Calibration
from orcap_app.planning.logs.predictability import Knowledge
from orcap_app.planning.logs.todays_lists import TodaysLists
from orcap_app.planning.rooms.durations import duration
from orcap_app.planning.rooms.handover import FEWEST_DAYS, free_times
from orcap_app.study.logged import DAY_ENDS, POOLS
from orcap_app.study.model import Study
from orcap_app.wording import clock, count, number, percent, plain, some

_OTHER_START_MINUTES = 15
KNOWLEDGE: dict[Knowledge, str] = {"nothing": "Nothing", "procedure": "The procedure", "booked": "The booked time"}


def log_sentence(found: Calibration) -> str:
    days = f" over {count(len(found.demand.working_days), 'working day')}" if found.demand else ""
    share = found.later_reliability
    later = "" if share is None else f" ({percent(share)} of those after a room's first)"
    punctual = "" if found.reliability is None else f", and {percent(found.reliability)} started on time{later}"
    return (
        f"{count(len(found.log), 'case')}{days} took {number(found.in_room_mean)} minutes in the room on "
        f"average{punctual}."
    )


def log_table(found: Calibration) -> Table:
    demand, delays, grace = found.demand, found.first_delays, f"within {plain(found.grace_minutes)} min"
    rows = [
        ("Cases", number(len(found.log))),
        ("Of those, not elective", number(int((~found.log.elective).sum()))),
        ("Rooms in the log", number(found.rooms)),
        ("Rooms in use on a typical day", number(found.rooms_in_use)),
        ("Working days", number(len(demand.working_days) if demand else None)),
        ("Cases a working day", number(demand.cases_per_day if demand else None, 1)),
        ("How much that varies (1 is pure chance)", number(demand.dispersion if demand else None, 2)),
        ("Time in the room: mean", number(found.in_room_mean, 1, "min")),
        ("Time in the room: spread", number(found.spreads.get("nothing"), 1, "min")),
        ("Turnover: median", number(found.turnover, 1, "min")),
        ("First-case delay: mean", number(float(delays.mean()) if len(delays) else None, 1, "min")),
        (f"First cases {grace}", percent(found.first_case_on_time, 1)),
        (f"Later cases {grace}", percent(found.later_reliability, 1)),
        (f"All cases {grace}", percent(found.reliability, 1)),
        ("Utilisation, first in to last out", percent(found.utilisation)),
    ]
    return Table("Measured", ("", "Value"), rows, "A dash means that the log cannot tell.")


def log_cautions(found: Calibration) -> list[str]:
    notes, demand = [], found.demand
    if demand and demand.cases_set_apart:
        days = f"{count(demand.weekend_days, 'weekend day')} and {count(demand.holidays, 'holiday')}"
        notes.append(f"Cases a working day leaves out {count(demand.cases_set_apart, 'case')} on {days}.")
    if demand and demand.poisson is False and (demand.dispersion or 0) > 1:
        notes.append(
            "The cases a day vary more than chance alone would make them: their variance is "
            f"{number(demand.dispersion, 2)} "
            "times their mean, not 1. So real waits will be longer."
        )
    return notes


def _turnover_caution(found: Calibration) -> list[str]:
    words = (
        "The log does not show turnover, so its case lengths leave it out. State the "
        "turnover before you plan from them."
    )
    return [words] * (found.turnover is None)


def _other_hours(lists: TodaysLists, scenario: Scenario) -> list[str]:
    """The log moves the lists' start but cannot move their end, which would make or lose spare time unseen."""
    if lists.use is None or abs(lists.opens - clock_minutes(scenario.hospital.day_start)) < _OTHER_START_MINUTES:
        return []
    return [
        f"The log's lists begin at {clock(lists.opens)}, and not at {scenario.hospital.day_start}. They are still "
        f"taken to be paid until {scenario.day_end}, which makes them {percent(lists.use)} full. Check when they end."
    ]


def _work_before_the_start(lists: TodaysLists) -> list[str]:
    """With no scheduled times, the log cannot move the lists' start, and work before it would be lost unseen."""
    planned = lists.source.planned
    if lists.use is None or planned.day_start is not None or not planned.usual_first_entry:
        return []
    if lists.opens - planned.usual_first_entry < _OTHER_START_MINUTES:
        return []
    return [
        f"The log's first cases usually come in at {clock(planned.usual_first_entry)}, but the lists are taken to be "
        f"paid from {clock(lists.opens)}. Work before then does not count as filling them. Check when they start."
    ]


def planning_cautions(lists: TodaysLists, scenario: Scenario, figures: dict[str, Any]) -> list[str]:
    """For a log that is planned from: the rooms that are left out, and what it cannot give. `figures` are by path."""
    source = lists.source
    notes = [*_turnover_caution(source.planned), *lists_cautions(lists), *_other_hours(lists, scenario)]
    notes += _work_before_the_start(lists)
    if left_out := [name for name in source.out_of_use if name not in source.rooms]:
        names = some([f"“{name}”" for name in left_out])
        notes.append(
            f"{names} fell out of use before the log ends, so no extra shift counts on "
            f"{'it' if len(left_out) == 1 else 'them'}."
        )
    lacking = {
        "the cases a day, which take dates": HOSPITAL.arrivals_per_day.path,
        "the number of rooms and their cap, which take rooms and dates": HOSPITAL.rooms.path,
        "today's on-time starts, which take scheduled times": HOSPITAL.current_reliability.path,
        f"when the rooms come free, which takes their times on {FEWEST_DAYS} days": DAY_ENDS,
    }
    if missing := [words for words, path in lacking.items() if path not in figures]:
        notes.append(f"This log cannot give {'; '.join(missing)}. Those stay as they are.")
    return notes


def spreads_table(found: Calibration, chosen: Knowledge) -> Table:
    rows = [(KNOWLEDGE[k], number(spread, 1, "min"), "used" * (k == chosen)) for k, spread in found.spreads.items()]
    return Table(
        "The spread that needs a buffer",
        ("The scheduler knows", "Spread left", ""),
        rows,
        "A scheduler gives a long procedure a long slot, so only the surprise needs a buffer. The smallest spread is "
        "right if slots are set that way; choose “Nothing” if every case gets the same slot.",
    )


def lengths_chart(found: Calibration, knowledge: Knowledge) -> Chart:
    lengths = found.case_lengths(knowledge)
    low, high = np.quantile(lengths, [0.001, 0.995]) + np.array([-5, 5])
    counts, edges = np.histogram(lengths, 30, (max(low, 0), high))
    middles, width = (edges[1:] + edges[:-1]) / 2, float(edges[1] - edges[0])
    marks: list[Mark] = [bars("Logged", middles, counts / len(lengths), 0.92 * width, GREY, pale=True)]
    x = np.linspace(edges[0], edges[-1], 150)
    for colour, (shape, misfit) in zip(SERIES, found.misfits(knowledge).items(), strict=False):
        law = duration(shape, found.case_mean, found.spreads.get(knowledge, 0))
        share = law.survival(np.maximum(x - width / 2, 0)) - law.survival(x + width / 2)
        marks.append(Line(f"{shape.capitalize()} (off by {percent(misfit)})", x, share, colour))
    title = "Case length with turnover" + ("" if knowledge == "nothing" else f", given {KNOWLEDGE[knowledge].lower()}")
    return Chart(title, Axis("Minutes", number), percent_axis("Cases", 0, None), marks)


def _own_ends(ends: DayEnds) -> Floats:
    return free_times((day for _, day in ends.days), "own", 1) if ends.days else np.array(ends.own)


def changes_table(study: Study, figures: dict[str, Any]) -> Table:
    """`figures` are by their paths in the study."""
    rows = [
        (f.label, f.shown(study.get(f.path), ""), f.shown(figures[f.path], "")) for f in HOSPITAL if f.path in figures
    ]
    if POOLS in figures:
        rows.append(("Sets of cases for the evening", number(len(study.scenario.pools)), number(len(figures[POOLS]))))
    if DAY_ENDS in figures:
        now, then = (
            clock(float(np.median(_own_ends(ends)))) if ends else "modelled"
            for ends in (study.scenario.day_ends, figures[DAY_ENDS])
        )
        rows.append(("Half the rooms are free by", now, then))
    return Table("What applying the log changes", ("", "Now", "From the log"), rows)


def backtest_table(test: Backtest) -> Table:
    held = "from the last third of the days" if test.by_day else "from a third of the log, three to a day"
    return Table(
        "Timetables tried on logged cases",
        ("Promised on time", "Delivered", "Likely range (95%)"),
        [(percent(promised), percent(got.value, 1), between(got, percent)) for promised, got in test.delivered.items()],
        f"{test.held_out_cases:,} real cases {held}, replayed through timetables fitted to the rest.",
    )
