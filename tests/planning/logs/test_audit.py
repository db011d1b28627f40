"""The audit of a planned evening."""

from datetime import datetime, timedelta

import numpy as np
import pytest

from orcap_app.exhibits.audit import audit_sentence, unchecked
from orcap_app.planning.logs.audit import audit
from orcap_app.study.agreement import agreement_of
from orcap_app.study.recommendation import recommend
from tests.support import load_log, write_csv


class TestAudit:
    @pytest.fixture
    def run(self, growth, tmp_path):
        study = growth.with_value("scenario.evening_pool.0.procedures", ("Hernia repair (49505)",))
        agreed = agreement_of(recommend(study))

        def run(day_ends=880, mean=85, last=None, procedure="49505", day_lists=True):
            random, rows = np.random.default_rng(0), [("Date", "Room", "Procedure", "Scheduled", "In", "Out")]
            for number, room in np.ndindex(80, 4):
                day = datetime(2027, 1, 4) + timedelta(number // 5 * 7 + number % 5)
                cases = [("Hip", 450, 455, 600), ("Hip", 620, 620, day_ends)] * day_lists
                free = day_ends + 20
                for place, start in enumerate(930 + np.array(agreed.start_minutes)):
                    begins = max(free, start)
                    free = begins + (last if last and place == 2 else mean) * random.lognormal(-0.04, 0.28)
                    cases.append((procedure, start, begins, max(free - 20, begins + 5)))
                for name, *times in cases:
                    rows.append(
                        (f"{day:%F}", room, name, *(f"{day + timedelta(minutes=round(t)):%F %R}" for t in times))
                    )
            return audit(load_log(write_csv(tmp_path / "later.csv", rows)).log, agreed)

        return run

    def test_an_honest_evening_is_kept(self, run):
        found = run()
        assert (found.verdict, found.cases, found.handover.value, unchecked(found)) == ("kept", 960, 1, [])

    def test_a_late_handover_breaks_it(self, run):
        found = run(day_ends=935, mean=60)
        assert (found.verdict, found.starts_broken, found.handover.value) == ("broken", False, 0)
        assert "the room was free for the first case on 0%" in audit_sentence(found)

    def test_a_late_finish_breaks_it(self, run):
        found = run(last=140)
        assert (found.verdict, found.starts_broken, found.finish_broken) == ("broken", False, True)

    def test_other_kinds_of_case_break_it(self, run):
        found = run(procedure="Knee")
        assert (found.verdict, found.breaches[0].other_kinds) == ("broken", 3) and "kinds of case" in audit_sentence(
            found
        )

    def test_a_log_of_evenings_alone_says_what_it_cannot_show(self, run):
        assert unchecked(run(day_lists=False)) == ["The handover is not checked, because the log has no day lists."]
