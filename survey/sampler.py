"""Markov chains for the hierarchical logit, run side by side in one set of arrays.

A person's coefficients are `mean + loadings @ position`, where the position is standard normal. So the
population's covariance is `loadings @ loadings.T`. Everything is in the sample's standardised terms.

Plain Gibbs sampling stalls when people differ little, or when each ranking says little. Each sweep therefore
draws the population twice: with the positions held, and with the people's coefficients held (Yu and Meng's
interweaving). One of the two is quick wherever the other is slow.
"""

import numpy as np
from numpy.typing import NDArray

from survey.cards import Floats
from survey.likelihood import Likelihood
from survey.sample import Sample

# The priors are per standard deviation of a term on the cards, against the noise of a ranking. A usual
# coefficient is 1 to 2. A term's spread between people, squared, is the scale squared times F(terms, freedom).
MEAN_PRIOR_SD = 5.0
SPREAD_PRIOR_SCALE = 0.3
SPREAD_PRIOR_FREEDOM = 2
_PRIOR_SQUARES = SPREAD_PRIOR_FREEDOM * SPREAD_PRIOR_SCALE**2
_ACCEPTED = 0.7
_LEAPS = 2
_NUDGE = 1e-4

Flags = NDArray[np.bool_]


def _flipped(matrices: Floats) -> Floats:
    return matrices.swapaxes(-1, -2)


def _root_of_inverse(precision: Floats) -> Floats:
    return _flipped(np.linalg.inv(np.linalg.cholesky(precision)))


