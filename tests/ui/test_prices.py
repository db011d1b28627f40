import pytest

from orcap_app.study.model import new_study
from orcap_app.study.staff.prices import price, with_price


def cells(user, row):
    model = user.find("Price table").model()
    return [model.index(row, column).data() for column in (1, 2, 4)]


def test_utilities_are_shown_in_money_and_one_price_changes_alone(user_of, district):
    user = user_of(district)
    user.go("Staff", "Team")
    assert cells(user, 0) == ["927.50", "1,125", "208.75"] and user.study.scenario == district.scenario
    user.type_in_cell("Price table", 0, 1, "400")
    surgeons, nurses = user.study.scenario.category
    assert (surgeons.evening, surgeons.saturday, surgeons.reliability, surgeons.bonus) == pytest.approx(
        (-400, -1125, 2087.5, 1)
    )
    assert nurses == district.scenario.category[1]


def test_utilities_with_no_money_value_stay_until_an_amount_is_typed(user_of, district):
    study = district.with_value("scenario.category.0.bonus", 0)
    user = user_of(study)
    user.go("Staff", "Team")
    user.type_in_cell("Price table", 0, 1, "")
    assert user.study.scenario == study.scenario and "Surgeons: their stored views give money no" in user.words()
    user.type_in_cell("Price table", 0, 1, "400")
    assert cells(user, 0) == ["400", "assumed", "none"] and "give money no" not in user.words()


def test_clearing_every_price_leaves_no_utilities(district):
    for term in ("evening", "saturday", "reliability"):
        district = with_price(district, 1, term, None)
    nurses = district.scenario.category[1]
    assert (nurses.evening, nurses.bonus, price(nurses, "reliability")) == (None, None, None)


def test_a_hospital_with_longer_lists_alone_types_only_their_price(user_of):
    study = new_study().with_evenings(()).with_section(True, "longer_lists")
    user = user_of(study.with_value("scenario.expansion.horizon_years", 3))
    user.go("Staff", "Team")
    for row, amount in enumerate(("250", "40", "200")):
        user.type_in_cell("Price table", row, 3, amount)
    assert "uses the amounts that are typed" in user.answer() and not user.page.view.notes
    assert user.go("Terms", "Terms").endswith("pay Surgeons $250, Nurses $40 and Anaesthetists $200 extra a shift.")


def test_an_evenings_price_alone_asks_for_punctuality(user_of):
    user = user_of(new_study())
    user.go("Staff", "Team")
    user.type_in_cell("Price table", 0, 1, "400")
    assert user.answer() and "Surgeons: their typed amounts do not count until Punctuality" in user.words()
    user.type_in_cell("Price table", 0, 4, "0")
    assert "uses the amounts that are typed" in user.answer() and not user.page.view.notes
