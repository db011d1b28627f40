"""What would turn the decision, against the plan worked out again by hand with each input moved."""

import re
from functools import cache

import pytest
from pytest import approx

from tests.clockwork import Clockwork, best_of
from tests.printed.figures import BLUE, GREY, ORANGE, amount, clock, exactly, roughly, rows_of, step_name
from tests.printed.reader import changed, plan_command, report, workbook
from tests.printed.studies import BUILDING_WINS, CLOCKWORK, SHIFTS_WIN, growing, with_staff

SWINGS, TORNADO = "What would turn the decision", "Gain over building, as each input moves"
LATER_FINISH = "What a later finish is worth, against building alone"

# Each input's path, how it is printed now, and its values a quarter lower and higher.
OF_BOTH = {
    "Margin per case": ("hospital.margin_per_case", "£2,000", 1500, 2500),
    "Room cost an hour": ("hospital.regular_cost_per_hour", "£300", 225, 375),
    "Working days a year": ("hospital.working_days_per_year", "250", 200, 312),
    "Cost to build a room": ("expansion.build_cost_per_room", "£4,000,000", 3e6, 5e6),
    "Upkeep a year": ("expansion.running_cost_per_room_year", "£50,000", 37_500, 62_500),
    "Set-up cost": ("expansion.evening_setup_cost", "£30,000", 22_500, 37_500),
    "Cost of capital": ("expansion.cost_of_capital", "5%", 0.0375, 0.0625),
    "Horizon": ("expansion.horizon_years", "4 years", 3, 5),
    "Evening pay premium": ("need.evening_pay_premium", "10%", 0.075, 0.125),
    "Latest finish": ("need.latest_finish", "21:45", "21:15", "22:15"),
    "Handover": ("need.handover", "its own room", "own", "any"),
    "Surgeons: how much they value on-time starts": ("category.0.reliability", "100%", 37.5, 62.5),
    "Surgeons: how much they value a bonus": ("category.0.bonus", "100%", 0.075, 0.125),
    "Nurses: how much they value on-time starts": ("category.1.reliability", "100%", 60, 100),
    "Nurses: how much they value a bonus": ("category.1.bonus", "100%", 0.15, 0.25),
}
INPUTS = {
    SHIFTS_WIN: OF_BOTH | {"Extra cases a day": ("need.extra_cases_per_day", "2.8", 2.1, 3.5)},
    CLOCKWORK: OF_BOTH
    | {
        "Extra cases a day": ("need.extra_cases_per_day", "1.5", 1.125, 1.875),
        "Saturday pay premium": ("saturday.pay_premium", "25%", 0.1875, 0.3125),
        "Backlog": ("outlook.backlog_cases", "300 cases", 225, 375),
        "Building time": ("outlook.build_months", "18 months", 14, 22),
    },
}
both_plans = pytest.mark.parametrize("study", INPUTS, ids=["level", "outlook"])


@cache
def worked_with(study, path, value):
    return Clockwork(study.with_value(f"scenario.{path}", value))


def lead_with(study, path, value):
    lead = worked_with(study, path, value).advantage()
    return "no shift" if lead is None else roughly(lead)


def step_with(study, path, value):
    return best_of(worked_with(study, path, value).options()).first_step


def decision(step):
    """One kind of shift in place of the other is the same decision."""
    rooms, evenings, saturdays = step
    return rooms, evenings or saturdays


@both_plans
def test_the_lead_of_the_shifts_with_each_input_lower_and_higher(study):
    table = workbook(study).tables[SWINGS]
    assert table.headings == ["Input", "Now", "If lower", "If higher", "Decision turns at"]
    for name, (path, now, lower, higher) in INPUTS[study].items():
        assert table.row(name)[:3] == [now, lead_with(study, path, lower), lead_with(study, path, higher)], name
    assert "Each input moves by 25%" in table.caption and "The latest finish moves by 30 minutes" in table.caption


