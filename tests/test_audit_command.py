import csv
from datetime import date, timedelta

import pytest

from orcap_app.files.studies import StudyFile
from orcap_app.study.offers.agreement import with_agreement
from orcap_app.study.recommendation import recommend
from tests.benchmarks.audit import EASY, USUAL
from tests.simulated_hospital import export
from tests.support import EXAMPLES, command, log_rows, pdf_pages, refusal, write_csv


@pytest.fixture
def study(growth, tmp_path):
    return StudyFile.create(tmp_path / "agreed.orcap", growth.changed(agreement=EASY)).path


@pytest.fixture
def log(tmp_path):
    return export(USUAL.but(same_rooms=True), 60, 0, tmp_path / "log.csv")


@pytest.mark.parametrize(
    ("told_by", "flags"),
    [
        ("timetable", []),
        ("column", ["--shift-column", "session", "--shift-value", "extra"]),
        ("rooms", [f"--room=OR {number}" for number in (1, 2, 3, 4)]),
    ],
)
def test_every_row_is_audited_or_left_out(capsys, study, log, told_by, flags):
    data, _ = command(capsys, "audit", study, log, *flags)
    with log.open() as file:
        sessions = dict(enumerate((case["Session"] for case in csv.DictReader(file)), 2))
    audited = sessions.keys() - {each["row"] for each in data["left_out"]}
    wrong = audited ^ {row for row, session in sessions.items() if session == "Extra"}
    assert len(wrong) <= (0 if told_by == "column" else 3)
    assert (data["verdict"], data["told_by"], data["days"], data["cases"]) == ("kept", told_by, 60, len(audited))
    for key in ("reliability", "handover", "finished", "as_agreed"):
        assert data[f"{key}_interval"][0] < data[key] <= data[f"{key}_interval"][1] <= 1


def test_a_breach_is_named_and_printed_on_one_page(capsys, qapp, study, tmp_path):
    log = export(USUAL.but(long_cases=0.4), 60, 0, tmp_path / "log.csv")
    data, _ = command(capsys, "audit", study, log, "-o", tmp_path / "audit.pdf", "--since", "2027-01-11")
    (page,) = pdf_pages(data["file"])
    assert (data["verdict"], data["broken"], data["days"]) == ("broken", ["as_agreed"], 55)
    assert all(words in page for words in ("was broken", "another kind of case", "agreed first start", "left out"))


def test_with_no_agreement_the_current_terms_are_audited(capsys, tmp_path):
    log = write_csv(tmp_path / "log.csv", log_rows(5, [0, 300], opens="15:30"))
    data, warnings = command(capsys, "audit", EXAMPLES / "paper.toml", log)
    assert (data["verdict"], data["handover"], data["handover_interval"]) == ("too early to tell", None, None)
    assert "No terms are recorded as agreed" in warnings


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--shift-column", "Session"], "go together"),
        (["--shift-column", "Team", "--shift-value", "x"], "no column “Team”"),
        (["--shift-column", "Session", "--shift-value", "Late"], "It has “Day”, “Extra” and “Unplanned”."),
        (["--shift-column", "Wheels In", "--shift-value", "Late"], "no row has “Late” under “Wheels In”.\n"),
        (["--shift-column", "Session", "--shift-value", "Unplanned"], "is an elective one"),
        (["--room", "OR 99"], "log.csv: The log has no room “OR 99”"),
        (["--since", "2030-01-01"], "in the period chosen"),
        (["--column", "scheduled="], "needs each case's date, room, scheduled start"),
        (["-o", "audit.docx"], "must end in .pdf"),
    ],
)
def test_a_refusal_names_its_cause(capsys, study, log, flags, cause):
    assert cause in refusal(capsys, "audit", study, log, *flags)


def test_the_saturdays_buffers_are_not_taken_for_the_evenings_turnover(capsys, district, tmp_path):
    """Every evening ends at 20:20, and so by the agreed 20:45 with the turnover of 20 minutes."""
    study = with_agreement(recommend(district.with_value("questions.turnover_minutes", 20)), date(2026, 3, 2))
    evening = ("17:00", "18:00"), ("19:05", "20:20")
    saturday = ("08:30", "09:15"), ("10:15", "11:00"), ("11:50", "12:35")
    cases = [
        (date(2026, 3, 2) + timedelta(weeks=week, days=day), f"OR {room}", start, start, out)
        for week in range(20)
        for day, rooms, slots in ((1, 4, evening), (5, 2, saturday))
        for room in range(rooms)
        for start, out in slots
    ]
    log = write_csv(tmp_path / "log.csv", [("Date", "Room", "Scheduled", "Wheels In", "Wheels Out"), *cases])
    data, _ = command(capsys, "audit", StudyFile.create(tmp_path / "both.orcap", study).path, log)
    assert (data["verdict"], data["finished"]) == ("kept", 1)
