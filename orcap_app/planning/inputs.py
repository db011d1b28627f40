"""What a scenario says about a hospital. Field names are the keys of scenario files."""

import math
import re
from collections.abc import Callable, Mapping
from datetime import date, time
from operator import attrgetter
from typing import Annotated, Any, Literal, Self, TypeVar, cast

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StringConstraints,
    ValidationInfo,
    create_model,
    field_validator,
    model_validator,
)

from orcap_app.planning.sources import (
    DARK_LISTS,
    DAY_NAMES,
    EVENING,
    KINDS,
    LONGER_LIST,
    OPTIONAL_SECTIONS,
    OWN_DAY_KINDS,
    SENT_AWAY,
    SOURCES,
    WEEKDAYS,
    CapacitySource,
    ShiftKind,
    in_week_order,
)
from orcap_app.wording import FULL_DAY_NAMES

MOST_ROOMS = 500
MOST_CASES_PER_ROOM = 30
MOST_CATEGORIES = 50
MOST_SERVICES = 60
MOST_POOLS = 12
MOST_PROCEDURES = 2000
MOST_LOGGED_DAYS = 750
LOWEST_RELIABILITY, HIGHEST_RELIABILITY = 0.01, 0.99
FULLEST_DAY_ROOMS = 0.85
MINUTES_PER_DAY = 1440

Method = Literal["exact", "paper"]
Shape = Literal["lognormal", "gamma", "normal", "empirical"]
HandoverRule = Literal["own", "any"]
DayName = Literal["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]

ALL_CASES = "All cases"
LONGEST_OUTLOOK_YEARS = 30
_EVENING_MINUTES = 240


def _clock(value: Any) -> Any:
    try:
        hours, minutes = (value.hour, value.minute) if isinstance(value, time) else value.split(":")
        return "00:00" if (int(hours), int(minutes)) == (24, 0) else f"{time(int(hours), int(minutes)):%H:%M}"
    except (ValueError, AttributeError, OverflowError):
        raise ValueError("must be a 24-hour time such as 07:30") from None


def _month(value: Any) -> Any:
    """A whole date stands for its month."""
    text = value.isoformat()[:10] if isinstance(value, date) else str(value).strip()
    found = re.fullmatch(r"(19\d\d|2[01]\d\d)-(\d\d?)(-\d\d)?", text, re.ASCII)
    if not found or not 1 <= int(found[2]) <= 12:
        raise ValueError("must be a year and a month, such as 2027-04")
    return f"{found[1]}-{int(found[2]):02}"


def _word(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


def _weekdays(value: Any) -> Any:
    if isinstance(value, str) or not isinstance(value, list | tuple):
        raise ValueError('must be a list of weekdays, such as ["Tue", "Wed"], or [] for none')
    days = [str(day).strip().capitalize() for day in value]
    for day in days:
        if day[:3] not in DAY_NAMES or not FULL_DAY_NAMES[day[:3]].startswith(day):
            raise ValueError(f"holds “{day}”, which is not one of {', '.join(DAY_NAMES)}")
    if len({day[:3] for day in days}) < len(days):
        raise ValueError("names a day twice")
    return tuple(day[:3] for day in days)


Weekdays = Annotated[tuple[str, ...], BeforeValidator(_weekdays)]
Clock = Annotated[str, BeforeValidator(_clock)]
Month = Annotated[str, BeforeValidator(_month)]
Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=80)]
Text = Annotated[str, StringConstraints(max_length=120)]
Rooms = Annotated[int, Field(ge=1, le=MOST_ROOMS)]
Count = Annotated[int, Field(ge=2, le=10_000_000)]
CasesPerRoom = Annotated[int, Field(ge=1, le=MOST_CASES_PER_ROOM)]
Arrivals = Annotated[float, Field(ge=0.001, le=10_000)]
MeanMinutes = Annotated[float, Field(ge=1, le=MINUTES_PER_DAY)]
Minutes = Annotated[float, Field(ge=0, le=MINUTES_PER_DAY)]
Money = Annotated[float, Field(ge=0, le=1e13)]
Share = Annotated[float, Field(ge=0, le=1)]
Reliability = Annotated[float, Field(ge=LOWEST_RELIABILITY, le=HIGHEST_RELIABILITY)]
Sample = Annotated[tuple[Annotated[float, Field(ge=0, le=1e4)], ...], Field(max_length=20_000)]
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


