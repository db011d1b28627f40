import shutil

from orcap_app.files.studies import StudyFile
from orcap_app.phones.codes import read_answers
from survey.rankings import write_order
from tests.support import ROOT


def test_a_code_from_a_page_of_release_1_1_is_read_and_keeps_its_id(tmp_path):
    shutil.copy(ROOT / "tests/released/1.1/agreed.orcap", tmp_path)
    study = StudyFile.open(tmp_path / "agreed.orcap").study
    (found,) = read_answers("C453-0Y2H-6348-J77D-XVC", study)
    assert (found.category, write_order(found.ranks, study.deck.labels)) == ("Nurses", "D F M Q T W Z X V S P L E C")
    assert found.id == "75c59ee6e41124f8bd006be4e2e3d252"
