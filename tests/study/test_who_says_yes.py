"""Those who would never say yes, the answers to an offer, and whose views are shown."""

import numpy as np
import openpyxl
import pytest
from pytest import approx
from scipy import stats

from orcap_app import api
from orcap_app.exhibits.offers.sign_ups import sign_ups_tables, standing_sentences
from orcap_app.exhibits.plan.acceptance import turnout_sentence
from orcap_app.exhibits.survey.card_shares import card_share_tables
from orcap_app.exhibits.survey.respondents import checked_people, people_sentence
from orcap_app.files.studies import StudyFile
from orcap_app.planning.expansion.contract.pledges import Pledges
from orcap_app.study.cards.shift_deck import todays_card
from orcap_app.study.cautions.general import cautions
from orcap_app.study.offers.offer import SignUp
from orcap_app.study.recommendation import recommend
from orcap_app.study.staff.never import would_never
from survey.rankings import Response
from survey.sample import sample_of
from survey.synthetic import simulate_rankings
from tests.support import DECK, SURGEONS, pdf_pages

NURSES = np.array([-13.1, 93.8, 0.026])
NEVER = np.array([-1e3, 93.8, 0.026])


def ranks_by(deck, tastes):
    return tuple(np.argsort(np.argsort(-(deck.matrix @ tastes), kind="stable")) + 1.0)


def with_people(study, name, tastes, people, never=0):
    rankings = simulate_rankings(study.deck, tastes, people, np.random.default_rng(people))
    rankings += [ranks_by(study.deck, NEVER)] * never
    return study.with_responses(
        Response(f"{name}{at}", study.deck.id, name, r, "simulated") for at, r in enumerate(rankings)
    )


def answered(study, name, *answers, kind="evening"):
    offer = recommend(study).offer
    given = (
        SignUp(id=f"{name}{kind}{at}", offer=offer.id, category=name, a_month=((kind, n),), source="paper")
        for at, n in enumerate(answers)
    )
    return study.with_sign_ups(given, [offer])


def test_two_of_six_nurses_who_have_no_price_cap_the_share(growth, tmp_path):
    study = with_people(growth.with_value("scenario.category.1.headcount", 150), "Nurses", NURSES, 4, never=2)
    answer = recommend(study)
    (nurses,) = answer.turnouts
    assert nurses.ceiling == approx(stats.beta(4.5, 2.5).median(), abs=0.01) and nurses.share.value <= nurses.ceiling
    assert "However large the bonus, at most 6" in turnout_sentence(nurses)
    population = answer.surveys["Nurses"].population()
    assert population.volunteers(0.45, 1e6, 6).max() == 4 and np.isinf(population.share_price(np.array(0.45), 0.7))
    assert "2 would work no evening" in people_sentence(study, checked_people(study))
    path = StudyFile.create(tmp_path / "s.orcap", study).path
    assert (
        api.contract(path).data["never"] == {"Nurses": 2}
        and api.fit(path).data["categories"]["Nurses"]["respondents"] == 6
    )


@pytest.mark.parametrize("left_out", [None, "today", "no bonus by day"])
def test_they_are_told_with_or_without_a_card_for_today(left_out):
    by_day_unpaid = [at for at, card in enumerate(DECK.cards) if card.levels[0] == 0 == card.levels[2]]
    gone = {
        None: [],
        "today": [at for at in by_day_unpaid if DECK.cards[at].levels[1] == 0.5],
        "no bonus by day": by_day_unpaid,
    }
    deck = DECK.only([at for at in range(12) if at not in gone[left_out]])
    keen = np.array([-5, 93.8, 0.05])
    found = would_never(sample_of([(deck, ranks_by(deck, tastes)) for tastes in (keen, NEVER)]), "evening", 0.5)
    assert (found.firm.tolist(), found.had_todays_card.all()) == ([False, True], left_out is None)


def test_someone_who_puts_todays_card_first_by_a_slip_is_shown_but_sets_no_ceiling():
    ranks = np.array(ranks_by(DECK, NURSES))
    ranks[DECK.labels.index(todays_card(DECK, 0.5))] = 0.5
    found = would_never(sample_of([(DECK, tuple(ranks))]), "evening", 0.5)
    assert (found.never[0], found.firm[0]) == (True, False)


def test_each_cards_predicted_share_stands_beside_the_counted_one(growth):
    study = with_people(growth, "Nurses", NURSES, 150, never=50)
    deck, today = study.deck, study.deck.labels.index(todays_card(study.deck, 0.5))
    (table,) = card_share_tables([recommend(study).surveys["Nurses"]])
    assert table.title.endswith("above today's shift") and len(table.rows) == len(deck.cards) - 1
    for label, _, predicted, counted in table.rows:
        above = sum(each.ranks[deck.labels.index(label)] < each.ranks[today] for each in study.responses)
        assert counted.endswith(f"({above} of 200)") and predicted.value == approx(above / 200, abs=0.07)


def test_a_category_with_no_utility_still_counts_in_the_rota(growth):
    unasked = {"name": "Nurses", "staff_per_room": 4, "headcount": 45}
    study = growth.with_value("scenario.category", (growth.scenario.category[0], unasked))
    answer = recommend(study.with_value("scenario.hospital.working_days_per_year", 250))
    assert not answer.planned.plan.options[0].works and (answer.turnouts[0].needed, answer.outcome.shift_rooms) == (
        40,
        2,
    )
    assert "not surveyed, and the evening rota needs 40 of the 45" in " ".join(cautions(answer))


