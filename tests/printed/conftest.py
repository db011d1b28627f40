"""Some exhibits are only on screen, so these tests use the window too."""

import pytest

from tests.printed.reader import on_screen
from tests.printed.studies import SHIFTS_WIN
from tests.ui.conftest import application, start, user, user_of

__all__ = ["application", "start", "user", "user_of"]

_seen = {}


@pytest.fixture
def screens(request):
    """Reads some pages of a study, such as "Money" or "Terms: Saturdays". Only the first call opens a window."""

    def read(study, *pages):
        if (study, pages) not in _seen:
            reader = request.getfixturevalue("user_of")(study)
            _seen[study, pages] = {page: on_screen(reader, *page.split(": ")) for page in pages}
        return _seen[study, pages]

    return read


@pytest.fixture
def shifts_win(screens):
    return screens(SHIFTS_WIN, "Options", "Money", "How sure", "Terms")
