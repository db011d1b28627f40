"""The plan of a study whose inputs have been changed."""

import numpy as np

from orcap_app.planning.inputs import Waiting
from orcap_app.study.recommendation import recommend


def changed(study, **sections):
    """Each section is changed by a dict, or replaced, all at once."""
    scenario = study.scenario
    parts = {
        key: getattr(scenario, key).changed(**new) if isinstance(new, dict) else new for key, new in sections.items()
    }
    return study.changed(scenario=scenario.changed(**parts))


def plan_of(study, **sections):
    return recommend(changed(study, **sections)).planned.plan


def with_random_sources(study, seed, years=3):
    """A small hospital, from a study that states every source."""
    random = np.random.default_rng(seed)

    def pick(*options):
        return options[random.integers(len(options))]

    rooms = int(random.integers(3, 7))
    lists = 5 * rooms - pick(0, 1, 3)
    return changed(
        study,
        hospital={
            "rooms": rooms,
            "lists_a_week": lists,
            "arrivals_per_day": lists / 5 * random.uniform(3.3, 3.9),
            "case_mean_minutes": random.uniform(100, 120),
            "case_sd_minutes": random.uniform(30, 55),
            "unplanned_minutes_per_room": pick(0, 15),
            "day_use": pick(None, None, 0.8),
            "overtime_premium_per_hour": pick(140, 280, 560),
        },
        expansion={
            "horizon_years": years,
            "build_cost_per_room": random.uniform(2e6, 7e6),
            "most_new_rooms": pick(None, 0, 1),
        },
        need={
            "most_evening_rooms": 2,
            "evenings": ["Tue", "Thu"],
            "launch_cost": pick(0, 6e4),
            "overhead_per_shift": 100,
        },
        saturday={"most_rooms": 2, "launch_cost": pick(0, 6e4, 2e5), "pay_premium": pick(0, 0.3)},
        longer_lists={"minutes": pick(60, 120), "most_a_week": pick(2, 6), "launch_cost": pick(0, 3e4)},
        rented={"cost_per_room_year": random.uniform(2e5, 1e6), "launch_cost": pick(0, 2.5e5)},
        outsourcing={
            "cost_per_case": random.uniform(2000, 3200),
            "most_per_year": pick(None, 100, 300),
            "launch_cost": pick(0, 2e4),
        },
        outlook={
            "growth_per_year": random.uniform(0.02, 0.08),
            "backlog_cases": random.uniform(0, 900),
            "backlog_years": 1,
            "build_months": pick(0, 12),
        },
    )


def with_a_random_list(study, seed, years=4):
    """Such a hospital, with a waiting list in place of its backlog."""
    study, random = with_random_sources(study, seed, years), np.random.default_rng([seed, 1])
    waiting = Waiting(
        patients=round(250 * study.scenario.hospital.arrivals_per_day * random.uniform(0.1, 0.6)),
        leave_per_year=random.choice([0, 0.1, 0.2]),
        target_share=[None, 0.8, 0.92, 0.92][random.integers(4)],
        by_year=int(random.integers(1, 4)),
        share_today=[None, None, 0.6][random.integers(3)],
    )
    return changed(
        study,
        hospital={"margin_per_case": random.choice([0, 1500, 2000, 2600])},
        outlook={"backlog_cases": 0, "lost_per_case": None},
        waiting=waiting,
    )
