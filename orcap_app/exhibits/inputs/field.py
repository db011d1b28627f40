"""An input in plain words: its label, unit and meaning."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal

from orcap_app.planning.sources import WEEKDAYS
from orcap_app.study.model import Study
from orcap_app.wording import Shown, days_in_words, month_name, number, plain

Kind = Literal[
    "count", "number", "money", "percent", "text", "clock", "month", "choice", "days", "switch",
    "percents", "moneys", "numbers",
]  # fmt: skip


@dataclass(frozen=True)
class Field:
    label: str
    kind: Kind
    help: str
    unit: str = ""
    choices: tuple[tuple[str, str], ...] = ()
    slider: tuple[int, int] | None = None
    """The range of a slider beside the field, in the units shown."""
    blank: str = ""
    """What an empty field means, if it may be empty."""
    path: str = ""
    """Where its value is in a study, or in one of a study's rows. A `FieldGroup` fills it in."""
    derived: Callable[[Study], float] | None = None
    """Its value while the same thing is stated in another field."""
    share_of: str = ""
    """The path of the amount that a percentage typed here is a share of."""
    among: str = ""
    """The path of the days that may be ticked, unless all may."""
    write: Callable[[Study, Any], Study] | None = None
    """How it is changed, if that takes more than storing it."""

    def written(self, study: Study, value: Any) -> Study:
        return self.write(study, value) if self.write else study.with_value(self.path, value)

    def value(self, study: Study) -> Any:
        stated = study.get(self.path)
        return self.derived(study) if stated is None and self.derived else stated

    def unit_text(self, currency: str) -> str:
        return currency if "money" in self.kind else "%" if "percent" in self.kind else self.unit

    def text(self, value: Any) -> str:
        """The value as it is typed, without its unit."""
        if value is None or value == math.inf:
            return ""
        if self.kind in ("text", "clock", "choice"):
            return str(dict(self.choices).get(value, value))
        if self.kind == "month":
            return month_name(value)
        if self.kind == "days":
            whole_week = len(value) >= len(WEEKDAYS) and " to " in days_in_words(value)
            return f"{value[0]} to {value[-1]}" if whole_week else ", ".join(value) or "none"
        numbers = value if isinstance(value, tuple) else (value,)
        text = "; ".join(map(self._figure, numbers))
        return text.replace(",", "") if self.kind == "number" else text

    def _figure(self, value: float) -> str:
        if "percent" in self.kind:
            return plain(round(100 * value, 4))
        has_pence = "money" in self.kind and value % 1 and round(value, 2) == value
        return number(value, 2) if has_pence else plain(value)

    def shown(self, value: Any, currency: str) -> str:
        text = self.text(value)
        if not text or not isinstance(value, int | float):
            return text or self.blank
        unit = self.unit_text(currency)
        unit = unit.removesuffix("s") if value == 1 and self.unit else unit
        gap = " " if unit[-1:].isalpha() else ""
        return Shown(f"{unit}{gap}{text}" if self.kind == "money" else f"{text}{gap}{unit}", value)


class FieldGroup:
    """The fields of one value. Each is an attribute named as its input is, so mypy finds a misspelt one."""

    def __init__(self, prefix: str = "", **more: Field) -> None:
        for name, field in {**vars(type(self)), **more}.items():
            if isinstance(field, Field):
                setattr(self, name, replace(field, path=prefix + name))

    def __iter__(self) -> Iterator[Field]:
        return iter(vars(self).values())

    def __getitem__(self, name: str) -> Field:
        return dict(self.items())[name]

    def items(self) -> Iterator[tuple[str, Field]]:
        return iter(vars(self).items())
