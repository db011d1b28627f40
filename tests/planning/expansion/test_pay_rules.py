"""Bonuses that are rounded up, or that pay rules require."""

import numpy as np
import pytest
from pytest import approx

from orcap_app.errors import InputError
from orcap_app.files.scenarios import read_scenario, write_scenario
from orcap_app.planning.sources import ShiftKind
from orcap_app.study.cautions.general import cautions
from orcap_app.study.recommendation import recommend
from tests.support import FIXTURES

SATURDAY = ShiftKind.SATURDAY
SURGEONS_LEAST, NURSES_LEAST = (f"scenario.category.{at}.least_bonus" for at in range(2))


@pytest.fixture(scope="module")
def one_year(district):
    return district.with_value("scenario.expansion.horizon_years", 1)


def district_with(tmp_path, line):
    """The district's file, with one more line for its surgeons."""
    text = (FIXTURES / "district.toml").read_text(encoding="utf-8").replace("saturday = -45", f"saturday = -45\n{line}")
    (path := tmp_path / "rules.toml").write_text(text, encoding="utf-8")
    return read_scenario(path)[0]


def test_the_search_rounds_each_bonus_up_and_finds_the_best_promise_for_that(one_year):
    """The rival takes the same Saturday's staffing cost at each promise, and works the bonuses out by hand."""
    found = recommend(one_year.with_value("scenario.need.bonus_step", 400)).about(SATURDAY).outcome
    promises = np.arange(95, 60, -1) / 100  # Among equals, the highest comes first.
    staffing = found.shift.shape.frontier(tuple(promises), 6).cost_per_day[0]
    surgeon = 400 * np.ceil((45 - 83.5 * (promises - 0.5)) / 0.04 / 400)
    nurse = 400 * np.ceil(np.maximum(30 - 93.8 * (promises - 0.5), 0) / 0.1 / 400)
    best = np.argmin(staffing + found.shift_rooms * (surgeon + 4 * nurse))
    assert found.contract.reliability == promises[best] != 0.83  # The best promise without rounding.
    assert found.contract.bonuses == {"Surgeons": surgeon[best], "Nurses": nurse[best]}


def test_rounding_stops_at_the_most_that_pay_rules_allow(one_year):
    study = one_year.with_value("scenario.need.bonus_step", 250).with_value("scenario.category.0.most_bonus", 380)
    assert recommend(study.with_promise(0.86, SATURDAY)).about(SATURDAY).contract.bonuses["Surgeons"] == 380


def test_a_least_bonus_is_paid_for_its_own_shift_even_to_staff_who_were_not_asked(one_year):
    porters = {"name": "Porters", "staff_per_room": 2, "least_bonus": 15}
    study = one_year.with_value(NURSES_LEAST, {"saturday": 40}).with_row("scenario.category", porters)
    evening, saturday = (each.contract for each in recommend(study.with_promise(0.86, SATURDAY)).first_week)
    assert (evening.bonuses["Nurses"], evening.bonuses["Porters"]) == (0, 15)
    assert saturday.bonuses == approx({"Surgeons": 373.5, "Nurses": 40, "Porters": 15})
    assert saturday.bonus_cost == approx(4 * (373.5 + 4 * 40 + 2 * 15))  # It is four rooms.


def test_in_the_papers_case_a_floor_ends_the_reason_to_promise_more(paper):
    """Past the promise at which $705 wins the surgeons, a higher one only costs."""
    contract = recommend(paper.with_value(SURGEONS_LEAST, (37.1 - 83.5 * 0.25) / 0.023)).contract
    assert (contract.reliability, contract.bonuses["Surgeons"]) == (approx(0.75), approx(705, abs=0.5))


def test_a_bonus_cannot_be_fixed_below_the_least(one_year):
    with pytest.raises(InputError, match="Nurses: the bonus is fixed at £30, but their pay rules require £40"):
        recommend(one_year.with_value(NURSES_LEAST, 40).with_fixed_bonus("Nurses", 30))


def test_merged_categories_keep_the_stricter_pay_rules(one_year):
    study = one_year.with_value(NURSES_LEAST, {"saturday": 40}).with_value("scenario.category.1.most_bonus", 500)
    (merged,) = study.with_value(SURGEONS_LEAST, 10).with_categories_merged("Nurses", "Surgeons").scenario.category
    assert (merged.least_bonus.evening, merged.least_bonus.saturday, merged.most_bonus) == (10, 40, 500)


def test_a_token_bonus_is_pointed_out(one_year):
    assert "Nurses: a bonus of £1 for an evening" in " ".join(cautions(recommend(one_year.with_value(NURSES_LEAST, 1))))


@pytest.mark.parametrize(("typed", "amounts"), [("25", (25, 25)), ("{ saturday = 400 }", (0, 400))])
def test_a_file_gives_one_amount_or_a_table_and_is_written_again(tmp_path, typed, amounts):
    scenario = district_with(tmp_path, f"least_bonus = {typed}").scenario
    assert (scenario.category[0].least_bonus.evening, scenario.category[0].least_bonus.saturday) == amounts
    write_scenario(tmp_path / "again.toml", scenario)
    assert read_scenario(tmp_path / "again.toml")[0].scenario == scenario


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("least_bonus = -5", "least_bonus must be at least 0"),
        ("least_bonus = true", "least_bonus cannot be true or false"),
        ('least_bonus = "lots"', "least_bonus must be a number"),
        ("least_bonus = { night = 5 }", "least_bonus names “night”, which is not one of evening, saturday"),
        ("least_bonus = 50\nmost_bonus = 40", "cannot have a least bonus above its most bonus"),
    ],
)
def test_a_bad_least_bonus_is_named_once_with_its_line(tmp_path, line, words):
    with pytest.raises(InputError, match=rf"^[^\n]*line \d+: \[category\] {words}[^\n]*$"):
        district_with(tmp_path, line)
