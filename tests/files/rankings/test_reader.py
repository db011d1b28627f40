import pytest

from orcap_app.errors import InputError
from orcap_app.exhibits.survey.export import cards_table, rankings_table
from orcap_app.files.rankings.cards import read_cards
from orcap_app.files.rankings.layout import recognise
from orcap_app.files.rankings.names import CardNames
from orcap_app.files.rankings.reader import read_rankings
from orcap_app.files.rankings.roles import Stated
from orcap_app.files.studies import StudyFile
from orcap_app.files.tables.reader import read_table
from orcap_app.report.spreadsheets import write_tables
from survey.cards import Attribute, Card, Deck
from tests.support import CARDS, FIXTURES, write_csv, write_workbook

WANTED = [("Surgeons", (2, 1, 3, 4)), ("Nurses", (3, 1, 2, 4)), ("Nurses", (3, 1, 2, 4))]
PEOPLE = [(who, ranks, [card for _, card in sorted(zip(ranks, "ABCD", strict=True))]) for who, ranks in WANTED]
NUMBERED = list(enumerate(PEOPLE, 1))
ASKED = "Rank these shifts"
PLACES = ("1st", "2nd", "3rd", "4th")

LAYOUTS = {
    "wide": [("respondent", "category", *"ABCD"), *((n, who, *ranks) for n, (who, ranks, _) in NUMBERED)],
    "titled, with blank rows and the cards in another order": [
        ("Staff survey, March",),
        (),
        ("Category ", *"dcba"),
        *(row for who, ranks, _ in PEOPLE for row in ((who, *ranks[::-1]), ())),
    ],
    "long": [
        ("respondent", "category", "card", "rank"),
        *((n, who, card, rank) for n, (who, _, order) in NUMBERED for rank, card in enumerate(order, 1)),
    ],
    "Microsoft Forms": [
        ("ID", "Email", "Name", "What is your role?", ASKED),
        *((n, f"p{n}@example.org", "Private Name", who, ";".join(order) + ";") for n, (who, _, order) in NUMBERED),
    ],
    "Qualtrics": [
        ("ResponseId", "Q2", *(f"Q1_{n}" for n in range(1, 5))),
        ("Response ID", "Your profession", *(f"{ASKED} - {card}" for card in "ABCD")),
        tuple(f'{{"ImportId":"QID{n}"}}' for n in range(6)),
        *((f"R_{n}", who, *ranks) for n, (who, ranks, _) in NUMBERED),
    ],
    "SurveyMonkey": [
        ("Respondent ID", "Your role", ASKED, "", "", ""),
        ("", "Response", *"ABCD"),
        *((n, who, *ranks) for n, (who, ranks, _) in NUMBERED),
    ],
    "Google Forms, a rank per card": [
        ("Timestamp", "Role", *(f"{ASKED} [Card {card}]" for card in "ABCD")),
        *(("2025/03/04 9:00:00", who, *(PLACES[rank - 1] for rank in ranks)) for who, ranks, _ in PEOPLE),
    ],
    "Google Forms, a card per place": [
        ("Timestamp", "Role", *(f"{ASKED} [{place} choice]" for place in PLACES)),
        *(("2025/03/04 9:00:00", who, *order) for who, _, order in PEOPLE),
    ],
    "LimeSurvey": [
        ("id", "category", *(f"G01Q02[{n}]" for n in range(1, 5))),
        *((n, who, *order) for n, (who, _, order) in NUMBERED),
    ],
    "SPSS": [("ID", "GROUP", *(f"PREF{n}" for n in range(1, 5))), *((n, w, *order) for n, (w, _, order) in NUMBERED)],
}


@pytest.fixture
def deck(tmp_path):
    return read_cards(read_table(write_csv(tmp_path / "cards.csv", CARDS)))[0]


def read(path, deck, highest_is_best=False, **stated):
    names = CardNames(deck)
    return read_rankings(recognise(read_table(path), names, Stated(**stated)), names, highest_is_best)


def answers(found):
    return [(response.category, response.ranks) for response in found.responses]


def deck_of(*labels):
    levels = tuple(map(float, range(len(labels))))
    return Deck((Attribute("x", levels, "x"),), tuple(Card(a, (x,)) for a, x in zip(labels, levels, strict=True)))


@pytest.mark.parametrize("write", [write_csv, write_workbook])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_people(tmp_path, deck, layout, write):
    found = read(write(tmp_path / "export", LAYOUTS[layout]), deck)
    assert (answers(found), found.rejected) == (WANTED, [])


def test_the_real_microsoft_forms_export(data):
    found = read(data / "survey-exports/microsoft_forms.xlsx", deck_of("Option 1", "Option 2", "Option 3"))
    assert answers(found) == [("All", (2, 1, 3)), ("All", (2, 3, 1))]


def test_the_real_surveymonkey_export(data):
    path = data / "survey-exports/surveymonkey.csv"
    rows = read_table(path).sheets[0].rows
    found = read(path, deck_of(*rows[1].cells))
    assert found.responses[0].ranks == (1, 2, 5, None, 6, 4, None, 3)
    assert len(found.responses) + len(found.rejected) == len(rows) - 2 > 10 * len(found.rejected)


def test_the_real_qualtrics_export(data):
    """Four of its questions are about the same three items, and one of them is a ranking."""
    found = read(data / "survey-exports/qualtrics.csv", deck_of("Cantaloupe", "Kiwi", "Pomegranate"))
    assert [response.ranks for response in found.responses] == [(2, 2, 1), (1, 1, 3), (1, 2, 2)]
    assert [each.row for each in found.rejected] == [4, 5, 7, 8, 10, 12, 13]


