"""The calls whose results each release promises, and their recorder. It uses only the public surface.

To record a release, run this file with that release's `orcap_app` first on the path:

    python tests/released/calls.py tests/released/1.2
"""

import contextlib
import io
import json
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from datetime import date
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

from orcap_app import api
from orcap_app.cli import main

SURVEY = "--rankings simulated-rankings.csv --cards cards.csv"
FIT = "fit simulated-rankings.csv --cards cards.csv"
STUDIES = ("format-1.orcap", "surveyed.orcap", "negotiated.orcap")
PLANS = ("paper.toml", "hospital.toml", "services.toml", *STUDIES)
COMMANDS_1_0 = (
    *(f"frontier {plan} --cases 4 6 --reliability 0.05 0.5 0.94" for plan in PLANS[1:4]),
    "frontier paper.toml --reliability 0.75",
    "frontier paper.toml --method paper --cases 3 --reliability 0.5 0.9",
    *(f"contract {plan}" for plan in PLANS),
    *(f"contract {plan} --reliability 0.75" for plan in PLANS),
    f"contract hospital.toml {SURVEY}",
    f"contract format-1.orcap {SURVEY} --reliability 0.9",
    *(f"{FIT} --method {method}" for method in ("logit", "ols", "linmap")),
    f"{FIT} --as-levels bonus --highest-is-best",
    "calibrate simulated-log.csv",
    "calibrate simulated-log.csv --column 'in=Wheels In' --column service= --unit minutes --dates day-first --grace 5",
    "calibrate simulated-log.csv --service General --room 'OR 1' --room 'OR 3' --since 2025-01-20 --until 2025-01-31",
    "simulate services.toml --days 500 --seed 2",
    "simulate services.toml --days 500 --wait-list-use 1",
    "simulate format-1.orcap --days 500",
    "report paper.toml -o board.pdf --paper Letter",
    "report format-1.orcap -o offer.pdf --document offer",
    "report negotiated.orcap -o numbers.xlsx",
    f"report hospital.toml -o offer.pdf --document offer {SURVEY}",
    "contract missing.toml",
    "frontier paper.toml --cases 2",
)
FUNCTIONS_1_0 = {
    "frontier": lambda: api.frontier(Path("paper.toml"), method="paper", cases=[4], reliability=[0.8]),
    "fit": lambda: api.fit("simulated-rankings.csv", "cards.csv", method="ols", as_levels=["reliability"]),
    "fit, by keyword": lambda: api.fit(rankings="simulated-rankings.csv", cards="cards.csv", highest_is_best=True),
    "contract": lambda: api.contract(
        plan="paper.toml", reliability=0.8, rankings="simulated-rankings.csv", cards="cards.csv"
    ),
    "report": lambda: api.report("paper.toml", output="o.pdf", document="offer", paper="A4"),
    "calibrate": lambda: api.calibrate(
        log="simulated-log.csv",
        columns={"out": "Wheels Out"},
        unit="minutes",
        grace=0,
        dates="month-first",
        services=["General"],
        rooms=["OR 1"],
        since=date(2025, 1, 13),
        until=date(2025, 2, 1),
    ),
    "simulate": lambda: api.simulate("hospital.toml", days=300, seed=5, wait_list_use=0.5),
}
LOG = "--log simulated-log.csv"
COMMANDS_1_1 = (
    *(f"plan {plan}" for plan in ("growth.toml", "own-rooms.toml", "hospital.toml", "agreed.orcap", "format-2.orcap")),
    "plan hospital.toml --win rota --confidence 0.8 --evenings-a-week 2",
    f"plan hospital.toml {SURVEY} --win 0.75 --cells ranks --column respondent=respondent",
    f"plan hospital.toml {LOG}",
    f"plan growth.toml {LOG} --turnover 20 --unit minutes --dates day-first --column service=",
    *(f"contract {plan}" for plan in ("growth.toml", "own-rooms.toml", "format-2.orcap")),
    "contract growth.toml --reliability 0.8",
    "contract agreed.orcap --win average",
    "frontier growth.toml --cases 3 5 --reliability 0.2 0.9",
    *(f"{FIT} --method {method}" for method in ("logit", "ols", "linmap", "hb")),
    f"{FIT} --column category= --cells ranks",
    "fit agreed.orcap",
    "calibrate simulated-log.csv --elective",
    "report growth.toml -o board.pdf",
    "report agreed.orcap -o offer.pdf --document offer --win rota --confidence 0.8",
    "report own-rooms.toml -o numbers.xlsx",
    "plan growth.toml --turnover 20",
    "fit simulated-rankings.csv",
)
UNSAID = {"columns": None, "cells": None, "sheet": None, "highest_is_best": False}
GOAL = {"win": "rota", "confidence": 0.8, "evenings_a_week": 2}
FUNCTIONS_1_1 = {
    "plan": lambda: api.plan(
        plan="hospital.toml",
        log=None,
        rankings=None,
        cards=None,
        unit=None,
        dates=None,
        turnover=None,
        **UNSAID,
        **GOAL,
    ),
    "contract, with a goal": lambda: api.contract("hospital.toml", reliability=0.9, **UNSAID, **GOAL),
    "report, with a goal": lambda: api.report("hospital.toml", "o.pdf", document="offer", **UNSAID, **GOAL),
    "fit of a study": lambda: api.fit("agreed.orcap", method="ols", **UNSAID),
    "calibrate, elective": lambda: api.calibrate("simulated-log.csv", elective=True, sheet=None),
}
AUDIT = "audit agreed.orcap simulated-shifts.csv"
ZONE = "--time-zone America/Chicago"
COMMANDS_1_2 = (
    *(f"plan {plan}" for plan in ("district.toml", "no-margin.toml", "level.toml", "signed-up.orcap")),
    f"plan small.toml --log simulated-log-utc.csv {ZONE} --shift-room 'OR 1' --shift-room 'OR 2' --shift-room 'OR 4'"
    " --shift-service General --shift-service Orthopaedics",
    "contract district.toml --shift saturday",
    "contract level.toml --shift evening --reliability 0.8",
    f"contract saturdays.toml {SURVEY}",
    "contract signed-up.orcap",
    FIT,
    "fit agreed.orcap --method ols",
    f"calibrate simulated-log-utc.csv {ZONE}",
    AUDIT,
    f"{AUDIT} --shift saturday -o audit.pdf",
    f"{AUDIT} --shift evening --shift-column Session --shift-value Evening --shift-value Day --until 2027-01-28",
    f"{AUDIT} --room 'OR 1' --room 'OR 2' --since 2027-01-11 --column 'in=Wheels In' --unit minutes --dates day-first",
    f"audit level.toml simulated-shifts-utc.xlsx --sheet Cases {ZONE}",
    "report signed-up.orcap -o offer.pdf --document offer",
    "collect signed-up.orcap --offer --host 127.0.0.1 --port 0",
    f"{AUDIT} --shift-column Session",
    "calibrate simulated-log-utc.csv",
)
FUNCTIONS_1_2 = {
    "plan, with rooms and services": lambda: api.plan(
        "small.toml",
        log="simulated-log-utc.csv",
        time_zone="America/Chicago",
        shift_rooms=["OR 2", "OR 3"],
        shift_services=["Orthopaedics", "Gynaecology"],
    ),
    "contract, for a Saturday": lambda: api.contract("level.toml", reliability=0.8, shift="saturday"),
    "calibrate, in a time zone": lambda: api.calibrate("simulated-log-utc.csv", time_zone="America/Chicago"),
    "audit": lambda: api.audit("agreed.orcap", "simulated-shifts.csv", rooms=["OR 1", "OR 2", "OR 3"]),
    "audit, by keyword": lambda: api.audit(
        study="agreed.orcap",
        log="simulated-shifts-utc.xlsx",
        output="audit.pdf",
        shift_column="Session",
        shift_values=["Saturday"],
        rooms=(),
        since=date(2027, 1, 5),
        until=date(2027, 1, 31),
        columns={"out": "Wheels Out"},
        unit="minutes",
        dates="day-first",
        sheet="Cases",
        time_zone="America/Chicago",
        shift="saturday",
    ),
}
SIGN_UP = {"id": "0123456789abcdef", "category": "Nurses", "a_month": {"evening": 2, "saturday": 0}}


