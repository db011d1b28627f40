import multiprocessing
import random
import time
from contextlib import suppress

import pytest

from orcap_app.files.studies import StudyFile
from orcap_app.locks import left_behind
from tests.ui import recorder

FORKS = "forkserver" in multiprocessing.get_all_start_methods()
# Without fork, each life costs seconds of imports.
KILLS = 200 if FORKS else 10


@pytest.mark.parametrize("named", [True, False])
def test_no_confirmed_ranking_is_lost_to_a_kill(tmp_path, home, named):
    context, luck = multiprocessing.get_context("forkserver" if FORKS else "spawn"), random.Random(1)
    if FORKS:
        context.set_forkserver_preload([recorder.__name__])
    path = StudyFile.create(tmp_path / "s.orcap", recorder.START).path if named else None
    confirmed = set()
    for life in range(KILLS):
        hear, tell = context.Pipe(duplex=False)
        process = context.Process(target=recorder.record_for_ever, args=(path, life, tell, str(home)))
        process.start()
        tell.close()
        with hear:
            assert hear.recv() == "ready"
            if life % 4 == 0:
                confirmed.add(hear.recv())
            time.sleep(luck.uniform(0, 0.015))
            assert process.is_alive()
            process.kill()
            process.join()
            with suppress(EOFError, OSError):
                while True:
                    confirmed.add(hear.recv())
        (kept,) = [path] if named else left_behind()
        assert confirmed <= {response.id for response in StudyFile.open(kept).study.responses}
    assert len(confirmed) >= KILLS // 4
