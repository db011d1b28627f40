import math

import numpy as np
import pytest

from orcap_app import api
from orcap_app.errors import InputError
from orcap_app.exhibits.plan import acceptance
from orcap_app.exhibits.plan.confidence import more_people_sentence
from orcap_app.exhibits.plan.obstacles import reason
from orcap_app.exhibits.plan.verdict import verdict
from orcap_app.study.cautions.general import cautions
from orcap_app.study.recommendation import recommend
from orcap_app.study.uncertainty import middle, uncertainty
from tests.support import EXAMPLES, FIXTURES, SURGEONS, with_surgeons

SURGEONS_ON_STAFF = "scenario.category.0.headcount"


def aiming(study, goal):
    return recommend(study.with_value("questions.must_win", goal))


def test_each_goal_wins_what_it_says(paper):
    study = with_surgeons(paper.with_value(SURGEONS_ON_STAFF, 21), 12).with_value("questions.rota_confidence", 0.8)
    average, share, rota = (aiming(study, goal) for goal in ("average", "share", "rota"))
    assert average.acceptance["Surgeons"].value == pytest.approx(0.5, abs=0.1)
    assert "The evening rota may not fill on these terms" in " ".join(cautions(average))
    assert share.acceptance["Surgeons"].value == pytest.approx(0.75, abs=0.001)
    assert (rota.turnouts[0].needed, rota.turnouts[0].chance_filled) == (10, pytest.approx(0.8, abs=0.002))
    assert "may not fill" not in " ".join(cautions(rota)) and not rota.negotiated
    assert rota.contract == average.winning("rota").contract and rota.contract.net < average.contract.net


@pytest.mark.parametrize("goal", ["average", "share", "rota"])
@pytest.mark.parametrize("surgeons", [9, 19, 24, 40])
def test_a_plan_that_cannot_be_staffed_is_never_recommended(planned, goal, surgeons):
    dear_rooms = planned.with_value("scenario.expansion.build_cost_per_room", 3e7)
    answer = aiming(dear_rooms.with_value(SURGEONS_ON_STAFF, surgeons), goal)
    for option in answer.planned.plan.options:
        evening = option.years[0].week.shifts.get("evening")
        assert evening is None or 5 * evening.shift.shape.rooms <= surgeons
    assert all(each.volunteers.value >= each.needed for each in answer.turnouts)
    assert answer.outcome.first_step.shifts.count("evening") == (surgeons > 9)


def test_an_option_says_that_its_rota_stops_it(planned):
    plan = recommend(planned.changed(responses=()).with_value(SURGEONS_ON_STAFF, 12)).planned.plan
    assert "cannot be staffed: its rota needs 20 surgeons (12 on staff)" in reason(plan, plan.options[0])
    assert plan.options[1].years[0].week.shifts["evening"].shift.shape.rooms == 2


def test_a_typed_evening_keeps_its_figures_but_is_not_recommended_without_staff(paper):
    assert verdict(recommend(paper.with_value(SURGEONS_ON_STAFF, 10))).startswith("Extend hours")
    short = recommend(paper.with_value(SURGEONS_ON_STAFF, 9))
    assert short.contract == recommend(paper).contract and verdict(short).startswith("Do not extend on these terms")
    assert verdict(aiming(short.study, "rota")) == (
        "Build new rooms. At 1 shift a week each, the evening cannot be staffed: its rota needs 10 surgeons (9 on "
        "staff)."
    )
    asked = recommend(with_surgeons(paper, 12).with_value(SURGEONS_ON_STAFF, 13))
    assert verdict(asked).startswith("Do not extend") and "of 13 would agree" in verdict(asked)


def test_a_rota_that_cannot_be_checked_is_not_promised(planned):
    answer = recommend(planned.with_value(SURGEONS_ON_STAFF, None))
    assert "sure of filling the rota of nurses, nurse managers and anaesthetists." in acceptance.aim_sentence(answer)
    assert cautions(answer)[0].startswith("Surgeons: with no headcount, their rota cannot be checked.")


def test_redraws_keep_the_margin_that_the_recommended_terms_have(planned):
    answer = recommend(planned.with_value("scenario.expansion.build_cost_per_room", 3e7))
    bonuses = uncertainty(answer, times=200).bonuses["Surgeons"]
    assert np.nanmedian(bonuses) == pytest.approx(answer.contract.bonuses["Surgeons"], rel=0.25)


def test_the_volunteers_are_said_in_people(planned):
    found = recommend(planned).turnouts[0]
    value, low, high = map(int, found.volunteers)
    assert (
        acceptance.turnout_sentence(found)
        == f"About {value} of 40 surgeons ({low} to {high}) would volunteer; the rota needs 20."
    )
    assert low < 20 < value < high and value == pytest.approx(40 * found.share.value, abs=1)


def test_more_people_are_asked_for_only_where_they_could_turn_the_decision(planned):
    def advice(answer):
        return more_people_sentence(answer, uncertainty(answer, times=100))

    said = advice(aiming(planned, "share"))
    assert said.startswith("Asking more surgeons (30 of 40 so far)") and said.endswith("could change the decision.")
    dear = planned.with_value("scenario.expansion.build_cost_per_room", 3e7)
    assert advice(recommend(dear)) == "Too few nurses and nurse managers have been asked to be sure of that."
    surgeons = dear.with_value("scenario.category", dear.scenario.category[:1])
    assert advice(recommend(surgeons)) == "More rankings are unlikely to change the decision."
    alone = planned.with_value("scenario.category", planned.scenario.category[:1])
    assert "has been asked" in advice(aiming(alone.with_value(SURGEONS_ON_STAFF, 30), "share"))


def test_an_interval_keeps_an_infinite_end():
    assert middle(np.array([1.0] * 90 + [math.inf] * 10 + [math.nan] * 50)) == (1, math.inf)
    assert middle(np.array([-math.inf] * 10 + [2.0] * 89 + [math.inf])) == (-math.inf, 2)


def test_a_bonus_has_no_upper_limit_when_money_may_not_move_them():
    files = {"rankings": FIXTURES / "misreads/no-taste-for-money.csv", "cards": FIXTURES / "misreads/cards-twelve.csv"}
    answer = api.contract(EXAMPLES / "paper.toml", reliability=0.6, **files)
    (line,) = (line for line in answer.summary.splitlines() if line.startswith("Bonus: Surgeons"))
    assert line.endswith("no limit")
    answer = api.contract(EXAMPLES / "paper.toml", **files)
    low, high = answer.data["acceptance_interval"]["Surgeons"]
    assert 0 <= low < answer.data["acceptance"]["Surgeons"] < high <= 1


def test_commands_take_the_goal_and_refuse_a_bad_one():
    hospital = EXAMPLES / "hospital.toml"
    assert api.plan(hospital, evenings_a_week=0.4).data["options"][0]["npv"] is None
    for options, words in (({"win": "most"}, "win"), ({"win": 75}, "win"), ({"confidence": 1}, "confidence")):
        with pytest.raises(InputError, match=words):
            api.plan(hospital, **options)


def test_two_camps_are_pointed_out(paper):
    one = with_surgeons(paper, 21, truth=SURGEONS * [-0.3, 1, 1])
    two = with_surgeons(one, 9, seed=1, truth=SURGEONS * [1.4, 1, 1])
    assert "camps" not in " ".join(cautions(recommend(one)))
    assert "they seem to be in two camps, as " in " ".join(cautions(recommend(two)))
