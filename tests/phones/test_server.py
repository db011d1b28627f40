import json
import logging
import random
import socket
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from http.client import HTTPException
from urllib.parse import urlsplit

import pytest

from orcap_app.cli import main
from orcap_app.errors import InputError
from orcap_app.files.studies import StudyFile
from orcap_app.locks import claim
from orcap_app.phones import site
from survey.rankings import write_order
from tests.phones.support import Laptop, ask, send, sign_up
from tests.support import EXAMPLES, ROOT


def test_an_answer_is_kept_once_and_without_what_identifies_it(paper, caplog):
    laptop, order = Laptop(paper), paper.deck.labels[::-1]
    with caplog.at_level(logging.DEBUG), laptop.serving() as url:
        assert [send(url, "Dr Smith's phone", order, "nurse") for _ in range(2)] == [200, 200]
    (kept,) = laptop.study.responses
    assert (kept.category, kept.source, write_order(kept.ranks, paper.deck.labels)) == (
        "Nurses",
        "phone",
        " ".join(order),
    )
    assert "Smith" not in kept.id and not caplog.text


def test_a_bad_answer_is_refused_and_nothing_is_kept(paper):
    laptop, order = Laptop(paper), list(paper.deck.labels)
    good = {"id": "1", "category": "Nurses", "order": order}
    changes = [{"id": each} for each in ("", 1, None, "x" * 300)] + [{"category": each} for each in ("Porters", [], "")]
    orders = order[1:], [*order, "A"], [order[1], *order[1:]], ["?", *order[1:]], [[]] * 12, "".join(order), None
    with laptop.serving() as url:
        for body in (
            *(good | c for c in changes),
            *(good | {"order": o} for o in orders),
            [],
            b"",
            b"\xff{",
            b"[" * 9000,
        ):
            assert ask(f"{url}answers", body)[0] == 400, body
        assert ask(f"{url}answers", good | {"padding": "x" * 17_000})[0] == 413
    assert not laptop.study.responses


def test_it_serves_the_page_and_nothing_else_at_an_address_that_is_new_each_time(planned):
    laptop = Laptop(planned)
    with laptop.serving() as url:
        root = f"http://{urlsplit(url).netloc}"
        status, page = ask(url)
        assert status == 200 and "Nurse managers" in page and "Illustrative" not in page and "://" not in page
        for wrong in (
            root + "/",
            root + "/static/page.js",
            url[:-2] + "/",
            url + "answers",
            url + "../",
            url + "results",
        ):
            assert ask(wrong)[0] == 404, wrong
        assert send(url[:-2] + "/", 1, planned.deck.labels) == 404
    with pytest.raises(ConnectionRefusedError):
        ask(url)
    with laptop.serving(urlsplit(url).port) as again:
        assert ask(url)[0] == 404 and ask(again)[0] == 200


def test_nobody_is_thanked_until_the_answer_is_on_disk(paper):
    laptop = Laptop(paper)
    with laptop.serving() as url:
        laptop.disk_works = False
        assert send(url, 1, paper.deck.labels) == 503
        laptop.disk_works = True
        assert send(url, 1, paper.deck.labels) == 200 and len(laptop.study.responses) == 1


def test_the_total_and_the_rate_are_limited(paper, monkeypatch):
    for name, limit in {"MOST_ANSWERS": 2, "REQUESTS_AT_ONCE": 5, "REQUESTS_A_SECOND": 0}.items():
        monkeypatch.setattr(site, name, limit)
    with Laptop(paper).serving() as url:
        assert [ask(url + "wrong")[0] for _ in range(6)] == [404] * 6
        assert [send(url, code, paper.deck.labels) for code in (1, 2, 3, 2, 1, 1)] == [200, 200, 403, 200, 200, 429]


def test_a_port_that_is_taken_is_named(paper):
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(InputError, match="another program"):
        Laptop(paper).serving(taken.getsockname()[1]).__enter__()


@contextmanager
def collecting(path, *flags):
    command = [sys.executable, "-m", "orcap_app", "collect", path, "--host", "127.0.0.1", "--port", "0", "--json"]
    with subprocess.Popen([*command, *flags], cwd=ROOT, stdout=subprocess.PIPE) as process:
        try:
            yield process, json.loads(process.stdout.readline())
        finally:
            process.kill()


def test_a_kill_in_a_crowd_loses_no_answer_that_was_acknowledged(paper, tmp_path):
    path, thanked = StudyFile.create(tmp_path / "study.orcap", paper).path, []
    for turn, enough in enumerate((7, 60, 130)):
        with collecting(path) as (process, line):
            killed, goal = threading.Event(), len(thanked) + enough

            def phone(number, process=process, line=line, killed=killed, goal=goal, turn=turn):
                order = random.Random(f"{turn} {number}").sample(line["cards"], 12)
                try:
                    if not killed.is_set() and send(line["url"], f"{turn}-{number}", order) == 200:
                        thanked.append(" ".join(order))
                except (OSError, HTTPException):
                    return
                if len(thanked) >= goal:
                    killed.set()
                    process.kill()

            with ThreadPoolExecutor(40) as crowd:
                list(crowd.map(phone, range(200)))
        study = StudyFile.open(path).study
        assert len(thanked) >= goal and set(thanked) <= {write_order(r.ranks, line["cards"]) for r in study.responses}
    assert not study.deck_is_draft


def test_the_command_says_why_it_cannot_collect(paper, tmp_path, capsys):
    path = StudyFile.create(tmp_path / "study.orcap", paper).path
    cases = {
        "save it as a study": [str(EXAMPLES / "paper.toml"), "--host", "127.0.0.1"],
        "is not an address": [str(path), "--host", "wifi"],
        "from 0 to 65535": [str(path), "--host", "127.0.0.1", "--port", "70000"],
    }
    for words, arguments in cases.items():
        assert main(["collect", *arguments]) == 2 and words in capsys.readouterr().err
    lock = claim(path)
    assert main(["collect", str(path), "--host", "127.0.0.1"]) == 2 and "open in another" in capsys.readouterr().err
    lock.unlock()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot ask a process to stop")
def test_the_command_asks_the_offer_and_outlasts_an_older_copy_of_the_study(paper, tmp_path):
    path = StudyFile.create(tmp_path / "study.orcap", paper).path
    older = path.read_bytes()
    with collecting(path, "--offer") as (process, line):
        assert line["shifts"] == ["evening"]
        for number in (0, 2):
            assert sign_up(line["url"], number, {"evening": number}) == 200
            (tmp_path / "synced").write_bytes(older)
            (tmp_path / "synced").replace(path)
        process.terminate()
        assert process.wait(60) == 0
    study = StudyFile.open(path).study
    assert sorted(each.a_month for each in study.sign_ups) == [(("evening", 0),), (("evening", 2),)]
    assert {each.offer for each in study.sign_ups} == {offer.id for offer in study.offers}
