"""Every word and figure that people read is pinned, so that none can change unseen.

A pin says that nothing changed, and not that it is right: the other tests in this folder do that. After a change
that is meant, run these with RECORD_TRANSCRIPTS=1, and read the difference in `transcripts/` before you commit it.
"""

import difflib
import os
from datetime import date
from pathlib import Path

import pytest

from orcap_app.exhibits.logs.audit import agreement_sentence
from orcap_app.exhibits.offers.notice import present_notice
from orcap_app.exhibits.offers.offer import answered_table, terms_table
from orcap_app.exhibits.survey.export import cards_table, rankings_table
from orcap_app.exhibits.survey.respondents import person_table
from orcap_app.files.examples import example
from orcap_app.files.studies import StudyFile
from orcap_app.planning.logs.audit import audit
from orcap_app.report.audit_page import audit_page
from orcap_app.report.session_papers import session_papers
from orcap_app.report.sign_up_sheets import sign_up_sheets
from orcap_app.study.cards.shift_deck import Extra
from orcap_app.study.offers.agreement import with_agreement
from orcap_app.study.offers.offer import SignUp
from orcap_app.study.recommendation import recommend
from tests.benchmarks.audit import EASY, USUAL
from tests.printed.transcript import Transcript, reads_the_same
from tests.simulated_hospital import export
from tests.support import ROOT, load_log

RECORDED = Path(__file__).parent / "transcripts"
SURVEY = [("Staff", "Cards"), ("Staff", "Team"), ("Analysis", "Survey checks")]
PLAN = [("Plan", page) for page in ("Options", "Money", "How sure")]
TERMS = [("Terms", "Terms"), ("Terms", "Who would say yes")]
REPORT = [("Print", "Board report"), ("Print", "Staff offer")]


@pytest.fixture
def read(user_of, tmp_path):
    """Opens a study, and gives its user, its file, and a transcript of these pages."""

    def read(study, pages):
        user, transcript = user_of(study), Transcript()
        for tab, page in pages:
            transcript.add_page(user, tab, page)
        return user, StudyFile.create(tmp_path / "copy.orcap", study).path, transcript

    return read


def check(transcript, name):
    path = RECORDED / f"{name}.txt"
    if os.environ.get("RECORD_TRANSCRIPTS"):
        path.write_text("\n".join(transcript.lines) + "\n", encoding="utf-8")
    recorded = path.read_text(encoding="utf-8").splitlines()
    same = len(recorded) == len(transcript.lines) and all(map(reads_the_same, transcript.lines, recorded))
    assert same, "\n".join(difflib.unified_diff(recorded, transcript.lines, "recorded", "now", lineterm="", n=1))


def changed(study, **sections):
    for section, values in sections.items():
        for key, value in values.items():
            study = study.with_value(f"scenario.{section}.{key}", value)
    return study


def with_appendix(study):
    return study.with_value("printing.sections", (*study.printing.sections, "appendix"))


def test_a_plan_over_the_years_that_was_agreed_and_then_signed_up_to(read, district):
    study = changed(district, expansion={"horizon_years": 6, "evening_setup_cost": 20_000})
    answer = recommend(study.with_value("scenario.category.0.headcount", 40))
    made_up = (
        SignUp(id=str(at), offer=answer.offer.id, category="Surgeons", a_month=a_month, source="paper")
        for at, a_month in enumerate([(("evening", 0), ("saturday", 1))] * 18 + [(("evening", 2),)] * 12)
    )
    study = with_agreement(answer, date(2026, 3, 2)).with_sign_ups(made_up, [answer.offer])
    _, path, transcript = read(study, [*PLAN, *TERMS, *REPORT])
    transcript.add_command("plan", path)
    check(transcript, "years")


def test_a_plan_over_the_years_with_no_margin(read, district):
    study = changed(district, outlook={"lost_per_case": 3500}, hospital={"margin_per_case": 0})
    _, path, transcript = read(study, [*PLAN[:2], REPORT[1]])
    transcript.add_command("contract", path, shift="saturday")
    check(transcript, "no-margin")


def test_level_demand_with_options_that_do_not_work(read, growth):
    study = changed(growth, need={"handover": "own", "most_evening_rooms": 3})
    _, path, transcript = read(with_appendix(study), [*PLAN, TERMS[0], *REPORT])
    transcript.add_command("contract", path, reliability=0.8)
    check(transcript, "level")


def test_simulated_rankings_of_evenings_and_saturdays(read):
    _, path, transcript = read(example("district"), [*SURVEY, PLAN[0], TERMS[1]])
    transcript.add_command("fit", path)
    check(transcript, "rankings")


