"""Which column of a survey export gives each person's category."""

import re
from collections.abc import Collection
from itertools import groupby

from orcap_app.files.rankings.roles import CATEGORY, Layout
from orcap_app.files.rankings.ticks import is_ticked
from orcap_app.files.rankings.word_scale import scale_point
from orcap_app.files.tables.numbers import is_blank, is_number
from orcap_app.files.tables.reading import Reading, Undecided, quoted
from orcap_app.files.tables.rows import Row
from orcap_app.files.vocabulary import patterns, says, words_of
from orcap_app.planning.inputs import MOST_CATEGORIES
from survey.names import category_key, fold

SEVERAL = "\0several"
"""In place of a category, for someone who ticked more than one."""
_PEOPLE_SEEN = 300
_BOX = re.compile(r"(.*?) ?(?:\(choice=(.*)\)|___(\w+)|\[(.*)\]| - (.*))")


def _asks(title: str) -> bool:
    words = " ".join(words_of(title))
    return says("asks_category", words) and not says("not_category", words)


def _is_an_opinion(title: str, cells: list[str]) -> bool:
    """Yes and no, or the points of a scale. They are categories only in answer to "Are you a surgeon?"."""
    opinions = sum(
        (cell.isalpha() and (says("yes", cell) or says("no", cell))) or scale_point(cell) is not None for cell in cells
    )
    return 2 * opinions > len(cells) and not (title.casefold().startswith("are you a") and says("profession", title))


def tick_boxes(
    titles: list[str], spanning: list[str], rows: list[Row], free: list[int]
) -> tuple[str, dict[int, str]] | None:
    """A question about the role with a column for each answer: its text, and each column's answer."""

    def parts(column: int) -> tuple[str, str]:
        box = _BOX.fullmatch(titles[column][:500])
        return (box[1], next(filter(None, box.groups()[1:]), "")) if box else (spanning[column], titles[column])

    for text, group in groupby(free, lambda column: parts(column)[0]):
        boxes = [column for column in group if len({row[column] for row in rows if is_ticked(row[column])}) <= 1]
        if len(boxes) > 1 and _asks(text):
            return text, {column: parts(column)[1] for column in boxes}
    return None


def ticked(row: Row, boxes: dict[int, str]) -> str:
    names = [name for column, name in boxes.items() if is_ticked(row[column])]
    return SEVERAL if len(names) > 1 else "".join(names)


def category_column(
    titles: list[str], rows: list[Row], free: list[int], known: Collection[str], reading: Reading
) -> int | None:
    """By its heading, and by whether its values read like professions or are the study's own categories."""
    keys, scores = {category_key(name) for name in known}, dict[int, tuple[bool, bool]]()
    for column in free:
        cells = [row[column] for row in rows if not is_blank(row[column])]
        named = bool(patterns("rankings")["category"][0].fullmatch(fold(titles[column])))
        few = 0 < len(set(map(category_key, cells))) <= MOST_CATEGORIES
        jobs = few and 2 * sum(len(c) < 60 and (says("profession", c) or category_key(c) in keys) for c in cells) > len(
            cells
        )
        asked = _asks(titles[column]) and few and not _is_an_opinion(titles[column], cells)
        if named or asked or (jobs and len(set(cells)) < len(cells) and not says("not_category", titles[column])):
            scores[column] = jobs, named or asked
    if not scores:
        return None
    plain = [column for column in scores if fold(titles[column]) == "category"]
    best, *equal = plain or [column for column, score in scores.items() if score == max(scores.values())]
    if rivals := [c for c in equal if any(category_key(row[c]) != category_key(row[best]) for row in rows)]:
        names = [titles[column] for column in (best, *rivals)]
        raise Undecided(reading.path, f"{quoted(names)} could each be the category.", "--column category=", names)
    why = "its values are professions" if scores[best][0] else "by its heading"
    reading.decide("Column for category", quoted([titles[best]]), why, (titles[c] for c in scores if c != best))
    return best


def _could_be_groups(title: str, people: list[set[str]]) -> bool:
    """A few names, each of which people share. `people` has each person's cells."""
    names = [name for own in people for name in own if not is_blank(name)]
    few = 1 < len(set(names)) <= min(MOST_CATEGORIES, len(people) / 3)
    one_each = all(len(own - {""}) <= 1 for own in people) and 2 * len(names) > len(people)
    in_words = all(name[:1].isalpha() for name in names)
    return few and one_each and in_words and not (_is_an_opinion(title, names) or says("not_category", title))


def warn_of_no_category(layout: Layout, people: list[list[Row]], reading: Reading) -> None:
    """Surgeons and nurses who are fitted as one group get a price that suits neither."""
    if layout.column(CATEGORY) is not None or CATEGORY in layout.stated.columns:
        return
    titles = [
        layout.titles[column]
        for column in layout.free_columns
        if _could_be_groups(layout.titles[column], [{row[column] for row in rows} for rows in people[:_PEOPLE_SEEN]])
    ]
    if titles:
        reading.warn(
            f"No column is known as the category, so everyone is taken as one group. If {quoted(titles)} "
            f"gives their profession, match it with --column {CATEGORY}=HEADER."
        )


def warn_of_codes(title: str, names: Collection[str], reading: Reading) -> None:
    if names and all(map(is_number, names)):
        reading.warn(
            f"The categories under “{title}” are codes ({quoted(sorted(names))}). Export the "
            "labels, or match each code to its category."
        )
