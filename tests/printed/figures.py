"""Figures as they should be printed, and printed figures read back. It shares no code with the product."""

import re

BLUE, ORANGE, GREEN, RED, GREY = "#0072b2", "#e69f00", "#009e73", "#d55e00", "#8a929b"
_FIGURE = r"-?[£$]?\d[\d,]*(?:\.\d+)?(?: million|%)?"


def exactly(value, currency="£"):
    """£1,234 or -£1,234."""
    return f"{'-' if round(value) < 0 else ''}{currency}{abs(value):,.0f}"


def thousands(value):
    """As a table of courses rounds a value."""
    return round(value, -3) if abs(value) >= 20_000 else round(value)


def roughly(value, currency="£"):
    """Millions to three figures, and from 20,000 to the nearest thousand."""
    if abs(value) < 999_500:
        return exactly(round(value, -3) if abs(value) >= 20_000 else value, currency)
    return f"{'-' if value < 0 else ''}{currency}{abs(value) / 1e6:#.3g}".rstrip(".") + " million"


def amount(text):
    """The value of "-£1.5 million", "12%" or "1,200"."""
    assert re.fullmatch(_FIGURE, text), f"“{text}” is not a figure"
    scale = 1e6 if text.endswith("million") else 0.01 if text.endswith("%") else 1
    return scale * float(re.sub(r"[^-.\d]", "", text))


def amounts(texts):
    return [amount(text) for text in texts]


def figures_in(text, wording):
    """The figures that stand at each {} of the wording. All the rest must be as it is worded."""
    found = re.fullmatch(f"({_FIGURE})".join(map(re.escape, wording.split("{}"))), text)
    assert found, f"“{text}” is not worded “{wording}”"
    return amounts(found.groups())


def clock(minutes):
    return f"{round(minutes) // 60 % 24:02}:{round(minutes) % 60:02}"


def annuity(rate, years):
    """Today's value of 1 at the end of each year."""
    return (1 - (1 + rate) ** -years) / rate


def rows_of(boxes):
    """The places on the upright axis at which boxes lie."""
    return [round((bottom + top) / 2, 2) for bottom, top in zip(boxes.bottom, boxes.top, strict=True)]


def spans_of(chart, name):
    """The row, the start and the end of each of these boxes in a chart of times."""
    boxes = chart.marks[name]
    spans = zip(rows_of(boxes), boxes.left, boxes.right, strict=True)
    return [(chart.y.names[round(row)], clock(left), clock(right)) for row, left, right in spans]


def step_name(first_step):
    rooms, evenings, saturdays = first_step
    shifts = " and ".join(["evenings"] * evenings + ["Saturdays"] * saturdays)
    if not rooms:
        alone = "" if evenings and saturdays else " alone"
        return f"{shifts[0].upper()}{shifts[1:]}{alone}" if shifts else "Use today's rooms"
    return f"Build {rooms} room{'s' * (rooms > 1)}" + (f", with {shifts}" if shifts else "")
