"""Fitted utilities, and 95% intervals for the things that people ask about them."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import stdtrit

from survey.cards import Floats

Estimator = Literal["logit", "ols", "linmap", "hb"]


@dataclass(frozen=True)
class Interval:
    """The limits are None when the data set none."""

    value: float
    low: float | None = None
    high: float | None = None

    def mapped(self, scale: float, shift: float = 0.0) -> "Interval":
        if self.low is None or self.high is None:
            return Interval(self.value * scale + shift)
        return Interval(self.value * scale + shift, *sorted(x * scale + shift for x in (self.low, self.high)))


@dataclass(frozen=True)
class WaldTest:
    """An estimate tested against zero: a row of the usual table. What the data cannot tell is NaN."""

    value: float
    error: float
    t: float
    p: float
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class Fit:
    method: Estimator
    """The method used, which is `ols` when a `logit` has no finite estimate."""
    terms: tuple[str, ...]
    respondents: int
    coefficients: Floats
    covariance: Floats
    """NaN where the data cannot tell."""
    freedom: int
    """Degrees of freedom of the intervals."""
    log_likelihood: float | None = None
    unclustered_errors: Floats | None = None
    notes: tuple[str, ...] = ()
    clustered: bool = True

    @property
    def has_tests(self) -> bool:
        """A posterior has intervals, but no t or p."""
        return self.method != "hb"

    @property
    def standard_errors(self) -> Floats:
        return np.sqrt(np.diag(self.covariance))

    def weights(self, /, **terms: float) -> Floats:
        return np.array([terms.get(term, 0.0) for term in self.terms])

    def _variance(self, first: Floats, second: Floats) -> float:
        used = (first != 0) | (second != 0)
        return float(first[used] @ self.covariance[np.ix_(used, used)] @ second[used])

    def test(self, weights: Floats) -> WaldTest:
        """Of a weighted sum of the coefficients."""
        from survey import models

        value, variance = float(weights @ self.coefficients), self._variance(weights, weights)
        error = math.sqrt(variance) if variance >= 0 else math.nan
        return WaldTest(value, error, *models.wald_test(value, error, self.freedom))

    @property
    def tests(self) -> dict[str, WaldTest]:
        return {term: self.test(self.weights(**{term: 1})) for term in self.terms}

    def interval(self, weights: Floats) -> Interval:
        test = self.test(weights)
        return Interval(test.value) if math.isnan(test.error) else Interval(test.value, test.low, test.high)

    def ratio(self, above: Floats, below: Floats) -> Interval | None:
        """Fieller's interval for a ratio; None unless the denominator is positive.

        It has no limits when the denominator could be zero, which is the honest answer for a small group.
        """
        top, bottom = float(above @ self.coefficients), float(below @ self.coefficients)
        if bottom <= 1e-12:
            return None
        reach = float(stdtrit(max(self.freedom, 1), 0.975)) ** 2
        a = bottom**2 - reach * self._variance(below, below)
        b = top * bottom - reach * self._variance(above, below)
        c = top**2 - reach * self._variance(above, above)
        if not (a > 0 and math.isfinite(c)):
            return Interval(top / bottom)
        half = math.sqrt(max(b * b - a * c, 0))
        return Interval(top / bottom, (b - half) / a, (b + half) / a)


def mean_of_people(method: Estimator, terms: tuple[str, ...], people: Floats) -> Fit:
    """The mean of individual coefficients, by (person, term), where NaN is a term not asked about.

    It is their regression on the terms' names, with errors clustered by respondent.
    """
    from survey import models

    person, term = np.nonzero(~np.isnan(people))
    counts = np.bincount(term, minlength=len(terms))
    results = models.regression(people[person, term], np.eye(len(terms))[term], **models.by_respondent(person))
    small_sample = np.sqrt(counts / np.where(counts > 1, counts - 1, np.nan))
    covariance = results.cov_params() * np.outer(small_sample, small_sample)
    return Fit(method, terms, len(people), results.params, covariance, len(people) - 1)
