import gc
import random
import socket
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from PySide6.QtWidgets import QApplication, QLabel

from orcap_app.files.studies import StudyFile
from orcap_app.phones import codes, firewall, server
from orcap_app.phones.firewall import firewall_rule
from orcap_app.ui.tabs.survey import firewall_notice, phone_panel
from tests.phones.support import ask, send, sign_up
from tests.ui.sign_ups import answers, ask_the_offer, on_disk
from tests.ui.user import CONTROL, Key


def collecting(user):
    user.go("Staff", "Collect")
    user.choose("Network", "This computer only (127.0.0.1)")
    assert user.page.phones.server is None
    user.click("Start collecting")
    return user.page.phones.server.url, user.page.phones.projector


def shown(projector):
    return " ".join(label.text() for label in projector.findChildren(QLabel) if label.isVisible())


def test_two_hundred_answers_at_once_are_kept_while_the_window_is_used(user_of, paper, qtbot, tmp_path):
    user, together = user_of(paper), threading.Barrier(200)
    url, projector = collecting(user)

    def phone(number):
        together.wait(60)
        order = random.Random(number).sample(paper.deck.labels, 12)
        return ask(url)[0], send(url, number, order, "Nurses" if number % 4 else "Surgeons")

    with ThreadPoolExecutor(200) as crowd:
        replies = [crowd.submit(phone, number) for number in range(200)]
        user.go("Hospital")
        user.type("scenario.hospital.margin_per_case", "3000")
        qtbot.waitUntil(lambda: all(reply.done() for reply in replies), timeout=90_000)
    assert {reply.result() for reply in replies} == {(200, 200)} and not gc.isenabled()
    assert len(StudyFile.open(tmp_path / "study.orcap").study.responses) == 200
    assert all(words in shown(projector) for words in (url, "200 answers so far", "Nurses: 150\nSurgeons: 50"))
    user.press(Key.Key_Z, CONTROL)
    assert len(user.study.responses) == 200 and user.study.scenario == paper.scenario
    assert user.go("Staff", "Collect") == "200 rankings so far." and "Collecting from phones" in user.words()
    user.click("Stop collecting")
    with pytest.raises(ConnectionRefusedError):
        ask(url)


def test_it_explains_why_no_phone_arrives_and_stops_with_the_study(user_of, paper, qtbot, monkeypatch):
    monkeypatch.setattr(phone_panel, "ADVICE_AFTER_SECONDS", 0)
    user = user_of(paper)
    url, projector = collecting(user)
    qtbot.waitUntil(lambda: all(cause in shown(projector) for cause in ("firewall", "keep devices apart", "hotspot")))
    assert ask(url)[0] == 200 and not user.study.deck_is_draft
    qtbot.waitUntil(lambda: "firewall" not in shown(projector))
    user.window.studies.session.edit(user.study.with_category_name(1, "Theatre nurses"), "Rename")
    with ThreadPoolExecutor(1) as phone:
        qtbot.waitUntil(phone.submit(send, url, 1, paper.deck.labels).done)
    assert [response.category for response in user.study.responses] == ["Theatre nurses"]
    user.menu("The published case")
    with pytest.raises(ConnectionRefusedError):
        ask(url)


def test_saving_the_page_issues_its_cards(user_of, paper, tmp_path):
    user = user_of(paper)
    user.go("Staff", "Collect")
    page = user.picks_file(tmp_path / "survey.html")
    user.click("Save the page…")
    assert "Evening, once a week" in page.read_text("utf-8") and not user.study.deck_is_draft


def test_the_page_is_saved_and_its_codes_are_typed_in(user_of, paper, tmp_path):
    # The code below is for these very cards, which say how often a shift comes unless they have been issued.
    user = user_of(paper.with_deck_issued(paper.deck))
    user.go("Staff", "Collect")
    page = user.picks_file(tmp_path / "survey.html")
    user.click("Save the page…")
    assert paper.deck.id in page.read_text("utf-8")
    # Written by the page in a browser, for a nurse who put the cards in reverse order.
    code = "3A25-0YE8-SYZZ-4NAG-D"
    for typed, words in ((code[:-2], "should have 17"), (code, "Recorded 1 person: Nurses"), (code, "already here")):
        user.type("Answer code", typed)
        assert words in user.words()
    assert [response.ranks for response in user.study.responses] == [tuple(range(12, 0, -1))]


