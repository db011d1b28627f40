"""The likelihood of the rank-ordered logit."""

import numpy as np
from numpy.typing import NDArray

from survey.cards import Floats
from survey.sample import Sample


class Likelihood:
    """A ranking as successive choices of the best card left, for many coefficient vectors at once.

    Ties follow Efron. The cards at the bottom, ranked or not, are never chosen: their order is unknown.
    Coefficients are by (term, vector), for the sample's standardised terms.
    """

    def __init__(self, sample: Sample) -> None:
        self.cards = sample.standard
        self._chosen = sample.chosen[:, :, None].astype(float)
        tied = sample.ties.sum(axis=2, keepdims=True)
        turn = np.tril(sample.ties, -1).sum(axis=2, keepdims=True)
        # By (person, choice, card): how much of each card is still on the table.
        self._left = sample.prefers + sample.ties * (1 - turn / np.maximum(tied, 1))

    def _choices(self, coefficients: Floats) -> tuple[Floats, Floats, Floats]:
        utility = np.clip(self.cards @ coefficients, -150, 150)
        strength = np.exp(utility)
        return utility, strength, np.maximum(self._left @ strength, 1e-100)

    def by_person(self, coefficients: Floats) -> Floats:
        """Log-likelihoods, by (person, vector)."""
        utility, _, total = self._choices(coefficients)
        return (self._chosen * (utility - np.log(total))).sum(axis=1)

    def personal(self, coefficients: Floats) -> tuple[Floats, Floats]:
        """Where each person has their own, by (person, term, vector): log-likelihoods, and scores of that shape."""
        utility, strength, total = self._choices(coefficients)
        exposure = strength * (self._left.transpose(0, 2, 1) @ (self._chosen / total))
        scores = self.cards.transpose(0, 2, 1) @ (self._chosen - exposure)
        return (self._chosen.transpose(0, 2, 1) @ (utility - np.log(total)))[:, 0], scores

    def derivatives(self, coefficients: Floats, weights: Floats) -> tuple[Floats, Floats]:
        """Scores by (person, term, vector), and the weighted information by (vector, term, term)."""
        _, strength, total = self._choices(coefficients)
        share = self._chosen / total
        exposure = strength * (self._left.transpose(0, 2, 1) @ share)
        scores = self.cards.transpose(0, 2, 1) @ (self._chosen - exposure)
        terms, vectors = coefficients.shape
        rows = self.cards.reshape(-1, terms)
        exposed = (exposure * weights[:, None, :]).reshape(len(rows), vectors)
        squares = exposed.T @ (rows[:, :, None] * rows[:, None, :]).reshape(len(rows), -1)
        share *= np.sqrt(weights)[:, None, :]
        means = np.array([self._left @ (self.cards[:, :, [k]] * strength) * share for k in range(terms)])
        means = means.reshape(terms, len(rows), vectors)
        return scores, squares.reshape(vectors, terms, terms) - np.einsum("kib,lib->bkl", means, means)

    def maximise(self, weights: Floats, start: Floats) -> tuple[Floats, NDArray[np.bool_]]:
        """Newton's method for each column of `weights` (person, vector); also whether each one settled."""
        coefficients = np.repeat(start[:, None], weights.shape[1], axis=1)
        active = np.arange(weights.shape[1])
        for _ in range(40):
            scores, information = self.derivatives(coefficients[:, active], weights[:, active])
            slope = np.einsum("pkb,pb->bk", scores, weights[:, active])
            step = np.linalg.solve(information + 1e-11 * np.eye(len(start)), slope[:, :, None])[:, :, 0].T
            size = np.abs(step).max(axis=0)
            coefficients[:, active] += step / np.maximum(size, 1)
            active = active[size > 1e-5]
            if not len(active):
                break
        return coefficients, ~np.isin(np.arange(weights.shape[1]), active)
