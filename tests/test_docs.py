"""The manual's commands and examples are run as they stand."""

import re
import shlex
import shutil
from importlib.util import find_spec

import pytest

import run
from orcap_app import api
from orcap_app.cli import main
from orcap_app.files.scenarios import parse_scenario
from orcap_app.ui import workspace
from tests.benchmarks import paper_errors
from tests.manual import glossary
from tests.manual.camera import FOLDER
from tests.manual.pictures import PICTURES
from tests.support import PACKAGES, ROOT

PAGES = {path: path.read_text("utf-8") for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}
PICTURE = r"!\[[^]]*\]\(([^)]*)\)"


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


def test_the_readme_leads_to_every_page():
    assert all(f"(docs/{page.name})" in PAGES[ROOT / "README.md"] for page in (ROOT / "docs").glob("*.md"))


def test_the_glossary_is_that_of_the_help_window():
    assert PAGES[glossary.PAGE] == glossary.page(), "run `python run.py manual`"


def test_the_pictures_are_those_that_the_command_makes():
    shown = {(page.parent / name).resolve() for page, text in PAGES.items() for name in re.findall(PICTURE, text)}
    assert shown == {FOLDER / f"{name}.png" for name in PICTURES} == set(FOLDER.glob("*.png"))


@pytest.mark.parametrize("guide", ["tutorial", "survey", "plan", "report", "audit"])
def test_what_a_guide_has_in_bold_is_a_page_or_words_of_the_product(guide):
    source = "".join(path.read_text("utf-8") for path in (PACKAGES / "orcap_app").rglob("*.py")).replace("&", "")
    pages = {f"{tab} > {page}" for tab, named in workspace.PAGES.items() for page in named}
    composed = {"Add set"}
    bold = re.findall(r"\*\*(?:File > )?(.+?)\*\*", " ".join(PAGES[ROOT / f"docs/{guide}.md"].split()))
    assert [name for name in bold if name not in pages | composed and not re.search(f'"{name}…?"', source)] == []


def number(text):
    """A figure or a sum, as the manual writes it."""
    signs = {"£": "", ",": "", "%": "/100", "×": "*", "÷": "/", "−": "-"}
    return eval(text.translate(str.maketrans(signs)), {})


def test_the_year_by_hand_adds_up_and_is_what_orcap_gives():
    text = " ".join(PAGES[ROOT / "docs/one-year.md"].split())
    sums = re.findall(r"([(£\d][\d£,.%×÷−+() ]*) = \*\*(.+?)\*\*", text)
    assert len(sums) == text.count(" = ")
    for working, result in sums:
        assert number(working) == pytest.approx(number(result), rel=1e-6), working

    answer = api.plan(ROOT / "docs/one-year.toml").data
    best, nothing = answer["options"][answer["best"]], answer["options"][-1]
    (year,), evening = best["years"], best["evening"]
    assert (evening["days"], evening["rooms"], evening["bonuses"]["Nurses"]) == (["Tue"], 5, 0)
    assert (evening["start_minutes"][0], evening["finish_minutes"]) == (18 * 60, 22 * 60)
    given = [
        year["extra_cases_per_day"],
        answer["sources"]["spare_time"]["most_per_year"] / 250,
        evening["cases_per_day"],
        100 * evening["reliability"] - 60,
        evening["bonuses"]["Surgeons"],
        evening["cost_per_shift"],
        year["cash"],
        best["npv"],
        nothing["npv"],
        best["npv"] - nothing["npv"],
    ]
    by_hand = [pytest.approx(number(result), rel=1e-6) for _, result in sums]
    assert [figure for figure in given if figure not in by_hand] == []
