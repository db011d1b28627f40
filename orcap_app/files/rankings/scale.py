"""How an export numbers its answers: as ranks or as scores, which end is best, and what stands for no answer."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from orcap_app.errors import InputError
from orcap_app.files.rankings.direction import HIGHEST, LOWEST, LabelledEnd, labelled_end
from orcap_app.files.rankings.roles import RANK_OF, Layout
from orcap_app.files.rankings.scores import Shapes, is_rank_code, numbers_in, score_codes, shapes_of
from orcap_app.files.rankings.word_scale import in_order, is_no_answer, scale_point
from orcap_app.files.tables.numbers import is_blank
from orcap_app.files.tables.privacy import quoted_labels
from orcap_app.files.tables.reading import WHOLE_FLAGS, Reading, Undecided, quoted
from orcap_app.files.tables.rows import Row
from orcap_app.files.vocabulary import says, words_of
from survey.cards import Deck

_MORE_THAN_A_SLIP = 3


@dataclass(frozen=True)
class Scale:
    highest_is_best: bool
    numbers: Mapping[str, float]
    """The number of each cell that holds one."""
    unanswered: frozenset[str]
    """The cells that are codes for no answer."""
    scores: bool = False
    first: int = 1
    """The lowest rank: 1, or 0."""


@dataclass(frozen=True)
class _Evidence:
    """What a file shows of its scale, and what the user has said."""

    numbers: dict[str, float]
    people: list[list[float]]
    labelled: LabelledEnd | None
    score_heading: str | None
    stated_highest: bool
    stated_lowest: bool

    @property
    def said_highest(self) -> bool:
        by_the_file = bool(self.labelled and self.labelled.highest_is_best)
        return self.stated_highest or by_the_file

    def cells_of(self, numbers: set[float]) -> frozenset[str]:
        return frozenset(cell for cell, number in self.numbers.items() if number in numbers)


def _heading_that_says(word: str, layout: Layout) -> str | None:
    """The word must be over the columns or in every one's heading, since a single card's wording may have it too."""

    def has_it(heading: str) -> bool:
        return says(word, " ".join(words_of(heading)))

    titles = [layout.titles[column] for column in layout.number_columns]
    if titles and all(map(has_it, titles)):
        return titles[0]
    return next(filter(has_it, (layout.records.above[column] for column in layout.number_columns)), None)


def _headings(layout: Layout) -> list[str]:
    """Without the card's own number, which in "1 - Least pay" is no end of the scale."""
    headings = []
    for column in layout.number_columns:
        label = layout.roles[column].removeprefix(RANK_OF)
        headings += [layout.titles[column].removeprefix(f"{label} "), layout.records.above[column]]
    return headings


def _evidence(layout: Layout, people: list[list[Row]], size: int, highest_is_best: bool) -> _Evidence:
    columns = layout.number_columns
    cells = [[row[column] for row in rows for column in columns] for rows in people]
    numbers = numbers_in({cell for own in cells for cell in own})
    codes = score_codes(set(numbers.values()))
    answers = {cell: number for cell, number in numbers.items() if number not in codes}
    return _Evidence(
        numbers,
        [[numbers[cell] for cell in own if cell in numbers] for own in cells],
        labelled_end(_headings(layout), answers, max(answers.values(), default=size), size),
        _heading_that_says("score", layout),
        stated_highest=highest_is_best,
        stated_lowest=layout.stated.cells == "ranks" and not highest_is_best,
    )


def _rank_scale(evidence: _Evidence, shapes: Shapes, size: int, reading: Reading) -> Scale:
    highest, labelled = evidence.said_highest, evidence.labelled
    why = "as stated" if evidence.stated_highest else f"the file says “{labelled.text}”" if labelled else ""
    ends = ("the highest number", "rank 1") if evidence.numbers else ("the last place", "the first place")
    reading.decide("Best", ends[not highest], why)
    if shapes.doubtful and not (why or evidence.stated_lowest):
        reading.warn(
            f"The numbers are taken as ranks, with 1 as best, but {shapes.people - shapes.places} of {shapes.people} "
            f"people have ties or gaps as scores do. If they are scores and the highest is best, say {HIGHEST}."
        )
    codes = {number for number in evidence.numbers.values() if is_rank_code(number, size)}
    from_zero = sum(sorted(own) == list(range(size)) for own in evidence.people) > 0.8 * len(evidence.people)
    if from_zero:
        codes.remove(0)
        reading.warn(
            f"The ranks run from 0 to {size - 1}, so 0 is taken as the first. If it means "
            "unranked, leave those cells empty."
        )
    if codes:
        reading.decide("Not ranked", quoted(sorted(evidence.cells_of(codes))), "they are no ranks of these cards")
    return Scale(highest, evidence.numbers, evidence.cells_of(codes), first=int(not from_zero))


