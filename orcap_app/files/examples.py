"""The studies that ship with the application."""

from pathlib import Path

import numpy as np

from orcap_app.files.scenarios import parse_scenario
from orcap_app.shipped import RESOURCES
from orcap_app.study.cards.hours import with_draft_followed
from orcap_app.study.model import Study
from survey.rankings import Response
from survey.synthetic import simulate_rankings

_HOSPITAL_RESPONDENTS = (30, 8, 6, 20)
"""The first three are the paper's."""
_DISTRICT_RESPONDENTS = (30, 30, 20)
_DISTRICT_BONUSES = (0, 400, 800)
_SEED = 3


def _with_simulated_survey(study: Study, respondents: tuple[int, ...]) -> Study:
    """So many of each category, whose tastes scatter about its typed utilities."""
    study = with_draft_followed(study.with_value("deck_plan.holdouts", 2))
    deck, random = study.deck, np.random.default_rng(_SEED)
    responses = []
    for category, people in zip(study.scenario.category, respondents, strict=True):
        truth = np.array([getattr(category, attribute.name) for attribute in deck.attributes])
        for person, ranks in enumerate(simulate_rankings(deck, truth, people, random)):
            responses.append(
                Response(f"simulated-{category.name}-{person}", deck.id, category.name, ranks, "simulated")
            )
    return study.with_responses(responses).with_value("questions.must_win", "rota")


def example(name: str) -> Study:
    """`waiting`, `district`, `paper`, `hospital` or `services`."""
    text = (RESOURCES / "examples" / f"{name}.toml").read_text(encoding="utf-8")
    study = parse_scenario(text, Path(name))
    given = ["category", "hospital.rooms", "hospital.current_reliability"]
    given += [f"expansion.{key}" for key in ("rooms", "build_cost_per_room", "cost_of_capital", "profit_polynomial")]
    if name == "paper":
        return study.changed(origins=(*study.origins, *((f"scenario.{path}", "published") for path in given)))
    if name == "services":
        study = study.with_value("printing.sections", (*study.printing.sections, "block_time"))
        return study.with_value("questions.simulated_days", 65_000)
    if name in ("waiting", "district"):
        cards = study.deck_plan.changed(
            day_shift="kept", bonuses=_DISTRICT_BONUSES, saturday_wording="Saturday 08:30–17:00"
        )
        return _with_simulated_survey(study.changed(deck_plan=cards), _DISTRICT_RESPONDENTS)
    return _with_simulated_survey(study, _HOSPITAL_RESPONDENTS)
