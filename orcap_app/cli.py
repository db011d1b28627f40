"""The `orcap` command. Each subcommand but `collect` is the function of the same name in `orcap_app.api`."""

import argparse
import io
import json
import os
import sys
from datetime import date
from pathlib import Path

from orcap_app import __version__
from orcap_app.errors import InputError
from orcap_app.files.disk import exists
from orcap_app.files.tables.numbers import read_number
from orcap_app.planning.sources import KINDS
from orcap_app.progress import shown_on
from orcap_app.qt_libraries import missing_libraries

COMMANDS = ("plan", "frontier", "fit", "contract", "report", "calibrate", "audit", "simulate", "collect")
_LOG_ROLES = (
    "date, room, site, service, procedure, description, case, urgency, status, scheduled, "
    "scheduled_end, in, out, duration or booked"
)
_RANKING_ROLES = "respondent, category, question, order, card, rank or count"


def _number(text: str) -> float:
    try:
        return read_number(text, large=False)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _minutes(text: str) -> float:
    if text.rstrip().endswith("%"):
        raise argparse.ArgumentTypeError(f"“{text}” is a percentage, and not a number of minutes")
    return _number(text)


def _goal(text: str) -> str | float:
    return text.lower() if text.isalpha() else _number(text)


def _column(text: str) -> tuple[str, str]:
    role, equals, heading = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f'“{text}” must be ROLE=HEADER, such as in="Wheels In"')
    return role.strip().lower(), heading.strip()


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="orcap",
        usage="orcap [STUDY]\n       orcap COMMAND ...",
        description="Build operating rooms, or open them in the evening? With no command, orcap opens its window.",
    )
    parser.add_argument("--version", action="version", version=f"orcap {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND", prog="orcap")

    def command(
        name: str, purpose: str, subject: str = "plan", kind: str = "a scenario (.toml) or a study (.orcap)"
    ) -> argparse.ArgumentParser:
        own = commands.add_parser(
            name, help=purpose, description=purpose, argument_default=argparse.SUPPRESS, allow_abbrev=False
        )
        own.add_argument(subject, metavar=subject.upper(), help=kind)
        own.add_argument("--json", action="store_true", help="print one JSON object")
        return own

    plan = command("plan", "the best mix of extra shifts and new rooms for the extra demand")
    plan.add_argument("--log", metavar="FILE", help="take the hospital, the pools and the handover from this case log")
    plan.add_argument("--turnover", type=_minutes, metavar="MINUTES", help="default: as the log shows")
    for kind in ("room", "service"):
        purpose = f"a {kind} of the log that may work extra shifts; default: all in use"
        plan.add_argument(f"--shift-{kind}", dest=f"shift_{kind}s", action="append", metavar="NAME", help=purpose)

    frontier = command("frontier", "wait, reliability and profit")
    frontier.add_argument("--method", choices=("exact", "paper"), help="default: exact")
    frontier.add_argument("--cases", type=int, nargs="+", action="extend", metavar="N", help="cases a room")
    frontier.add_argument("--reliability", type=_number, nargs="+", action="extend", metavar="P", help="0.01 to 0.99")

    fit = command("fit", "utilities from rankings", "rankings", "a CSV file or a workbook, or a study (.orcap)")
    fit.add_argument("--cards", help="a table with a row per card; a study has its own")
    fit.add_argument("--method", choices=("logit", "ols", "linmap", "hb"), help="default: logit")
    fit.add_argument(
        "--as-levels", action="append", metavar="COLUMN", help="a coefficient per level of a numeric column"
    )

    contract = command("contract", "the best contract, and whether to extend or build")
    contract.add_argument("--reliability", type=_number, metavar="P", help="price this promise instead of the best")
    report = command("report", "the board report, its workbook, or the staff offer")
    report.add_argument("-o", "--output", required=True, metavar="FILE", help="a .pdf file, or .xlsx for the workbook")
    report.add_argument("--document", choices=("board", "offer"), help="default: board")
    report.add_argument("--paper", choices=("A4", "Letter"), help="default: the study's, or A4")
    for own in (plan, contract, report):
        own.add_argument("--rankings", metavar="FILE", help="fit utilities for the categories in this file")
        own.add_argument("--cards", metavar="FILE", help="the cards that were ranked")
        own.add_argument("--win", type=_goal, metavar="WHOM", help="average, rota, or a share such as 0.75")
        own.add_argument("--confidence", type=_number, metavar="P", help="that each rota fills; default: 0.9")
        own.add_argument("--evenings-a-week", type=_number, metavar="N", help="that a volunteer works; default: 1")

    calibrate = command("calibrate", "a hospital's figures from its case log", "log", "a CSV file or a workbook")
    audit = command("audit", "whether the promise to staff was kept", "study")
    audit.add_argument("log", metavar="LOG", help="the hospital's whole case log, as a CSV file or a workbook")
    audit.add_argument("-o", "--output", metavar="FILE", help="write the one-page audit to this .pdf file")
    audit.add_argument("--shift-column", metavar="HEADER", help="the column that marks the shift's cases")
    audit.add_argument(
        "--shift-value", dest="shift_values", action="append", metavar="TEXT", help="what it marks them with"
    )
    audit.add_argument("--room", dest="rooms", action="append", metavar="NAME", help="a room that the shift uses")
    for own in (fit, plan, contract, report):
        own.add_argument("--cells", choices=("ranks", "cards"), help="ranks or scores, lowest best; or cards in order")
        own.add_argument("--highest-is-best", action="store_true", help="the highest rank or score is best")
    for own in (contract, audit):
        own.add_argument("--shift", choices=[*map(str, KINDS)], help="default: the evening, if there is one")
    for own in (calibrate, audit, fit, plan, contract, report):
        roles = {calibrate: _LOG_ROLES, audit: _LOG_ROLES, plan: f"{_LOG_ROLES}; {_RANKING_ROLES}"}.get(
            own, _RANKING_ROLES
        )
        own.add_argument("--column", dest="columns", type=_column, action="append", metavar="ROLE=HEADER", help=roles)
        own.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook to read")
    for own in (calibrate, audit, plan):
        own.add_argument("--unit", choices=("minutes", "seconds", "hours"), help="of the log's durations")
        own.add_argument("--dates", choices=("day-first", "month-first"), help="for dates such as 03/04/2025")
        own.add_argument("--time-zone", metavar="NAME", help="the hospital's, such as Europe/Berlin, for times in UTC")
    calibrate.add_argument("--elective", action="store_true", help="leave out emergencies and add-ons")
    calibrate.add_argument("--grace", type=_minutes, metavar="MINUTES", help="this late is on time; default: 10")
    calibrate.add_argument("--day-end", metavar="HH:MM", help="when the lists' hours end; default: after eight hours")
    calibrate.add_argument("--service", dest="services", action="append", metavar="NAME", help="only this service")
    calibrate.add_argument("--room", dest="rooms", action="append", metavar="NAME", help="only this room")
    for own in (calibrate, audit):
        own.add_argument("--since", type=date.fromisoformat, metavar="YYYY-MM-DD", help="the first day to count")
        own.add_argument("--until", type=date.fromisoformat, metavar="YYYY-MM-DD", help="the last day to count")

    simulate = command("simulate", "waits under block time and the wait list")
    simulate.add_argument("--days", type=int, metavar="N", help="working days after the warm-up")
    simulate.add_argument("--seed", type=int, metavar="S", help="the same seed gives the same patients")
    simulate.add_argument("--wait-list-use", type=_number, metavar="SHARE", help="for every service, 0 to 1")

    collect = command("collect", "take answers from phones, until stopped", "study", "a study (.orcap)")
    collect.add_argument("--offer", action="store_true", help="ask who would work the offer, instead of the cards")
    collect.add_argument("--host", metavar="ADDRESS", help="one of this computer's; default: the likeliest network's")
    collect.add_argument("--port", type=int, metavar="N", help="default: 8427, or else any that is free")
    return parser


