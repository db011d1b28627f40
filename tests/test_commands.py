"""The names here are promised to scripts: add to them, and never change them."""

import ctypes
import inspect
import json
import os
import subprocess
import sys

import pytest

from orcap_app import api
from orcap_app.cli import main
from orcap_app.exhibits.survey.export import cards_table, rankings_table
from orcap_app.files.studies import StudyFile
from orcap_app.report.spreadsheets import write_tables
from tests.support import EXAMPLES, ROOT, command, log_rows, pdf_pages, refusal, write_csv

PAPER = EXAMPLES / "paper.toml"
CONTRACT_KEYS = (
    "reliability bonuses no_bonus_reliability profit_per_shift bonus_cost_per_shift net_per_shift "
    "build_profit_per_shift decision npv_advantage break_even_years break_even_reliability bonus_pool_per_shift "
    "pays refused_by"
)
ARGUMENTS = {
    "plan": "plan log rankings cards columns unit dates turnover cells sheet highest_is_best",
    "frontier": "plan method cases reliability",
    "fit": "rankings cards method as_levels highest_is_best columns cells sheet",
    "contract": "plan reliability rankings cards columns cells sheet highest_is_best",
    "report": "plan output rankings cards document paper columns cells sheet highest_is_best",
    "calibrate": "log columns unit grace dates services rooms since until elective sheet",
    "audit": "study log output shift_column shift_values rooms since until columns unit dates sheet",
    "simulate": "plan days seed wait_list_use",
}


def has_keys(data, names):
    return set(names.split()) <= data.keys()


@pytest.fixture
def survey_files(tmp_path, surveyed):
    write_tables(tmp_path / "r.csv", [rankings_table(surveyed.deck, surveyed.responses)])
    write_tables(tmp_path / "c.csv", [cards_table(surveyed.deck)])
    return tmp_path / "r.csv", "--cards", tmp_path / "c.csv"


def test_the_public_functions_keep_their_arguments():
    assert {*ARGUMENTS, "Answer", "InputError"} <= set(api.__all__)
    for name, arguments in ARGUMENTS.items():
        assert " ".join(inspect.signature(getattr(api, name)).parameters).startswith(arguments)


def test_frontier(capsys):
    data, _ = command(capsys, "frontier", PAPER)
    assert len(data["points"]) == 594 and data["compute_seconds"] > 0
    (point,) = command(capsys, "frontier", PAPER, "--method", "paper", "--cases", 4, "--reliability", "75%")[0][
        "points"
    ]
    assert has_keys(point, "wait_days day_minutes cost_per_day profit_per_day efficient fits_in_day")
    assert (point["cases_per_room"], point["reliability"], len(point["room_load"])) == (4, 0.75, 5)
    assert point["start_minutes"][:2] == pytest.approx([0, 160 + 0.67449 * (60**2 + 8**2) ** 0.5], abs=0.01)


def test_the_published_contract_from_a_scenario_and_from_a_study(capsys, tmp_path, paper):
    data, _ = command(capsys, "contract", PAPER)
    assert has_keys(data, CONTRACT_KEYS) and "probability_extend" not in data
    assert (data["decision"], data["break_even_years"], set(data["bonuses"].values())) == ("extend", None, {0})
    assert (data["reliability"], data["net_per_shift"]) == pytest.approx((0.944311, 8450.89), rel=1e-6)
    assert command(capsys, "contract", StudyFile.create(tmp_path / "s.orcap", paper).path)[0] == data
    priced, _ = command(capsys, "contract", PAPER, "--reliability", 0.5)
    assert (priced["bonus_cost_per_shift"], priced["break_even_years"]) == pytest.approx((7256.86, 3.786), rel=2e-4)


def test_fit_and_contract_agree_on_rankings(capsys, survey_files):
    fits = command(capsys, "fit", *survey_files)[0]["categories"]
    assert has_keys(fits["Nurses"], "method respondents coefficients standard_errors log_likelihood")
    data, warnings = command(capsys, "contract", PAPER, "--rankings", *survey_files)
    own = fits["Surgeons"]["coefficients"]
    assert data["no_bonus_reliability"]["Surgeons"] == pytest.approx(0.5 - own["evening"] / own["reliability"])
    assert data["reliability_interval"][0] < data["reliability"] < data["reliability_interval"][1]
    assert 0.9 < data["probability_extend"] <= 1 and data["acceptance"].keys() == fits.keys()
    assert "Nurse managers" in warnings


def test_calibrate(capsys, tmp_path):
    log = write_csv(tmp_path / "log.csv", log_rows(10, [0, 170], rooms=4))
    data, _ = command(capsys, "calibrate", log, "--service", "A", "--since", "2025-01-13", "--grace", 240)
    assert (data["rows"], data["cases"], data["rooms"], data["days"], data["reliability"]) == (80, 20, 2, 5, 1)
    assert has_keys(data, "skipped cases_per_day in_room_mean_minutes in_room_sd_minutes turnover_median_minutes")
    assert has_keys(data, "first_case_on_time within_procedure_sd_minutes against_booked_sd_minutes overlaps")
    write_csv(log, [("Tag", "von", "bis"), ("03.04.2025", "8:00", "9:30")])
    columns = "--column", "date=Tag", "--column", "in=von", "--column", "out=bis"
    assert "--dates day-first" in refusal(capsys, "calibrate", log, *columns)
    data, _ = command(capsys, "calibrate", log, *columns, "--dates", "day-first")
    assert (data["in_room_mean_minutes"], data["rooms"], data["reliability"]) == (90, None, None)


def test_simulate(capsys):
    run = "simulate", PAPER, "--days", 2600, "--seed", 4, "--wait-list-use", 1
    data, _ = command(capsys, *run)
    assert data["wait_days"] == pytest.approx(0.547943, abs=0.02) and command(capsys, *run)[0] == data
    assert has_keys(data, "utilisation overtime_minutes reliability")
    for wait in (data, *data["services"].values()):
        assert has_keys(wait, "wait_days wait_days_interval wait_days_90th endless")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("frontier", PAPER, "--cases", 2), "at least 3 cases a room, or 36 rooms"),
        (("frontier", PAPER, "--reliability", 1), "from 0.01 to 0.99"),
        (("contract", "nowhere.toml"), "nowhere.toml: cannot be read"),
        (("contract", PAPER, "--cards", PAPER), "must be given together"),
        (("report", PAPER, "-o", "no/such/folder.pdf"), "cannot be written"),
        (("simulate", PAPER, "--days", 10**9), "from 100 to"),
        (("contrct",), "no such file or command"),
    ],
)
def test_bad_input_exits_2_with_the_cause(capsys, qapp, arguments, cause):
    assert cause in refusal(capsys, *arguments)


def test_a_report_needs_no_display(tmp_path):
    bare = {name: value for name, value in os.environ.items() if "DISPLAY" not in name and not name.startswith("QT_")}
    arguments = [sys.executable, "-m", "orcap_app", "report", PAPER, "-o", tmp_path / "r.pdf", "--json"]
    assert json.loads(subprocess.check_output(arguments, env=bare, cwd=ROOT)) == {"file": str(tmp_path / "r.pdf")}
    assert "94.4%" in pdf_pages(tmp_path / "r.pdf")[0]


def test_a_missing_qt_library_is_named_with_its_package(capsys, monkeypatch):
    def load(name):
        if "icccm" in name:
            raise OSError

    monkeypatch.setattr(sys, "platform", "linux")
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setattr(ctypes, "CDLL", load)
    assert main([]) == 2
    assert "sudo apt-get install libxcb-icccm4\n" in capsys.readouterr().err
