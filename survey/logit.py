"""`logit`: the rank-ordered logit, pooled over a category, with errors clustered by respondent."""

from typing import Any

import numpy as np
from scipy.optimize import linprog
from statsmodels.base.model import LikelihoodModel

from survey.cards import Floats
from survey.estimate import Fit
from survey.likelihood import Likelihood
from survey.sample import Sample

# Standardised coefficients beyond this make the rankings all but certain: the estimate may be running away.
_SUSPECT = 6.0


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
