"""Who would say yes: contracts judged by the spread of utilities in a category, and not by its average alone."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import betaincinv, ndtr, ndtri

from orcap_app.planning.arrays import Floats

EVEN_ODDS = 0.5
SLIP_VARIANCE = math.pi**2 / 3
"""The logit's own error in choosing between two cards. Without it, shares are too near to nobody and everybody."""
_MOST_PEOPLE = 2000
_PRICES_KEPT = 400
_CELLS_IN_CACHE = 12_000


class Range(NamedTuple):
    """The median of some draws, and their middle 95%."""

    value: float
    low: float
    high: float


def _quantile(draws: Floats, chance: float) -> Floats:
    """The least value that so large a share of the draws, on the last axis, do not exceed."""
    place = max(math.ceil(chance * draws.shape[-1] - 1e-9) - 1, 0)
    return (np.partition(draws, place, axis=-1) if draws.shape[-1] > 1 else draws)[..., place]


def range_of(draws: Floats) -> Range:
    # Counted from the top, so that terms priced at even odds show as winning their share.
    return Range(*(0.0 - float(_quantile(-draws, chance)) for chance in (0.5, 0.975, 0.025)))


@lru_cache(maxsize=16)
def _luck(draws: int, people: int) -> Floats:
    return np.random.default_rng(0).random((draws, people))


def ceilings(draws: int, others: int, never: int) -> Floats:
    """Draws of the share who have any price at all: Beta(others + ½, never + ½), evenly spaced and shuffled."""
    evenly = betaincinv(others + 0.5, never + 0.5, (np.arange(draws) + 0.5) / draws)
    return np.asarray(np.random.default_rng(1).permutation(evenly))


