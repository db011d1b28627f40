from types import SimpleNamespace

import pytest

from orcap_app.exhibits.survey.utilities import linearity_table


@pytest.mark.parametrize(
    ("coefficient", "p_value", "words"),
    [(-2, 0.0004, "levels off (p < 0.001)"), (2, 0.012, "steepens (p = 0.012)"), (2, 0.4, "straight (p = 0.400)")],
)
def test_a_bend_is_named_by_its_sign_and_its_p_value(coefficient, p_value, words):
    bend = SimpleNamespace(coefficient=coefficient, p_value=p_value, curved=p_value < 0.05)
    group = SimpleNamespace(name="Nurses", simulated=False, curvatures=(bend, None))
    assert linearity_table([group]).rows == [("Nurses", words, "cannot be tested")]
