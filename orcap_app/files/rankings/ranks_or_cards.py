"""Under numbered headings, is a 3 in the first column the rank of card 1, or the card in first place?"""

import re
from dataclasses import replace

import numpy as np
from scipy.special import stdtrit

from orcap_app.files.rankings.names import CardNames, rank_text
from orcap_app.files.rankings.questions import Question
from orcap_app.files.rankings.scores import is_rank_code, numbers_in, shapes_of
from orcap_app.files.tables.numbers import is_number
from orcap_app.files.tables.reading import Reading, Undecided
from orcap_app.files.tables.rows import Row
from orcap_app.files.vocabulary import says
from survey.cards import Floats

MEANINGS = {"ranks": "the rank of the column's card", "cards": "the card in the column's place"}
_SURE = 0.995


def _by_heading(question: Question) -> str | None:
    heading = question.headings[0]
    before = re.sub(r"\d+\D*$", "", heading).rstrip()
    if heading.isdigit() or says("names_a_card", before):
        return "ranks"
    item = heading.rpartition("[")[2].rpartition(" - ")[2]
    return "cards" if says("names_a_place", item) or re.match(r"1st|first", item, re.IGNORECASE) else None


def _by_shape(question: Question, rows: list[Row], names: CardNames) -> str | None:
    """Only ranks have words, ties or gaps, and only cards go beyond the number of answers."""
    if not all(map(names.of, question.columns.values())):
        return "cards"
    votes = {"ranks": 0, "cards": 0}
    for cells in filter(any, map(question.answers, rows)):
        given = [cell for cell in cells if cell and cell != "0" and not cell.startswith("-")]
        as_cards = (
            cells[: len(given)] == given
            and len(set(given)) == len(given)
            and all(map(is_number, given))
            and all(map(names.of, given))
        )
        as_ranks = all(rank_text(cell).isdecimal() and int(rank_text(cell)[:9]) <= len(given) for cell in given)
        votes["ranks"] += as_ranks and not as_cards
        votes["cards"] += as_cards and not as_ranks
    ahead, behind = sorted(votes, key=votes.__getitem__, reverse=True)
    return ahead if votes[ahead] >= max(2, len(rows) / 5, 5 * votes[behind]) else None


def _sense(ranks: Floats, names: CardNames) -> Floats:
    """For each person: how far they agree with the others, and how far the cards' attributes explain their ranks."""
    scores = ranks - ranks.mean(axis=1, keepdims=True)
    scores /= np.linalg.norm(scores, axis=1, keepdims=True)
    agreement = (scores @ scores.sum(axis=0) - 1) / (len(scores) - 1)
    attributes = names.deck.matrix - names.deck.matrix.mean(axis=0)
    attributes /= np.maximum(np.linalg.norm(attributes, axis=0), 1e-12)
    return np.asarray(agreement + ((scores @ attributes @ np.linalg.pinv(attributes)) ** 2).sum(axis=1))


def _by_sense(question: Question, rows: list[Row], names: CardNames) -> str | None:
    """Real rankings agree with each other and follow the cards; read the wrong way round, they do neither."""
    size = len(names.deck.cards)
    whole = [str(at + 1) for at in range(size)]
    if sorted(question.columns.values()) != sorted(whole) or sorted(names.deck.labels) != sorted(whole):
        return None
    columns = sorted(question.columns, key=lambda column: int(question.columns[column]))
    full = [[int(row[c]) for c in columns] for row in rows if sorted(row[c] for c in columns) == sorted(whole)]
    if len(full) < 3:
        return None
    cards = [int(label) - 1 for label in names.deck.labels]
    lead = _sense(np.array(full, float)[:, cards], names) - _sense(
        np.argsort(full, axis=1)[:, cards].astype(float), names
    )
    if abs(lead.mean()) <= max(stdtrit(len(lead) - 1, _SURE) * lead.std(ddof=1) / np.sqrt(len(lead)), 0.15):
        return None
    return "ranks" if lead.mean() > 0 else "cards"


def _holds_scores(question: Question, rows: list[Row], names: CardNames) -> bool:
    """A column for each card, with numbers that are neither ranks nor an order of different cards."""
    size = len(names.deck.cards)
    if len(question.columns) < size:
        return False
    answers = [cells for cells in map(question.answers, rows) if any(cells)]
    numbers = numbers_in({cell for cells in answers for cell in cells})
    if not shapes_of(([numbers[cell] for cell in cells if cell in numbers] for cells in answers), size).are_scores():
        return False
    by_position, orders = replace(names, by_position=True), 0
    for cells in answers:
        cards = [by_position.of(cell) for cell in cells if cell in numbers and not is_rank_code(numbers[cell], size)]
        orders += None not in cards and len(set(cards)) == len(cards)
    return 2 * orders < len(answers)


def _decide(question: Question, rows: list[Row], names: CardNames, reading: Reading) -> tuple[str, str]:
    where = f"under “{question.headings[0][-60:]}” and the like"
    doubt = f"The numbers {where} could be each card's rank, or the order of the cards by place."
    if not all(label.isdigit() for label in names.deck.labels):
        raise Undecided(
            reading.path,
            f"{doubt} Either way, the cards would be numbered as they stand in the deck.",
            "--cells ",
            tuple(MEANINGS),
        )
    heading, shape = _by_heading(question), _by_shape(question, rows, names)
    if heading == "ranks" and len(question.columns) < len(names.deck.cards):
        return heading, "by the headings"
    if len(question.columns) < len(names.deck.cards):
        return "cards", "there are fewer columns than cards"
    values = shape or _by_sense(question, rows, names)
    if heading and values in (None, heading):
        return heading, "by the headings"
    if heading or not values:
        raise Undecided(
            reading.path, doubt + " The headings and the values disagree." * bool(heading), "--cells ", tuple(MEANINGS)
        )
    if shape:
        return shape, "by the ties, gaps and words in the cells"
    other = "cards" if values == "ranks" else "ranks"
    reading.warn(
        f"{doubt} Each is taken as {MEANINGS[values]}, because people then agree far more with each other and with the "
        f"cards. If that is wrong, say --cells {other}."
    )
    return values, "people then agree far more"


def settled(question: Question, rows: list[Row], names: CardNames, stated: str | None, reading: Reading) -> Question:
    """The question with its numbers told as ranks or as cards."""
    if question.cells != "numbers":
        return question
    if stated or not _holds_scores(question, rows, names):
        cells, why = (stated, "as stated") if stated else _decide(question, rows, names, reading)
        reading.decide("Each number", MEANINGS[cells], why)
        if cells == "cards":
            return replace(question, cells="cards")
    elif not all(map(names.of, question.columns.values())):
        reading.warn("The headings number the cards, so they are taken in the order in which they stand in the deck.")
    cards = {column: replace(names, by_position=True).of(number) for column, number in question.columns.items()}
    return replace(question, cells="ranks", columns={column: card for column, card in cards.items() if card})