class Chains:
    """Arrays are by chain, then by term, and then by person or by column of the population."""

    def __init__(self, sample: Sample, chains: int, random: np.random.Generator) -> None:
        self._likelihood, self._random = Likelihood(sample), random
        self._people, terms = len(sample), len(sample.terms)
        self._identity = np.eye(terms)
        self._population = random.normal(0, 0.3, (chains, terms, 1 + terms))
        """The mean, and then the loadings."""
        self._places = np.ones((chains, 1 + terms, self._people))
        """A row of ones for the mean, and then the positions."""
        self._places[:, 1:] = random.standard_normal((chains, terms, self._people))
        self._prior_variance = np.full(self._population.shape, MEAN_PRIOR_SD**2)
        self._prior_variance[:, :, 1:] = SPREAD_PRIOR_SCALE**2 / terms
        self._person_step, self._population_step = np.full(self._people, 0.7), 0.5
        self._stretch_step = 1 / self._people**0.5 / 2
        self._fit, self._scores = self._evaluate(self.coefficients)
        self._information = self._measured_information()

    @property
    def coefficients(self) -> Floats:
        return self._population @ self._places

    @property
    def mean(self) -> Floats:
        return self._population[:, :, 0].copy()

    @property
    def covariance(self) -> Floats:
        return self._population[:, :, 1:] @ _flipped(self._population[:, :, 1:])

    def _evaluate(self, coefficients: Floats) -> tuple[Floats, Floats]:
        fit, scores = self._likelihood.personal(np.ascontiguousarray(coefficients.T))
        return fit.T, scores.T

    def _measured_information(self) -> Floats:
        """Of an average ranking. It shapes the proposals, so it affects the speed and not the answer."""
        moved = [self._evaluate(self.coefficients + _NUDGE * term[:, None])[1] for term in self._identity]
        curvature = np.array([(self._scores - scores).mean(axis=(0, 2)) / _NUDGE for scores in moved])
        values, vectors = np.linalg.eigh((curvature + curvature.T) / 2)
        return (vectors * np.maximum(values, 0)) @ vectors.T

    def _accept(self, log_ratio: Floats) -> Flags:
        return log_ratio > -self._random.standard_exponential(log_ratio.shape)

    def _move_people(self) -> Floats:
        """A Langevin move for every person, given the population."""
        mean, loadings, now = self._population[:, :, :1], self._population[:, :, 1:], self._places[:, 1:]
        root = _root_of_inverse(self._identity + _flipped(loadings) @ self._information @ loadings)
        step, back, through = self._person_step, _flipped(root), _flipped(loadings @ root)
        kick = self._random.standard_normal(now.shape)
        speed = kick + step / 2 * (through @ self._scores - back @ now)
        then = now + step * (root @ speed)
        fit, scores = self._evaluate(mean + loadings @ then)
        speed += step / 2 * (through @ scores - back @ then)
        taken = self._accept(fit - self._fit + (now**2 - then**2 + kick**2 - speed**2).sum(axis=1) / 2)
        np.copyto(now, then, where=taken[:, None])
        np.copyto(self._fit, fit, where=taken)
        np.copyto(self._scores, scores, where=taken[:, None])
        return taken.mean(axis=0)

    def _move_population(self) -> Flags:
        """A Hamiltonian move for the mean and the loadings, which carries every person along."""
        now, variance, places = self._population, self._prior_variance, _flipped(self._places)
        step = self._population_step * self._random.uniform(0.7, 1.3, (len(now), 1, 1))
        precisions = self._people * self._information + self._identity / _flipped(variance)[:, :2, None]
        roots = _root_of_inverse(precisions)[:, np.minimum(np.arange(now.shape[2]), 1)]

        def push(population: Floats, scores: Floats) -> Floats:
            return step * np.einsum("cjkl,ckj->clj", roots, scores @ places - population / variance)

        kick = self._random.standard_normal(now.shape)
        then, speed = now, kick + push(now, self._scores) / 2
        for left in reversed(range(_LEAPS)):
            then = then + step * np.einsum("cjkl,clj->ckj", roots, speed)
            fit, scores = self._evaluate(then @ self._places)
            speed += push(then, scores) / (1 if left else 2)
        rest = ((now**2 - then**2) / variance + kick**2 - speed**2).sum(axis=(1, 2)) / 2
        return self._settle((fit - self._fit).sum(axis=1) + rest, then, fit, scores)

    def _settle(self, log_ratio: Floats, population: Floats, fit: Floats, scores: Floats) -> Flags:
        taken = self._accept(log_ratio)
        np.copyto(self._population, population, where=taken[:, None, None])
        np.copyto(self._fit, fit, where=taken[:, None])
        np.copyto(self._scores, scores, where=taken[:, None, None])
        return taken

    def _redraw_population(self) -> None:
        """With everyone's coefficients held: drawn as under a flat prior, and then accepted by the true one."""
        (chains, terms, _), people, random = self._population.shape, self._people, self._random
        centre = self._places[:, 1:].mean(axis=2, keepdims=True)
        positions, loadings = self._places[:, 1:] - centre, self._population[:, :, 1:]
        average = self._population[:, :, :1] + loadings @ centre
        if people > 2 * terms:
            # Bartlett's factor of the Wishart matrix that the positions' sums of squares are to become.
            wanted = np.tril(random.standard_normal(loadings.shape), -1)
            wanted += self._identity * np.sqrt(
                random.chisquare(people - terms - 1 - np.arange(terms), (chains, 1, terms))
            )
            change = np.linalg.cholesky(positions @ _flipped(positions)) @ np.linalg.inv(wanted)
            positions, loadings = np.linalg.inv(change) @ positions, loadings @ change
        centre = random.standard_normal(centre.shape) / people**0.5
        then = np.concatenate([average - loadings @ centre, loadings], axis=2)
        taken = self._accept(((self._population**2 - then**2) / self._prior_variance).sum(axis=(1, 2)) / 2)
        np.copyto(self._population, then, where=taken[:, None, None])
        np.copyto(self._places[:, 1:], positions + centre, where=taken[:, None, None])

    def _redraw_scales(self) -> None:
        """A term's loadings share an unknown variance, which gives the prior of its spread a long tail."""
        terms = len(self._identity)
        squares = _PRIOR_SQUARES + terms * (self._population[:, :, 1:] ** 2).sum(axis=2, keepdims=True)
        self._prior_variance[:, :, 1:] = (
            squares / self._random.chisquare(SPREAD_PRIOR_FREEDOM + terms, squares.shape) / terms
        )

    def _stretch(self) -> Flags:
        """All coefficients by one factor. Rankings with few slips say little of it, and no other move finds it."""
        terms, log = len(self._identity), self._stretch_step * self._random.standard_normal(len(self._fit))
        then, grown = self._population * np.exp(log)[:, None, None], np.exp(2 * log)
        fit, scores = self._evaluate(then @ self._places)
        means = (self._population[:, :, 0] ** 2).sum(axis=1) / MEAN_PRIOR_SD**2
        spreads = (_PRIOR_SQUARES / terms / self._prior_variance[:, :, 1]).sum(axis=1)
        prior = terms * (1 - SPREAD_PRIOR_FREEDOM) * log + (means * (1 - grown) + spreads * (1 - 1 / grown)) / 2
        taken = self._settle((fit - self._fit).sum(axis=1) + prior, then, fit, scores)
        self._prior_variance[taken, :, 1:] *= grown[taken, None, None]
        return taken

    def sweep(self) -> tuple[Floats, Flags, Flags]:
        """Returns the shares of moves that were accepted: each person's, and each chain's two."""
        taken = self._move_people(), self._move_population(), self._stretch()
        self._redraw_population()
        self._redraw_scales()
        return taken

    def tune(self, done: int) -> None:
        """A sweep of the warm-up, after so many others."""
        people, population, stretch = self.sweep()
        rate = 1 / (1 + done / 4) ** 0.6
        self._person_step *= np.exp(rate * (people - _ACCEPTED) / 2)
        self._population_step *= np.exp(rate * (population.mean() - _ACCEPTED))
        self._stretch_step *= np.exp(rate * (stretch.mean() - 0.45))
        if done in (2, 5, 10, 20, 40, 80, 160):
            self._information = self._measured_information()
