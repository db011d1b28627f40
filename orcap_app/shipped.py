"""The files in `resources`. They are found by place, because a user's folder of that name would shadow an import."""

from pathlib import Path

RESOURCES = Path(__file__).absolute().parents[1] / "resources"
