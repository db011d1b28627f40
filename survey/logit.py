"""`logit`: the rank-ordered logit, pooled over a category, with errors clustered by respondent."""

import numpy as np
from scipy.optimize import linprog

from survey.cards import Floats
from survey.estimate import Fit
from survey.likelihood import Likelihood
from survey.sample import Sample

# Standardised coefficients beyond this make the rankings all but certain: the estimate may be running away.
_SUSPECT = 6.0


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
    likelihood, people, everyone = Likelihood(sample), len(sample), np.ones((len(sample), 1))
    found, settled = likelihood.maximise(everyone, np.zeros(len(sample.terms)))
    if runs_away(sample, best := found[:, 0], settled[0]):
        return None
    by_person, information = likelihood.derivatives(found, everyone)
    plain, scores = np.linalg.inv(information[0]), by_person[:, :, 0]
    covariance, freedom, notes = plain, max(int(sample.chosen.sum()) - len(sample.terms), 1), []
    if people > 1 and np.abs(scores).max() > 1e-6:
        covariance, freedom = plain @ scores.T @ scores @ plain * people / (people - 1), people - 1
    elif people > 1:
        notes.append("everyone gave the same order, so the errors are not clustered by respondent")
    return Fit(
        method="logit",
        terms=sample.terms,
        respondents=people,
        coefficients=np.where(abs(best) < 1e-10, 0.0, best) / sample.scales,
        covariance=covariance / np.outer(sample.scales, sample.scales),
        freedom=freedom,
        log_likelihood=float(likelihood.by_person(found).sum()),
        unclustered_errors=np.sqrt(np.diag(plain)) / sample.scales,
        notes=tuple(notes),
    )
