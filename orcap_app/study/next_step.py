"""What a study most needs next."""

from orcap_app.study.cards.shift_deck import SHIFT_TERMS
from orcap_app.study.cautions.general import demand_key
from orcap_app.study.model import Study
from survey.names import category_key


def next_step(study: Study) -> tuple[str, str, str]:
    """In words, and the tab and page on which it is done."""

    def made_up(*paths: str) -> bool:
        return any(study.origin(f"scenario.{path}") == "example" for path in paths)

    scenario = study.scenario
    if (scenario.need or not scenario.expansion.profit_polynomial) and made_up(
        "hospital.case_mean_minutes", "hospital.regular_cost_per_hour"
    ):
        return "enter your own case lengths and costs", "Hospital", "Today"
    if scenario.need and made_up(demand_key(study)):
        return "say what is coming, and when you could open", "Plan", "Options"
    if made_up("expansion.build_cost_per_room"):
        return "enter your own cost of building", "Plan", "Options" if scenario.need else "Money"
    if made_up("expansion.cost_of_capital"):
        return "enter your own cost of capital", "Plan", "Money"
    ranked = {category_key(name) for name in {response.category for response in study.responses}}
    for category in scenario.category:
        typed = all(getattr(category, term) is not None for term in SHIFT_TERMS)
        if category.staff_per_room and not typed and category_key(category.name) not in ranked:
            return f"collect rankings from {category.name[:30] if ranked else 'the staff'}", "Staff", "Collect"
    return "print the recommendation", "Documents", "Print"
