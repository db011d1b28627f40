"""`ols`: each person's reversed ranks regressed on the attributes. A category is the mean of its people."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from survey.cards import Floats
from survey.estimate import Fit, mean_of_people
from survey.sample import Sample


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
    from survey import models

    scores, people = _scores(sample), np.full(sample.asked.shape, np.nan)
    for group, design in _same_cards(sample):
        if len(design) and np.linalg.matrix_rank(design) == design.shape[1]:
            fitted = models.regression(scores[group][:, sample.fitted[group[0]]].T, design).params
            people[np.ix_(group, sample.asked[group[0]])] = fitted.reshape(design.shape[1], -1)[1:].T
    return np.where(abs(people) < 1e-10, 0.0, people) / sample.scales


def fit_ols(sample: Sample, people: Floats) -> Fit:
    """`people` are the `individuals`. The errors of one person alone are those of their own regression."""
    from survey import models

    fit = mean_of_people("ols", sample.terms, people)
    design = next(_same_cards(sample))[1]
    if len(sample) > 1 or len(design) <= design.shape[1]:
        return fit
    alone = models.regression(_scores(sample)[0, sample.fitted[0]], design)
    covariance = alone.cov_params()[1:, 1:] / np.outer(sample.scales, sample.scales)
    return replace(fit, covariance=covariance, freedom=int(alone.df_resid))
