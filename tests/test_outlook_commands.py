"""The commands on a plan with some evenings, Saturdays and an outlook."""

import re
from datetime import date, datetime, timedelta

import numpy as np
import pytest
from pytest import approx

from orcap_app import api
from orcap_app.files.scenarios import read_scenario, write_scenario
from orcap_app.files.studies import StudyFile
from orcap_app.planning.logs.calibration import Calibration
from orcap_app.planning.logs.shift_log import ShiftLog
from orcap_app.planning.rooms.shift_replay import check_shift
from orcap_app.study.cards.hours import with_draft_followed
from orcap_app.study.logged import logged_figures, with_figures
from orcap_app.study.offers.agreement import agreement_of, with_agreement
from orcap_app.study.recommendation import recommend
from orcap_app.study.uncertainty import uncertainty
from survey.rankings import Response
from survey.synthetic import simulate_rankings
from tests import busy_hospital
from tests.support import FIXTURES, command, load_log, refusal, write_csv

DISTRICT = FIXTURES / "district.toml"


@pytest.fixture
def edited(tmp_path):
    def edited(*changes):
        text = DISTRICT.read_text(encoding="utf-8")
        for old, new in zip(changes[::2], changes[1::2], strict=True):
            assert old in text
            text = text.replace(old, new, 1)
        (tmp_path / "s.toml").write_text(text, encoding="utf-8")
        return tmp_path / "s.toml"

    return edited


def test_plan_gives_the_four_courses_year_by_year(capsys):
    data = command(capsys, "plan", DISTRICT)[0]
    mix = data["options"][data["best"]]
    assert [(o["course"], o["built_rooms"]) for o in data["options"]] == [
        ("mix", 3),
        ("never_build", 0),
        ("build_only", 4),
        ("nothing", 0),
    ]
    assert (mix["evening"]["days"], mix["saturday"]["days"]) == (["Tue"], ["Sat"])
    assert mix["evening"].keys() == mix["saturday"].keys() and mix["years"][0]["evening"] == mix["evening"]
    assert [year["extra_cases_per_day"] for year in mix["years"][:3]] == approx([3.75, 5.1405, 4.1727], abs=1e-4)
    nothing = data["options"][3]
    assert sum(year["cash"] / 1.035**at for at, year in enumerate(nothing["years"], 1)) == approx(nothing["npv"])
    assert data["growth_range"]["lowest"] < 0.03 < data["growth_range"]["highest"]
    assert api.plan(DISTRICT).summary.startswith(
        "Open one evening and Saturdays now; order one room within 6 months, for £4.5"
    )


def test_contract_describes_either_shift(capsys, edited):
    evening, saturday = (command(capsys, "contract", DISTRICT, *flag)[0] for flag in ((), ("--shift", "saturday")))
    assert (evening["shift"], evening["reliability"], evening["decision"]) == ("evening", 0.95, "extend")
    assert (saturday["reliability"], saturday["bonuses"]["Surgeons"]) == (0.83, approx((45 - 83.5 * 0.33) / 0.04))
    priced = command(capsys, "contract", DISTRICT, "--shift", "saturday", "--reliability", "0.8")[0]
    assert priced["bonuses"] == approx({"Surgeons": (45 - 83.5 * 0.3) / 0.04, "Nurses": (30 - 93.8 * 0.3) / 0.1})
    alone = edited('["Tue", "Wed", "Thu"]', "[]", 'latest_finish = "21:00"', "")
    assert command(capsys, "contract", alone)[0]["shift"] == "saturday"
    assert "permits no evenings" in refusal(capsys, "contract", alone, "--shift", "evening")
    assert "no [saturday]" in refusal(capsys, "contract", FIXTURES / "growth.toml", "--shift", "saturday")


def test_a_hospital_with_no_margin_gets_costs(edited):
    answer = api.plan(
        edited("margin_per_case = 2200", "margin_per_case = 0", "[outlook]", "[outlook]\nlost_per_case = 3500")
    )
    (row,) = (line for line in answer.summary.splitlines() if "(best)" in line)
    # The reference values, over 8.317 discounted years and 17,060 discounted extra cases.
    costs, saves = (float(each.replace(",", "")) for each in re.findall(r"£(\d+,\d+,000)", row))
    assert (costs, saves) == pytest.approx((26.9e6, 31.6e6), abs=50_000)
    assert "£3.23 million" in row and "£3.80 million" in row
    assert "pays" not in " ".join([answer.summary, *answer.warnings])


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"Thu"]', '"Thurx"]', "[need] evenings holds “Thurx”"),
        ('"Thu"]', '"Sat"]', "[saturday] section"),
        ('"Thu"]', '"tuesday"]', "names a day twice"),
        ('["Tue", "Wed", "Thu"]', '"Tue"', "evenings must be a list"),
        ('latest_finish = "21:00"', "", "needs latest_finish"),
        ('latest_finish = "17:00"', 'latest_finish = "5:00"', "[saturday] latest_finish (05:00) must be after start"),
        ("horizon_years = 10", "horizon_years = 7.5", "horizon_years must be 1 to 30 whole years"),
        ("horizon_years = 10", "horizon_years = inf", "horizon_years must be 1 to 30 whole years"),
        ("growth_per_year = 0.03", "growth_per_year = 3", "[outlook] growth_per_year"),
        ("growth_per_year = 0.03", "growth_per_year = 0.5", "Lower growth_per_year"),
        ("[outlook]", "[outlook]\nlost_per_case = 0", "[outlook] lost_per_case"),
        ("margin_per_case = 2200", "margin_per_case = 0", "lost_per_case"),
        ('day_end = "17:00"', 'day_end = "05:00"', "day_end, 05:00"),
        ("backlog_years = 2", "backlog_years = 0", "[outlook] backlog_years"),
    ],
)
def test_bad_input_names_its_key(capsys, edited, old, new, words):
    assert words in refusal(capsys, "plan", edited(old, new))


