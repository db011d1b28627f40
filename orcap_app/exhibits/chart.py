"""A chart as a value: what to draw, and not how."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from orcap_app.exhibits.colours import BLUE, INK
from orcap_app.exhibits.table import Cell, Table
from orcap_app.planning.arrays import Floats, Ints
from orcap_app.wording import clock, money, percent, plain

Values = Sequence[float] | Floats | Ints
Ticks = list[tuple[float, str]]


@dataclass(frozen=True)
class Axis:
    label: str
    say: Callable[[float], str] = plain
    """A value in a read-out."""
    tick: Callable[[float], str] | None = None
    low: float | None = None
    high: float | None = None
    names: Sequence[str] = ()
    """For an axis of names, which stand at 0, 1, 2..."""
    steps: tuple[float, ...] = ()
    currency: str | None = None

    def tick_text(self, value: float, largest: float, step: float) -> str:
        """Large sums are shortened, and all in the same way."""
        if self.currency is None or largest < 100_000 or step < 100 or value == 0:
            return str((self.tick or self.say)(value))
        size, suffix = (1e6, "M") if largest >= 1e6 and step >= 1e4 else (1e3, "k")
        sign_and_symbol = money(math.copysign(1, value), self.currency).removesuffix("1")
        return f"{sign_and_symbol}{plain(abs(value) / size)}{suffix}"

    def text(self, value: float) -> str:
        return self.names[min(max(round(value), 0), len(self.names) - 1)] if self.names else self.say(value)


def percent_axis(label: str, low: float | None = 0, high: float | None = 1) -> Axis:
    return Axis(label, lambda value: percent(value, 1), lambda value: f"{plain(100 * value)}%", low, high)


def money_axis(label: str, currency: str, low: float | None = None, high: float | None = None) -> Axis:
    return Axis(label, lambda value: money(value, currency), None, low, high, currency=currency)


def reliability_axis() -> Axis:
    return percent_axis("Cases starting on time")


def clock_axis(opens: float) -> Axis:
    """For minutes after midnight."""
    return Axis("", clock, lambda minutes: clock(minutes % 1440), opens - 10, steps=(30, 60, 120, 180, 360, 720))


@dataclass(frozen=True)
class Line:
    """NaN breaks the line."""

    name: str
    x: Values
    y: Values
    colour: str = BLUE
    dashed: bool = False
    width: float = 2


@dataclass(frozen=True)
class Dots:
    name: str
    x: Values
    y: Values
    colour: str = INK
    shape: str = "o"
    """"o", "d" for a diamond, "s" for a square, or "x"."""
    size: float = 10


@dataclass(frozen=True)
class Boxes:
    """Bars and bands. `tips` are their read-outs."""

    name: str
    left: Values
    right: Values
    bottom: Values
    top: Values
    colour: str = BLUE
    pale: bool = False
    tips: Sequence[str] = ()


@dataclass(frozen=True)
class Rule:
    """A line across the whole chart."""

    name: str
    at: float
    upright: bool = True


Mark = Line | Dots | Boxes | Rule


def bars(name: str, at: Values, heights: Values, width: float, colour: str = BLUE, pale: bool = False) -> Boxes:
    middle = np.asarray(at, float)
    return Boxes(name, middle - width / 2, middle + width / 2, np.zeros(len(middle)), heights, colour, pale)


def spans(
    name: str, rows: Values, left: Values, right: Values, height: float, colour: str, pale: bool = False
) -> Boxes:
    middle = np.asarray(rows, float)
    return Boxes(name, left, right, middle - height / 2, middle + height / 2, colour, pale)


def whiskers(name: str, at: Values, low: Values, high: Values, colour: str = INK, upright: bool = False) -> Line:
    gaps = np.full(len(at), np.nan)
    along, across = np.column_stack([low, high, gaps]).ravel(), np.repeat(np.asarray(at, float), 3)
    return Line(name, *((across, along) if upright else (along, across)), colour, width=1.5)


def _leaves_ink(mark: Mark) -> bool:
    """A rule is no data, and nor is a bar of no height."""
    if isinstance(mark, Boxes):
        return bool((abs(np.subtract(mark.right, mark.left) * np.subtract(mark.top, mark.bottom)) > 1e-9).any())
    return not isinstance(mark, Rule) and bool(np.isfinite(np.add(mark.x, mark.y, dtype=float)).any())


@dataclass(frozen=True)
class AxisScale:
    low: float
    high: float
    ticks: Ticks


def _scale(axis: Axis, values: Floats, most_ticks: int) -> AxisScale:
    if axis.names:
        return AxisScale(-0.5, len(axis.names) - 0.5, [(float(at), name) for at, name in enumerate(axis.names)])
    known = values[np.isfinite(values)] if np.isfinite(values).any() else np.array([0.0, 1.0])
    margin = 0.06 * (float(np.ptp(known)) or abs(float(known[0])) or 1) + 1e-6 * float(abs(known).max())
    low = float(known.min()) - margin if axis.low is None else axis.low
    high = max(float(known.max()) + margin if axis.high is None else axis.high, low + margin)
    wanted = (high - low) / most_ticks
    power = 10.0 ** math.floor(math.log10(wanted))
    step = next(s for s in (*axis.steps, *(power * m for m in (1, 2, 5, 10))) if s >= wanted * (1 - 1e-9))
    places = [round(k * step, 12) for k in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]
    return AxisScale(low, high, [(at, axis.tick_text(at, max(-low, high), step)) for at in places])


@dataclass(frozen=True)
class Chart:
    """An axis of names runs downwards when it is the y axis."""

    title: str
    x: Axis
    y: Axis
    marks: Sequence[Mark]
    caption: str = ""
    data: Table | None = None
    """The numbers to export, where the marks alone would not say what they are."""

    def _extent(self, upright: bool) -> Iterator[Values]:
        for mark in self.marks:
            if isinstance(mark, Boxes):
                yield from (mark.left, mark.right) if upright else (mark.bottom, mark.top)
            elif isinstance(mark, Rule):
                yield [mark.at] if mark.upright == upright else []
            else:
                yield mark.x if upright else mark.y

    @cached_property
    def x_scale(self) -> AxisScale:
        return _scale(self.x, np.concatenate([[], *self._extent(True)]), 7)

    @cached_property
    def y_scale(self) -> AxisScale:
        return _scale(self.y, np.concatenate([[], *self._extent(False)]), 6)

    @property
    def is_empty(self) -> bool:
        """Such a chart is left out: axes alone say nothing."""
        return not any(map(_leaves_ink, self.marks))

    @property
    def keyed(self) -> list[Mark]:
        """The marks that the key explains."""
        return [mark for mark in self.marks if mark.name]

    def read_out(self, x: float, y: float) -> str:
        """What is under the pointer, or else nearest to it."""
        for mark in reversed(self.marks):
            if isinstance(mark, Boxes):
                left, right, bottom, top = (np.asarray(e) for e in (mark.left, mark.right, mark.bottom, mark.top))
                for at in np.flatnonzero(((x - left) * (x - right) <= 0) & ((y - bottom) * (y - top) <= 0))[:1]:
                    if mark.tips:
                        return mark.tips[at]
                    if self.y.names:
                        return (
                            f"{self.y.text(y)}: {mark.name.lower()} {self.x.text(left[at])} to {self.x.text(right[at])}"
                        )
                    return f"{self.x.text((left[at] + right[at]) / 2)}: {self.y.text(top[at])}"
        nearest, text = math.inf, ""
        width, height = self.x_scale.high - self.x_scale.low, self.y_scale.high - self.y_scale.low
        for mark in self.marks:
            if isinstance(mark, Line | Dots) and len(mark.x):
                away = np.hypot(4 * (np.asarray(mark.x) - x) / width, (np.asarray(mark.y) - y) / height)
                away = np.nan_to_num(away - 0.03 * isinstance(mark, Dots), nan=np.inf)
                if away[at := int(np.argmin(away))] < nearest:
                    nearest, values = away[at], f"{self.x.text(mark.x[at])}, {self.y.text(mark.y[at])}"
                    text = f"{mark.name}: {values}" if mark.name else values
        return text

    def table(self) -> Table:
        rows: list[tuple[Cell, ...]] = []
        for mark in self.marks:
            if isinstance(mark, Line | Dots):
                points = zip(mark.x, mark.y, strict=True)
            elif isinstance(mark, Boxes):
                points = zip((np.asarray(mark.left) + mark.right) / 2, mark.top, strict=True)
            else:
                continue
            rows += [
                (mark.name, self.x.text(x) if self.x.names else x, self.y.text(y) if self.y.names else y)
                for x, y in points
                if math.isfinite(x + y)
            ]
        return self.data or Table(self.title, ("Series", self.x.label or "x", self.y.label or "y"), rows, self.caption)
