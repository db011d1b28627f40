import pytest
from pytest import approx

from orcap_app import api
from orcap_app.files.scenarios import read_scenario, write_scenario
from orcap_app.files.studies import StudyFile
from tests.support import FIXTURES, ROOT, command, pdf_pages, refusal

GROWTH, RELEASED = FIXTURES / "growth.toml", ROOT / "tests/released/1.0"
SURVEY = "--rankings", RELEASED / "simulated-rankings.csv", "--cards", RELEASED / "cards.csv"


@pytest.fixture
def edited(tmp_path):
    def write(*pairs, source=GROWTH):
        text = source.read_text()
        for old, new in zip(pairs[::2], pairs[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        (tmp_path / "s.toml").write_text(text)
        return tmp_path / "s.toml"

    return write


def test_plan(capsys, edited):
    data, warnings = command(capsys, "plan", GROWTH)
    assert (
        data["best"],
        [o["built_rooms"] for o in data["options"]],
        data["options"][2]["evening"],
        "under eleven hours" in warnings,
    ) == (
        0,
        [0, 1, 2],
        None,
        True,
    )
    evening = data["options"][0]["evening"]
    assert (evening["rooms"], evening["cases_per_room"], evening["longest_expected_minutes"]) == (4, 3, None)
    assert (evening["cases_per_day"], evening["start_minutes"][0]) == approx((5.5 * 150 / 85, 930))
    years = sum(260 / 1.077**year for year in range(1, 11))
    assert data["options"][0]["npv"] == approx((5.5 * 2750 - evening["cost_per_shift"]) * years)
    failing = command(capsys, "plan", edited('"any"', '"own"\nmost_evening_rooms = 3'))[0]["options"][0]
    assert (failing["npv"], failing["evening"]) == (None, None) and "finish at 23:40" in failing["reason"]


def test_the_contract_follows_the_plan(capsys, edited):
    options = command(capsys, "plan", GROWTH, *SURVEY)[0]["options"]
    data, _ = command(capsys, "contract", GROWTH, *SURVEY)
    assert (data["decision"], data["bonuses"]) == ("extend", options[0]["evening"]["bonuses"])
    assert data["npv_advantage"] == approx(options[0]["npv"] - options[-1]["npv"])
    assert data["reliability_interval"][0] <= data["reliability"] <= data["reliability_interval"][1]
    least = command(capsys, "contract", GROWTH)[0]["break_even_reliability"]
    assert [
        command(capsys, "contract", GROWTH, "--reliability", p)[0]["decision"] for p in (least, round(least - 0.01, 2))
    ] == ["extend", "build"]
    dearer = command(capsys, "contract", edited('"any"', '"any"\nevening_pay_premium = 0.3'))[0]
    assert (dearer["decision"], dearer["npv_advantage"]) == ("build", approx(10_985_815 - 11_635_644, abs=12_000))


@pytest.mark.parametrize(
    ("change", "decision", "words"),
    [
        (("extra_cases_per_day = 5.5", "extra_cases_per_day = 0"), "neither", "Use today's rooms"),
        (('"22:00"', '"16:30"'), "build", "No plan with an evening works"),
        (('"any"', '"any"\nevening_pay_premium = 0.6'), "build", "Build 2 rooms"),
    ],
)
@pytest.mark.usefixtures("few_resamples")
def test_a_plan_with_no_evening_is_reported_too(capsys, qapp, edited, tmp_path, change, decision, words):
    assert command(capsys, "contract", edited(*change), *SURVEY)[0]["decision"] == decision
    for name in ("r.pdf", "r.xlsx"):
        command(capsys, "report", edited(*change), "-o", tmp_path / name, *SURVEY)
    assert words in pdf_pages(tmp_path / "r.pdf")[0]


def test_from_a_raw_log_to_a_plan(capsys, data):
    found, _ = command(capsys, "plan", GROWTH, "--log", data / "case-logs/quarter_us_dates.csv")
    evening = found["options"][found["best"]]["evening"]
    assert (evening["longest_expected_minutes"], len(evening["procedures"])) == (120, 30)
    assert evening["finish_minutes"] <= 1320 and min(found["backtest"]["on_time"]) >= evening["reliability"] - 0.02
    answer = api.plan(GROWTH, log=data / "case-logs/vitaldb.csv", unit="seconds")
    assert "Tried on logged cases" in answer.summary and all(
        words in " ".join(answer.warnings) for words in ("782 cases not elective", "turnover")
    )


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (("latest_finish", "latest_finnish"), "Did you mean latest_finish"),
        (('"22:00"', '"10pm"'), "line 26: [need] latest_finish must be a 24-hour time"),
        (("extra_cases_per_day = 5.5", ""), "[need] needs extra_cases_per_day"),
        (("share = 0.3", "share = 30"), "[evening_pool] share must be at most 1"),
        (("arrivals_per_day = 70", "arrivals_per_day = 80"), "4 cases a room, or 27 rooms"),
        (("extra_cases_per_day = 5.5", "extra_cases_per_day = 5000"), "the limit is 500"),
    ],
)
def test_a_bad_need_is_named(capsys, edited, change, cause):
    assert cause in refusal(capsys, "plan", edited(*change))


def test_a_scenario_needs_a_shape_or_a_need(capsys, edited):
    assert "[need]" in refusal(capsys, "plan", RELEASED / "hospital.toml")
    assert "line 22: [expansion] rooms is missing" in refusal(
        capsys, "contract", edited("rooms = 2\n", "", source=RELEASED / "hospital.toml")
    )


def test_a_typed_evening_keeps_its_figures_and_gains_warnings(capsys, edited):
    warnings = command(capsys, "contract", RELEASED / "hospital.toml")[1]
    assert "ends after 23:00" in warnings and "52% of full day lists" in warnings and "charged" not in warnings
    six = edited("rooms = 2\ncases_per_room = 3", "rooms = 6\ncases_per_room = 1", source=RELEASED / "hospital.toml")
    data, warnings = command(capsys, "contract", six)
    assert data["npv_advantage"] == approx(18.0e6, rel=0.01)
    assert "charged for 6 rooms, but the extra cases need only 2" in warnings and "23:00" not in warnings


def test_a_plan_from_a_log_exports_whole(tmp_path):
    study = StudyFile.open(FIXTURES / "format-2.orcap").study
    assert (study.scenario.need.growth, study.scenario.day_ends.logged_days, study.agreement.plan.handover) == (
        0.15,
        30,
        "any",
    )
    assert (study.questions.must_win, study.questions.rota_confidence, study.estimator) == ("rota", 0.8, "hb")
    assert study.responses[-1].source == "phone"
    write_scenario(tmp_path / "s.toml", study.scenario)
    assert read_scenario(tmp_path / "s.toml")[0].scenario == study.scenario
