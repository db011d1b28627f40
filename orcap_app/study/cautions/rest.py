"""Whether a late shift leaves its staff enough rest. Planners and staff are told in the same words."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from orcap_app.planning.inputs import MINUTES_PER_DAY
from orcap_app.planning.sources import DAY_NAMES, ShiftKind
from orcap_app.wording import clock, hours

_LEAST_REST_MINUTES = 11 * 60


@dataclass(frozen=True)
class Hours:
    """Of one kind of shift, in minutes after midnight."""

    kind: ShiftKind
    days: Collection[str]
    opens: float
    home_by: float


def _day_after(day: str) -> str:
    return DAY_NAMES[(DAY_NAMES.index(day) + 1) % len(DAY_NAMES)]


def short_rests(shifts: Collection[Hours], weekdays: Collection[str], day_start: float) -> Iterator[str]:
    """A sentence for each kind of shift that ends under eleven hours before the next morning's first list."""
    opens = dict.fromkeys(weekdays, day_start)
    opens |= {day: shift.opens for shift in shifts if not shift.kind.follows_day_lists for day in shift.days}
    for late in (shift for shift in shifts if shift.kind.follows_day_lists):
        mornings = [opens[after] for after in map(_day_after, late.days) if after in opens]
        if mornings and (rest := MINUTES_PER_DAY + min(mornings) - late.home_by) < _LEAST_REST_MINUTES:
            yield (
                f"{late.kind.one.capitalize()} that ends at {clock(late.home_by)} leaves {hours(max(rest, 0))} before "
                f"the lists at {clock(min(mornings))}, which is under eleven hours' rest."
            )
