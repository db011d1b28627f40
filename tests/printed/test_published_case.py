"""The paper's case as it is printed, against sums from its published curve and utilities."""

from math import inf, log

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from tests.oracles import lattice_day, markov_queue
from tests.printed.figures import BLUE, GREEN, ORANGE, amount, amounts, annuity, exactly, figures_in, roughly
from tests.printed.reader import changed, contract_command, offer, report, spreadsheet, workbook
from tests.printed.studies import PUBLISHED, with_staff

STAFF = {
    "Surgeons": (2, -37.1, 83.5, 0.023),
    "Nurses": (8, -13.1, 93.8, 0.026),
    "Nurse managers": (2, 8.07, 119.6, 0.033),
}
"""The people on a shift, and their utilities for an evening, reliability and a bonus."""
FREE_FROM = {name: 0.5 - evening / reliability for name, (_, evening, reliability, _) in STAFF.items()}
BEST = FREE_FROM["Surgeons"]


def profit(promise):
    """The published curve, held flat to the left of its peak."""
    promise = max(promise, 2039 / 7138)
    return 9708 + 2039 * promise - 3569 * promise**2


def surplus(name, promise):
    _, evening, reliability, bonus = STAFF[name]
    return (evening + reliability * (promise - 0.5)) / bonus


def bonuses(promise):
    return sum(people * max(-surplus(name, promise), 0) for name, (people, *_) in STAFF.items())


def net(promise):
    return profit(promise) - bonuses(promise)


def lead(promise, rate=0.077, days=260, years=inf, rooms=6e6):
    """Gain over building."""
    return days * (net(promise) - profit(0.5)) * annuity(rate, years) + rooms


def dollars(*values):
    return [exactly(value, "$") for value in values]


def millions(value):
    return roughly(value, "$")


def test_the_sums_above_give_the_published_figures():
    assert (profit(0.94), profit(0.5), bonuses(0.5), -surplus("Surgeons", 0.75)) == approx(
        (8471, 9835, 7264, 705), rel=0.001
    )


def test_page_one():
    page, least = report(PUBLISHED), brentq(lead, 0.5, BEST)
    assert page.headline == "Extend hours: promise 94.4% on-time starts, with no bonus."
    assert page.tiles == [
        (millions(lead(BEST)), "better by extending, over an unlimited horizon"),
        ("94.4%", "of evening cases on time, against 50% today"),
        ("$0", "in bonuses per shift"),
    ]
    words = page.paragraph(
        "The choice is to build 2 rooms for $6.00 million, or to open as many in the evening, from 15:30"
    )
    assert words.endswith(
        f"Over an unlimited horizon, extending hours is worth {millions(lead(BEST))} more than building, in today's "
        f"money. Building never catches up. Extending wins from a promise of {least:.1%}."
    )
    assert page.tables["The terms"].headings == ["Category", "On a shift", "Bonus each", "Their views are"]
    assert page.tables["The terms"].rows == [[name, str(own[0]), "$0", "published"] for name, own in STAFF.items()]


def test_the_two_options():
    extend, build = profit(BEST), profit(0.5)
    for page in report(PUBLISHED), workbook(PUBLISHED), contract_command(PUBLISHED):
        table = page.tables["The two options"]
        assert table.headings == ["", "Extend hours", "Build rooms"]
        assert table.rows == [
            ["Paid at the start", *dollars(0, 6e6)],
            ["Net profit per shift", *dollars(extend, build)],
            ["Net cash a year", *dollars(260 * extend, 260 * build)],
            ["Net present value over an unlimited horizon", *dollars(260 * extend / 0.077, 260 * build / 0.077 - 6e6)],
        ]


def test_the_terms_and_the_money_of_a_shift():
    tables = workbook(PUBLISHED).tables
    assert tables["Terms by category"].column("Better off by") == dollars(*(abs(surplus(name, BEST)) for name in STAFF))
    assert tables["Terms by category"].column("No bonus from") == ["94.4%", "64.0%", "43.3%"]
    assert tables["Money per shift"].rows == [dollars(profit(BEST), 0, profit(BEST), 0, lead(BEST) * 0.077 / 260)]


