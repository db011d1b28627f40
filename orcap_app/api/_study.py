"""The study that a command works on: a scenario or study file, with rankings from other files."""

from dataclasses import dataclass
from pathlib import Path

from orcap_app.api._answer import File, one_of
from orcap_app.api._rankings import RankingFiles
from orcap_app.errors import InputError
from orcap_app.files.plans import read_plan
from orcap_app.files.rankings.cards import require_shift_cards
from orcap_app.files.tables.reading import Reading
from orcap_app.planning.sources import EVENING, KINDS
from orcap_app.study.cautions.general import illustrative, mark_words
from orcap_app.study.model import Study
from orcap_app.study.recommendation import Recommendation
from orcap_app.wording import listed
from survey.names import category_key


def mark_of(study: Study) -> list[str]:
    return [f"{mark_words('', made_up)}."] if (made_up := illustrative(study)) else []


def read_study(plan: File) -> tuple[Study, list[str]]:
    """For the commands that do not depend on the staff's views."""
    study, notes = read_plan(Path(plan))
    return study, notes + (mark_of(study) if study.scenario.category else [])


def _with_rankings(study: Study, files: RankingFiles, notes: list[str]) -> tuple[Study, list[Reading]]:
    if not files.given:
        return study, []
    deck, found, read = files.read(
        currency=study.currency, known=[category.name for category in study.scenario.category]
    )
    require_shift_cards(deck, Path(str(files.cards)))
    planned = {category_key(category.name): category.name for category in study.scenario.category}
    ranked = {category_key(response.category): response.category for response in found.responses}
    if not planned.keys() & ranked.keys():
        raise InputError(
            f"{found.reading.path}: its categories ({listed(list(ranked.values()))}) are none of the plan's "
            f"({listed(list(planned.values())) or 'it has none'})."
        )
    notes += [
        *read,
        *found.notes,
        *(f"{ranked[key]}: ranked, but not a category of the plan." for key in ranked if key not in planned),
    ]
    kept = tuple(response for response in study.responses if category_key(response.category) not in ranked)
    typed = tuple(name for name in study.typed_categories if category_key(name) not in ranked)
    matched = (response for response in found.responses if category_key(response.category) in planned)
    return study.changed(responses=kept, typed_categories=typed).with_responses(matched, [deck]), [found.reading]


@dataclass(frozen=True)
class WhomToWin:
    """Whatever is None stays as the study has it."""

    win: str | float | None
    """`average`, `rota` or a share."""
    confidence: float | None
    evenings_a_week: float | None

    def applied_to(self, study: Study) -> Study:
        is_share = isinstance(self.win, int | float)
        if self.win is not None:
            must_win = "share" if is_share else one_of("win", str(self.win), ("average", "rota"))
            study = study.with_value("questions.must_win", must_win)
        for argument, key, value in (
            ("win", "share_to_win", self.win if is_share else None),
            ("confidence", "rota_confidence", self.confidence),
            ("evenings_a_week", "evenings_a_week", self.evenings_a_week),
        ):
            try:
                study = study if value is None else study.with_value(f"questions.{key}", value)
            except InputError as error:
                raise InputError(f"{argument}: {error}") from None
        return study


def open_study(plan: File, rankings: RankingFiles, goal: WhomToWin) -> tuple[Study, list[Reading], list[str]]:
    """The study with the caller's rankings and goal, how their file was read, and warnings."""
    study, notes = read_plan(Path(plan))
    study, readings = _with_rankings(study, rankings, notes)
    return goal.applied_to(study), readings, notes


def about_shift(found: Recommendation, shift: str | None) -> Recommendation:
    """The kind of shift that the caller has asked for, which the scenario must permit."""
    if shift is None:
        return found
    kind = one_of("shift", shift, KINDS)
    if kind not in found.study.scenario.kinds:
        cause = f"has no [{kind.section}] section"
        if found.study.scenario.states(kind):
            cause = f"already has day lists on {kind.plural}"
        elif kind == EVENING:
            cause = "permits no evenings ([need] evenings = [])"
        raise InputError(f"There is no {kind.noun} to describe, because the scenario {cause}.")
    return found.about(kind)
