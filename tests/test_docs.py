"""The manual's commands and examples are run as they stand."""

import re
import shlex
import shutil
from importlib.util import find_spec

import pytest

import run
from orcap_app.cli import main
from orcap_app.files.scenarios import parse_scenario
from tests.benchmarks import paper_errors
from tests.support import ROOT

PAGES = {path: path.read_text("utf-8") for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}


def blocks(language):
    return [block for text in PAGES.values() for block in re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)]


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    for folder in ("docs/samples", "resources/examples"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("line", [line for block in blocks("sh") for line in block.splitlines()])
def test_a_command(line, checkout, qapp, capsys, monkeypatch):
    arguments = shlex.split(re.sub(r"^(python run\.py|orcap)", "", line), comments=True)
    if arguments and arguments[0] not in run.TASKS:
        assert main(arguments) == 0 and capsys.readouterr().out
        return
    # These would install, open a window or run this suite again; what they start must at least exist.
    started = []
    monkeypatch.setattr(run, "install", lambda extra: None)
    monkeypatch.setattr(run.subprocess, "call", lambda command, **_: started.append(command))
    assert not run.main(arguments) and started
    assert all(find_spec(command[command.index("-m") + 1]) for command in started if "-m" in command)


def test_the_python_example(checkout, capsys):
    (code,) = blocks("python")
    exec(code, {})
    assert "$705" in capsys.readouterr().out


def test_the_scenario_shows_every_key():
    text, waiting = blocks("toml")
    scenario = parse_scenario(text, ROOT).scenario
    with_a_list = re.sub(r"(backlog_cases|lost_per_case) = .*", "", text) + waiting
    for part in (
        parse_scenario(with_a_list, ROOT).scenario.waiting,
        scenario.hospital,
        scenario.expansion,
        scenario.day_ends,
        scenario.saturday,
        scenario.longer_lists,
        scenario.rented,
        scenario.outsourcing,
        scenario.outlook,
        *scenario.evening_pool,
        *scenario.category,
        *scenario.service,
    ):
        assert part.model_fields_set == set(type(part).model_fields)
    assert set(type(scenario.need).model_fields) - scenario.need.model_fields_set == {"growth"}


def test_the_table_of_the_paper_methods_errors_is_current():
    assert all(" | ".join(row) in PAGES[ROOT / "docs/model.md"] for row in paper_errors.rows(None))


def test_links_lead_somewhere():
    for page, text in PAGES.items():
        for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
            target = (page.parent / (name or page.name)).resolve()
            assert target.is_file(), f"{page.name}: {name}"
            assert not anchor or f"#-{anchor}\n" in PAGES[target].lower().replace(" ", "-"), f"{page.name}: {anchor}"
