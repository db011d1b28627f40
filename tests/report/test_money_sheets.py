import math

import pytest

from orcap_app.report.money_sheets import MoneyBook
from orcap_app.report.paper_case import money_sheet
from orcap_app.report.spreadsheets import write_tables
from orcap_app.study.recommendation import recommend
from tests.formulas import Spreadsheet
from tests.random_hospitals import MODES, random_hospital


def sheet_of(study, folder):
    outcome = recommend(study).outcome
    write_tables(folder / "money.xlsx", MoneyBook(outcome).sheets() if study.scenario.need else [money_sheet(outcome)])
    return Spreadsheet(folder / "money.xlsx")


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(
    ("label", "key", "value"),
    [
        ("Cost of capital", "cost_of_capital", 0.045),
        ("Cost of a new room", "build_cost_per_room", 61_000),
        ("Its upkeep a year", "running_cost_per_room_year", 21_000),
        ("Cost of setting up the shifts", "evening_setup_cost", 31_000),
    ],
)
def test_a_rate_changed_in_the_workbook_gives_the_value_of_planning_again(tmp_path, mode, label, key, value):
    study = random_hospital(mode, "building wins")
    sheet, again = sheet_of(study, tmp_path), sheet_of(study.with_value(f"scenario.expansion.{key}", value), tmp_path)
    sheet.row(label)[0].value = value
    planned = next(row for row in again.saved["Money"].values if row[0] == "Value today")[1:]
    assert list(sheet.values_today().values()) == pytest.approx(planned)


@pytest.mark.parametrize("mode", ["level", "paper"])
@pytest.mark.parametrize("change", [("horizon_years", math.inf), ("cost_of_capital", 0)])
def test_an_endless_horizon_and_no_discount(tmp_path, mode, change):
    study = random_hospital(mode, "shifts win").with_value(f"scenario.expansion.{change[0]}", change[1])
    computed, saved = sheet_of(study, tmp_path).formulas()
    assert computed and computed == pytest.approx(saved)
