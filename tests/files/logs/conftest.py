import pytest

from orcap_app import api
from tests.support import write_csv


@pytest.fixture
def calibrate(tmp_path):
    return lambda head, rows, **options: api.calibrate(write_csv(tmp_path / "log.csv", [head, *rows]), **options)
