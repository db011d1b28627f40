"""Text as it is laid out on a page, and as a PDF reader copies it out."""

from pypdf import PdfReader

from orcap_app.report.document import Document, Text
from orcap_app.report.layout import Printout
from orcap_app.report.output import write_pdf


def printed(lines, path):
    write_pdf(Printout(Document("Losses", "", "A4", [Text(line) for line in lines])), path)
    return "\n".join(page.extract_text() for page in PdfReader(path).pages)


def test_a_minus_stays_with_its_amount_wherever_the_line_ends(qapp, tmp_path):
    text = printed(["i " * words + "−£1,380,000" for words in range(70, 130)], tmp_path / "a.pdf")
    assert text.count("−") == 60 and not any(line.rstrip().endswith("−") for line in text.splitlines())


def test_a_loss_is_copied_out_as_one_figure(qapp, tmp_path):
    assert "−£1,380,000" in printed(["The lowest is −£1,380,000."], tmp_path / "a.pdf")


def test_a_page_that_is_a_little_too_long_is_shrunk_no_more_than_it_must_be(qapp):
    def printout(lines, one_page):
        return Printout(Document("Lines", "", "A4", [Text("A line.")] * lines, one_page=one_page))

    too_many = next(lines for lines in range(30, 80) if len(printout(lines, False)) > 1)
    for lines in range(too_many, too_many + 8):
        page = printout(lines, True)
        assert len(page) == 1 and page.least_filled > 0.985
