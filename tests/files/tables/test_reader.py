import re
import zipfile
from datetime import datetime, time

import openpyxl
import pytest

from orcap_app.errors import InputError
from orcap_app.exhibits.table import Table
from orcap_app.files.tables import reader, rows, workbook_size
from orcap_app.files.tables.numbers import AmbiguousNumber, decimal_mark, read_number
from orcap_app.files.tables.reader import read_table
from orcap_app.report.spreadsheets import write_tables
from tests.support import AWKWARD_NAMES, write_csv, write_workbook

ROWS = [("who", "group", "A"), ("1", "Anesthésistes", "2"), ("2", "Nurses, theatre; days", "1")]


def cells(path):
    return [row.cells for row in read_table(path).sheets[0].rows]


@pytest.mark.parametrize("delimiter", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac-roman"])
def test_any_encoding_and_separator_reads_alike(tmp_path, encoding, delimiter):
    assert cells(write_csv(tmp_path / "t.csv", ROWS, encoding, delimiter)) == ROWS


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1250", ("Pielęgniarki", "Chirurdzy główni")),
        ("cp1251", ("Хирурги", "Медсёстры")),
        ("cp874", ("ศัลยแพทย์", "พยาบาล")),
        ("cp932", ("外科医", "看護師さん")),
    ],
)
def test_a_code_page_is_inferred_and_never_silently(tmp_path, encoding, names):
    rows = [("who", "group"), *((str(n), names[n % 2]) for n in range(12))]
    path = write_csv(tmp_path / "t.csv", rows, encoding)
    assert cells(path) == rows
    assert "does not say how its letters are encoded" in read_table(path).notes[0]


def test_one_stray_byte_spoils_only_its_own_cell(tmp_path):
    path = tmp_path / "t.csv"
    path.write_bytes(("who,group\n" + "1,Anesthésistes\n" * 6).encode() + b"2,Nurs\xe9s\n")
    assert [row[1] for row in cells(path)[-2:]] == ["Anesthésistes", "Nurs\ufffds"]
    assert "no letters" in read_table(path).notes[0]


def test_blank_rows_padding_and_line_ends_keep_the_spreadsheets_row_numbers(tmp_path):
    path = tmp_path / "t.csv"
    path.write_bytes('sep=;\r\n a ;b;;\r;;\r\n\u200b１ \x00;="02"\n\x1a'.encode())
    assert [(row.number, row.cells) for row in read_table(path).sheets[0].rows] == [(2, ("a", "b")), (4, ("1", "02"))]


def test_a_workbook_is_known_by_its_content(tmp_path):
    rows = [("at", "time", "n"), (datetime(2025, 3, 4, 7, 30), time(7, 30), 2.0)]
    path = write_workbook(tmp_path / "t.xlsx", rows).rename(tmp_path / "t.csv")
    assert cells(path)[1] == ("2025-03-04T07:30:00", "07:30:00", "2")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\x89PNG\r\n\x1a\n\x01\x02", "not a text file"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b'a,b\n1,"2\n3,4\n5,6\n', "line 2: a quotation mark"),
    ],
)
def test_what_is_no_table_says_why(tmp_path, content, cause):
    (path := tmp_path / "t.csv").write_bytes(content)
    with pytest.raises(InputError, match=rf"t\.csv.*{cause}"):
        read_table(path)


