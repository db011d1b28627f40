import pytest

from orcap_app.errors import InputError
from orcap_app.files.scenarios import read_scenario, write_scenario
from tests.support import AWKWARD_NAMES, EXAMPLES

TEXT = (EXAMPLES / "paper.toml").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("arrivals_per_day = 70", "arivals_per_day = 70", "arivals_per_day is not a known key. Did you mean arrivals_"),
        ("[expansion]", "[expension]", r"\[expension\] is not a known key. Did you mean expansion"),
        ("rooms = 25", "rooms = 2.5", r"\[hospital\] rooms must be a whole number"),
        ("rooms = 25", "rooms = 100000", "rooms must be at most 500"),
        ("rooms = 25", "rooms = true", "rooms cannot be true or false"),
        ("current_reliability = 0.5", "current_reliability = 50", "must be at most 0.99"),
        ("case_sd_minutes = 60", "case_sd_minutes = nan", "case_sd_minutes must be"),
        ("bonus = 0.026", 'bonus = "much"', r"\[category\] bonus must be a number"),
        ("rooms = 25", "rooms = = 25", "not valid TOML"),
    ],
)
def test_a_mistake_is_named_with_its_line(tmp_path, old, new, cause):
    (path := tmp_path / "s.toml").write_text(TEXT.replace(old, new, 1), encoding="utf-8")
    with pytest.raises(InputError, match=cause) as refused:
        read_scenario(path)
    assert str(refused.value).startswith(str(path))
    assert f"line {TEXT[: TEXT.index(old)].count(chr(10)) + 1}" in str(refused.value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_scenario_saved_by_notepad(tmp_path, paper, encoding):
    (path := tmp_path / "s.toml").write_text(f"# Hôpital\n{TEXT}", encoding=encoding, newline="\r\n")
    assert read_scenario(path)[0].scenario == paper.scenario


def test_an_export_reads_back_whole(tmp_path, paper):
    study = paper.with_value("scenario.expansion.horizon_years", float("inf"))
    for name in (*AWKWARD_NAMES, 'a "b"\\'):
        study = study.with_row("scenario.category", {"name": name, "staff_per_room": 1})
    write_scenario(tmp_path / "s.toml", study.scenario)
    assert read_scenario(tmp_path / "s.toml")[0].scenario == study.scenario


def test_a_category_with_one_price_is_not_written_to_a_file_that_could_not_be_read(paper, tmp_path):
    half_typed = paper.with_value("scenario.category.1.reliability", None)
    with pytest.raises(InputError, match="Nurses: type what both"):
        write_scenario(tmp_path / "s.toml", half_typed.scenario)
    assert not (tmp_path / "s.toml").exists()
