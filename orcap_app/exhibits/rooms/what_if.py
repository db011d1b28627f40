"""Process improvement, and scenarios side by side."""

from collections.abc import Sequence

from orcap_app.errors import InputError
from orcap_app.exhibits.chart import Chart, Dots, Line, Mark, money_axis, reliability_axis
from orcap_app.exhibits.colours import BLUE, GREY, ORANGE, RED, SERIES
from orcap_app.exhibits.rooms.day import promise, wait
from orcap_app.exhibits.table import Table
from orcap_app.planning.rooms.day import today
from orcap_app.planning.rooms.improvement import Gain
from orcap_app.planning.rooms.profit_curve import ComputedCurve
from orcap_app.study.model import Study
from orcap_app.study.recommendation import recommend
from orcap_app.wording import NONE, count, hours, money, number, percent


def gain_sentence(gain: Gain) -> str:
    now = gain.hospital.current_reliability
    worth, sum_of = (gain.money_a_year(now), money(abs(gain.money_a_year(now)), gain.hospital.currency, short=True))
    if abs(worth) < 0.5:
        return "Type some minutes, or move a slider, to see what an improvement is worth."
    level = f"{percent(gain.reliability_for(1), 1)} on time instead of {promise(now)} at today's profit"
    return f"The change {'is worth' if worth > 0 else 'costs'} {sum_of} a year, or {level}."


def gain_table(gain: Gain, share: float) -> Table:
    splits = ("All as money", 0.0), (f"{percent(share)} as reliability", share), ("All as reliability", 1.0)
    reached = [
        (name, gain.reliability_for(part) if part else gain.hospital.current_reliability) for name, part in splits
    ]
    rows = [(name, percent(at, 1), money(gain.money_a_year(at), gain.hospital.currency)) for name, at in reached]
    return Table("Ways to take the gain", ("", "On time", "More profit a year"), rows)


def gain_chart(gain: Gain, share: float) -> Chart:
    x, now, chosen = gain.before.grid[::5], gain.hospital.current_reliability, gain.reliability_for(share)
    marks: list[Mark] = [
        Line("Before", x, gain.before(x), GREY),
        Line("After", x, gain.after(x), BLUE, width=2.5),
        Dots("Today", [now], [gain.before.at(now)], RED, "d", 12),
        Dots("Your split", [chosen], [gain.after.at(chosen)], ORANGE, size=12),
    ]
    return Chart("The frontier shifts", reliability_axis(), money_axis("Profit a day", gain.hospital.currency), marks)


def _scenario_column(study: Study) -> list[str]:
    hospital, currency = study.scenario.hospital, study.currency
    cells = [
        f"{hospital.rooms} × {hospital.cases_per_room}",
        number(hospital.arrivals_per_day, 1),
        f"{number(hospital.case_mean_minutes)} ± {number(hospital.case_sd_minutes)} min",
        promise(hospital.current_reliability),
    ]
    try:
        point = today(hospital).point
        yearly = money(point.profit_per_day * hospital.working_days_per_year, currency, short=True)
        cells += [wait(point.wait_days), hours(point.day_minutes), yearly]
    except InputError:
        cells += ["cannot be run", NONE, NONE]
    try:
        answer = recommend(study)
        best = promise(answer.best.contract.reliability) if answer.best.contract else "no evening"
        return [*cells, best, money(answer.best.decision.advantage, currency, short=True)]
    except InputError:
        return [*cells, NONE, NONE]


def _scenarios(study: Study) -> Sequence[tuple[str, Study]]:
    return [("Current", study), *((kept.name, study.changed(scenario=kept.scenario)) for kept in study.saved)]


def scenarios_table(study: Study) -> Table:
    names, studies = zip(*_scenarios(study), strict=True)
    measures = ["Rooms × cases", "New cases a day", "Case length", "On time today", "Wait", "Staffed hours"]
    measures += ["Profit a year", "Best evening promise", "Extending minus building"]
    return Table("Scenarios", ("", *names), list(zip(measures, *map(_scenario_column, studies), strict=True)))


def scenarios_chart(study: Study) -> Chart:
    marks: list[Mark] = []
    for index, (name, each) in enumerate(_scenarios(study)):
        try:
            curve = ComputedCurve(each.scenario.hospital)
        except InputError:
            continue  # The table beside it says that the scenario cannot be run.
        x = curve.grid[::5]
        marks.append(Line(name, x, curve(x), SERIES[index % len(SERIES)], dashed=index >= len(SERIES)))
    return Chart("Profit against reliability", reliability_axis(), money_axis("Profit a day", study.currency), marks)


def scenarios_sentence(study: Study) -> str:
    if not study.saved:
        return "Keep today's inputs under a name, change them on any tab, and compare the two here."
    return f"The current inputs beside {count(len(study.saved), 'kept scenario')}."
