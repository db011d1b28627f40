"""Distributions of case length X and of the first start S_1, in minutes. None is ever negative."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy.special import gammaincc, gammaincinv, ndtr, ndtri

from orcap_app.errors import InputError
from orcap_app.planning.arrays import Floats, normal_density
from orcap_app.planning.inputs import Hospital, Shape

LARGEST_VARIATION = 3
_NO_SPREAD = 1e-3


@dataclass(frozen=True)
class Duration(ABC):
    mean: float
    sd: float

    @abstractmethod
    def survival(self, minutes: Floats) -> Floats:
        """P(X > minutes), for minutes ≥ 0."""

    @abstractmethod
    def excess(self, minutes: Floats) -> Floats:
        """E[(X − minutes)⁺], for minutes ≥ 0."""

    @abstractmethod
    def quantile(self, share: Floats) -> Floats: ...

    def sample(self, random: np.random.Generator, size: int | tuple[int, ...]) -> Floats:
        return self.quantile(random.random(size))


class Fixed(Duration):
    def survival(self, minutes: Floats) -> Floats:
        return (minutes < self.mean).astype(float)

    def excess(self, minutes: Floats) -> Floats:
        return np.maximum(self.mean - minutes, 0)

    def quantile(self, share: Floats) -> Floats:
        return np.full(np.shape(share), float(self.mean))


class Normal(Duration):
    """Mass below zero sits at zero."""

    def survival(self, minutes: Floats) -> Floats:
        return ndtr((self.mean - minutes) / self.sd)

    def excess(self, minutes: Floats) -> Floats:
        z = (self.mean - minutes) / self.sd
        return self.sd * (z * ndtr(z) + normal_density(z))

    def quantile(self, share: Floats) -> Floats:
        return np.maximum(self.mean + self.sd * ndtri(share), 0)


class Lognormal(Duration):
    @property
    def _sigma(self) -> float:
        return math.sqrt(math.log1p((self.sd / self.mean) ** 2))

    def _z(self, minutes: Floats) -> Floats:
        return np.log(self.mean / np.maximum(minutes, 1e-200)) / self._sigma - self._sigma / 2

    def survival(self, minutes: Floats) -> Floats:
        return ndtr(self._z(minutes))

    def excess(self, minutes: Floats) -> Floats:
        z = self._z(minutes)
        return self.mean * ndtr(z + self._sigma) - minutes * ndtr(z)

    def quantile(self, share: Floats) -> Floats:
        return self.mean * np.exp(self._sigma * (ndtri(share) - self._sigma / 2))


class Gamma(Duration):
    @property
    def _shape(self) -> float:
        return (self.mean / self.sd) ** 2

    def survival(self, minutes: Floats) -> Floats:
        return gammaincc(self._shape, minutes * self._shape / self.mean)

    def excess(self, minutes: Floats) -> Floats:
        above = gammaincc(self._shape + 1, minutes * self._shape / self.mean)
        return self.mean * above - minutes * self.survival(minutes)

    def quantile(self, share: Floats) -> Floats:
        return gammaincinv(self._shape, share) * self.mean / self._shape

    def sample(self, random: np.random.Generator, size: int | tuple[int, ...]) -> Floats:
        return random.gamma(self._shape, self.mean / self._shape, size)


def cautious(quantiles: Floats, sample_size: int | None) -> Floats:
    """Evenly spaced quantiles of a sample, each taken one standard error higher.

    A promise read straight from a sample would be missed on half of all later ones.
    """
    if not sample_size:
        return quantiles
    shares = np.linspace(0, 1, len(quantiles))
    return np.interp(shares + np.sqrt(shares * (1 - shares) / sample_size), shares, quantiles)


@dataclass(frozen=True)
class Empirical(Duration):
    """Uniform between neighbouring observations, then moved and stretched to the stated mean and spread."""

    observed: tuple[float, ...]
    sample_size: int | None = None
    """If stated, the distribution is made `cautious`."""

    @cached_property
    def _knots(self) -> Floats:
        knots = np.sort(self.observed)
        middles, widths = (knots[1:] + knots[:-1]) / 2, np.diff(knots)
        spread = math.sqrt(middles.var() + np.mean(widths**2) / 12)
        return cautious(np.maximum(self.mean + (knots - middles.mean()) * self.sd / spread, 0), self.sample_size)

    @cached_property
    def _shares(self) -> Floats:
        return np.linspace(0, 1, len(self.observed))

    def survival(self, minutes: Floats) -> Floats:
        return 1 - np.interp(minutes, self._knots, self._shares)

    @cached_property
    def _beyond(self) -> Floats:
        later = 1 - self._shares
        return np.append(np.cumsum((np.diff(self._knots) * (later[1:] + later[:-1]) / 2)[::-1])[::-1], 0)

    def excess(self, minutes: Floats) -> Floats:
        knots, later, beyond = self._knots, 1 - self._shares, self._beyond
        above = np.minimum(np.searchsorted(knots, minutes, side="right"), len(knots) - 1)
        partial = np.maximum(knots[above] - minutes, 0) * (self.survival(minutes) + later[above]) / 2
        return beyond[above] + partial

    def quantile(self, share: Floats) -> Floats:
        return np.interp(share, self._shares, self._knots)


def duration(
    shape: Shape, mean: float, sd: float, observed: tuple[float, ...] = (), sample_size: int | None = None
) -> Duration:
    if sd < _NO_SPREAD:
        return Fixed(max(mean, 0), 0)
    if shape != "empirical":
        return (Lognormal if shape == "lognormal" else Gamma if shape == "gamma" else Normal)(mean, sd)
    if not observed or max(observed) - min(observed) < _NO_SPREAD:
        raise InputError(
            "The empirical distribution needs observed case lengths (case_sample_minutes) that differ. "
            "Apply a case log on the Hospital tab, or choose another shape."
        )
    return Empirical(mean, sd, observed, sample_size)


@lru_cache(maxsize=32)
def case_length(hospital: Hospital) -> Duration:
    mean, sd = hospital.case_mean_minutes, hospital.case_sd_minutes
    if sd > LARGEST_VARIATION * mean:
        raise InputError(
            f"The spread of case length (case_sd_minutes, {sd:g}) may be at most "
            f"{LARGEST_VARIATION} times its mean ({mean:g})."
        )
    return duration(hospital.case_distribution, mean, sd, hospital.case_sample_minutes)


def first_start(hospital: Hospital) -> Duration:
    return duration("normal", hospital.first_start_mean_minutes, hospital.first_start_sd_minutes)
