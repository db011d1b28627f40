import re

import openpyxl
import pytest
import scipy.stats
from pypdf import PdfReader
from PySide6.QtGui import QFontMetrics

from orcap_app import __version__, api
from orcap_app.files.examples import example
from orcap_app.files.studies import StudyFile
from orcap_app.report.board import board_report
from orcap_app.report.drawing import font
from orcap_app.report.evidence import gather
from orcap_app.report.layout import Printout
from orcap_app.report.output import write_pdf
from orcap_app.report.session_papers import session_papers
from orcap_app.study.recommendation import recommend
from tests.support import AWKWARD_NAMES, command, pdf_pages, with_awkward_names

POINTS = {"A4": (595, 842), "Letter": (612, 792)}


@pytest.fixture
def printed(qapp, tmp_path):
    def write(study, name="out.pdf", **options):
        api.report(StudyFile.create(tmp_path / "s.orcap", study).path, tmp_path / name, **options)
        return tmp_path / name

    return write


@pytest.mark.parametrize("size", POINTS)
def test_the_published_case_in_print(printed, paper, size):
    path = printed(paper, paper=size)
    pages = pdf_pages(path)
    for words in ("Extend hours", "94.4%", "no bonus", "$8,451", "$9,835", paper.scenario.hospital.name):
        assert words in pages[0]
    assert all(words in " ".join(pages) for words in ("$1,613", "$504", "$7,257", "Assumptions", "Limits", "Method"))
    for number, (text, page) in enumerate(zip(pages, PdfReader(path).pages, strict=True), 1):
        assert f"{number} of {len(pages)}" in text and __version__ in text and "xample figures" in text
        assert (page.mediabox.width, page.mediabox.height) == pytest.approx(POINTS[size], abs=1)
        assert not page.images


def test_only_the_chosen_sections_are_printed(printed, paper):
    assert len(pdf_pages(printed(paper.with_value("printing.sections", ())))) == 1
    text = " ".join(pdf_pages(printed(paper.with_value("printing.sections", ("method",)))))
    assert "Limits" in text and "Assumptions" not in text


def test_page_one_stays_one_page_with_many_categories(printed, paper):
    study = paper.with_value("printing.sections", ())
    for number in range(10):
        study = study.with_row("scenario.category", paper.scenario.category[2].changed(name=f"Group {number}"))
    (page,) = pdf_pages(printed(study, paper="Letter"))
    assert "Group 9" in page and "What would turn it" in page


def test_page_one_names_the_example_values_that_are_left(printed, paper):
    study = paper.changed(origins=(("scenario.expansion.evening_setup_cost", "example"),))
    assert "Still at example values: set-up cost ($0)." in pdf_pages(printed(study))[0]


def test_an_example_that_sets_the_days_capacity_is_named_beside_the_main_ones(printed, growth):
    left = "scenario.hospital.margin_per_case", "scenario.need.fullest_day_rooms"
    first = pdf_pages(printed(growth.changed(origins=tuple((path, "example") for path in left))))[0]
    assert "still examples: margin per case. Still at example values: lists could fill to (85%)." in first


def test_a_survey_gives_a_chance_and_simulated_rankings_are_marked(printed, surveyed):
    pages = pdf_pages(printed(surveyed))
    assert (
        "Extending wins in" in pages[0] and "of 14 nurse managers (" in pages[0] and "; the rota needs 10." in pages[0]
    )
    assert all("simulated rankings" in page.lower() for page in pages)


def test_a_report_with_no_contract_names_who_refuses(printed, paper):
    study = paper.with_value("scenario.category.1.bonus", -1).with_value("scenario.category.1.reliability", 1)
    assert re.search(r"Build.*Nurses", pdf_pages(printed(study))[0])
    with pytest.raises(api.InputError, match="nothing to offer"):
        printed(study, document="offer")


def test_block_time_goes_into_the_report(printed):
    study = example("services").with_value("questions.simulated_days", 300)
    text = " ".join(pdf_pages(printed(study.with_value("printing.sections", ("block_time",)))))
    assert all(service.name in text for service in study.scenario.service)


@pytest.mark.parametrize("size", POINTS)
@pytest.mark.parametrize("cases", [3, 12])
def test_the_offer_is_one_page_with_no_margins(printed, surveyed, size, cases):
    study = surveyed.with_value("scenario.expansion.cases_per_room", cases)
    (page,) = pdf_pages(printed(study, document="offer", paper=size))
    bonus = recommend(study).contract.bonuses["Surgeons"]
    assert all(words in page for words in ("15:30", f"{cases} cases", "nine days out of ten", "audit"))
    assert set(re.findall(r"\$[\d,]+", page)) == ({f"${bonus:,.0f}"} if bonus else set())
    assert not re.search("profit|margin|utilit", page, re.IGNORECASE)


