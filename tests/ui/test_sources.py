"""Every source of capacity in the window, and in all that is printed."""

import os
import re

import pytest

from orcap_app.report.board import board_report
from orcap_app.report.evidence import gather
from orcap_app.report.layout import Printout
from orcap_app.report.offer import staff_offer
from orcap_app.report.spreadsheets import write_tables
from orcap_app.report.workbook import workbook_tables
from tests.formulas import Spreadsheet
from tests.plans import changed, with_random_sources


def test_a_new_study_is_asked_about_longer_lists_renting_and_outsourcing(user):
    user.click("New study")
    user.go("Hospital", "Today")
    user.fill("hospital", lists_a_week="57", arrivals_per_day="40")
    assert user.answer().startswith("The hospital has 57 lists a week, paid from 07:30 to 15:30.")
    user.go("Plan", "Options")
    for name in ("Longer lists", "Rent a room", "Outsource"):
        user.click(name)
    user.fill("longer_lists", minutes="90")
    user.fill("outsourcing", cost_per_case="300", most_per_year="100")
    assert re.search(r"now, and outsource \d+ cases a year", user.answer())
    assert {"dark_lists", "longer_list", "rented_rooms"} <= user.page.result.unit_costs.keys()
    for _ in range(2):
        user.click("Longer lists")
    assert user.study.scenario.longer_lists.minutes == 90


def test_the_evenings_follow_the_weekdays_and_the_last_weekday_cannot_be_unticked(user):
    user.click("New study")
    user.go("Hospital", "Today")
    for day in ("Sun", "Fri"):
        user.click(day)
    user.go("Plan", "Options")
    user.click("Sun")
    assert user.study.scenario.need.evenings == ("Mon", "Tue", "Wed", "Thu")
    user.go("Hospital", "Today")
    for day in ("Sun", "Mon", "Tue", "Wed", "Thu"):
        user.click(day)
    assert user.study.scenario.hospital.weekdays == ("Thu",) and user.find("Thu").isChecked()


@pytest.mark.parametrize("seed", range(2 * int(os.environ.get("STORY_SEEDS", "1"))))
def test_the_documents_of_a_random_hospital_add_up(qapp, every_source, tmp_path, seed):
    study = with_random_sources(every_source, 100 + seed, years=2)
    if seed % 2:
        study = changed(
            study, outlook=None, need={"extra_cases_per_day": 1 + seed % 5}, expansion={"most_new_rooms": None}
        )
    if seed % 3 == 2:
        study = study.with_value("scenario.hospital.day_lists", "paper")
    evidence = gather(study)
    report, plan = board_report(evidence), evidence.answer.outcome.plan
    assert len(Printout(report)) <= 5 and not re.search(r"\b(nan|inf|None)\b", " ".join(evidence.efficiency))
    assert evidence.answer.offer is None or len(Printout(staff_offer(evidence.answer))) == 1
    write_tables(tmp_path / "numbers.xlsx", workbook_tables(evidence))
    sheet = Spreadsheet(tmp_path / "numbers.xlsx")
    computed, saved = sheet.formulas()
    assert computed == pytest.approx(saved, abs=1e-3)
    assert max(sheet.values_today().values()) == pytest.approx(plan.best.npv)
