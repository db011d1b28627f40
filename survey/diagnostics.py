"""Checks on rankings: who fits, who may have misread the task, what matters, and whether lines are straight."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from survey.cards import Floats
from survey.errors import SurveyError
from survey.estimate import Estimator, Interval, mean_of_people
from survey.fitting import fit
from survey.sample import Sample

POOR_FIT = 0.8
POOR_HOLDOUT = 0.6
_OPPOSITE = 0.35


@dataclass(frozen=True)
class PersonCheck:
    """Shares are of pairs of cards that the person's own utility puts in the order given."""

    fit: float | None
    holdout: float | None
    wrong_signs: tuple[str, ...]
    reversed_scale: bool

    @property
    def poor_fit(self) -> bool:
        return self.fit is not None and self.fit < POOR_FIT

    @property
    def poor_holdout(self) -> bool:
        return self.holdout is not None and self.holdout < POOR_HOLDOUT


def _agreement(sample: Sample, people: Floats, pairs: Floats) -> list[float | None]:
    utility = np.einsum("pct,pt->pc", sample.cards, np.nan_to_num(people))
    right = (np.sign(np.round(utility[:, :, None] - utility[:, None, :], 9)) + 1) / 2
    hits, counts = (right * pairs).sum(axis=(1, 2)), pairs.sum(axis=(1, 2))
    return [float(hit / count) if count else None for hit, count in zip(hits, counts, strict=True)]


def check_people(sample: Sample, people: Floats, good: tuple[str, ...]) -> list[PersonCheck]:
    """`good` names the terms of which everyone should want more.

    A scale is likely reversed when all of those are negative, or when one is and the person's order is close
    to the opposite of their category's.
    """
    held = ((sample.ranks[:, :, None] < sample.ranks[:, None, :]) & ~sample.prefers).astype(float)
    pairs = sample.prefers.astype(float)
    typical = np.broadcast_to(np.median(np.nan_to_num(people), axis=0), people.shape)
    columns = (_agreement(sample, people, pairs), _agreement(sample, people, held), _agreement(sample, typical, pairs))
    checks = []
    for own, fits, holdout, with_others in zip(people, *columns, strict=True):
        wrong = tuple(term for term, value in zip(sample.terms, own, strict=True) if term in good and value < 0)
        opposite = with_others is not None and with_others < _OPPOSITE
        checks.append(PersonCheck(fits, holdout, wrong, bool(wrong) and (len(wrong) == len(good) or opposite)))
    return checks


def importances(sample: Sample, people: Floats, part_of: Mapping[str, str] | None = None) -> dict[str, Interval]:
    """Each attribute's share of a person's utility range on the cards, averaged over the people.

    `part_of` names the attribute of terms that are levels of one.
    """
    owners = [(part_of or {}).get(term, term.partition("=")[0]) for term in sample.terms]
    names = tuple(dict.fromkeys(owners))
    parts = np.where(sample.fitted[:, :, None], sample.centred * np.nan_to_num(people)[:, None, :], 0)
    ranges = np.column_stack([np.ptp(parts[:, :, np.array(owners) == name].sum(axis=2), axis=1) for name in names])
    ranges = ranges[ranges.sum(axis=1) > 0]
    mean = mean_of_people("ols", names, ranges / ranges.sum(axis=1, keepdims=True))
    return {name: mean.interval(weights) for name, weights in zip(names, np.eye(len(names)), strict=True)}


@dataclass(frozen=True)
class Curvature:
    """The test of section 8a: a squared term added to the utility. Negative is diminishing returns."""

    coefficient: float
    p_value: float

    @property
    def curved(self) -> bool:
        return self.p_value < 0.05


def curvature(sample: Sample, term: str, method: Estimator = "logit") -> Curvature | None:
    """None when the cards have too few levels, or the sample too few people, to tell."""
    try:
        bent = fit(sample.with_square(term), method)
    except SurveyError:
        return None
    test = bent.test(np.eye(len(bent.terms))[-1])
    return None if np.isnan(test.p) else Curvature(test.value, test.p)
