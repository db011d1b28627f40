import threading
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QLocale
from PySide6.QtGui import QImage

from orcap_app.files.examples import example
from orcap_app.files.tables.reader import read_table
from orcap_app.ui import jobs
from orcap_app.ui.tabs import frontier
from tests.support import FIXTURES, ROOT, log_rows, pdf_pages, write_csv
from tests.ui.user import CONTROL, Key


def test_the_frontier_follows_inputs_the_slider_and_clicks(user_of, paper):
    user = user_of(paper)
    before = user.go("Analysis", "Frontier")
    user.bot.keyClick(user.page.form.sliders["questions.least_reliability"], Key.Key_PageUp)
    assert user.answer() != before and user.page.result.day.point.reliability == 0.85
    user.click_plot("trade-off", 0.6, 2e6)
    user.answer()
    assert (user.page.result.day.point.cases_per_room, user.page.result.day.point.reliability) == (4, 0.6)
    user.click("Check by simulation")
    user.bot.waitUntil(lambda: user.front.windowTitle() == "Check by simulation")
    user.click("Close")


@pytest.mark.parametrize("language", ["de_DE", "en_US"])
def test_either_decimal_mark_in_any_locale(user_of, paper, language, request):
    request.addfinalizer(lambda: QLocale.setDefault(QLocale.system()))
    QLocale.setDefault(QLocale(language))
    user = user_of(paper)
    user.go("Hospital")
    for key, text, value in (
        ("arrivals_per_day", "61,5", 61.5),
        ("arrivals_per_day", "62.5", 62.5),
        ("margin_per_case", "1,500", 1500),
        ("margin_per_case", "2.500,50", 2500.5),
        ("current_reliability", "62,5%", 0.625),
    ):
        user.type(f"scenario.hospital.{key}", text)
        assert getattr(user.study.scenario.hospital, key) == value


def test_bad_input_never_leaves_a_result_looking_current(user_of, paper):
    user = user_of(paper)
    good = user.go("Hospital")
    user.type("scenario.hospital.rooms", "x", enter=False)
    assert "not a number" in user.answer() and not user.page.results.isEnabled()
    user.press(Key.Key_Escape)
    assert user.answer() == good
    user.type("scenario.hospital.rooms", "20")
    assert "4 cases a room, or 24 rooms" in user.answer() and user.page.view is None
    user.press(Key.Key_Z, CONTROL)
    assert user.answer() == good
    user.menu(f"Redo: {user.window.studies.session.redo_name}")
    assert user.study.scenario.hospital.rooms == 20


def test_a_typo_or_escape_leaves_no_part_of_the_number_behind(user_of, paper):
    user, path = user_of(paper), "scenario.expansion.build_cost_per_room"
    user.go("Plan", "Money")
    user.type(path, "2,5oo,000")
    user.go("Terms")
    assert (user.study.scenario, user.study.origin(path)) == (paper.scenario, "published")
    user.go("Plan", "Money")
    user.type(path, "25", enter=False)
    assert user.study.get(path) == 25
    user.press(Key.Key_Escape)
    assert user.study.scenario == paper.scenario


def test_refused_terms_are_never_printed_as_advice_to_build(user_of, paper):
    user = user_of(paper.with_fixed_bonus("Surgeons", 0).with_value("questions.promised_reliability", 0.6))
    for tab in ("Terms", "Plan", "Documents"):
        assert user.go(tab).startswith("Surgeons would refuse the negotiated terms")
    assert not user.find("Save PDF…").isEnabled()


def test_services_filled_from_a_log_can_do_the_logs_work(user_of, paper):
    user = user_of(paper.with_value("questions.simulated_days", 500))
    user.go("Hospital", "Case log")
    user.open_log(ROOT / "tests/released/1.0/simulated-log.csv")
    for action in ("Use this log", "Apply these changes"):
        user.click(action)
        user.answer()
    user.when_asked("Allow 5 cases a room")
    user.click("Fill the services for Block time")
    assert user.go("Analysis", "Block time").startswith("Patients wait")


