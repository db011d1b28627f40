"""What one more case costs from each source, and why a source is not used or cannot run."""

import math
from dataclasses import replace

from orcap_app.exhibits.chart import Axis, Chart, Mark, Rule, money_axis, spans
from orcap_app.exhibits.plan.obstacles import why_not
from orcap_app.exhibits.plan.picture import COLOURS
from orcap_app.exhibits.table import Table
from orcap_app.planning.expansion.week.obstacles import Task
from orcap_app.planning.expansion.week.supply import Spill
from orcap_app.planning.expansion.years.unit_costs import UnitCost
from orcap_app.planning.inputs import Scenario
from orcap_app.planning.rooms.day_lists import day_lists
from orcap_app.planning.sources import (
    DARK_LISTS,
    NEW_ROOMS,
    OUTSOURCING,
    RENTED_ROOMS,
    SENT_AWAY,
    TODAYS_LISTS,
    CapacitySource,
    ShiftKind,
)
from orcap_app.study.recommendation import Recommendation
from orcap_app.wording import count, label_in_sentence, listed, money, number, percent

TITLE, A_CASE = "What one more case costs", "A case"
_CAPTION = "Each source is at its cheapest size, without its launch cost. A new room's price is spread over its life."
_ONE_CASE_A_MONTH = 0.05
_NONE_ALLOWED = {
    DARK_LISTS: "Every room has a list on every weekday, so none stands empty.",
    NEW_ROOMS: "No room may be built. To make it work, allow one.",
    RENTED_ROOMS: "No room may be rented. To make it work, allow one.",
    OUTSOURCING: "No case may be outsourced. To make it work, raise the limit.",
}


def _label(source: CapacitySource) -> str:
    return "Spare time by day" if source == TODAYS_LISTS else source.label


def _why_no_spare_time(scenario: Scenario) -> str:
    lists = day_lists(scenario)
    if lists.cases_that_fit > lists.full + 1e-6 and not lists.by_hours:
        cap = count(scenario.hospital.cases_per_room, "case")
        return f"A room's cap of {cap} leaves no space. To make it work, raise it, or pay lists for their hours."
    if lists.minutes <= 0:
        return "The day lists have no end. To make it work, say when they end."
    return (
        f"Cases already fill {percent(lists.use_with(lists.cases_today))} of the lists' hours, and may fill "
        f"{percent(lists.fullest_share)}. To make it work, shorten the cases or let the lists be fuller."
    )


def why_it_cannot_run(answer: Recommendation, source: CapacitySource) -> str:
    """With what would let it."""
    plan = answer.outcome.plan
    scenario = plan.scenario
    if isinstance(source, ShiftKind):
        if source not in scenario.kinds:
            return f"{source.label} already have day lists, so they cannot be opened."
        task = Task(scenario, plan.terms, Spill(_ONE_CASE_A_MONTH, plan.best.years[0].demand), (source,))
        return why_not(task, answer.blames_nobody, spill="a case")
    if source == NEW_ROOMS and scenario.expansion.most_new_rooms != 0:
        return "No room would be open in time. To make it work, count more years or build sooner."
    return _why_no_spare_time(scenario) if source == TODAYS_LISTS else _NONE_ALLOWED[source]


def _why_it_loses(answer: Recommendation, source: CapacitySource, used: list[CapacitySource]) -> str:
    costs = {source: own.cost_per_case for source, own in answer.unit_costs.items() if own}
    best, margin = answer.outcome.plan.best, answer.study.scenario.hospital.margin_per_case
    if best.waiting and costs[source] >= max([margin, *(costs[each] for each in used)]):
        needed = ", and the standard is met without it" if best.meets_standard_from else ""
        return f"A case would cost more than it earns{needed}."
    if costs[source] >= (lost := best.timeline.lost_per_case):
        return f"A case would cost more than the {answer.amount(lost, short=False)} that is lost by not doing it."
    if any(costs[each] > costs[source] for each in used):
        return "The cost shown for a case needs full and lasting use, and the plan has too few cases for that."
    if cheaper := [each for each in used if each != TODAYS_LISTS]:
        return f"The plan has {_names(cheaper)} instead, where a case costs less."
    return "Too few cases are left to pay for starting and running even the smallest size."


def _names(sources: list[CapacitySource]) -> str:
    return listed([label_in_sentence(_label(source)) for source in sources])


def unused_sources(answer: Recommendation) -> list[str]:
    """Why the best course never uses a source, or why one cannot run. Those with the same reason are told together."""
    best, running = answer.outcome.plan.best, [source for source, own in answer.unit_costs.items() if own]
    if answer.outcome.copes:
        return []
    used = [source for source in running if any(year.cases[source] > 1e-6 for year in best.years)]
    by_reason: dict[tuple[str, str], list[CapacitySource]] = {}
    for source in answer.unit_costs:
        if source not in running:
            by_reason.setdefault(("Not possible", why_it_cannot_run(answer, source)), []).append(source)
        elif source not in used:
            by_reason.setdefault(("Not used", _why_it_loses(answer, source, used)), []).append(source)
    return [f"{fate}: {_names(sources)}. {reason}" for (fate, reason), sources in by_reason.items()]


def _most(own: UnitCost) -> str:
    if math.isinf(own.most_per_year):
        return "no limit"
    return number(round(own.most_per_year, -1) if own.most_per_year >= 100 else own.most_per_year)


def shown_costs(answer: Recommendation) -> dict[CapacitySource, UnitCost]:
    """The sources that can run. Sending a case away is one more, where that costs something else than its margin."""
    rows = {source: own for source, own in answer.unit_costs.items() if own}
    if lost := answer.study.scenario.future.lost_per_case:
        rows[SENT_AWAY] = UnitCost(lost, math.inf)
    return dict(sorted(rows.items(), key=lambda row: row[1].cost_per_case))


def unit_costs_table(answer: Recommendation) -> Table:
    currency, margin = answer.study.currency, answer.study.scenario.hospital.margin_per_case
    rows = [
        (_label(source), money(own.cost_per_case, currency), _most(own)) for source, own in shown_costs(answer).items()
    ]
    against = f" The margin on a case is {money(margin, currency)}." if margin else ""
    return Table(TITLE, ("Source", A_CASE, "Most cases a year"), rows, _CAPTION + against)


def unit_costs_chart(answer: Recommendation) -> Chart:
    currency, margin = answer.study.currency, answer.study.scenario.hospital.margin_per_case
    names, marks = [], list[Mark]()
    for at, (source, own) in enumerate(shown_costs(answer).items()):
        most = "" if math.isinf(own.most_per_year) else f", up to {_most(own)} a year"
        names.append(f"{_label(source)}{most}: {money(own.cost_per_case, currency)}")
        marks.append(replace(spans("", [at], [0], [own.cost_per_case], 0.66, COLOURS[source]), tips=names[-1:]))
    if margin:
        marks.append(Rule(f"Margin on a case, {money(margin, currency)}", margin))
    return Chart(TITLE, money_axis("", currency, 0), Axis("", names=names), marks, _CAPTION, unit_costs_table(answer))
