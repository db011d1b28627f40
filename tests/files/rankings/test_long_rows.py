"""Made-up long files, with each person's rows in an order of their own."""

import csv

import numpy as np
import pytest

from orcap_app import api
from orcap_app.errors import InputError
from orcap_app.files.tables.reading import Undecided
from tests.files.rankings.made_up import LETTERED, NUMBERED, RANKS, ranks
from tests.support import FIXTURES, write_csv

ATTRIBUTES = ("evening", "reliability", "bonus")


def long_rows(cells, deck=LETTERED, shuffled=True):
    """`cells` gives a row's further cells from its card and the place in which it was shown."""
    random = np.random.default_rng(0)
    return [
        (f"p{person}", own[card], *cells(deck.cards[card], shown))
        for person, own in enumerate(RANKS)
        for shown, card in enumerate(random.permutation(8) if shuffled else range(8), 1)
    ]


def in_words(card, _):
    evening, reliability, bonus = card.levels
    return "Evening" if evening else "Day", f"{reliability:.0%}", f"${bonus:,.0f}"


@pytest.mark.parametrize("head", [ATTRIBUTES, ("Shift", "Reliability", "Bonus"), ("When", "On time", "Extra pay")])
@pytest.mark.parametrize("cells", [lambda card, _: card.levels, in_words])
def test_rows_are_matched_by_their_attributes(read, head, cells):
    found = read(("id", "rank", *head), long_rows(cells))
    assert (ranks(found), found.reading.warnings) == (RANKS, [])


def test_a_row_that_is_no_card_is_named(read):
    rows = long_rows(lambda card, _: card.levels)
    rows[-1] = (*rows[-1][:2], 1, 0.6, 0)
    found = read(("id", "rank", *ATTRIBUTES), rows)
    assert ranks(found) == RANKS[:-1]
    assert found.rejected[0].reason == "no card of this deck has evening 1, reliability 0.6, bonus 0"


def test_attributes_outweigh_a_column_that_counts_the_cards_as_shown(read):
    found = read(("id", "rank", "profile", *ATTRIBUTES), long_rows(lambda card, shown: (shown, *card.levels)), NUMBERED)
    assert ranks(found) == RANKS and "The attributes are used" in found.reading.warnings[0]


def test_the_order_of_rows_is_never_trusted_in_silence(read):
    found = read(("id", "rank"), long_rows(lambda *_: (), shuffled=False))
    assert ranks(found) == RANKS and "in the order of the deck" in found.reading.warnings[0]
    for head, rows, sign in (
        (("bonus",), long_rows(lambda card, _: card.levels[2:]), "“bonus” does not follow the deck"),
        (("pay",), long_rows(lambda card, _: [f"level {card.levels[2]}"]), "“pay” differs from person to person"),
        ((), sorted(long_rows(lambda *_: ())), "sorted by rank"),
    ):
        with pytest.raises(InputError, match=f"no card column.*{sign}"):
            read(("id", "rank", *head), rows)


def test_card_numbers_under_an_unknown_heading_are_asked_about(read):
    head, rows = ("id", "rank", "stimulus"), long_rows(lambda card, _: [card.label], NUMBERED)
    with pytest.raises(Undecided, match="--column card=stimulus"):
        read(head, rows, NUMBERED)
    assert ranks(read(head, rows, NUMBERED, columns={"card": "stimulus"})) == RANKS


def test_a_stated_rank_column_keeps_the_card_column(read):
    found = read(("id", "answer", "card"), long_rows(lambda card, _: [card.label]), columns={"rank": "answer"})
    assert (ranks(found), found.reading.warnings) == (RANKS, [])


def test_a_position_beside_a_rating_is_asked_about(read):
    with pytest.raises(Undecided, match="--column rank=position or --column rank=rating"):
        read(("id", "rating", "card", "position"), long_rows(lambda card, shown: (card.label, shown)))


