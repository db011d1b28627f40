"""An offer as it is put to staff, and their answers to the question: how many of these a month would you work?"""

import hashlib
import math
from typing import Annotated, Literal

from pydantic import Field

from orcap_app.planning.expansion.contract.pledges import WEEKS_A_MONTH
from orcap_app.planning.inputs import Frozen, Name, Share, Text
from orcap_app.planning.sources import KINDS, WEEKDAYS, ShiftKind
from survey.rankings import Source

MOST_SIGN_UPS = 20_000

DayShift = Literal["unstated", "replaced", "kept"]
"""Whether an extra shift is worked in place of a day shift, or on top of them all."""


class OfferedShift(Frozen):
    """Times are minutes after midnight."""

    kind: ShiftKind
    days: tuple[str, ...] = WEEKDAYS
    opens: int
    home_by: int
    reliability: Share
    pay_premium: float = 0
    bonuses: tuple[tuple[Name, float], ...]
    """To the nearest unit, for every category that works it."""

    @property
    def most_a_month(self) -> int:
        return math.ceil(len(self.days) * WEEKS_A_MONTH)

    def covers(self, other: "OfferedShift") -> bool:
        """Whether a yes to this is a yes to the other, which is then no worse for anyone."""
        paid = dict(other.bonuses)
        return (
            set(other.days) <= set(self.days)
            and self.opens <= other.opens
            and other.home_by <= self.home_by
            and other.reliability >= self.reliability - 1e-9
            and other.pay_premium >= self.pay_premium
            and all(paid.get(name, 0) >= bonus for name, bonus in self.bonuses)
        )


class Offer(Frozen):
    id: str = ""
    """It is set once, so that answers stay with their offer when a category is renamed."""
    shifts: tuple[OfferedShift, ...] = Field(min_length=1, max_length=len(KINDS))
    day_shift: DayShift = "unstated"
    currency: Text = "$"

    def with_id(self) -> "Offer":
        return self.changed(id=hashlib.sha256(self.model_dump_json(exclude={"id"}).encode()).hexdigest()[:16])

    def shift(self, kind: ShiftKind) -> OfferedShift | None:
        return next((shift for shift in self.shifts if shift.kind == kind), None)

    def with_category_renamed(self, old: str, new: str) -> "Offer":
        def renamed(shift: OfferedShift) -> OfferedShift:
            return shift.changed(bonuses=tuple((new if name == old else name, bonus) for name, bonus in shift.bonuses))

        return self.changed(shifts=tuple(map(renamed, self.shifts)))


class SignUp(Frozen):
    """One person's answer. `id` is opaque; it only keeps the same answer from being added twice."""

    id: str
    offer: str
    category: Name
    a_month: tuple[tuple[ShiftKind, Annotated[int, Field(ge=0, le=31)]], ...]
    """For each shift of the offer; 0 is no."""
    source: Source
