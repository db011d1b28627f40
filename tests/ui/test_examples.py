import pytest

from orcap_app.files.examples import example
from orcap_app.study.cautions.general import cautions, illustrative
from orcap_app.study.recommendation import recommend
from orcap_app.ui.studies import EXAMPLES


def test_the_district_hospital_comes_first_and_is_marked_as_made_up(user):
    assert next(iter(EXAMPLES)) == "district"
    user.click("Open the example: A district hospital")
    assert "one evening and Saturdays now" in user.answer()
    assert illustrative(user.study) and {response.source for response in user.study.responses} == {"simulated"}
    assert cautions(recommend(user.study)) == []


@pytest.mark.parametrize("name", [name for name in EXAMPLES if name != "paper"])
def test_staff_are_home_before_midnight(name):
    days = [each.day for each in recommend(example(name)).first_week]
    assert days and all(day.opens + day.home_by < 24 * 60 for day in days)
