"""Nothing that is said about a log may quote a patient's row. The patients are made up."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from orcap_app import api
from tests.files.logs.made_up import HEAD, ROWS

NAMED_HEAD = ["Patient", "MRN", "Born", *HEAD, "Urgency", "Cancel Reason", "Site"]
NAMED = [
    [f"Zebedee {chr(65 + at % 26)}{at}", f"77441{at:02}", f"1961-07-{at % 28 + 1:02}", *row, "Elective", "", "North"]
    for at, row in enumerate(ROWS)
]


def said(calibrate, head, rows, **options):
    try:
        answer = calibrate(head, rows, **options)
    except api.InputError as error:
        return str(error).partition("log.csv")[2]
    return " ".join([*answer.warnings, *answer.data["reading"]])


def assert_private(text):
    assert not any(secret in text for secret in ("Zebedee", "77441", "1961")), text


@pytest.mark.parametrize("options", [{}, {"columns": {"in": "Arrived"}}])
@pytest.mark.parametrize(
    "rows",
    [
        NAMED,
        NAMED[:1],
        [["Theatre log"], *NAMED],
        [[row[0], "Theatre", "Emergency"] for row in NAMED],
        [["Zebedee", "NULL", "n/a"], *([row[0], *row[7:9]] for row in NAMED)],
        [["Zebedee", "In", "08:00"], *([row[0], *row[7:9]] for row in NAMED)],
    ],
)
def test_a_first_row_of_data_is_not_listed_as_headings(calibrate, rows, options):
    text = said(calibrate, rows[0], rows[1:], **options)
    assert_private(text)
    assert "add one" in text


def test_unknown_headings_are_listed_though_a_row_has_a_known_word(calibrate):
    text = said(calibrate, ("Wer", "Art", "T1", "T2"), [(row[0], "Emergency", row[7], row[7]) for row in NAMED])
    assert_private(text)
    assert "“Wer”, “Art”, “T1” and “T2”" in text


@pytest.mark.parametrize("column", range(3, len(NAMED_HEAD)))
@pytest.mark.parametrize("options", [{}, {"rooms": ["OR 9"]}])
def test_a_name_in_the_wrong_column_is_not_quoted(calibrate, column, options):
    rows = [list(row) for row in NAMED]
    rows[4][column] = "Zebedee Quill, urgent, cancelled"
    rows[5][column] = "Zebedee Quill"
    assert_private(said(calibrate, NAMED_HEAD, rows, **options))


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.data())
def test_no_damage_makes_a_message_quote_a_patient(calibrate, data):
    rows = [list(row) for row in (NAMED_HEAD, *NAMED)]
    for _ in range(data.draw(st.integers(0, 3))):
        row = data.draw(st.sampled_from(rows))
        at = data.draw(st.integers(0, len(row) - 1))
        row[at : at + 1] = data.draw(st.sampled_from([[], [""], ["", "", "", "", row[at]], ["?"]]))
    rows = rows[data.draw(st.integers(0, 1)) :]
    assert_private(said(calibrate, rows[0], rows[1:]))


@pytest.mark.parametrize(
    ("gone", "words", "flag"), [(4, "time into the room", "in="), (5, "time out of the room", "out=")]
)
def test_a_refusal_says_which_column_is_missing(calibrate, gone, words, flag):
    head = [heading if at != gone else "T9" for at, heading in enumerate(HEAD)]
    with pytest.raises(api.InputError, match=f'no heading gives the {words}.*--column "{flag}T9"'):
        calibrate(head, ROWS)
    with pytest.raises(api.InputError, match=f"no heading gives the {words}.*--column {flag}HEADER.*“T9”"):
        calibrate(head, [[cell if at != gone else "-" for at, cell in enumerate(row)] for row in ROWS])
