"""The `plan` command."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from orcap_app.api._answer import Answer, File, about, answer, reading_data
from orcap_app.api._logs import open_log
from orcap_app.api._rankings import RankingFiles
from orcap_app.api._study import WhomToWin, mark_of, open_study
from orcap_app.api._summaries import plan_text, sign_ups_text, volunteers_text, warnings_of
from orcap_app.errors import InputError
from orcap_app.exhibits.logs import case_log
from orcap_app.exhibits.logs.todays_lists import lists_tables
from orcap_app.exhibits.plan import shift
from orcap_app.exhibits.plan.efficiency import efficiency_sentences
from orcap_app.exhibits.plan.growth import growth_sentence
from orcap_app.exhibits.plan.obstacles import reason
from orcap_app.exhibits.plan.overrun import overrun_sentence
from orcap_app.exhibits.plan.unit_costs import unit_costs_table, unused_sources, why_it_cannot_run
from orcap_app.exhibits.plan.verdict import negotiation_note, verdict
from orcap_app.exhibits.plan.waiting import standard_sentence
from orcap_app.exhibits.reading import reading_table
from orcap_app.exhibits.table import Table
from orcap_app.files.rankings.roles import STATED_ROLES
from orcap_app.files.tables.reader import read_table
from orcap_app.files.tables.reading import quoted
from orcap_app.planning.expansion.outcome import contract_of
from orcap_app.planning.expansion.week.limits import need_of
from orcap_app.planning.expansion.week.menu import StaffedShift
from orcap_app.planning.expansion.week.search import Week
from orcap_app.planning.expansion.years.course import Course, Year
from orcap_app.planning.expansion.years.growth import GrowthRange, growth_range
from orcap_app.planning.expansion.years.plan import Plan
from orcap_app.planning.inputs import Scenario
from orcap_app.planning.logs.calibration import Calibration
from orcap_app.planning.logs.case_log import CaseLog, Selection
from orcap_app.planning.logs.shift_backtest import ShiftBacktest
from orcap_app.planning.logs.shift_log import ShiftLog
from orcap_app.planning.rooms.longer_lists import LongerLists
from orcap_app.planning.sources import KINDS, LONGER_LIST
from orcap_app.progress import command_progress, stage
from orcap_app.report.console import as_text
from orcap_app.study.logged import lists_in, logged_figures, with_figures
from orcap_app.study.model import Study
from orcap_app.study.recommendation import Recommendation, recommend
from orcap_app.study.staff.utilities import category_utilities
from orcap_app.study.staff.volunteers import targets
from orcap_app.wording import count


def _shift_data(staffed: StaffedShift | None, scenario: Scenario) -> dict[str, Any] | None:
    if staffed is None:
        return None
    found, bonuses = staffed.shift, contract_of(staffed, scenario).bonuses
    terms = {"days": found.days, "reliability": found.reliability, "bonuses": bonuses, "cost_per_shift": staffed.cost}
    if isinstance(found, LongerLists):
        return terms | {"cases_per_day": found.more_cases, "finish_minutes": found.home_by}
    shape = found.shape
    return terms | {
        "rooms": shape.rooms,
        "cases_per_room": shape.cases_per_room,
        "pool": shape.pool.name,
        "longest_expected_minutes": shape.pool.longest_expected_minutes,
        "procedures": shape.pool.procedures,
        "cases_per_day": shape.cases_per_shift,
        "start_minutes": found.starts.tolist(),
        "finish_minutes": found.finish,
    }


def _week_data(week: Week, scenario: Scenario) -> dict[str, Any]:
    return {kind: _shift_data(week.shifts.get(kind), scenario) for kind in KINDS}


def _sources_data(year: Year) -> dict[str, Any]:
    longer = year.week.shifts.get(LONGER_LIST)
    return {
        "day_lists": year.day.lists,
        "longer_lists": longer.shift.a_week if longer else 0,
        "rented_rooms": year.rented_rooms,
        "outsourced_per_day": year.week.outsourced,
    }


def _year_data(course: Course, year: Year) -> dict[str, Any]:
    at = year.number - 1
    data = {
        "extra_cases_per_day": year.extra_cases,
        "built_rooms": year.built_rooms,
        "sent_away_per_day": year.week.sent_away,
        **_sources_data(year),
        **_week_data(year.week, year.scenario),
        "cash": year.cash,
        "capital": course.capital[at],
    }
    if course.waiting:
        data |= {"waiting": course.waiting[at].patients, "within_target": course.waiting[at].within_target}
    return data


def _option_data(plan: Plan, option: Course) -> dict[str, Any]:
    first = option.first_with()
    data = {
        "built_rooms": option.built_rooms,
        "npv": option.npv,
        "meets_standard_from": option.meets_standard_from,
        "orders": [order._asdict() for order in option.orders],
        "reason": None if option.works else reason(plan, option),
        **_week_data(first.week if first else Week(), plan.scenario),
    }
    if option.name is None:
        return data | _sources_data(option.years[0])
    years = [_year_data(option, year) for year in option.years]
    return {"course": option.name, **data, "ordered_within_a_year": option.first_step.built_rooms, "years": years}


def _unit_costs_data(found: Recommendation) -> dict[str, dict[str, Any]]:
    return {
        source.section if source in KINDS else source.value: {
            "cost_per_case": own.cost_per_case,
            "most_per_year": own.most_per_year,
        }
        if own
        else {"reason": why_it_cannot_run(found, source)}
        for source, own in found.unit_costs.items()
    }


def _growth_data(found: GrowthRange) -> dict[str, Any]:
    losses = [{"growth_per_year": each.growth, "loss": each.loss} for each in found.regrets]
    return {"lowest": found.lowest, "highest": found.highest, "losses": losses}


def _backtest_data(test: ShiftBacktest) -> dict[str, Any]:
    weekdays = {day.name: {"days": day.days, **asdict(day.delivered)} for day in test.weekdays}
    return {"reliability": test.reliability, **asdict(test.delivered), "cases": test.cases, "weekdays": weekdays}


def _has_sheet(file: File, name: str | None) -> bool:
    return name is not None and any(
        each.name.casefold() == name.casefold() for each in read_table(Path(file), sheet=name).sheets
    )


def _shift_log(
    study: Study, cases: CaseLog, turnover: float | None, rooms: Sequence[str], services: Sequence[str]
) -> ShiftLog:
    asked, named = study.questions, Selection(tuple(services), tuple(rooms))
    if unmatched := named.unmatched(cases):
        known = quoted([*cases.service_names, *cases.room_names], 30) or "neither column"
        raise InputError(f"The log has no service or room {quoted(unmatched)}. It has {known}.")
    planned = Calibration(
        cases.planned(), asked.grace_minutes, asked.turnover_minutes if turnover is None else turnover
    )
    service_names, room_names = named.names_in(cases)
    return ShiftLog(planned, cases, room_names or None, service_names or None)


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
    time_zone: str | None = None,
    shift_rooms: Sequence[str] = (),
    shift_services: Sequence[str] = (),
) -> Answer:
    """The best shifts and new rooms. `log` gives the hospital, the pools and the handover."""
    of_survey = {role: heading for role, heading in (columns or {}).items() if role in STATED_ROLES}
    columns = {role: heading for role, heading in (columns or {}).items() if role not in of_survey}
    sheet_of_log = log is not None and (rankings is None or _has_sheet(log, sheet))
    files = RankingFiles(rankings, cards, of_survey, cells, None if sheet_of_log else sheet, highest_is_best)
    study, readings, notes = open_study(plan, files, WhomToWin(win, confidence, evenings_a_week))
    parts = list[str | Table]()
    with about(plan):
        need_of(study.scenario)
    if log is None and (columns or unit or dates or time_zone or turnover is not None or shift_rooms or shift_services):
        raise InputError(
            "The columns, unit, dates, zone, turnover, rooms and services describe a log, so a log must be given too."
        )
    if log is not None:
        read, remarks = open_log(log, columns, unit, dates, sheet if sheet_of_log else None, time_zone)
        with about(log):
            source = _shift_log(study, read.cases, turnover, shift_rooms, shift_services)
            figures, lists = logged_figures(source, study.scenario), lists_in(source, study.scenario)
            parts += [*lists_tables(lists), case_log.changes_table(study, figures)]
            readings.append(read.reading)
            remarks += [
                *case_log.log_cautions(source.planned),
                *case_log.planning_cautions(lists, study.scenario, figures),
            ]
            study = with_figures(study, figures)
        notes += remarks
        if unplanned := len(read.log) - len(source.planned.log):
            notes.append(f"{count(unplanned, 'case')} not elective: no part of the demand, but they hold their rooms.")
    with about(plan):
        staff = [entry for entry in category_utilities(study) if entry.category.staff_per_room]
        targets(study, staff)
        began = time.perf_counter()
        found = recommend(study, stage(command_progress.get(), 0, 0.2), allow_provisional=True).for_print()
        outcome = found.outcome
        options = [_option_data(outcome.plan, option) for option in outcome.plan.options]
        seconds = time.perf_counter() - began
        growth = growth_range(outcome.plan, stage(command_progress.get(), 0.2, 1))
        story = [verdict(found), *plan_text(found), growth_sentence(outcome.plan, growth) if growth else ""]
        if found.follows_the_best:
            story += [standard_sentence(outcome.plan), overrun_sentence(outcome.plan)]
        story += [*efficiency_sentences(outcome.plan), unit_costs_table(found), *unused_sources(found)]
        story += [shift.lists_sentence(found.lists)] if found.lists else []
        for each in found.first_week:
            story += [words for words in volunteers_text(each) if words not in story]
            if each.backtest:
                story += [shift.backtest_sentence(each.backtest), shift.backtest_table(each.backtest)]
        parts = [*story, *sign_ups_text(found), *parts]
        notes += mark_of(study)
        notes += [*negotiation_note(found), *warnings_of(found)]
    data = {
        "compute_seconds": seconds,
        "best": [option is outcome.plan.best for option in outcome.plan.options].index(True),
        "growth_range": growth and _growth_data(growth),
        "options": options,
        "sources": _unit_costs_data(found),
        "lists": found.lists and {"needed": found.lists.needed, "services": found.lists.by_service},
        "backtest": found.backtest and _backtest_data(found.backtest),
    }
    return answer(data | reading_data(readings), as_text(*parts, *map(reading_table, readings)), notes)