def _calls(commands, functions):
    return (*(f"orcap {line}" for line in commands), *(f"api.{name}" for name in functions))


FUNCTIONS = FUNCTIONS_1_0 | FUNCTIONS_1_1 | FUNCTIONS_1_2
CALLS = {
    "1.0": _calls(COMMANDS_1_0, FUNCTIONS_1_0),
    "1.1": _calls(COMMANDS_1_1, FUNCTIONS_1_1),
    "1.2": _calls(COMMANDS_1_2, FUNCTIONS_1_2),
}


def lay_out(release, folder):
    shutil.copytree(release, folder, dirs_exist_ok=True)
    for study in (Path(__file__).parents[1] / "fixtures").glob("format-*.orcap"):
        shutil.copy(study, folder)


def collect_a_sign_up(study, *flags):
    """What `collect` prints, and its reply to one sign-up. It writes to the study, so it is given a copy."""
    command = [sys.executable, "-m", "orcap_app", "collect", shutil.copy(study, "copy.orcap"), *flags, "--json"]
    same_orcap = os.environ | {"PYTHONPATH": str(Path(api.__file__).parents[2])}
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=same_orcap) as server:
        try:
            printed = json.loads(server.stdout.readline())
            url = urlsplit(printed["url"])
            with contextlib.closing(HTTPConnection(url.netloc, timeout=30)) as phone:
                phone.request("POST", f"{url.path}answers", json.dumps(SIGN_UP), {"Content-Type": "application/json"})
                reply = json.load(phone.getresponse())
        finally:
            server.terminate()
    return printed | {"url": printed["url"].endswith("/"), "reply": reply}


def result(call):
    """The exit status and the JSON, less the time taken and the wording. The release's files must be at hand."""
    if call.startswith("api."):
        status, data = 0, FUNCTIONS[call.removeprefix("api.")]().data
    elif call.startswith("orcap collect"):
        status, data = 0, collect_a_sign_up(*shlex.split(call)[2:])
    else:
        with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(io.StringIO()):
            status = main([*shlex.split(call)[1:], "--json"])
        data = json.loads(out.getvalue() or "{}")
    if "compute_seconds" in data:
        data["compute_seconds"] = data["compute_seconds"] > 0
    if "reading" in data:
        data["reading"] = isinstance(data["reading"], list)
    if "file" in data:
        data["file"] = [data["file"], Path(data["file"]).read_bytes()[:2].decode()]
    return {"status": status, "data": data}


if __name__ == "__main__":
    release = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        lay_out(release, scratch)
        lines = [f"{json.dumps(call)}: {json.dumps(result(call))}" for call in CALLS[release.name]]
    (release / "results.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
