"""The plan: the need, and the ways of meeting it side by side."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from orcap_app.exhibits.chart import BLUE, GREY, Axis, Chart, Mark, bars, money_axis
from orcap_app.exhibits.day import promise
from orcap_app.exhibits.shift import hours_of
from orcap_app.exhibits.table import Table
from orcap_app.planning.expansion.outcome import Choice, PlannedOutcome
from orcap_app.planning.expansion.week.obstacles import Obstacle
from orcap_app.planning.expansion.years.plan import Option, Plan, cases_a_day_room
from orcap_app.planning.inputs import MINUTES_PER_DAY
from orcap_app.study.staffing_cautions import cannot_be_staffed
from orcap_app.wording import (
    NONE,
    Shown,
    clock,
    count,
    horizon,
    in_sentence,
    listed,
    money,
    number,
    percent,
    plain,
    sentence,
)


def choice_name(choice: Choice) -> str:
    if not choice.built_rooms:
        return "Evenings alone" if choice.evening else "Today's rooms"
    return (
        f"Build {choice.built_rooms}, and evenings" if choice.evening else f"Build {count(choice.built_rooms, 'room')}"
    )


def option_name(option: Option) -> str:
    return choice_name(Choice(option.built_rooms, option.day.spill > 0))


def cases(value: float) -> str:
    return plain(round(value, 1))


def need_sentence(plan: Plan) -> str:
    scenario = plan.frame.scenario
    hospital, extra = scenario.hospital, scenario.extra_cases
    spare = hospital.rooms * cases_a_day_room(scenario) - hospital.arrivals_per_day
    takes = "no space for more" if spare < 0.05 else f"space for {cases(spare)} more"
    return (
        f"The hospital has to do {cases(extra)} more cases a day, "
        f"{percent(extra / hospital.arrivals_per_day)} on top of "
        f"today's {cases(hospital.arrivals_per_day)}. By day there is {takes} in its {count(hospital.rooms, 'room')}."
    ) + f" An evening must end by {plan.frame.need.latest_finish}." * (len(plan.options) > 1)


def _remedies(plan: Plan, option: Option, stop: Obstacle) -> list[str]:
    found = []
    if stop.finish:
        punctual = stop.finish_as_punctual
        later = f" ({clock(punctual)} to be as punctual as today)" if punctual and punctual > stop.finish else ""
        found.append(f"finish at {clock(stop.finish)}{later}")
    if stop.rooms:
        more = stop.rooms - plan.frame.most_rooms
        found.append(f"open {'one more room' if more == 1 else f'{more} more rooms'} in the evening")
    found += ["take the first rooms to come free"] * stop.any_room
    found += ["move more of the logged cases that could move"] * stop.whole_pool
    found += [f"allow a wait of {count(stop.wait_days, 'day')}"] if stop.wait_days else []
    found += ["ask more evenings a week of each volunteer"] * bool(stop.short_of)
    found += ["leave the terms open"] * stop.unfixed
    more = next(other for other in plan.options[option.built_rooms :] if other.works).built_rooms - option.built_rooms
    return [*found, f"build {'one more room' if more == 1 else f'{more} more rooms'}"]


def reason(plan: Plan, option: Option) -> str:
    """The limit that stops an option, and the smallest changes that would each let it work."""
    stop, frame = option.obstacle, plan.frame
    assert stop is not None
    limited = f" in {count(frame.most_rooms, 'room')}" * (frame.most_rooms < frame.scenario.hospital.rooms)
    if stop.short_of:
        cause = f"the smallest evening that ends by {frame.need.latest_finish} {cannot_be_staffed(stop.short_of)}"
    elif any(party.goal and party.name in stop.refused_by for party in option.search.terms.parties):
        names, fixed = (
            listed([in_sentence(name) for name in stop.refused_by]),
            "on the terms that are fixed, " * stop.unfixed,
        )
        cause = f"{fixed}no evening that ends by {frame.need.latest_finish} wins as many {names} as it must"
    elif stop.refused_by:
        cause = f"{listed(stop.refused_by)} would refuse every evening that ends by {frame.need.latest_finish}"
    elif frame.most_rooms == 0:
        cause = "no room may open in the evening"
    else:
        fixed = " on the terms that are fixed" * stop.unfixed
        cause = (
            f"no evening{limited} can take {cases(option.day.spill)} cases a day by the latest "
            f"finish of {frame.need.latest_finish}{fixed}"
        )
    return f"{sentence(cause)} To make it work, {listed(_remedies(plan, option, stop), 'or')}."


def shown_options(outcome: PlannedOutcome, most: int) -> list[Option]:
    """Both ends, the best and the chosen, and then those nearest to the chosen."""
    options, chosen = outcome.plan.options, outcome.chosen.built_rooms
    first = {0, len(options) - 1, chosen, outcome.plan.best.built_rooms}
    order = sorted(range(len(options)), key=lambda at: (at not in first, abs(at - chosen)))
    return [options[at] for at in sorted(order[: max(most, len(first))])]


def reasons(plan: Plan, options: Sequence[Option], most: int = 2) -> list[str]:
    """For the failing options that come nearest to working."""
    failing = [option for option in options if not option.works]
    return [f"{option_name(option)}: {reason(plan, option)}" for option in failing[-most:]]


def options_table(outcome: PlannedOutcome, most: int = 1000) -> Table:
    plan, scenario = outcome.plan, outcome.scenario
    currency, shown = scenario.hospital.currency, shown_options(outcome, most)

    def row(option: Option) -> tuple[str, ...]:
        name = option_name(option) + (" (best)" if option is plan.best else " (chosen)" * (option is outcome.chosen))
        if not option.works:
            return name, "does not work", *[NONE] * 4, Shown(NONE, None)
        amounts = (
            money(amount, currency, short=True) for amount in (option.cash.outlay, option.cash.yearly, option.npv)
        )
        if (evening := option.evening) is None:
            return name, "none", NONE, NONE, *amounts
        rooms = f"{count(evening.shape.rooms, 'room')} × {evening.shape.cases_per_room}"
        return name, rooms, hours_of(evening), promise(evening.reliability), *amounts

    left_out = len(plan.options) - len(shown)
    return Table(
        "The options",
        ("", "Evening", "Hours", "On time", "Paid at the start", "Cash a year", "Value today"),
        [row(option) for option in shown],
        "Each does the same extra cases. Value is the cash of "
        f"{horizon(scenario.expansion.horizon_years)} in today's money, less what is "
        "paid at the start. An evening is rooms × the most cases in each."
        + f" {count(left_out, 'other mix', 'other mixes')} not shown."
        * bool(left_out),
    )


def finish_chart(plan: Plan, best: dict[int, Option]) -> Chart:
    currency, limit, rival = plan.frame.scenario.hospital.currency, plan.frame.latest_finish, plan.without_evening
    gains = np.array([option.cash.npv - rival.cash.npv for option in best.values()])
    tips = [f"{clock(at)}: {option_name(o).lower()}, {money(o.npv, currency, short=True)}" for at, o in best.items()]
    places, now = np.arange(len(best)), np.array(list(best)) == limit
    marks: list[Mark] = [
        replace(bars(name, places[pick], gains[pick], 0.8, colour, pale), tips=list(compress(tips, pick)))
        for name, pick, colour, pale in (("", ~now, GREY, True), (f"Your limit, {clock(limit)}", now, BLUE, False))
    ]
    later = [(at, option.cash.npv - best[limit].cash.npv) for at, option in best.items() if at > limit]
    first = next(((at, more) for at, more in later if more >= 1), None)
    caption = (
        f"Finishing at {clock(first[0])} would add {money(first[1], currency, short=True)}."
        if first
        else "A later finish would add nothing."
    )
    rows = [(clock(at), option_name(option), money(option.npv, currency)) for at, option in best.items()]
    return Chart(
        "What a later finish is worth",
        Axis("Latest finish", names=[clock(at % MINUTES_PER_DAY) for at in best]),
        money_axis("More than building alone", currency, 0, max(1.08 * float(gains.max()), 1e5)),
        marks,
        caption,
        Table("The best option by latest finish", ("Latest finish", "Best option", "Value today"), rows),
    )


def daily_money_table(outcome: PlannedOutcome) -> Table:
    """How the evening and its rival come to their values."""
    currency, costs = outcome.scenario.hospital.currency, outcome.scenario.expansion
    options = [option for option in (outcome.option, outcome.plan.without_evening) if option]

    def column(option: Option) -> list[str]:
        evening, contract = option.evening, option.contract
        amounts = (
            option.margin,
            -option.day.extra_cost,
            -evening.staffing_cost if evening else 0,
            -contract.bonus_cost if contract else 0,
            option.daily_gain,
            -option.built_rooms * costs.running_cost_per_room_year,
            option.cash.yearly,
            option.cash.npv + option.cash.outlay,
            -option.cash.outlay,
            option.cash.npv,
        )
        return [money(amount, currency) for amount in amounts]

    labels = (
        "Margin on the extra cases, a day",
        "More staffing by day",
        "Evening staffing",
        "Evening bonuses",
        "Gain a day",
        "Upkeep of new rooms, a year",
        f"Cash a year, over {number(outcome.scenario.hospital.working_days_per_year)} days",
        f"That cash over {horizon(costs.horizon_years)}, discounted at {promise(costs.cost_of_capital)}",
        "Building and set-up",
        "Value today",
    )
    return Table(
        "From a day's cases to the value",
        ("", *map(option_name, options)),
        list(zip(labels, *map(column, options), strict=True)),
    )