@pytest.mark.parametrize(
    ("name", "path", "now"),
    [
        ("Surgeons: how much they mind evenings", "category.0.evening", -30),
        ("Surgeons: how much they mind Saturdays", "category.0.saturday", -40),
        ("Nurses: how much they mind Saturdays", "category.1.saturday", -36),
    ],
)
def test_a_dislike_moves_by_a_quarter_and_only_for_its_own_shift(name, path, now):
    ends = [lead_with(CLOCKWORK, path, times * now) for times in (0.75, 1.25)]
    assert workbook(CLOCKWORK).tables[SWINGS].row(name)[1:3] == ends


def test_the_scale_of_a_categorys_utilities_moves_no_row():
    scaled = with_staff(SHIFTS_WIN, "Surgeons", evening=-0.3, reliability=0.5, bonus=0.001)
    name = "Surgeons: how much they mind evenings"
    ends = [lead_with(SHIFTS_WIN, "category.0.evening", utility) for utility in (-22.5, -37.5)]
    assert workbook(scaled).tables[SWINGS].row(name)[1:3] == ends


def test_saturdays_count_as_shifts_where_a_move_leaves_no_evening():
    # Half an hour less leaves an evening one case, which does not pay for its four hours at this rate.
    study = changed(CLOCKWORK, need={"evening_pay_premium": 0.6})
    evenings_now, evenings_then = (step_with(study, "need.latest_finish", at)[1] for at in ("21:45", "21:15"))
    lead = lead_with(study, "need.latest_finish", "21:15")
    assert evenings_now and not evenings_then and lead != "no shift"
    assert workbook(study).tables[SWINGS].row("Latest finish")[1] == lead


TURNING = {
    "Working days a year": 1,
    "Margin per case": 20,
    "Cost to build a room": 30_000,
    "Cost of capital": 0.0004,
    "Horizon": 1,
    "Room cost an hour": 6,
    "Extra cases a day": 0.1,
    "Upkeep a year": 1000,
    "Building time": 1,
}
"""Those of CLOCKWORK's inputs that turn its decision, and how near the search comes."""


@pytest.mark.parametrize("name", TURNING)
def test_the_decision_holds_just_before_a_turning_point_and_not_after(name):
    path, near = INPUTS[CLOCKWORK][name][0], TURNING[name]
    turns_at = amount(workbook(CLOCKWORK).tables[SWINGS].row(name)[3].split()[0])
    onwards = near if turns_at > CLOCKWORK.get(f"scenario.{path}") else -near
    before, after = turns_at - onwards, turns_at + (0 if near == 1 else onwards)
    assert decision(step_with(CLOCKWORK, path, before)) == (1, True) != decision(step_with(CLOCKWORK, path, after))


def test_the_nearest_turning_points_come_first():
    swings = workbook(CLOCKWORK).tables[SWINGS]
    days, margin, room, rate, extra, horizon = (
        swings.row(name)[3]
        for name in (
            "Working days a year",
            "Margin per case",
            "Cost to build a room",
            "Cost of capital",
            "Extra cases a day",
            "Horizon",
        )
    )
    moves = [abs(amount(then) / now - 1) for then, now in ((days, 250), (margin, 2000), (room, 4e6), (rate, 0.05))]
    assert moves == sorted(moves)
    fewer_days = step_name(step_with(CLOCKWORK, "hospital.working_days_per_year", amount(days)))
    assert report(CLOCKWORK).tables["Single changes that would turn the decision"].rows == [
        [f"The working days a year were {days}, and not 250", fewer_days],
        [f"The margin per case were {margin}, and not £2,000", "Evenings alone"],
        [f"The cost to build a room were {room}, and not £4,000,000", "Evenings alone"],
        [f"The cost of capital were {rate}, and not 5%", "Evenings alone"],
        [f"There were {extra} extra cases a day, and not 1.5", "Evenings alone"],
        [f"The horizon were {horizon}, and not 4 years", "Evenings alone"],
    ]
    assert report(CLOCKWORK).under("What would turn it")[2:] == [
        f"If the working days a year were {days}, and not 250, the best first step would be “{fewer_days}”.",
        f"If the margin per case were {margin}, and not £2,000, the best first step would be “Evenings alone”.",
    ]


