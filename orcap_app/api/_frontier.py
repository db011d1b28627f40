"""The `frontier` command."""

import time
from collections.abc import Sequence
from dataclasses import replace

from orcap_app.api._answer import Answer, File, about, answer, one_of
from orcap_app.api._study import read_study
from orcap_app.errors import InputError
from orcap_app.exhibits.rooms.frontier import points_table
from orcap_app.planning.rooms import queue
from orcap_app.planning.rooms.frontier import RELIABILITIES, compute_frontier
from orcap_app.report.console import as_text
from orcap_app.study.cautions.general import IDEAL_WAIT, NO_REGULAR_HOURS
from orcap_app.wording import count

_POINT_KEYS = (
    "cases_per_room",
    "reliability",
    "wait_days",
    "room_load",
    "start_minutes",
    "day_minutes",
    "cost_per_day",
    "profit_per_day",
    "efficient",
    "fits_in_day",
)


def frontier(
    plan: File, *, method: str = "exact", cases: Sequence[int] | None = None, reliability: Sequence[float] | None = None
) -> Answer:
    """By default for reliabilities 0.01 to 0.99 and the six smallest numbers of cases a room that keep up."""
    one_of("method", method, ("exact", "paper"))
    study, notes = read_study(plan)
    hospital, began = study.scenario.hospital, time.perf_counter()
    with about(plan):
        found = compute_frontier(hospital, method, tuple(cases) if cases else None, tuple(reliability or RELIABILITIES))
        computed = found.points()
    seconds = time.perf_counter() - began
    points = [{key: getattr(point, key) for key in _POINT_KEYS} for point in computed]
    try:
        queue.require_steady_state(hospital.arrivals_per_day, hospital.rooms, hospital.cases_per_room)
    except InputError as error:
        notes.append(str(error))
    if late := int((~found.fits_in_day).sum()):
        notes.append(f"At {count(late, 'point')}, a full room's day would not fit in 24 hours.")
    if (found.staffing.day_minutes == 0).any():
        notes.append(NO_REGULAR_HOURS)
    table = points_table(found)
    if not reliability:
        table = replace(
            table,
            rows=[row for row, p in zip(table.rows, points, strict=True) if round(100 * p["reliability"]) % 10 == 0],
        )
    return answer({"compute_seconds": seconds, "points": points}, as_text(table, IDEAL_WAIT), notes)
