"""The `plan` command."""

import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from orcap_app.api._answer import Answer, File, about, answer, reading_data
from orcap_app.api._logs import open_log
from orcap_app.api._rankings import RankingFiles
from orcap_app.api._study import WhomToWin, mark_of, open_study
from orcap_app.api._summaries import plan_text, volunteers_text, warnings_of
from orcap_app.errors import InputError
from orcap_app.exhibits import case_log, evening
from orcap_app.exhibits import plan as exhibits
from orcap_app.exhibits.reading import reading_table
from orcap_app.exhibits.table import Table
from orcap_app.exhibits.verdict import negotiation_note, verdict
from orcap_app.files.rankings.layout import STATED_ROLES
from orcap_app.files.tables.reader import read_table
from orcap_app.planning.expansion.plan import Option, Plan
from orcap_app.planning.expansion.search import need_of
from orcap_app.planning.logs.calibration import Calibration
from orcap_app.planning.logs.evening_backtest import backtest_evening
from orcap_app.report.console import as_text
from orcap_app.study.logged import logged_figures, with_figures
from orcap_app.study.recommendation import recommend
from orcap_app.study.utilities import category_utilities
from orcap_app.study.volunteers import targets
from orcap_app.wording import count


def _option_data(plan: Plan, option: Option) -> dict[str, Any]:
    found, contract = option.evening, option.contract
    data = {
        "built_rooms": option.built_rooms,
        "npv": option.npv,
        "reason": None if option.works else exhibits.reason(plan, option),
        "evening": None,
    }
    if found is None or contract is None:
        return data
    return data | {
        "evening": {
            "rooms": found.shape.rooms,
            "cases_per_room": found.shape.cases_per_room,
            "pool": found.shape.pool.name,
            "longest_expected_minutes": found.shape.pool.longest_expected_minutes,
            "procedures": found.shape.pool.procedures,
            "cases_per_day": found.shape.cases_per_day,
            "reliability": found.reliability,
            "bonuses": contract.bonuses,
            "start_minutes": found.starts.tolist(),
            "finish_minutes": found.finish,
            "cost_per_shift": option.evening_cost,
        }
    }


def _has_sheet(file: File, name: str | None) -> bool:
    return name is not None and any(
        each.name.casefold() == name.casefold() for each in read_table(Path(file), sheet=name).sheets
    )


def plan(
    plan: File,
    *,
    log: File | None = None,
    rankings: File | None = None,
    cards: File | None = None,
    columns: Mapping[str, str] | None = None,
    unit: str | None = None,
    dates: str | None = None,
    turnover: float | None = None,
    cells: str | None = None,
    sheet: str | None = None,
    highest_is_best: bool = False,
    win: str | float | None = None,
    confidence: float | None = None,
    evenings_a_week: float | None = None,
) -> Answer:
    """The best evening for each number of rooms built. `log` gives the hospital, the pools and the handover."""
    of_survey = {role: heading for role, heading in (columns or {}).items() if role in STATED_ROLES}
    columns = {role: heading for role, heading in (columns or {}).items() if role not in of_survey}
    sheet_of_log = log is not None and (rankings is None or _has_sheet(log, sheet))
    files = RankingFiles(rankings, cards, of_survey, cells, None if sheet_of_log else sheet, highest_is_best)
    study, readings, notes = open_study(plan, files, WhomToWin(win, confidence, evenings_a_week))
    logged, parts = None, list[str | Table]()
    with about(plan):
        need_of(study.scenario)
    if log is None and (columns or unit or dates or turnover is not None):
        raise InputError("The columns, unit, dates and turnover describe a log, so a log must be given too.")
    if log is not None:
        read, remarks = open_log(log, columns, unit, dates, sheet if sheet_of_log else None)
        with about(log):
            asked = study.questions
            logged = Calibration(
                read.cases.planned(), asked.grace_minutes, asked.turnover_minutes if turnover is None else turnover
            )
            figures = logged_figures(logged)
            parts.append(case_log.changes_table(study, figures))
            readings.append(read.reading)
            study = with_figures(study, figures)
        unplanned = len(read.log) - len(logged.log)
        notes += [
            *remarks,
            *[f"{count(unplanned, 'case')} not elective, and left out."] * bool(unplanned),
            *case_log.log_cautions(logged),
            *case_log.turnover_caution(logged),
        ]
    with about(plan):
        staff = category_utilities(study)
        targets(study, [entry for entry in staff if entry.category.staff_per_room])
        began = time.perf_counter()
        found = recommend(study, allow_provisional=True)
        outcome = found.planned
        assert outcome is not None
        options = [_option_data(outcome.plan, option) for option in outcome.plan.options]
        seconds = time.perf_counter() - began
        test = backtest_evening(outcome.evening, logged) if logged and outcome.evening else None
        tried: list[str | Table] = [evening.backtest_sentence(test), evening.backtest_table(test)] if test else []
        parts = [verdict(found), *plan_text(outcome), *volunteers_text(found), *tried, *parts]
        notes += mark_of(study)
        notes += [*negotiation_note(found), *warnings_of(found)]
    data = {
        "compute_seconds": seconds,
        "best": outcome.plan.best.built_rooms,
        "options": options,
        "backtest": test
        and {
            "reliability": test.reliability,
            "on_time": test.delivered.on_time,
            "finished": test.delivered.finished,
            "cases": test.cases,
        },
    }
    return answer(data | reading_data(readings), as_text(*parts, *map(reading_table, readings)), notes)
