import os
import platform

# The tests already run on every core, and the libraries' own threads would only compete with them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# A long Markov chain magnifies the last bit of a sum, so pinned results need the same arithmetic on every processor.
if platform.machine() in ("x86_64", "AMD64"):
    os.environ.setdefault("OPENBLAS_CORETYPE", "Haswell")
    # Each build of numpy knows only some of these names. Its warning about the others is ignored in pyproject.toml.
    avx512 = "X86_V4 AVX512F AVX512CD AVX512_SKX AVX512_CLX AVX512_CNL AVX512_ICL AVX512_SPR"
    os.environ.setdefault("NPY_DISABLE_CPU_FEATURES", avx512)

from orcap_app.files.scenarios import read_scenario
from orcap_app.files.studies import StudyFile
from tests.support import FIXTURES, ROOT

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if os.name == "nt":
    os.environ.setdefault("QT_QPA_FONTDIR", os.path.expandvars(r"%WINDIR%\Fonts"))

import pytest
from hypothesis import HealthCheck, settings

from orcap_app.files.examples import example
from orcap_app.study import uncertainty
from tests.support import SHARED

settings.register_profile(
    "quick", max_examples=40, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", settings.get_profile("quick"), max_examples=1500, derandomize=False)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("ORCAP_HOME", str(folder))
    return folder


@pytest.fixture
def few_resamples(monkeypatch):
    """For tests of what a page or a document holds, whose checks do not rest on how precise its intervals are."""
    monkeypatch.setattr(uncertainty, "RESAMPLES", 60)
    monkeypatch.setattr(uncertainty, "RESAMPLES_OF_COURSES", 20)


@pytest.fixture(scope="session")
def data():
    if not (SHARED / "data").is_dir():
        pytest.skip("the public data sets are not in ../shared/data")
    return SHARED / "data"


@pytest.fixture(scope="session")
def paper():
    return example("paper")


@pytest.fixture(scope="session")
def planned():
    return example("hospital")


@pytest.fixture(scope="session")
def surveyed():
    """The same hospital with no plan, as release 1.0 saved it."""
    return StudyFile.open(ROOT / "tests/released/1.0/surveyed.orcap").study


@pytest.fixture(scope="session")
def hospital(surveyed):
    return surveyed.scenario.hospital


@pytest.fixture(scope="session")
def growth():
    return read_scenario(FIXTURES / "growth.toml")[0]


@pytest.fixture(scope="session")
def district():
    return read_scenario(FIXTURES / "district.toml")[0]


@pytest.fixture(scope="session")
def every_source():
    return read_scenario(FIXTURES / "every-source.toml")[0]


@pytest.fixture(scope="session")
def waiting():
    return read_scenario(FIXTURES / "waiting.toml")[0]
