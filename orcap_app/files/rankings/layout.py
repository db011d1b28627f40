"""Which columns of a survey export hold what."""

import re
from collections.abc import Collection
from dataclasses import replace

from orcap_app.errors import InputError
from orcap_app.files.rankings import categories
from orcap_app.files.rankings.choices import refuse_choices
from orcap_app.files.rankings.names import CardNames, rank_text
from orcap_app.files.rankings.people_in_columns import with_people_in_rows
from orcap_app.files.rankings.questions import Question, is_display_order, questions_of
from orcap_app.files.rankings.ranks_or_cards import settled
from orcap_app.files.rankings.roles import (
    CARD,
    CATEGORY,
    COUNT,
    EXCLUDED,
    ORDER,
    OWN_ID,
    PLACE,
    QUESTION,
    RANK,
    RANK_OF,
    RESPONDENT,
    SOURCE,
    STATED_ROLES,
    Layout,
    Stated,
    columns_named,
)
from orcap_app.files.rankings.ticks import tick_grid, with_ticks_as_ranks
from orcap_app.files.tables.numbers import is_blank, is_number
from orcap_app.files.tables.reading import Reading, Undecided, quoted
from orcap_app.files.tables.records import Heading, column_named, find_records
from orcap_app.files.tables.rows import HEADER_SEARCH_ROWS, Row, Sheet, TableFile, carried_on
from orcap_app.files.vocabulary import says
from orcap_app.wording import listed
from survey.names import fold

_POINT_ZERO = re.compile(r"^(-?\d+)[.,]00?$")
_SAMPLE_ROWS = 60
_EVIDENCE_ROWS = 2000


def _titles(above: Row, own: Row) -> tuple[list[str], list[str]]:
    """Each column's heading, and the one that spans it. Qualtrics and SurveyMonkey put more in the row above."""
    stacked = sum(map(bool, above.cells)) > 1
    columns = range(max(len(own.cells), len(above.cells) if stacked else 0))
    titles = [
        above[c] if stacked and above[c] and fold(own[c]) in ("", "response", "openendedresponse") else own[c]
        for c in columns
    ]
    gaps = stacked and not all(above[c] for c in columns)
    return titles, carried_on(above[c] if gaps else "" for c in columns)


def _answers(header: Row, rows: list[Row]) -> list[Row]:
    """Without repeated headings, and with 7 for the 7.0 of statistics packages."""
    return [
        Row(row.number, tuple(_POINT_ZERO.sub(r"\1", cell) if cell.endswith("0") else cell for cell in row.cells))
        for row in rows
        if row.cells != header.cells and "ImportId" not in row[0]
    ]


def _rank_columns(titles: list[str], rows: list[Row]) -> list[int]:
    """Those headed as a rank or a score that hold numbers, the likeliest first."""
    named = (*columns_named(titles, RANK, ()), *columns_named(titles, "score", ()))
    filled = {column: [row[column] for row in rows if not is_blank(row[column])] for column in named}
    return [
        c for c, cells in filled.items() if 2 * sum(is_number(rank_text(cell)) for cell in cells) >= max(len(cells), 1)
    ]


def _require_one_rank_column(titles: list[str], rows: list[Row], reading: Reading) -> None:
    """Beside a score, "position" may be where the card was shown."""
    headings = [titles[column] for column in _rank_columns(titles, rows)]
    if len(headings) > 1 and columns_named(headings, "score", ()) and not fold(headings[0]).startswith(RANK):
        raise Undecided(reading.path, f"{quoted(headings)} could each hold the answers.", f"--column {RANK}=", headings)


def _long_roles(titles: list[str], rows: list[Row], names: CardNames, stated_rank: int | None = None) -> dict[int, str]:
    """A row for each card that a person ranked."""
    ranks = _rank_columns(titles, rows) if stated_rank is None else [stated_rank]
    if not ranks or not rows:
        return {}
    by_values = (
        c for c in range(len(titles)) if rows and all(names.of(row[c]) and not is_number(row[c]) for row in rows)
    )
    cards = [c for c in (*columns_named(titles, CARD, ()), *by_values) if c != ranks[0]]
    return {ranks[0]: RANK} | ({cards[0]: CARD} if cards else {})


def _is_like_an_answer(row: Row, above: Row, names: CardNames) -> bool:
    """Bare numbers under a full row. As headings, they would count from 1 or be all the cards' labels."""
    numbers = [cell for cell in row.cells if cell.isdecimal()]
    counted = numbers == [str(at + 1) for at in range(len(numbers))] and not any(map(is_number, above.cells))
    labels = set(map(names.of, numbers)).issuperset(names.deck.labels)
    under_a_full_row = len(above.cells) == len(row.cells) and all(above.cells)
    return under_a_full_row and 2 * len(numbers) > len(row.cells) and not counted and not labels