def test_a_fixed_bonus_that_loses_the_average_member_still_gets_its_share_and_its_chance(planned):
    study = planned.with_value("questions.must_win", "average").with_promise(0.7)
    low, high = (recommend(study.with_fixed_bonus("Surgeons", bonus)) for bonus in (300, 500))
    assert low.terms_refused and high.terms_refused
    assert 0 < low.turnouts[0].share.value < high.turnouts[0].share.value < 0.5
    assert low.turnouts[0].chance_filled <= high.turnouts[0].chance_filled < 0.5


def test_the_interval_on_the_shifts_offered_covers_the_whole_staff():
    random, covered = np.random.default_rng(0), []
    for _ in range(300):
        staff = random.choice([0, 1, 2, 4], 80, p=[0.3, 0.2, 0.3, 0.2])
        low, high = np.quantile(Pledges(tuple(staff[:30].tolist()), 80).offered(5), [0.025, 0.975])
        covered.append(low <= staff.sum() <= high)
    assert 0.92 <= np.mean(covered) <= 0.99


def test_answers_that_fill_the_rota_count_until_its_terms_get_worse(district, tmp_path):
    study = answered(district.with_value("scenario.category.0.headcount", 40), "Surgeons", *[0] * 9, *[2] * 31)
    answer = recommend(study)
    assert answer.offer == study.offers[0] and answer.turnouts[0].chance_filled == 1
    assert answer.planned.chosen.npv == recommend(study.changed(sign_ups=())).planned.chosen.npv
    assert list(standing_sentences(answer).values()) == [
        "Evenings: 31 of 40 surgeons said yes and 9 no. For nurses the plan relies on the prices that were typed.",
        "Saturdays: staff have not yet answered the offer.",
    ]
    # Four surgeons on one evening a week are 17 shifts a month.
    assert list(sign_ups_tables(answer)[0].rows) == [("Surgeons, evenings", "31 of 40", "62", "17.3", "9", "62")]
    data = api.contract(StudyFile.create(tmp_path / "s.orcap", study).path).data
    assert data["sign_ups"] == {"evening": {"Surgeons": {"asked": 40, "yes": 31}}}
    worse = study.with_value("scenario.need.evening_pay_premium", 0)
    data = api.contract(StudyFile.create(tmp_path / "s.orcap", worse).path).data
    assert (data["sign_ups"]["evening"]["Surgeons"], data["ask_again"]) == ({"asked": 40, "yes": 0}, ["Surgeons"])
    assert standing_sentences(recommend(worse))["evening"].endswith(
        "The yeses were to other terms, so only noes still count. Ask surgeons again about Tuesday to Thursday "
        "evenings, 17:00 to 20:45 (95% on time, no bonus)."
    )


def test_answers_that_fall_short_give_the_largest_week_that_they_would_fill(district):
    study = district.with_value("scenario.category.0.headcount", 40).with_value("scenario.saturday", None)
    before = recommend(study)
    answer = recommend(answered(study, "Surgeons", *[0] * 26, *[2] * 14))
    evening, offered = answer.planned.chosen.years[0].week.shifts["evening"].shift, before.offer.shift("evening")
    # 28 shifts a month fill six lists a week, and not seven.
    assert len(evening.days) * evening.shape.rooms == 6 and evening.reliability >= offered.reliability
    assert offered.opens <= evening.opens and evening.home_by <= offered.home_by
    assert "fill 6 lists a week, and not the 12 wanted, so the plan has 6." in standing_sentences(answer)["evening"]
    assert answer.planned.chosen.npv < before.planned.chosen.npv and not answer.negotiated
    nobody = recommend(answered(study, "Surgeons", *[0] * 40))
    assert (
        nobody.planned.chosen.first_with("evening") is None
        and "has no evening" in standing_sentences(nobody)["evening"]
    )


@pytest.mark.usefixtures("few_resamples")
@pytest.mark.parametrize("planned_or_not", ["growth", "paper"])
def test_no_document_shows_the_views_of_a_group_under_five(request, planned_or_not, qapp, tmp_path):
    """Whatever the lone manager thinks, so long as it moves no term, every word and number stays the same."""
    base = with_people(request.getfixturevalue(planned_or_not), "Surgeons", SURGEONS, 12)
    base = base.with_value("printing.sections", (*base.printing.sections, "appendix"))
    printed = []
    for tastes, a_month in (([8.0, 119.6, 0.033], 20), ([20.0, 100, 0.05], 19)):
        lone = Response("lone", base.deck.id, "Nurse managers", ranks_by(base.deck, np.array(tastes)), "simulated")
        study = answered(base.with_responses([lone]), "Nurse managers", a_month)
        path = StudyFile.create(tmp_path / "s.orcap", study).path
        for name in ("board.pdf", "numbers.xlsx"):
            api.report(path, tmp_path / name)
        cells = [list(sheet.values) for sheet in openpyxl.load_workbook(tmp_path / "numbers.xlsx")]
        printed.append((pdf_pages(tmp_path / "board.pdf"), cells))
    assert printed[0] == printed[1] and "Nurse managers: fewer than five" in " ".join(printed[0][0])
