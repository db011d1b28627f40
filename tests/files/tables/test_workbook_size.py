"""Made-up workbooks of every format, with and without a stray value far from the table."""

import struct
import zipfile

import pytest
import python_calamine
import xlsxwriter

from orcap_app.errors import InputError
from orcap_app.files.tables import workbook_size
from orcap_app.files.tables.reader import read_table
from orcap_app.files.tables.workbook_records import xls_text_lengths
from tests.support import FIXTURES

MISREADS = FIXTURES / "misreads"


def zipped(path, parts):
    with zipfile.ZipFile(path, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return path


def relations(kind, target):
    kind = f"http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}"
    return f'<Relationships><Relationship Id="rId1" Type="{kind}" Target="{target}"/></Relationships>'


def ods(path, row, column, filled):
    value = '<table:table-cell office:value-type="float" office:value="7"/>'
    content = (
        f'<office:document-content><table:table table:name="S"><table:table-row>{value}</table:table-row>'
        f'<table:table-row table:number-rows-repeated="{row - 2}"><table:table-cell/></table:table-row>'
        f'<table:table-row><table:table-cell table:number-columns-repeated="{column - 1}"/>{value * filled}'
        "</table:table-row></table:table></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped(path, {"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


def xlsx_without_addresses(path, row, column, filled):
    value = "<c><v>7</v></c>"
    rows = f'<row>{value}</row><row r="{row}">{"<c/>" * (column - 1)}{value * filled}</row>'
    book = '<workbook xmlns:r="r"><sheets><sheet name="S" sheetId="1" r:id="rId1"/></sheets></workbook>'
    return zipped(
        path,
        {
            "_rels/.rels": relations("officeDocument", "xl/workbook.xml"),
            "xl/workbook.xml": book,
            "xl/_rels/workbook.xml.rels": relations("worksheet", "worksheets/sheet1.xml"),
            "xl/worksheets/sheet1.xml": f"<worksheet><sheetData>{rows}</sheetData></worksheet>",
        },
    )


def xlsb(path, row, column, filled):
    def record(kind, body=b""):
        return bytes([kind] if kind < 128 else [kind % 128 + 128, kind // 128]) + bytes([len(body)]) + body

    def text(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    def cell(row, column, filled):
        own = record(5, struct.pack("<IId", column, 0, 7)) if filled else record(1, struct.pack("<II", column, 0))
        return record(0, struct.pack("<I", row) + bytes(13)) + own

    cells = cell(0, 0, True) + cell(row - 1, column - 1, filled)
    book = record(156, bytes(8) + text("rId1") + text("S")) + record(144) + record(132)
    return zipped(
        path,
        {
            "_rels/.rels": relations("officeDocument", "xl/workbook.bin"),
            "xl/workbook.bin": book,
            "xl/_rels/workbook.bin.rels": relations("worksheet", "worksheets/sheet1.bin"),
            "xl/worksheets/sheet1.bin": record(148, bytes(16)) + record(145) + cells + record(146),
        },
    )


WRITERS = pytest.mark.parametrize("write", [ods, xlsx_without_addresses, xlsb])


@pytest.fixture
def no_loading(monkeypatch):
    monkeypatch.setattr(python_calamine, "CalamineWorkbook", None)


def rows(path):
    return [(row.number, row.cells) for row in read_table(path).sheets[0].rows]


@WRITERS
def test_a_near_value_is_read_where_it_stands(tmp_path, write):
    assert rows(write(tmp_path / "book", 5, 3, True)) == [(1, ("7",)), (5, ("", "", "7"))]


@WRITERS
def test_a_far_cell_with_no_value_does_no_harm(tmp_path, write):
    assert rows(write(tmp_path / "book", 900_000, 703, False)) == [(1, ("7",))]


@WRITERS
def test_a_far_value_is_refused_before_loading(tmp_path, write, no_loading):
    with pytest.raises(InputError, match="column AAA and row 900,000"):
        read_table(write(tmp_path / "book", 900_000, 703, True))


@pytest.mark.parametrize(
    ("name", "place"),
    [("stray-far-cell.ods", "CW and row 900,003"), ("stray-far-cells.xls", "IV and row 65,536, and so, with the")],
)
def test_files_with_stray_values_are_refused_before_loading(name, place, no_loading):
    with pytest.raises(InputError, match=f"column {place}"):
        read_table(MISREADS / name)


def test_an_old_workbook_is_read_or_called_damaged(tmp_path):
    assert rows(MISREADS / "small-log.xls") == [(1, ("Room", "Duration")), (2, ("1", "90"))]
    for length in (8, 100, 600, 2000):
        (tmp_path / "cut.xls").write_bytes((MISREADS / "small-log.xls").read_bytes()[:length])
        with pytest.raises(InputError, match="damaged"):
            read_table(tmp_path / "cut.xls")


def repeated_ods(path, rows, text):
    cell = f'<table:table-cell table:number-columns-repeated="4" office:value-type="string">{text}</table:table-cell>'
    content = (
        f'<office:document-content><table:table table:name="S"><table:table-row table:number-rows-repeated="{rows}">'
        f"{cell}</table:table-row></table:table></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped(path, {"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


@pytest.mark.parametrize("text", ["x" * 1000, 'x<text:s text:c="998"/>x'], ids=["letters", "spaces"])
def test_text_that_repeats_is_counted_for_each_cell(tmp_path, text, monkeypatch):
    assert len(rows(repeated_ods(tmp_path / "few.ods", 50, f"<text:p>{text}</text:p>"))) == 50
    monkeypatch.setattr(python_calamine, "CalamineWorkbook", None)
    with pytest.raises(InputError, match="text is more than the limit of 600 MB"):
        read_table(repeated_ods(tmp_path / "many.ods", 900_000, f"<text:p>{text}</text:p>"))


@pytest.mark.parametrize(("long_cells", "refused"), [(1, False), (21_000, True)])
def test_a_shared_text_is_counted_for_each_cell(tmp_path, long_cells, refused):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        book.add_worksheet().write_column(0, 0, ["x" * 30_000] * long_cells + ["y"] * (21_000 - long_cells))
    if refused:
        with pytest.raises(InputError, match="text is more than the limit"):
            read_table(tmp_path / "book.xlsx")
    else:
        assert len(rows(tmp_path / "book.xlsx")) == 21_000


def test_the_texts_of_an_old_workbook_are_counted(monkeypatch):
    monkeypatch.setattr(workbook_size, "MOST_UNPACKED_BYTES", len("RoomDuration") - 1)
    with pytest.raises(InputError, match="text is more than the limit"):
        read_table(MISREADS / "small-log.xls")


def test_an_old_workbooks_text_may_go_on_in_wider_letters():
    styled = struct.pack("<HBH", 2, 8, 1) + b"ab" + bytes(4)
    first, second = struct.pack("<HB", 5, 0) + b"abc", b"\1" + "de".encode("utf-16-le")
    assert xls_text_lengths([bytes(8) + styled + first, second, struct.pack("<HB", 1, 0) + b"z"]) == [2, 5, 1]


def test_true_and_one_stay_apart(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        book.add_worksheet().write_column(0, 0, [1, True, 0, False, 1])
    assert [cells[0] for _, cells in rows(tmp_path / "book.xlsx")] == ["1", "True", "0", "False", "1"]
