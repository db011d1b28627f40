import pytest

from orcap_app.files.rankings.layout import recognise
from orcap_app.files.rankings.names import CardNames
from orcap_app.files.rankings.reader import read_rankings
from orcap_app.files.rankings.roles import Stated
from orcap_app.files.tables.reader import read_table
from tests.files.rankings.made_up import LETTERED
from tests.support import write_csv


@pytest.fixture
def read(tmp_path):
    def read(head, rows, deck=LETTERED, highest_is_best=False, **stated):
        names, table = CardNames(deck), read_table(write_csv(tmp_path / "r.csv", [head, *rows]))
        return read_rankings(recognise(table, names, Stated(**stated)), names, highest_is_best)

    return read
