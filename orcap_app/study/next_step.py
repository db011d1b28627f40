"""What a study most needs next."""

from orcap_app.study.cautions.general import HOSPITAL_FIGURES, demand_key
from orcap_app.study.model import Study
from orcap_app.study.staff.prices import typed_utility
from survey.names import category_key

Step = tuple[str, str, str]
"""In words, and the tab and page on which it is done."""


def _input_to_give(study: Study) -> Step | None:
    def made_up(path: str) -> bool:
        return study.origin(f"scenario.{path}") == "example"

    scenario = study.scenario
    for path, words in HOSPITAL_FIGURES.items() if scenario.need or not scenario.expansion.profit_polynomial else ():
        if made_up(path):
            return f"enter your own {words}", "Hospital", "Today"
    if scenario.need and made_up(demand_key(study)):
        return "say what is coming, and when you could open", "Plan", "Options"
    if made_up("expansion.build_cost_per_room"):
        return "enter your own cost of building", "Plan", "Options" if scenario.need else "Money"
    if made_up("expansion.cost_of_capital"):
        return "enter your own cost of capital", "Plan", "Money"
    ranked = {category_key(name) for name in {response.category for response in study.responses}}
    for category in scenario.category:
        if (
            category.staff_per_room
            and not typed_utility(category, scenario)
            and category_key(category.name) not in ranked
        ):
            return f"collect rankings from {category.name[:30] if ranked else 'the staff'}", "Staff", "Collect"
    return None


def _paper_to_make(study: Study) -> Step:
    if study.agreements:
        return "audit the promise, once the shifts run", "Documents", "Audit"
    kept = next((plan.findings for plan in reversed(study.saved) if plan.scenario == study.scenario), None)
    if kept is None:
        return "print the recommendation", "Documents", "Print"
    if not kept.terms:
        return "compare it with another plan", "Plan", "Kept plans"
    if not study.sign_ups:
        return "ask staff to sign up", "Staff", "Collect"
    return "record the terms as agreed", "Terms", "Terms"


def next_step(study: Study) -> Step:
    return _input_to_give(study) or _paper_to_make(study)