Model = TypeVar("Model", bound=type[Frozen])


def with_fields(kind_of_value: Any, defaults: Mapping[str, Any]) -> Callable[[Model], Model]:
    """Adds a field for each of these keys. It is how files get a key for each kind of shift, from the list of kinds."""

    def extend(model: Model) -> Model:
        fields: dict[str, Any] = {str(key): (kind_of_value, default) for key, default in defaults.items()}
        return cast(Model, create_model(model.__name__, __base__=model, __module__=model.__module__, **fields))

    return extend


def clock_minutes(clock: str) -> int:
    hours, minutes = clock.split(":")
    return 60 * int(hours) + int(minutes)


def clock_of(minutes: float) -> str:
    return "{:02}:{:02}".format(*divmod(round(minutes) % MINUTES_PER_DAY, 60))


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
    case_sample_minutes: Sample = ()
    first_start_mean_minutes: Annotated[float, Field(ge=-240, le=240)] = 0
    first_start_sd_minutes: Annotated[float, Field(ge=0, le=240)] = 0
    margin_per_case: Money
    regular_cost_per_hour: Annotated[float, Field(ge=0.01, le=1e10)]
    overtime_premium_per_hour: Annotated[float, Field(ge=0, le=1e10)]
    current_reliability: Reliability
    working_days_per_year: Annotated[float, Field(ge=1, le=366)] = 260
    day_start: Clock = "07:30"
    day_end: Clock | None = None
    """The end of the day lists' hours, which sets the space by day. Without it, that is the evening's start."""
    unplanned_minutes_per_room: Minutes = 0
    """What emergencies and add-ons take of a room's day. They are no part of `arrivals_per_day`."""
    day_lists: Annotated[Literal["paper", "hours"], BeforeValidator(_word)] = "paper"
    """Whether a list is staffed for the paper's cheapest time, or is paid for its hours and booked by minutes."""
    weekdays: Weekdays = WEEKDAYS
    """The days that have day lists."""
    lists_a_week: Annotated[int, Field(ge=1, le=len(DAY_NAMES) * MOST_ROOMS)] | None = None
    """A list is one room for one day. Without it every room has one on every weekday; with it the rest stand dark."""
    day_use: Annotated[float, Field(ge=0.01, le=1)] | None = None
    """The share of a list's hours that cases of any kind and their turnovers fill. Without it, the cases say."""

    @field_validator("weekdays")
    @classmethod
    def _a_working_week(cls, days: tuple[str, ...]) -> tuple[str, ...]:
        if not days:
            raise ValueError("needs at least one day")
        return in_week_order(days)

    @model_validator(mode="after")
    def _lists_have_rooms(self) -> Self:
        if self.todays_lists > self.room_days:
            raise ValueError(
                f"cannot have {self.todays_lists} lists a week (lists_a_week): its rooms × its weekdays make only "
                f"{self.room_days}"
            )
        return self

    @property
    def room_days(self) -> int:
        """In a week."""
        return self.rooms * len(self.weekdays)

    @property
    def todays_lists(self) -> int:
        return self.lists_a_week or self.room_days

    def has_lists_on(self, days: tuple[str, ...]) -> bool:
        return set(days) <= set(self.weekdays)


class Expansion(Frozen):
    """What extra capacity costs. Without a `Need`, also its shape: m_e `rooms`, built or opened in the evening."""

    rooms: Rooms | None = None
    cases_per_room: CasesPerRoom | None = None
    arrivals_per_day: Arrivals | None = None
    build_cost_per_room: Money
    cost_of_capital: Share
    horizon_years: Annotated[float, Field(ge=0.01, allow_inf_nan=True)] = 10
    cash_flow_timing: Annotated[Literal["end", "start"], BeforeValidator(_word)] = "end"
    running_cost_per_room_year: Money = 0
    evening_setup_cost: Money = 0
    evening_start: Clock = "15:30"
    profit_polynomial: tuple[Coefficient, ...] = Field(default=(), max_length=9)
    most_new_rooms: Annotated[int, Field(ge=0, le=MOST_ROOMS)] | None = None
    """What the site or the capital allows a plan to build."""

    @model_validator(mode="after")
    def _horizon_in_reach(self) -> Self:
        if self.horizon_years > 1000 and not math.isinf(self.horizon_years):
            raise ValueError("horizon_years must be at most 1000, or inf")
        return self


