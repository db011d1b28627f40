import pytest

from orcap_app.exhibits.plan.courses import to_thousands
from orcap_app.wording import money


@pytest.mark.parametrize("noise", [-2e-10, 0, 2e-10])
def test_a_sum_that_lies_halfway_is_rounded_alike_whatever_its_last_bits(noise):
    assert money(792_500 + noise, "£", short=True) == "£792,000" and to_thousands(792_500 + noise) == 792_000
    assert money(104.5 + noise, "£") == "£104"
