"""The page in a real browser, the size of a small phone."""

import os
import shutil
from urllib.parse import urlsplit

import pytest

from orcap_app.errors import InputError
from orcap_app.phones.ballot import Ballot, OfferBallot
from orcap_app.phones.codes import DIGITS, read_answer, read_answers
from orcap_app.phones.page import ranking_page
from survey.rankings import write_order
from tests.phones.support import OFFER, Laptop

BROWSER = os.environ.get("ORCAP_BROWSER") or shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not BROWSER, reason="no Chromium on the path: install it, or name one in ORCAP_BROWSER")
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


class Phone:
    def __init__(self, browser, url, **options):
        self.context = browser.new_context(
            viewport={"width": 360, "height": 640}, has_touch=True, is_mobile=True, **options
        )
        self.page, self.asked, self.errors = self.context.new_page(), [], []
        self.page.on("request", lambda request: self.asked.append(request.url))
        self.page.on("pageerror", lambda error: self.errors.append(error))
        self.page.goto(url)

    def tap(self, *names):
        for name in names:
            self.page.get_by_role("button", name=name).first.tap()

    def place(self, labels):
        for label in labels:
            self.page.locator(f"#left button:has(.badge:text-is('{label}'))").tap()

    def sees(self, heading):
        self.page.get_by_role("heading", name=heading).wait_for()

    @property
    def dealt(self):
        return [text.strip() for text in self.page.locator("#left .badge").all_inner_texts()]

    @property
    def code(self):
        return self.page.locator(".code:visible").inner_text()

    def check(self):
        """No accessibility fault, nothing wider than the screen, and every button fit for a thumb."""
        from axe_playwright_python.sync_playwright import Axe

        found = Axe().run(self.page)
        assert not found.violations_count, found.generate_report()
        assert self.page.evaluate("document.documentElement.scrollWidth") <= 360 and not self.errors
        assert min(each.bounding_box()["height"] for each in self.page.locator("button:visible").all()) >= 44


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield (launched := playwright.chromium.launch(executable_path=BROWSER, args=QUIET))
        launched.close()


def orders(laptop):
    return [write_order(r.ranks, laptop.study.deck.labels).split() for r in laptop.study.responses]


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_a_thumb_places_moves_and_takes_back_cards(browser, paper, scheme):
    laptop, labels = Laptop(paper), list(paper.deck.labels)
    with laptop.serving() as url:
        phone = Phone(browser, url, color_scheme=scheme)
        for name in ("Nurses", "Start"):
            phone.check()
            phone.tap(name)
        assert sorted(phone.dealt) == sorted(labels) != phone.dealt != labels
        phone.page.locator("#left button").first.tap(trial=True)
        under = "!!document.elementFromPoint(180, 130).closest('button')"
        assert phone.page.locator("#left button").first.evaluate(f"card => [{under}, card.click(), {under}]")[::2] == [
            True,
            False,
        ]
        phone.tap("Take back last")
        phone.place(labels[:5])
        phone.check()
        assert phone.page.get_by_role("button", name="7 to go").is_disabled()
        phone.tap(
            "Take back last", f"Take back card {labels[0]}", f"Move up card {labels[3]}", f"Move down card {labels[1]}"
        )
        phone.place([*labels[4:], labels[0]])
        phone.check()
        phone.tap("Confirm my order")
        phone.sees("Thank you")
        phone.check()
    assert orders(laptop) == [[labels[3], labels[1], labels[2], *labels[4:], labels[0]]]
    assert phone.asked == [url, f"{url}answers"]


def test_the_keyboard_alone_does_it_and_each_step_is_spoken(browser, paper):
    laptop = Laptop(paper)
    with laptop.serving() as url:
        phone = Phone(browser, url)
        keys = phone.page.keyboard
        for key in ("Tab", "Enter", "Tab", "Enter", "Tab"):
            keys.press(key)
        dealt = phone.dealt
        for _ in dealt:
            keys.press("Space")
        assert phone.page.get_by_role("status").text_content() == f"Card {dealt[-1]} is number 12. 0 to go."
        for key in ("Tab", "Enter", *["Tab"] * 33, "Enter"):
            keys.press(key)
        phone.sees("Thank you")
    assert orders(laptop) == [[dealt[1], dealt[0], *dealt[2:]]] and laptop.study.responses[0].category == "Surgeons"


def test_a_reload_a_lost_reply_and_a_new_address_lose_nothing_and_count_once(browser, paper):
    laptop, labels = Laptop(paper), list(paper.deck.labels)
    with laptop.serving() as url:
        phone = Phone(browser, url)
        phone.tap("Nurses", "Start")
        phone.place(labels[:4])
        left = phone.dealt
        phone.page.reload()
        assert phone.dealt == left
        phone.place(labels[4:])
        laptop.disk_works = False
        phone.tap("Confirm my order")
        phone.sees("Not sent yet")
        phone.check()
        phone.page.route("**/answers", lambda route: (route.fetch(), route.abort()))
        laptop.disk_works = True
        phone.tap("Try again")
        phone.page.get_by_text("cannot be reached").wait_for()
        assert (
            orders(laptop) == [labels] and laptop.study.with_responses(read_answers(phone.code, paper)) == laptop.study
        )
        phone.page.unroute_all(behavior="ignoreErrors")
        phone.page.goto("about:blank")
    with laptop.serving(urlsplit(url).port) as again:
        phone.page.goto(again)
        phone.sees("Thank you")
    assert orders(laptop) == [labels]