class Need(Frozen):
    """The extra demand Δ, as cases or as `growth`, and the limits within which a plan has to meet it."""

    extra_cases_per_day: Annotated[float, Field(ge=0, le=10_000)] | None = None
    growth: Annotated[float, Field(ge=0, le=3)] | None = None
    latest_finish: Clock | None = None
    evenings: Weekdays | None = None
    """The days that may have an evening. Without it, every working day has one if any has."""
    handover: Annotated[HandoverRule, BeforeValidator(_word)] = "own"
    fullest_day_rooms: Annotated[float, Field(ge=0.1, le=1)] = FULLEST_DAY_ROOMS
    longest_wait_days: Annotated[float, Field(ge=0.5001, le=1000)] = 2
    shortest_shift_hours: Annotated[float, Field(ge=0, le=12)] = 4
    evening_pay_premium: Annotated[float, Field(ge=0, le=3)] = 0
    most_evening_rooms: Annotated[int, Field(ge=0, le=MOST_ROOMS)] | None = None
    slot_minutes: Annotated[int, Field(ge=0, le=60)] = 0
    """Every scheduled start is rounded up to a multiple of this."""
    overhead_per_shift: Money = 0
    most_cases_per_shift: Annotated[int, Field(ge=1, le=100_000)] | None = None
    most_of_logged_pool: Annotated[float, Field(ge=0.01, le=1)] = 0.5
    """Not every short case can be moved: some patients, surgeons and equipment are to be had only by day."""
    bonus_step: Money = 0
    """Every bonus is rounded up to a multiple of this."""
    launch_cost: Money = 0
    """Of evenings. Any source's is paid in each year that has it after one that had not."""

    @model_validator(mode="after")
    def _demand_stated_once(self) -> Self:
        if self.extra_cases_per_day is not None and self.growth is not None:
            raise ValueError("needs extra_cases_per_day, or growth as a share of today's cases, but not both")
        return self

    @model_validator(mode="after")
    def _evenings_have_an_end(self) -> Self:
        if self.latest_finish is None and self.evenings != ():
            raise ValueError("needs latest_finish, the time by which staff are home; or evenings = [] for no evenings")
        return self

    def changed(self, **values: Any) -> Self:
        """Stating the demand in one way drops the other."""
        restated = values.keys() & {"extra_cases_per_day", "growth"}
        return super().changed(**({"extra_cases_per_day": None, "growth": None} if restated else {}) | values)


class ShiftHours(Frozen):
    """The section of a shift that has a day of its own, such as `[saturday]`. Its other limits are the `Need`'s."""

    start: Clock
    latest_finish: Clock
    pay_premium: Annotated[float, Field(ge=0, le=3)] = 0
    most_rooms: Annotated[int, Field(ge=0, le=MOST_ROOMS)] | None = None
    launch_cost: Money = 0

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.latest_finish != "00:00" and self.latest_finish <= self.start:
            raise ValueError(
                f"latest_finish ({self.latest_finish}) must be after start ({self.start}), on the 24-hour clock"
            )
        return self


class Lengthening(Frozen):
    """The section `[longer_lists]`: some day lists end so many `minutes` later."""

    minutes: Annotated[int, Field(ge=10, le=480)]
    pay_premium: Annotated[float, Field(ge=0, le=3)] = 0
    most_a_week: Annotated[int, Field(ge=0, le=len(DAY_NAMES) * MOST_ROOMS)] | None = None
    launch_cost: Money = 0


class Rented(Frozen):
    """Mobile rooms, which are hired by the year and staffed like any other."""

    cost_per_room_year: Money
    most_rooms: Annotated[int, Field(ge=0, le=MOST_ROOMS)] = 1
    launch_cost: Money = 0


class Outsourcing(Frozen):
    """Another provider does the case. Its margin still counts, so `cost_per_case` is the net price."""

    cost_per_case: Money
    most_per_year: Annotated[float, Field(ge=0, le=1e7)] | None = None
    launch_cost: Money = 0


class Outlook(Frozen):
    """How demand changes over the years. With it, rooms can be ordered later and cases can be sent away."""

    start: Month | None = None
    """The first year's first month. With it, years and orders have dates."""
    growth_per_year: Annotated[float, Field(ge=-0.5, le=0.5)] = 0
    backlog_cases: Annotated[float, Field(ge=0, le=1e7)] = 0
    backlog_years: Annotated[float, Field(ge=1, le=LONGEST_OUTLOOK_YEARS)] = 1
    build_months: Annotated[float, Field(ge=0, le=360)] = 0
    """From the order, when a room is paid for, to its first case."""
    room_life_years: Annotated[float, Field(ge=1, le=200)] | None = None
    """A room loses its value in a straight line, and what is left counts at the horizon. Without it, nothing is."""
    lost_per_case: Annotated[float, Field(gt=0, le=1e13)] | None = None
    """What a case costs that is sent away or not done. Without it, that is the margin."""