def test_the_game_rankings_give_their_published_fit_in_any_order(data, tmp_path):
    with (data / "rankings/mlogit_game2_long.csv").open() as file:
        games = list(csv.DictReader(file))
    others = sorted({game["platform"] for game in games} - {"PC"})
    terms = ["own", *(f"{platform} {by}" for platform in others for by in ("alone", "hours", "age"))]
    cards = [
        (game["own"], *(x if game["platform"] == p else 0 for p in others for x in (1, game["hours"], game["age"])))
        for game in games
    ]
    rows = [(game["chid"], game["ch"], *card) for game, card in zip(games, cards, strict=True)]
    rankings = write_csv(tmp_path / "r.csv", [("chid", "ch", *terms), *np.random.default_rng(0).permutation(rows)])
    fit = api.fit(rankings, write_csv(tmp_path / "c.csv", [terms, *cards])).data["categories"]["All"]
    assert (fit["respondents"], fit["coefficients"]["own"]) == (91, pytest.approx(0.963367, abs=1e-5))


def test_the_game_rankings_give_one_fit_by_label_and_by_order(data, tmp_path):
    """Whether a person owns the platform varies down their rows too, but is no sign of another order."""
    platforms = {"GameBoy": 1, "GameCube": 0, "PC": 0, "PlayStation": 0, "PSPortable": 1, "Xbox": 0}
    fits = [
        api.fit(data / "rankings/mlogit_game2_long.csv", write_csv(tmp_path / "c.csv", [("card", "portable"), *cards]))
        for cards in (platforms.items(), enumerate(platforms.values(), 11))
    ]
    assert fits[0].data["categories"] == fits[1].data["categories"]


@pytest.mark.parametrize("deck", [LETTERED, NUMBERED])
def test_a_top_three_whose_other_rows_are_blank(read, deck):
    rows = [(who, card, rank if rank <= 3 else "") for who, rank, card in long_rows(lambda card, _: [card.label], deck)]
    assert ranks(read(("id", "card", "rank"), rows, deck)) == [
        tuple(r if r <= 3 else None for r in own) for own in RANKS
    ]


def in_rounds(rounds):
    """Person, round, card and rank. A later round has the opposite order."""
    return [
        (person, number, label, rank if number == 1 else 9 - rank)
        for number in rounds
        for person, own in enumerate(RANKS)
        for label, rank in zip(LETTERED.labels, own, strict=True)
    ]


def test_people_are_found_by_their_values_or_asked_for(read):
    found = read(("vastaaja", "kierros", "card", "rank"), in_rounds([1]))
    assert ranks(found) == RANKS and "“vastaaja”" in " ".join(map(str, found.reading.decisions))
    with pytest.raises(InputError, match=r"whose each is.*--column respondent=") as refusal:
        read(("card", "rank"), [row[2:] for row in in_rounds([1])])
    assert "twice" not in str(refusal.value)


@pytest.mark.parametrize(("head", "rounds"), [(("id", "kierros"), [2, 1]), (("id", ""), [1, 2])])
def test_only_the_first_of_two_rounds_is_used(read, head, rounds):
    rows = [(person, number if head[1] else "", *rest) for person, number, *rest in in_rounds(rounds)]
    found = read((*head, "card", "rank"), rows)
    assert ranks(found) == RANKS and "answered a second time" in found.reading.warnings[0]
    assert len(found.rejected) == 64 and not any("twice" in each.reason for each in found.rejected)


def test_two_rounds_of_people_who_are_not_found_blame_no_card(read):
    with pytest.raises(InputError, match="whose each is"):
        read(("vastaaja", "kierros", "card", "rank"), in_rounds([1, 2]))
    found = read(("vastaaja", "kierros", "card", "rank"), in_rounds([1, 2]), columns={"respondent": "vastaaja"})
    assert ranks(found) == RANKS


def test_an_id_that_numbers_the_rows_is_not_the_person(read):
    rows = [(at, *row) for at, row in enumerate(long_rows(lambda card, _: (card.label,)), 1)]
    found = read(("id", "Vastaaja", "rank", "card"), rows)
    assert ranks(found) == RANKS
    assert [each.choice for each in found.reading.decisions if "respondent" in each.subject] == ["“Vastaaja”"]


def test_rows_that_are_left_out_for_one_reason_share_one_warning(tmp_path):
    rows = long_rows(lambda card, _: (card.label,))
    path = write_csv(tmp_path / "r.csv", [("id", "rank", "card"), *rows, *rows])
    answer = api.fit(path, cards=FIXTURES / "misreads" / "cards.csv")
    assert sum("not used" in warning for warning in answer.warnings) == 1 and len(answer.data["skipped"]) == len(rows)
