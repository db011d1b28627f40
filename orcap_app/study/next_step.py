"""What a study most needs next."""

from orcap_app.study.model import Study
from orcap_app.study.shift_deck import SHIFT_TERMS


def next_step(study: Study) -> tuple[str, str, str]:
    """In words, and the tab and page on which it is done."""

    def made_up(*paths: str) -> bool:
        return any(study.origin(f"scenario.{path}") == "example" for path in paths)

    typed = any(
        all(getattr(category, term) is not None for term in SHIFT_TERMS) for category in study.scenario.category
    )
    if not typed and not study.responses:
        return "collect rankings from the staff", "Survey", "Collect"
    if not study.scenario.expansion.profit_polynomial and made_up(
        "hospital.case_mean_minutes", "hospital.regular_cost_per_hour"
    ):
        return "enter your own case lengths and costs", "Hospital", "Today"
    if made_up("expansion.build_cost_per_room"):
        return "enter your own cost of building", "Decision", "Extend or build"
    return "print the recommendation", "Report", ""
