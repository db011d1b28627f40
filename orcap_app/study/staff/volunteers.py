"""Whom a study's terms must win in each category, and how many they do."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from orcap_app.planning.expansion.contract.pledges import Pledges
from orcap_app.planning.expansion.contract.population import EVEN_ODDS, Population, Range, range_of
from orcap_app.planning.expansion.contract.rota import Rota, Target
from orcap_app.planning.expansion.week.limits import working_days_a_week
from orcap_app.planning.inputs import Category
from orcap_app.progress import Progress, stage, unwatched
from orcap_app.study.model import Study
from orcap_app.study.staff.utilities import CategoryUtility

_CEILING_THAT_MATTERS = 0.9


def evenings_each(study: Study) -> float:
    """Shifts a week, which cannot be more than there are working days."""
    return min(study.questions.evenings_a_week, working_days_a_week(study.scenario.hospital))


def rota_of(study: Study, category: Category) -> Rota | None:
    return Rota(category.headcount, study.questions.evenings_a_week) if category.headcount else None


def _target(study: Study, entry: CategoryUtility, progress: Progress) -> Target | None:
    rota, must_win = rota_of(study, entry.category), study.questions.must_win
    if entry.survey and must_win == "share":
        return Target(entry.survey.population(progress), False, study.questions.share_to_win, rota)
    if entry.survey and rota and must_win == "rota":
        return Target(entry.survey.population(progress), False, None, rota, study.questions.rota_confidence)
    return Target(entry.survey.population(progress) if entry.survey else None, rota=rota) if rota else None


def targets(study: Study, staffed: Sequence[CategoryUtility], progress: Progress = unwatched) -> dict[str, Target]:
    """A category that is left out is won at its average utility."""
    if study.scenario.need is None and study.questions.must_win == "average":
        return {}  # The paper's own question, whose figures scripts rely on. Its verdict still heeds the rota.
    found = {
        entry.name: _target(study, entry, stage(progress, at / len(staffed), (at + 1) / len(staffed)))
        for at, entry in enumerate(staffed)
    }
    return {name: target for name, target in found.items() if target}


@dataclass(frozen=True)
class Turnout:
    """One category's answer to some terms. A share needs rankings, and a rota needs a headcount."""

    name: str
    share: Range | None
    headcount: int | None = None
    needed: int | None = None
    volunteers: Range | None = None
    chance_filled: float | None = None
    ceiling: float | None = None
    """The share who have any price, where more have none than slips would explain."""
    pledges: Pledges | None = None
    """Answers to an offer. The share, the volunteers and the chance are then theirs, or else no more than theirs."""


def _ceiling(population: Population) -> float | None:
    ceiling = range_of(population.ceiling).value
    return ceiling if population.never and ceiling < _CEILING_THAT_MATTERS * (1 - population.lost_by_chance) else None


def predicted(study: Study, entry: CategoryUtility, rooms: int, days: int, change: float, bonus: float) -> Turnout:
    rota, people = rota_of(study, entry.category), rooms * entry.category.staff_per_room
    found = Turnout(entry.name, None, entry.category.headcount, rota.needs(people, days) if rota else None)
    if entry.survey is None:
        return replace(found, chance_filled=0 if rota and rota.needs(people, days) > rota.headcount else None)
    population = entry.survey.population()
    found = replace(found, share=range_of(population.shares(change, bonus)), ceiling=_ceiling(population))
    if rota is None:
        return found
    counts = population.volunteers(change, bonus, rota.headcount)
    return replace(found, volunteers=range_of(counts), chance_filled=float((counts >= rota.needs(people, days)).mean()))


def answered(prediction: Turnout, pledges: Pledges, people: float, days: int, yeses_hold: bool) -> Turnout:
    """Yeses that hold take the place of the prediction. Where they do not, the noes still limit it."""
    share, volunteers = range_of(pledges.volunteers / pledges.headcount), range_of(pledges.volunteers)
    chance = pledges.chance_filled(people, days)
    if yeses_hold:
        return replace(
            prediction, share=share, volunteers=volunteers, chance_filled=chance, ceiling=None, pledges=pledges
        )
    if prediction.chance_filled is not None:
        at_most: float | None = min(chance, prediction.chance_filled)
    else:  # With no prediction, the noes can only rule the rota out.
        at_most = chance if chance < EVEN_ODDS else None
    return replace(
        prediction,
        share=prediction.share and min(prediction.share, share),
        volunteers=prediction.volunteers and min(prediction.volunteers, volunteers),
        chance_filled=at_most,
        pledges=pledges,
    )