def test_the_contracts_side_by_side():
    table = report(PUBLISHED).tables["Terms side by side"]
    assert table.column("Best") == table.column("No bonus")
    assert table.by_label("Bonus only") == {
        "Promised on time": "50.0%",
        "Bonus: Surgeons": "$1,613",
        "Bonus: Nurses": "$504",
        "Bonus: Nurse managers": "$0",
        "Profit per shift": "$9,835",
        "Bonuses per shift": "$7,257",
        "Net per shift": "$2,578",
        "Gain over building": millions(lead(0.5)),
        "Building wins after": "3.79 years",
    }
    assert table.column("Best") == ["94.4%", *dollars(0, 0, 0, 8451, 0, 8451), millions(lead(BEST)), "never"]


def test_profit_bonus_cost_and_net_as_they_are_drawn():
    chart = report(PUBLISHED).charts["Profit, bonus cost and net"]
    for name, colour, curve in ("Profit", BLUE, profit), ("Bonus cost", ORANGE, bonuses), ("Net", GREEN, net):
        line = chart.marks[name]
        assert (line.colour, line.y) == (colour, approx([curve(at) for at in line.x], abs=0.01))
    breaks, best = chart.marks["A category needs no bonus from here"], chart.marks["Recommended"]
    assert breaks.x == approx(list(FREE_FROM.values()), abs=1e-3)
    assert breaks.y == approx([net(at) for at in FREE_FROM.values()], abs=5)
    assert [*best.x, *best.y, chart.marks["Promise"].at] == approx([BEST, profit(BEST), BEST])
    assert (chart.y.low, chart.y.high) == approx((-0.06 * profit(0), 1.06 * profit(0)))


def test_the_cash_and_the_lead_as_they_are_drawn():
    cash, by_promise = (
        report(PUBLISHED).charts[title] for title in ("Cumulative discounted cash", "Gain over building, by promise")
    )
    assert (cash.key, cash.x.high) == (["Extend hours", "Build rooms"], 30)
    extend, build = cash.marks.values()
    assert extend.y == approx(260 * profit(BEST) * annuity(0.077, extend.x))
    assert build.y == approx(260 * profit(0.5) * annuity(0.077, build.x) - 6e6)
    line, here = by_promise.marks[""], by_promise.marks["These terms"]
    assert line.y == approx([lead(at) for at in line.x], abs=10)
    assert [*here.x, *here.y] == approx([BEST, lead(BEST)])
    assert (by_promise.y.low, by_promise.y.high) == approx((-4e6, 2.4e6))
    exported = workbook(PUBLISHED).tables["Cumulative discounted cash"]
    assert amounts(exported.rows[-1][1:]) == approx([30, 260 * profit(0.5) * annuity(0.077, 30) - 6e6])


def test_the_slopes_of_figure_2():
    table = report(PUBLISHED).tables["Slope of net profit at each breakpoint"]
    for name, at in FREE_FROM.items():
        left, right = (net(at) - net(at - 1e-7)) / 1e-7, (net(at + 1e-7) - net(at)) / 1e-7
        promise, *slopes = table.row(f"No bonus: {name}")
        assert (promise, amounts(slopes)) == (f"{at:.1%}", approx([left, right], abs=1))
    assert amounts(table.row("No bonus: Surgeons")[1:]) == approx([2607, -4671], rel=0.02)
    first, *_, last = table.rows
    assert (first[:3], last) == (["End of the curve", "0.0%", "–"], ["End of the curve", "100.0%", "-$5,099", "–"])


def test_the_bounds_of_section_7():
    assert report(PUBLISHED).texts("bullet")[-5:] == [
        "However little staff value on-time starts, bonuses alone net $2,578 a shift.",
        "However little they value money, on-time starts alone net $8,451 a shift.",
        "The most demanding category is Surgeons, who need no bonus from 94.4%.",
        "Counting other staff would change nothing, as long as they would work evenings at 94.4% with no bonus.",
        f"Every shift could cost {exactly(lead(BEST) * 0.077 / 260, '$')} more, in pay for other staff say, before "
        "building wins.",
    ]