def test_the_saved_page_gives_a_code_that_catches_every_slip_and_keeps_text_as_text(browser, paper, tmp_path):
    name, words = "<img src=x>&amp; พยาบาล", "</script><b>{{ 1 + 1 }}</b>"
    study = paper.with_category_name(1, name).changed(instruction=words).with_value("deck_plan.day_wording", "<i>Day")
    study = study.with_value("deck_plan.bonuses", (0, 1, 2, 3, 4)).with_value("deck_plan.size", 24).with_planned_deck()
    (file := tmp_path / "page.html").write_text(ranking_page(Ballot.of(study, study.deck), served=False), "utf-8")
    phone = Phone(browser, file.as_uri())
    phone.tap(name)
    assert phone.page.locator("#instruction").inner_text() == words
    phone.tap("Start")
    assert "<i>Day" in phone.page.locator("#left").inner_text() and not phone.page.locator("img, i").count()
    phone.place(order := phone.dealt)
    phone.tap("Confirm my order")
    phone.page.reload()
    phone.check()
    assert phone.asked == [file.as_uri()] * 2 and not phone.page.get_by_text("Thank you").is_visible()
    found, code = read_answer(phone.code, study), phone.code.replace("-", "")
    assert (found.category, write_order(found.ranks, study.deck.labels).split()) == (name, order)
    message = f"On 2026-12-19, mine is {phone.code}. Bob: {phone.code.replace('-', ' ')} and {code}, thanks"
    assert read_answers(message, study) == [found] * 3
    with pytest.raises(InputError, match=f"in {code[:-1]}, it has"):
        read_answers(f"{message}; {code[:-1]}.", study)
    assert read_answer(" ".join(code).lower().replace("0", "o").replace("1", "l"), study) == found
    wrong = {code[:at] + digit + code[at + 1 :] for at in range(len(code)) for digit in (*DIGITS, "")}
    swapped = {code[:at] + code[at + 1] + code[at] + code[at + 2 :] for at in range(len(code) - 1)}
    for slip in (wrong | swapped) - {code}:
        with pytest.raises(InputError):
            read_answer(slip, study)
    with pytest.raises(InputError, match=f"deck {study.deck.code}, which is not in this study"):
        read_answer(code, paper)


def saved_page(ballot, folder):
    (file := folder / "page.html").write_text(ranking_page(ballot, served=False), "utf-8")
    return file.as_uri()


def sign(phone, evening, saturday):
    phone.page.locator("[name=evening]").select_option(str(evening))
    assert phone.page.locator("#confirm").is_disabled()
    phone.page.locator("[name=saturday]").select_option(str(saturday))
    phone.check()
    phone.tap("Confirm my answer")


def test_a_sign_up_shows_its_own_pay_and_a_login_page_is_not_taken_for_the_laptop(browser, paper):
    laptop = Laptop(paper.with_offer(OFFER), OFFER)
    with laptop.serving() as url:
        phone = Phone(browser, url)
        phone.tap("Nurses")
        shown = phone.page.locator("#shifts").inner_text()
        assert "$120" in shown and "$250" in shown and "$1,500" not in shown and "on top" in shown
        phone.page.route("**/answers", lambda route: route.fulfill(status=200, body="<h1>Log in</h1>"))
        sign(phone, 3, 0)
        phone.page.get_by_text("may want you to log in").wait_for()
        typed = read_answers(f"Mine is {phone.code}.", laptop.study)
        assert not laptop.study.sign_ups
        phone.page.unroute_all(behavior="ignoreErrors")
        phone.page.reload()
        phone.sees("Thank you")
    assert list(laptop.study.sign_ups) == typed and typed[0].a_month == (("evening", 3), ("saturday", 0))


def test_a_saved_offer_gives_a_code_that_catches_every_slip(browser, paper, tmp_path):
    study = paper.with_offer(OFFER).with_category_name(1, name := "<img src=x>")
    phone = Phone(browser, saved_page(OfferBallot.of(study, study.offers[0]), tmp_path))
    phone.tap(name)
    sign(phone, 22, 5)
    code = phone.code.replace("-", "")
    (found,) = read_answers(code.lower(), study)
    assert (found.category, found.a_month) == (name, (("evening", 22), ("saturday", 5)))
    for slip in {code[:at] + digit + code[at + 1 :] for at in range(len(code)) for digit in (*DIGITS, "")} - {code}:
        with pytest.raises(InputError):
            read_answers(slip, study)
    replaced = study.without_row("scenario.category", 1).with_row(
        "scenario.category", {"name": "Porters", "staff_per_room": 1}
    )
    with pytest.raises(InputError, match="renamed or removed"):
        read_answers(code, replaced)