def _run(arguments: list[str]) -> int:
    options = vars(_parser().parse_args(arguments))
    name, as_json = options.pop("command"), options.pop("json", False)
    if "output" in options and (missing := missing_libraries(window=False)):
        raise InputError(missing)
    if name == "collect":
        from orcap_app.api._collect import collect

        collect(as_json=as_json, **options)
        return 0
    if "columns" in options:
        options["columns"] = dict(options["columns"])
    with shown_on(sys.stderr):
        from orcap_app import api

        answer = getattr(api, name)(**options)
    for warning in answer.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    print(json.dumps(answer.data, allow_nan=False) if as_json else answer.summary, flush=True)
    return 0


def _open_window(study: Path | None) -> int:
    # Started from a shortcut, there is no console, and the window has to say what is wrong.
    if study and sys.stderr and not exists(study):
        raise InputError(f"{study}: there is no such file or command. The commands are {', '.join(COMMANDS)}.")
    if missing := missing_libraries(window=True):
        raise InputError(missing)
    from orcap_app.ui.application import run

    return run(study)


def main(arguments: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would write a pipe or a file in the ANSI code page, which lacks most names' letters.
            as_asked = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if as_asked else "utf-8", errors="backslashreplace")
    try:
        if len(arguments) > 1 or (arguments and (arguments[0] in COMMANDS or arguments[0].startswith("-"))):
            return _run(arguments)
        return _open_window(Path(arguments[0]) if arguments else None)
    except InputError as error:
        print(f"orcap: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
