"""The `simulate` command."""

from typing import Any

from orcap_app.api._answer import Answer, File, about, answer
from orcap_app.api._study import read_study
from orcap_app.errors import InputError
from orcap_app.exhibits.rooms import blocks
from orcap_app.planning.blocks import simulation
from orcap_app.planning.blocks.schedule import blocks_of
from orcap_app.progress import command_progress
from orcap_app.report.console import as_text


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
    days = study.questions.simulated_days if days is None else days
    seed = study.questions.seed if seed is None else seed
    with about(plan):
        outcome = simulation.simulate(held, days, seed, progress=command_progress.get())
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
        blocks.outcome_sentence(outcome, study.scenario),
        blocks.outcome_table(outcome),
        blocks.rooms_table({"Value": outcome}),
    )
    return answer(data, summary, notes + blocks.run_cautions(held, days))
