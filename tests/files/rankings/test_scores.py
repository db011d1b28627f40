"""Made-up scores. The right order of each person's cards comes from scipy's ranking of their scores."""

import numpy as np
import pytest
from scipy.stats import rankdata
from statsmodels.duration.hazard_regression import PHReg

from orcap_app.api._rankings import RankingFiles
from orcap_app.exhibits.survey.export import cards_table, rankings_table
from orcap_app.files.tables.reading import Undecided
from orcap_app.report.spreadsheets import write_tables
from survey.rankings import NOT_SCORED
from tests.files.rankings.made_up import EIGHT, LETTERED, NUMBERED, RANKS, ranks
from tests.support import DECK, SURGEONS, command, write_csv

SCALES = {
    "0 to 10": range(11),
    "1 to 100": range(1, 101),
    "with the usual codes for no answer": (0, 40, 66, 77, 88, 97, 98, 99, 100),
    "1 to 7": range(1, 8),
    "1 to 5": range(1, 6),
    "0 to 4": range(5),
    "1 to 3": range(1, 4),
    "-3 to 3": range(-3, 4),
    "decimals": np.arange(101) / 10,
}


def scores_on(scale, people=12, seed=0):
    return np.random.default_rng(seed).choice(SCALES[scale], (people, 8))


def highest_first(scores):
    return [tuple(own) for own in rankdata(-np.array(scores), "min", axis=1)]


@pytest.mark.parametrize("scale", SCALES)
@pytest.mark.parametrize(
    ("head", "deck"), [("ABCDEFGH", LETTERED), *(([f"Q1_{n}" for n in EIGHT], deck) for deck in (NUMBERED, LETTERED))]
)
def test_scores_are_asked_about_and_read_either_way(read, scale, head, deck):
    scores = scores_on(scale)
    with pytest.raises(Undecided, match=r"scores from .* --highest-is-best or --cells ranks\.$"):
        read(head, scores, deck)
    assert ranks(read(head, scores, deck, highest_is_best=True)) == highest_first(scores)
    assert ranks(read(head, scores, deck, cells="ranks")) == highest_first(-scores)


@pytest.mark.parametrize("scale", SCALES)
def test_no_survey_of_scores_is_taken_for_ranks_in_silence(read, scale):
    for seed in range(20):
        try:
            assert "If they are scores" in read("ABCDEFGH", scores_on(scale, 5, seed)).reading.warnings[0]
        except Undecided as doubt:
            assert "--highest-is-best" in doubt.options


@pytest.mark.parametrize("heading", ["Rating - {}", "score_{}", "Please rate these [{}]", "How likely are you? [{}]"])
def test_a_heading_that_says_score_makes_the_highest_best(read, heading):
    head, scores = [heading.format(card) for card in "ABCDEFGH"], scores_on("0 to 10")
    found = read(head, scores)
    assert ranks(found) == highest_first(scores) and "highest is taken as best" in found.reading.warnings[0]
    assert ranks(read(head, scores, cells="ranks")) == highest_first(-scores)
    with pytest.raises(Undecided, match="look like ranks, but their heading"):
        read(head, RANKS)


@pytest.mark.parametrize(
    ("ends", "sign"), [("0 = worst, 10 = best", 1), ("best = 10", 1), ("1 = best", -1), ("10 (least liked)", -1)]
)
def test_labelled_ends_settle_it(read, ends, sign):
    scores = scores_on("0 to 10")
    assert ranks(read([f"Score each, {ends} [{card}]" for card in "ABCDEFGH"], scores)) == highest_first(sign * scores)


@pytest.mark.parametrize(
    "ends", [("Not at all likely 0", "Extremely likely 10"), ("Worst (0)", "Love it: 10"), ("0", "10 - best")]
)
def test_words_beside_the_numbers(read, ends):
    scores, words = scores_on("0 to 10"), dict(zip((0, 10), ends, strict=True))
    assert ranks(read("ABCDEFGH", [[words.get(score, score) for score in own] for own in scores])) == highest_first(
        scores
    )


def test_words_before_a_reversed_ranking(read):
    words = {1: "Least preferred 1", 8: "Most preferred 8"}
    assert ranks(read("ABCDEFGH", [[words.get(9 - rank, 9 - rank) for rank in own] for own in RANKS])) == RANKS


@pytest.mark.parametrize("written", [lambda score: f"{score}".replace(".", ","), "{}%".format, "{}/10".format])
def test_scores_as_people_write_them(read, written):
    scores = scores_on("decimals")
    rows = [list(map(written, own)) for own in scores]
    assert ranks(read("ABCDEFGH", rows, highest_is_best=True)) == highest_first(scores)


@pytest.mark.parametrize("none", ["", "N/A", -99, -9, -1, 99, 999])
def test_an_unscored_card_is_not_taken_as_the_worst(read, none):
    scores = scores_on("0 to 10")
    found = read("ABCDEFGH", [*scores, (5, 4, none, 3, 9, 9, 0, 1)], highest_is_best=True)
    assert ranks(found) == [*highest_first(scores), (3, 4, NOT_SCORED, 5, 1, 1, 7, 6)]
    assert not found.rejected and "1 person left cards unscored" in found.notes[0]


def test_people_who_each_scored_some_cards_are_fitted_on_those_and_survive_an_export(tmp_path, capsys):
    random = np.random.default_rng(0)
    scores = np.round(20 * (DECK.matrix @ SURGEONS / 15 + random.gumbel(size=(40, 12))), 2)
    seen = random.permuted(np.tile(np.arange(12) < 7, (40, 1)), axis=1)
    write_tables(cards := tmp_path / "cards.csv", [cards_table(DECK)])
    first = write_csv(tmp_path / "scores.csv", [DECK.labels, *np.where(seen, scores.astype(str), "")])
    person, card = np.nonzero(seen)
    peer = PHReg(scores.max() + 1 - scores[seen], DECK.matrix[card], strata=person, ties="efron").fit()
    deck, found, _ = RankingFiles(first, cards, highest_is_best=True).read()
    write_tables(again := tmp_path / "again.csv", [rankings_table(deck, found.responses)])
    for arguments in ((first, "--highest-is-best"), (again,)):
        fitted = command(capsys, "fit", *arguments, "--cards", cards)[0]["categories"]["All"]
        assert fitted["respondents"] == 40
        assert list(fitted["coefficients"].values()) == pytest.approx(peer.params, rel=1e-5)


@pytest.mark.parametrize("method", ["min", "average", "max", "dense"])
def test_rankings_with_ties_are_still_ranks(read, method):
    tied = np.maximum(RANKS, 3)
    found = read("ABCDEFGH", rankdata(tied, method, axis=1))
    assert ranks(found) == highest_first(-tied)
    assert bool(found.reading.warnings) == (method == "dense")


def test_tiers_are_ranks_if_their_heading_says_so(read):
    tiers = (np.array(RANKS) + 2) // 3
    assert ranks(read([f"Rank - {card}" for card in "ABCDEFGH"], tiers)) == highest_first(-tiers)