def test_the_lead_with_each_input_lower_and_higher():
    table, now = workbook(PUBLISHED).tables["What would turn the decision"], lead(BEST)
    expected = {
        "Cost of capital": (lead(BEST, rate=0.75 * 0.077), lead(BEST, rate=1.25 * 0.077)),
        "Cost to build a room": (now - 1.5e6, now + 1.5e6),
        "Working days a year": (lead(BEST, days=200), lead(BEST, days=312)),
        # From zero, upkeep rises by a quarter of a tenth of a room's cost, and set-up by a quarter of a half.
        "Upkeep a year": (now, now + 2 * 75_000 / 0.077),
        "Set-up cost": (now, now - 375_000),
        "Horizon": (lead(BEST, years=75), lead(BEST, years=100)),
    }
    assert {name: table.row(name)[1:3] for name in expected} == {
        name: [millions(lower), millions(higher)] for name, (lower, higher) in expected.items()
    }
    assert amount(table.row("Set-up cost")[3]) == approx(now, rel=0.005)
    assert amount(table.row("Cost to build a room")[3]) == approx(3e6 - now / 2, rel=0.005)
    assert amount(table.row("Cost of capital")[3]) == approx(260 * (profit(0.5) - profit(BEST)) / 6e6, abs=1e-4)
    assert "Margin per case" not in table.labels and "latest finish" not in table.caption


def test_how_far_the_surgeons_views_could_move():
    promises = np.linspace(0.5, 1, 2001)

    def best_lead(evening, reliability):
        paid = 2 * np.maximum(37.1 * evening - 83.5 * reliability * (promises - 0.5), 0) / 0.023
        nets = np.array([profit(at) - 8 * max(-surplus("Nurses", at), 0) for at in promises]) - paid
        return 260 * (nets.max() - profit(0.5)) / 0.077 + 6e6

    less = 1 - brentq(lambda times: best_lead(1, times), 0.5, 1, xtol=1e-4)
    more = brentq(lambda times: best_lead(times, 1), 1, 2, xtol=1e-4) - 1
    assert report(PUBLISHED).under("What would turn it") == [
        f"If Surgeons valued on-time starts {less:.0%} less, building would win.",
        f"If the cost to build a room were ${round(3e6 - best_lead(1, 1) / 2, -4):,.0f}, and not $3,000,000, building "
        "would win.",
    ]
    turning = report(PUBLISHED).tables["Single changes that would turn the decision"]
    assert f"Surgeons minded evenings {more:.0%} more" in turning.labels
    table = workbook(PUBLISHED).tables["What would turn the decision"]
    assert table.row("Surgeons: how much they mind evenings")[3] == f"{1 + more:.0%}"


def test_the_papers_promise_of_75_percent_over_ten_years():
    study = changed(PUBLISHED, expansion={"horizon_years": 10, "cash_flow_timing": "start"}).with_promise(0.75)
    page, shifts = contract_command(study), 260 * 1.077 * annuity(0.077, 10)
    assert page.headline == "Extend hours: promise 75% on-time starts and pay Surgeons $705 extra a shift."
    assert page.tables["Money per shift"].rows == [
        dollars(profit(0.75), bonuses(0.75), net(0.75), net(BEST) - net(0.75), 1134)
    ]
    assert page.paragraph("Over 10 years").endswith("Extending wins from a promise of 62%.")
    assert page.notes[1] == (
        f"These terms are negotiated, at a cost of {millions((net(BEST) - net(0.75)) * shifts)} in today's money. On "
        "the best terms the answer is: Extend hours: promise 94.4% on-time starts, with no bonus."
    )


@pytest.fixture(scope="module")
def bonuses_alone():
    """Over ten years, with upkeep and set-up."""
    costs = {"horizon_years": 10, "running_cost_per_room_year": 40_000, "evening_setup_cost": 100_000}
    return changed(PUBLISHED, expansion=costs).with_promise(0.5)


def test_with_bonuses_alone_building_wins(bonuses_alone):
    page, richer = report(bonuses_alone), 260 * bonuses(0.5) - 80_000
    gap, years = richer * annuity(0.077, 10) - 5.9e6, -log(1 - 0.077 * 5.9e6 / richer) / log(1.077)
    assert page.headline == (
        "Build new rooms. Extending is worth less, even if you promise 50% on-time starts and pay Surgeons $1,613 and "
        "Nurses $504 extra a shift."
    )
    assert page.tiles == [(millions(gap), "better by building, over 10 years")]
    assert (
        f"building is worth {millions(gap)} more than extending hours, in today's money. Building pulls ahead after "
        f"{years:.1f} years."
    ) in page.paragraph("The choice")
    assert "The terms" not in page.tables and "The best evening, which is not recommended" in page.texts("heading")
    assert page.tables["Terms side by side"].headings == ["", "Negotiated", "Best", "Bonus only", "No bonus"]
    cash = page.charts["Cumulative discounted cash"]
    assert [*cash.marks["Building pulls ahead"].x, cash.marks["Horizon"].at, cash.x.high] == approx([years, 10, 12.5])
    assert offer(bonuses_alone).texts("warning") == [
        "This draft is not recommended, and is not an offer. The plan is to build 2 rooms instead."
    ]


