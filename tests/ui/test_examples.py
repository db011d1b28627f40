import pytest

from orcap_app.files.examples import example
from orcap_app.study.cautions.general import cautions, illustrative
from orcap_app.study.recommendation import recommend
from orcap_app.ui.studies import EXAMPLES


def test_the_waiting_list_comes_first_and_is_marked_as_made_up(user, waiting):
    assert next(iter(EXAMPLES)) == "waiting"
    user.click("Open the example: A long waiting list")
    assert user.answer().endswith("The standard of 92% within 18 weeks is met from March 2029.")
    assert user.study.scenario == waiting.scenario
    assert illustrative(user.study) and {response.source for response in user.study.responses} == {"simulated"}
    rotas, finish = cautions(recommend(user.study))
    # Four rooms on Saturday and twelve longer lists each need a surgeon.
    assert rotas.startswith(
        "Volunteers are counted for each shift alone. Together the shifts need 16 of the 45 surgeons"
    )
    assert finish.startswith("The fullest longer lists need until 21:10")


@pytest.mark.parametrize("name", [name for name in EXAMPLES if name != "paper"])
def test_staff_are_home_before_midnight(name):
    shifts = [each.outcome.shift for each in recommend(example(name)).first_week]
    assert shifts and all(shift.home_by < 24 * 60 for shift in shifts)