def _heading(sheet: Sheet, names: CardNames, stated: Stated) -> Heading:
    """The row under which the most columns make sense. Headings that name the cards beat numbered ones."""
    start, found = sheet.rows[: HEADER_SEARCH_ROWS + _SAMPLE_ROWS], list[Heading]()
    wanted = {fold(heading) for heading in stated.columns.values()}
    for at, row in enumerate(start[: min(HEADER_SEARCH_ROWS, max(len(start) - 1, 1))]):
        words = sum(bool(cell) and not is_number(rank_text(cell)) and "ImportId" not in cell for cell in row.cells)
        if "ImportId" in row[0] or (
            2 * words < len(row.cells) and any(each.known for each in found) and all(start[at - 1].cells)
        ):
            continue  # It is an answer, though its numbers could name cards.
        if at and _is_like_an_answer(row, start[at - 1], names):
            continue
        titles, spanning = _titles(start[at - 1] if at else Row(0, ()), row)
        rows = _answers(row, start[at + 1 :])[:_SAMPLE_ROWS]
        questions = [
            q for q in questions_of(titles, spanning, rows, names) if not found or any(any(q.answers(r)) for r in rows)
        ]
        long = _long_roles(titles, rows, names)
        columns = max((len(question.columns) for question in questions), default=len(long)) + len(
            wanted & {*map(fold, titles)}
        )
        # Split at the wrong separator, any line of numbers is one cell that looks like an order.
        plain = len(titles) > 1 and (any(question.cells != "numbers" for question in questions) or bool(long))
        others = sum(bool(columns_named(titles, role, ())) for role in (RESPONDENT, CATEGORY))
        last_heading = "ImportId" in start[min(at + 1, len(start) - 1)][0]
        stacked = (
            bool(found)
            and found[-1].at == at - 1
            and words == len(row.cells) > 2
            and len(start[at - 1].cells) == len(row.cells)
        )
        # Where no column makes sense yet, as with tick boxes, headings differ and answers repeat.
        variety = words if columns else len(set(row.cells))
        found.append(
            Heading(
                at, columns and 1 + plain, (columns, last_heading, stacked and bool(questions), others, variety, -at)
            )
        )
    return max(found, key=lambda each: (each.known, *each.tie_break), default=Heading(0, 0))


def _stated_question(questions: list[Question], text: str, layout: Layout) -> list[Question]:
    def texts(question: Question) -> list[str]:
        return [question.name, *question.headings, *(layout.records.above[column] for column in question.columns)]

    exact = [q for q in questions if fold(text) in map(fold, texts(q))]
    found = exact or [
        q for q in questions if not is_display_order(q) and any(fold(text) in fold(each) for each in texts(q))
    ]
    if not found:
        raise InputError(
            f"{layout.reading.path}: no question about the cards is “{text}”. There are "
            f"{quoted(q.name for q in questions) or 'none'}."
        )
    return found


def _columns_in_words(question: Question) -> str:
    """Long headings are cut short, and may then look alike."""
    first, last = quoted(question.headings[:1]), quoted(question.headings[-1:])
    if len(question.headings) < 3:
        return quoted(question.headings)
    return f"{len(question.headings)} columns, such as {first}" if first == last else f"{first} to {last}"


def _the_ranking(questions: list[Question], layout: Layout, names: CardNames, stated: str | None) -> list[Question]:
    """One question, or one for each role where nobody answered two."""
    rows, reading = layout.rows[:_EVIDENCE_ROWS], layout.reading
    asked = _stated_question(questions, stated, layout) if stated else [q for q in questions if not is_display_order(q)]

    def whole(question: Question) -> bool:
        return question.cells in ("cards", "order") or len(question.columns) >= len(names.deck.cards)

    def ranking(question: Question) -> bool:
        return question.full_orders(rows) > 0.5 or says("rank_question", question.text)

    for test in (
        lambda q: any(any(q.answers(row)) for row in rows),
        ranking,
        whole,
        lambda q: q.full_orders(rows) > 0.5,
    ):
        asked = list(filter(test, asked)) or asked
    differing = [q for q in asked if q is asked[0] or any(q.answers(row) != asked[0].answers(row) for row in rows)]
    both = sum(sum(any(q.answers(row)) for q in differing) > 1 for row in rows)
    if both > len(rows) / 10 or len({q.cells for q in differing}) > 1:
        options = [
            q.name
            if [other.name for other in differing].count(q.name) == 1
            else layout.records.above[min(q.columns)] or q.headings[0]
            for q in differing
        ]
        raise Undecided(
            reading.path,
            f"There are {len(differing)} questions that rank the cards: {quoted(options)}.",
            f"--column {QUESTION}=",
            options,
        )
    for question in differing:
        why = "as stated" if stated else "each person answered one such question" * (len(differing) > 1)
        reading.decide(
            "The ranking", _columns_in_words(question), why, (q.name for q in questions if q not in differing)
        )
    return differing


