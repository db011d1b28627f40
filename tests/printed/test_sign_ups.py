"""Who has said yes, against counts of the answers. A month has 52 ÷ 12 weeks, so three evenings a week are 13."""

from pytest import approx

from tests.printed.figures import figures_in
from tests.printed.reader import plan_command, report, signed_up, workbook
from tests.printed.studies import BOTH_SHIFTS, PUBLISHED, SHIFTS_WIN, with_staff

SAID_YES = "Who has said yes"
ENOUGH = "it takes 5 of a category, or half of its staff"


def test_before_anyone_is_asked_it_is_only_predicted():
    assert report(SHIFTS_WIN).under(SAID_YES) == ["Evenings: staff have not yet answered the offer."]


def test_answers_that_fill_the_rota():
    # Nobody can work more than the 13 evenings that there are. Of 5 yeses, 5 × 26 ÷ 39 = 3.3 must hold.
    study = signed_up(SHIFTS_WIN, "Surgeons", evening=[0, 0, 4, 6, 8, 8, 20])
    study = signed_up(study, "Nurses", evening=[10] * 10 + [0])
    for page in plan_command(study), workbook(study):
        table = page.tables[SAID_YES]
        assert table.headings[1:] == [
            "Said yes",
            "Shifts they offer",
            "Shifts needed",
            "Volunteers needed",
            "If all staff answered",
        ]
        assert table.rows == [
            ["Surgeons, evenings", "5 of 7", "39", "26", "4", "39"],
            ["Nurses, evenings", "10 of 11", "100", "78", "8", "100"],
        ]
    assert report(study).under(SAID_YES) == ["Evenings: confirmed by 15 of 18 asked."]
    assert report(study).tables[""].rows == table.rows


def test_answers_that_fill_too_few_lists():
    # 20 shifts a month are 4.6 lists a week. Three evenings of one room cannot take the cases.
    page = plan_command(signed_up(SHIFTS_WIN, "Surgeons", evening=[4] * 5))
    assert page.paragraph("Evenings:") == (
        "Evenings: 5 of 5 surgeons said yes. The answers would fill 4 lists a week, and not the 6 wanted. That is too "
        "few, so the plan has no evening. To plan on more, ask surgeons again about Monday, Tuesday and Thursday "
        "evenings, on better terms."
    )
    assert page.tables[SAID_YES].rows == [["Surgeons, evenings", "5 of 5", "20", "26", "over 5", "20"]]


def test_each_shift_has_its_own_answers():
    # There are only 4.33 Saturdays a month. Of 3 yeses, 3 × 8.67 ÷ 9.33 = 2.8 must hold.
    page = plan_command(signed_up(BOTH_SHIFTS, "Surgeons", evening=[13, 13, 13, 13, 0], saturday=[0, 0, 2, 3, 5]))
    assert page.tables[SAID_YES].rows == [
        ["Surgeons, evenings", "4 of 5", "52", "26", "2", "52"],
        ["Surgeons, Saturdays", "3 of 5", "9", "8.7", "3", "9"],
    ]
    assert (
        page.paragraph("Evenings:")
        == "Evenings: 4 of 5 surgeons said yes and 1 no. For nurses the plan relies on the prices that were typed."
    )
    assert page.paragraph("Saturdays:").startswith("Saturdays: 3 of 5 surgeons said yes and 2 no.")


def test_staff_who_were_not_asked_are_taken_to_be_like_those_who_were():
    study = signed_up(with_staff(SHIFTS_WIN, "Nurses", headcount=100), "Nurses", evening=[4, 0] * 10)
    said, offered, needed, must_hold, estimate = plan_command(study).tables[SAID_YES].row("Nurses, evenings")
    # Half of the other 80 would give 4 each. That share has a standard error of 0.11, and the 80 add to it.
    spread = 4 * 1.96 * (80 * 0.25 * (80 + 21) / 22) ** 0.5
    assert figures_in(estimate, "{} ({} to {})") == approx([200, 200 - spread, 200 + spread], abs=8)
    assert (said, offered, needed, must_hold) == ("10 of 20", "40", "78", "over 10")
    both = signed_up(study, "Surgeons", evening=[13] * 5)
    assert report(both).under(SAID_YES)[0].endswith("10 no. The rota counts on nurses who have not answered.")


def test_the_report_holds_back_the_answers_of_under_five_people():
    study = signed_up(signed_up(PUBLISHED, "Surgeons", evening=[0, 20, 20, 20]), "Nurses", evening=[0] + [20] * 9)
    assert report(study).under(SAID_YES)[0].startswith("Evenings: 9 of 10 nurses said yes and 1 no.")
    # 2 rooms × 4 nurses × 5 evenings × 52 ÷ 12
    assert workbook(study).tables[SAID_YES].rows == [["Nurses, evenings", "9 of 10", "180", "173.3", "9", "180"]]


def test_too_few_answers_do_not_count():
    page = plan_command(signed_up(SHIFTS_WIN, "Surgeons", evening=[0, 0, 0, 4]))
    assert page.headline.startswith("Open 2 rooms")
    assert page.paragraph("Evenings:") == f"Evenings: too few have answered to count: {ENOUGH}."


def test_a_category_with_too_few_answers_is_named_beside_those_that_count():
    study = signed_up(signed_up(SHIFTS_WIN, "Surgeons", evening=[13] * 5), "Nurses", evening=[4] * 3)
    assert report(study).under(SAID_YES) == [
        f"Evenings: 5 of 5 surgeons said yes. Too few nurses have answered to count: {ENOUGH}. For nurses the plan "
        "relies on the prices that were typed."
    ]