def test_slow_work_can_be_cancelled_and_an_old_result_never_shows(user_of, paper, monkeypatch):
    user, gate, real = user_of(paper), threading.Event(), frontier._trade_off
    user.go("Analysis", "Frontier")
    monkeypatch.setattr(
        frontier, "_trade_off", lambda study: (study.questions.overlay_paper and gate.wait(30), real(study))[1]
    )
    user.click("questions.overlay_paper")
    assert (user.page.state, user.page.view) == ("working", None)
    user.click("Cancel")
    assert "out of date" in user.answer()
    user.click("Compute again")
    user.click("questions.overlay_paper")
    user.answer()
    current = user.page.view
    gate.set()
    user.bot.waitUntil(lambda: not jobs._Task.running)
    assert user.page.view is current


def test_plots_and_tables_export(user_of, paper, tmp_path):
    user = user_of(paper)
    user.go("Analysis", "Frontier")
    for key in ("trade-off", "day", "waits"):
        chart = user.page.results.chart(key)
        for suffix in ("png", "svg", "csv", "xlsx"):
            user.picks_file(tmp_path / f"{key}.{suffix}")
            user.click(chart.export_button)
        assert QImage(str(tmp_path / f"{key}.png")).width() > 1000
        assert chart.chart.title in "".join(ElementTree.parse(tmp_path / f"{key}.svg").getroot().itertext())
        text, book = (read_table(tmp_path / f"{key}.{suffix}").sheets[0].rows for suffix in ("csv", "xlsx"))
        assert text[0] == book[0] and len(book) >= len(text) > 2
    user.picks_file(tmp_path / "timetable.csv")
    user.click(user.page.results.table("timetable").export_button)
    assert "07:30" in read_table(tmp_path / "timetable.csv").sheets[0].rows[1].cells


def test_a_promise_is_explored_freely_and_adopted_deliberately(user_of, paper):
    user = user_of(paper)
    user.go("Terms")
    user.click_plot("chart", 0.75, 5000)
    assert "$705" in user.answer() and user.study == paper and not user.find("Record as agreed").isEnabled()
    assert "94.4%" in user.go("Documents", "Print") and "94.4%" in user.go("Terms")
    user.click_plot("chart", 0.75, 5000)
    user.answer()
    user.click("Adopt this promise")
    assert (
        "$705" in user.go("Documents", "Print")
        and "On the best terms the answer is: Extend hours: promise 94.4%" in user.words()
    )
    user.go("Terms")
    user.click("Back to the best terms")
    user.type_in_cell("Bonus table", 0, 1, "705,43")
    user.answer()
    assert user.page.view.result.contract.reliability == pytest.approx(0.75, abs=1e-4)


def test_a_log_is_matched_by_hand_asked_about_and_applied(user_of, paper, tmp_path):
    head, *rows = log_rows(8, [0, 170, 340], rooms=6)
    rows = [(f"{row[0][8:]}/01/2025", *row[1:3], *(cell[11:] for cell in row[3:]), "Patient 4711") for row in rows]
    rows = [row for row in rows if row[0] < "13"]
    user = user_of(paper)
    user.go("Hospital", "Case log")
    user.open_log(write_csv(tmp_path / "log.csv", [(*head[:-1], "Gone", "MRN"), *rows]))
    assert not user.find("Use this log").isEnabled()
    user.choose("Out of the room", "Gone")
    user.bot.waitUntil(lambda: "Choose under “03/04 means”" in user.words())
    user.choose("03/04 means", "3 April")
    user.bot.waitUntil(user.find("Use this log").isEnabled)
    user.click("Use this log")
    user.answer()
    assert user.study == paper
    user.click("Apply these changes")
    hospital = user.study.scenario.hospital
    assert (hospital.rooms, hospital.arrivals_per_day, user.study.origin("scenario.hospital.rooms")) == (
        6,
        18,
        "logged",
    )
    user.press(Key.Key_S, CONTROL)
    assert b"Patient" not in (tmp_path / "study.orcap").read_bytes()


