"""Random histories of a study: staff answer, terms are agreed, and inputs change, in any order."""

from datetime import date

import numpy as np

from orcap_app.errors import InputError
from orcap_app.files.scenarios import read_scenario
from orcap_app.planning.sources import KINDS
from orcap_app.study.cards.hours import with_draft_followed
from orcap_app.study.offers.agreement import with_agreement
from orcap_app.study.offers.offer import SignUp
from orcap_app.study.recommendation import recommend
from survey.rankings import Response
from survey.synthetic import simulate_rankings
from tests.support import FIXTURES

EDITS = {
    "scenario.outlook.growth_per_year": [0, 0.02, 0.05],
    "scenario.outlook.backlog_cases": [0, 600, 2000],
    "scenario.need.extra_cases_per_day": [1, 3, 5],
    "scenario.need.latest_finish": ["19:30", "21:00", "22:30"],
    "scenario.need.evenings": [("Mon",), ("Tue", "Wed", "Thu"), ("Thu", "Fri"), None, ()],
    "scenario.need.evening_pay_premium": [0, 0.1, 0.3],
    "scenario.need.bonus_step": [0, 50],
    "scenario.saturday.pay_premium": [0.1, 0.3],
    "scenario.saturday.start": ["07:30", "12:00"],
    "scenario.expansion.build_cost_per_room": [300_000, 4_500_000],
    "scenario.hospital.current_reliability": [0.5, 0.6],
    "scenario.category.0.headcount": [None, 8, 45],
    "scenario.category.0.most_bonus": [None, 100],
    "scenario.category.1.least_bonus": [0, 30],
    "questions.must_win": ["average", "share", "rota"],
    "questions.evenings_a_week": [0.5, 1, 3],
    "questions.promised_reliability": [None, 0.7, 0.9],
    "questions.fixed_bonuses": [(), (("Surgeons", 50),), (("Surgeons", 900),)],
    "questions.course": [None, "never_build", "build_only"],
    "deck_plan.day_shift": ["unstated", "kept"],
    "printing.offer_new_terms": [True, False],
}


def _pick(random, options):
    return options[random.integers(len(options))]


def starting_studies(paper):
    """A plan over the years, a level one and the paper's case. The same surgeons have ranked the cards of each."""
    years = read_scenario(FIXTURES / "district.toml")[0].with_value("scenario.expansion.horizon_years", 3)
    years = with_draft_followed(years.with_value("questions.must_win", "rota"))
    rankings = simulate_rankings(years.deck, np.array([-30, -45, 83.5, 0.04]), 12, np.random.default_rng(0))
    people = [Response(str(at), years.deck.id, "Surgeons", ranks, "simulated") for at, ranks in enumerate(rankings)]
    level = years.with_value("scenario.need.extra_cases_per_day", 3).with_value("scenario.outlook", None)
    return [study.with_responses(people, [years.deck]) for study in (years, years, level, paper)]


def _edit(study, random):
    path = _pick(random, [path for path in EDITS if study.has_place_for(path)])
    return study.with_value(path, _pick(random, EDITS[path]))


def _answer(study, random):
    """Some of one or more categories answer the offer as it stands, keenly or not."""
    if (offer := recommend(study).offer) is None:
        return study
    given = []
    for category in study.scenario.category:
        people = min(_pick(random, [0, 2, 6, 30]), category.headcount or 30)
        keenness = _pick(random, [0, 0.2, 0.9, 0.9])
        for _ in range(people):
            a_month = tuple((shift.kind, 4 * int(random.random() < keenness)) for shift in offer.shifts)
            key = str(len(study.sign_ups) + len(given))
            given.append(SignUp(id=key, offer=offer.id, category=category.name, a_month=a_month, source="paper"))
    return study.with_offer(offer).with_sign_ups(given)


def _agree(study, random):
    answer = recommend(study)
    return with_agreement(answer, date(2026, 3, 2)) if answer.first_week else study


def _change_the_staff(study, random):
    small = {"name": "Perfusionists", "staff_per_room": 0.25, "headcount": 3}
    return _pick(
        random,
        [
            lambda: study.with_row("scenario.category", small),
            lambda: study.with_category_name(1, "Theatre staff"),
            lambda: study.with_categories_merged(study.scenario.category[-1].name, study.scenario.category[1].name),
            lambda: study.with_section(KINDS[1] not in study.scenario.kinds, KINDS[1].section),
        ],
    )()


def history(studies, seed, steps):
    """The study after each step. A step that orcap refuses, with its reason, changes nothing."""
    random = np.random.default_rng(seed)
    study = studies[seed % len(studies)]
    for step in range(steps):
        action = _pick(random, [_edit, _edit, _edit, _answer, _answer, _agree, _change_the_staff]) if step else _answer
        try:
            changed = action(study, random)
            recommend(changed)
        except InputError:
            continue
        if changed != study:
            yield (study := changed)