@pytest.mark.parametrize("limit", ["MOST_BYTES", "MOST_ROWS", "MOST_COLUMNS", "MOST_CELLS"])
def test_a_file_past_a_limit_is_refused(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(reader if limit == "MOST_BYTES" else rows, limit, 2)
    with pytest.raises(InputError, match="limit"):
        read_table(write_csv(tmp_path / "t.csv", ROWS))


def test_a_workbook_that_unpacks_to_too_much_is_refused_unread(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook_size, "MOST_UNPACKED_BYTES", 1_000_000)
    with zipfile.ZipFile(path := write_workbook(tmp_path / "t.xlsx", ROWS), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 2_000_000)
    with pytest.raises(InputError, match="unpacks to more than"):
        read_table(path)


def test_a_workbook_with_a_cell_in_the_far_corner_is_refused_unread(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "a", "b"
    book.save(tmp_path / "t.xlsx")
    with pytest.raises(InputError, match="spans more than"):
        read_table(tmp_path / "t.xlsx")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *((text, 1500.5) for text in ("1500.5", "1500,5", "1,500.5", "1.500,5", "1 500,5", "1'500.50", "$1,500.50")),
        *((text, 0.95) for text in ("95%", "95 %", ".95", "0,95", "9.5e-1", "0.950")),
        *((text, -37.1) for text in ("-37.1", "−37,1", "(37.1)", "-€37,10")),
        ("3.000.000", 3e6),
        ("750 kr", 750),
    ],
)
def test_numbers_are_read_as_meant(text, value):
    assert read_number(text) == value


def test_thousands_or_decimals_are_told_by_the_neighbours_and_never_guessed():
    with pytest.raises(AmbiguousNumber):
        read_number("1,500")
    assert read_number("1,500", decimal_mark(["1,500", "2,25"])) == 1.5
    assert read_number("1,500", decimal_mark(["1,500", "2.25"])) == 1500


@pytest.mark.parametrize("text", ["", "nan", "inf", "1e999", "1,2,3", "1.2.3,4,5", "5 6", "12abc"])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(ValueError, match=r"not a number|too large"):
        read_number(text)


def test_exported_names_stay_text(tmp_path):
    names = Table("a/b", ("=name", "n"), [(name, -1.5) for name in AWKWARD_NAMES])
    for suffix in ("csv", "xlsx"):
        write_tables(tmp_path / f"t.{suffix}", [names])
        assert cells(tmp_path / f"t.{suffix}") == [("=name", "n"), *((name, "-1.5") for name in AWKWARD_NAMES)]
    sheet = openpyxl.load_workbook(tmp_path / "t.xlsx").active
    assert [(cell.value, cell.data_type) for cell in sheet[2]] == [("=1+1", "s"), (-1.5, "n")]
    assert "\n'=1+1,-1.5" in (tmp_path / "t.csv").read_text(encoding="utf-8")


def test_a_long_title_names_its_sheet_by_whole_words(tmp_path):
    titles = ["Single changes that would turn the decision"] * 2 + ["x" * 40, "The hospital today, and costs!!"]
    write_tables(tmp_path / "t.xlsx", [Table(title, ("n",), [(1,)]) for title in titles])
    assert openpyxl.load_workbook(tmp_path / "t.xlsx").sheetnames == [
        "Single changes that would turn…",
        "Single changes that would… 2",
        "x" * 30 + "…",
        "The hospital today, and costs!!",
    ]


def with_sheet_edited(path, *pairs):
    with zipfile.ZipFile(path) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    with zipfile.ZipFile(path, "w") as new:
        for name, part in parts.items():
            for pattern, text in zip(pairs[::2], pairs[1::2], strict=True) if name.endswith("sheet2.xml") else ():
                part, found = re.subn(pattern, text, part, count=1)
                assert found
            new.writestr(name, part)
    return path


def test_a_distant_value_is_refused_though_the_sheet_declares_no_size(tmp_path):
    far = b'<row r="900000"><c r="XFD900000"><v>1</v></c></row></sheetData>'
    with pytest.raises(InputError, match="column XFD and row 900,000"):
        read_table(
            with_sheet_edited(
                write_workbook(tmp_path / "t.xlsx", [("a", "b")]), b"<dimension[^>]*>", b"", b"</sheetData>", far
            )
        )


@pytest.mark.parametrize("error", ["#SPILL!", "#CALC!", "#GETTING_DATA"])
def test_a_newer_error_is_one_unreadable_cell(tmp_path, error):
    cell = f'<c r="B2" t="e"><v>{error}</v></c>'.encode()
    path = with_sheet_edited(write_workbook(tmp_path / "t.xlsx", [("a", "b"), (1, 2)]), b'<c r="B2".*?</c>', cell)
    assert cells(path)[1] in (("1", error), ("1",))


