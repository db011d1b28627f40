"""Paths and small builders that the tests share."""

import csv
import json
import re
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import openpyxl
from pypdf import PdfReader

import orcap_app
from orcap_app.cli import main
from orcap_app.files import studies
from orcap_app.files.logs.columns import log_records
from orcap_app.files.logs.reader import read_log
from orcap_app.files.tables.reader import read_table
from orcap_app.study.cards.shift_deck import DeckPlan, shift_deck
from survey.rankings import Response
from survey.sample import sample_of
from survey.synthetic import simulate_rankings

ROOT = Path(__file__).resolve().parents[1]
PACKAGES = Path(orcap_app.__file__).parents[1]
"""Where the code under test is. For an installed copy, that is not the root."""
SHARED = ROOT.parent / "shared"
FIXTURES = ROOT / "tests" / "fixtures"
EXAMPLES = ROOT / "resources" / "examples"
SURGEONS = np.array([-37.1, 83.5, 0.023])
DECK = shift_deck(DeckPlan(), 0.5, "$")
CARDS = [
    ("card", "evening", "reliability", "bonus"),
    ("A", 0, 0.5, 0),
    ("B", 1, 0.95, 750),
    ("C", 1, 0.75, 1500),
    ("D", 1, 0.5, 0),
]
AWKWARD_NAMES = ("=1+1", "<b>x</b>", "พยาบาล", "Anesthésistes & co'); DROP TABLE response;--")


def simulated_sample(people, seed=0, taste_spread=0.25, deck=DECK):
    rankings = simulate_rankings(deck, SURGEONS, people, np.random.default_rng(seed), taste_spread)
    return sample_of([(deck, ranks) for ranks in rankings])


def command(capsys, *arguments):
    """The JSON that a command prints, and its warnings."""
    status = main([*map(str, arguments), "--json"])
    out, err = capsys.readouterr()
    assert status == 0, err
    return json.loads(out), err


def refusal(capsys, *arguments):
    assert main(list(map(str, arguments))) == 2
    out, err = capsys.readouterr()
    assert not out
    return err


def write_csv(path, rows, encoding="utf-8", delimiter=","):
    with path.open("w", newline="", encoding=encoding) as file:
        csv.writer(file, delimiter=delimiter).writerows(rows)
    return path


def write_workbook(path, rows):
    """The rows go on the second sheet."""
    book = openpyxl.Workbook()
    sheet = book.create_sheet("Data")
    for row in rows:
        sheet.append(row)
    book.save(path)
    return path


def pdf_pages(path):
    return [" ".join(re.sub(r"(?<=\w)-\n", "-", page.extract_text()).split()) for page in PdfReader(path).pages]


def load_log(path, **options):
    return read_log(log_records(read_table(path)), **options)


def log_rows(days, starts, opens="07:30", rooms=2, mean=150, sd=60, turnover=20, seed=0):
    """A simulated log of rooms that follow `starts`. Case length, with turnover, is lognormal."""
    random, sigma = np.random.default_rng(seed), np.sqrt(np.log1p((sd / mean) ** 2))
    yield "Date", "Room", "Service", "Scheduled", "Wheels In", "Wheels Out"
    for number in range(days):
        day = datetime.fromisoformat(f"2025-01-06 {opens}") + timedelta(number // 5 * 7 + number % 5)
        for room in range(rooms):
            free = max(random.normal(10, 8), 0)
            for start in starts:
                begins = max(free, start)
                free = begins + max(mean * random.lognormal(-(sigma**2) / 2, sigma), turnover + 2)
                times = (day + timedelta(minutes=round(m)) for m in (start, begins, free - turnover))
                yield f"{day:%Y-%m-%d}", f"OR {room + 1}", "AB"[room % 2], *(f"{t:%Y-%m-%d %H:%M}" for t in times)


PROCEDURES = {
    "Carpal tunnel release": ("Orthopaedics", 35, 45),
    "Hysteroscopy": ("Gynaecology", 45, 60),
    "Knee arthroscopy": ("Orthopaedics", 60, 75),
    "Hernia repair": ("General", 75, 90),
    "Cholecystectomy": ("General", 100, 120),
    "Hysterectomy": ("Gynaecology", 135, 150),
    "Hip replacement": ("Orthopaedics", 130, 150),
    "Colectomy": ("General", 200, 210),
}


def mixed_log_rows(days, rooms, seed=0):
    """A simulated log of rooms that are booked from 07:30 to about 15:30 with procedures of many lengths."""
    random = np.random.default_rng(seed)
    yield "Date", "Room", "Service", "Procedure", "Booked (min)", "Scheduled", "Wheels In", "Wheels Out"
    for number, room in np.ndindex(days, rooms):
        day = datetime(2025, 1, 6) + timedelta(number // 5 * 7 + number % 5)
        service = ("General", "Orthopaedics", "Gynaecology")[room % 3]
        own = [name for name, (whose, *_) in PROCEDURES.items() if whose == service]
        start, free = 450, 450 + max(random.normal(8, 8), 0)
        while start + PROCEDURES[name := own[random.integers(len(own))]][2] <= 930:
            _, usual, booked = PROCEDURES[name]
            begins = max(free, start)
            ends = begins + usual * random.lognormal(0, 0.28)
            yield (
                f"{day:%Y-%m-%d}",
                f"OR {room + 1}",
                service,
                name,
                booked,
                *(f"{day + timedelta(minutes=round(m)):%H:%M}" for m in (start, begins, ends)),
            )
            start, free = start + booked + 10, ends + random.uniform(18, 32)


def fill_disk(monkeypatch, folder):
    """Studies in this folder cannot grow: SQLite then fails as it does on a full disk."""
    connect = studies._connect

    def cramped(path):
        db = connect(path)
        if path.parent == folder:
            db.execute("PRAGMA max_page_count = 1")
        return db

    monkeypatch.setattr(studies, "_connect", cramped)


def with_awkward_names(study):
    for index, name in enumerate(AWKWARD_NAMES[:3]):
        study = study.with_category_name(index, name)
    return study.with_value("scenario.hospital.name", AWKWARD_NAMES[3])


def with_surgeons(study, people, seed=0, truth=SURGEONS):
    rankings = simulate_rankings(study.deck, truth, people, np.random.default_rng(seed))
    return study.with_responses(
        Response(f"{seed}-{at}", study.deck.id, "surgeon ", r, "file") for at, r in enumerate(rankings)
    )
