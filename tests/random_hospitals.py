"""Small made-up hospitals, one of each kind for every seed."""

from datetime import date
from pathlib import Path

import numpy as np

from orcap_app.files.scenarios import parse_scenario
from orcap_app.study.offers.agreement import with_agreement
from orcap_app.study.recommendation import recommend

MODES = "outlook", "level", "paper"
KINDS = "shifts win", "building wins", "nothing pays", "unsurveyed", "fixed", "agreed"


def _scenario(mode, kind, random):
    pick = random.choice
    rooms, today = int(random.integers(4, 8)), pick([0.5, 0.6])
    room_cost = {"building wins": 60_000, "nothing pays": 9e6}.get(kind, int(random.integers(14, 20)) * 1e6)
    margin = 150 if kind == "nothing pays" else int(random.integers(25, 40)) * 100
    text = f"""
        [hospital]
        name = "Made-up hospital"
        currency = "{pick(["£", "€", "$"])}"
        rooms = {rooms}
        cases_per_room = 4
        arrivals_per_day = {rooms * 4 - 1.5}
        case_mean_minutes = {random.integers(90, 120)}
        case_sd_minutes = {random.integers(25, 40)}
        first_start_mean_minutes = 5
        first_start_sd_minutes = 5
        margin_per_case = {margin}
        regular_cost_per_hour = {random.integers(35, 50) * 10}
        overtime_premium_per_hour = 200
        current_reliability = {today}
        day_start = "08:00"
        [expansion]
        build_cost_per_room = {room_cost}
        running_cost_per_room_year = {pick([0, 20_000])}
        evening_setup_cost = {pick([0, 30_000])}
        cost_of_capital = {pick([0.035, 0.06, 0.1])}
        cash_flow_timing = "{pick(["start", "end"])}"
        horizon_years = {random.integers(3, 6)}
        evening_start = "17:00"
        {"rooms = 2" * (mode == "paper")}
        {"arrivals_per_day = 3.5" * (mode == "paper")}
        {"cases_per_room = 2" * (mode == "paper")}
    """
    if mode != "paper":
        text += f"""
            [need]
            extra_cases_per_day = {random.integers(3, 5)}
            latest_finish = "22:30"
            handover = "any"
            slot_minutes = 5
        """
    if mode == "outlook":
        text += f"""
            [outlook]
            growth_per_year = {pick([0.01, 0.02])}
            build_months = {0 if kind == "building wins" else pick([6, 18])}
            room_life_years = {pick([5, 8])}
        """
        text += '[saturday]\nstart = "08:00"\nlatest_finish = "16:00"\n' * bool(random.integers(2))
    for name, people in ("Surgeons", 1), ("Nurses", 3):
        text += f'[[category]]\nname = "{name}"\nstaff_per_room = {people}\n'
        if kind == "unsurveyed":
            continue
        text += f"""
            evening = {-random.integers(20, 45)}
            saturday = {-random.integers(20, 45)}
            reliability = {random.integers(40, 90)}
            bonus = {pick([0.1, 0.2])}
        """
    return text


def random_hospital(mode, kind, seed=0):
    """An agreed one is as it was agreed."""
    random = np.random.default_rng([seed, MODES.index(mode), KINDS.index(kind)])
    study = parse_scenario(_scenario(mode, kind, random), Path("made-up.toml"))
    if kind == "fixed":
        promise = random.choice([0.7, 0.8])
        study = study.with_value("questions.promised_reliability", promise)
        return study.with_value("questions.saturday_reliability", promise)
    return with_agreement(recommend(study), date(2026, 3, 2)) if kind == "agreed" else study
