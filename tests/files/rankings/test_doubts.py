"""Other files of the kinds in tests/fixtures/misreads."""

import numpy as np
import openpyxl
import pytest

from orcap_app import api
from orcap_app.errors import InputError
from orcap_app.files.rankings.cards import read_cards
from orcap_app.files.studies import StudyFile
from orcap_app.files.tables.reader import read_table
from orcap_app.files.tables.reading import Undecided
from survey.synthetic import simulate_rankings
from tests.files.rankings.made_up import EIGHT, JOBS, LETTERED, NUMBERED, ORDERS, RANKS, ranks
from tests.support import FIXTURES, SURGEONS, write_csv


@pytest.mark.parametrize(
    "heading", ["{}", "Card {}", "card{}", "Option #{}", "Rank these [Shift {}]", "Q3 - Profile {}", "card_{}_rank"]
)
def test_headings_that_name_numbered_cards(read, heading):
    found = read([heading.format(n) for n in EIGHT], RANKS, NUMBERED)
    assert (ranks(found), found.reading.warnings) == (RANKS, [])


@pytest.mark.parametrize("heading", ["PREF{}", "Choice {}", "Place {}", "Your order [{}th choice]", "position_{}"])
def test_headings_that_name_places(read, heading):
    found = read([heading.format(n) for n in EIGHT], ORDERS, NUMBERED)
    assert (ranks(found), found.reading.warnings) == (RANKS, [])


@pytest.mark.parametrize("heading", ["Rank {}", "Q7_{}", "G01Q02[{}]"])
@pytest.mark.parametrize("rows", [RANKS, ORDERS])
def test_headings_that_do_not_say_are_settled_by_the_values_with_a_warning(read, heading, rows):
    found = read([heading.format(n) for n in EIGHT], rows, NUMBERED)
    assert ranks(found) == RANKS and "--cells" in found.reading.warnings[0]


def test_simulated_surveys_are_never_read_the_wrong_way_round(read):
    random, decided = np.random.default_rng(1), 0
    for people in [3, 4, 6, 12] * 15:
        truth = [tuple(map(int, own)) for own in simulate_rankings(NUMBERED, SURGEONS, people, random, 0.6)]
        try:
            assert ranks(read([f"Q1_{n}" for n in EIGHT], [np.argsort(own) + 1 for own in truth], NUMBERED)) == truth
            decided += 1
        except Undecided as doubt:
            assert doubt.options == ("ranks", "cards")
    assert decided > 20


def test_too_little_or_contrary_evidence_is_asked_about(read):
    for head, rows in (([f"Q1_{n}" for n in EIGHT], ORDERS[:2]), ([f"Card {n}" for n in EIGHT], ORDERS)):
        with pytest.raises(Undecided, match="--cells ranks or --cells cards"):
            read(head, rows, NUMBERED)
        assert ranks(read(head, rows, NUMBERED, cells="cards")) == RANKS[: len(rows)]


def test_numbers_for_lettered_cards_are_asked_about(read):
    head = [f"Q1_{n}" for n in EIGHT]
    with pytest.raises(Undecided):
        read(head, RANKS)
    assert ranks(read(head, RANKS, cells="ranks")) == ranks(read(head, ORDERS, cells="cards")) == RANKS


def test_a_top_three_is_told_by_its_gaps(read):
    top = [tuple(rank if rank <= 3 else None for rank in own) for own in RANKS]
    assert ranks(read([f"Q1_{n}" for n in EIGHT], top, NUMBERED)) == top
    assert ranks(read([f"Q1_{n}" for n in EIGHT], [own[:3] for own in ORDERS], NUMBERED)) == top
    assert ranks(read(["Rank 1", "Rank 2", "Rank 3"], [own[:3] for own in ORDERS], NUMBERED)) == top


@pytest.mark.parametrize("code", [0, -99, -1, 99, 999])
def test_codes_for_no_rank(read, code):
    top = [tuple(rank if rank <= 5 else None for rank in own) for own in RANKS]
    assert ranks(read("ABCDEFGH", [[rank or code for rank in own] for own in top])) == top


def test_ranks_from_zero_are_pointed_out(read):
    found = read("ABCDEFGH", np.array(RANKS) - 1)
    assert ranks(found) == RANKS and "from 0 to 7" in found.reading.warnings[0]


def test_a_reversed_scale_is_taken_from_the_question_or_else_pointed_out(read):
    head = [f"Rank the cards (8 = most preferred) [{card}]" for card in "ABCDEFGH"]
    assert (
        ranks(read(head, 9 - np.array(RANKS))) == ranks(read(head, 9 - np.array(RANKS), highest_is_best=True)) == RANKS
    )
    assert ranks(read([f"Rank from 1 (best) to 8 (worst) - {card}" for card in "ABCDEFGH"], RANKS)) == RANKS
    assert "--highest-is-best" in read("ABCDEFGH", 9 - np.array(RANKS)).reading.warnings[0]


def test_ratings_and_display_order_beside_the_ranking_are_passed_over(read):
    head = [
        f"{question}{card}"
        for question in ("How tiring? - ", "Q4_DO_", "Drag the best to the top - ")
        for card in "ABCDEFGH"
    ]
    found = read(
        head, [(*(1 + rank % 3 for rank in own), *other, *own) for own, other in zip(RANKS, ORDERS, strict=True)]
    )
    assert (ranks(found), found.reading.warnings) == (RANKS, []) and "How tiring" in str(found.reading.decisions[0])


