"""The statsmodels models behind the fits.

statsmodels takes over a second to load. So no other module imports it, and they import this one only on first use.
"""

from typing import Any

import numpy as np
from statsmodels.base.model import LikelihoodModel
from statsmodels.regression.linear_model import OLS
from statsmodels.stats.contrast import ContrastResults

from survey.cards import Floats
from survey.likelihood import Likelihood
from survey.sample import Sample

Results = Any
"""What statsmodels' `fit` returns."""


class RankOrderedLogit(LikelihoodModel):
    """An observation is one person's whole ranking. The parameters are those of the sample's standardised terms."""

    def __init__(self, sample: Sample) -> None:
        super().__init__(np.arange(len(sample)))
        self._likelihood, self._everyone = Likelihood(sample), np.ones((len(sample), 1))
        self.start_params = np.zeros(len(sample.terms))
        self.df_resid = max(int(sample.chosen.sum()) - len(sample.terms), 1)
        self._last: tuple[bytes, Floats, Floats] | None = None

    def _derivatives(self, params: Floats) -> tuple[Floats, Floats]:
        """Both come from the same work, and statsmodels asks for one after the other."""
        if self._last is None or self._last[0] != params.tobytes():
            scores, information = self._likelihood.derivatives(params[:, None], self._everyone)
            self._last = params.tobytes(), scores[:, :, 0], information[0]
        return self._last[1:]

    def loglike(self, params: Floats) -> float:
        return float(self._likelihood.by_person(params[:, None]).sum())

    def score_obs(self, params: Floats) -> Floats:
        return self._derivatives(params)[0]

    def score(self, params: Floats) -> Floats:
        return np.asarray(self.score_obs(params).sum(axis=0))

    def hessian(self, params: Floats) -> Floats:
        return -self._derivatives(params)[1]


def by_respondent(respondents: Any, **more: float) -> dict[str, Any]:
    """The arguments of `fit` for errors that are clustered by respondent.

    statsmodels' own small-sample correction also counts rows and terms, as suits one regression. It is turned off,
    and callers apply n / (n − 1) for n respondents, which is the usual one for a likelihood and exact for a mean.
    """
    return {"cov_type": "cluster", "cov_kwds": {"groups": respondents, "use_correction": False, **more}, "use_t": True}


def regression(scores: Floats, design: Floats, **errors: Any) -> Results:
    """`scores` may have a column for each of several people who saw the same cards."""
    return OLS(scores, design, hasconst=True).fit(**errors)


def wald_test(estimate: float, error: float, freedom: int) -> tuple[float, float, float, float]:
    """t, the two-sided p against zero, and the limits of the 95% interval."""
    t = estimate / error if error > 0 else np.nan
    test = ContrastResults(t=t, sd=error, effect=np.array([estimate]), df_denom=max(freedom, 1))
    low, high = test.conf_int()[0].tolist()
    return t, float(test.pvalue), low, high
