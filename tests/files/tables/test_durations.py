from datetime import timedelta

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from orcap_app.files.tables.durations import written_minutes


@given(st.integers(-200_000, 200_000))
def test_what_python_and_pandas_write(seconds):
    span = pd.Timedelta(seconds=seconds)
    for text in (str(timedelta(seconds=seconds)), str(span), *([span.isoformat()] if seconds >= 0 else [])):
        assert written_minutes(text) == pytest.approx(seconds / 60), text


@pytest.mark.parametrize(
    "text",
    [
        *("PT1H30M", "PT90M", "PT1.5H", "P0Y0M0DT1H30M0S", "0.01:30:00", "0:01:30:00.0000000", "+00 01:30:00.000000"),
        *("1h 30m", "1h30m0s", "1h30", "1H 30M 0S", "1 hr, 30 mins", "1 hour and 30 minutes", "90 mins", "1.5 hours"),
        *("5400s (~1.5 hours)", "0 years 0 mons 0 days 1 hours 30 mins 0.00 secs", "1899-12-30 01:30:00"),
        *("1 Std. 30 Min.", "1,5 Std", "1:30 h", "1 heure 30 minutes", "90 minutos", "1 uur 30 min"),
    ],
)
def test_an_hour_and_a_half(text):
    assert written_minutes(text) == pytest.approx(90)


@pytest.mark.parametrize("text", ["", "90", "1.5", "P", "PT", "P1M", "3 rooms", "1:75", "1h 30m late", "1,500 s"])
def test_what_gives_no_length(text):
    assert written_minutes(text) is None
