"""Is this better than last week's plan? The values are held to a hospital that is worked out by plain arithmetic."""

import shutil
from datetime import date

from orcap_app.exhibits.inputs.assumptions import inputs_in_use
from orcap_app.files.examples import example
from orcap_app.files.studies import StudyFile
from orcap_app.wording import long_date
from tests.clockwork import Clockwork
from tests.printed.figures import exactly, roughly
from tests.printed.reader import on_screen
from tests.printed.studies import CLOCKWORK, SHIFTS_WIN
from tests.support import FIXTURES
from tests.ui.user import CONTROL, Key

REPORT, AGREED = (f"{occasion}, {long_date(date.today())}" for occasion in ("Board report", "Terms agreed"))


def names(user):
    return [plan.name for plan in user.study.saved]


def save_the_report(user, folder):
    user.document("Board report")
    user.picks_file(folder / "report.pdf")
    user.click("Save PDF…")
    user.answer()


def value_of(study):
    return round(Clockwork(study).options()[0].value, -3)


def test_a_printed_plan_is_set_beside_todays(user_of, tmp_path):
    user = user_of(SHIFTS_WIN)
    assert user.go("Plan", "Kept plans").startswith("No plan has been kept yet")
    save_the_report(user, tmp_path)
    user.go("Plan", "Money")
    user.fill("need", overhead_per_shift="900")
    page, then, now = on_screen(user, "Kept plans"), value_of(SHIFTS_WIN), value_of(user.study)
    assert page.headline == f"Today's plan is worth £{then - now:,.0f} less than “{REPORT}”. The advice is the same."
    assert page.tables["What each gives"].row("Value today") == [f"£{then:,.0f}", f"£{now:,.0f}"]
    before = SHIFTS_WIN.scenario.need.overhead_per_shift
    assert page.tables["What was changed"].rows == [["Overhead a shift", f"£{before:,.0f}", "£900"]]
    user.click("Go back to the earlier plan")
    assert user.study.scenario == SHIFTS_WIN.scenario and "is worth the same as" in user.answer()
    assert StudyFile.open(tmp_path / "study.orcap").study.saved == user.study.saved


def test_each_occasion_keeps_one_plan_and_no_undo_takes_it(user_of, tmp_path):
    user = user_of(SHIFTS_WIN)
    user.document("Staff offer")
    user.picks_file(tmp_path / "offer.pdf")
    user.click("Save PDF…")
    assert names(user) == []
    for _ in range(2):
        save_the_report(user, tmp_path)
    user.go("Staff", "Team")
    user.type_in_cell("Price table", 0, 1, "350")
    save_the_report(user, tmp_path)
    user.go("Terms", "Terms")
    user.click("Record as agreed")
    for _ in range(2):
        user.press(Key.Key_Z, CONTROL)
    assert user.study.scenario == SHIFTS_WIN.scenario and names(user) == [REPORT, f"{REPORT} (2)", AGREED]
    user.go("Plan", "Kept plans")
    user.choose("Earlier plan", REPORT)
    user.choose("Against", AGREED)
    changes = on_screen(user, "Kept plans").tables["What was changed"]
    assert changes.rows == [["Surgeons: price of an evening", "£300", "£350"]]
    user.when_asked("Remove")
    user.click("Remove it")
    assert names(user) == [f"{REPORT} (2)", AGREED]


def test_the_lists_are_compared_and_values_that_are_not_counted_alike_are_flagged(user_of):
    user = user_of(example("waiting").changed(responses=()).with_value("scenario.expansion.horizon_years", 3))
    user.go("Plan", "Kept plans")
    user.type("Name", "<b>As we are")
    waiting = [state.patients for state in on_options(user).waiting]
    user.fill("waiting", patients="3000")
    user.click("Saturdays")
    user.go("Plan", "Money")
    user.fill("expansion", cost_of_capital="6")
    page = on_screen(user, "Kept plans")
    assert list(page.charts["The waiting list"].marks["<b>As we are"].y) == [4500, *waiting]
    assert page.charts["The waiting list"].marks["Now"].y[0] == 3000
    assert page.tables["What was changed"].labels == ["Saturdays", "Waiting today", "Cost of capital"]
    assert "not counted alike, because the cost of capital changed" in page.notes[0]


def on_options(user):
    user.go("Plan", "Options")
    return user.page.result.outcome.chosen


def test_no_two_inputs_share_a_label():
    """A change is listed under its label, so one would hide the other."""
    for study in example("waiting"), example("hospital"), example("paper"), SHIFTS_WIN:
        labels = [field.label for part in inputs_in_use(study) for field in part]
        assert len(labels) == len(set(labels))


def test_a_scenario_that_format_1_kept_is_worked_out_and_compared(user, tmp_path):
    user.open(shutil.copy(FIXTURES / "format-1.orcap", tmp_path))
    (kept,) = user.study.saved
    user.go("Hospital", "Today")
    user.fill("hospital", rooms=str(kept.scenario.hospital.rooms + 7))
    page = on_screen(user, "Kept plans")
    assert page.tables["What was changed"].row("Rooms") == [str(kept.scenario.hospital.rooms + more) for more in (0, 7)]
    assert "was kept without its results" in page.notes[-1]


def test_a_plan_that_meets_the_standard_later_says_so_before_its_money(user_of):
    user = user_of(example("waiting").changed(responses=()).with_value("scenario.expansion.horizon_years", 4))
    user.go("Plan", "Kept plans")
    user.type("Name", "On time")
    user.go("Plan", "Options")
    user.fill("waiting", by_year="4")
    assert on_screen(user, "Kept plans").headline.startswith(
        "Today's plan meets the waiting standard from March 2031, where “On time” meets the waiting standard from "
        "March 2029. It is worth £"
    )


def test_a_rise_that_doing_nothing_shares_is_not_put_down_to_the_plan(user_of):
    user = user_of(CLOCKWORK)
    user.go("Plan", "Kept plans")
    user.type("Name", "Before")
    user.go("Hospital", "Today")
    user.fill("hospital", arrivals_per_day="17.5")
    page = on_screen(user, "Kept plans")
    each = (Clockwork(study).options() for study in (CLOCKWORK, user.study))
    gains = [round(options[0].value, -3) - round(options[-1].value, -3) for options in each]
    assert page.tables["What each gives"].row("Against doing nothing") == [exactly(gain) for gain in gains]
    assert "the gain over it goes from {} to {}.".format(*map(roughly, gains)) in page.headline


def test_the_link_leads_from_the_report_to_the_audit(user_of, tmp_path):
    user = user_of(SHIFTS_WIN)
    link = user.window.workspace.next_button
    assert "print the recommendation" in link.text()
    save_the_report(user, tmp_path)
    assert "ask staff to sign up" in link.text()
    user.go("Terms", "Terms")
    user.click("Record as agreed")
    assert f"Recorded as agreed on {long_date(date.today())}: 2 rooms on" in user.words()
    user.click(link)
    assert user.answer().startswith("Once the shift runs")