_LEVEL = Outlook()


class Waiting(Frozen):
    """The `patients` who are waiting today, and the standard: so large a share has waited at most so many weeks."""

    patients: Annotated[float, Field(ge=0, le=1e7)]
    leave_per_year: Annotated[float, Field(ge=0, le=0.9)] = 0
    """The share of the list that leaves it untreated."""
    target_weeks: Annotated[float, Field(ge=1, le=520)] = 18
    target_share: float | None = None
    """Without it there is no standard."""
    by_year: Annotated[int, Field(ge=1, le=LONGEST_OUTLOOK_YEARS)] = 1
    """The standard holds at the end of this year, and of each later one."""
    share_today: float | None = None

    @field_validator("target_share", "share_today")
    @classmethod
    def _some_but_not_all(cls, share: float | None) -> float | None:
        if share is not None and share > 1:
            raise ValueError("must be below 100%. In a file, 92% is written 0.92")
        if share is not None and not 0 < share < 1:
            raise ValueError("must be above 0 and below 100%, since some patients always wait longer")
        return share

    @model_validator(mode="after")
    def _share_is_of_someone(self) -> Self:
        if self.share_today and not self.patients:
            raise ValueError("cannot have a share that is within the target today (share_today) with nobody waiting")
        return self


class Pool(Frozen):
    """Cases that could move to the evening. Their spread is the whole one, because any of them may fill any slot."""

    name: Name
    share: Annotated[float, Field(ge=0.0001, le=1)]
    case_mean_minutes: MeanMinutes
    case_sd_minutes: Minutes
    case_sample_minutes: Sample = ()
    """Their own shape; without it they have the hospital's."""
    logged_cases: Count | None = None
    """How many cases that shape rests on. The fewer they are, the more a timetable allows for being misled by them."""
    longest_expected_minutes: MeanMinutes | None = None
    by_booked_time: bool = False
    """Whether that limit applies to a case's booked time, and not to the mean of its procedure."""
    procedures: tuple[Annotated[str, StringConstraints(max_length=200)], ...] = Field(
        default=(), max_length=MOST_PROCEDURES
    )
    turnover_minutes: Annotated[float, Field(ge=0, le=MINUTES_PER_DAY)] | None = None
    """The part of their length that is turnover, where a log has shown it."""
    services: tuple[tuple[Text, Share], ...] = Field(default=(), max_length=MOST_ROOMS)
    """Each service's part of these cases, where a log has shown it."""

    @property
    def of_any_length(self) -> bool:
        """Whether it is all cases, or all those of some rooms or services."""
        return self.share == 1 or self.name.casefold() == ALL_CASES.casefold()


class DayEnds(Frozen):
    """When the rooms came free in a log, in minutes after midnight: day by day, or else as evenly spaced quantiles."""

    days: tuple[tuple[DayName, Annotated[Sample, Field(min_length=1)]], ...] = Field((), max_length=MOST_LOGGED_DAYS)
    """Each working day's name, and the end of each room that was in use."""
    rooms: tuple[Text, ...] = Field(default=(), max_length=MOST_ROOMS)
    """The rooms that may work extra shifts. The ends are theirs."""
    own: Sample = ()
    """Without `days`: of any one room."""
    earliest: tuple[Annotated[Sample, Field(min_length=2)], ...] = Field(default=(), max_length=MOST_ROOMS)
    """Without `days`: of a day's first room to come free, of its second, and so on."""
    logged_days: Count | None = None

    @model_validator(mode="after")
    def _has_ends(self) -> Self:
        if len(self.days) < 2 and not (len(self.own) > 1 and self.earliest):
            raise ValueError("needs two or more days, or else earliest and two or more quantiles in own")
        return self


