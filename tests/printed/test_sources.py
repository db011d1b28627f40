"""What is printed of dark lists, rented rooms, outsourcing and a week that is not Monday to Friday."""

import pytest
from pytest import approx

from orcap_app.files.scenarios import read_scenario, write_scenario
from orcap_app.study.recommendation import recommend
from tests.printed.figures import amounts, spans_of
from tests.printed.reader import changed, fixture_study, offer, plan_command
from tests.printed.studies import DISTRICT
from tests.support import FIXTURES, refusal

EVERY_SOURCE = changed(fixture_study("every-source"), expansion={"horizon_years": 3})
NO_SHIFTS = changed(EVERY_SOURCE, saturday=None, longer_lists=None, need={"evenings": ()})


def test_the_first_step_names_every_source_that_it_starts():
    """Year 1 has 49.05 cases a day. Thirteen rooms take 49.0, and so leave 11 a year."""
    study = changed(NO_SHIFTS, outlook={"backlog_cases": 4500, "backlog_years": 3}, expansion={"most_new_rooms": 0})
    page = plan_command(study)
    assert (
        page.headline == "Open three more day lists now, and rent one room and outsource 11 cases a year; build none."
    )
    years, first = page.tables["Year by year"], page.data["options"][page.data["best"]]["years"][0]
    assert [years.column(name)[0] for name in ("Day lists a week", "Rented rooms", "Outsourced a year")] == [
        "65",
        "1",
        "11",
    ]
    assert (first["day_lists"], first["rented_rooms"], first["outsourced_per_day"]) == (65, 1, approx(0.0457, abs=1e-4))
    assert page.tables["The options"].labels == [
        "Never build (best)",
        "More day lists only",
        "Do nothing",
    ]
    assert page.tables["The options"].caption.endswith("“A mix” would be the same as “Never build”.")
    assert "1 more a day on its 57 lists a week, and rooms that stand empty could hold 3 more lists." in page.paragraph(
        "With"
    )


def test_rent_outsourcing_and_launches_are_lines_of_the_money(screens):
    study = changed(NO_SHIFTS, outlook={"backlog_cases": 4500, "backlog_years": 3}, expansion={"most_new_rooms": 0})
    table = screens(study, "Money")["Money"].tables["From the cases to the value"]
    beyond_13_rooms = [250 * (42 * 1.025**year + 6 - 13 * 0.85 * 510 / 115) for year in (1, 2, 3)]
    outsourced = sum(min(cases, 500) / 1.035**year for year, cases in enumerate(beyond_13_rooms, 1))
    lines = [amounts(table.row(name))[0] for name in ("Rent", "Outsourcing", "Launching")]
    rent = 900_000 * sum(1.035**-year for year in (1, 2, 3))
    assert lines == approx([-rent, -2600 * outsourced, -270_000 / 1.035], abs=1)


def test_todays_lists_are_paid_for_the_hours_that_were_typed(user_of):
    user = user_of(EVERY_SOURCE)
    assert user.go("Hospital", "Today").replace("\xa0", " ") == (
        "The hospital has 57 lists a week, paid from 08:30 to 17:00. On average a list has 3.7 cases, fills 83% of its "
        "hours and runs an estimated 24 min late."
    )


def test_a_hospital_that_works_sunday_to_thursday_gets_those_evenings():
    study = DISTRICT.with_evenings(("Mon", "Tue", "Wed", "Thu", "Fri")).with_weekdays(
        ("Mon", "Tue", "Wed", "Thu", "Sun")
    )
    study = changed(study, saturday=None, expansion={"horizon_years": 1}, outlook={"backlog_cases": 1800})
    assert study.scenario.hospital.weekdays == ("Sun", "Mon", "Tue", "Wed", "Thu")
    assert plan_command(study).paragraph("On ").startswith("On Sunday to Thursday evenings")
    week = offer(study).charts["The week"]
    assert [day for day, *_ in spans_of(week, "Day lists")] == ["Sun", "Mon", "Tue", "Wed", "Thu"]
    assert len(week.ticks("y")) == 5


def test_lists_that_could_not_hold_their_cases_are_pointed_out():
    notes = " ".join(plan_command(changed(NO_SHIFTS, hospital={"lists_a_week": 12})).notes)
    assert "would have 17.5 cases each, which take 395% of their hours" in notes


def test_a_sixth_day_is_counted_and_never_opened_again():
    six_days = DISTRICT.with_weekdays(("Mon", "Tue", "Wed", "Thu", "Fri", "Sat"))
    study = changed(six_days, expansion={"horizon_years": 1})
    (evening,) = recommend(study).outcome.chosen.years[0].week.shifts.values()
    assert evening.shifts_a_day == approx(len(evening.shift.days) / 6)
    notes = " ".join(plan_command(study).notes)
    assert "Saturdays already have day lists" in notes and "250 working days make a year of 42 weeks" in notes


def test_an_exported_scenario_reads_back(tmp_path):
    scenario = EVERY_SOURCE.with_weekdays(("Sun", "Mon", "Tue", "Wed", "Thu")).scenario
    write_scenario(tmp_path / "s.toml", scenario)
    assert read_scenario(tmp_path / "s.toml")[0].scenario == scenario


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("lists_a_week = 57", "lists_a_week = 61", "cannot have 61 lists a week (lists_a_week)"),
        ("lists_a_week = 57", "lists_a_week = 3", "would have 70 cases each"),
        ("lists_a_week = 57", "day_use = 83", "[hospital] day_use"),
        ("lists_a_week = 57", "weekdays = []", "[hospital] weekdays needs at least one day"),
        ("lists_a_week = 57", 'weekdays = ["Mon", "Tue"]', "[need] evenings cannot hold Wednesday"),
        ('"hours"\nlists_a_week = 57', '"paper"\nlists_a_week = 50', "needs a cap above 4 (cases_per_room)"),
        ('"hours"', '"minutes"', "[hospital] day_lists"),
        ("cost_per_case = 2600", "", "[outsourcing] cost_per_case"),
        ("launch_cost = 250_000", "launch_cost = -1", "[rented] launch_cost"),
    ],
)
def test_bad_input_names_its_key(capsys, tmp_path, old, new, words):
    text = (FIXTURES / "every-source.toml").read_text(encoding="utf-8")
    (path := tmp_path / "s.toml").write_text(text.replace(old, new, 1), encoding="utf-8")
    assert words in refusal(capsys, "plan", path)
