"""How far the first step depends on the forecast of growth."""

from orcap_app.planning.expansion.years.growth import GrowthRange
from orcap_app.planning.expansion.years.plan import Plan
from orcap_app.wording import listed, money, plain


def _rate(growth: float) -> str:
    return f"{plain(round(100 * growth, 2))}%"


def _range_sentence(found: GrowthRange) -> str:
    low, high = _rate(found.lowest), _rate(found.highest)
    if found.lowest == found.highest:
        return f"This first step is the best only at growth of {low} a year, so another is nearly as good."
    ends = f"{low}{' or less' * (not found.ends_below)} to {high}{' or more' * (not found.ends_above)}"
    return f"This first step stays the best for growth from {ends} a year."


def growth_sentence(plan: Plan, found: GrowthRange) -> str:
    def amount(loss: float) -> str:
        return money(loss, plan.scenario.hospital.currency, short=True) if loss >= 0.5 else "nothing"

    words = _range_sentence(found)
    if in_time := [regret for regret in found.regrets if regret.loss >= 0.5 and not regret.is_late]:
        each = [f"{amount(regret.loss)} if growth is {_rate(regret.growth)}" for regret in in_time]
        words += f" It would prove dearer than the best by {listed(each)}."
    if late := [_rate(regret.growth) for regret in found.regrets if regret.is_late]:
        words += f" At growth of {listed(late, 'or')}, another first step would meet the waiting standard sooner."
    # With a waiting list, building alone may not meet the standard as soon, so its loss could not be compared.
    builds_less = plan.without_shifts.first_step.built_rooms > plan.best.first_step.built_rooms
    if found.regrets and builds_less and not plan.scenario.waiting:
        losses = listed([amount(regret.loss_by_building) for regret in found.regrets])
        words += f" Starting by building alone would lose {losses}; the difference is the value of not having built."
    return words
