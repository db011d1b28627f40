"""`logit`: the rank-ordered logit, pooled over a category, with errors clustered by respondent."""

from contextlib import suppress
from typing import Any

import numpy as np
from scipy.optimize import linprog

from survey.cards import Floats
from survey.estimate import Fit
from survey.sample import Sample

# Standardised coefficients beyond this make the rankings all but certain: the estimate may be running away.
_SUSPECT = 6.0
_MOST_STEPS = 40


def separated(sample: Sample) -> bool:
    """Whether some utility contradicts no ranking, so that the likelihood rises for ever along it."""
    stated = sample.prefers | (sample.ties & sample.chosen[:, :, None])
    person, better, worse = np.nonzero(stated)
    gaps = np.unique(np.round(sample.standard[person, better] - sample.standard[person, worse], 12), axis=0)
    best = linprog(-gaps.sum(axis=0), A_ub=-gaps, b_ub=np.zeros(len(gaps)), bounds=(-1, 1))
    return bool(best.fun < -1e-6)


def runs_away(sample: Sample, coefficients: Floats, settled: bool) -> bool:
    return not settled or (np.abs(coefficients).max() > _SUSPECT and separated(sample))


def _maximum(model: Any, sample: Sample, **errors: Any) -> Any:
    """statsmodels' results, or None when there is no finite estimate."""
    options = {"maxiter": _MOST_STEPS, "tol": 1e-7, "disp": False, "warn_convergence": False, **errors}
    with suppress(np.linalg.LinAlgError), np.errstate(all="ignore"):
        results = model.fit(method="newton", **options)
        if results.mle_retvals["converged"] and np.isfinite(results.params).all():
            return None if runs_away(sample, results.params, settled=True) else results
    if separated(sample):
        return None
    # Newton's full steps can overshoot where one card is far from the rest. A trust region cannot.
    del options["tol"]
    return model.fit(method="minimize", min_method="trust-exact", gtol=1e-9, **options | {"maxiter": 500})


def fit_logit(sample: Sample) -> Fit | None:
    """None when there is no finite estimate."""
    from survey import models

    model, people, notes = models.RankOrderedLogit(sample), len(sample), []
    clustered = models.by_respondent(np.arange(people), scaling_factor=people / (people - 1)) if people > 1 else {}
    if (results := _maximum(model, sample, **clustered)) is None:
        return None
    if clustered and np.abs(model.score_obs(results.params)).max() <= 1e-6:
        notes.append("everyone gave the same order, so the errors are not clustered by respondent")
        results = _maximum(model, sample)
    return Fit(
        method="logit",
        terms=sample.terms,
        respondents=people,
        coefficients=np.where(abs(results.params) < 1e-10, 0.0, results.params) / sample.scales,
        covariance=results.cov_params() / np.outer(sample.scales, sample.scales),
        freedom=int(getattr(results, "df_resid_inference", model.df_resid)),
        log_likelihood=float(results.llf),
        unclustered_errors=np.sqrt(np.diag(results.normalized_cov_params)) / sample.scales,
        notes=tuple(notes),
        clustered=people > 1 and not notes,
    )