def correct(phone, evenings, saturdays):
    phone.tap("Change my answer")
    phone.page.select_option("[name=evening]", str(evenings))
    phone.page.select_option("[name=saturday]", str(saturdays))
    phone.tap("Confirm my answer")


def test_the_thanks_repeat_the_answer_and_a_correction_counts_once(browser, paper):
    laptop = Laptop(paper.with_value("printing.contact", "<b>the theatre office</b>"), OFFER)
    with laptop.serving() as url:
        phone = Phone(browser, url)
        phone.tap("Nurses")
        for words in ("does not bind you", "Questions to: <b>the theatre office</b>.", "for illustration only"):
            assert words in phone.page.inner_text("main")
        sign(phone, 2, 0)
        phone.sees("Thank you")
        phone.page.reload()
        assert "2 evenings a month\n\nNo Saturdays a month" in phone.page.inner_text("main")
        correct(phone, 1, 3)
        phone.sees("Thank you")
        assert [each.a_month for each in laptop.study.sign_ups] == [(("evening", 1), ("saturday", 3))]
        phone.tap("Start again for another person", "Nurses")
        sign(phone, 1, 3)
        phone.sees("Thank you")
    assert len(laptop.study.sign_ups) == 2


def test_a_corrected_code_takes_the_place_of_the_first_whichever_is_entered_last(browser, paper, tmp_path):
    study = paper.with_offer(OFFER)
    phone = Phone(browser, saved_page(OfferBallot.of(study, OFFER), tmp_path))
    phone.tap("Nurses")
    sign(phone, 2, 0)
    first = phone.code
    correct(phone, 5, 1)
    (kept,) = study.with_sign_ups(read_answers(f"{phone.code} and {first}", study)).sign_ups
    assert kept.a_month == (("evening", 5), ("saturday", 1))
    # Release 1.2 stored a sign-up under its whole code.
    sent = {"id": first.replace("-", ""), "category": "Nurses", "a_month": {"evening": 2, "saturday": 0}}
    older = study.with_sign_ups([OfferBallot.of(study, OFFER).response(sent)])
    assert older.with_sign_ups(read_answers(first, older)) == older


def test_after_a_rename_only_the_category_is_asked_again(browser, paper):
    laptop = Laptop(paper, OFFER)
    laptop.disk_works = False
    with laptop.serving() as url:
        phone = Phone(browser, url)
        phone.tap("Nurses")
        sign(phone, 2, 1)
        phone.sees("Not sent yet")
    laptop = Laptop(paper.with_category_name(1, "Theatre staff"), OFFER)
    with laptop.serving(urlsplit(url).port) as again:
        phone.page.goto(again)
        assert phone.page.get_by_text("The categories have changed").is_visible()
        phone.tap("Theatre staff")
        phone.sees("Thank you")
    (kept,) = laptop.study.sign_ups
    assert (kept.category, kept.a_month) == ("Theatre staff", (("evening", 2), ("saturday", 1)))


def test_two_tabs_are_one_person(browser, paper):
    laptop = Laptop(paper, OFFER)
    with laptop.serving() as url:
        phone = Phone(browser, url)
        phone.tap("Nurses")
        (other := phone.context.new_page()).goto(url)
        sign(phone, 2, 1)
        phone.sees("Thank you")
        other.get_by_role("heading", name="Thank you").wait_for()
    assert len(laptop.study.sign_ups) == 1


def test_large_text_a_double_tap_back_and_no_bigint(browser, paper, tmp_path):
    study = paper.with_value("deck_plan.bonuses", (0, 750, 1500)).with_planned_deck()
    phone = Phone(browser, saved_page(Ballot.of(study, study.deck), tmp_path))
    phone.page.evaluate("delete window.BigInt; document.documentElement.style.fontSize = '130%'")
    phone.tap("Nurses")
    start = phone.page.locator("#start")
    start.tap(trial=True)
    assert start.evaluate("start => (start.click(), !document.elementFromPoint(180, 300).closest('button'))")
    lines = "all => all.map(b => { const r = new Range(); r.selectNodeContents(b); return r.getClientRects().length })"
    assert set(phone.page.locator("#left b", has_text="$1,500").evaluate_all(lines)) == {1}
    assert "more below" in phone.page.locator("#more").inner_text()
    order = phone.dealt
    phone.place(order[:1])
    assert phone.page.locator("#went").inner_text() == f"{order[0]} is your no. 1"
    phone.check()
    phone.page.go_back()
    phone.sees("cards in order")
    phone.page.go_back()
    phone.tap("Surgeons", "Continue")
    phone.place(order[1:])
    phone.tap("Confirm my order")
    found = read_answer(phone.code, study)
    assert (found.category, write_order(found.ranks, study.deck.labels).split()) == ("Surgeons", order)
