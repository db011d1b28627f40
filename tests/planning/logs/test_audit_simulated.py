"""A few runs of the benchmark: whole exports, whose simulator knows which cases are the shift's."""

import csv

import pytest
from pytest import approx

from orcap_app.errors import InputError
from orcap_app.exhibits.logs.audit import audit_sentence
from tests.benchmarks.audit import BARE, BREACHES, EASY, EXACT, HONEST, ONE_CASE, USUAL, audits, terms
from tests.simulated_hospital import delivered

PARTS = {"Late starts": "starts", "Late handover": "handover", "Late finish": "finish"}


@pytest.mark.parametrize("name", HONEST)
def test_an_honest_hospital_is_not_called_broken(name, tmp_path):
    assert [found.verdict for found in audits(*HONEST[name], 60, 3, tmp_path)].count("broken") == 0


def test_a_hospital_with_a_little_to_spare_is_called_kept(tmp_path):
    assert {found.verdict for found in audits(USUAL, EASY, 60, 3, tmp_path)} == {"kept"}


@pytest.mark.parametrize("name", BREACHES)
def test_a_breach_is_caught_in_its_own_part(name, tmp_path):
    hospital, agreed = BREACHES[name]
    part = PARTS.get(name.partition(":")[0], "terms")
    if part == "handover":  # The promise must be the handover's own, and not the lower one of the starts.
        agreed = agreed.changed(reliability=delivered(hospital.but(held_rooms=0))[0])
    assert {found.parts[part].verdict for found in audits(hospital, agreed, 60, 2, tmp_path)} == {"broken"}


def test_the_lists_and_shares_are_the_simulators_own(tmp_path):
    (found,) = audits(USUAL, EXACT, 400, 1, tmp_path)
    with (tmp_path / "simulated.csv").open() as file:
        truth = {row for row, case in enumerate(csv.DictReader(file), 2) if case["Session"] == "Extra"}
    assert len(truth ^ {case.row for own in found.found.lists for case in own.cases}) < 0.005 * len(truth)
    shares = [part.delivered.value for part in (found.handover, found.starts, found.finish)]
    assert shares == approx([*delivered(USUAL)[:2], 0.9], abs=0.02) and found.turnover.minutes == approx(25, abs=1)


def test_single_cases_that_look_just_like_day_cases_get_no_verdict(tmp_path):
    lookalikes, agreed = ONE_CASE.but(lookalikes=0.3, late_day_lists=0), terms(ONE_CASE, slack=10)
    with pytest.raises(InputError, match="cannot be told from late day lists"):
        list(audits(lookalikes.but(without=BARE), agreed, 60, 1, tmp_path))
    (by_service,) = audits(lookalikes.but(without=("Booked (min)",)), agreed, 60, 1, tmp_path)
    assert by_service.verdict == "too early to tell" and "too many lists cannot be told" in audit_sentence(by_service)