def answer_by_phone(user, sending, *arguments):
    with ThreadPoolExecutor(1) as phone:
        reply = phone.submit(sending, *arguments)
        user.bot.waitUntil(reply.done)
    return reply.result()


def test_a_category_added_in_place_of_a_removed_one_does_not_get_its_answers(user_of, paper):
    user = user_of(paper)
    url, _ = collecting(user)
    session = user.window.studies.session
    session.edit(user.study.without_row("scenario.category", 1), "Remove")
    session.edit(user.study.with_row("scenario.category", {"name": "Porters", "staff_per_room": 1}), "Add")
    assert answer_by_phone(user, send, url, 1, paper.deck.labels) == 200
    assert [response.category for response in user.study.responses] == ["Nurses"]


def test_the_offer_is_asked_on_phones_and_the_room_sees_no_small_group(user_of, district, tmp_path):
    user = user_of(district)
    ask_the_offer(user)
    url, projector = collecting(user)
    assert len(on_disk(tmp_path).offers) == 1 and not user.find("Rank the cards").isEnabled()
    user.window.studies.session.edit(user.study.with_category_name(0, "Consultants"), "Rename")
    assert answer_by_phone(user, sign_up, url, 1, {"evening": 3, "saturday": 0}, "Surgeons") == 200
    assert answers(on_disk(tmp_path)) == [("Consultants", 3, 0)]
    user.bot.waitUntil(lambda: "1 answer so far" in shown(projector))
    assert "Would you work" in shown(projector) and "Consultants" not in shown(projector)
    assert user.answer() == "1 answer to the offer so far."


def test_the_offers_page_is_saved_and_its_codes_are_typed_in(user_of, district, tmp_path):
    user = user_of(district)
    ask_the_offer(user)
    page = user.picks_file(tmp_path / "offer.html")
    user.click("Save the page…")
    (offer,) = on_disk(tmp_path).offers
    assert offer.id in page.read_text("utf-8")
    body = f"{offer.id[:4].upper()}{codes.category_digits(['Surgeons', 'Nurses'])['Nurses']}41ABCDEFG"
    code = next(body + check for check in codes.DIGITS if not codes._remainder(body + check))
    for words in ("Recorded 1 person: Nurses", "already here"):
        user.type("Answer code", code)
        assert words in user.words()
    assert answers(on_disk(tmp_path)) == [("Nurses", 4, 1)]


def test_the_firewall_advice_comes_before_the_first_start(user_of, paper, monkeypatch):
    monkeypatch.setattr(firewall_notice, "firewall_advice", lambda: "Ask IT first.")
    monkeypatch.setattr(phone_panel, "LOOPBACK", "")  # So that this computer counts as a network.
    user = user_of(paper)
    user.go("Staff", "Collect")
    user.choose("Network", "This computer only (127.0.0.1)")
    heard = user.when_asked(lambda: [user.click(text) for text in ("Copy the rule", "Not now")])
    user.click("Start collecting")
    assert "Ask IT first." in heard[0] and user.page.phones.server is None
    assert QApplication.clipboard().text() == firewall_rule(8427)
    user.when_asked("Start")
    for text in ("Start collecting", "Stop collecting", "Start collecting"):
        user.click(text)
    assert user.page.phones.server is not None


def test_the_firewall_rule_names_the_port_in_use(user_of, paper, monkeypatch):
    for module in (firewall, firewall_notice, phone_panel):
        monkeypatch.setattr(module, "firewall_advice", lambda: "Ask IT first.")
    monkeypatch.setattr(phone_panel, "LOOPBACK", "")
    user = user_of(paper)
    user.go("Staff", "Collect")
    user.choose("Network", "This computer only (127.0.0.1)")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        monkeypatch.setattr(server, "USUAL_PORT", taken.getsockname()[1])
        user.when_asked("Start")
        user.click("Start collecting")
    port = user.page.phones.server.url.split(":")[2].partition("/")[0]
    user.when_asked(lambda: [user.click(text) for text in ("Copy the rule", "Close")])
    user.click("Firewall…")
    assert f"localport={port} " in QApplication.clipboard().text()
    user.bot.waitUntil(lambda: f"orcap is on port {port}" in user.words())
