"""How far the building may overrun before its order is wrong, and what building would lose where it does not pay."""

from orcap_app.exhibits.plan.waiting import when_it_is_met
from orcap_app.planning.expansion.years.overrun import MOST_PERCENT, MOST_YEARS, Overrun, overrun, with_a_room_ordered
from orcap_app.planning.expansion.years.plan import Plan
from orcap_app.progress import Progress, unwatched
from orcap_app.wording import in_words, money

_ALLOWANCES = "The UK Treasury's upper allowance on cost is 24% for a standard building, and 51% for any other."


def _of_cost(found: Overrun) -> str:
    if found.percent == MOST_PERCENT:
        return "The order stays right even if a room costs twice as much."
    if not found.percent:
        return "The order is wrong if a room costs 1% more."
    return f"The order stays right if a room costs up to {found.percent}% more."


def _of_time(plan: Plan, found: Overrun) -> str:
    words = "It is wrong if building takes a year longer."
    if found.years:
        extent = "even if building takes" if found.years == MOST_YEARS else "if building takes up to"
        words = f"It stays right {extent} {in_words(found.years, 'year')} longer."
    if (late := found.a_year_late) is None:
        return words
    if late.years_late > plan.best.years_late:
        return f"{words} With a year's delay, the plan {when_it_is_met(late)}."
    loss = money(max(plan.best.cash.npv - late.cash.npv, 0), plan.scenario.hospital.currency, short=True)
    return f"{words} A year's delay costs {loss}."


def overrun_sentence(plan: Plan, progress: Progress = unwatched) -> str:
    """It is empty unless the first step orders a room."""
    found = overrun(plan, progress)
    return f"{_of_cost(found)} {_of_time(plan, found)} {_ALLOWANCES}" if found else ""


def why_not_build(plan: Plan) -> list[str]:
    """Where no option has a room, the table of options cannot show what one would lose. One sentence, or none."""
    if plan.copes or any(option.built_rooms for option in plan.options):
        return []
    if (built := with_a_room_ordered(plan)) is None or (loss := plan.best.cash.npv - built.cash.npv) < 0.5:
        return []
    amount = money(loss, plan.scenario.hospital.currency, short=True)
    return [f"No option builds, since no room would pay. Ordering one in the first year would lose {amount}."]
