"""Rankings from files, and their fit."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from orcap_app.api._answer import Answer, File, about, answer, one_of
from orcap_app.errors import InputError
from orcap_app.exhibits.survey import METHODS
from orcap_app.exhibits.table import Table
from orcap_app.files.rankings.cards import read_cards
from orcap_app.files.rankings.layout import CardNames, recognise
from orcap_app.files.rankings.reader import Imported, read_rankings
from orcap_app.files.tables.reader import read_table
from orcap_app.report.console import as_text
from orcap_app.wording import count, people, significant
from survey import fitting
from survey.cards import Deck
from survey.estimate import Fit
from survey.rankings import Ranks, Response
from survey.sample import sample_of


def read_survey(
    rankings: File, cards: File, as_levels: Sequence[str] = (), highest_is_best: bool = False, currency: str = "$"
) -> tuple[Deck, Imported, list[str]]:
    deck, notes = read_cards(read_table(Path(cards)), tuple(as_levels), currency)
    table, names = read_table(Path(rankings)), CardNames(deck)
    found = read_rankings(table.path, recognise(table, names), names, highest_is_best)
    rejections = [f"{table.path}, row {each.row}: not used, because {each.reason}." for each in found.rejected]
    if all(response.excluded for response in found.responses):
        raise InputError("\n".join([f"{table.path}: no row holds a usable ranking.", *rejections[:5]]))
    if excluded := sum(response.excluded for response in found.responses):
        rejections.append(f"{table.path}: {people(excluded)} marked as excluded, and left out.")
    return deck, found, [*notes, *table.notes, *rejections]


def _seen_only(deck: Deck, response: Response) -> tuple[Deck, Ranks]:
    ranked = [index for index, rank in enumerate(response.ranks) if rank is not None]
    return deck.only(ranked), tuple(response.ranks[index] for index in ranked)


def _table(name: str, fit: Fit) -> Table:
    rows = [
        (term, significant(value, 4), significant(error))
        for term, value, error in zip(fit.terms, fit.coefficients, fit.standard_errors, strict=True)
    ]
    return Table(
        f"{name}: {count(fit.respondents, 'respondent')}, by {fit.method}",
        ("Attribute", "Coefficient", "Standard error"),
        rows,
    )


def fit(
    rankings: File, cards: File, *, method: str = "logit", as_levels: Sequence[str] = (), highest_is_best: bool = False
) -> Answer:
    """Utilities per category. Numeric columns named in `as_levels` get a coefficient per level."""
    estimator = one_of("method", method, METHODS)
    deck, found, notes = read_survey(rankings, cards, as_levels, highest_is_best)
    responses = [response for response in found.responses if not response.excluded]
    rankers = Counter(card for r in responses for card, rank in enumerate(r.ranks) if rank is not None)
    personal = len(responses) > 2 and max(rankers.values()) == 1
    notes += (
        ["No two people ranked the same card, so each is compared on their own cards."] if personal else found.notes
    )
    fits = {}
    for name in dict.fromkeys(response.category for response in responses):
        answers = [_seen_only(deck, r) if personal else (deck, r.ranks) for r in responses if r.category == name]
        with about(f"{Path(rankings)}, category {name}"):
            fits[name] = fitting.fit(sample_of(answers), estimator)
        notes += [f"{name}: {note}." for note in fits[name].notes]
    categories = {
        name: {
            "method": own.method,
            "respondents": own.respondents,
            "coefficients": dict(zip(own.terms, own.coefficients.tolist(), strict=True)),
            "standard_errors": dict(zip(own.terms, own.standard_errors.tolist(), strict=True)),
            "log_likelihood": own.log_likelihood,
        }
        for name, own in fits.items()
    }
    data = {"categories": categories, "skipped": [vars(each) for each in found.rejected]}
    return answer(data, as_text(*(_table(name, own) for name, own in fits.items())), notes)