def _ranking_roles(layout: Layout, spanning: list[str], names: CardNames, stated: Stated) -> dict[int, str]:
    free = ["" if column in layout.roles else title for column, title in enumerate(layout.titles)]
    rows, roles = layout.rows[:_EVIDENCE_ROWS], dict[int, str]()
    questions = questions_of(free, spanning, rows[:: 1 + len(rows) // 300], names)
    long = _long_roles(free, rows[:_SAMPLE_ROWS], names, layout.column(RANK))
    if CARD in long.values() and all(question.cells == "numbers" for question in questions):
        questions = []
    try:
        asked = _the_ranking(questions, layout, names, stated.columns.get(QUESTION)) if questions else []
        asked = [settled(question, rows, names, stated.cells, layout.reading) for question in asked]
    except Undecided:
        # No answer would help if every question is about only a few of the cards, because they are tasks.
        if all(question.cells != "order" and len(question.columns) < len(names.deck.cards) for question in questions):
            refuse_choices(layout, names, layout.reading)
        raise
    for question in asked:
        prefix = {"ranks": RANK_OF, "cards": PLACE, "order": ORDER}[question.cells]
        roles |= {column: prefix + item for column, item in question.columns.items()}
    if not roles and layout.column(RANK) is None:
        _require_one_rank_column(free, rows[:_SAMPLE_ROWS], layout.reading)
    return roles or long


def _with_category(layout: Layout, spanning: list[str], known: Collection[str]) -> Layout:
    """Tick boxes, or the names of like sheets, become a column of their own."""
    titles, rows, records = list(layout.titles), layout.rows[:_EVIDENCE_ROWS], layout.records
    free = layout.free_columns
    boxes = categories.tick_boxes(titles, spanning, rows, free)
    if not boxes and (column := categories.category_column(titles, rows, free, known, layout.reading)) is not None:
        return replace(layout, roles=layout.roles | {column: CATEGORY})
    if boxes:
        title, cells = boxes[0], [categories.ticked(row, boxes[1]) for row in layout.rows]
    elif len(records.sheets) > 1 and all(says("profession", name) or name in known for name in records.sheets):
        title, cells = "Sheet", [records.sheet_of(row.number) for row in layout.rows]
    else:
        layout.reading.decide("Category", "All", "no column gives one")
        return layout
    layout.reading.decide("Category", f"the boxes ticked under “{title}”" if boxes else "the sheets' names")
    return layout.with_columns({title: CATEGORY}, [[cell] for cell in cells])


def _counts(layout: Layout, column: int) -> bool:
    """Whole numbers that are no row numbers."""
    cells = [row[column] for row in layout.rows[:_EVIDENCE_ROWS]]
    whole = all(cell.isdecimal() for cell in cells if cell) and any(cells)
    if not whole and fold(layout.titles[column]) == "weight":
        layout.reading.warn("The column of weights is not used: every person counts once.")
    return whole and cells != [str(at + 1) for at in range(len(cells))]


def as_stated(table: TableFile, names: CardNames, stated: Stated) -> Layout:
    """The table under its headings, with no role but those that the user has stated."""
    if unknown := [role for role in stated.columns if role not in STATED_ROLES]:
        raise InputError(f"“{unknown[0]}” is not a column role. For rankings the roles are {listed(STATED_ROLES)}.")
    if not stated.columns.keys() & {ORDER, CARD, RANK}:
        table = with_people_in_rows(table, names)
    records = find_records(table, lambda sheet: _heading(sheet, names, stated), stated.sheet)
    if records.header.number == 0:
        records.reading.decide("Layout", "a column per person, so a row's number here is its column's in the file")
    titles, _ = _titles(records.above, records.header)
    roles = {
        column_named(records, heading, tuple(titles)): role
        for role, heading in stated.columns.items()
        if heading and role != QUESTION
    }
    layout = Layout(
        records, tuple(titles), _answers(records.header, records.rows), roles, records.reading.copy(), stated
    )
    for column, role in roles.items():
        layout.reading.decide(f"Column for {role}", quoted([titles[column]]), "as stated")
    return layout


def recognise(table: TableFile, names: CardNames, stated: Stated | None = None, known: Collection[str] = ()) -> Layout:
    """`known` are the names of the study's categories."""
    stated = stated or Stated()
    layout = as_stated(table, names, stated)
    roles, (titles, spanning) = layout.roles, _titles(layout.records.above, layout.records.header)
    ticked = None if stated.columns.keys() & {ORDER, RANK, QUESTION} else tick_grid(layout, spanning, names)
    found = {} if ticked or ORDER in roles.values() else _ranking_roles(layout, spanning, names, stated)
    roles |= {
        c: role
        for c, role in found.items()
        if role not in stated.columns and (RANK not in roles.values() or role == CARD)
    }
    for role in (RESPONDENT, COUNT, OWN_ID, EXCLUDED, SOURCE):
        columns = [
            c
            for c in columns_named(titles, role, roles)
            if role not in stated.columns and (role != COUNT or _counts(layout, c))
        ]
        roles |= dict.fromkeys(columns[:1], role)
    for column, role in roles.items():
        if role in (RESPONDENT, COUNT, CARD, RANK) and role not in stated.columns:
            layout.reading.decide(f"Column for {role}", quoted([titles[column]]))
    if ticked:
        layout = with_ticks_as_ranks(layout, ticked, names)
        spanning += [""] * len(names.deck.cards)
    return layout if CATEGORY in stated.columns else _with_category(layout, spanning, known)
