"""Everything that the board report and the workbook rest on, computed once."""

from dataclasses import dataclass, replace

from orcap_app.errors import InputError
from orcap_app.exhibits.plan.efficiency import efficiency_sentences
from orcap_app.exhibits.plan.overrun import overrun_sentence
from orcap_app.exhibits.plan.verdict import verdict
from orcap_app.exhibits.plan.waiting import standard_sentence
from orcap_app.planning.blocks.findings import Reallocation, WaitListFindings, reallocate, wait_list_findings
from orcap_app.planning.blocks.schedule import blocks_of
from orcap_app.planning.expansion.outcome import ByPromise
from orcap_app.planning.expansion.sensitivity import Swing
from orcap_app.planning.expansion.years.growth import GrowthRange, growth_range
from orcap_app.planning.rooms.day import Day, today
from orcap_app.planning.rooms.frontier import Frontier, compute_frontier
from orcap_app.progress import Progress, stage, unwatched
from orcap_app.study.model import Study
from orcap_app.study.recommendation import Recommendation, recommend
from orcap_app.study.replanning import with_each_input_moved, with_other_respondents
from orcap_app.study.settings import Printing
from orcap_app.study.uncertainty import Uncertainty


@dataclass(frozen=True)
class Evidence:
    """A part that cannot be computed holds the reason in its place, so that it does not stop the report."""

    answer: Recommendation
    spread: Uncertainty | None
    swings: list[Swing]
    curves: ByPromise | None
    """Of a typed evening, unless they would give a small group's views away."""
    growth: GrowthRange | None
    efficiency: list[str]
    """What shorter cases would be worth, and how far the plan counts on fuller lists."""
    standard: str
    """What the waiting standard costs. This and the next are empty where there is nothing to say."""
    overrun: str
    rooms: tuple[Frontier, Day] | str
    blocks: tuple[WaitListFindings, Reallocation] | str | None
    """None when the scenario has no services, or the section is not wanted."""


def _substance(study: Study) -> Study:
    """The study without what only changes the wording of a report."""
    sections = tuple(section for section in study.printing.sections if section == "block_time")
    return study.with_value("scenario.hospital.name", "").changed(
        printing=Printing(sections=sections), origins=(), saved=()
    )


def gather(study: Study, progress: Progress = unwatched, earlier: Evidence | None = None) -> Evidence:
    """`earlier` evidence is used again if it still holds."""
    if earlier and _substance(earlier.answer.study) == _substance(study):
        return replace(earlier, answer=recommend(study, allow_provisional=True).for_print())
    answer = recommend(study, stage(progress, 0, 0.1), allow_provisional=True)
    asked, hospital = study.questions, study.scenario.hospital
    if answer.terms_refused:
        raise InputError(verdict(answer))
    answer.with_populations(stage(progress, 0.1, 0.2))
    spread = with_other_respondents(answer, stage(progress, 0.2, 0.3))
    moved = with_each_input_moved(answer, stage(progress, 0.3, 0.7))
    growth = growth_range(answer.planned.plan, stage(progress, 0.7, 0.8)) if answer.planned else None
    efficiency = efficiency_sentences(answer.planned.plan, lambda _: progress(0.8)) if answer.planned else []
    standard = overrun = ""
    if answer.follows_the_best:
        plan = answer.outcome.plan
        standard, overrun = standard_sentence(plan), overrun_sentence(plan, lambda _: progress(0.8))
    rooms: tuple[Frontier, Day] | str
    blocks: tuple[WaitListFindings, Reallocation] | str | None = None
    try:
        rooms = compute_frontier(hospital), today(hospital)
    except InputError as error:
        full = hospital.arrivals_per_day >= hospital.rooms * hospital.cases_per_room
        rooms = "More cases arrive than today's rooms can take, so the queue grows without end." if full else str(error)
    if study.scenario.service and "block_time" in study.printing.sections:
        try:
            run = blocks_of(study.scenario), asked.simulated_days, asked.seed
            blocks = (wait_list_findings(*run, stage(progress, 0.8, 0.95)), reallocate(*run, stage(progress, 0.95, 1)))
        except InputError as error:
            blocks = str(error)
    answer = answer.for_print()
    curves = None if answer.planned or answer.hidden else answer.outcome.by_promise()
    moved = [swing for swing in moved if swing.category not in answer.hidden]
    spread = spread and spread.without(answer.hidden)
    return Evidence(answer, spread, moved, curves, growth, efficiency, standard, overrun, rooms, blocks)
