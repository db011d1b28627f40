"""The same made-up people, in layouts that are easy to misread."""

import numpy as np
import pytest

from orcap_app.errors import InputError
from orcap_app.files.tables.reading import Undecided
from tests.files.rankings.made_up import EIGHT, JOBS, LETTERED, NUMBERED, ORDERS, RANKS, ranks

WORDINGS = [
    "A day list",
    "Least pay, in teams of 2",
    "Evenings - 95% on time",
    "A higher rate: 3 lists",
    *["As usual"] * 4,
]


@pytest.mark.parametrize(
    "heading",
    ["{}. {}", "{}) {}", "{} {}", "{} - {}", "Card {}: {}", "Offer {} ({})", "3. Rank them [{}. {}]", "Q2 - {}. {}"],
)
def test_headings_of_a_number_and_a_wording(read, heading):
    head = [heading.format(*each) for each in enumerate(WORDINGS, 1)]
    found = read(head[::-1], [own[::-1] for own in RANKS], NUMBERED)
    assert (ranks(found), found.reading.warnings) == (RANKS, [])


def test_numbered_wordings_of_lettered_cards_are_asked_about(read):
    head = [f"{number}. {wording}" for number, wording in enumerate(WORDINGS, 1)]
    with pytest.raises(Undecided, match="as they stand in the deck"):
        read(head, RANKS)
    assert ranks(read(head, RANKS, cells="ranks")) == RANKS


def test_numbered_places_are_not_taken_for_wordings(read):
    assert ranks(read([f"{number}. choice" for number in EIGHT], ORDERS, NUMBERED)) == RANKS


PEOPLE = [f"P{number}" for number in EIGHT]


@pytest.mark.parametrize("deck", [LETTERED, NUMBERED])
@pytest.mark.parametrize("corner", ["card", "Shift", "", "id"])
@pytest.mark.parametrize("people", [PEOPLE, EIGHT])
def test_people_in_columns(read, deck, corner, people):
    rows = [(label, *own) for label, own in zip(deck.labels, np.transpose(RANKS), strict=True)]
    found = read((corner, *people), rows[::-1], deck)
    assert (ranks(found), found.reading.warnings) == (RANKS, [])


@pytest.mark.parametrize("labelled", [True, False])
def test_people_in_columns_beside_the_cards_attributes(read, labelled):
    cards = zip(LETTERED.cards, np.transpose(RANKS), strict=True)
    rows = [("card", *LETTERED.terms, *PEOPLE, "Mean"), *((c.label, *c.levels, *own, own.mean()) for c, own in cards)]
    found = read(["Staff survey"], [row[not labelled :] for row in rows])
    assert ranks(found) == RANKS and "summary" in found.rejected[0].reason


@pytest.mark.parametrize("deck", [LETTERED, NUMBERED])
def test_people_in_columns_with_a_row_per_place_and_their_roles(read, deck):
    rows = [(place, *(deck.labels[own[place - 1] - 1] for own in ORDERS)) for place in EIGHT]
    found = read(("Rank", *PEOPLE), [("Role", *JOBS), *rows], deck)
    assert (ranks(found), [response.category for response in found.responses]) == (RANKS, JOBS)


@pytest.mark.parametrize("deck", [LETTERED, NUMBERED])
def test_people_labelled_as_the_cards_are_stay_in_rows(read, deck):
    rows = [(label, *own) for label, own in zip(deck.labels, RANKS, strict=True)]
    assert ranks(read(("", *(f"Card {label}" for label in deck.labels)), rows, deck)) == RANKS


def tick_grid(heading, deck, marks, places=EIGHT):
    boxes = [(place, card) for place in places for card in range(8)]
    head = [heading.format(place=place, card=deck.labels[card]) for place, card in boxes]
    return head, [[marks[own[card] == place] for place, card in boxes] for own in RANKS]


@pytest.mark.parametrize("deck", [LETTERED, NUMBERED])
@pytest.mark.parametrize("marks", [("", "Y"), (0, 1), ("Unchecked", "Checked")])
@pytest.mark.parametrize(
    "heading",
    ["Place{place}[{card}]", "rank_{place}___{card}", "Choice {place} (choice={card})", "Card {card} [Place {place}]"],
)
def test_a_tick_box_for_each_card_in_each_place(read, heading, marks, deck):
    found = read(*tick_grid(heading, deck, marks), deck)
    assert (ranks(found), found.reading.warnings) == (RANKS, [])


def test_ticks_for_a_top_three_and_a_card_ticked_twice(read):
    head, rows = tick_grid("Q{place}[{card}]", LETTERED, ("", "x"), places=(1, 2, 3))
    found = read(head, [*rows, ["x" * title.endswith("[A]") for title in head]])
    assert ranks(found) == [tuple(rank if rank <= 3 else None for rank in own) for own in RANKS]
    assert "“1 and 2 and 3”" in found.rejected[0].reason and "taken as places" in found.reading.warnings[0]


@pytest.mark.parametrize("deck", [LETTERED, NUMBERED])
def test_the_cards_labels_may_stand_last_but_are_never_a_persons_ranks(read, deck):
    rows = [(at, *own, deck.labels[at]) for at, own in enumerate(np.transpose(RANKS[:5]))]
    assert ranks(read(("No.", *PEOPLE[:5], "card"), rows, deck)) == RANKS[:5]
    with pytest.raises(InputError, match="no column holds a ranking"):
        read(("Ann", "Ben", "Cai", "Dee", "Eli"), np.transpose(RANKS[:5]), deck)
