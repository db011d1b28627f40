"""`logit`: the rank-ordered logit, pooled over a category, with errors clustered by respondent."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog
from statsmodels.base.model import LikelihoodModel

from survey.cards import Floats
from survey.estimate import Fit
from survey.sample import Sample

# Standardised coefficients beyond this make the rankings all but certain: the estimate may be running away.
_SUSPECT = 6.0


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


class RankOrderedLogit(LikelihoodModel):
    """The likelihood as a statsmodels model."""

    def __init__(self, sample: Sample) -> None:
        self.likelihood = Likelihood(sample)
        self.everyone = np.ones((len(sample), 1))
        super().__init__(sample.ranks[sample.fitted], sample.standard[sample.fitted], hasconst=False)

    def loglike(self, params: Floats) -> float:
        return float(self.likelihood.by_person(params[:, None]).sum())

    def score_obs(self, params: Floats) -> Floats:
        return self.likelihood.derivatives(params[:, None], self.everyone)[0][:, :, 0]

    def score(self, params: Floats) -> Floats:
        return self.score_obs(params).sum(axis=0)

    def hessian(self, params: Floats) -> Floats:
        return -self.likelihood.derivatives(params[:, None], self.everyone)[1][0]


def separated(sample: Sample) -> bool:
    """Whether some utility contradicts no ranking, so that the likelihood rises for ever along it."""
    stated = sample.prefers | (sample.ties & sample.chosen[:, :, None])
    person, better, worse = np.nonzero(stated)
    gaps = np.unique(np.round(sample.standard[person, better] - sample.standard[person, worse], 12), axis=0)
    best = linprog(-gaps.sum(axis=0), A_ub=-gaps, b_ub=np.zeros(len(gaps)), bounds=(-1, 1))
    return bool(best.fun < -1e-6)


def runs_away(sample: Sample, coefficients: Floats, settled: bool) -> bool:
    return not settled or (np.abs(coefficients).max() > _SUSPECT and separated(sample))


def fit_logit(sample: Sample) -> Fit | None:
    """None when there is no finite estimate."""
    model, people = RankOrderedLogit(sample), len(sample)
    start, settled = model.likelihood.maximise(model.everyone, np.zeros(len(sample.terms)))
    if runs_away(sample, start[:, 0], settled[0]):
        return None
    result: Any = model.fit(start[:, 0], method="newton", disp=False)
    plain, scores = result.normalized_cov_params, model.score_obs(result.params)
    covariance, freedom, notes = plain, max(int(sample.chosen.sum()) - len(sample.terms), 1), []
    if people > 1 and np.abs(scores).max() > 1e-6:
        covariance, freedom = plain @ scores.T @ scores @ plain * people / (people - 1), people - 1
    elif people > 1:
        notes.append("everyone gave the same order, so the errors are not clustered by respondent")
    return Fit(
        method="logit",
        terms=sample.terms,
        respondents=people,
        coefficients=np.where(abs(result.params) < 1e-10, 0.0, result.params) / sample.scales,
        covariance=covariance / np.outer(sample.scales, sample.scales),
        freedom=freedom,
        log_likelihood=float(result.llf),
        unclustered_errors=np.sqrt(np.diag(plain)) / sample.scales,
        notes=tuple(notes),
    )
