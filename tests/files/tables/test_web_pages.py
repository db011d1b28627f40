"""Made-up pages, each of which a browser shows as the same small table."""

import pytest

from orcap_app.files.tables.reader import read_table

SHOWN = [("Room", "In", "Out"), ("OR 1", "8:00", "9:00"), ("OR 1", "9:30", "11:00")]
HEAD, FIRST, SECOND = ("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in SHOWN)
TABLE = f"<table>{HEAD}{FIRST}{SECOND}</table>"
PAGES = {
    "implied rows": f"<table><th>Room<th>In<th>Out{FIRST}<td>OR 1<td>9:30<td>11:00",
    "words first": f"Cases, by room\n<br>{TABLE}",
    "a long preamble": f"<h1>Cases</h1><script>{'var a = 1;' * 5000}</script>{TABLE}",
    "an XML declaration": f'<?xml version="1.0"?>{TABLE}',
    "lines in a cell": TABLE.replace("OR 1", "<p>OR</p>1", 1).replace("OR 1", "<ul><li>OR<li>1</ul>"),
    "styles within a word": TABLE.replace("Room", "<b>R</b>o<!-- x --><span>om</span>"),
    "a foot written first": f"<table><tfoot>{SECOND}</tfoot><tbody>{FIRST}</tbody><thead>{HEAD}</thead></table>",
    "a span to the end": f"<table>{HEAD}<tr><td rowspan=0>OR 1<td>8:00<td>9:00<tr><td>9:30<td>11:00</table>",
    "a span past its group": f"<table><thead><tr><td rowspan=3>Room<td>In<td>Out<tbody>{FIRST}{SECOND}</table>",
    "a layout table": f"<table><tr><td><img src=logo.png><td>{TABLE}</table>",
    "a table in a cell": TABLE.replace("OR 1", "<table><tr><td>OR<td>1</table>"),
    "headings apart": f"<table>{HEAD}</table><div><table>{FIRST}{SECOND}</table></div>",
    "a table for each row": "<table>" + "".join(f"<tr><td><table>{row}</table>" for row in (HEAD, FIRST, SECOND)),
    "a sort key": TABLE.replace("8:00", '<span style="DISPLAY: none">480</span>8:00<script>go()</script>'),
    "a hidden column": "<style><!-- .id, #x {display:none} --></style>" + TABLE.replace("<tr>", "<tr><td class=id>7"),
    "an invisible word": TABLE.replace("In<", 'In<i style="visibility:hidden">sort</i><'),
    "hidden only on paper": f"<style>@media print {{ td {{display:none}} }} a::x! {{display:none}}</style>{TABLE}",
    "form fields": TABLE.replace("8:00", '<input value="8:00"><input type=hidden value=3>').replace(
        "OR 1", "<select><option>OR 2<option selected>OR 1</select>"
    ),
}


@pytest.fixture
def read(tmp_path):
    def read(page, encoding="utf-8"):
        (tmp_path / "page.xls").write_bytes(page.encode(encoding))
        table = read_table(tmp_path / "page.xls")
        return [[row.cells for row in sheet.rows] for sheet in table.sheets], table.notes

    return read


@pytest.mark.parametrize("name", PAGES)
def test_a_page_reads_as_it_is_shown(read, name):
    assert read(PAGES[name]) == ([SHOWN], [])


def test_a_cell_that_spans_both_ways_moves_the_cells_after_it(read):
    page = '<table><tr><td colspan=" 2" rowspan=2>a<td>b<tr><td>c<tr><td>d<td>e<td>f</table>'
    assert read(page)[0] == [[("a", "", "b"), ("a", "", "c"), ("d", "e", "f")]]


def test_hidden_rows_are_left_out_with_a_word(read):
    page = TABLE.replace(SECOND, f"<tr hidden><td>OR 9<td>1:00<td>2:00</tr>{SECOND}")
    assert read(page) == ([SHOWN], ["page.xls has 1 hidden row, not read."])


@pytest.mark.parametrize(
    ("styles", "attributes", "shown"),
    [
        (".a {display:none} .a.b {display:table-row}", "", True),
        (".a.b {display:table-row} .a {display:none}", "", True),
        (".a {display:none} .b {display:table-row}", "", True),
        (".a {display:table-row} .b {display:none}", "", False),
        ("#x {display:none} tr.a.b {display:table-row}", "", False),
        (".a {display:none} #y, tr {display:table-row}", "", False),
        (".a {display:none; display:table-row}", "", True),
        (".a {display:none !important}", 'style="display:table-row"', False),
        ("#x {display:none}", 'style="display:table-row"', True),
        (".a {display:table-row}", "hidden", True),
        (".a {visibility:hidden} .b {visibility:visible}", "", True),
        (".a {visibility:hidden} .a td {visibility:visible}", "", True),
        (".a {visibility:visible} .b {visibility:hidden}", "", False),
    ],
)
def test_the_style_that_a_browser_prefers_wins(read, styles, attributes, shown):
    row = SECOND.replace("<tr>", f'<tr id=x class="a b" {attributes}>')
    assert read(f"<style>{styles}</style>{TABLE.replace(SECOND, row)}")[0] == [SHOWN if shown else SHOWN[:2]]


def test_a_page_that_hides_everything_is_still_read(read):
    sheets, notes = read(f"<style>body {{display: none}}</style>{TABLE}")
    assert sheets == [SHOWN] and "hidden parts were read" in notes[0]


@pytest.mark.parametrize(
    ("declaration", "encoding", "word"),
    [
        ('<meta charset="iso-8859-2">', "iso-8859-2", "Sál ś"),
        ('<meta http-equiv=Content-Type content="text/html; charset=windows-1254">', "cp1254", "Ameliyathane ğış"),
        ("<meta charset=ISO-8859-1>", "cp1252", "Cœur"),
        ('<?xml version="1.0" encoding="koi8-r"?><html>', "koi8-r", "Зал"),
        ("<!-- <meta charset=koi8-r> --><meta charset=windows-874>", "cp874", "ห้อง"),
        ("<meta charset=windows-1252>", "utf-8", "Hôpital"),
    ],
)
def test_a_declared_encoding_is_used(read, declaration, encoding, word):
    sheets, notes = read(declaration + TABLE.replace("Room", word), encoding)
    assert (sheets[0][0][0], notes) == (word, [])


@pytest.mark.parametrize("name", ["utf-8", "nonsense", "hex", "unicode_escape"])
def test_a_false_declaration_gives_way_to_inference(read, name):
    sheets, notes = read(f"<meta charset={name}>{TABLE.replace('Room', 'Hôpital')}", "cp1252")
    assert sheets[0][0][0] == "Hôpital" and "cp1252" in notes[0]


@pytest.mark.parametrize("text", ["a,b\n1,<table><tr><td>x</table>\n", 'a,"<table><tr><td>x</table> y"\n1,2\n'])
def test_a_csv_file_with_a_table_in_a_cell_is_no_page(read, text):
    assert [row[0] for row in read(text)[0][0]] == ["a", "1"]
