import pytest

from orcap_app.errors import InputError
from orcap_app.files.studies import StudyFile
from orcap_app.phones.ballot import Ballot
from orcap_app.phones.keeper import Keeper


@pytest.fixture
def path(paper, tmp_path):
    return StudyFile.create(tmp_path / "study.orcap", paper).path


def keeping(path):
    file = StudyFile.open(path)
    keeper = Keeper(file, Ballot.of(file.study, file.study.deck))
    keeper.begin(file.study)
    return keeper


def ranking(study, code):
    return Ballot.of(study, study.deck).response({"id": code, "category": "Nurses", "order": list(study.deck.labels)})


def test_an_older_copy_gets_every_answer_back_and_keeps_its_own_changes(paper, path):
    answers = [ranking(paper, code) for code in "abc"]
    keeping(path).add(answers[:1])
    keeper, elsewhere = keeping(path), paper.changed(instruction="Changed elsewhere")
    keeper.add(answers[1:2])
    for write in (lambda: keeper.add(answers[2:]), keeper.restore):
        StudyFile.create(path, elsewhere)
        write()
        study = StudyFile.open(path).study
        assert (list(study.responses), study.instruction) == (answers, "Changed elsewhere")


def test_answers_are_rescued_when_the_study_is_gone(paper, path):
    keeper = keeping(path)
    keeper.add(answers := [ranking(paper, "a")])
    path.unlink()
    with pytest.raises(InputError, match="cannot be read"):
        keeper.restore()
    first, second = keeper.rescue(), keeper.rescue()
    assert first != second and first.parent == path.parent
    assert list(StudyFile.open(first).study.responses) == answers
