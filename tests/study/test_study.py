from dataclasses import replace

import numpy as np
import pytest

from orcap_app.errors import InputError
from orcap_app.files.scenarios import read_scenario, write_scenario
from orcap_app.planning.sources import EVENING
from orcap_app.study.cards.shift_deck import finish_in
from orcap_app.study.cautions.general import cautions, illustrative
from orcap_app.study.model import new_study
from orcap_app.study.recommendation import recommend
from orcap_app.study.staff.utilities import category_utilities, scenario_in_use
from orcap_app.study.uncertainty import middle, uncertainty
from tests.support import SURGEONS, with_surgeons


def test_a_new_study_asks_for_utilities():
    with pytest.raises(InputError, match="collect their rankings"):
        recommend(new_study())


def test_rankings_replace_typed_utilities_unless_told_otherwise(paper):
    study = with_surgeons(paper, 400)
    assert [entry.origin for entry in category_utilities(study)] == ["surveyed", "published", "published"]
    assert category_utilities(study)[0].survey.price(EVENING).value == pytest.approx(1613, rel=0.06)
    assert recommend(study.changed(typed_categories=("Surgeons",))).contract == recommend(paper).contract


def test_excluding_and_restoring(surveyed):
    ids = {response.id for response in surveyed.responses[:5]}
    without = surveyed.with_excluded(ids, True)
    assert category_utilities(without)[0].survey.fit.respondents == 25
    assert without.with_excluded(ids, False) == surveyed


def test_merging_twice_adds_nobody_twice_and_keeps_each_deck(paper):
    other = paper.with_value("deck_plan.seed", 2)
    other = with_surgeons(other.with_deck(other.planned_deck), 4, seed=1)
    other = other.with_responses([replace(other.responses[0], id="same order", category="Anaesthetists")])
    merged = with_surgeons(paper, 3).with_responses(other.responses, other.decks)
    assert merged.with_responses(other.responses, other.decks) == merged
    assert (len(merged.responses), len(merged.decks), merged.deck) == (8, 2, paper.deck)
    assert "Anaesthetists: left out of the terms, because their staff per room is 0." in cautions(recommend(merged))


def test_a_further_attribute_is_held_at_its_stated_level(paper):
    study = paper.with_value("deck_plan.extras", [{"name": "Team", "levels": ["New", "Own"], "offered": "New"}])
    study = with_surgeons(study.with_deck(study.planned_deck), 400, truth=np.append(SURGEONS, 15))
    offered = study.with_value("deck_plan.extras.0.offered", "Own")
    assert not offered.deck_is_outdated
    prices = [category_utilities(each)[0].survey.price(EVENING).value for each in (study, offered)]
    assert prices == pytest.approx([37.1 / 0.023, 22.1 / 0.023], rel=0.1)


def test_renaming_a_category_takes_its_rankings_along(surveyed):
    renamed = surveyed.with_fixed_bonus("Nurses", 10).with_category_name(1, "Theatre nurses")
    assert category_utilities(renamed)[1].survey.fit.respondents == 8
    assert recommend(renamed).contract.bonuses["Theatre nurses"] == 10


def test_each_figure_remembers_where_it_came_from(paper):
    study = paper.with_value("scenario.hospital.arrivals_per_day", 60, "logged").with_value(
        "scenario.category.2.bonus", 1
    )
    study = study.without_row("scenario.category", 0)
    paths = "hospital.arrivals_per_day", "hospital.margin_per_case", "category.0.bonus", "category.1.bonus"
    assert [study.origin(f"scenario.{path}") for path in paths] == ["logged", "example", "published", "typed"]


def test_made_up_input_is_marked(surveyed, paper):
    assert illustrative(surveyed) == "Example figures and simulated rankings"
    assert illustrative(paper) == "Example figures for rooms and timetables"
    assert illustrative(paper.changed(origins=())) == ""


def test_rankings_that_no_longer_match_the_scenario_are_pointed_out(surveyed):
    study = surveyed.without_row("scenario.category", 1).with_value("scenario.hospital.currency", "€")
    found = " ".join(cautions(recommend(study.with_value("scenario.hospital.rooms", 1))))
    assert all(words in found for words in ("Nurses: no longer", "$1,500, which is now taken as €1,500", "only 1 room"))
    assert "taken as" not in " ".join(cautions(recommend(surveyed)))


def test_an_exported_scenario_gives_the_same_contract(surveyed, tmp_path):
    write_scenario(tmp_path / "s.toml", scenario_in_use(surveyed), example=True)
    again, _ = read_scenario(tmp_path / "s.toml")
    assert recommend(again).contract == recommend(surveyed).contract
    assert illustrative(again) == "Example figures"


def test_cautions_name_small_groups_extrapolation_and_the_morning(surveyed):
    study = surveyed.with_value("questions.promised_reliability", 0.99).with_value(
        "scenario.expansion.evening_start", "18:00"
    )
    text = " ".join(cautions(recommend(study.with_value("scenario.expansion.build_cost_per_room", 3e7))))
    for phrase in ("Nurses: only 8 people", "Surgeons: their view is a guess", "runs into the morning shift at 07:30"):
        assert phrase in text


def test_typed_utilities_have_no_interval(paper):
    assert uncertainty(recommend(paper)) is None
    assert uncertainty(recommend(with_surgeons(paper, 1))) is None


def test_resampling_is_seeded_and_as_wide_as_repeating_the_survey(paper):
    answers = [recommend(with_surgeons(paper, 30, seed)) for seed in range(60)]
    repeated = np.std([answer.contract.reliability for answer in answers])
    spreads = [uncertainty(answer, times=150) for answer in answers[:8]]
    assert np.mean([np.std(spread.reliability) for spread in spreads]) == pytest.approx(repeated, rel=0.3)
    assert middle(uncertainty(answers[0], times=150).reliability) == middle(spreads[0].reliability)
    assert spreads[0].held_fixed == ("Nurses", "Nurse managers")


def test_a_plan_that_outruns_the_cards_is_pointed_out(planned):
    assert "cards" not in " ".join(cautions(recommend(planned)))
    later = planned.with_value("scenario.need.latest_finish", "01:00").with_value(
        "scenario.hospital.current_reliability", 0.4
    )
    text = " ".join(cautions(recommend(later)))
    assert "but the cards said 22:00" in text and "today's 40% on time is outside the 50% to 95%" in text


@pytest.mark.parametrize(
    ("words", "finish"),
    [
        ("Evening (16:00–22:30)", 1350),
        ("Late, 4pm to 11pm", 1380),
        ("Evening until 01:00", 1500),
        ("From 15:30", None),
        ("Evening", None),
    ],
)
def test_the_finish_that_cards_state(words, finish):
    assert finish_in(words) == finish