def test_agreed_terms_are_audited_on_one_page(user_of, surveyed, tmp_path):
    user = user_of(surveyed)
    user.go("Terms")
    user.click("Record as agreed")
    user.go("Documents", "Audit")
    agreed = user.study.agreement
    user.open_log(write_csv(tmp_path / "log.csv", log_rows(60, [0, 120, 240], opens=agreed.evening_start)))
    user.click("Use this log")
    assert "broken" in user.answer().lower()
    pdf = user.picks_file(tmp_path / "audit.pdf")
    user.click("Save PDF…")
    (page,) = pdf_pages(pdf)
    assert user.answer() in page


def test_block_time_follows_its_grid(user_of):
    user = user_of(example("services").with_value("questions.simulated_days", 500))
    user.go("Analysis", "Block time")
    name = user.study.scenario.service[0].name
    user.type_in_cell("Service table", 0, 1, "9")
    assert name in user.answer() and "without end" in user.answer()


@pytest.mark.parametrize(
    ("key", "text", "result"),
    [
        ("overtime_premium_per_hour", "50%", 150),
        ("margin_per_case", "30%", "is an amount of money, not a percentage"),
        ("case_sd_minutes", "40%", "is a number of minutes, not a percentage"),
        ("rooms", "$25", "is a number, not an amount of money"),
        ("current_reliability", "0.6", "For 60% type 60"),
        ("case_mean_minutes", "2.5 h", 150),
        ("case_mean_minutes", "2:10", 130),
        ("case_mean_minutes", "1h 45min", 105),
        ("day_start", "8am", "08:00"),
        ("day_start", "0745", "07:45"),
        ("day_start", "7.15", "07:15"),
        ("day_start", "early", "must be a 24-hour time"),
    ],
)
def test_a_figure_in_another_unit_is_converted_or_refused(user_of, paper, key, text, result):
    user, path = (
        user_of(paper.with_value("scenario.hospital.overtime_premium_per_hour", 99)),
        f"scenario.hospital.{key}",
    )
    user.go("Hospital")
    user.type(path, text)
    if isinstance(result, str) and " " in result:
        assert result in user.answer() and user.study.get(path) == paper.get(path)
    else:
        assert user.study.get(path) == result


def test_a_likely_slip_is_pointed_out(user_of, paper):
    user = user_of(paper)
    user.go("Hospital")
    user.type("scenario.hospital.overtime_premium_per_hour", "1.5")
    user.answer()
    assert "time and a half is $150" in user.words()


@pytest.mark.parametrize(("typed", "asked"), [("07:00", "Did you mean 19:00?"), ("01:00", ""), ("20:00", "")])
def test_a_finish_in_the_morning_is_asked_about(user_of, growth, typed, asked):
    user = user_of(growth)
    user.go("Plan", "Options")
    user.type("scenario.need.latest_finish", typed)
    user.answer()
    assert asked in user.words() and ("Did you mean" in user.words()) == bool(asked)


def test_only_the_chosen_figures_of_a_log_are_taken(user_of, paper):
    user = user_of(paper)
    user.go("Hospital", "Case log")
    user.open_log(ROOT / "docs/samples/simulated-log.csv")
    for action in ("Use this log", "Rooms, lists and cases a day", "When the day lists end", "Apply these changes"):
        user.click(action)
        user.answer()
    scenario = user.study.scenario
    assert (scenario.hospital.rooms, scenario.day_ends, len(scenario.evening_pool)) == (25, None, 5)
    assert scenario.hospital.case_mean_minutes != paper.scenario.hospital.case_mean_minutes


def test_the_window_uses_elective_cases_unless_told_otherwise(user_of, paper):
    user = user_of(paper)
    user.go("Hospital", "Case log")
    user.open_log(FIXTURES / "misreads/emergencies.csv")
    user.click("Use this log")
    assert user.answer().startswith("30 cases") and "5 cases are not elective, and left out" in user.words()
    user.click("Elective cases only")
    assert user.answer().startswith("35 cases") and "How emergencies.csv was read" in user.words()


def test_a_sheet_of_a_log_can_be_chosen(user_of, paper):
    user = user_of(paper)
    user.go("Hospital", "Case log")
    user.open_log(FIXTURES / "misreads/sheet-per-room.xlsx")
    assert "30 cases can be used" in user.words()
    user.choose("Sheet", "OR 2")
    user.bot.waitUntil(lambda: "15 cases can be used" in user.words())
