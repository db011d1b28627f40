"""A no stays a no, a small group's answers stay its own, and staff are told the truth about the terms."""

from datetime import date

import pytest

from orcap_app.files.studies import StudyFile
from tests.printed.reader import agreed, changed, contract_command, offer, plan_command, report, signed_up, workbook
from tests.printed.studies import CLOCKWORK, SHIFTS_WIN, with_staff
from tests.support import FIXTURES

SAID_YES = "Who has said yes"
pytestmark = pytest.mark.usefixtures("few_resamples")


def stored(name):
    return StudyFile.open(FIXTURES / "studies" / f"{name}.orcap").study


def lists_a_week(page, kind="evening"):
    """In each year of the best course."""
    years = page.data["options"][page.data["best"]]["years"]
    return [year[kind]["rooms"] * len(year[kind]["days"]) if year[kind] else 0 for year in years]


def every_word(page):
    return page.texts(), {title: (table.rows, table.caption) for title, table in page.tables.items()}, page.notes


def test_eleven_refusals_outlast_a_change_of_growth():
    study = changed(stored("refusals-then-growth"), expansion={"horizon_years": 4})
    assert max(lists_a_week(plan_command(study))) == 2 and contract_command(study).data["ask_again"] == []
    evenings = report(study).paragraph("Evenings:")
    assert evenings.startswith("Evenings: 2 of 13 surgeons said yes and 11 no; 4 of 6 nurses said yes and 2 no.")
    assert "ask surgeons again about Tuesday and Wednesday evenings" in evenings
    assert not any(words in " ".join(report(study).texts()) for words in ("confirmed", "not yet asked", "as well off"))
    assert report(study).tables[""].row("Nurses, evenings")[:2] == ["4 of 6", "13"]
    assert "On average a shift is worse than today's, by £277 for surgeons." in evenings


def test_noes_limit_the_later_years_too():
    # Two rooms on three evenings are 26 shifts a month. The second year would have liked more.
    before = changed(CLOCKWORK, saturday=None, outlook={"backlog_cases": 0}, expansion={"build_cost_per_room": 5e7})
    first, *later = lists_a_week(plan_command(before))
    after = plan_command(signed_up(before, "Surgeons", evening=[0, 0, first, first, first, first, first]))
    assert max(later) > 5 * first * 12 / 52 >= max(lists_a_week(after)) and lists_a_week(after)[0] == first
    assert after.paragraph("Every year of the plan keeps to what the answers would fill.")


def test_noes_stand_on_better_terms_until_enough_of_that_category_are_asked_again():
    refused = signed_up(SHIFTS_WIN, "Surgeons", evening=[0] * 6)
    better = changed(refused, questions={"fixed_bonuses": (("Surgeons", 400),)})
    nurses_again = signed_up(better, "Nurses", evening=[13] * 8)
    for study in better, nurses_again, signed_up(nurses_again, "Surgeons", evening=[13] * 4):
        assert contract_command(study).data["reliability"] is None
    asked_again = signed_up(nurses_again, "Surgeons", evening=[13] * 6)
    assert plan_command(asked_again).paragraph("Evenings:") == "Evenings: confirmed by 14 of 14 asked."
    back_again = plan_command(changed(asked_again, questions={"fixed_bonuses": (("Surgeons", 200),)}))
    assert back_again.paragraph("Evenings: 0 of 6 surgeons said yes") and "Build 1 room." in back_again.headline


def test_a_few_keen_people_do_not_speak_for_the_many_who_refused():
    refused = signed_up(with_staff(SHIFTS_WIN, "Surgeons", headcount=40), "Surgeons", evening=[0] * 38 + [2] * 2)
    better = changed(refused, questions={"fixed_bonuses": (("Surgeons", 400),)})
    page = plan_command(signed_up(better, "Surgeons", evening=[2] * 5))
    assert page.paragraph("Evenings: 5 of 38 surgeons said yes and 33 no (33 to an earlier offer).")
    assert "Build 1 room." in page.headline


