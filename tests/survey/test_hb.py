import numpy as np
import pytest
from scipy import signal, stats

from orcap_app.progress import unwatched
from survey import hb
from survey.convergence import convergence
from survey.fitting import fit, individuals, posterior
from survey.sample import UNRANKED, Sample
from tests.populations import SHARES, offers, one_camp, ranked, surveyed, with_never
from tests.support import SURGEONS


def people(size, consistency=3, seed=0):
    random = np.random.default_rng(seed)
    return ranked(one_camp(size, random), consistency, random)


def slow_posterior(sample, steps=5000, chains=100):
    """Random-walk Metropolis, one block at a time, on the density as docs/acceptance.md states it."""
    random, (size, _, terms) = np.random.default_rng(1), sample.cards.shape
    cards = sample.standard

    def fit_of(person, tastes):
        utility, ranks, total = tastes @ cards[person].T, sample.ranks[person], 0
        for rank in np.unique(ranks)[:-1]:
            tied, below = np.exp(utility[:, ranks == rank]).sum(1), np.exp(utility[:, ranks > rank]).sum(1)
            number = (ranks == rank).sum()
            total += utility[:, ranks == rank].sum(1) - sum(
                np.log(below + tied * (1 - k / number)) for k in range(number)
            )
        return total

    def fits(mean, loadings, z):
        return np.array([fit_of(p, mean + (loadings @ z[p][:, :, None])[:, :, 0]) for p in range(size)])

    def prior(mean, loadings):
        """A row of loadings is multivariate t, with 2 degrees of freedom."""
        rows = -(2 + terms) / 2 * np.log1p((loadings**2).sum(2) * terms / 0.3**2 / 2)
        return rows.sum(1) - (mean**2).sum(1) / 50

    state = [np.zeros((chains, terms)), random.normal(0, 0.2, (chains, terms, terms)), np.zeros((size, chains, terms))]
    now, kept = fits(*state), []
    for step in range(steps):
        block, moved = step % 3, list(state)
        moved[block] = state[block] + random.normal(0, (0.3, 0.18, 0.8)[block], state[block].shape)
        then = fits(*moved)
        if block == 2:
            take = np.log(random.random(now.shape)) < then - now + (state[2] ** 2 - moved[2] ** 2).sum(2) / 2
        else:
            take = np.log(random.random(chains)) < (then - now).sum(0) + prior(*moved[:2]) - prior(*state[:2])
        state[block][take], now = moved[block][take], np.where(take, then, now)
        if step > steps // 4 and step % 15 == 0:
            kept.append(np.hstack([state[0], np.sqrt((state[1] ** 2).sum(2))]))
    return np.concatenate(kept)


def test_the_posterior_is_that_of_a_slow_sampler_with_ties_and_unranked_cards():
    full = people(6, 1.5)
    ranks = full.ranks[:, :6].argsort().argsort() + 1.0
    ranks[0], ranks[1] = (ranks[0] + 1) // 2, np.where(ranks[1] > 3, UNRANKED, ranks[1])
    sample = Sample(full.terms[::2], full.cards[:, :6, ::2], ranks, full.fitted[:, :6])
    found, slow = posterior(sample), slow_posterior(sample, 3000)
    own = np.hstack([found.means, np.sqrt(np.einsum("dkk->dk", found.covariances))]) * np.tile(sample.scales, 2)
    for mine, theirs in zip(own.T, slow.T, strict=True):
        assert stats.ks_2samp(mine, theirs).statistic < 0.07


def test_many_people_give_back_the_population_and_each_person_s_place_in_it():
    random = np.random.default_rng(2)
    tastes = one_camp(300, random)
    sample = ranked(tastes, 3, random)
    found, scale = fit(sample, "hb"), 3 / np.std(sample.cards[0] @ SURGEONS)
    assert found.method == "hb" and not found.notes
    assert found.coefficients == pytest.approx(scale * tastes.mean(axis=0), rel=0.08)
    assert np.sqrt(np.diag(posterior(sample).covariances.mean(axis=0))) == pytest.approx(
        scale * tastes.std(axis=0), rel=0.25
    )
    assert np.corrcoef(individuals(sample, "hb")[:, 0], tastes[:, 0])[0, 1] > 0.6


def test_neither_units_nor_the_order_of_rows_change_the_answer():
    sample = people(10)
    in_cents = Sample(sample.terms, sample.cards * [1, 128, 1024], sample.ranks, sample.fitted).only(range(9, -1, -1))
    assert fit(in_cents, "hb").coefficients * [1, 128, 1024] == pytest.approx(fit(sample, "hb").coefficients, rel=1e-3)
    assert np.array_equal(hb.posterior(sample, unwatched).means, posterior(sample).means)


@pytest.mark.parametrize("never", [0, 0.25])
def test_predicted_shares_are_those_who_would_put_the_shift_above_todays_slips_and_all(never):
    bonuses, truth = offers(one_camp, 1.5), (1 - never) * np.array(SHARES)
    found = np.array([surveyed(with_never(one_camp, never), 30, 1.5, bonuses, seed)[0] for seed in range(12)])
    value, low, high = found.transpose(2, 0, 1)
    assert np.abs((value - truth).mean(axis=0)).max() < 0.04
    assert ((low <= truth) & (truth <= high)).mean() >= 0.85


def test_chains_that_have_not_settled_say_so():
    flawless = people(30, 1000)
    assert "hb did not converge (R-hat" in hb.posterior(flawless, unwatched, doublings=0).fit.notes[0]


def test_the_convergence_check_counts_the_draws_of_a_known_process():
    noise = np.random.default_rng(0).normal(size=(4000, 8, 1))
    sticky = signal.lfilter([1], [1, -0.8], noise, axis=0)
    assert convergence(sticky).effective_draws == pytest.approx(32_000 * 0.2 / 1.8, rel=0.15)
    assert convergence(sticky).reached and not convergence(noise + (np.arange(8) == 0)[:, None] * 2).reached


def test_it_reports_rising_progress_and_stops_when_told():
    seen = []

    def watch(share):
        seen.append(share)
        if share > 0.3:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        fit(people(5), "hb", watch)
    assert seen == sorted(seen) and len(seen) > 100
