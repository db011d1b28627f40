"""The commands that take a plan: a scenario or a study."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from orcap_app.api._answer import Answer, File, about, answer, one_of, reading_data
from orcap_app.api._inputs import mark_of, read_study, with_goal, with_rankings
from orcap_app.api._planning import plan_text, volunteers_text, warnings_of
from orcap_app.api._surveys import RankingFiles
from orcap_app.errors import InputError
from orcap_app.exhibits import blocks, decision
from orcap_app.exhibits import contract as terms
from orcap_app.exhibits.confidence import confidence_sentence, intervals_table, more_people_sentence
from orcap_app.exhibits.frontier import points_table
from orcap_app.exhibits.reading import reading_table
from orcap_app.exhibits.verdict import negotiation_note, verdict
from orcap_app.planning.blocks import simulation
from orcap_app.planning.blocks.schedule import blocks_of
from orcap_app.planning.rooms import queue
from orcap_app.planning.rooms.frontier import RELIABILITIES, compute_frontier
from orcap_app.report.console import as_text
from orcap_app.report.spreadsheets import write_tables
from orcap_app.study.cautions import IDEAL_WAIT, NO_REGULAR_HOURS
from orcap_app.study.recommendation import Recommendation, recommend
from orcap_app.study.uncertainty import middle, uncertainty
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


def _contract_data(found: Recommendation) -> dict[str, Any]:
    deal, outcome, choice = found.contract, found.decision, found.outcome.choice
    return {
        "reliability": deal and deal.reliability,
        "bonuses": deal.bonuses if deal else dict.fromkeys(party.name for party in found.terms.parties),
        "no_bonus_reliability": {p.name: p.no_bonus_reliability(found.today) for p in found.terms.parties},
        "profit_per_shift": deal and deal.profit,
        "bonus_cost_per_shift": deal and deal.bonus_cost,
        "net_per_shift": deal and deal.net,
        "build_profit_per_shift": outcome.build_profit_per_shift,
        "decision": "extend" if choice.evening else "build" if choice.built_rooms or found.terms_refused else "neither",
        "npv_advantage": outcome.advantage,
        "break_even_years": outcome.years_until_building_wins,
        "break_even_reliability": found.break_even_reliability,
        "bonus_pool_per_shift": outcome.bonus_pool,
        "pays": outcome.pays,
        "unstaffed": [each.name for each in found.unstaffed],
        "refused_by": () if deal else found.outcome.refusers,
    }


def contract(
    plan: File,
    *,
    reliability: float | None = None,
    rankings: File | None = None,
    cards: File | None = None,
    columns: Mapping[str, str] | None = None,
    cells: str | None = None,
    sheet: str | None = None,
    highest_is_best: bool = False,
    win: str | float | None = None,
    confidence: float | None = None,
    evenings_a_week: float | None = None,
) -> Answer:
    """The best contract, or the price of `reliability`. A study's negotiated terms apply unless it is given."""
    study, notes = read_study(plan, marked=False)
    study, read = with_rankings(study, RankingFiles(rankings, cards, columns, cells, sheet, highest_is_best), notes)
    study, notes = with_goal(study, win, confidence, evenings_a_week), mark_of(study) + notes
    if reliability is not None:
        if not 0 <= reliability <= 1:
            raise InputError(f"The reliability must be a share from 0 to 1, not {reliability:g}.")
        study = study.changed(questions=study.questions.changed(promised_reliability=reliability, fixed_bonuses=()))
    with about(plan):
        found = recommend(study)
        data, spread = _contract_data(found), uncertainty(found)
        parts: list[Any] = [
            verdict(found),
            *(plan_text(found.planned) if found.planned else [decision.options_table(found)]),
        ]
        if found.contract:
            parts += [terms.terms_table(found, found.contract), terms.money_table(found, found.contract)]
            parts.append(f"{decision.money_sentence(found)} {decision.break_even_sentence(found)}")
        if found.surveys:
            data["probability_extend"] = spread and spread.probability_extend
            data["reliability_interval"] = spread and middle(spread.reliability)
            shares = {name: found.acceptance.get(name) for name in found.surveys}
            data["acceptance"] = {name: share and share.value for name, share in shares.items()}
            data["acceptance_interval"] = {name: share and (share.low, share.high) for name, share in shares.items()}
        parts += volunteers_text(found)
        if spread and (found.contract or found.outcome.refusers):
            parts += [
                f"{confidence_sentence(found, spread)} {more_people_sentence(found, spread)}",
                intervals_table(found, spread),
            ]
        notes += negotiation_note(found) if reliability is None else []
        return answer(data | reading_data(read), as_text(*parts, *map(reading_table, read)), notes + warnings_of(found))


