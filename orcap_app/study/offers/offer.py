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
MOST_REVISIONS = 31

DayShift = Literal["unstated", "replaced", "kept"]
"""Whether an extra shift is worked in place of a day shift, or on top of them all."""


class OfferedShift(Frozen):
    """Times are minutes after midnight."""

    kind: ShiftKind
    days: tuple[str, ...] = WEEKDAYS
    opens: int
    home_by: int
    reliability: Share
    pay_premium: float | None = 0
    """None for terms that were agreed before orcap recorded it."""
    bonuses: tuple[tuple[Name, float], ...]
    """To the nearest unit, for every category that works it."""
    booked_until: int | None = None
    """For longer lists, which carry on from `opens`, and are booked and paid until then."""

    @property
    def most_a_month(self) -> int:
        return math.ceil(len(self.days) * WEEKS_A_MONTH)

    def bonus(self, category: str) -> float:
        return dict(self.bonuses).get(category, 0)

    def covers(self, other: "OfferedShift", category: str) -> bool:
        """Whether this category's yes to this shift is a yes to the other, which is then no worse for it."""
        return (
            set(other.days) <= set(self.days)
            and self.opens <= other.opens
            and other.home_by <= self.home_by
            and other.reliability >= self.reliability - 1e-9
            and (other.pay_premium or 0) >= (self.pay_premium or 0)
            and other.bonus(category) >= self.bonus(category)
        )


class Offer(Frozen):
    id: str = ""
    """It is set once, so that answers stay with their offer when a category is renamed."""
    shifts: tuple[OfferedShift, ...] = Field(min_length=1, max_length=len(KINDS))
    day_shift: DayShift = "unstated"
    currency: Text = "$"

    def with_id(self, asked_before: int = 0) -> "Offer":
        """Terms that are put to staff afresh get an id of their own, so that nobody counts twice."""
        # An offer keeps the id that it had before there were longer lists, since its code may be on paper.
        content = self.model_dump_json(exclude={"id"}).replace(',"booked_until":null', "") + "+" * asked_before
        return self.changed(id=hashlib.sha256(content.encode()).hexdigest()[:16])

    def has_terms_of(self, other: "Offer") -> bool:
        return (self.shifts, self.day_shift, self.currency) == (other.shifts, other.day_shift, other.currency)

    def covers(self, other: "Offer", kind: ShiftKind, category: str) -> bool:
        """As a shift's `covers`, for the shifts of one kind. False if either offer has none."""
        own, others = self.shift(kind), other.shift(kind)
        alike = (self.day_shift, self.currency) == (other.day_shift, other.currency)
        return alike and own is not None and others is not None and own.covers(others, category)

    def shift(self, kind: ShiftKind) -> OfferedShift | None:
        return next((shift for shift in self.shifts if shift.kind == kind), None)

    def with_category_renamed(self, old: str, new: str) -> "Offer":
        def renamed(shift: OfferedShift) -> OfferedShift:
            return shift.changed(bonuses=tuple((new if name == old else name, bonus) for name, bonus in shift.bonuses))

        return self.changed(shifts=tuple(map(renamed, self.shifts)))


class SignUp(Frozen):
    """One person's answer. `id` is opaque; it only keeps the same person from being counted twice."""

    id: str
    offer: str
    category: Name
    a_month: tuple[tuple[ShiftKind, Annotated[int, Field(ge=0, le=31)]], ...]
    """For each shift of the offer; 0 is no."""
    source: Source
    revision: Annotated[int, Field(ge=0, le=MOST_REVISIONS)] = 0
    """How often they have corrected it. The latest answer counts, in whatever order they arrive."""
