"""The report says what it assumes of the staff: their numbers, their pay rules, their prices, and who was asked."""

from tests.printed.reader import changed, example, report, workbook
from tests.printed.studies import SHIFTS_WIN, with_staff

TEAM, PRICES = "The staff and their pay rules", "What a shift is worth to staff"


def test_typed_prices_headcounts_and_pay_rules_are_printed():
    study = with_staff(SHIFTS_WIN, "Nurses", headcount=60, least_bonus={"evening": 40}, most_bonus=150)
    for document in report(study), workbook(study):
        assert document.tables[TEAM].headings == [
            "Category",
            "Per room",
            "On staff",
            "Least for an evening",
            "Most bonus",
        ]
        assert document.tables[TEAM].rows == [
            ["Surgeons", "1", "unknown", "none", "no limit"],
            ["Nurses", "3", "60", "£40", "£150"],
        ]
        assert document.tables[PRICES].row("Surgeons") == ["nobody", "£300", "£50", "from file"]
        assert "Nobody ranked cards" in document.tables[PRICES].caption


def test_views_that_stand_in_are_printed_as_such():
    unknown = [each.changed(evening=None, reliability=None, bonus=None) for each in SHIFTS_WIN.scenario.category]
    table = report(changed(SHIFTS_WIN, category=unknown)).tables[PRICES]
    # The paper's surgeons: 37.1 for an evening, over 0.023 for a dollar.
    assert table.row("Surgeons")[:2] == ["nobody", "£1,613"] and table.row("Surgeons")[-1] == "published"
    assert "Nobody here was asked" in table.caption


def test_a_small_groups_prices_are_held_back():
    table = report(with_staff(SHIFTS_WIN, "Surgeons", headcount=4)).tables[PRICES]
    assert table.labels == ["Nurses"] and "Surgeons: the views of fewer than five" in table.caption


def test_no_sheet_is_without_rows():
    services = example("services").with_value("questions.simulated_days", 200)
    for study in SHIFTS_WIN, changed(services, printing={"sections": ("block_time",)}):
        assert all(sheet.rows for sheet in workbook(study).tables.values())