def test_ties_top_k_and_the_direction_switch(tmp_path, deck):
    path = write_csv(tmp_path / "r.csv", [tuple("ABCD"), (1, 1, 3, 4), (1.5, 1.5, 3, 4), ("", 1, 2, "N/A")])
    assert [ranks for _, ranks in answers(read(path, deck))] == [(1, 1, 3, 4), (1, 1, 3, 4), (None, 1, 2, None)]
    assert answers(read(path, deck, highest_is_best=True))[0] == ("All", (3, 3, 2, 1))


def test_each_rejected_row_has_its_number_and_reason(tmp_path, deck):
    bad = [("x", 2, 3, 4), (1, 2, 3, 9), ("", "", "", ""), (2, 2, 2, 2), (1, 2, "", 4), (1, 2, 3, 4, 5)]
    rows = [*LAYOUTS["wide"], *((n, "Nurses", *ranks) for n, ranks in enumerate(bad, 4)), LAYOUTS["wide"][1]]
    found = read(write_csv(tmp_path / "r.csv", rows), deck)
    causes = ["A has “x”", "D has “9”", "no card", "same rank", "skipped", "more cells", "repeats"]
    assert answers(found) == WANTED
    assert [each.row for each in found.rejected] == list(range(5, 12))
    assert all(cause in each.reason for cause, each in zip(causes, found.rejected, strict=True))


def test_spellings_of_a_category_are_one(tmp_path, deck):
    rows = [("category", *"ABCD"), *((who, 1, 2, 3, 4) for who in ("surgeon ", "Surgeons", "SURGEONS", "Surgeons"))]
    assert {who for who, _ in answers(read(write_csv(tmp_path / "r.csv", rows), deck))} == {"Surgeons"}


def test_importing_twice_adds_nobody_twice_and_twins_stay_two(tmp_path, deck, paper):
    rows, study = LAYOUTS["Google Forms, a card per place"], paper.with_deck(deck)
    for export in (rows, rows, [rows[0], *rows[:0:-1]]):
        study = study.with_responses(read(write_csv(tmp_path / "r.csv", export), deck).responses)
        assert len(study.responses) == 3
    assert (
        len(study.with_responses(read(write_csv(tmp_path / "r.csv", [*rows, rows[1]]), deck).responses).responses) == 4
    )


def test_names_and_addresses_are_not_stored(tmp_path, deck, paper):
    found = read(write_csv(tmp_path / "r.csv", LAYOUTS["Microsoft Forms"]), deck)
    StudyFile.create(path := tmp_path / "s.orcap", paper.with_deck(deck).with_responses(found.responses))
    assert len(StudyFile.open(path).study.responses) == 3
    assert b"example.org" not in path.read_bytes() and b"Private" not in path.read_bytes()


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_an_export_reads_back_as_the_same_people(tmp_path, surveyed, suffix):
    study = surveyed.with_excluded({surveyed.responses[0].id}, True)
    write_tables(cards := tmp_path / f"c.{suffix}", [cards_table(study.deck)])
    write_tables(rankings := tmp_path / f"r.{suffix}", [rankings_table(study.deck, study.responses)])
    assert read_cards(read_table(cards))[0].cards == study.deck.cards
    assert tuple(read(rankings, study.deck).responses) == study.responses


def test_a_missing_card_column_is_named(tmp_path, deck):
    with pytest.raises(InputError, match="no column for card D"):
        read(write_csv(tmp_path / "r.csv", [row[:-1] for row in LAYOUTS["wide"]]), deck)


def test_cards_as_people_write_them(tmp_path, deck):
    rows = [
        ("Our cards",),
        ("Card", "Shift", "Reliability", "Bonus", "Site", "Remarks"),
        ("A", "Day", "50%", "$0", "North", "today"),
        ("B", "Evening", "95%", "$750", "North", ""),
        ("C", "evening", "75%", "$1,500", "North", ""),
        ("D", "Evening", "50%", "$0", "North", ""),
    ]
    written, notes = read_cards(read_table(write_csv(tmp_path / "c.csv", rows, "cp1252", ";")))
    assert written == deck
    assert "“Site” is the same on every card" in notes[0]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (("A", 1, 0.5, 0), "row 6, column “card”: “A” is used twice"),
        (("E", 1, "", 0), "row 6, column “reliability”: the card has no value"),
        (("E", 1, 1.5, 0), "row 6, column “reliability”: “1.5” is not a share"),
        (("E", 1, 0.5, "lots"), "row 6, column “bonus”: “lots” is not a number"),
        (("E", "Evning", 0.5, 0), "row 6, column “evening”: “Evning” is neither"),
    ],
)
def test_a_bad_card_is_named(tmp_path, row, cause):
    with pytest.raises(InputError, match=cause):
        read_cards(read_table(write_csv(tmp_path / "c.csv", [*CARDS, row])))


@pytest.mark.parametrize(("heading", "cell"), [("Nr", "{}"), ("Label", "Offer {}"), ("Shown as", "The offer no. {}")])
def test_a_label_is_no_attribute(tmp_path, heading, cell):
    head, *rows = (line.split(",") for line in (FIXTURES / "misreads/cards.csv").read_text().splitlines())
    rows = [(*row, cell.format(at)) for at, row in enumerate(rows, 1)]
    deck, notes = read_cards(read_table(write_csv(tmp_path / "cards.csv", [(*head, heading), *rows])))
    assert deck.terms == ("evening", "reliability", "bonus") and f"“{heading}” only names the cards" in notes[0]
