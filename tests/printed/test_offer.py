"""The offer to staff, as a draft, as advised and as agreed, against the scenario's own figures."""

from datetime import date

import pytest

from tests.clockwork import Clockwork
from tests.printed.figures import spans_of
from tests.printed.reader import agreed, changed, offer, plan_command, report
from tests.printed.studies import (
    BOTH_SHIFTS,
    BUILDING_WINS,
    SHIFTS_WIN,
    evenings_only,
    growing,
    level,
    short_cases,
    with_staff,
)

DAY = date(2026, 3, 2)
OPENS = (
    "open 2 operating rooms on Monday, Tuesday and Thursday evenings, 17:30 to 21:30, and 2 operating rooms on "
    "Saturdays, 09:00 to 13:00."
)
# At 99% on time, surgeons lack 10.5 of an evening and 20.5 of a Saturday, at £10 each. Nurses lack 4.8, at £5.
PROMISES = [
    ["Cases are scheduled at", "17:30 and 19:30", "09:00 and 11:00"],
    ["In one room, at most", "2 cases", "2 cases"],
    ["Cases that start on time (60% by day)", "99%", "99%"],
    ["Free to go home, nine days out of ten, by", "21:30", "13:00"],
    ["Paid hours (any more is overtime)", "4 h 00 min, until 21:30", "4 h 00 min, until 13:00"],
    ["Hourly pay", "10% more", "25% more"],
    ["Bonus a shift: Surgeons", "£105", "£205"],
    ["Bonus a shift: Nurses", "no bonus", "£24"],
]


def test_the_offer_of_both_shifts():
    page = offer(BOTH_SHIFTS)
    assert (page.texts("title"), page.mark, page.texts("warning")) == (["Our offer for evenings and Saturdays"], "", [])
    assert page.headline == f"We would like to {OPENS}"
    assert page.tables["What we promise"].headings == ["", "Evenings", "Saturdays"]
    assert page.tables["What we promise"].rows == PROMISES
    assert page.paragraph("Evenings and Saturdays are") == (
        "Evenings and Saturdays are for planned cases of any kind. Each evening team takes over its own room when "
        "that room's day list has ended."
    )
    assert page.paragraph("For the hospital")


def test_staff_are_told_of_a_rest_under_eleven_hours_only_before_a_morning_with_lists():
    def rests(study):
        return [text for text in offer(study).texts() if "eleven hours" in text]

    # The evenings end at 21:30.
    assert rests(changed(BOTH_SHIFTS, hospital={"day_start": "08:30"})) == []
    short = "An evening that ends at 21:30 leaves 10 h 30 min before the lists at 08:00, which is under eleven hours'"
    assert rests(agreed(BOTH_SHIFTS, DAY)) == rests(BOTH_SHIFTS) == [f"{short} rest."]
    fridays = offer(evenings_only(1.3, need={"evenings": ("Fri",)}))
    assert "Friday evenings" in fridays.headline and not any("eleven hours" in text for text in fridays.texts())


def test_the_offer_follows_the_hospitals_own_rules():
    printing = {"start_date": "1 June", "contact": "Dr Okafor", "how_to_sign_up": "See the board."}
    need = {"evening_pay_premium": 0, "shortest_shift_hours": 4.5}
    study = changed(SHIFTS_WIN, need=need, printing=printing, questions={"grace_minutes": 5})
    page = offer(changed(study, deck_plan={"day_shift": "kept"}))
    assert page.headline.endswith("17:30 to 21:30. Each shift comes on top of your day shifts.")
    assert page.tables["What we promise"].rows[4:6] == [
        ["Paid hours (any more is overtime)", "4 h 30 min, until 22:00"],
        ["Hourly pay", "as on a day list"],
    ]
    assert page.tables["What happens next"].rows == [
        ["The shifts start", "1 June"],
        ["To sign up", "See the board."],
        ["If you say yes", "Your answer does not bind you: it has no name on it, so nobody is rostered from it."],
        ["Questions to", "Dr Okafor"],
    ]
    assert page.paragraph("A case is on time") == (
        "A case is on time if the patient is in the room within 5 minutes of the scheduled start. An evening's first "
        "case is on time if its room is ready within 5 minutes of its start."
    )
    assert page.paragraph("A one-page audit of the case log checks the starts, the finish and the kinds of case,")


