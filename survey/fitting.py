"""Utilities for a category by any of the methods, and for resamples of its people."""

from collections.abc import Callable
from dataclasses import replace
from threading import Lock
from weakref import WeakKeyDictionary

import numpy as np

from survey import hb, linmap, ols
from survey.cards import Floats
from survey.errors import SurveyError
from survey.estimate import Estimator, Fit, mean_of_people
from survey.likelihood import Likelihood
from survey.logit import fit_logit, runs_away
from survey.sample import Sample

NO_FINITE_LOGIT = "their rankings are too few or too alike for the usual method (logit), so a simpler one (ols) is used"

_sampling = Lock()
_individuals: WeakKeyDictionary[Sample, dict[bool, Floats]] = WeakKeyDictionary()
_posteriors: WeakKeyDictionary[Sample, hb.Posterior] = WeakKeyDictionary()


def _unwatched(share: float) -> None:
    return


def posterior(sample: Sample, progress: Callable[[float], None] = _unwatched) -> hb.Posterior:
    """One is sampled at a time, so that a thread which wants the same one waits for it."""
    while sample not in _posteriors:
        progress(0)
        if _sampling.acquire(timeout=0.02):
            try:
                if sample not in _posteriors:
                    sample.require_identified()
                    _posteriors[sample] = hb.posterior(sample, progress)
            finally:
                _sampling.release()
    return _posteriors[sample]


def individuals(sample: Sample, method: Estimator, progress: Callable[[float], None] = _unwatched) -> Floats:
    """Each person's own coefficients: by the method, or by `ols` in place of `logit`.

    One ranking can often be fitted perfectly, and then it has no logit estimate.
    """
    if method == "hb":
        return posterior(sample, progress).people
    known, by_linmap = _individuals.setdefault(sample, {}), method == "linmap"
    if by_linmap not in known:
        known[by_linmap] = linmap.individuals(sample, progress) if by_linmap else ols.individuals(sample)
    return known[by_linmap]


def fit(sample: Sample, method: Estimator = "logit", progress: Callable[[float], None] = _unwatched) -> Fit:
    if method == "hb":
        return posterior(sample, progress).fit
    sample.require_identified()
    if method == "logit":
        return fit_logit(sample) or replace(fit(sample, "ols"), notes=(NO_FINITE_LOGIT,))
    people = individuals(sample, method, progress)
    if np.isnan(people).all(axis=0).any():
        raise SurveyError(f"Nobody ranked enough cards for {method}, which fits each person alone.")
    return ols.fit_ols(sample, people) if method == "ols" else mean_of_people(method, sample.terms, people)


def resample(
    sample: Sample, fitted: Fit, times: int, random: np.random.Generator, progress: Callable[[float], None] = _unwatched
) -> Floats:
    """Coefficients refitted to people drawn with replacement, by (resample, term).

    Each resample has one person fewer than the sample, which makes its spread unbiased in small groups.
    A resample with no finite logit takes its `ols` estimate, as the sample itself would.
    For `hb`, draws of the population's mean take the place of resamples.
    """
    if fitted.method == "hb":
        return np.resize(posterior(sample, progress).means, (times, len(sample.terms)))
    size = len(sample)
    counts = random.multinomial(max(size - 1, 1), np.full(size, 1 / size), times).astype(float)
    people = individuals(sample, fitted.method, progress)
    asked = counts @ ~np.isnan(people)
    draws = counts @ np.nan_to_num(people) / np.maximum(asked, 1)
    if fitted.method == "logit":
        likelihood, batch = Likelihood(sample), max(1, 40_000 // sample.fitted.size)
        for first in range(0, times, batch):
            progress(first / times)
            weights = counts[first : first + batch]
            found, settled = likelihood.maximise(weights.T, fitted.coefficients * sample.scales)
            for index, (drawn, coefficients) in enumerate(zip(weights, found.T, strict=True)):
                if not runs_away(sample.only(np.flatnonzero(drawn).tolist()), coefficients, settled[index]):
                    draws[first + index] = coefficients / sample.scales
    return np.asarray(draws)
