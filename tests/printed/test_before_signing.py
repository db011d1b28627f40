"""What a nurse or a finance director has to be told before they sign."""

from datetime import date

from tests.clockwork import Clockwork
from tests.printed.figures import roughly
from tests.printed.reader import agreed, changed, fixture_study, offer, on_screen, plan_command, report
from tests.printed.studies import BOTH_SHIFTS, BUILDING_WINS, CLOCKWORK, SHIFTS_WIN, growing, with_staff


def test_the_cash_is_lowest_just_after_a_room_is_paid_for():
    # The room is ordered after six months, when half of the first year's cash has come in.
    low = -30_000 + Clockwork(CLOCKWORK).best().years[0].cash / 2 - 4_000_000
    assert (
        report(CLOCKWORK)
        .paragraph("The running total")
        .endswith(f" Between year ends it dips to about {roughly(low)}, just after a room is paid for.")
    )


def test_agreed_terms_still_say_that_they_are_not_needed_yet():
    study = changed(growing(0.04), outlook={"start": "2027-04"})
    warning = "These shifts are not needed until April 2028."
    assert offer(study).paragraph(warning)
    assert offer(agreed(study, date(2026, 12, 1))).texts("warning") == [warning]


def test_a_plan_that_has_left_the_agreed_terms_puts_no_dates_on_them():
    study = changed(agreed(growing(0.04), date(2026, 12, 1)), outlook={"growth_per_year": 0.055})
    (warning,) = offer(study).texts("warning")
    assert warning.startswith("Today's plan differs") and warning.endswith("stand until changed.")


def test_the_offer_says_when_the_plan_drops_its_shift():
    years = Clockwork(CLOCKWORK).best().years
    assert [bool(year.evening.rooms) for year in years] == [True, True, False, True]
    assert [sum(own.days * own.rooms for own in (year.evening, year.saturday)) for year in years[:2]] == [6, 8]
    assert offer(changed(CLOCKWORK, outlook={"start": "2027-04"})).texts("warning") == [
        "In the plan, evenings stop in March 2029, and start again in April 2030. By 2028/29 the plan has 8 extra "
        "lists a week. This offer covers only 6."
    ]
    assert "stop" not in "".join(offer(changed(CLOCKWORK, expansion={"build_cost_per_room": 1e9})).texts("warning"))


def test_agreed_terms_keep_the_forecast_of_their_day(user_of):
    user = user_of(study := changed(CLOCKWORK, outlook={"start": "2027-04"}))
    user.go("Terms", "Terms")
    user.click("Record as agreed")
    (then,) = offer(study).texts("warning")
    kept = f"The forecast when these terms were agreed: {then}"
    assert "stop in March 2029" in then and offer(user.study).texts("warning") == [kept]
    never_building = changed(user.study, expansion={"build_cost_per_room": 1e9})
    assert offer(never_building).texts("warning")[-1] == kept


def test_a_price_on_the_edge_of_a_rounded_bonus_turns_the_plan_at_any_rise():
    # Surgeons ask exactly £105. Any more is rounded up to £210, on 300 lists a year, for 3.55 discounted years.
    study = changed(BUILDING_WINS, expansion={"build_cost_per_room": 600_000}, need={"bonus_step": 105})
    assert 0 < Clockwork(study).advantage() < 105 * 300 * 3.55
    first, second = report(study).under("What would turn it")
    assert first == "If Surgeons valued a bonus any less, the best option would be “Build 1 room”."
    assert "Surgeons" not in second


def test_where_no_option_builds_the_board_is_told_what_a_room_would_lose(user_of):
    worked = Clockwork(study := growing(0.04))
    assert not any(option.years[-1].built for option in worked.options())
    loss = worked.best().value - worked.best(after=(1, True, True)).value
    words = f"No option builds, since no room would pay. Ordering one in the first year would lose {roughly(loss)}."
    assert words in report(study).texts() and words in on_screen(user_of(study), "Options").texts()
    assert not [text for text in report(CLOCKWORK).texts() if "No option builds" in text]


def test_a_room_that_the_headline_puts_off_is_priced_on_page_one():
    study = growing(
        0.035, expansion={"build_cost_per_room": 1e6, "evening_setup_cost": 5e6}, outlook={"build_months": 0}
    )
    assert [year.built for year in Clockwork(study).best().years] == [0, 0, 1, 1]
    assert report(study).paragraph("The plan orders one room within 24 months, for £1 million. The running total")


