"""Reads orcap's results as a person does. No other module of these tests imports the product."""

import re
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from orcap_app import api
from orcap_app.files.examples import example
from orcap_app.files.scenarios import read_scenario
from orcap_app.files.studies import StudyFile
from orcap_app.report.board import board_report
from orcap_app.report.evidence import gather
from orcap_app.report.offer import staff_offer
from orcap_app.report.spreadsheets import write_tables
from orcap_app.report.workbook import workbook_tables
from orcap_app.study.offers.agreement import with_agreement
from orcap_app.study.offers.offer import SignUp
from orcap_app.study.recommendation import recommend
from tests.formulas import Spreadsheet
from tests.support import FIXTURES

PAPER = example("paper")


def fixture_study(name):
    return read_scenario(FIXTURES / f"{name}.toml")[0]


def changed(study, **sections):
    """Each section of the scenario, or `questions` or `printing`, is changed by a dict, or else replaced."""
    for name, new in sections.items():
        path = name if name in ("questions", "printing", "deck_plan") else f"scenario.{name}"
        for at, value in [(f"{path}.{key}", new[key]) for key in new] if isinstance(new, dict) else [(path, new)]:
            study = study.with_value(at, value)
    return study


def agreed(study, day):
    return with_agreement(recommend(study), day)


def signed_up(study, category, **shifts_a_month):
    """With answers to the plan's offer: for each kind of shift, a number from each person."""
    offer, people = recommend(study).offer, zip(*shifts_a_month.values(), strict=True)
    answers = (tuple(zip(shifts_a_month, person, strict=True)) for person in people)
    given = (
        SignUp(id=f"{len(study.sign_ups)}-{at}", offer=offer.id, category=category, a_month=own, source="paper")
        for at, own in enumerate(answers)
    )
    return study.with_sign_ups(given, [offer])


def _as_typed(cell):
    return "" if cell is None else str(cell).replace("\u00a0", " ").replace("−", "-")


class Grid:
    """A table, as text. A row is known by its first cell."""

    def __init__(self, title, headings, rows, caption):
        self.title, self.headings, self.caption = title, list(headings), _as_typed(caption)
        self.rows = [[_as_typed(cell) for cell in row] for row in rows]

    def row(self, label):
        (found,) = (row[1:] for row in self.rows if row[0] == label)
        return found

    def column(self, heading):
        return [row[self.headings.index(heading)] for row in self.rows]

    def by_label(self, heading):
        return dict(zip(self.labels, self.column(heading), strict=True))

    @property
    def labels(self):
        return [row[0] for row in self.rows]


def _grid(table):
    return Grid(table.title, table.headings, table.rows, table.caption)


class Picture:
    """A chart. `marks` are found by the names in its key."""

    def __init__(self, chart):
        self.title, self.x, self.y, self.caption = chart.title, chart.x, chart.y, _as_typed(chart.caption)
        self.marks = {_as_typed(mark.name): mark for mark in chart.marks}
        self._chart = chart

    @property
    def key(self):
        return [name for name in self.marks if name]

    @property
    def data(self):
        return _grid(self._chart.table())

    def ticks(self, axis):
        return {at: _as_typed(text) for at, text in getattr(self._chart, f"{axis}_scale").ticks}

    def pointing_at(self, x, y):
        return _as_typed(self._chart.read_out(x, y))


class Page:
    """A document, a page of the window or a command's output: its paragraphs, tables and charts, in order."""

    def __init__(self, blocks, mark="", notes=()):
        self.mark, self.notes = mark, [_as_typed(note) for note in notes]
        self.styled, self.tables, self.charts, self.tiles = [], {}, {}, []
        for block in blocks:
            self._read(block)

    def _read(self, block):
        if isinstance(block, str):
            self.styled += [("body", _as_typed(line).removeprefix("•  ")) for line in block.splitlines()]
        elif hasattr(block, "style"):
            self.styled.append((block.style, _as_typed(block.text)))
        elif hasattr(block, "headings"):
            self.tables[block.title] = _grid(block)
        elif hasattr(block, "marks"):
            self.charts[block.title] = Picture(block)
        elif hasattr(block, "figures"):
            self.tiles += [(_as_typed(figure), label) for figure, label in block.figures]
        for part in (*getattr(block, "charts", ()), *getattr(block, "tables", ())):
            self._read(part)

    def texts(self, *styles):
        return [text for style, text in self.styled if style in styles or not styles]

    @property
    def headline(self):
        return (self.texts("answer", "lead") or self.texts())[0]

    def paragraph(self, beginning):
        found = [text for text in self.texts() if text.startswith(beginning)]
        assert len(found) == 1, f"{len(found)} paragraphs begin with “{beginning}” in {self.texts()}"
        return found[0]

    def under(self, heading):
        """The paragraphs from a heading to the next."""
        rest = self.styled[self.texts().index(heading) + 1 :]
        ends = [style in ("heading", "subheading", "caption", "signature") for style, _ in rest]
        return [text for _, text in rest[: [*ends, True].index(True)]]


_evidence = cache(gather)


@cache
def report(study):
    document = board_report(_evidence(study))
    return Page(document.blocks, document.mark)


@cache
def workbook(study):
    return Page(workbook_tables(_evidence(study)))


@cache
def offer(study):
    document = staff_offer(recommend(study, allow_provisional=True).for_print())
    return Page(document.blocks, document.mark)


def spreadsheet(study):
    """The workbook as it is saved, with its formulas."""
    with TemporaryDirectory() as folder:
        write_tables(path := Path(folder) / "workbook.xlsx", workbook_tables(_evidence(study)))
        return Spreadsheet(path)


def _console_block(text):
    """A table has a title, headings, a line of dashes, its rows, and perhaps a caption."""
    lines = text.split("\n")
    if len(lines) < 3 or not re.fullmatch("[- ]+", lines[2]):
        return text
    columns = [slice(*dashes.span()) for dashes in re.finditer("-+", lines[2])]
    caption = lines.pop() if lines[-1].endswith(".") else ""
    headings, _, *rows = ([line[column].strip() for column in columns] for line in lines[1:])
    return Grid(lines[0], headings, rows, caption)


def _command(run, study, **options):
    with TemporaryDirectory() as folder:
        answer = run(StudyFile.create(Path(folder) / "study.orcap", study).path, **options)
    page = Page(map(_console_block, answer.summary.split("\n\n")), notes=answer.warnings)
    page.data = answer.data
    return page


@cache
def plan_command(study):
    return _command(api.plan, study)


@cache
def contract_command(study, **options):
    return _command(api.contract, study, **options)


def on_screen(user, page, shift=None):
    """A page of the Plan or the Terms tab, about its first shift unless another is chosen."""
    user.go("Terms" if page in ("Terms", "Who would say yes") else "Plan", page)
    if shift:
        user.choose("Shift", shift)
        user.answer()
    view = user.page.view
    return Page([view.headline, *(exhibit for row in view.rows for exhibit in row.values())], notes=view.notes)
