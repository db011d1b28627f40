"""The waiting list in the window."""

from orcap_app.files.studies import StudyFile
from tests.ui.user import Key

PATIENTS = "scenario.waiting.patients"


def test_a_new_study_asks_for_a_list_and_may_leave_it_empty(user, tmp_path):
    user.click("New study")
    assert "standard" not in user.go("Plan", "Options") and "Backlog" not in user.words()
    user.fill("waiting", patients="3,000", target_share="92", by_year="3")
    user.fill("outlook", start="4/2027")
    assert "The standard of 92% within 18 weeks is met from March 20" in user.answer()
    assert user.find("scenario.outlook.start").text() == "April 2027"
    assert StudyFile.open(user.save_as(tmp_path / "s.orcap")).study.scenario == user.study.scenario

    user.type(PATIENTS, "")
    assert user.study.scenario.waiting is None and "standard" not in user.answer()
    user.type(PATIENTS, "2500")
    assert dict(user.study.scenario.waiting).items() >= {"patients": 2500, "target_share": 0.92, "by_year": 3}.items()


def test_a_slip_is_explained_and_changes_nothing(user_of, waiting):
    user = user_of(waiting)
    user.go("Plan", "Options")
    for path, text, words in (
        ("scenario.waiting.target_share", "100", "Waiting standard: must be above 0 and below 100%"),
        ("scenario.waiting.by_year", "11", "must be at most 10: it counts the years of the plan"),
        ("scenario.outlook.start", "Spring 2027", "must be a year and a month"),
        (PATIENTS, "45oo", "“45oo” is not a number"),
    ):
        user.type(path, text)
        assert words in user.words() and user.study.scenario == waiting.scenario
        user.press(Key.Key_Escape)
    user.type(PATIENTS, "", enter=False)
    user.press(Key.Key_Escape)
    assert user.study.scenario == waiting.scenario


def test_a_backlog_stays_until_it_is_made_a_list(user_of, every_source):
    user = user_of(every_source)
    user.go("Plan", "Options")
    assert "Backlog" in user.words() and "Waiting today" not in user.words()
    user.click("More")
    user.bot.waitUntil(lambda: user.find("Plan the waiting list instead of a backlog").height() > 10)
    user.click("Plan the waiting list instead of a backlog")
    scenario = user.study.scenario
    assert (scenario.waiting.patients, scenario.outlook.backlog_cases, scenario.outlook.lost_per_case) == (
        1200,
        0,
        None,
    )
    assert user.answer().endswith("against 1,200 today.")


def test_block_time_does_not_say_that_thousands_wait_half_a_day(user_of, waiting):
    user = user_of(waiting.with_value("questions.simulated_days", 500))
    words = user.go("Analysis", "Block time")
    assert words.startswith("4,500 patients are waiting, which is 107 working days of cases. Finding a place adds 0.")
