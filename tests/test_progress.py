"""A slow command says on a terminal that it is working, and says nothing of it anywhere else."""

import io
import json
import re
import threading

import pytest

from orcap_app import api, progress
from orcap_app.cli import main
from tests.support import FIXTURES


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.saw_a_share = threading.Event()

    def isatty(self):
        return True

    def write(self, text):
        if "% done" in text:
            self.saw_a_share.set()
        return super().write(text)


def test_a_slow_plan_shows_its_share_and_wipes_the_line_before_its_answer(monkeypatch, capsys):
    terminal, plan = Terminal(), api.plan

    def slow_plan(**options):
        answer = plan(**options)
        assert terminal.saw_a_share.wait(60)
        return answer

    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    monkeypatch.setattr(api, "plan", slow_plan)
    monkeypatch.setattr("sys.stderr", terminal)
    assert main(["plan", str(FIXTURES / "district.toml"), "--json"]) == 0
    *drawn, wiped, after = terminal.getvalue().split("\r")
    shares = [int(share) for share in re.findall(r"(\d+)% done", "".join(drawn))]
    assert shares == sorted(shares) and 0 < shares[-1] < 100
    assert wiped.isspace() and len(wiped) >= max(map(len, drawn)) and "Working" not in after
    assert json.loads(capsys.readouterr().out)["best"] == 0


@pytest.mark.parametrize(("stream", "quiet_seconds"), [(io.StringIO, 0), (Terminal, 3600)], ids=["a pipe", "quick"])
def test_nothing_is_shown_to_a_pipe_or_for_a_quick_command(monkeypatch, stream, quiet_seconds):
    monkeypatch.setattr(progress, "QUIET_SECONDS", quiet_seconds)
    with progress.shown_on(written := stream()):
        api.plan(FIXTURES / "growth.toml")
    assert not written.getvalue() and progress.command_progress.get() is progress.unwatched