def test_with_level_demand_only_what_stops_the_evening_turns_it(shifts_win):
    # Two cases end at 21:30, and three evenings take at most 2.23 cases a day on top of the one by day.
    words = [
        "If the latest finish were 21:29, and not 21:45, the best option would be “Build 1 room”.",
        "If there were 3.2 extra cases a day, and not 2.8, the best option would be “Build 1 room”.",
    ]
    assert report(SHIFTS_WIN).under("What would turn it") == words == shifts_win["How sure"].texts()[:2]
    turns_at = workbook(SHIFTS_WIN).tables[SWINGS].by_label("Decision turns at")
    assert {name: at for name, at in turns_at.items() if at != "–"} == {
        "Latest finish": "21:29",
        "Extra cases a day": "3.2",
    }


def test_where_building_wins_a_dearer_room_would_turn_it():
    evenings, building = (option.value for option in Clockwork(BUILDING_WINS).options())
    turns_at = workbook(BUILDING_WINS).tables[SWINGS].row("Cost to build a room")[3]
    assert amount(turns_at) == approx(200_000 + building - evenings, abs=1500)
    assert report(BUILDING_WINS).tables["Single changes that would turn the decision"].row(
        f"The cost to build a room were {turns_at}, and not £200,000"
    ) == ["Evenings alone"]


def test_the_tornados_bars_run_from_todays_lead_to_each_end(shifts_win):
    chart, lead = shifts_win["How sure"].charts[TORNADO], Clockwork(SHIFTS_WIN).advantage()
    lower, higher = chart.marks["If lower"], chart.marks["If higher"]
    assert (lower.colour, higher.colour, chart.marks["Left of this, building wins"].at) == (ORANGE, BLUE, 0)
    assert rows_of(lower) == approx([row - 0.17 for row in range(10)])
    assert rows_of(higher) == approx([row + 0.17 for row in range(10)])
    assert [*lower.left, *higher.left] == approx([lead] * 20)
    for name in set(chart.y.names) & set(INPUTS[SHIFTS_WIN]):
        row, (path, _, *values) = chart.y.names.index(name), INPUTS[SHIFTS_WIN][name]
        ends = [worked_with(SHIFTS_WIN, path, value).advantage() or 0 for value in values]
        assert [lower.right[row], higher.right[row]] == approx(ends), name


def test_the_tornado_draws_the_inputs_that_matter_most_first(shifts_win):
    chart, lead = shifts_win["How sure"].charts[TORNADO], Clockwork(SHIFTS_WIN).advantage()
    ends = zip(chart.marks["If lower"].right, chart.marks["If higher"].right, strict=True)
    reaches = [max(abs(low - lead), abs(high - lead)) for low, high in ends]
    # A quarter more extra cases, or half an hour less, would leave no shift at all, and so lose the whole lead.
    assert chart.y.names[:3] == ["Extra cases a day", "Latest finish", "Cost to build a room"]
    assert reaches == sorted(reaches, reverse=True) and reaches[:3] == approx([lead, lead, 1_000_000])
    assert "Margin per case" not in chart.y.names


