"""What a hospital promised the staff of an extra shift."""

import re
from datetime import date
from typing import Annotated, Literal

import numpy as np
from pydantic import Field, field_validator

from orcap_app.planning.arrays import Flags
from orcap_app.planning.inputs import Clock, Frozen, HandoverRule, Pool, Rooms, Share
from orcap_app.planning.logs.case_log import CaseLog
from orcap_app.planning.sources import DAY_NAMES


def _spellings(procedure: str) -> set[str]:
    """“Description (code)” is known by either part, as a later log may have only one."""
    parts = re.fullmatch(r"(.*) \(([^()]*\d[^()]*)\)", procedure)
    return {each.casefold() for each in (procedure, *(parts.groups() if parts else ()))}


class AgreedPlan(Frozen):
    """What a planned shift promises besides: its handover, its finish, and its kinds of case."""

    rooms: Rooms
    handover: HandoverRule | None
    """None for a shift that follows no day list."""
    pool: Pool

    def other_kinds(self, log: CaseLog) -> Flags | None:
        """Which cases should not have been booked. None if the log or the pool cannot tell."""
        pool = self.pool
        if pool.of_any_length:
            return np.zeros(len(log), bool)
        agreed = {spelling for name in pool.procedures for spelling in _spellings(name)}
        unlisted = np.array([*(not agreed & _spellings(name) for name in log.procedure_names), False])[log.procedure]
        by_name = bool(agreed) and bool((log.procedure >= 0).any())
        if pool.longest_expected_minutes and (pool.by_booked_time or not by_name) and not np.isnan(log.booked).all():
            return np.where(np.isnan(log.booked), unlisted & by_name, log.booked > pool.longest_expected_minutes + 1e-6)
        return unlisted if by_name else None


class Agreement(Frozen):
    """What was promised. Minutes run from `evening_start`, which is the first start of any shift, a morning's too."""

    agreed_on: date | None
    reliability: Share
    bonuses: tuple[tuple[str, float], ...]
    evening_start: Clock
    day_start: Clock
    start_minutes: Annotated[tuple[float, ...], Field(min_length=1)]
    case_minutes: float
    home_by_minutes: float
    grace_minutes: float
    plan: AgreedPlan | None = None
    days: tuple[str, ...] = ()
    """The weekdays on which the shift runs. Empty is every day."""
    turnover_minutes: Annotated[float, Field(ge=0)] | None = None
    """The part of `case_minutes` that comes after the patient has left, if it was known."""
    unplanned_rooms: Rooms | None = None
    """How many rooms the shift opens, where there is no `plan` to say so."""

    pay_premium: float = 0
    """This and the rest are what the offer said besides, where they were recorded."""
    paid_minutes: float | None = None
    today: Share | None = None
    day_shift: Literal["unstated", "replaced", "kept"] = "unstated"
    currency: str | None = None
    longer_lists: Annotated[int, Field(ge=1)] | None = None
    """How many day lists a week are longer, if that is the shift. They are paid `paid_minutes` past the day's end."""
    ordinary_home_by: Clock | None = None
    """Beside those: when a full list that is not longer has ended nine times in ten."""
    forecast: str = ""
    """What staff were told of the years ahead. It is kept in words, so that no later plan can change it."""

    @field_validator("days")
    @classmethod
    def _known_days(cls, days: tuple[str, ...]) -> tuple[str, ...]:
        if unknown := [day for day in days if day not in DAY_NAMES]:
            raise ValueError(f"“{unknown[0]}” is not one of {', '.join(DAY_NAMES)}")
        return days

    def runs_on(self, day: date) -> bool:
        return not self.days or DAY_NAMES[day.weekday()] in self.days

    @property
    def rooms(self) -> int | None:
        return self.plan.rooms if self.plan else self.unplanned_rooms

    @property
    def promises_handover(self) -> bool:
        return self.plan is not None and self.plan.handover is not None

    @property
    def cap(self) -> int:
        return len(self.start_minutes)
