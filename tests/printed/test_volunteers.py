"""Who would say yes and how sure the answer is, against simulated surgeons whose true tastes are known."""

import numpy as np
import pytest
from pytest import approx
from scipy.special import expit

from survey.rankings import Response
from survey.synthetic import simulate_rankings
from tests.printed.figures import amount, amounts, figures_in
from tests.printed.studies import PUBLISHED, with_staff


def surveyed(study, category, tastes, people):
    """With the rankings of simulated people, whose tastes for an evening, reliability and a bonus vary around these."""
    rankings = simulate_rankings(study.deck, np.array(tastes), people, np.random.default_rng(people))
    return study.with_responses(
        Response(f"{category}{at}", study.deck.id, category, ranks, "file") for at, ranks in enumerate(rankings)
    )


TASTES = np.array([-37.1, 83.5, 0.023])
"""For an evening, reliability and a bonus. Each person's vary around them by a quarter."""
SURVEYED = with_staff(surveyed(PUBLISHED, "Surgeons", TASTES, 40), "Surgeons", headcount=40)
TRUE_PROMISE, TRUE_LEAD = 0.9443, 1_325_531
INTERVALS = "The likely range (95%) of the evening's terms"


@pytest.fixture
def pages(screens):
    return screens(SURVEYED, "How sure", "Who would say yes")


def true_share(promise, bonus):
    """Those who would put the shift above today's. A simulated person's utility varies by 3 over the cards."""
    people = 3 / np.std(PUBLISHED.deck.matrix @ TASTES) * TASTES * np.random.default_rng(0).normal(1, 0.25, (20_000, 3))
    return np.mean(expit(people @ [1, promise - 0.5, bonus]))


def promise_of(pages):
    return amount(pages["How sure"].tables[INTERVALS].row("Promised on time")[0])


def test_the_intervals_hold_the_truth(pages):
    table = pages["How sure"].tables[INTERVALS]
    assert table.headings == ["", "Estimate", "From", "To"]
    for label, truth in ("Promised on time", TRUE_PROMISE), ("Gain over building", TRUE_LEAD):
        estimate, low, high = amounts(table.row(label))
        assert 0 < low < min(estimate, truth) and max(estimate, truth) < high
    assert pages["How sure"].paragraph("Extending wins") == (
        "Extending wins in over 99% of 1,000 random redraws of the people surveyed. More rankings are unlikely to "
        "change the decision."
    )


def test_the_resamples_are_drawn_around_the_truth(pages):
    for title, truth, near in ("Gain over building", TRUE_LEAD, 400_000), ("The promise", TRUE_PROMISE, 0.03):
        bars = pages["How sure"].charts[title].marks[""]
        assert sum(bars.top) == approx(1)
        assert bars.top @ (bars.left + bars.right) / 2 == approx(truth, abs=near)


def test_the_share_who_would_accept_and_the_volunteers(pages):
    page, truth = pages["Who would say yes"], true_share(promise_of(pages), 0)
    table = page.tables["Who would say yes to an evening, as predicted"]
    row = dict(zip(table.headings, *table.rows, strict=True))
    share, low, high = figures_in(row["Would accept"], "{} ({} to {})")
    assert low < truth < high and share == approx(truth, abs=0.1)
    many, fewest, most = figures_in(row["Volunteers"], "{} ({} to {})")
    assert fewest < 40 * truth < most and many == approx(40 * share, abs=1)
    # 2 rooms × 1 surgeon × 5 evenings
    assert (row["Ranked cards"], row["On staff"], row["Needed"]) == ("40", "40", "10")
    assert page.headline == (
        f"Predicted, not yet asked: about {many:g} of 40 surgeons ({fewest:g} to {most:g}) would volunteer; the rota "
        "needs 10."
    )


def test_more_would_accept_as_the_bonus_rises(pages):
    (chart,) = pages["Who would say yes"].charts.values()
    line, paid = chart.marks["Surgeons"], chart.marks["These terms"]
    truth = [true_share(promise_of(pages), bonus) for bonus in line.x[::10]]
    assert line.y[::10] == approx(truth, abs=0.1)
    assert [*paid.x, *paid.y] == approx([0, line.y[0]], abs=1e-3)


def test_winning_three_in_four_would_cost_more_than_building(pages):
    page = pages["Who would say yes"]
    table = page.tables["The best terms, by whom they must win"]
    assert table.headings == ["", "The average member (chosen)", "A share of 75%", "The rota, 90% sure"]
    terms = table.by_label("A share of 75%")
    promise, bonus = amounts([terms["Promised on time"], terms["Bonus: Surgeons"]])
    assert true_share(promise, bonus) == approx(0.75, abs=0.1)
    net = 9708 + 2039 * promise - 3569 * promise**2 - 2 * bonus
    assert amount(terms["Gain over building"]) == approx(260 * (net - 9835.25) / 0.077 + 6e6, abs=15_000)
    assert amount(terms["Gain over building"]) < 0
    assert page.notes[0] == (
        "This holds only if few need to agree. If the terms must win 75% of each surveyed category, building wins."
    )
