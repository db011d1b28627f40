"""Whether a survey was made from this deck, as far as its options spell out their cards."""

import os
from collections.abc import Sequence

from orcap_app.errors import InputError
from orcap_app.files.rankings.names import CardNames
from orcap_app.files.rankings.roles import ORDER, PLACE, RANK_OF, Layout
from orcap_app.files.tables.reading import Reading, quoted
from orcap_app.files.tables.rows import TableFile
from survey.cards import Deck

_ROWS_READ = 10


def deck_that_made(table: TableFile, decks: Sequence[Deck]) -> Deck:
    """The one whose labels and wordings the file has most often together; of equals, the first."""
    cells = {cell for sheet in table.sheets for row in sheet.rows[:_ROWS_READ] for cell in row.cells}
    texts = {item.strip() for cell in cells for item in cell.split(";")}

    def agreement(deck: Deck) -> tuple[int, int]:
        names = CardNames(deck)
        described = {text: cards for text in texts if (cards := names.wordings.cards_in(text))}
        labelled = [own[0] in cards for text, cards in described.items() if (own := names.in_heading(text))]
        return len(described), sum(labelled)

    return max(decks, key=agreement)


def _options(layout: Layout, names: CardNames) -> dict[str, str | None]:
    """Each text that stands for a card, with that card. The question before it may describe today's shift."""
    headed = {
        layout.titles[at]: role.removeprefix(RANK_OF) for at, role in layout.roles.items() if role.startswith(RANK_OF)
    }
    question = os.path.commonprefix(list(headed))  # noqa: RUF071
    options: dict[str, str | None] = {title[len(question) :]: card for title, card in headed.items()}
    for column, role in layout.roles.items():
        cells = [row[column] for row in layout.rows[:_ROWS_READ]]
        if role.startswith(PLACE):
            options |= {cell: names.of(cell) for cell in cells}
        elif role == ORDER:
            options |= {item: names.of(item) for cell in cells for group in names.order(cell) for item in group}
    return options


def require_this_deck(layout: Layout, names: CardNames, reading: Reading) -> None:
    """One option that differs may be a slip of the pen, and gets a warning. So do columns that were stated."""
    options = _options(layout, names)
    unlike = [text for text, card in options.items() if card and names.wordings.contradicts(text, card)]
    if not unlike:
        return
    doubt = f"{quoted(unlike[:1])} does not describe card {options[unlike[0]]} of this deck"
    if len({options[text] for text in unlike}) > 1 and not layout.stated.gives_the_answers:
        raise InputError(
            f"{reading.path}: the survey was made from another deck, since {doubt}. Use that deck's cards."
        )
    reading.warn(f"{doubt}, but is read as it. If the survey was made from another deck, the result is wrong.")


def warn_of_numbered_questions(layout: Layout, names: CardNames, reading: Reading) -> None:
    """Cards that are known only by a number in front, where those numbers go on beyond the deck."""
    titles = [layout.titles[column] for column, role in layout.roles.items() if role.startswith(RANK_OF)]
    by_numbers = titles and all(
        title[:1].isdigit() and " " in title and not names.plainly_in(title) for title in titles
    )
    beyond = f"{len(names.deck.cards) + 1}"
    for column in layout.free_columns if by_numbers else ():
        answers = [row[column] for row in layout.rows if row[column]]
        if layout.titles[column].split(" ")[0].rstrip(".):") == beyond and answers and all(map(str.isdecimal, answers)):
            reading.warn(
                f"The numbers before the headings are taken as the cards', from {quoted(titles[:1])}, though they go "
                f"on to {quoted([layout.titles[column]])}. If they number the questions, name the card in each heading."
            )
