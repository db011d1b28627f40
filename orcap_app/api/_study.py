"""The study that a command works on: a scenario or study file, with rankings from other files."""

from pathlib import Path

from orcap_app.api._answer import File, one_of
from orcap_app.api._rankings import RankingFiles
from orcap_app.errors import InputError
from orcap_app.files.plans import read_plan
from orcap_app.files.rankings.cards import require_shift_cards
from orcap_app.files.tables.reading import Reading
from orcap_app.study.cautions import illustrative
from orcap_app.study.model import Study
from orcap_app.wording import listed
from survey.names import category_key


def mark_of(study: Study) -> list[str]:
    return [f"{mark}: for illustration only."] if (mark := illustrative(study)) else []


def read_study(plan: File, marked: bool = True) -> tuple[Study, list[str]]:
    study, notes = read_plan(Path(plan))
    return study, notes + mark_of(study) * (marked and bool(study.scenario.category))


def with_rankings(study: Study, files: RankingFiles, notes: list[str]) -> tuple[Study, list[Reading]]:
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


def with_goal(study: Study, win: str | float | None, confidence: float | None, evenings_a_week: float | None) -> Study:
    """`win` is `average`, `rota` or a share."""
    is_share = isinstance(win, int | float)
    changes = {
        "win": ("share_to_win", win if is_share else None),
        "confidence": ("rota_confidence", confidence),
        "evenings_a_week": ("evenings_a_week", evenings_a_week),
    }
    if win is not None:
        study = study.with_value(
            "questions.must_win", "share" if is_share else one_of("win", str(win), ("average", "rota"))
        )
    for name, (key, value) in changes.items():
        try:
            study = study if value is None else study.with_value(f"questions.{key}", value)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    return study
