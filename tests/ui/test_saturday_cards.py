import re

from orcap_app.exhibits.survey.deck import hours_cautions
from orcap_app.exhibits.survey.respondents import person_table
from orcap_app.exhibits.survey.utilities import importance_chart, prices_table
from orcap_app.planning.sources import EVENING, ShiftKind
from orcap_app.study.cards.precision import precision
from orcap_app.study.staff.utilities import category_utilities
from tests.saturdays import SATURDAY_DECK, SATURDAY_PLAN, with_simulated_rankings
from tests.support import DECK, pdf_pages


def test_a_saturday_is_switched_on_worded_printed_and_ranked(user_of, paper, tmp_path):
    user = user_of(paper)
    user.go("Staff", "Cards")
    user.click("Offer a Saturday")
    user.answer()
    user.click("More")
    user.type("deck_plan.saturday_wording", "Saturday 08:00-16:00")
    assert "is ready" in user.answer() and "saturday" in user.study.deck.terms
    pdf = user.picks_file(tmp_path / "cards.pdf")
    user.click("Save PDF…")
    user.bot.waitUntil(pdf.exists)
    printed = " ".join(pdf_pages(pdf)[1:])
    assert printed.count("Shift") == 12 and printed.count("Saturday") == user.study.deck.matrix[:, 1].sum()
    user.go("Staff", "Collect")
    for text in ("Start ranking on screen", "Nurses", "Start", "Skip the piles"):
        user.click(text)
    cards = list(user.front.board.cards.values())
    assert {len(card.lines) for card in cards} == {3}
    assert {card.lines[0][1].split()[0].rstrip(",") for card in cards} == {"Day", "Evening", "Saturday"}
    for card in cards:
        user.click(card)
    user.click("Confirm my order")
    user.leave_kiosk()
    assert [response.deck for response in user.study.responses] == [user.study.deck.id]


def test_a_further_attribute_cannot_be_named_saturday(user_of, paper):
    user = user_of(paper.with_value("deck_plan.extras", ({"name": "Team", "levels": ("A", "B"), "offered": "A"},)))
    user.go("Staff", "Cards")
    user.click("More")
    user.type_in_cell("Attribute table", 0, 0, "Saturday")
    assert user.study.deck_plan.extras[0].name == "Team" and "Offer a Saturday" in user.words()


def test_the_results_price_a_saturday_beside_an_evening(user_of, paper):
    study = with_simulated_rankings(paper)
    user = user_of(study)
    assert re.search(r"Surgeons ask .* for an evening and \$[\d,]+ for a Saturday", user.go("Staff", "Team"))
    surveys = [category_utilities(study)[0].survey]
    assert prices_table(study, surveys).headings[2:4] == ("Price of an evening", "Price of a Saturday")
    assert [row[1] for row in importance_chart(surveys).data.rows] == ["Shift", "On time", "Bonus"]
    person = person_table(study, 0)
    assert "Price of a Saturday" in person.headings and {len(row) for row in person.rows} == {len(person.headings)}
    user.go("Analysis", "Survey checks")
    assert "lie within" in user.words()


def test_prepare_judges_the_saturday_too():
    found = precision(SATURDAY_DECK, 30, 0.5, 1)
    assert round(found.prices[ShiftKind.SATURDAY].value / found.prices[EVENING].value, 6) == 1.2
    assert (
        found.prices[ShiftKind.SATURDAY].low
        < found.prices[ShiftKind.SATURDAY].value
        < found.prices[ShiftKind.SATURDAY].high
    )
    later = SATURDAY_PLAN.changed(evening_hours="", saturday_hours="08:00–18:00")
    assert hours_cautions(SATURDAY_DECK, later) == [
        "The plan's Saturday is 08:00–18:00, but the cards say it ends at 16:00."
    ]
    assert hours_cautions(SATURDAY_DECK, SATURDAY_PLAN) == hours_cautions(DECK, later) == []
