from orcap_app.exhibits.offers.offer import shift_lines, shift_title
from orcap_app.files.studies import StudyFile
from orcap_app.study.offers.offer import SignUp
from orcap_app.study.recommendation import recommend


def test_an_offer_states_each_shifts_days_hours_and_pay(district):
    offer = recommend(district.with_value("deck_plan.day_shift", "kept")).offer
    assert list(map(shift_title, offer.shifts)) == [
        "Tuesday evenings, 17:00 to 20:45",
        "Saturdays, 08:30 to 16:45",
    ]
    pay, _, on_top = shift_lines(offer, offer.shift("saturday"), "Surgeons")
    assert "plus 30%, and a bonus of £436" in pay and "on top" in on_top


def test_answers_count_once_follow_a_renamed_category_and_are_stored_in_no_order(district, tmp_path):
    offer = recommend(district).offer
    answers = [
        SignUp(id=key, offer=offer.id, category="surgeon", a_month=(("evening", 2),), source="phone") for key in "bab"
    ]
    study = district.with_sign_ups(answers, [offer]).with_category_name(0, "Consultants")
    study = StudyFile.open(StudyFile.create(tmp_path / "s.orcap", study).path).study
    assert [(each.id, each.category, each.offer) for each in study.sign_ups] == [
        (key, "Consultants", offer.id) for key in "ab"
    ]
    assert study.offers[0].id == offer.id and study.offers[0].shifts == recommend(study).offer.shifts
