"""A longer list, from its card to its audit."""

from datetime import date, timedelta

import numpy as np
import pytest
from pytest import approx

from orcap_app import api
from orcap_app.exhibits.offers.offer import shift_lines, shift_title
from orcap_app.files.studies import StudyFile
from orcap_app.phones.ballot import OfferBallot
from orcap_app.planning.inputs import clock_of
from orcap_app.planning.sources import LONGER_LIST
from orcap_app.study.cards.hours import with_draft_followed
from orcap_app.study.recommendation import recommend
from orcap_app.study.staff.utilities import category_utilities
from survey.rankings import Response
from survey.synthetic import simulate_rankings
from tests.printed.figures import spans_of
from tests.printed.reader import agreed, changed, fixture_study, offer, on_screen, plan_command, signed_up
from tests.support import write_csv

# Sixty lists take 45.23 of the 46.65 cases a day, and eight longer lists of 0.887 take the rest.
STUDY = changed(
    fixture_study("every-source"),
    expansion={"horizon_years": 1},
    outlook={"backlog_cases": 900, "backlog_years": 1},
    outsourcing=None,
)
TRUTH = np.array([-37, -45, -12, 80, 0.04])


def saved(study, folder):
    return StudyFile.create(folder / "study.orcap", study).path


def with_rankings(study, truth):
    rankings = simulate_rankings(study.deck, truth, 300, np.random.default_rng(0))
    people = (Response(str(at), study.deck.id, "Surgeons", ranks, "simulated") for at, ranks in enumerate(rankings))
    return study.with_responses(people)


def test_the_plan_says_how_many_until_when_and_for_what():
    page = plan_command(STUDY)
    assert page.headline == "Open three more day lists and eight longer lists a week now; build none."
    assert page.paragraph("On longer lists") == (
        "On longer lists, 17:00 to 19:00: keep today's 50% on-time starts and pay Surgeons £300, Anaesthetists £250 "
        "and "
        "Nurses £30 extra a shift."
    )
    assert "It does 0.9 more cases on average, and the plan has 8 a week." in page.paragraph("A longer list is booked")
    assert "which is after the 21:00 by which an evening must end" in " ".join(page.notes)
    year = page.data["options"][0]["years"][0]
    assert (year["longer_lists"], year["longer_list"]["cost_per_shift"]) == (8, approx(1940, abs=3))


def test_contract_prices_it_at_todays_reliability_and_at_no_other(tmp_path):
    path = saved(STUDY, tmp_path)
    answer = api.contract(path, shift="longer_list")
    data = answer.data
    assert "Profit counts each case at the £3,000 that sending it away would cost." in answer.summary
    assert (data["reliability"], data["bonuses"]) == (0.5, {"Surgeons": 300, "Anaesthetists": 250, "Nurses": 30})
    with pytest.raises(api.InputError, match="keep today's on-time starts"):
        api.contract(path, shift="longer_list", reliability=0.8)


def test_pay_rules_and_a_fixed_bonus_hold_for_it():
    study = STUDY.with_value("scenario.category.2.least_bonus", {"longer_list": 45})
    bonuses = recommend(study.with_fixed_bonus("Surgeons", 310, LONGER_LIST)).about("longer_list").contract.bonuses
    assert bonuses == {"Surgeons": 310, "Anaesthetists": 250, "Nurses": 50}


def test_twelve_cards_offer_all_three_shifts_and_price_a_longer_list():
    study = with_draft_followed(STUDY)
    assert (len(study.deck.cards), study.deck.terms[:3]) == (12, ("evening", "saturday", "longer_list"))
    assert study.deck.attributes[2].say(1.0) == "Longer list until 19:00, once a week"
    assert category_utilities(with_rankings(study, TRUTH))[0].survey.price("longer_list").value == approx(300, rel=0.2)


@pytest.mark.parametrize("heading", ["longer_list", "Longer lists", "shift"])
def test_a_cards_file_may_name_it_in_a_column_or_as_a_shift(tmp_path, heading):
    deck = with_draft_followed(STUDY).deck
    rankings = simulate_rankings(deck, TRUTH, 300, np.random.default_rng(0))
    names = "Day", "Evening", "Saturday", "Longer list"
    cards = [
        ("card", "evening", "saturday", heading, "reliability", "bonus"),
        *((c.label, *c.levels) for c in deck.cards),
    ]
    if heading == "shift":
        worded = ((c.label, names[int(np.dot(c.levels[:3], [1, 2, 3]))], *c.levels[3:]) for c in deck.cards)
        cards = [("card", "shift", "reliability", "bonus"), *worded]
    files = write_csv(tmp_path / "ranks.csv", [deck.labels, *rankings]), write_csv(tmp_path / "cards.csv", cards)
    found = api.fit(*files).data["categories"]["All"]["coefficients"]
    assert -found["longer_list"] / found["bonus"] == approx(300, rel=0.2)


