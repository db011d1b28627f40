"""The same made-up people, in layouts that are easy to misread."""

import pytest

from orcap_app.files.tables.reading import Undecided
from tests.files.rankings.made_up import EIGHT, NUMBERED, ORDERS, RANKS, ranks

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
