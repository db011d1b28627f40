"""The window, the commands, the report, the offer and the workbook, held to each other on random hospitals."""

import os
import re

import numpy as np
import pytest

from orcap_app import api
from orcap_app.files.studies import StudyFile
from orcap_app.study.recommendation import recommend
from tests.formulas import Spreadsheet
from tests.random_hospitals import KINDS, MODES, random_hospital
from tests.support import pdf_pages

SEEDS = range(int(os.environ.get("STORY_SEEDS", "1")))
SPEAKS_OF_A_SHIFT = "Who has said yes", "The terms ", "The shifts ", "Who would say yes", "in bonuses per shift"


def plain(text):
    return " ".join(text.split())


def amounts(text):
    return [
        int(sign.replace("−", "-") + digits.replace(",", "")) for sign, digits in re.findall(r"(−?)[£€$]([\d,]+)", text)
    ]


def commands_say(path, study):
    """The first line, the value of each option, and each shift that goes ahead."""
    if study.scenario.need is None:
        found = api.contract(path)
        goes_ahead = found.data["decision"] == "extend" and found.data["pays"]
        return found.summary.split("\n\n")[0], None, [found.data] * goes_ahead
    found = api.plan(path)
    options = found.data["options"]
    best = max((option for option in options if option["npv"] is not None), key=lambda option: round(option["npv"], 2))
    return found.summary.split("\n\n")[0], best["npv"], list(filter(None, (best["evening"], best["saturday"])))


def check_the_terms(shifts, first_page, offer):
    for shift in shifts:
        for text in (first_page, offer):
            percents = [float(each) for each in re.findall(r"([\d.]+)%", text)]
            assert pytest.approx(100 * shift["reliability"], abs=0.051) in percents
            # A bonus of 39.4999999999 is one of 39.50.
            assert {round(round(bonus, 6)) for bonus in shift["bonuses"].values() if bonus >= 0.5} <= set(amounts(text))
    hours = re.findall(r"\d\d:\d\d to \d\d:\d\d", offer)
    assert len(hours) == len(shifts) and all(each in first_page for each in hours)
    assert "not recommended" not in offer and "For the staff" in offer


def check_the_sums(report, sheet, value):
    computed, saved = sheet.formulas()
    assert computed and computed == pytest.approx(saved, abs=1e-3)
    if value is None:
        assert all(round(each) in amounts(report) for each in sheet.values_today().values())
        return
    assert max(sheet.values_today().values()) == pytest.approx(value)
    steps, totals = re.search(r"From the cases to the value(.*?)Value today((?: −?[£€$][\d,]+)+)", report).groups()
    totals = amounts(totals)
    assert np.reshape(amounts(steps), (-1, len(totals))).sum(axis=0) == pytest.approx(totals, abs=5)
    assert max(totals) == pytest.approx(value, abs=1)


def check_the_thresholds(study, evidence):
    def choice_with(swing, value):
        changed = study.with_value(f"scenario.{swing.key}", value)
        return recommend(changed, allow_provisional=True).outcome.first_step

    now = evidence.answer.outcome.first_step
    for swing in evidence.swings:
        if swing.flips_at is not None and re.search("_cost_|margin|premium", swing.key):
            assert choice_with(swing, swing.flips_at) == swing.flips_to and not swing.flips_to.decides_as(now)
            nearer = swing.flips_at + np.sign(swing.value - swing.flips_at) * min(
                0.02 * swing.size, abs(swing.value - swing.flips_at)
            )
            assert choice_with(swing, nearer).decides_as(now)
    if evidence.curves and (least := evidence.answer.break_even_reliability):
        ahead = evidence.curves.promises[evidence.curves.advantage >= 0]
        assert ahead.min() == pytest.approx(least, abs=0.011)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("mode", MODES)
def test_everything_tells_one_story(user_of, tmp_path, mode, kind, seed):
    study = random_hospital(mode, kind, seed)
    path, user = StudyFile.create(tmp_path / "copy.orcap", study).path, user_of(study)
    step = plain(user.document("Board report"))
    for name, button in (("board.pdf", "Save PDF…"), ("numbers.xlsx", "Save the numbers as a workbook…")):
        user.picks_file(tmp_path / name)
        user.click(button)
    evidence, sheet = user.page.result.evidence, Spreadsheet(tmp_path / "numbers.xlsx")
    pages = pdf_pages(tmp_path / "board.pdf")
    report = " ".join(pages)
    assert len(pages) <= 5 and step in pages[0] and step == plain(sheet.row("Recommendation", "Summary")[0].value)
    assert "ranking" not in report.replace("until staff", "")
    assert all(("Provisional" in page) == (kind == "unsurveyed") for page in pages)
    check_the_thresholds(study, evidence)
    if kind == "unsurveyed" and mode == "paper":
        return  # `contract` needs utilities.
    said, value, shifts = commands_say(path, study)
    assert plain(said) == step
    assert bool(shifts) == (kind not in ("building wins", "nothing pays")) or (mode, kind) == ("level", "nothing pays")
    check_the_sums(report, sheet, value)
    try:
        api.report(path, tmp_path / "offer.pdf", document="offer")
    except api.InputError as error:
        assert not shifts and "nothing to offer" in str(error)
        offer = None
    else:
        (offer,) = pdf_pages(tmp_path / "offer.pdf")
    if shifts:
        check_the_terms(shifts, pages[0], offer)
    else:
        assert not [words for words in SPEAKS_OF_A_SHIFT if words in pages[0]]
        assert offer is None or ("This draft is not recommended" in offer and "For the staff" not in offer)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(
    "change", [("scenario.category.0.evening", -70), ("scenario.expansion.build_cost_per_room", 1000)]
)
def test_an_agreed_offer_stays_as_agreed_and_both_documents_say_when_the_plan_differs(qapp, tmp_path, mode, change):
    def printed(study, document):
        path = StudyFile.create(tmp_path / "s.orcap", study.with_value("printing.sections", ())).path
        api.report(path, tmp_path / "out.pdf", document=document)
        return pdf_pages(tmp_path / "out.pdf")[0]

    agreed = random_hospital(mode, "agreed")
    changed = agreed.with_value(*change).with_value("scenario.category.0.saturday", -70)
    then, now = printed(agreed, "offer"), printed(changed, "offer")
    warning = re.search(r"Today's plan differs from what was agreed on 2 March 2026.*?until changed\. ", now)[0]
    assert now.replace(warning, "") == then and "Agreed on 2 March 2026" in then
    differs, board = warning.partition(" The agreed terms")[0], printed(changed, "board")
    hours = re.search(r"\d\d:\d\d to \d\d:\d\d", then)[0]
    assert hours in board.partition(f"{differs} The agreed terms stand until changed:")[2][:120]
    assert "as agreed on 2 March 2026" in printed(agreed, "board")
