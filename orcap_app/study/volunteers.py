"""Whom a study's terms must win in each category, and how many they do."""

from collections.abc import Sequence
from dataclasses import dataclass

from orcap_app.planning.expansion.acceptance import Range, Rota, Target, range_of
from orcap_app.planning.inputs import Category
from orcap_app.progress import Progress, stage, unwatched
from orcap_app.study.model import Study
from orcap_app.study.settings import MustWin
from orcap_app.study.utilities import CategoryUtility

_WEEKS_A_YEAR = 52


def rota_of(study: Study, category: Category) -> Rota | None:
    a_week = study.scenario.hospital.working_days_per_year / _WEEKS_A_YEAR
    return Rota(category.headcount, max(a_week / study.questions.evenings_a_week, 1)) if category.headcount else None


def _target(study: Study, entry: CategoryUtility, must_win: MustWin, progress: Progress) -> Target | None:
    # A typed evening on the average member's terms is the paper's own question, so its rota is only reported.
    rota = rota_of(study, entry.category) if study.scenario.need or must_win != "average" else None
    if entry.survey and must_win == "share":
        return Target(entry.survey.population(progress), False, study.questions.share_to_win, rota)
    if entry.survey and rota and must_win == "rota":
        return Target(entry.survey.population(progress), False, None, rota, study.questions.rota_confidence)
    return Target(entry.survey.population(progress) if entry.survey else None, rota=rota) if rota else None


def targets(
    study: Study, staffed: Sequence[CategoryUtility], must_win: MustWin, progress: Progress = unwatched
) -> dict[str, Target]:
    """A category that is left out is won at its average utility."""
    found = {
        entry.name: _target(study, entry, must_win, stage(progress, at / len(staffed), (at + 1) / len(staffed)))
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


def turnout(study: Study, entry: CategoryUtility, rooms: int, change: float, bonus: float) -> Turnout:
    rota, population = rota_of(study, entry.category), entry.survey.population() if entry.survey else None
    share = range_of(population.shares(change, bonus)) if population else None
    if rota is None:
        return Turnout(entry.name, share)
    needed = rota.needs(rooms * entry.category.staff_per_room)
    if population is None:
        return Turnout(entry.name, None, rota.headcount, needed, None, 0 if needed > rota.headcount else None)
    counts = population.volunteers(change, bonus, rota.headcount)
    return Turnout(entry.name, share, rota.headcount, needed, range_of(counts), float((counts >= needed).mean()))