@dataclass(frozen=True, eq=False)
class Population:
    """Draws of how γ, α and β may be spread over a category. Within each draw they are normal, on the logit's scale.

    That describes those who have a price. The rest would not work the shift on any terms that were offered.
    """

    means: Floats
    """By (draw, 3)."""
    covariances: Floats
    asked: int
    """How many answered the survey."""
    never: int = 0
    """How many of those have no price."""
    ceiling: Floats = field(default_factory=lambda: np.ones(1))
    """By draw: the share who have one."""
    lost_by_chance: float = 0
    """The share of this very population that would pass for having no price. The ceiling has already left them out."""
    fixed_thresholds: Floats | None = None
    """Stands in for `thresholds`, in a population of one draw."""
    _kept: dict[object, Floats] = field(default_factory=dict, init=False, repr=False)
    """Any thread may fill or clear this, so an entry is only ever read in one step."""

    @cached_property
    def _by_term(self) -> tuple[Floats, Floats]:
        return self.means.T.copy(), self.covariances.T.copy()

    def _moments(self, change: Floats) -> tuple[Floats, Floats, Floats, Floats, Floats]:
        """Of a person's gain with no bonus, and of their β: both means, both variances and their covariance."""
        (mean, spread), change = self._by_term, np.asarray(change)[..., None]
        variance = SLIP_VARIANCE + spread[0, 0] + change * (2 * spread[0, 1] + change * spread[1, 1])
        return mean[0] + change * mean[1], mean[2], variance, spread[2, 2], spread[0, 2] + change * spread[1, 2]

    def shares(self, change: float, bonus: Floats | float) -> Floats:
        """Who would put the shift above today's, by (bonus, draw).

        A bonus can be declined, so a larger one never wins fewer.
        """
        gain, money, variance, money_variance, both = self._moments(np.array(change))
        bonus = np.asarray(bonus, float)[..., None] * (1 + 1e-9)
        with np.errstate(divide="ignore", invalid="ignore"):
            turn = np.nan_to_num((gain * both - money * variance) / (money * both - gain * money_variance))
        scores = [
            (gain + money * paid) / np.sqrt(variance + paid * (2 * both + paid * money_variance))
            for paid in (0 * bonus, np.clip(turn, 0, bonus), bonus)
        ]
        of_the_rest = ndtr(np.max(scores, axis=0)) / (1 - self.lost_by_chance)
        return np.asarray(self.ceiling * np.minimum(of_the_rest, 1))

    def _least_bonuses(self, change: Floats, shares: Floats | float) -> Floats:
        """By (change, draw): the first bonus at which the mean gain is z standard deviations, a quadratic's root."""
        gain, money, variance, money_variance, both = self._moments(change)
        of_the_rest = shares / self.ceiling
        z = ndtri(np.clip(of_the_rest * (1 - self.lost_by_chance), 1e-9, 1 - 1e-9))
        square = z * z
        a, b, c = money**2 - square * money_variance, gain * money - square * both, gain**2 - square * variance
        # b² - ac, multiplied out so that it keeps its precision where z is near zero.
        reach = (gain * money_variance - 2 * money * both) * gain + money**2 * variance
        reach -= square * (variance * money_variance - both**2)
        with np.errstate(divide="ignore", invalid="ignore"):
            root = z * np.sqrt(reach)
            bonus = np.where(abs(root - b) > abs(root + b), (root - b) / a, c / (-b - root))
            found = (bonus > 0) & ((gain + money * bonus) * z >= -1e-9 * abs(gain)) & ((z != 0) | (money > 0))
        least = np.where(gain >= z * np.sqrt(variance), 0.0, np.where(found, bonus, np.inf))
        return np.where(of_the_rest > 1, np.inf, least)

    def thresholds(self, headcount: int) -> Floats:
        """By (draw, person), in order: the share of the population that must accept before that person does.

        Those who were asked stand evenly for those who have a price, unless they have none. The others are a matter of
        luck. A large staff is stood for by fewer, which slightly overstates that luck.
        """
        if self.fixed_thresholds is not None:
            return self.fixed_thresholds
        if (found := self._kept.get(headcount)) is None:
            draws, kept = len(self.means), min(headcount, _MOST_PEOPLE)
            asked = min(self.asked * kept // headcount, kept)
            never = round(asked * self.never / max(self.asked, 1))
            evenly = (np.arange(asked - never) + 0.5) / max(asked - never, 1)
            known = np.broadcast_to(self.ceiling[:, None] * evenly, (draws, asked - never))
            found = np.sort(np.hstack([known, np.full((draws, never), np.inf), _luck(draws, kept - asked)]))
            self._kept[headcount] = found
        return found

    def volunteers(self, change: float, bonus: float, headcount: int) -> Floats:
        """How many of the staff accept, by draw."""
        thresholds = self.thresholds(headcount)
        return np.floor(
            (thresholds <= self.shares(change, bonus)[:, None]).sum(axis=1) * headcount / thresholds.shape[1]
        )

    def share_price(self, change: Floats, share: float) -> Floats:
        """The least bonus that is as likely as not to win this share; infinite if none is."""
        return self._price(change, share, EVEN_ODDS, share)

    def rota_price(self, change: Floats, needed: int, headcount: int, confidence: float) -> Floats:
        thresholds = self.thresholds(headcount)
        last = thresholds[:, math.ceil(needed * thresholds.shape[1] / headcount) - 1]
        return self._price(change, last, confidence, (needed, headcount))

    def _price(self, change: Floats, shares: Floats | float, confidence: float, name: object) -> Floats:
        key = name, confidence, change.shape, change.tobytes()
        if (price := self._kept.get(key)) is None:
            if len(self._kept) > _PRICES_KEPT:
                self._kept.clear()
            parts = np.array_split(change.ravel(), 1 + change.size * len(self.means) // _CELLS_IN_CACHE)
            found = [_quantile(self._least_bonuses(part, shares), confidence) for part in parts]
            price = self._kept[key] = np.concatenate(found).reshape(change.shape)
        return price

    def thresholds_with_margin(self, bonus: float, needed: int, headcount: int, confidence: float) -> Floats:
        """The share that the best estimate must reach, to be so sure of 1, 2... volunteers.

        The doubt is measured at this bonus, and at the reliability that would only just bring those `needed`.
        """
        thresholds = self.thresholds(headcount)
        last = thresholds[:, min(math.ceil(needed * thresholds.shape[1] / headcount), thresholds.shape[1]) - 1]
        tried = (self.shares(change, bonus) for change in np.linspace(-1, 1, 201))
        shares = min(tried, key=lambda shares: abs((shares >= last).mean() - confidence))
        score, thresholds = (ndtri(np.clip(each, 1e-9, 1 - 1e-9)) for each in (shares, thresholds))
        return np.asarray(ndtr(np.median(score) + _quantile((thresholds - score[:, None]).T, confidence)))[None]

    def draw(self, index: int, fixed_thresholds: Floats | None = None) -> "Population":
        """As if the population were known to be this one, and everyone had been asked."""
        at, everyone = [index % len(self.means)], 10**9
        ceiling = np.broadcast_to(self.ceiling, len(self.means))[at]
        never = round(everyone * (1 - ceiling[0]))
        return Population(
            self.means[at], self.covariances[at], everyone, never, ceiling, self.lost_by_chance, fixed_thresholds
        )

    def scaled(self, factors: Floats) -> "Population":
        return replace(self, means=self.means * factors, covariances=self.covariances * np.outer(factors, factors))