def test_the_papers_case_with_simulated_rankings(read, surveyed):
    study = with_appendix(surveyed).with_value("scenario.category.0.headcount", 60)
    _, path, transcript = read(study, [SURVEY[2], *PLAN, *TERMS, *REPORT])
    transcript.add_command("contract", path)
    check(transcript, "paper")


def test_todays_rooms_and_block_time(read):
    study = example("services").with_value("questions.simulated_days", 400)
    study = study.with_plan_kept(study.as_kept("Today", None))
    pages = [("Hospital", "Today"), ("Analysis", "Frontier"), ("Analysis", "Block time"), ("Plan", "Kept plans")]
    _, path, transcript = read(study.with_value("scenario.hospital.case_sd_minutes", 50), pages)
    transcript.add_command("simulate", path, days=400)
    transcript.add_command("frontier", path, cases=[4], reliability=[0.5, 0.9])
    check(transcript, "rooms")


def test_a_simulated_log_and_its_audit(read, growth, tmp_path):
    user, path, transcript = read(growth.changed(agreement=EASY), [])
    log = export(USUAL.but(held_rooms=0.4, extra_cases=0.1), 30, 0, tmp_path / "log.csv")
    for tab, page in (("Hospital", "Case log"), ("Documents", "Audit")):
        user.go(tab, page)
        user.open_log(log)
        user.click("Use this log")
        transcript.add_page(user, tab, page)
    transcript.add_command("audit", path, log)
    transcript.add_command("plan", path, log=ROOT / "docs/samples/simulated-log.csv")
    check(transcript, "logs")


def test_the_papers_that_staff_are_handed(read):
    team = Extra(name="Team", levels=("Mixed", "Your own"), offered="Your own")
    study = example("district").with_value("questions.must_win", "average")
    study = study.with_value("scenario.category", [each.changed(headcount=None) for each in study.scenario.category])
    offer, with_teams = recommend(study).offer, study.with_value("deck_plan.extras", [team]).with_planned_deck()
    _, _, transcript = read(with_teams.with_value("deck_plan.day_shift", "unstated"), [SURVEY[0], ("Staff", "Collect")])
    said = [SignUp(id="1", offer=offer.id, category="Nurses", a_month=[("evening", 2)], source="phone")]
    transcript.add("Cards", [*session_papers(study, study.deck).blocks, cards_table(with_teams.deck)])
    transcript.add("Rankings", [rankings_table(study.deck, study.responses[:3]), person_table(study, 0)])
    transcript.add(
        "Sign-up",
        [*sign_up_sheets(study, present_notice(study)).blocks, terms_table(offer), answered_table(offer, said)],
    )
    check(transcript, "staff-papers")


@pytest.mark.usefixtures("few_resamples")
def test_a_plan_on_the_average_members_terms_with_simulated_rankings(read, planned):
    _, _, transcript = read(planned.with_value("questions.must_win", "average"), [PLAN[2], TERMS[1]])
    check(transcript, "volunteers")


def test_large_amounts_rooms_that_are_overfull_and_block_time_in_the_report(read, paper):
    services = example("services").scenario
    study = paper.with_value("scenario.hospital", services.hospital).with_value("scenario.service", services.service)
    study = study.with_value("questions.simulated_days", 400).with_value("scenario.expansion.profit_polynomial", ())
    rates = {"margin_per_case": 400_000, "regular_cost_per_hour": 50_000, "overtime_premium_per_hour": 25_000}
    overfull = {"currency": "¥", "cases_per_room": 1, **rates}
    study = changed(study, hospital=overfull, expansion={"build_cost_per_room": 6e8}, **{"category.0": {"bonus": 1e-4}})
    study = study.with_value("printing.sections", ("frontier", "block_time", "assumptions"))
    _, _, transcript = read(study, [("Analysis", "Frontier"), TERMS[0], REPORT[0]])
    check(transcript, "overfull")


def test_the_audits_page_for_each_verdict(growth, tmp_path):
    transcript, late = Transcript(), USUAL.but(slow_cases=1.5, slow_last_case=1.4, cut_lists=0.3, rebooks=True)
    agreed = growth.changed(agreement=EASY.changed(agreed_on=date(2026, 3, 2)))
    for name, hospital, days in (("Kept", USUAL, 60), ("Too early", USUAL, 6), ("Broken", late, 20)):
        found = audit(load_log(export(hospital, days, 0, tmp_path / "log.csv")).cases, agreed.agreement)
        transcript.add(name, [agreement_sentence(agreed.agreement), *audit_page(agreed, found).blocks])
    check(transcript, "audits")
