"""The audit of terms that orcap itself worked out."""

from datetime import datetime, timedelta

import numpy as np
import pytest
from pytest import approx

from orcap_app.errors import InputError
from orcap_app.exhibits.logs.audit import audit_sentence
from orcap_app.exhibits.logs.audit_basis import cautions
from orcap_app.planning.logs.audit import audit
from orcap_app.study.offers.agreement import agreement_of, terms_to_audit
from orcap_app.study.recommendation import recommend
from tests.support import load_log, log_rows, write_csv


class TestPlanned:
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
        assert (found.verdict, found.cases, found.handover.delivered.value, cautions(found)) == ("kept", 960, 1, [])

    def test_a_late_handover_breaks_it(self, run):
        found = run(day_ends=935, mean=60)
        assert (found.verdict, found.starts.verdict, found.handover.delivered.value) == ("broken", "kept", 0)
        assert "the room was free at 15:30 for 0% of lists" in audit_sentence(found)

    def test_a_late_finish_breaks_it(self, run):
        found = run(last=140)
        assert (found.verdict, found.starts.verdict, found.finish.verdict) == ("broken", "kept", "broken")

    def test_other_kinds_of_case_break_it(self, run):
        found = run(procedure="Knee")
        assert (found.verdict, found.breaches[0].other_kinds) == (
            "broken",
            3,
        ) and "another kind of case" in audit_sentence(found)

    def test_a_log_of_evenings_alone_says_what_it_cannot_show(self, run):
        found = run(day_lists=False)
        handover, turnover = cautions(found)
        assert handover == "The handover is not checked, because the log has no day lists."
        assert "gives the turnover" in turnover and "as far as this log shows" in audit_sentence(found)


class TestUnplanned:
    @pytest.fixture
    def run(self, paper, tmp_path):
        agreed = agreement_of(recommend(paper.with_value("questions.promised_reliability", 0.85)))

        def run(days, starts=agreed.start_minutes, opens="15:30", **options):
            return audit(
                load_log(write_csv(tmp_path / "later.csv", log_rows(days, starts, opens, **options))).log, agreed
            )

        return run

    def test_an_honest_hospital_keeps_its_promise(self, run):
        found = run(100)
        assert (found.verdict, found.breaches, len(found.weeks), found.days) == ("kept", [], 20, 100)
        assert found.finish.delivered.value == approx(0.9, abs=0.06)

    def test_a_week_is_too_early(self, run):
        assert run(5).verdict == "too early to tell"

    def test_longer_cases_break_the_start_times(self, run):
        found = run(60, mean=200)
        assert (found.verdict, found.starts.verdict, found.terms.verdict) == ("broken", "broken", "kept")

    def test_filled_buffers_break_it_even_when_cases_start_on_time(self, run):
        found = run(20, starts=(0, 150, 300, 450), mean=80, sd=10)
        assert (found.verdict, found.starts.delivered.value, len(found.breaches)) == ("broken", 1, 40)
        assert found.breaches[0].over_cap and found.breaches[0].squeezed_minutes > 50

    def test_a_log_with_no_evening_says_so(self, run):
        with pytest.raises(InputError, match="No list in this log begins at the shift's start of 15:30"):
            run(20, starts=(0, 200), opens="07:30")


def test_the_agreed_turnover_is_the_logged_pools_or_else_the_stated_one(growth):
    stated = growth.with_value("questions.turnover_minutes", 18)
    logged = stated.with_value("scenario.evening_pool.0.turnover_minutes", 27)
    assert [agreement_of(recommend(study)).turnover_minutes for study in (growth, stated, logged)] == [None, 18, 27]
    recorded_without = stated.changed(agreement=agreement_of(recommend(growth)))
    assert terms_to_audit(recorded_without).turnover_minutes == 18
