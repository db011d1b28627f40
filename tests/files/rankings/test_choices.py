"""Made-up surveys that are no rankings. Each person picks as their ranking would have them."""

import pytest

from orcap_app.errors import InputError
from tests.files.rankings.made_up import LETTERED, NUMBERED, RANKS, ranks

PAIRS = [(0, 5), (1, 2), (3, 6), (4, 7)]
FOURS = [(0, 1, 2, 3), (2, 3, 4, 5), (4, 5, 6, 7)]
# Half of the people have the opposite taste, so that every card is picked by someone.
PEOPLE = [*RANKS[:4], *(tuple(9 - rank for rank in own) for own in RANKS[:4])]


def surveys(labels):
    def best(own, cards):
        return labels[min(cards, key=own.__getitem__)]

    def worst(own, cards):
        return labels[max(cards, key=own.__getitem__)]

    def long(heading, tasks, mark):
        return [("id", "task", "card", heading)] + [
            (person, task, labels[card], mark(own, cards, labels[card]))
            for person, own in enumerate(PEOPLE)
            for task, cards in enumerate(tasks, 1)
            for card in cards
        ]

    def picks(heading):
        return [[heading.format(n) for n in range(1, 5)], *([best(own, pair) for pair in PAIRS] for own in PEOPLE)]

    def boxes(no, yes):
        return [
            [f"Would you work it? [Card {label}]" for label in labels],
            *([yes if r < 4 else no for r in own] for own in PEOPLE),
        ]

    return {
        "choice tasks": [
            long("chosen", PAIRS, lambda own, cards, card: card == best(own, cards)),
            long("rank", PAIRS, lambda own, cards, card: 1 + (card != best(own, cards))),
            long("score", PAIRS, lambda own, cards, card: int(card == best(own, cards))),
            picks("Task {}"),
            picks("Q{}"),
            picks("Choice {}"),
            [
                ("id", "option1", "option2", "choice"),
                *((p, labels[a], labels[b], best(own, (a, b))) for p, own in enumerate(PEOPLE) for a, b in PAIRS),
            ],
            [[f"{labels[a]} vs {labels[b]}" for a, b in PAIRS], *picks("")[1:]],
        ],
        "best-worst": [
            [
                [f"{end}_{n}" for n in (1, 2, 3) for end in ("best", "worst")],
                *([end(own, four) for four in FOURS for end in (best, worst)] for own in PEOPLE),
            ],
            [("Most liked", "Least liked"), *((best(own, range(8)), worst(own, range(8))) for own in PEOPLE)],
            long("score", FOURS, lambda own, cards, card: (card == best(own, cards)) - (card == worst(own, cards))),
        ],
        "tick boxes": [
            boxes(0, 1),
            boxes("", "Y"),
            boxes("No", "Yes"),
            [
                ("id", "Which would you work?"),
                *(
                    (p, ";".join(card for card, r in zip(labels, own, strict=True) if r < 6))
                    for p, own in enumerate(PEOPLE)
                ),
            ],
        ],
    }


@pytest.mark.parametrize(
    ("deck", "cause", "table"),
    [
        pytest.param(deck, cause, table, id=f"{cause} {number}, cards from {deck.labels[0]}")
        for deck in (LETTERED, NUMBERED)
        for cause, tables in surveys(deck.labels).items()
        for number, table in enumerate(tables)
    ],
)
def test_what_is_no_ranking_is_refused_with_its_cause(read, deck, cause, table):
    with pytest.raises(InputError, match=f"this is no ranking.*holds {cause}"):
        read(table[0], table[1:], deck)


def test_a_first_choice_alone_is_a_ranking(read):
    first = [tuple(1 if rank == 1 else None for rank in own) for own in RANKS]
    assert ranks(read("ABCDEFGH", [[rank or 0 for rank in own] for own in first])) == first


def test_picks_beside_a_ranking_are_passed_over(read):
    head = ("Best", "Worst", "Chosen", *(f"Would you work it? [{card}]" for card in "ABCDEFGH"), *"ABCDEFGH")
    assert ranks(read(head, [("A", "B", "C", *("Y" * (rank < 4) for rank in own), *own) for own in RANKS])) == RANKS


@pytest.mark.parametrize("heading", ["Best to worst", "Task 1", "Select all that apply, in order"])
def test_whole_rankings_are_never_refused_as_something_else(read, heading):
    orders = [";".join(sorted(LETTERED.labels, key=lambda card: own[ord(card) - 65])) for own in RANKS]
    assert ranks(read((heading, "Last modified time", "Least liked"), [(own, "", own[-1]) for own in orders])) == RANKS


def test_a_stated_column_overrules_a_refusal(read):
    head, *rows = surveys(LETTERED.labels)["tick boxes"][-1]
    found = read(head, rows, columns={"order": head[1]})
    assert len(found.responses) == 8 and "may be no ranking" in found.reading.warnings[0]
