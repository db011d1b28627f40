"""Where orcap keeps its own files: unnamed studies, locks, preferences and the error log."""

import os
from pathlib import Path

from platformdirs import user_data_path


def home() -> Path:
    """The folder in ORCAP_HOME if that is set, otherwise the user's application data."""
    return Path(os.environ.get("ORCAP_HOME") or user_data_path("orcap", appauthor=False))


def drafts() -> Path:
    return home() / "unnamed"
