"""How a file was read: what was decided, on what evidence, and what else was possible."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from orcap_app.errors import InputError
from orcap_app.files.tables.rows import Rejected
from orcap_app.wording import count, listed, some

WHOLE_FLAGS = ""
"""In place of a doubt's flag, where each of its options is a flag of its own."""


def quoted(texts: Iterable[str], most: int = 8) -> str:
    return some([f"“{text if len(text) <= 60 else text[:57] + '…'}”" for text in texts], most)


@dataclass(frozen=True)
class ReadingDecision:
    subject: str
    choice: str
    evidence: str = ""
    others: tuple[str, ...] = ()
    """What was passed over."""

    def __str__(self) -> str:
        others = f"; not {quoted(self.others)}" if self.others else ""
        return f"{self.subject}: {self.choice}{f' ({self.evidence})' if self.evidence else ''}{others}."


class Undecided(InputError):
    """Readings that are plausible and differ. A command names the `flag` that settles it; the window asks."""

    def __init__(self, place: object, doubt: str, flag: str, options: Sequence[str], advice: str = "") -> None:
        """`advice` is for a flag with too many options to list."""
        flags = [f'{flag}"{option}"' if flag and " " in option else f"{flag}{option}" for option in options[:6]]
        advice = advice or f"Say which with {listed(flags, 'or')}."
        super().__init__(f"{place}: {doubt} {advice}")
        self.doubt, self.flag, self.options = doubt, flag, tuple(options)


@dataclass
class Reading:
    path: Path
    decisions: list[ReadingDecision] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    """For what was decided on less than certain evidence. A clean file has none."""
    open_flags: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """Flags that would settle a warning, with their options. The window offers them."""

    def decide(self, subject: str, choice: str, evidence: str = "", others: Iterable[str] = ()) -> None:
        self.decisions.append(ReadingDecision(subject, choice, evidence, tuple(others)))

    def warn(self, text: str) -> None:
        self.warnings.append(text)

    def copy(self) -> "Reading":
        return Reading(self.path, list(self.decisions), list(self.warnings), dict(self.open_flags))

    def count_rows(self, used: int, rejected: Sequence[Rejected]) -> None:
        self.decide("Rows", f"{used:,} used, {len(rejected):,} left out" if rejected else f"all {used:,} used")


def places_by_reason(rejected: Sequence[Rejected]) -> dict[str, list[str]]:
    places: dict[str, list[str]] = {}
    for each in rejected:
        places.setdefault(each.reason, []).append(each.place)
    return places


def rejections(rejected: Sequence[Rejected]) -> list[str]:
    """A sentence for each reason."""
    places = places_by_reason(rejected)
    return [f"{count(len(rows), 'row')} not used ({reason}): row {some(rows)}." for reason, rows in places.items()]