@pytest.mark.usefixtures("few_resamples")
def test_names_stay_text_in_the_pdf_and_the_workbook(printed, surveyed):
    study = with_awkward_names(surveyed)
    first = pdf_pages(printed(study))[0]
    drawn = QFontMetrics(font(12)).inFont  # Not every system has a font for Thai.
    assert all(name in first for name in AWKWARD_NAMES if drawn(name[0]))
    cells = [cell for sheet in openpyxl.load_workbook(printed(study, "out.xlsx")) for row in sheet for cell in row]
    assert set(AWKWARD_NAMES) <= {cell.value for cell in cells}
    assert {cell.parent.title for cell in cells if cell.data_type == "f"} == {
        "Money",
        "The two options",
        "Cumulative discounted cash",
    }
    assert all(cell.data_type == "s" for cell in cells if cell.value in AWKWARD_NAMES)
    assert pytest.approx(recommend(study).contract.net) in [cell.value for cell in cells]


@pytest.mark.parametrize("size", POINTS)
def test_every_card_is_printed_once(qapp, tmp_path, surveyed, size):
    write_pdf(Printout(session_papers(surveyed.with_value("printing.paper", size), surveyed.deck)), tmp_path / "c.pdf")
    sheet, *cards = pdf_pages(tmp_path / "c.pdf")
    assert surveyed.instruction in sheet and "Nurse managers" in sheet
    assert " ".join(cards).count("Bonus per shift") == len(surveyed.deck.cards)


@pytest.mark.parametrize("name", ["paper", "planned", "growth", "district", "waiting", "services", "roomy"])
@pytest.mark.usefixtures("few_resamples")
def test_the_default_report_is_plain_and_short_and_has_no_half_empty_page(qapp, request, tmp_path, name):
    if name in ("district", "waiting", "services"):
        study = example(name).with_value("questions.simulated_days", 300)
    elif name == "roomy":
        study = request.getfixturevalue("growth").with_value("scenario.hospital.arrivals_per_day", 55)
    else:
        study = request.getfixturevalue(name)
    evidence = None
    for size in POINTS:
        evidence = gather(study.with_value("printing.paper", size), earlier=evidence)
        write_pdf(printout := Printout(board_report(evidence)), tmp_path / "r.pdf")
        assert printout.least_filled > 0.6 and len(printout) <= 5 + ("block_time" in study.printing.sections)
    assert not re.search(
        "subgradient|quadratic|steady state|simulate \\d|standard error|utilit|millio |Saturda |taste for money",
        " ".join(pdf_pages(tmp_path / "r.pdf")),
        re.IGNORECASE,
    )


def test_the_appendix_holds_the_mathematics(printed, paper):
    assert all(
        words in " ".join(pdf_pages(printed(paper.with_value("printing.sections", ("appendix",)))))
        for words in ("subgradients", "curve", "Utilities in use")
    )


def test_the_mark_of_an_illustration_names_its_causes(printed, growth):
    study = growth.changed(origins=(("scenario.hospital.margin_per_case", "example"), ("scenario.need", "example")))
    assert "these are still examples: margin per case and extra cases a day." in pdf_pages(printed(study))[0]
    assert "still examples: the money figures and extra cases" in pdf_pages(printed(study, document="offer"))[0]


def test_page_one_says_when_the_terms_that_win_enough_staff_reverse_the_decision(printed, surveyed):
    study = surveyed.with_value("scenario.expansion.build_cost_per_room", 1_800_000).with_value(
        "questions.share_to_win", 0.95
    )
    first = pdf_pages(printed(study))[0]
    assert all(
        words in first
        for words in ("Extend hours", "If the terms must win 95% of each surveyed category, building wins")
    )


@pytest.mark.usefixtures("few_resamples")
def test_the_command_the_workbook_and_the_appendix_give_the_same_table_of_a_fit(surveyed, qapp, tmp_path, capsys):
    study = StudyFile.create(tmp_path / "s.orcap", surveyed.with_value("printing.sections", ("appendix",))).path
    fitted = command(capsys, "fit", study)[0]["categories"]["Surgeons"]
    value, error = fitted["coefficients"]["evening"], fitted["standard_errors"]["evening"]
    student = scipy.stats.t(fitted["respondents"] - 1)
    row = [
        value,
        error,
        value / error,
        2 * student.sf(abs(value / error)),
        *(value + error * student.ppf([0.025, 0.975])),
    ]
    assert [fitted["t_values"]["evening"], fitted["p_values"]["evening"], *fitted["intervals"]["evening"]] == (
        pytest.approx(row[2:])
    )
    for name in ("numbers.xlsx", "board.pdf"):
        command(capsys, "report", study, "-o", tmp_path / name)
    cells = [cell.value for cell in openpyxl.load_workbook(tmp_path / "numbers.xlsx")["Utilities"][2]]
    assert cells[:2] == ["Surgeons", "evening"]
    assert cells[2:11] == pytest.approx([*row, 30, 29, fitted["log_likelihood"]])
    printed = " ".join(pdf_pages(tmp_path / "board.pdf")).replace("−", "-")
    assert f"Log-likelihood {fitted['log_likelihood']:.2f}" in printed and f"{value / error:.2f}" in printed