def test_what_each_half_hour_of_the_latest_finish_is_worth(shifts_win):
    chart, building = shifts_win["How sure"].charts[LATER_FINISH], Clockwork(SHIFTS_WIN).options()[-1]
    finishes = [clock(21 * 60 + 45 + 30 * step) for step in range(-4, 5)]
    best = [best_of(worked_with(SHIFTS_WIN, "need.latest_finish", at).options()) for at in finishes]
    gains = [option.value - building.value for option in best]
    others, own = chart.marks[""], chart.marks["Your limit, 21:45"]
    assert chart.x.names == finishes
    assert (own.colour, [*own.left, *own.right], list(own.top)) == (BLUE, approx([3.6, 4.4]), approx([gains[4]]))
    assert (others.colour, list(others.top)) == (GREY, approx(gains[:4] + gains[5:], abs=2))
    assert (chart.y.low, chart.y.high) == (0, approx(1.08 * max(gains)))
    assert chart.data.rows == [
        [at, step_name(option.first_step), exactly(option.value)] for at, option in zip(finishes, best, strict=True)
    ]
    assert chart.pointing_at(8, 1000) == f"23:45: Evenings alone, {roughly(best[8].value)}"
    assert chart.pointing_at(4, 1000) == f"21:45: Evenings alone, {roughly(best[4].value)}"
    assert gains[4] == gains[7] < gains[8]
    assert chart.caption == f"Finishing at 23:45 would add {roughly(gains[8] - gains[4])}."


def at_growth(study, rate):
    return worked_with(study, "outlook.growth_per_year", round(rate, 6))


def last_growth_with_the_same_step(study, direction):
    rate, step = study.scenario.outlook.growth_per_year, Clockwork(study).best().first_step
    while at_growth(study, rate + direction / 1000).best().first_step == step:
        rate += direction / 1000
    return f"{round(100 * rate, 1):g}%"


def loss(study, step, rate):
    worked = at_growth(study, rate)
    lost = worked.best().value - worked.best(after=step).value
    return roughly(lost) if lost > 0.5 else "nothing"


def growth_words(study):
    (words,) = (text for text in plan_command(study).texts() if "the best first step" in text and "growth" in text)
    return words


def losses(study, step):
    each = ((loss(study, step, rate), rate) for rate in (0.03, 0.12))
    return " and ".join(
        f"{amount} if growth turns out to be {rate:.0%}" for amount, rate in each if amount != "nothing"
    )


def test_the_range_of_growth_and_the_losses_at_half_and_double():
    low, high = (last_growth_with_the_same_step(CLOCKWORK, direction) for direction in (-1, 1))
    words = growth_words(CLOCKWORK)
    assert f"” stays the best first step for growth from {low} to {high} a year. " in words
    assert words.endswith(f"Another first step would have been better by {losses(CLOCKWORK, (1, True, False))}.")
    assert report(CLOCKWORK).under("What would turn it")[0] == words


def test_a_step_that_stays_the_best_says_where_its_size_changes():
    study = growing(0.09)
    said = re.findall(r"at ([\d.]+)%, open (\w+) evening", growth_words(study))
    evenings = [at_growth(study, float(rate) / 100).best().years[0].evening.days for rate, _ in said]
    assert said and [("no", "one", "two", "three")[days] for days in evenings] == [many for _, many in said]
    assert Clockwork(study).best().years[0].evening.days not in evenings


def test_a_step_that_builds_less_is_set_against_building_at_once():
    study = changed(CLOCKWORK, expansion={"build_cost_per_room": 3e6}, outlook={"build_months": 6})
    steps = Clockwork(study).best().first_step, Clockwork(study).best(shifts=False).first_step
    assert steps == ((0, True, False), (1, False, False))
    own, building = (losses(study, step) for step in steps)
    assert growth_words(study).endswith(
        f" Another first step would have been better by {own}. Starting by building alone would lose {building}."
    )


def test_growth_is_searched_eight_points_either_way():
    # A case that is sent away costs less than any way of doing it.
    study = changed(CLOCKWORK, outlook={"lost_per_case": 700})
    assert growth_words(study) == (
        "“Use today's rooms” stays the best first step for growth from -2% to 14% a year; nothing lower or higher was "
        "tried."
    )


def test_no_growth_has_no_half_or_double():
    highest = last_growth_with_the_same_step(growing(0), 1)
    assert growth_words(growing(0)) == (
        f"“Use today's rooms” stays the best first step for growth from -8% to {highest} a year; nothing lower was "
        "tried."
    )
