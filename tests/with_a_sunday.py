"""Run by `test_new_source.py`, in a copy of the product whose list of shifts has one more line: a Sunday."""

from datetime import date, timedelta

import numpy as np
from pytest import approx

from orcap_app import api
from orcap_app.files.scenarios import read_scenario, write_scenario
from orcap_app.files.studies import StudyFile
from orcap_app.phones.ballot import OfferBallot
from orcap_app.study.cards.hours import with_draft_followed
from orcap_app.study.offers.agreement import with_agreement
from orcap_app.study.recommendation import recommend
from orcap_app.study.staff.utilities import category_utilities
from survey.rankings import Response
from survey.synthetic import simulate_rankings
from tests.printed.reader import offer, on_screen, report
from tests.support import FIXTURES, write_csv
from tests.ui.conftest import application, start, user, user_of

__all__ = ["application", "start", "user", "user_of"]


def district(folder, saturday=True):
    """The district, with a Sunday that is just like its Saturday."""
    text = (FIXTURES / "district.toml").read_text(encoding="utf-8").replace("horizon_years = 10", "horizon_years = 2")
    both = text.replace("saturday = -45", "saturday = -45\nsunday = -45")
    both = both.replace("saturday = -30", "saturday = -30\nsunday = -30")
    both += '[sunday]\nstart = "08:30"\nlatest_finish = "17:00"\npay_premium = 0.3\nmost_rooms = 4\n'
    (path := folder / "sunday.toml").write_text(both if saturday else text.replace("saturday", "sunday"), "utf-8")
    return path


def test_a_sunday_in_place_of_the_saturday_has_the_saturdays_reference_week(tmp_path):
    year = api.plan(district(tmp_path, saturday=False)).data["options"][0]["years"][0]
    sunday = year["sunday"]
    assert (year["saturday"], sunday["days"], sunday["rooms"], sunday["cases_per_room"]) == (None, ["Sun"], 4, 5)
    assert [*sunday["start_minutes"], sunday["bonuses"]["Surgeons"]] == approx([510, 615, 710, 805, 900, 436.125])


def test_cards_offer_it_and_rankings_price_it(tmp_path):
    study = with_draft_followed(read_scenario(district(tmp_path))[0])
    assert study.deck.terms == ("evening", "saturday", "sunday", "reliability", "bonus")
    rankings = simulate_rankings(study.deck, np.array([-20, -30, -50, 80, 0.04]), 80, np.random.default_rng(0))
    people = (Response(str(at), study.deck.id, "Surgeons", ranks, "simulated") for at, ranks in enumerate(rankings))
    survey = category_utilities(study.with_responses(people))[0].survey
    assert [survey.price(kind).value for kind in study.scenario.kinds] == approx([500, 750, 1250], rel=0.15)


def test_it_is_planned_drawn_offered_signed_up_to_stored_and_audited(tmp_path, user_of):
    study = read_scenario(district(tmp_path))[0].with_value("scenario.outlook.backlog_cases", 2000)
    answer, board = recommend(study), report(study)
    assert ", Saturdays and Sundays now" in board.headline
    assert "Sundays" in board.charts["Who does the cases, year by year"].key
    assert board.charts["The first year's week"].data.labels[-2:] == ["Sat", "Sun"]
    assert offer(study).tables["What we promise"].headings == ["", "Evenings", "Saturdays", "Sundays"]

    ballot = OfferBallot.of(study, answer.offer)
    said = (ballot.response({"id": f"phone-{at}", "category": "Surgeons", "a_month": {"sunday": 4}}) for at in range(6))
    study = with_agreement(answer, date(2026, 3, 2)).with_sign_ups(said, [answer.offer])
    path = StudyFile.create(tmp_path / "agreed.orcap", study).path
    write_scenario(tmp_path / "again.toml", study.scenario)
    assert StudyFile.open(path).study == study and read_scenario(tmp_path / "again.toml")[0].scenario == study.scenario
    assert api.contract(path, shift="sunday").data["sign_ups"] == {"sunday": {"Surgeons": {"asked": 6, "yes": 6}}}
    assert on_screen(user_of(study), "Terms", "Sundays").headline.startswith("On Sundays, 08:30 to")

    cases = [
        (date(2026, 3, 8) + timedelta(weeks=week), "OR 1", scheduled, scheduled, out)
        for week in range(12)
        for scheduled, out in (("08:30", "09:20"), ("10:15", "11:05"))
    ]
    log = write_csv(tmp_path / "log.csv", [("Date", "Room", "Scheduled", "Wheels In", "Wheels Out"), *cases])
    audited = api.audit(path, log, shift="sunday", rooms=["OR 1"]).data
    assert (audited["days"], audited["cases"], audited["reliability"]) == (12, 24, 1)
