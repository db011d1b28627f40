from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from orcap_app.planning.expansion.contract.parties import Party, Utility
from orcap_app.planning.expansion.contract.population import Population
from orcap_app.planning.expansion.contract.program import Program
from orcap_app.planning.expansion.contract.rota import Rota, Target
from orcap_app.planning.rooms.profit_curve import profit_curve
from orcap_app.study.recommendation import recommend
from tests.support import SURGEONS

SPREAD = np.diag((0.2 * SURGEONS) ** 2)


def known(draws=1, asked=0):
    return Population(np.tile(SURGEONS, (draws, 1)), np.tile(SPREAD, (draws, 1, 1)), asked)


@pytest.mark.parametrize("share", [0.3, 0.5, 0.75, 0.95])
def test_the_cheapest_contract_for_a_share_matches_a_search_among_simulated_people(paper, share):
    curve, people = profit_curve(paper.scenario), np.random.default_rng(1).multivariate_normal(SURGEONS, SPREAD, 40_000)
    party = Party("Surgeons", 2, Utility(*SURGEONS), goal=Target(known(), False, share))
    found, levels = Program(curve, 0.5, (party,)).solve(), np.linspace(0, 1, 201)
    people[:, 0] += np.random.default_rng(2).logistic(size=len(people))
    asking = np.maximum(-people[:, 0] - np.multiply.outer(levels - 0.5, people[:, 1]), 0) / people[:, 2]
    assert found.net == pytest.approx((curve(levels) - 2 * np.quantile(asking, share, axis=1)).max(), abs=25)
    assert known().shares(found.reliability - 0.5, found.bonuses["Surgeons"]) == pytest.approx(share, abs=1e-4)


def test_a_price_is_the_first_bonus_that_wins_the_share_whatever_the_tastes():
    random, bonuses = np.random.default_rng(0), np.append(0, np.geomspace(1e-4, 1e6, 3000))
    for _ in range(400):
        root = random.normal(size=(1, 3, 3)) * random.choice([0.1, 1])
        odd = Population(random.normal([-1, 1, 0.5], size=(1, 3)), root @ root.transpose(0, 2, 1), 5)
        share, change = random.choice([0.5, random.random()]), random.normal(0, 0.3)
        won = odd.shares(change, bonuses)[:, 0]
        assert (np.diff(won) > -1e-12).all()
        first = bonuses[np.argmax(won >= share)] if won[-1] >= share else np.inf
        assert odd.share_price(np.array(change), share) == pytest.approx(first, rel=0.02, abs=2e-4)


def test_among_staff_who_were_not_asked_the_rota_fills_as_a_binomial_says():
    staff = known(4000)
    bonus = float(staff.rota_price(np.array(0.2), 20, 40, 0.9))
    assert stats.binom.sf(19, 40, staff.shares(0.2, bonus)[0]) == pytest.approx(0.9, abs=0.015)
    assert (staff.volunteers(0.2, bonus, 40) >= 20).mean() == pytest.approx(0.9, abs=0.001)
    assert np.ptp(known(50, asked=40).volunteers(0.2, bonus, 40)) == 0
    assert np.median(known(50).volunteers(0.2, bonus, 50_000)) == pytest.approx(
        50_000 * staff.shares(0.2, bonus)[0], rel=0.01
    )


def test_no_bonus_fills_a_rota_that_is_longer_than_the_staff():
    party = Party("Surgeons", 4, Utility(*SURGEONS), goal=Target(None, rota=Rota(20, 1)))
    assert party.bonus(np.array(0.0)) == pytest.approx(37.1 / 0.023)
    assert replace(party, people=4.1).bonus(np.array(0.0)) == np.inf


@pytest.mark.parametrize("surgeons", [22, 30, 40, 200])
def test_pricing_only_the_likely_rooms_finds_what_pricing_them_all_does(planned, surgeons):
    study = planned.with_value("scenario.category.0.headcount", surgeons)
    options = recommend(study).planned.plan.options
    each = [recommend(study.with_value("questions.evening_rooms", rooms)).planned.plan.options for rooms in range(1, 9)]
    for built, option in enumerate(options):
        assert option.npv == max((fixed[built].npv for fixed in each if fixed[built].works), default=None)
