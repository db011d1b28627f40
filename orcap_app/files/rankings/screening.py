"""The rows of an export that are nobody's finished answer: previews, summaries and forms left undone."""

from collections.abc import Callable

from orcap_app.files.rankings.roles import CARD, CATEGORY, RESPONDENT, Layout
from orcap_app.files.tables.reading import Reading
from orcap_app.files.tables.rows import Row
from orcap_app.files.vocabulary import says
from orcap_app.wording import people, some
from survey.cards import Deck
from survey.names import fold
from survey.rankings import Response

# Qualtrics' codes for a preview, a test, spam, a spam preview and an offline preview.
_TRIAL_CODES = {"1", "2", "8", "9", "17"}
_MORE_THAN_CHANCE, _FEWEST_CARDS = 2, 6


def _is_trial(layout: Layout, column: int) -> Callable[[str], bool]:
    coded = fold(layout.titles[column]) != "distributionchannel" and "finished" in map(fold, layout.titles)
    return lambda cell: says("trial_response", cell) or (coded and cell in _TRIAL_CODES)


def _is_unfinished(layout: Layout, column: int) -> Callable[[str], bool]:
    key = fold(layout.titles[column])
    if key == "progress":
        return lambda cell: cell.rstrip("%").isdecimal() and cell.rstrip("%") != "100"
    return (lambda cell: not cell) if "date" in key else lambda cell: says("unfinished", cell)


def _is_summary(layout: Layout, row: Row) -> bool:
    return any(
        says("total", row[column])
        for column in {0, layout.column(RESPONDENT), layout.column(CATEGORY)} - {layout.column(CARD)}
    )


def screened_out(layout: Layout, reading: Reading) -> dict[int, str]:
    """The reason for each such row, by its number. A mark that every row has is pointed out, and leaves none out."""
    found = {row.number: "it is a summary, not a person" for row in layout.rows if _is_summary(layout, row)}
    marks = [(column, _is_trial, "a preview, a test or spam") for column in layout.named("kind")]
    marks += [(column, _is_unfinished, "not finished") for column in layout.named("finished")]
    for column, test_for, what in marks:
        test, title = test_for(layout, column), layout.titles[column]
        marked = [row for row in layout.rows if test(row[column])]
        if marked and len(marked) == len(layout.rows):
            reading.warn(f"“{title}” marks every row as {what}. They are all read.")
        else:
            found = {row.number: f"“{title}” marks it as {what}" for row in marked} | found
    return found


def warn_if_untouched(responses: list[Response], rows: list[str], deck: Deck, reading: Reading) -> None:
    """A form takes a ranking that was handed in as it was shown. `rows` has the place of each response."""
    as_listed = tuple(deck.shuffled.index(card) + 1 for card in deck.cards)
    untouched = [row for row, response in zip(rows, responses, strict=True) if response.ranks == as_listed]
    if len(untouched) >= _MORE_THAN_CHANCE and len(deck.cards) >= _FEWEST_CARDS:
        reading.warn(
            f"{people(len(untouched)).capitalize()} left the cards in the order in which the form lists them, and may "
            f"not have ranked them. If so, delete their answers: row {some(untouched)}."
        )