def test_shifts_of_later_years_are_said_to_be_less_sure_than_the_first_step():
    study = growing(0.04, hospital={"margin_per_case": 1000})
    has_shifts = [
        bool(Clockwork(changed(study, hospital={"margin_per_case": margin})).best().lines["Staffing the extra shifts"])
        for margin in (1000, 750)
    ]
    assert has_shifts == [True, False] and Clockwork(study).best().first_step == (0, False, False)
    said = report(study).paragraph("The shifts of later years are less sure. The plan would drop them if ")
    assert "the margin per case were £750, and not £1,000" in said


def test_the_board_is_told_until_when_a_shift_is_paid():
    study = changed(SHIFTS_WIN, need={"shortest_shift_hours": 4.5})
    assert "Staff are paid until 22:00, and overtime if they work later." in report(study).paragraph("2 rooms open")


def test_never_building_is_named_after_its_only_kind_of_shift():
    options = report(changed(CLOCKWORK, saturday=None)).tables["The options"]
    assert "Evenings, never build" in options.labels


def test_a_headcount_that_holds_the_shifts_back_is_named():
    assert not [text for text in report(CLOCKWORK).texts() if "stop at" in text]
    assert (
        report(with_staff(CLOCKWORK, "Nurses", headcount=14))
        .paragraph("Evenings stop")
        .endswith("stop at 4 lists a week, because there are 14 nurses and a volunteer works 1 extra shift a week.")
    )


def test_a_headcount_holds_two_kinds_of_shift_back_between_them():
    # Three nurses staff a room. Neither three evenings of two rooms nor two Saturday rooms would come to seven lists.
    assert (
        report(with_staff(growing(0.12), "Nurses", headcount=21))
        .paragraph("Evenings and Saturdays stop")
        .endswith(
            "at 7 lists a week between them, because there are 21 nurses and a volunteer works 1 extra shift a week."
        )
    )


def test_rotas_that_share_their_staff_are_added_up():
    best = Clockwork(BOTH_SHIFTS).best().years[0]
    lists = best.evening.rooms * best.evening.days + best.saturday.rooms
    notes = plan_command(with_staff(BOTH_SHIFTS, "Surgeons", headcount=12)).notes
    assert f"Volunteers are counted for each shift alone. Together the shifts need {lists} of the 12 surgeons." in notes


def test_a_short_shift_in_place_of_a_day_is_a_cut_in_paid_hours():
    notes = plan_command(changed(SHIFTS_WIN, deck_plan={"day_shift": "replaced"})).notes
    assert [note for note in notes if "but the plan pays an evening for 4 h 00 min, and then overtime" in note]
    assert not [note for note in plan_command(SHIFTS_WIN).notes if "replaces" in note]


def test_a_saturday_of_one_case_promises_nothing():
    notes = plan_command(changed(BOTH_SHIFTS, saturday={"latest_finish": "11:00", "most_rooms": 5})).notes
    assert [note for note in notes if note.startswith("Saturdays have one case a room")]


def test_the_offer_draws_the_day_lists_as_long_as_they_are():
    study = changed(CLOCKWORK, need={"evenings": ()})
    hours, minutes = map(int, study.scenario.day_end.split(":"))
    assert set(offer(study).charts["The week"].marks["Day lists"].right) == {60 * hours + minutes}


def test_a_promise_that_misses_the_standard_is_set_apart(user_of):
    study = changed(
        fixture_study("waiting"), expansion={"horizon_years": 4}, longer_lists=None, rented=None, outsourcing=None
    )
    user = user_of(study)
    chart = on_screen(user, "Terms", "Saturdays").charts["What each promise is worth, against no extra shift"]
    late = float(chart.marks["Meets the waiting standard later"].x[-1])
    user.type("questions.saturday_reliability", f"{100 * late:.0f}")
    assert "fixed by hand, and m" in on_screen(user, "Terms").notes[0]
    first, then = (plan_command(each).data for each in (study, user.study))
    met = [data["options"][data["best"]]["meets_standard_from"] or 99 for data in (first, then)]
    assert met[0] < met[1]