def test_with_no_view_of_it_two_hours_count_as_half_an_evening():
    typed = changed(STUDY, **{"category.2": {"longer_list": None}})
    surveyed = with_rankings(with_draft_followed(changed(typed, longer_lists=None)), np.delete(TRUTH, 2))
    study = surveyed.with_value("scenario.longer_lists", STUDY.scenario.longer_lists)
    terms = recommend(study).outcome.week_terms
    surgeons, _, nurses = (party.utility.shift for party in terms.of("longer_list").parties)
    assert (surgeons, nurses) == approx((terms.of("evening").parties[0].utility.shift / 2, -13.1 / 2))
    assert "Nurses: taken to mind a longer list 50% as much as an evening" in " ".join(plan_command(typed).notes)


def test_the_offer_gives_the_paid_hours_and_the_time_that_staff_really_go_home():
    page, asked = offer(STUDY), recommend(STUDY).offer
    assert page.paragraph("We would") == "We would like to open 8 longer lists a week, until 19:00."
    promises = page.tables["What we promise"]
    assert promises.row("Paid hours (any more is overtime)") == ["08:30 to 19:00"]
    assert page.paragraph("A longer list is").endswith("for an ordinary day list it is 18:55.")
    assert promises.row("Hourly pay") == ["10% more after 17:00"]
    assert promises.row("Free to go home, nine days out of ten, by") == [clock_of(asked.shifts[0].home_by)] > ["20:00"]
    assert spans_of(page.charts["The week"], "17:00–19:00, 8 lists a week, on any day")[0] == ("Mon", "17:00", "19:00")
    assert shift_title(asked.shifts[0]) == "Longer lists, until 19:00"
    assert shift_lines(asked, asked.shifts[0], "Nurses")[0] == (
        "Your usual hourly pay plus 10% from 17:00 to 19:00, overtime after that, and a bonus of £30 a shift."
    )


def test_the_plan_has_no_more_than_staff_sign_up_to():
    """All 45 surgeons answer. Nine would work two a month, which fills four lists a week."""
    study = signed_up(STUDY, "Surgeons", longer_list=[2] * 9 + [0] * 36)
    page = plan_command(study)
    assert page.data["options"][page.data["best"]]["years"][0]["longer_lists"] <= 4
    assert "would fill 4 lists a week, and not the 8 wanted" in page.paragraph("Longer lists:")
    ballot = OfferBallot.of(STUDY, recommend(STUDY).offer)
    said = ballot.response({"id": "phone-1", "category": "Nurses", "a_month": {"longer_list": 3}})
    assert said.a_month == (("longer_list", 3),)


def test_its_terms_are_agreed_in_the_window(user_of):
    user = user_of(STUDY)
    assert on_screen(user, "Terms", "Longer lists").headline.startswith("On longer lists, 17:00 to 19:00")
    user.click("Record as agreed")
    assert user.study.longer_list_agreement.longer_lists == 8
    assert on_screen(user, "Terms").paragraph("Longer lists keep today's on-time starts")


def log_with(folder, late_ends, booked_at="17:00"):
    """Rooms 0 and 1 have a fifth case from Monday to Thursday. Room 2 is booked as usual, and overruns."""
    rows = [("Date", "Room", "Session", "Scheduled", "Booked Time (min)", "Wheels In", "Wheels Out")]
    days = (date(2027, 1, 4) + timedelta(weeks=week, days=day) for week in range(25) for day in range(4))
    for at, day in enumerate(days):
        for room in range(3):
            rows.append((day, f"OR {room}", "Day", "08:30", 330, "08:30", "14:10"))
            rows.append((day, f"OR {room}", "Day", "14:30", 90, "14:30", "22:30" if room == 2 else "16:30"))
            if room < 2:
                rows.append((day, f"OR {room}", "Long", booked_at, 90, "17:05", late_ends[at % len(late_ends)]))
    return write_csv(folder / "log.csv", rows)


@pytest.mark.parametrize(("ends", "verdict", "share"), [(["19:10"], "kept", 1), (["19:10", "22:45"], "broken", 0.5)])
def test_its_finish_is_audited(tmp_path, ends, verdict, share):
    path = saved(agreed(STUDY, date(2027, 1, 1)), tmp_path)
    data = api.audit(path, log_with(tmp_path, ends), shift="longer_list").data
    assert (data["verdict"], data["finished"], data["lists"], data["told_by"]) == (verdict, share, 200, "bookings")
    assert (data["reliability"], data["handover"], data["as_agreed"]) == (None, None, None)


def test_lists_that_were_not_booked_late_need_a_column_that_marks_them(tmp_path, qapp):
    path, log = saved(agreed(STUDY, date(2027, 1, 1)), tmp_path), log_with(tmp_path, ["19:10"], booked_at="15:30")
    with pytest.raises(api.InputError, match="No list in this log is booked more than 15 minutes past 17:00"):
        api.audit(path, log)
    data = api.audit(path, log, shift_column="Session", shift_values=["Long"], output=tmp_path / "audit.pdf").data
    assert (data["verdict"], data["lists"], data["cases"]) == ("kept", 200, 600)
