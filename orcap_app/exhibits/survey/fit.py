"""A fit as a statistician would check it: coefficients, errors, tests, intervals and the log-likelihood."""

import math
from collections.abc import Sequence
from dataclasses import astuple

from orcap_app.exhibits.inputs.fields import ORIGINS
from orcap_app.exhibits.table import Cell, Table
from orcap_app.study.cards.shift_deck import SHIFT_TERMS
from orcap_app.study.staff.utilities import CategoryUtility
from orcap_app.wording import Shown, count, number, significant
from survey.estimate import Fit

_COLUMNS = ("Attribute", "Coefficient", "Standard error", "t", "p", "95% from", "95% to")
_SMALLEST_P = 0.001


def _p(value: float) -> Shown:
    return Shown(f"<\u00a0{_SMALLEST_P}", value) if value < _SMALLEST_P else number(value, 3)


def _rows(fit: Fit) -> list[tuple[Cell, ...]]:
    rows: list[tuple[Cell, ...]] = []
    for term, test in fit.tests.items():
        t, p = (test.t, test.p) if fit.has_tests else (math.nan, math.nan)
        estimate = significant(test.value, 4), significant(test.error)
        rows.append((term, *estimate, number(t, 2), _p(p), significant(test.low), significant(test.high)))
    return rows


def _method(fit: Fit) -> str:
    freedom = f"t has {count(fit.freedom, 'degree')} of freedom."
    if fit.method == "hb":
        return "The population's means and their posterior standard deviations. A posterior has no test."
    if fit.log_likelihood is not None:
        errors = "clustered by respondent" if fit.clustered else "not clustered"
        return f"Log-likelihood {number(fit.log_likelihood, 2)}. Errors are {errors}; {freedom}"
    if fit.respondents == 1:
        return f"One person's regression; {freedom}" if fit.method == "ols" else "One person's fit has no errors."
    return f"The mean of each person's own fit, so it has no likelihood. Errors are clustered by respondent; {freedom}"


def fit_table(name: str, fit: Fit) -> Table:
    return Table(f"{name}: {count(fit.respondents, 'respondent')}, by {fit.method}", _COLUMNS, _rows(fit), _method(fit))


def coefficients_table(categories: Sequence[CategoryUtility]) -> Table:
    """Every category's fit or typed utilities on one sheet."""
    unknown, rows = number(None), list[tuple[Cell, ...]]()
    for entry in categories:
        source = ORIGINS[entry.origin]
        if entry.survey:
            fit = entry.survey.fit
            freedom = number(fit.freedom if fit.has_tests else None)
            whole = number(fit.respondents), freedom, number(fit.log_likelihood, 2), fit.method, source
            rows += [(entry.name, *row, *whole) for row in _rows(fit)]
        elif entry.utility:
            typed = zip(SHIFT_TERMS, astuple(entry.utility), strict=True)
            rows += [(entry.name, term, significant(value, 4), *[unknown] * 9, source) for term, value in typed]
    whole_fit = "Respondents", "Degrees of freedom", "Log-likelihood", "Method", "Source"
    return Table("Utilities", ("Category", *_COLUMNS, *whole_fit), rows)