def test_a_saturday_has_no_handover_to_promise():
    page = offer(changed(level(1.6, need={"evenings": ()}), hospital={"day_end": "17:30"}))
    assert page.texts("title") == ["Our offer for Saturdays"]
    assert page.paragraph("Saturdays are") == "Saturdays are for planned cases of any kind."
    assert page.paragraph("A case is on time").endswith("The promise covers every case after the first.")


def test_without_an_end_of_their_own_the_day_lists_run_until_the_evening():
    chart = offer(changed(SHIFTS_WIN, hospital={"day_end": None})).charts["The week"]
    assert spans_of(chart, "Day lists")[0] == ("Mon", "08:00", "17:30")


@pytest.mark.parametrize("how_many", [4, 5])
def test_over_four_procedures_are_listed_overleaf(how_many):
    names = ("Hernia", "Cataract", "Biopsy", "Tonsils", "Grommets")[:how_many]
    pool = short_cases(0.2, 100, longest_expected_minutes=90, by_booked_time=True, procedures=names)
    page = offer(changed(SHIFTS_WIN, need={"latest_finish": "21:00"}, evening_pool=pool))
    words = page.paragraph("Evenings are for cases booked for 90 minutes or less.")
    if how_many == 4:
        assert "These are: Hernia; Cataract; Biopsy; Tonsils." in words
        assert "What may be booked on evenings" not in page.tables
    else:
        assert "They are listed overleaf." in words
        assert page.tables["What may be booked on evenings"].labels == sorted(names)


def test_an_offer_that_is_not_advised_is_a_draft_with_no_line_to_sign():
    page = offer(BUILDING_WINS)
    assert (page.texts("title"), page.mark) == (["A draft offer for evenings"], "Draft, not recommended")
    assert page.texts("warning") == [
        "This draft is not recommended, and is not an offer. The plan is to build 1 room instead."
    ]
    assert not page.texts("signature")


def test_an_offer_says_if_its_shifts_are_not_needed_yet():
    weeks = [(year.evening, year.saturday) for year in Clockwork(growing(0.05)).best().years]
    assert [sum(shift.days * shift.rooms for shift in week) for week in weeks] == [0, 2, 5, 8]
    assert offer(growing(0.05)).texts("warning") == [
        "These shifts are not needed until year 2 of the plan. By year 4 the plan has 8 extra lists a week. "
        "This offer covers only 2."
    ]


def test_an_offer_is_provisional_until_staff_have_been_asked():
    unasked = tuple({"name": name, "staff_per_room": 1} for name in ("Surgeons", "Nurses"))
    assert offer(changed(SHIFTS_WIN, category=unasked)).mark.startswith("Provisional: staff not yet asked")


def test_agreed_terms_are_printed_as_agreed():
    page = offer(agreed(BOTH_SHIFTS, DAY))
    assert (page.headline, page.mark, page.texts("warning")) == (f"We will {OPENS}", "Agreed on 2 March 2026", [])
    assert page.tables["What we promise"].rows == PROMISES


def test_the_report_marks_agreed_terms():
    assert "The terms, as agreed on 2 March 2026" in report(agreed(SHIFTS_WIN, DAY)).tables


def differs(how):
    return f"Today's plan differs from what was agreed on 2 March 2026: it {how}. The agreed terms"


def test_agreed_terms_stand_when_the_plan_moves():
    study = with_staff(
        changed(agreed(BOTH_SHIFTS, DAY), need={"extra_cases_per_day": 3.2}, saturday=None), "Surgeons", evening=-35
    )
    page = offer(study)
    assert page.tables["What we promise"].rows == PROMISES
    assert page.texts("warning") == [
        differs("changes the bonuses for evenings and has no Saturday") + ", which follow, stand until changed."
    ]


def test_a_shift_that_was_not_agreed_is_said_to_be_added():
    study = changed(agreed(SHIFTS_WIN, DAY), need={"extra_cases_per_day": 3.7}, saturday=BOTH_SHIFTS.scenario.saturday)
    assert plan_command(study).notes[0].startswith(differs("adds Saturdays") + " stand until changed: 2 rooms on")
    assert offer(study).tables["What we promise"].headings == ["", "Evenings"]