def _best_score(evidence: _Evidence, scores: str, shapes: Shapes, reading: Reading) -> tuple[bool, str]:
    """Whether the highest score is best, and why."""
    if evidence.stated_highest or evidence.stated_lowest:
        return evidence.stated_highest, "as stated"
    if evidence.labelled:
        return evidence.labelled.highest_is_best, f"the file says “{evidence.labelled.text}”"
    if evidence.score_heading and shapes.are_scores():
        heading = quoted([evidence.score_heading])
        reading.warn(
            f"The numbers are {scores}, and by the heading {heading} the highest is taken as best. "
            f"If the lowest is best, say {LOWEST}."
        )
        return True, f"by the heading {heading}"
    found = f"The numbers look like {scores}, not ranks"
    if not shapes.are_scores():
        found = f"The numbers look like ranks, but their heading calls them {scores}"
    doubt = f"{found}, and the file does not say whether the highest or the lowest is best."
    raise Undecided(reading.path, doubt, WHOLE_FLAGS, (HIGHEST, LOWEST))


def _score_scale(evidence: _Evidence, shapes: Shapes, reading: Reading) -> Scale:
    given = set(evidence.numbers.values())
    codes = score_codes(given)
    lowest, top = min(given - codes, default=0), max(given - codes, default=0)
    scores = f"scores from {lowest:g} to {top:g}"
    highest, why = _best_score(evidence, scores, shapes, reading)
    reading.decide("Scale", scores, "only each person's order of the cards is used, and equal scores are ties")
    reading.decide("Best", "the highest score" if highest else "the lowest score", why)
    if lowest == 0 and not highest:
        reading.warn("0 is taken as the best score. If it means no answer, leave those cells empty.")
    if codes:
        reading.warn(f"Far from the {scores}, {quoted(sorted(evidence.cells_of(codes)))} is taken as not scored.")
    return Scale(highest, evidence.numbers, evidence.cells_of(codes), scores=True)


def _unknown_words(cells: list[str]) -> list[str]:
    """Those that too many answers share to be slips."""
    shared = (cell for cell, times in Counter(cells).items() if times >= _MORE_THAN_A_SLIP)
    return sorted(cell for cell in shared if scale_point(cell) is None and not is_no_answer(cell))


def words_refusal(layout: Layout, columns: list[int]) -> InputError:
    cells = [row[column] for row in layout.rows for column in columns if not is_blank(row[column])]
    unknown = quoted_labels(_unknown_words(cells) or sorted(set(cells)), cells)
    return InputError(
        f"{layout.reading.path}: the answers under {quoted([layout.titles[columns[0]]])} and the like are words, not "
        f"numbers, and orcap does not know where on the scale to put {unknown}. Replace every answer by a number."
    )


def _word_scale(layout: Layout, highest_is_best: bool, reading: Reading) -> Scale | None:
    """None if most answers have a number."""
    cells = [row[column] for row in layout.rows for column in layout.number_columns if not is_blank(row[column])]
    numbers = numbers_in(set(cells))
    if 2 * sum(cell in numbers for cell in cells) >= len(cells):
        return None
    ordered = in_order(set(cells))
    if not ordered or _unknown_words(cells) or 2 * sum(scale_point(cell) is not None for cell in cells) < len(cells):
        raise words_refusal(layout, layout.number_columns)
    highest = highest_is_best or layout.stated.cells != "ranks"
    reading.decide("Scale", quoted(ordered, len(ordered)), "from the lowest to the highest; equal answers are ties")
    reading.decide("Best", quoted([ordered[-1 if highest else 0]]), "" if highest else "as stated")
    points = {cell: float(scale_point(cell) or 0) for cell in ordered}
    return Scale(highest, points, frozenset(filter(is_no_answer, set(cells))), scores=True)


def scale_of(layout: Layout, people: list[list[Row]], deck: Deck, highest_is_best: bool, reading: Reading) -> Scale:
    """`people` holds each person's rows."""
    if in_words := _word_scale(layout, highest_is_best, reading):
        return in_words
    size = len(deck.cards)
    evidence = _evidence(layout, people, size, highest_is_best)
    shapes = shapes_of(evidence.people, size, evidence.said_highest)
    called_ranks = _heading_that_says("rank", layout) is not None
    called_scores = evidence.score_heading is not None and not called_ranks and shapes.people > 0
    if called_scores or shapes.are_scores(called_ranks):
        scale = _score_scale(evidence, shapes, reading)
    else:
        scale = _rank_scale(evidence, shapes, size, reading)
    if evidence.labelled and evidence.labelled.highest_is_best != scale.highest_is_best:
        end = "highest" if scale.highest_is_best else "lowest"
        reading.warn(f"The {end} number is taken as best, as stated, but the file says “{evidence.labelled.text}”.")
    return scale
