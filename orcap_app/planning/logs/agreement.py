"""What a hospital promised its evening staff."""

import re
from datetime import date
from typing import Annotated

import numpy as np
from pydantic import Field

from orcap_app.planning.arrays import Flags
from orcap_app.planning.inputs import Clock, Frozen, HandoverRule, Pool, Rooms, Share
from orcap_app.planning.logs.case_log import CaseLog


def _spellings(procedure: str) -> set[str]:
    """“Description (code)” is known by either part, as a later log may have only one."""
    parts = re.fullmatch(r"(.*) \(([^()]*\d[^()]*)\)", procedure)
    return {each.casefold() for each in (procedure, *(parts.groups() if parts else ()))}


class AgreedPlan(Frozen):
    """What a planned evening promises besides: its handover, its finish, and its kinds of case."""

    rooms: Rooms
    handover: HandoverRule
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
    """What was promised. Minutes run from `evening_start`."""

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

    @property
    def cap(self) -> int:
        return len(self.start_minutes)
