"""Where two figures differ for a reason, the page gives the reason. What is the same is shown once."""

import numpy as np
from pytest import approx

from orcap_app.exhibits.chart import Axis, Chart, Rule, bars
from tests.clockwork import Clockwork
from tests.printed.figures import amount
from tests.printed.reader import changed, example, on_screen, plan_command, report, spreadsheet
from tests.printed.studies import CLOCKWORK, growing


def test_typing_the_recommended_promise_says_why_it_costs_money(user_of):
    user = user_of(study := example("district"))
    chart = on_screen(user, "Terms").charts["What each promise is worth, against no extra shift"]
    best = plan_command(study).data
    line, mark = chart.marks["Value today"], chart.marks["Recommended"]
    assert mark.y[0] == line.y[list(line.x).index(mark.x[0])]
    user.type("questions.promised_reliability", f"{100 * mark.x[0]:.0f}")
    (note,) = (note for note in on_screen(user, "Terms").notes if "fixed" in note)
    fixed = plan_command(user.study).data
    lost = best["options"][best["best"]]["npv"] - fixed["options"][fixed["best"]]["npv"]
    said = note.partition("is worth ")[2].removesuffix(" more for that.")
    assert note.startswith(
        "The terms that are fixed are the recommended ones, but fixing them holds them in every year."
    )
    assert lost > 500 and abs(amount(said) - lost) <= 500 and chart.caption.endswith(f"which adds {said}.")


def test_a_plan_that_drops_its_shift_is_not_charged_with_the_loss_of_never_building(user_of):
    def with_rooms_at(cost):
        return growing(0.1, expansion={"build_cost_per_room": cost}, saturday=None, outlook={"build_months": 0})

    cheaper = Clockwork(with_rooms_at(450_000))
    assert not cheaper.best().lines["Staffing the extra shifts"] and cheaper.advantage() < -2e6
    study = with_rooms_at(600_000)
    lead, user = Clockwork(study).advantage(), user_of(study)
    tornado = on_screen(user, "How sure").charts["Gain over the best plan with no shifts, as each input moves"]
    assert tornado.data.row("Cost to build a room")[1] == "no shift"
    assert min(tornado.marks["If lower"].right) == 0 == min(tornado.marks["If higher"].right)
    line = on_screen(user, "Terms").charts["What each promise is worth, against no extra shift"].marks["Value today"]
    assert np.isnan(line.y[0]) and np.nanmin(line.y) >= 0 and np.nanmax(line.y) == approx(lead)


def test_the_terms_give_the_average_members_promise_beside_their_own(user_of):
    user = user_of(example("hospital"))
    user.go("Staff", "Team")
    average = user.page.view.rows[0]["prices"].rows[0][-1].partition(" (")[0]
    table = on_screen(user, "Terms").tables["Terms by category"]
    assert abs(amount(table.by_label("No bonus from")["Surgeons"]) - amount(average)) > 0.05
    assert f"volunteers for the rota, and differs from the average member's: surgeons, {average};" in table.caption


def test_when_nothing_pays_there_is_one_course():
    study = changed(CLOCKWORK, outlook={"lost_per_case": 700})
    page = report(study)
    assert page.tables["The options"].labels == ["Do nothing (best)"]
    assert page.tables["The options"].caption.endswith(
        "“A mix of both”, “Shifts, never build” and “Build only” would be the same as “Do nothing”."
    )
    assert page.tables["From the cases to the value"].headings == ["", "Do nothing"]
    assert list(spreadsheet(study).values_today()) == ["Do nothing"]


def test_bars_of_no_height_make_no_chart():
    def chart(heights):
        return Chart("", Axis(""), Axis(""), [bars("", [1, 2], heights, 0.8), Rule("Limit", 1)])

    assert chart([0, 0]).is_empty and chart([np.nan, 0]).is_empty and not chart([0, -3]).is_empty
