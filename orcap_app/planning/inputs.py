"""What a scenario says about a hospital. Field names are the keys of scenario files."""

import math
from datetime import time
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StringConstraints,
    ValidationInfo,
    field_validator,
    model_validator,
)

MOST_ROOMS = 500
MOST_CASES_PER_ROOM = 30
MOST_CATEGORIES = 50
MOST_SERVICES = 60
LOWEST_RELIABILITY, HIGHEST_RELIABILITY = 0.01, 0.99
MINUTES_PER_DAY = 1440
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri")

Method = Literal["exact", "paper"]
Shape = Literal["lognormal", "gamma", "normal", "empirical"]


def _clock(value: Any) -> Any:
    try:
        hours, minutes = (value.hour, value.minute) if isinstance(value, time) else value.split(":")
        return f"{time(int(hours), int(minutes)):%H:%M}"
    except (ValueError, AttributeError, OverflowError):
        raise ValueError("must be a 24-hour time such as 07:30") from None


def _word(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


Clock = Annotated[str, BeforeValidator(_clock)]
Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=80)]
Text = Annotated[str, StringConstraints(max_length=120)]
Rooms = Annotated[int, Field(ge=1, le=MOST_ROOMS)]
CasesPerRoom = Annotated[int, Field(ge=1, le=MOST_CASES_PER_ROOM)]
Arrivals = Annotated[float, Field(ge=0.001, le=10_000)]
MeanMinutes = Annotated[float, Field(ge=1, le=MINUTES_PER_DAY)]
Minutes = Annotated[float, Field(ge=0, le=MINUTES_PER_DAY)]
Money = Annotated[float, Field(ge=0, le=1e13)]
Share = Annotated[float, Field(ge=0, le=1)]
Reliability = Annotated[float, Field(ge=LOWEST_RELIABILITY, le=HIGHEST_RELIABILITY)]
Coefficient = Annotated[float, Field(ge=-1e13, le=1e13)]


class Frozen(BaseModel):
    """An immutable, hashable, validated value."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, ser_json_inf_nan="strings")

    @field_validator("*", mode="before")
    @classmethod
    def _not_a_switch(cls, value: Any, info: ValidationInfo) -> Any:
        if isinstance(value, bool) and cls.model_fields[str(info.field_name)].annotation is not bool:
            raise ValueError("cannot be true or false")
        return value

    def changed(self, **values: Any) -> Self:
        """A validated copy with other values."""
        return self.model_validate({**dict(self), **values})


def clock_minutes(clock: str) -> int:
    hours, minutes = clock.split(":")
    return 60 * int(hours) + int(minutes)


class Hospital(Frozen):
    """A suite of like rooms: m `rooms`, n `cases_per_room`, λ `arrivals_per_day`, R `margin_per_case`."""

    name: Text = ""
    currency: Annotated[str, StringConstraints(max_length=5)] = "$"
    rooms: Rooms
    cases_per_room: CasesPerRoom
    arrivals_per_day: Arrivals
    case_distribution: Annotated[Shape, BeforeValidator(_word)] = "lognormal"
    case_mean_minutes: MeanMinutes
    case_sd_minutes: Minutes
    case_sample_minutes: tuple[Annotated[float, Field(ge=0, le=1e4)], ...] = Field(default=(), max_length=20_000)
    first_start_mean_minutes: Annotated[float, Field(ge=-240, le=240)] = 0
    first_start_sd_minutes: Annotated[float, Field(ge=0, le=240)] = 0
    margin_per_case: Money
    regular_cost_per_hour: Annotated[float, Field(ge=0.01, le=1e10)]
    overtime_premium_per_hour: Annotated[float, Field(ge=0, le=1e10)]
    current_reliability: Reliability
    working_days_per_year: Annotated[float, Field(ge=1, le=366)] = 260
    day_start: Clock = "07:30"


class Expansion(Frozen):
    """The extra capacity: m_e `rooms`, either built or opened in the evening."""

    rooms: Rooms
    cases_per_room: CasesPerRoom
    arrivals_per_day: Arrivals
    build_cost_per_room: Money
    cost_of_capital: Share
    horizon_years: Annotated[float, Field(ge=0.01, allow_inf_nan=True)] = 10
    cash_flow_timing: Annotated[Literal["end", "start"], BeforeValidator(_word)] = "end"
    running_cost_per_room_year: Money = 0
    evening_setup_cost: Money = 0
    evening_start: Clock = "15:30"
    profit_polynomial: tuple[Coefficient, ...] = Field(default=(), max_length=9)

    @model_validator(mode="after")
    def _horizon_in_reach(self) -> Self:
        if self.horizon_years > 1000 and not math.isinf(self.horizon_years):
            raise ValueError("horizon_years must be at most 1000, or inf")
        return self


class Category(Frozen):
    """A professional category: N_k `staff_per_room`, and typed utilities γ, α and β if it has any."""

    name: Name
    staff_per_room: Annotated[float, Field(ge=0, le=100)]
    evening: Coefficient | None = None
    reliability: Coefficient | None = None
    bonus: Coefficient | None = None
    headcount: Annotated[int, Field(ge=1, le=100_000)] | None = None


class Service(Frozen):
    """A surgical service and the rooms that it holds from Monday to Friday."""

    name: Name
    arrivals_per_day: Arrivals
    case_mean_minutes: MeanMinutes
    case_sd_minutes: Minutes
    block_rooms: tuple[Annotated[int, Field(ge=0, le=MOST_ROOMS)], ...] = Field(min_length=5, max_length=5)
    wait_list_use: Share = 0


class Scenario(Frozen):
    hospital: Hospital
    expansion: Expansion
    category: tuple[Category, ...] = Field(default=(), max_length=MOST_CATEGORIES)
    service: tuple[Service, ...] = Field(default=(), max_length=MOST_SERVICES)

    @model_validator(mode="after")
    def _names_differ(self) -> Self:
        for kind, entries in (("category", self.category), ("service", self.service)):
            names = [entry.name.casefold() for entry in entries]
            for entry in entries:
                if names.count(entry.name.casefold()) > 1:
                    raise ValueError(f"the {kind} name “{entry.name}” is used twice")
        return self

    @property
    def extra_rooms(self) -> Hospital:
        """The expansion as a suite of its own, with the hospital's cases and costs."""
        extra = self.expansion
        return self.hospital.changed(
            rooms=extra.rooms,
            cases_per_room=extra.cases_per_room,
            arrivals_per_day=extra.arrivals_per_day,
            day_start=extra.evening_start,
        )