def report(
    plan: File,
    output: File,
    *,
    rankings: File | None = None,
    cards: File | None = None,
    document: str = "board",
    paper: str | None = None,
    columns: Mapping[str, str] | None = None,
    cells: str | None = None,
    sheet: str | None = None,
    highest_is_best: bool = False,
    win: str | float | None = None,
    confidence: float | None = None,
    evenings_a_week: float | None = None,
) -> Answer:
    """Write the `board` report or the staff `offer` as PDF, or the board's workbook if `output` ends in .xlsx."""
    from orcap_app.report import board, evidence, layout, offer, workbook
    from orcap_app.report.output import start_without_display, write_pdf

    path, kind = Path(output), one_of("document", document, ("board", "offer"))
    if path.suffix.lower() not in (".pdf", ".xlsx" if kind == "board" else ".pdf"):
        raise InputError(f"{path}: the name must end in .pdf, or in .xlsx for the board's workbook.")
    study, notes = read_study(plan, marked=False)
    study, read = with_rankings(study, RankingFiles(rankings, cards, columns, cells, sheet, highest_is_best), notes)
    study, notes = with_goal(study, win, confidence, evenings_a_week), mark_of(study) + notes
    study = study.with_value("printing.paper", one_of("paper", paper or study.printing.paper, ("A4", "Letter")))
    with about(plan):
        gathered = evidence.gather(study) if kind == "board" else None
        found = gathered.answer if gathered else recommend(study)
        pages = board.board_report(gathered) if gathered else offer.staff_offer(found)
    if gathered and path.suffix.lower() == ".xlsx":
        write_tables(path, workbook.workbook_tables(gathered))
    else:
        start_without_display()
        write_pdf(layout.Printout(pages), path)
    if kind == "offer" and not found.outcome.choice.evening:
        notes.append("The recommendation has no evening. This offer is for the best one that there could be.")
    return answer(
        {"file": str(path)} | reading_data(read),
        as_text(verdict(found), *map(reading_table, read), f"Wrote {path}"),
        notes + warnings_of(found),
    )


def _wait_data(wait: simulation.Wait) -> dict[str, Any]:
    return {
        "wait_days": wait.mean and wait.mean.value,
        "wait_days_interval": wait.mean and (wait.mean.low, wait.mean.high),
        "wait_days_90th": wait.ninetieth,
        "endless": wait.endless,
    }


def simulate(
    plan: File, *, days: int | None = None, seed: int | None = None, wait_list_use: float | None = None
) -> Answer:
    """Block time and the wait list. `wait_list_use` replaces every service's own share."""
    study, notes = read_study(plan)
    if wait_list_use is not None and not 0 <= wait_list_use <= 1:
        raise InputError(f"The wait-list use must be a share from 0 to 1, not {wait_list_use:g}.")
    with about(plan):
        held = blocks_of(study.scenario)
    held = held if wait_list_use is None else held.with_wait_list_use(wait_list_use)
    days, seed = (
        study.questions.simulated_days if days is None else days,
        study.questions.seed if seed is None else seed,
    )
    with about(plan):
        outcome = simulation.simulate(held, days, seed)
    rooms = outcome.rooms
    assert rooms is not None
    data = {
        **_wait_data(outcome.overall),
        "services": {name: _wait_data(wait) for name, wait in outcome.services.items()},
        "utilisation": rooms.utilisation,
        "overtime_minutes": rooms.overtime_minutes and rooms.overtime_minutes.value,
        "reliability": rooms.reliability and rooms.reliability.value,
    }
    notes += [f"{name}: the backlog {blocks.ENDLESS}." for name, wait in outcome.services.items() if wait.endless]
    summary = as_text(
        blocks.outcome_sentence(outcome), blocks.outcome_table(outcome), blocks.rooms_table({"Value": outcome})
    )
    return answer(data, summary, notes + blocks.run_cautions(held, days))
