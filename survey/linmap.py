"""`linmap`: Srinivasan and Shocker's linear program for each person. A category is the mean of its people."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import linprog

from survey.cards import Floats
from survey.sample import Sample


def _solve(gaps: Floats) -> Floats:
    """Least total violation of the stated preferences, scaled so that the average utility gap is 1.

    A ranking that can be fitted perfectly has many such utilities. The one chosen has the widest margin:
    its smallest gap between a card and a worse one is as large as it can be.
    """
    pairs, terms = gaps.shape
    average = gaps.mean(axis=0)
    if np.abs(average).max() < 1e-9:
        return np.zeros(terms)
    # The dual has a row per term instead of one per pair, and its multipliers are the utilities.
    least = linprog(
        np.append(np.zeros(pairs), -1),
        A_eq=np.column_stack([gaps.T, average]),
        b_eq=np.zeros(terms),
        bounds=[(0, 1)] * pairs + [(None, None)],
    )
    if least.fun < -1e-9:
        return np.asarray(-least.eqlin.marginals)
    widest = linprog(
        np.append(np.zeros(terms), -1),
        A_ub=np.column_stack([-gaps, np.ones(pairs)]),
        b_ub=np.zeros(pairs),
        A_eq=[np.append(average, 0)],
        b_eq=[1],
        bounds=(None, None),
    )
    return np.asarray(widest.x[:terms])


def individuals(sample: Sample, progress: Callable[[float], None]) -> Floats:
    """By (person, term). NaN where a person's cards cannot tell."""
    people = np.full(sample.asked.shape, np.nan)
    solved: dict[bytes, Floats] = {}
    for person, (cards, asked) in enumerate(zip(sample.standard, sample.asked, strict=True)):
        progress(person / len(sample))
        better, worse = np.nonzero(sample.prefers[person])
        gaps = (cards[better] - cards[worse])[:, asked]
        if gaps.size:
            if (key := gaps.tobytes()) not in solved:
                solved[key] = _solve(gaps)
            people[person, asked] = solved[key]
    return np.where(abs(people) < 1e-10, 0.0, people) / sample.scales
