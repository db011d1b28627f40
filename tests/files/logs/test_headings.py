"""The made-up log under headings in other languages, and with prefixes."""

import pytest

from tests.files.logs.made_up import CLEAN, HEAD, ROWS, figures


@pytest.mark.parametrize(
    "head",
    [
        "OP-Datum;OP-Saal;Fachabteilung;Geplanter Beginn;Saal-Beginn;Saal-Ende",
        "Datum;Saal-Nr.;Fachrichtung;Soll-Beginn;Patient im Saal;Patient aus Saal",
        "Date d'intervention;N° de salle;Spécialité;Heure prévue;Heure d'entrée en salle;Heure de sortie de salle",
        "DATE_INTERVENTION;SALLE;SPECIALITE;DEBUT_PREVU;ENTREE_SALLE;SORTIE_SALLE",
        "Fecha de intervención;Quirófano;Especialidad;Hora programada;Entrada a quirófano;Salida de quirófano",
        "Fecha;Sala;Servicio;Hora de inicio prevista;Hora de entrada;Hora de salida",
        "Operatiedatum;OK;Specialisme;Geplande starttijd;Aankomst OK;Vertrek OK",
        "OK-datum;Operatiekamer;Afdeling;Geplande aanvang;Patiënt op OK;Patiënt van OK",
        "orlog_date;orlog_room;orlog_service;orlog_scheduled;orlog_start;orlog_end",
        "dbo.Cases.Date;dbo.Cases.Room;dbo.Cases.Service;dbo.Cases.Planned;dbo.Cases.In;dbo.Cases.Out",
    ],
)
def test_known_headings(calibrate, head):
    answer = calibrate(head.split(";"), ROWS)
    assert (figures(answer), answer.warnings) == (CLEAN, ())
    assert sum(line.startswith("Column for") for line in answer.data["reading"]) == 6


@pytest.mark.parametrize(
    "pair",
    [("Schnitt", "Naht"), ("Incision", "Fermeture"), ("Inicio de cirugía", "Fin de cirugía"), ("Incisie", "Sluiten")],
)
def test_times_of_the_operation_are_known_as_such(calibrate, pair):
    assert "time the operation, not the room" in calibrate((*HEAD[:4], *pair), ROWS).warnings[0]


@pytest.mark.parametrize("heading", ["Dauer (Std.)", "Durée en heures", "Duración (horas)", "Duur in uren"])
def test_units_in_other_languages(calibrate, heading):
    assert calibrate([heading], [[1], [2]]).data["in_room_mean_minutes"] == 90


@pytest.mark.parametrize("spelling", ["{}. März 2025", "mardi {} mars 2025", "{} de marzo de 2025", "{}-mrt-25"])
def test_months_in_other_languages(calibrate, spelling):
    assert figures(calibrate(HEAD, [(spelling.format(row[0][-2:]), *row[1:]) for row in ROWS])) == CLEAN


def test_a_prefix_of_its_own_is_read_with_a_warning(calibrate):
    answer = calibrate(("Date", "EndoRoom", "Service", "Lab Scheduled Start", "EPWheelsIn", "Lab: time out"), ROWS)
    assert figures(answer) == CLEAN and "“EndoRoom” as “room”" in answer.warnings[0]


@pytest.mark.parametrize(
    "pair", [("PACU Time In", "PACU Time Out"), ("Scope Start", "Scope End"), ("Ward in", "Ward out")]
)
def test_a_prefix_that_names_something_else_is_not_dropped(calibrate, pair):
    with pytest.raises(ValueError, match="no heading gives the times in and out"):
        calibrate((*HEAD[:4], *pair), ROWS)


def test_a_whole_heading_outweighs_a_prefixed_one(calibrate):
    answer = calibrate(("Study Room", "Lab Wheels In", *HEAD), [("A", "06:00", *row) for row in ROWS])
    assert (figures(answer), answer.warnings) == (CLEAN, ())
    assert not calibrate(("Recovery Room", *HEAD[4:]), [(row[1], *row[4:]) for row in ROWS]).data["rooms"]


def test_a_foreign_heading_in_an_english_log_means_something_else(calibrate):
    rows = [(88_000_000 + at, "Y", *row) for at, row in enumerate(ROWS)]
    answer = calibrate(("FIN", "OK", *HEAD[:4], "Start", "End"), rows)
    assert (figures(answer), answer.warnings) == (CLEAN, ())
    answer = calibrate(("FIN", "OK", "Start", "Duration"), [(*row[:2], row[6], 90) for row in rows])
    assert (answer.data["in_room_mean_minutes"], answer.data["rooms"]) == (90, None)


@pytest.mark.parametrize("heading", ["opname", "Op Code", "OP-Nr"])
def test_an_operation_is_no_room(calibrate, heading):
    assert calibrate((heading, "Duration"), [("A", 60), ("B", 90)]).data["rooms"] is None