@with_fields(Money, dict.fromkeys(KINDS, 0))
class ByShift(Frozen):
    """An amount of money for each kind of shift. A file may give one amount for them all."""

    @model_validator(mode="before")
    @classmethod
    def _from_one_amount_or_a_table(cls, value: Any) -> Any:
        if not isinstance(value, Mapping):
            return {kind.value: value for kind in KINDS}
        if unknown := [key for key in value if key not in KINDS]:
            raise ValueError(f"names “{unknown[0]}”, which is not one of {', '.join(KINDS)}")
        return value

    def of(self, kind: ShiftKind) -> float:
        return float(getattr(self, kind))


@with_fields(Coefficient | None, dict.fromkeys(KINDS))
class Category(Frozen):
    """A professional category: N_k `staff_per_room`, and typed utilities α, β and a γ for each kind of shift.

    The evening's γ stands in for any other that is left out, as `Scenario.parts_of_an_evening` says.
    """

    name: Name
    staff_per_room: Annotated[float, Field(ge=0, le=100)]
    reliability: Coefficient | None = None
    bonus: Coefficient | None = None
    headcount: Annotated[int, Field(ge=1, le=100_000)] | None = None
    most_bonus: Money | None = None
    """What pay rules allow for a shift."""
    least_bonus: ByShift = ByShift()
    """What they require."""

    @model_validator(mode="after")
    def _pay_rules_agree(self) -> Self:
        if self.most_bonus is not None and max(map(self.least_bonus.of, KINDS)) > self.most_bonus:
            raise ValueError("cannot have a least bonus above its most bonus")
        return self


class Service(Frozen):
    """A surgical service and the rooms that it holds from Monday to Friday."""

    name: Name
    arrivals_per_day: Arrivals
    case_mean_minutes: MeanMinutes
    case_sd_minutes: Minutes
    block_rooms: tuple[Annotated[int, Field(ge=0, le=MOST_ROOMS)], ...] = Field(min_length=5, max_length=5)
    wait_list_use: Share = 0


