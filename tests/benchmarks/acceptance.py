"""Who would accept: error in points and coverage of the 95% interval, in 200 simulated surveys a row"""

from functools import partial

import numpy as np

from tests.populations import SHARES, offers, one_camp, surveyed, two_camps

HEADINGS = (
    "Tastes",
    "People",
    "Rankings",
    *(f"Bias, coverage at {share:.0%}" for share in SHARES),
    "Mean error",
    "Camps seen",
)
_SURVEYS = 200


def rows(folder):
    for name, kind in (("Differ by 30%", one_camp), ("Two camps", two_camps)):
        bonuses, truth = offers(kind)
        for people in (8, 30):
            for noise, consistency in (("careful", 3), ("noisy", 1.5)):
                survey = partial(surveyed, kind, people, consistency, bonuses)
                ranges, camps = zip(*map(survey, range(_SURVEYS)), strict=True)
                value, low, high = np.transpose(ranges, (2, 0, 1))
                bias, covered = 100 * (value - truth).mean(axis=0), ((low <= truth) & (truth <= high)).mean(axis=0)
                cells = (f"{error:+.1f}, {share:.0%}" for error, share in zip(bias, covered, strict=True))
                yield name, people, noise, *cells, f"{100 * np.abs(value - truth).mean():.0f}", f"{np.mean(camps):.0%}"