def test_two_whole_orders_are_asked_about_unless_each_person_gave_one(read):
    orders = [";".join("ABCDEFGH"[card - 1] for card in own) for own in ORDERS]
    head, both = ("Role", "For you", "For patients"), list(zip(JOBS, orders, orders[::-1], strict=True))
    with pytest.raises(Undecided, match='--column question="For you" or'):
        read(head, both)
    assert ranks(read(head, both, columns={"question": "For patients"})) == RANKS[::-1]
    assert ranks(read(head, [(job, own, "") if job == "Nurse" else (job, "", own) for job, own, _ in both])) == RANKS


@pytest.mark.parametrize(
    ("heading", "usual", "odd"),
    [
        ("Status", "IP Address", "Spam"),
        ("Progress", 100, 50),
        ("Complete?", "Complete", "Incomplete"),
        ("submitdate", "2026-03-01", ""),
        ("Name", "x", "Mean rank"),
        ("Email", None, "p0@example.org"),
    ],
)
def test_rows_that_are_no_finished_first_answer_are_listed(read, heading, usual, odd):
    rows = [(usual or f"p{at}@example.org", *own) for at, own in enumerate(RANKS)]
    found = read((heading, *"ABCDEFGH"), [*rows, (odd, *EIGHT)])
    assert (ranks(found), [each.row for each in found.rejected]) == (RANKS, [10])


def test_sessions_that_each_number_from_one_keep_everyone(read):
    found = read(("id", *"ABCDEFGH"), [(at % 4, *own) for at, own in enumerate(RANKS)])
    assert ranks(found) == RANKS and "more than once" in found.reading.warnings[0]


@pytest.mark.parametrize(
    ("head", "cells"),
    [
        (("Q1", "Group"), lambda job, at: (job, "AB"[at % 2])),
        (("How long in this job?", "I work as"), lambda job, at: (at % 3, job)),
        (
            ("Your role [Surgeon]", "Your role [Nurse]"),
            lambda job, at: ("Yes", "No") if job == "Surgeon" else ("No", "Yes"),
        ),
        (("Job title", "Role - Other (please specify)"), lambda job, at: (job, "")),
    ],
)
def test_the_category_is_found_by_its_values_too(read, head, cells):
    found = read(
        (*head, *"ABCDEFGH"), [(*cells(job, at), *own) for at, (job, own) in enumerate(zip(JOBS, RANKS, strict=True))]
    )
    assert [response.category for response in found.responses] == JOBS


def test_two_columns_of_professions_are_asked_about(read):
    rows = [(job, other, *own) for job, other, own in zip(JOBS, JOBS[::-1], RANKS, strict=True)]
    with pytest.raises(Undecided, match="--column category="):
        read(("Your role", "Your previous role", *"ABCDEFGH"), rows)
    assert (
        read(("Your role", "Your previous role", *"ABCDEFGH"), rows, columns={"category": ""}).responses[0].category
        == "All"
    )


def test_a_sheet_for_each_role_is_read_together(tmp_path):
    book = openpyxl.Workbook()
    for name, rows in (("Surgeons", RANKS[:4]), ("Nurses", [*RANKS[4:], ("x",) * 8])):
        sheet = book.create_sheet(name)
        for row in (("id", *"ABCDEFGH"), *((at, *own) for at, own in enumerate(rows))):
            sheet.append(row)
    book.save(path := tmp_path / "r.xlsx")
    cards = FIXTURES / "misreads/cards.csv"
    data = api.fit(path, cards).data
    assert {name: fit["respondents"] for name, fit in data["categories"].items()} == {"Surgeons": 4, "Nurses": 4}
    assert (data["skipped"][0]["row"], data["skipped"][0]["sheet"]) == (6, "Nurses")
    assert api.fit(path, cards, sheet="nurses").data["categories"]["All"]["respondents"] == 4
    with pytest.raises(InputError, match="no sheet “Porters”"):
        api.fit(path, cards, sheet="Porters")


@pytest.mark.parametrize(
    ("heading", "design", "held"), [("STATUS_", 0, 1), ("Type", "Estimation", "Hold-out"), ("Holdout", "FALSE", "TRUE")]
)
def test_holdout_marks(tmp_path, heading, design, held):
    rows = [(card.label, *card.levels, held if card.label > "F" else design) for card in LETTERED.cards]
    deck, _ = read_cards(read_table(write_csv(tmp_path / "c.csv", [("card", *LETTERED.terms, heading), *rows])))
    assert (deck.terms, deck.fitted.tolist()) == (LETTERED.terms, [True] * 6 + [False] * 2)


def test_a_study_is_fitted_from_its_own_rankings(tmp_path, surveyed):
    path = StudyFile.create(tmp_path / "s.orcap", surveyed.with_excluded({surveyed.responses[0].id}, True)).path
    assert [fit["respondents"] for fit in api.fit(path, method="ols").data["categories"].values()] == [29, 8, 6]
    with pytest.raises(InputError, match="needs its cards"):
        api.fit(FIXTURES / "misreads/count-column.csv")


@pytest.mark.parametrize("above", [[], [["Staff survey", *[""] * 8], [""] * 9], [["# Exported: 2026-01-05"]]])
@pytest.mark.parametrize("form", ["{}", "{}.0"])
def test_numbered_cards_read_the_same_under_a_title_and_with_decimal_points(read, above, form):
    table = [*above, ["id", *(f"Profile {at}" for at in EIGHT)]]
    table += [[at, *map(form.format, row)] for at, row in enumerate(RANKS, 1)]
    found = read(table[0], table[1:], NUMBERED)
    assert (ranks(found), found.reading.warnings) == (RANKS, [])
