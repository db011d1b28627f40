"""Whether Markov chains have settled, after Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021)."""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from survey.cards import Floats

MOST_R_HAT = 1.05
FEWEST_EFFECTIVE_DRAWS = 200


class Convergence(NamedTuple):
    """The worst of any parameter."""

    r_hat: float
    effective_draws: float

    @property
    def reached(self) -> bool:
        return self.r_hat <= MOST_R_HAT and self.effective_draws >= FEWEST_EFFECTIVE_DRAWS


def convergence(draws: Floats) -> Convergence:
    """For draws by (step, chain, parameter). Chains are cut in two, and values replaced by their normal scores."""
    steps = len(draws) // 2
    halves = np.concatenate([draws[:steps], draws[steps : 2 * steps]], axis=1)
    total = steps * halves.shape[1]
    ranks = halves.reshape(total, -1).argsort(axis=0, kind="stable").argsort(axis=0)
    scores = ndtri((ranks + 0.625) / (total + 0.25)).reshape(halves.shape)
    power = np.abs(np.fft.rfft(scores - scores.mean(axis=0), 2 * steps, axis=0)) ** 2
    autocovariance = np.fft.irfft(power, axis=0)[:steps].mean(axis=1) / steps
    within = autocovariance[0] * steps / (steps - 1)
    overall = autocovariance[0] + scores.mean(axis=0).var(axis=0, ddof=1)
    correlation = 1 - (within - autocovariance) / overall
    # Geyer's rule: sums of neighbouring lags are positive and fall, so whatever breaks that is noise.
    pairs = np.minimum.accumulate(correlation[: steps - 1 : 2] + correlation[1:steps:2])
    lag = np.maximum(2 * np.maximum(pairs, 0).sum(axis=0) - 1, 1)
    return Convergence(float(np.sqrt(overall / within).max()), float(total / lag.max()))