@with_fields(ShiftHours | None, dict.fromkeys(OWN_DAY_KINDS))
class Scenario(Frozen):
    hospital: Hospital
    expansion: Expansion
    need: Need | None = None
    """With it the evening is planned; without it, the expansion is compared as in the paper."""
    longer_lists: Lengthening | None = None
    rented: Rented | None = None
    outsourcing: Outsourcing | None = None
    outlook: Outlook | None = None
    waiting: Waiting | None = None
    evening_pool: tuple[Pool, ...] = Field(default=(), max_length=MOST_POOLS)
    day_ends: DayEnds | None = None
    """From a log. Without them, the day lists end as the model says."""
    category: tuple[Category, ...] = Field(default=(), max_length=MOST_CATEGORIES)
    service: tuple[Service, ...] = Field(default=(), max_length=MOST_SERVICES)

    @model_validator(mode="after")
    def _evenings_follow_day_lists(self) -> Self:
        for day in (self.need.evenings or ()) if self.need else ():
            if day not in self.hospital.weekdays:
                sections = [f"; it has a [{kind}] section of its own" for kind in OWN_DAY_KINDS if kind.days == (day,)]
                raise ValueError(
                    f"[need] evenings cannot hold {FULL_DAY_NAMES[day]}, which is not among the hospital's weekdays "
                    f"({', '.join(self.hospital.weekdays)}){''.join(sections)}"
                )
        return self

    @model_validator(mode="after")
    def _names_differ(self) -> Self:
        for kind, entries in (("category", self.category), ("service", self.service), ("pool", self.evening_pool)):
            names = [entry.name.casefold() for entry in entries]
            for entry in entries:
                if names.count(entry.name.casefold()) > 1:
                    raise ValueError(f"the {kind} name “{entry.name}” is used twice")
        return self

    @model_validator(mode="after")
    def _shaped_or_planned(self) -> Self:
        for section in () if self.need else (*OPTIONAL_SECTIONS, "outlook"):
            if getattr(self, section):
                raise ValueError(f"[{section}] needs a [need] section, with latest_finish or evenings = []")
        for key in () if self.need else ("rooms", "cases_per_room", "arrivals_per_day"):
            if getattr(self.expansion, key) is None:
                raise ValueError(f"[expansion] {key} is missing. Give it, or add a [need] section to have it planned")
        return self

    @model_validator(mode="after")
    def _plan_is_complete(self) -> Self:
        need, horizon = self.need, self.expansion.horizon_years
        if need and not self.outlook and need.extra_cases_per_day is None and need.growth is None:
            raise ValueError("[need] needs extra_cases_per_day, or growth as a share of today's cases, or an [outlook]")
        if self.outlook and not (1 <= horizon <= LONGEST_OUTLOOK_YEARS and horizon % 1 == 0):
            raise ValueError(
                f"[expansion] horizon_years must be 1 to {LONGEST_OUTLOOK_YEARS} whole years in a plan with an "
                f"outlook, not {horizon:g}"
            )
        return self

    @model_validator(mode="after")
    def _list_fits_the_outlook(self) -> Self:
        if self.waiting is None:
            return self
        if self.outlook is None:
            raise ValueError("[waiting] needs an [outlook], since a list is planned year by year")
        for key in ("backlog_cases", "lost_per_case"):
            if getattr(self.outlook, key):
                raise ValueError(f"[waiting] takes the place of [outlook] {key}. Give one or the other")
        if self.waiting.by_year > self.expansion.horizon_years:
            raise ValueError(
                f"[waiting] cannot have its standard due in year {self.waiting.by_year} (by_year), as the plan ends "
                f"with year {self.expansion.horizon_years:g} (horizon_years)"
            )
        return self

    def get(self, path: str) -> Any:
        """An input by its section and key, such as `need.latest_finish`."""
        return attrgetter(path)(self)

    def with_input(self, path: str, value: Any) -> "Scenario":
        section, key = path.split(".")
        return self.changed(**{section: self.get(section).changed(**{key: value})})

    def states(self, source: CapacitySource) -> bool:
        """Whether the scenario has what it takes to speak of this source. It may still be unable to run."""
        if source == EVENING:
            return not (self.need and self.need.evenings == ())
        if source == SENT_AWAY:
            return self.waiting is None
        if source == DARK_LISTS:
            return self.hospital.lists_a_week is not None
        return not source.section or self.get(source.section) is not None

    @property
    def kinds(self) -> tuple[ShiftKind, ...]:
        """The kinds of shift that are permitted. A day that already has day lists cannot be opened."""
        stated = filter(self.states, KINDS)
        return tuple(kind for kind in stated if kind.follows_day_lists or not self.hospital.has_lists_on(kind.days))

    @property
    def sources(self) -> tuple[CapacitySource, ...]:
        """All that a plan may use."""
        return tuple(each for each in SOURCES if (each in self.kinds if each in KINDS else self.states(each)))

    @property
    def parts_of_an_evening(self) -> dict[ShiftKind, float]:
        """How much each shift is taken to be minded, beside an evening, by those who have given no view of it."""
        longer = {LONGER_LIST: self.longer_lists.minutes / _EVENING_MINUTES} if self.longer_lists else {}
        return dict.fromkeys(KINDS, 1.0) | longer

    def launch_cost(self, source: CapacitySource) -> float:
        return float(self.get(source.path("launch_cost"))) if source.section else 0.0

    @property
    def day_end(self) -> str:
        return self.hospital.day_end or self.expansion.evening_start

    @property
    def day_minutes(self) -> int:
        """The hours of the day lists."""
        return clock_minutes(self.day_end) - clock_minutes(self.hospital.day_start)

    @property
    def future(self) -> Outlook:
        """The outlook. Level demand is an outlook with no growth, no backlog and no wait for a building."""
        return self.outlook or _LEVEL

    @property
    def extra_cases(self) -> float:
        """Δ, the cases a day that are added at once and stay."""
        if self.need is None:
            return self.extra_rooms.arrivals_per_day
        return self.need.extra_cases_per_day or (self.need.growth or 0) * self.hospital.arrivals_per_day

    @property
    def pools(self) -> tuple[Pool, ...]:
        """All cases are always one. A pool of that name, as a log gives, takes the place of the hospital's figures."""
        if any(pool.name.casefold() == ALL_CASES.casefold() for pool in self.evening_pool):
            return self.evening_pool
        own = self.hospital
        everything = Pool(
            name=ALL_CASES, share=1, case_mean_minutes=own.case_mean_minutes, case_sd_minutes=own.case_sd_minutes
        )
        return *self.evening_pool, everything

    @property
    def extra_rooms(self) -> Hospital:
        """Without a need: the expansion as a suite of its own, with the hospital's cases and costs."""
        extra = self.expansion
        return self.hospital.changed(
            rooms=extra.rooms,
            cases_per_room=extra.cases_per_room,
            arrivals_per_day=extra.arrivals_per_day,
            day_start=extra.evening_start,
            lists_a_week=None,
        )
