"""`ols`: each person's reversed ranks regressed on the attributes. A category is the mean of its people."""

from collections.abc import Iterator
from dataclasses import replace
from threading import Lock

import numpy as np

from survey.cards import Floats
from survey.estimate import Fit, mean_of_people
from survey.sample import Sample

_loading = Lock()


def _scores(sample: Sample) -> Floats:
    """Cards + 1 − rank. Tied cards, and those left unranked, share the mean of their places."""
    return sample.prefers.sum(axis=2) + (sample.ties.sum(axis=2) + 1) / 2


def _same_cards(sample: Sample) -> Iterator[tuple[list[int], Floats]]:
    """Groups of people who saw the same cards, each with its design matrix, constant first."""
    groups: dict[bytes, list[int]] = {}
    for person in range(len(sample)):
        groups.setdefault(sample.standard[person].tobytes() + sample.fitted[person].tobytes(), []).append(person)
    for group in groups.values():
        rows = sample.standard[group[0]][np.ix_(sample.fitted[group[0]], sample.asked[group[0]])]
        yield group, np.column_stack([np.ones(len(rows)), rows])


def individuals(sample: Sample) -> Floats:
    """By (person, term). NaN where a person's cards cannot tell."""
    scores, people = _scores(sample), np.full(sample.asked.shape, np.nan)
    for group, design in _same_cards(sample):
        if len(design) and np.linalg.matrix_rank(design) == design.shape[1]:
            fitted = np.linalg.lstsq(design, scores[group][:, sample.fitted[group[0]]].T)[0]
            people[np.ix_(group, sample.asked[group[0]])] = fitted[1:].T
    return np.where(abs(people) < 1e-10, 0.0, people) / sample.scales


def fit_ols(sample: Sample) -> Fit:
    fit = mean_of_people("ols", sample.terms, individuals(sample))
    design = next(_same_cards(sample))[1]
    if len(sample) > 1 or len(design) <= design.shape[1]:
        return fit
    # statsmodels takes a second and 100 MB to load, so it is kept for the one case that needs a regression's errors.
    with _loading:
        from statsmodels.regression.linear_model import OLS

    alone = OLS(_scores(sample)[0, sample.fitted[0]], design).fit()
    covariance = alone.cov_params()[1:, 1:] / np.outer(sample.scales, sample.scales)
    return replace(fit, covariance=covariance, freedom=int(alone.df_resid))
