"""The `fit` command."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from orcap_app.api._answer import Answer, File, about, answer, one_of, skipped_data
from orcap_app.api._rankings import RankingFiles
from orcap_app.errors import InputError
from orcap_app.exhibits.reading import reading_table
from orcap_app.exhibits.survey.fit import fit_table
from orcap_app.exhibits.survey.utilities import METHODS
from orcap_app.files.rankings.cards import SHIFT_NAMES, attribute_key, is_optional_kind, names_optional_kinds
from orcap_app.files.rankings.reader import Imported
from orcap_app.files.studies import StudyFile
from orcap_app.planning.sources import KINDS
from orcap_app.report.console import as_text
from orcap_app.study.cards.shift_deck import DAY, SHIFT
from orcap_app.study.staff.utilities import groups_of
from survey import fitting
from survey.cards import Deck
from survey.estimate import Fit
from survey.names import fold
from survey.rankings import NOT_SCORED, Ranks, Response
from survey.sample import Sample, sample_of


def _seen_only(deck: Deck, response: Response) -> tuple[Deck, Ranks]:
    ranked = [index for index, rank in enumerate(response.ranks) if rank not in (None, NOT_SCORED)]
    return deck.only(ranked), tuple(response.ranks[index] for index in ranked)


def _shifts_against_day(deck: Deck) -> dict[str, dict[str, float]]:
    """A fit keeps the file's own names. These are the plan's kinds of shift in them, where they differ."""
    found: dict[str, dict[str, float]] = {}
    for attribute in deck.attributes:
        shifts = {SHIFT_NAMES.get(fold(str(level))): f"{attribute.name}={level}" for level in attribute.levels}
        if is_optional_kind(key := attribute_key(attribute.name), attribute.levels):
            found[key] = {attribute.name: 1}
        elif fold(attribute.name) == SHIFT and names_optional_kinds(shifts):
            found |= {kind: {shifts[kind]: 1, shifts[DAY]: -1} for kind in KINDS if kind in shifts}
    return found


def _fit_data(fit: Fit, also: dict[str, dict[str, float]]) -> dict[str, Any]:
    tests = {name: fit.test(fit.weights(**weights)) for name, weights in also.items()} | fit.tests
    return {
        "method": fit.method,
        "respondents": fit.respondents,
        "coefficients": {term: test.value for term, test in tests.items()},
        "standard_errors": {term: test.error for term, test in tests.items()},
        "t_values": {term: test.t if fit.has_tests else None for term, test in tests.items()},
        "p_values": {term: test.p if fit.has_tests else None for term, test in tests.items()},
        "intervals": {term: (test.low, test.high) for term, test in tests.items()},
        "degrees_of_freedom": fit.freedom if fit.has_tests else None,
        "log_likelihood": fit.log_likelihood,
    }


def _mark(responses: Sequence[Response]) -> list[str]:
    simulated = any(response.source == "simulated" and not response.excluded for response in responses)
    return ["Simulated rankings: for illustration only."] * simulated


def _study_samples(path: File, notes: list[str]) -> dict[str, Sample]:
    if Path(path).suffix.lower() != ".orcap":
        raise InputError(f"{path}: a file of rankings needs its cards (--cards). Only a study (.orcap) has its own.")
    study = StudyFile.open(Path(path)).study
    if not (groups := groups_of(study.responses, study.decks)):
        raise InputError(f"{path}: the study has no rankings that count.")
    notes += _mark(study.responses)
    return {group.name: group.sample for group in groups.values()}


def _file_samples(deck: Deck, found: Imported, notes: list[str]) -> Iterator[tuple[str, list[tuple[Deck, Ranks]]]]:
    responses = [response for response in found.responses if not response.excluded]
    notes += _mark(responses)
    rankers = Counter(card for r in responses for card, rank in enumerate(r.ranks) if rank not in (None, NOT_SCORED))
    personal = len(responses) > 2 and max(rankers.values()) == 1
    notes += (
        ["No two people ranked the same card, so each is compared on their own cards."] if personal else found.notes
    )
    for name in dict.fromkeys(response.category for response in responses):
        yield name, [_seen_only(deck, r) if personal else (deck, r.ranks) for r in responses if r.category == name]


def fit(
    rankings: File,
    cards: File | None = None,
    *,
    method: str = "logit",
    as_levels: Sequence[str] = (),
    highest_is_best: bool = False,
    columns: Mapping[str, str] | None = None,
    cells: str | None = None,
    sheet: str | None = None,
) -> Answer:
    """Utilities per category, from a file and its cards or from a study. Columns in `as_levels` get one per level."""
    estimator, notes, found = one_of("method", method, METHODS), list[str](), None
    also: dict[str, dict[str, float]] = {}
    if cards is None:
        samples = _study_samples(rankings, notes)
        if as_levels or highest_is_best or columns or cells or sheet:
            raise InputError(f"{rankings}: a study's rankings are already read, so only --method applies to them.")
    else:
        deck, found, notes = RankingFiles(rankings, cards, columns, cells, sheet, highest_is_best).read(
            as_levels, every_kind=False
        )
        also = _shifts_against_day(deck)
        with about(rankings):
            samples = {name: sample_of(answers) for name, answers in _file_samples(deck, found, notes)}
    fits = {}
    for name, sample in samples.items():
        with about(f"{Path(rankings)}, category {name}"):
            fits[name] = fitting.fit(sample, estimator)
        notes += [f"{name}: {note}." for note in fits[name].notes]
    data = {
        "categories": {name: _fit_data(own, also) for name, own in fits.items()},
        "skipped": skipped_data(found.rejected if found else ()),
        "reading": [str(each) for each in found.reading.decisions] if found else [],
    }
    return answer(
        data,
        as_text(*(fit_table(name, own) for name, own in fits.items()), reading_table(found.reading) if found else ""),
        notes,
    )
