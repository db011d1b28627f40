"""How far the first step depends on the forecast of growth."""

from orcap_app.exhibits.plan.options import first_step_in_full, step_name
from orcap_app.planning.expansion.years.growth import GrowthRange
from orcap_app.planning.expansion.years.plan import Plan
from orcap_app.wording import listed, money, plain


def _rate(growth: float) -> str:
    return f"{plain(round(100 * growth, 2))}%"


def _range_sentence(plan: Plan, found: GrowthRange) -> str:
    low, high, step = _rate(found.lowest), _rate(found.highest), f"“{step_name(plan.best.first_step)}”"
    if found.lowest == found.highest:
        return f"{step} is the best first step only at growth of {low} a year, so another is nearly as good."
    words = f"{step} stays the best first step for growth from {low} to {high} a year"
    untried = [side for side, ends in (("lower", found.ends_below), ("higher", found.ends_above)) if not ends]
    return f"{words}; nothing {listed(untried, 'or')} was tried." if untried else f"{words}."


def _size_sentence(plan: Plan, found: GrowthRange) -> str:
    """The same kind of step may need more or fewer shifts. This gives the furthest growth each way at which it does."""
    now, growth = first_step_in_full(plan.best), plan.scenario.future.growth_per_year
    others = [(rate, own) for rate, course in found.courses.items() if (own := first_step_in_full(course)) != now]
    lower, higher = [each for each in others if each[0] < growth], [each for each in others if each[0] > growth]
    ends = [f"at {_rate(rate)}, {words}" for rate, words in (*lower[:1], *higher[-1:])]
    return f"Its size follows the growth: {'; '.join(ends)}." if ends else ""


def _regret_sentences(plan: Plan, found: GrowthRange) -> list[str]:
    def losses(by_growth: dict[float, float]) -> str:
        currency = plan.scenario.hospital.currency
        each = by_growth.items()
        return listed(
            [f"{money(loss, currency, short=True)} if growth turns out to be {_rate(at)}" for at, loss in each]
        )

    words = []
    if lost := {each.growth: each.loss for each in found.regrets if each.loss >= 0.5 and not each.is_late}:
        words.append(f"Another first step would have been better by {losses(lost)}.")
    if late := [_rate(regret.growth) for regret in found.regrets if regret.is_late]:
        words.append(f"At growth of {listed(late, 'or')}, another first step would meet the waiting standard sooner.")
    # With a waiting list, building alone may not meet the standard as soon, so its loss could not be compared.
    builds_less = plan.without_shifts.first_step.built_rooms > plan.best.first_step.built_rooms
    by_building = {each.growth: each.loss_by_building for each in found.regrets if each.loss_by_building >= 0.5}
    if by_building and builds_less and not plan.scenario.waiting:
        words.append(f"Starting by building alone would lose {losses(by_building)}.")
    return words


def growth_sentence(plan: Plan, found: GrowthRange) -> str:
    sentences = _range_sentence(plan, found), _size_sentence(plan, found), *_regret_sentences(plan, found)
    return " ".join(filter(None, sentences))