def test_the_workbooks_formulas(bonuses_alone):
    sheet, shown = spreadsheet(bonuses_alone), workbook(bonuses_alone).tables["Money"]
    yearly, outlays = np.array([260 * net(0.5), 260 * profit(0.5) - 80_000]), np.array([100_000, 6e6])
    for label, values in {
        "Net profit per shift": [net(0.5), profit(0.5)],
        "Net cash a year": yearly,
        "Today's value of 1 a year": [annuity(0.077, 10)] * 2,
        "Paid at the start": outlays,
        "Value today": yearly * annuity(0.077, 10) - outlays,
    }.items():
        assert [sheet.value(cell) for cell in sheet.row(label)] == approx(values), label
        assert amounts(shown.row(label)) == approx(values, rel=2e-4), label
    assert shown.headings[1:] == ["Extend hours", "Build rooms"]


@pytest.mark.parametrize(("set_up", "loser"), [(40e6, "Extending"), (60e6, "Building")])
def test_where_neither_option_pays(set_up, loser):
    study = changed(PUBLISHED, expansion={"build_cost_per_room": 25e6, "evening_setup_cost": set_up})
    ahead = lead(BEST, rooms=50e6) - set_up
    assert (ahead > 0) == (loser == "Extending") and 260 * profit(0.5) / 0.077 < 40e6
    assert contract_command(study).headline == (
        f"Neither option pays. {loser} loses less; to extend, promise 94.4% on-time starts, with no bonus."
    )
    assert f" loses {millions(abs(ahead))} less than " in contract_command(study).paragraph("Neither option pays over")


def test_where_no_contract_wins_the_surgeons():
    study = with_staff(PUBLISHED, "Surgeons", reliability=50, bonus=0)
    assert contract_command(study).headline.startswith("Build new rooms. No terms win Surgeons")
    assert contract_command(study).tables["The two options"].column("Extend hours") == ["–"] * 4
    building = millions(260 * profit(0.5) / 0.077 - 6e6)
    assert report(study).tiles == [(building, "net present value of building, over an unlimited horizon")]


def test_a_rota_that_cannot_be_staffed():
    # 2 rooms × 4 nurses × 5 evenings, at one shift a week each
    study = with_staff(PUBLISHED, "Nurses", headcount=39)
    assert contract_command(study).headline == (
        "Do not extend on these terms. It is worth more than building if you promise 94.4% on-time starts, with no "
        "bonus, but it cannot be staffed: its rota needs 40 nurses (39 on staff)."
    )
    assert offer(study).texts("warning")[0].endswith("Too few staff would work it.")
    assert contract_command(with_staff(PUBLISHED, "Nurses", headcount=40)).headline.startswith("Extend hours")


def test_the_evenings_timetable_against_a_fine_lattice():
    starts, paid, _ = lattice_day(PUBLISHED.scenario.hospital, BEST, markov_queue(5.5, 2, 3)[1], 0.25)
    chart = report(PUBLISHED).charts["A full evening on these terms"]
    assert chart.marks["Average case"].left == approx(15.5 * 60 + np.array(starts), abs=1)
    assert chart.marks[chart.key[-1]].at == approx(15.5 * 60 + paid, abs=1)


def test_todays_rooms_against_a_fine_lattice():
    wait, load = markov_queue(70, 25, 3)
    _, staffed, cost = lattice_day(PUBLISHED.scenario.hospital, 0.5, load, 0.25)
    days, hours, minutes, yearly = figures_in(
        report(PUBLISHED).paragraph("With 3 cases a room").partition(" a year.")[0],
        "With 3 cases a room, 50% on time, patients wait {} days, rooms are staffed for {} h {} min and profit is {}",
    )
    assert (days, 60 * hours + minutes) == (approx(wait, abs=0.005), approx(staffed, abs=1))
    assert yearly == approx(260 * (70 * 2750 - 25 * cost), rel=0.003)