def test_a_very_long_cell_is_read(tmp_path):
    assert cells(write_csv(tmp_path / "t.csv", [("a", "b"), (1, "x, " * 100_000 + "y")]))[1][1].endswith("x, y")


def test_a_web_page_gives_its_table_with_merged_cells(tmp_path):
    page = (
        "<html><body><p>Log<table><tr><th>Day<th colspan=2>R&amp;D<tr><td "
        "rowspan=2>Mon<td>1<td>a<br>b<tr><td>2<td><b>c</b></table>"
    )
    (tmp_path / "t.xls").write_text(page)
    assert cells(tmp_path / "t.xls") == [("Day", "R&D"), ("Mon", "1", "a b"), ("Mon", "2", "c")]


def test_an_spss_file_shows_its_labels(tmp_path):
    import pandas as pd
    import pyreadstat

    frame = pd.DataFrame({"Q1": [1.0, 2.0], "Q2_1": [1.0, None]})
    pyreadstat.write_sav(
        frame,
        tmp_path / "t.sav",
        column_labels=["Your role", "Rank - A"],
        variable_value_labels={"Q1": {1: "Surgeon", 2: "Nurse"}},
    )
    assert cells(tmp_path / "t.sav") == [("Q1", "Q2_1"), ("Your role", "Rank - A"), ("Surgeon", "1"), ("Nurse",)]
    (tmp_path / "t.sav").write_bytes((tmp_path / "t.sav").read_bytes()[:150])
    with pytest.raises(InputError, match="this SPSS file cannot be read"):
        read_table(tmp_path / "t.sav")


@pytest.mark.parametrize("version", [114, 117, 118, 119])
def test_a_stata_file_shows_its_labels(tmp_path, version):
    import pandas as pd

    frame = pd.DataFrame({"role": pd.Categorical(["Surgeon", "Nurse"]), "q1": [1.5, None], "q2": [1, 2]})
    labels = {"variable_labels": {"q1": "Rank - A"}, "value_labels": {"q2": {1: "Very poor", 2: "Good"}}}
    frame.to_stata(path := tmp_path / "t", write_index=False, version=version, **labels)
    assert cells(path) == [
        ("role", "q1", "q2"),
        ("role", "Rank - A", "q2"),
        ("Surgeon", "1.5", "1 (Very poor)"),
        ("Nurse", "", "2 (Good)"),
    ]
    path.write_bytes(path.read_bytes()[:150])
    with pytest.raises(InputError, match="this Stata file cannot be read"):
        read_table(path)


@pytest.mark.parametrize("line_end", [b"\r\n", b"\n"])
def test_an_spss_portable_file(tmp_path, line_end):
    import pandas as pd
    import pyreadstat

    pyreadstat.write_por(pd.DataFrame({"ROLE": ["Surgeon", "Nurse"], "A": [2.0, None]}), path := tmp_path / "t")
    path.write_bytes(path.read_bytes().replace(b"\r\n", line_end))
    assert cells(path) == [("ROLE", "A"), ("Surgeon", "2"), ("Nurse",)]
    path.write_bytes(path.read_bytes()[:520])
    with pytest.raises(InputError, match="this SPSS file cannot be read"):
        read_table(path)


@pytest.mark.parametrize(
    ("start", "kind"),
    [("%PDF-1.7", "PDF"), ('<?xml version="1.0"?><Workbook>', "XML"), ("<html><p>Log in", "web page")],
)
def test_another_kind_of_file_is_named_with_the_way_out(tmp_path, start, kind):
    (tmp_path / "t.xls").write_text(start)
    with pytest.raises(InputError, match=f"{kind}.*save it as .xlsx"):
        read_table(tmp_path / "t.xls")
