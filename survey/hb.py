"""`hb`: the hierarchical Bayes rank-ordered logit. Each person has their own utility, from a normal population."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from survey.cards import Floats
from survey.convergence import Convergence, convergence
from survey.estimate import Fit
from survey.sample import Sample
from survey.sampler import Chains

DRAWS = 1000
_SEED = 2002
_WARM_UP, _SWEEPS = 100, 320
_MOST_DOUBLINGS = 3


@dataclass(frozen=True, eq=False)
class Posterior:
    """What the population could be, given the rankings. Coefficients are in the cards' own units."""

    terms: tuple[str, ...]
    means: Floats
    """By (draw, term)."""
    covariances: Floats
    """Between people, by (draw, term, term)."""
    people: Floats
    """Each person's expected coefficients, by (person, term)."""
    convergence: Convergence

    @property
    def notes(self) -> tuple[str, ...]:
        r_hat, effective = self.convergence
        words = (
            f"hb did not converge (R-hat {r_hat:.2f}, {effective:.0f} effective draws), so its shares and "
            "intervals are rough. Look for reversed or careless rankings, or ask more people"
        )
        return () if self.convergence.reached else (words,)

    @property
    def fit(self) -> Fit:
        covariance = np.atleast_2d(np.cov(self.means.T))
        return Fit("hb", self.terms, len(self.people), self.means.mean(axis=0), covariance, DRAWS, notes=self.notes)


def posterior(sample: Sample, progress: Callable[[float], None], doublings: int = _MOST_DOUBLINGS) -> Posterior:
    """Chains that have not settled run for twice as long, up to `doublings` times."""
    # People are sorted, so that the order of a file's rows cannot move the answer.
    order = np.lexsort(np.nan_to_num(sample.ranks).T)
    count = 16 if len(sample) <= 15 else 8 if len(sample) <= 200 else 4
    chains = Chains(sample.only(order.tolist()), count, np.random.default_rng(_SEED))
    means, covariances, people = list[Floats](), list[Floats](), np.zeros(sample.asked.shape)
    for done in range(_WARM_UP):
        progress(0.7 * done / (_WARM_UP + _SWEEPS))
        chains.tune(done)
    for doubling in range(doublings + 1):
        while len(means) < _SWEEPS << doubling:
            late = len(means) / _SWEEPS
            progress(0.7 * (_WARM_UP + len(means)) / (_WARM_UP + _SWEEPS) if late < 1 else 1 - 0.3 / late)
            chains.sweep()
            means.append(chains.mean)
            covariances.append(chains.covariance)
            people[order] += chains.coefficients.mean(axis=0).T
        # A longer run also forgets more of its start.
        kept = slice(len(means) // 4 * bool(doubling), None)
        centres, spreads = np.array(means[kept]), np.array(covariances[kept])
        check = convergence(np.concatenate([centres, np.einsum("sckk->sck", spreads)], axis=2))
        if check.reached:
            break
    scales, picked = sample.scales, np.linspace(0, len(centres) * count - 1, DRAWS).astype(int)
    return Posterior(
        sample.terms,
        np.concatenate(centres.swapaxes(0, 1))[picked] / scales,
        np.concatenate(spreads.swapaxes(0, 1))[picked] / np.outer(scales, scales),
        people / len(means) / scales,
        check,
    )
