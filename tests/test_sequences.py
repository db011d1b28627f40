"""Whatever has been answered, agreed and edited, every command and document works, and keeps faith with the staff.

`SEQUENCE_SEEDS=100` tries so many histories. The checks read the stored answers and the printed words, and use none of
orcap's own rules.
"""

import json
import os
import re
from collections import defaultdict

import pytest

from orcap_app import api
from orcap_app.errors import InputError
from orcap_app.exhibits.offers.notice import present_notice
from orcap_app.files.studies import StudyFile
from orcap_app.phones.ballot import OfferBallot
from orcap_app.phones.page import ranking_page
from orcap_app.report.board import board_report
from orcap_app.report.evidence import gather
from orcap_app.report.workbook import workbook_tables
from tests.printed.reader import Page, offer
from tests.sequences import history, starting_studies

SEEDS, STEPS = int(os.environ.get("SEQUENCE_SEEDS", 4)), 6


@pytest.fixture(scope="module")
def studies(paper):
    return starting_studies(paper)


def rounds_of(study):
    """By (kind, category): each shift that enough of it have answered about, with their answers, the latest last."""
    rounds = defaultdict(list)
    for each in study.sign_ups:
        for kind, a_month in each.a_month:
            rounds[each.offer, kind, each.category].append(a_month)
    heads = {category.name: category.headcount or 10 for category in study.scenario.category}
    found = defaultdict(list)
    for known in study.offers:
        for (key, kind, name), answers in rounds.items():
            if key == known.id and len(answers) >= min(5, heads[name] / 2):
                found[kind, name].append((known.shift(kind), answers))
    return found


def last_rounds(study):
    return {key: rounds[-1] for key, rounds in rounds_of(study).items()}


def confirms(asked, answers, shift, category):
    return (
        sum(answers) >= shift["rooms"] * len(shift["days"]) * 52 / 12 * category.staff_per_room - 1e-6
        and set(shift["days"]) <= set(asked.days)
        and shift["finish_minutes"] <= asked.home_by + 0.5
        and shift["reliability"] >= asked.reliability
        and shift["bonuses"].get(category.name, 0) >= dict(asked.bonuses).get(category.name, 0) - 0.5
    )


def check_that_noes_stand(study, plan):
    """No year may need more than there would be if everyone who has not said no worked every shift."""
    best, staff = plan["options"][plan["best"]], {category.name: category for category in study.scenario.category}
    for (kind, name), (_, answers) in last_rounds(study).items():
        unasked = max((staff[name].headcount or 0) - len(answers), 0)
        # Those who were not asked may be keener than those who were, but not by 35 points.
        most = sum(answers) + 4 * unasked * min(sum(answers) / 4 / len(answers) + 0.35, 1)
        for shift in filter(None, (year[kind] for year in best.get("years", [best]))):
            assert shift["rooms"] * len(shift["days"]) * 52 / 12 * staff[name].staff_per_room <= most + 1e-6


def check_that_only_fair_yeses_confirm(study, summary, plan):
    best, rounds = plan["options"][plan["best"]], rounds_of(study)
    for kind, label in (("evening", "Evenings"), ("saturday", "Saturdays")):
        if f"{label}: confirmed" in summary:
            shift = next(year[kind] for year in best.get("years", [best]) if year[kind])
            for category in study.scenario.category:
                assert any(confirms(*each, shift, category) for each in rounds[kind, category.name])
        if any(answered == kind for answered, _ in rounds):
            assert f"{label}: predicted" not in summary


def check_that_phones_show_the_printed_offer(study):
    if (notice := present_notice(study)) is None:
        with pytest.raises(InputError, match=r"nothing to offer|no timetable"):
            offer(study)
        return
    html, paper = ranking_page(OfferBallot.of(study, notice), served=True), offer(study)
    phone = json.loads(re.search(r'type="application/json">(.*?)</script>', html, re.DOTALL)[1])
    assert (phone["title"], phone["mark"]) == (paper.texts("title")[0], paper.mark)
    assert phone["cautions"] == paper.texts("warning")
    promises = paper.tables["What we promise"]
    for column, shift in enumerate(phone["shifts"]):
        assert shift["title"].lower() in paper.headline.lower()
        for category, lines in zip(phone["categories"], shift["lines"], strict=True):
            row = f"Bonus a shift: {category['name']}"
            assert (promises.row(row)[column] if row in promises.labels else "no bonus") in lines[0]
            assert (
                promises.row("Hourly pay")[column].removesuffix(" more").replace("as on a day list", "pay,") in lines[0]
            )


def check_the_documents(study):
    try:
        evidence = gather(study)
    except InputError as error:
        assert re.search("Change them|does not work", str(error))
        return
    for page in Page(board_report(evidence).blocks), Page(workbook_tables(evidence)):
        words = " ".join(
            [*page.texts(), *(cell for table in page.tables.values() for row in table.rows for cell in row)]
        )
        if any(
            len(answers) < 5 for (kind, _), (_, answers) in last_rounds(study).items() if kind in study.scenario.kinds
        ):
            assert not re.search(
                r"\d of \d+ (asked|[a-z ]+ said)|confirmed by|[Ff]ew perfusionists|many perfusionists", words
            )


@pytest.mark.usefixtures("few_resamples")
@pytest.mark.parametrize("seed", range(SEEDS))
def test_any_history(studies, seed, tmp_path):
    for study in history(studies, seed, STEPS):
        path = StudyFile.create(tmp_path / "study.orcap", study).path
        assert StudyFile.open(path).study == study
        assert api.contract(path).summary
        if study.scenario.need and study.questions.course is None:
            plan = api.plan(path)
            check_that_noes_stand(study, plan.data)
            check_that_only_fair_yeses_confirm(study, plan.summary, plan.data)
        check_that_phones_show_the_printed_offer(study)
    check_the_documents(study)
