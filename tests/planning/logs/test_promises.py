from datetime import date, timedelta

from pytest import approx
from scipy.stats import binom

from orcap_app.planning.logs.promises import judged


def days(outcomes, copies=1):
    return [(date(2027, 1, 1) + timedelta(at), held) for at, held in enumerate(outcomes)] * copies


def test_the_interval_ends_where_the_binomial_tails_are_as_stated():
    # Days that are all alike add no spread of their own.
    found = judged(0.9, days([True] * 20, 4) + days([False] * 20)).delivered
    assert (found.value, binom.sf(79, 100, found.low), binom.cdf(80, 100, found.high)) == approx((0.8, 0.0375, 0.0125))


def test_rooms_that_fail_together_count_once():
    outcomes = [True] * 25 + [False] * 5
    one, six = (judged(0.9, days(outcomes, rooms)).delivered for rooms in (1, 6))
    assert (six.low, six.high) == approx((one.low, one.high))


def test_nine_days_are_too_few_however_bad_and_unknown_outcomes_do_not_count():
    assert judged(0.9, days([False] * 9 + [None])).verdict == "too early to tell"
    assert judged(0.9, days([False] * 10)).verdict == "broken"
    assert judged(0.9, days([None])) is None