@pytest.mark.parametrize("evenings", [None, (), ("Thu", "Mon")])
def test_an_exported_scenario_reads_back(district, tmp_path, evenings):
    scenario = district.with_value("scenario.need.evenings", evenings).scenario
    write_scenario(tmp_path / "s.toml", scenario)
    assert read_scenario(tmp_path / "s.toml")[0].scenario == scenario


def test_a_saturday_is_checked_agreed_and_resampled(district):
    study = with_draft_followed(district)
    assert (
        study.deck.terms == ("evening", "saturday", "reliability", "bonus")
        and study.deck_plan.saturday_hours == "08:30–17:00"
    )
    rankings = simulate_rankings(study.deck, np.array([-37.1, -45, 83.5, 0.04]), 30, np.random.default_rng(0))
    study = study.with_responses(
        Response(str(n), study.deck.id, "Surgeons", r, "simulated") for n, r in enumerate(rankings)
    )
    saturday = recommend(study).about("saturday")
    fit = saturday.surveys["Surgeons"].fit.coefficients
    bonus = saturday.contract.bonuses["Surgeons"]
    assert bonus == approx((-fit[1] - fit[2] * (saturday.contract.reliability - 0.5)) / fit[3])
    spread = uncertainty(saturday, times=40).bonuses["Surgeons"]
    assert np.nanquantile(spread, 0.1) < bonus < np.nanquantile(spread, 0.9)
    shift = saturday.planned.shift
    check, full = check_shift(shift)
    assert min(full.on_time) >= shift.reliability - 0.008 and check.cost_per_day.value == approx(
        shift.staffing_cost, rel=0.01
    )
    agreed = agreement_of(saturday, date(2027, 1, 1))
    assert (agreed.days, agreed.evening_start, agreed.plan.handover) == (("Sat",), "08:30", None)


def test_fewer_evenings_than_permitted_are_those_whose_rooms_come_free_first(growth, tmp_path):
    log = load_log(write_csv(tmp_path / "log.csv", busy_hospital.rows(120))).cases
    study = with_figures(
        growth, logged_figures(ShiftLog(Calibration(log.planned()), log, busy_hospital.MAIN), growth.scenario)
    )
    need = {"extra_cases_per_day": 0.05, "latest_finish": "22:00", "evenings": ["Thu", "Mon"], "fullest_day_rooms": 0.5}
    answer = recommend(study.with_value("scenario.need", need))
    assert answer.planned.shift.days == ("Mon",) and [day.name for day in answer.backtest.weekdays] == ["Mon"]
    thursdays = recommend(study.with_value("scenario.need", need | {"evenings": ["Thu"]}))
    shifts = (each.planned.shift.shape.at(0.5, ()) for each in (answer, thursdays))
    assert np.diff([shift.opens for shift in shifts]) > 60


def test_fit_keeps_the_names_that_a_shift_of_three_levels_had_and_adds_the_plans(district, tmp_path):
    deck = with_draft_followed(district).deck
    rankings = simulate_rankings(deck, np.array([-37.1, -45, 83.5, 0.04]), 20, np.random.default_rng(0))
    ranks = write_csv(tmp_path / "ranks.csv", [deck.labels, *rankings])
    rows = sorted(
        (("Day", "Evening", "Saturday")[int(c.levels[0] + 2 * c.levels[1])], c.label, *c.levels[2:]) for c in deck.cards
    )
    worded = write_csv(tmp_path / "worded.csv", [("shift", "card", "reliability", "bonus"), *rows[::-1]])
    coded = write_csv(tmp_path / "coded.csv", [("card", *deck.terms), *((c.label, *c.levels) for c in deck.cards)])
    found, plain = (api.fit(ranks, cards).data["categories"]["All"]["coefficients"] for cards in (worded, coded))
    assert {term: found[term] for term in plain} == approx(plain) and found["shift=Day"] == approx(-plain["saturday"])


def test_both_shifts_are_agreed_and_each_is_audited(district, capsys, tmp_path):
    study = with_agreement(recommend(district), date(2027, 1, 1))
    random, rows = np.random.default_rng(0), [("Date", "Room", "Scheduled", "In", "Out")]
    for week, room in np.ndindex(40, 2):
        day, free = datetime(2027, 1, 2) + timedelta(weeks=week), 0
        for start in (510, 615, 710):
            begins = max(start, free)
            free = begins + round(60 * random.lognormal(0, 0.15))
            rows.append((f"{day:%F}", room, *(f"{day + timedelta(minutes=at):%R}" for at in (start, begins, free))))
    arguments = "audit", StudyFile.create(tmp_path / "s.orcap", study).path, write_csv(tmp_path / "log.csv", rows)
    found = command(capsys, *arguments, "--shift", "saturday")[0]
    assert (found["verdict"], found["days"], found["cases"], found["handover"]) == ("kept", 40, 240, None)
    assert study.agreement.days == ("Tue",) and "17:00" in refusal(capsys, *arguments)