def test_a_cut_in_hourly_pay_does_not_cut_the_promise_or_the_bonus_too():
    terms = {"promised_reliability": 0.9, "fixed_bonuses": (("Surgeons", 400),)}
    answered = signed_up(
        changed(SHIFTS_WIN, need={"evening_pay_premium": 0.1}, questions=terms), "Surgeons", evening=[13] * 5
    )
    data = contract_command(changed(answered.with_open_terms(), need={"evening_pay_premium": 0})).data
    assert data["reliability"] >= 0.9 and (data["bonuses"]["Surgeons"], data["ask_again"]) == (400, ["Surgeons"])


def test_the_plan_does_not_cut_a_bonus_that_staff_have_said_yes_to_unless_told_to():
    generous = changed(SHIFTS_WIN, questions={"fixed_bonuses": (("Surgeons", 400),)})
    answered = signed_up(generous, "Surgeons", evening=[13] * 5)
    left_open = contract_command(changed(answered, questions={"fixed_bonuses": ()})).data
    assert (left_open["bonuses"]["Surgeons"], left_open["ask_again"]) == (400, [])
    cut = contract_command(changed(answered, questions={"fixed_bonuses": (("Surgeons", 350),)}))
    assert cut.data["ask_again"] == ["Surgeons"] and "a bonus of £350 for surgeons" in cut.paragraph("Evenings:")


def test_the_offer_stays_the_same_while_its_answers_shrink_the_plan():
    before = changed(CLOCKWORK, saturday=None)
    half_the_room = signed_up(before, "Surgeons", evening=[0, 0, 2, 2, 2])
    assert len(signed_up(half_the_room, "Nurses", evening=[4] * 9).offers) == 1
    assert offer(half_the_room).headline == offer(before).headline
    assert offer(half_the_room).paragraph("On the answers so far, the plan has only 1 room on")
    assert offer(before).texts("signature") and not offer(half_the_room).texts("signature")


def test_nothing_printed_tells_whether_the_small_group_or_a_large_one_said_no():
    small_said_no = changed(stored("small-group-says-no"), expansion={"horizon_years": 3})
    no, yes = small_said_no.offers[0].shifts, (("evening", 9), ("saturday", 4))
    swapped = (
        each.changed(a_month=tuple((shift.kind, 0) for shift in no) if each.category == "Nurses" else yes)
        for each in small_said_no.sign_ups
    )
    nurses_said_no = small_said_no.changed(sign_ups=tuple(swapped))
    for document in report, workbook, plan_command, contract_command, offer:
        assert every_word(document(small_said_no)) == every_word(document(nurses_said_no))
    assert "the plan has no evening" in report(small_said_no).paragraph("Evenings: staff have answered.")
    # Nor may an earlier report give the others' answers away.
    large_groups = tuple(each for each in small_said_no.sign_ups if each.category != "Perfusionists")
    assert "20 of 20" not in str(every_word(plan_command(small_said_no.changed(sign_ups=large_groups))))


def test_agreed_terms_are_printed_wherever_they_are_said_to_stand():
    study = changed(agreed(SHIFTS_WIN, date(2026, 3, 2)), need={"evening_pay_premium": 0.5})
    terms = offer(study).headline.removeprefix("We will open ").replace("operating ", "").removesuffix(".")
    cautions = (row[1] for row in workbook(study).tables["Summary"].rows)
    for words in report(study).texts(), plan_command(study).notes, contract_command(study).notes, cautions:
        (warning,) = (each for each in words if "stand until changed" in each)
        assert f"stand until changed: {terms} (" in warning and "50%" not in warning


def test_a_renamed_category_keeps_its_agreed_bonus():
    study = agreed(changed(SHIFTS_WIN, questions={"fixed_bonuses": (("Surgeons", 400),)}), date(2026, 3, 2))
    assert offer(study.with_category_name(0, "Consultants")).tables["What we promise"].row(
        "Bonus a shift: Consultants"
    ) == ["£400"]
