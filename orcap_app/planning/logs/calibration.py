"""A scenario's figures, measured from a case log."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from orcap_app.errors import InputError
from orcap_app.planning.arrays import Floats
from orcap_app.planning.inputs import (
    HIGHEST_RELIABILITY,
    LOWEST_RELIABILITY,
    MINUTES_PER_DAY,
    MOST_CASES_PER_ROOM,
    MOST_ROOMS,
    MOST_SERVICES,
    Service,
    Shape,
    clock_of,
)
from orcap_app.planning.logs.case_log import CaseLog
from orcap_app.planning.logs.demand import Demand, demand_of, weekday
from orcap_app.planning.logs.predictability import Knowledge, spreads, surprises
from orcap_app.planning.rooms.durations import duration
from orcap_app.planning.rooms.queue import fewest

DEFAULT_GRACE_MINUTES = 10.0
FITTED_SHAPES: tuple[Shape, ...] = ("lognormal", "gamma", "normal")
_QUANTILES_KEPT = 501


def _known(values: Floats) -> Floats:
    return values[~np.isnan(values)]


def sketch(lengths: Floats) -> tuple[float, ...]:
    """A distribution as evenly spaced quantiles, which is all that a study keeps of it."""
    shares = (np.arange(_QUANTILES_KEPT) + 0.5) / _QUANTILES_KEPT
    return tuple(np.round(np.quantile(lengths, shares), 2).tolist())


def _share_within(delays: Floats, grace: float) -> float | None:
    return float(np.mean(delays <= grace + 1e-4)) if len(delays) else None


@dataclass(frozen=True)
class Calibration:
    """Each figure is None where the log cannot tell."""

    cases: CaseLog
    grace_minutes: float = DEFAULT_GRACE_MINUTES
    stated_turnover: float | None = None
    """It takes the place of the log's own."""

    def __post_init__(self) -> None:
        if not len(self.log):
            raise InputError("No case is left with this choice of service, room and period.")
        if not 0 <= self.grace_minutes <= 240:
            raise InputError(f"The grace period must be from 0 to 240 minutes, not {self.grace_minutes:g}.")
        if not 0 <= (self.stated_turnover or 0) <= 240:
            raise InputError(f"The turnover must be from 0 to 240 minutes, not {self.stated_turnover:g}.")

    @cached_property
    def log(self) -> CaseLog:
        """The cases whose length is known."""
        return self.cases.timed

    @cached_property
    def demand(self) -> Demand | None:
        return demand_of(self.cases.day)

    @cached_property
    def working(self) -> CaseLog:
        """The cases on working days that have a room."""
        days = self.demand.working_days if self.demand else np.zeros(0, int)
        return self.cases.only(np.isin(self.cases.day, days) & (self.cases.room >= 0))

    @property
    def rooms(self) -> int | None:
        return len(np.unique(self.log.room[self.log.room >= 0])) or None

    @cached_property
    def rooms_in_use(self) -> int | None:
        """On a typical working day."""
        days = np.unique(self.working.room_day) // max(len(self.log.room_names), 1)
        return round(np.median(np.unique(days, return_counts=True)[1])) if len(days) else None

    @property
    def cases_per_room(self) -> int | None:
        """Enough for nine room-days in ten."""
        loads = np.unique(self.working.room_day, return_counts=True)[1]
        return int(np.quantile(loads, 0.9, method="inverted_cdf")) if len(loads) else None

    @property
    def in_room_mean(self) -> float:
        return float(self.log.minutes.mean())

    @cached_property
    def spreads(self) -> dict[Knowledge, float]:
        return spreads(self.log)

    @cached_property
    def turnover(self) -> float | None:
        """The median, because a long gap is an idle room and not a slow turnover. Overlaps are left out."""
        if self.stated_turnover is not None:
            return self.stated_turnover
        gaps = self.log.gap[self.log.gap >= 0]
        return float(np.median(gaps)) if len(gaps) else None

    @cached_property
    def first_delays(self) -> Floats:
        return _known(self.cases.delay[self.cases.place == 0])

    @property
    def first_case_on_time(self) -> float | None:
        return _share_within(self.first_delays, self.grace_minutes)

    @property
    def reliability(self) -> float | None:
        return _share_within(_known(self.cases.delay), self.grace_minutes)

    @property
    def later_reliability(self) -> float | None:
        """Of the cases that follow another: those that buffers protect, and that a promise is set against."""
        return _share_within(_known(self.cases.delay[self.cases.place > 0]), self.grace_minutes)

    @property
    def day_start(self) -> float | None:
        """The usual scheduled start of a room's first case, in minutes after midnight."""
        firsts = _known(self.working.scheduled[self.working.place == 0]) % MINUTES_PER_DAY
        return float(np.quantile(firsts, 0.5, method="lower")) if len(firsts) else None

    @property
    def usual_first_entry(self) -> float:
        """The same for the time at which it went in. It is midnight where the log has no such times."""
        firsts = _known(self.working.entered[self.working.place == 0]) % MINUTES_PER_DAY
        return float(np.quantile(firsts, 0.5, method="lower")) if len(firsts) else 0

    @property
    def utilisation(self) -> float | None:
        """Time with a patient in the room, as a share of the time from first in to last out."""
        in_order = self.log.place >= 0
        busy = self.log.minutes[in_order].sum()
        return min(float(busy / (busy + np.nansum(self.log.gap))), 1.0) if in_order.any() else None

    @property
    def case_mean(self) -> float:
        return self.in_room_mean + (self.turnover or 0)

    @property
    def best_knowledge(self) -> Knowledge:
        return min(self.spreads, key=self.spreads.__getitem__, default="nothing")

    def case_lengths(self, knowledge: Knowledge) -> Floats:
        """Turnover included, and with what the scheduler knows taken out."""
        return np.maximum(self.case_mean + surprises(self.log, self.log, knowledge), 0)

    def misfits(self, knowledge: Knowledge) -> dict[Shape, float]:
        """The largest gap between each fitted distribution and the data (Kolmogorov's distance)."""
        lengths = np.sort(self.case_lengths(knowledge))
        later = 1 - (np.arange(len(lengths)) + 0.5) / len(lengths)
        spread = self.spreads.get(knowledge, 0)
        return {
            shape: float(np.abs(duration(shape, self.case_mean, spread).survival(lengths) - later).max())
            for shape in FITTED_SHAPES
        }

    def best_shape(self, knowledge: Knowledge) -> Shape:
        misfits = self.misfits(knowledge)
        return min(misfits, key=misfits.__getitem__)

    def hospital_figures(self, knowledge: Knowledge, shape: Shape) -> dict[str, Any]:
        """The fields of `Hospital` that this log can fill, kept within their limits."""
        figures: dict[str, Any] = {"case_mean_minutes": round(min(max(self.case_mean, 1), 1440), 1)}
        if knowledge in self.spreads:
            figures["case_sd_minutes"] = round(self.spreads[knowledge], 1)
            figures["case_distribution"] = shape
            figures["case_sample_minutes"] = sketch(self.case_lengths(knowledge))
        if self.demand:
            arrivals = figures["arrivals_per_day"] = round(min(self.demand.cases_per_day, 10_000), 2)
            if self.rooms_in_use and self.cases_per_room:
                rooms = figures["rooms"] = min(self.rooms_in_use, MOST_ROOMS)
                cases = max(self.cases_per_room, fewest(arrivals, rooms))
                figures["cases_per_room"] = min(cases, MOST_CASES_PER_ROOM)
        if len(self.first_delays) > 1:
            delays = np.clip(self.first_delays, -240, 240)
            figures["first_start_mean_minutes"] = round(float(delays.mean()), 1)
            figures["first_start_sd_minutes"] = round(min(float(delays.std(ddof=1)), 240), 1)
        if self.day_start is not None:
            figures["day_start"] = clock_of(self.day_start)
        # Without rooms and dates, a log cannot tell the later cases from the first.
        if (punctual := self.later_reliability if (self.log.place > 0).any() else self.reliability) is not None:
            figures["current_reliability"] = min(max(round(punctual, 2), LOWEST_RELIABILITY), HIGHEST_RELIABILITY)
        return figures

    def services(self, knowledge: Knowledge) -> tuple[Service, ...]:
        """Each service's demand, and as its blocks the rooms that it had on an average weekday.

        One too small for a block had its cases done in the others' rooms, which is what the wait list does.
        """
        log = self.working.only(self.working.service >= 0)
        if not len(log) or not self.demand:
            raise InputError("To fill the services, the log needs a date, a room and a service column.")
        codes, sizes = np.unique(log.service, return_counts=True)
        if len(codes) > MOST_SERVICES:
            raise InputError(f"The log has {len(codes)} services; the limit is {MOST_SERVICES}.")
        _, which, loads = np.unique(log.room_day, return_inverse=True, return_counts=True)
        open_days = np.bincount(weekday(self.demand.working_days), minlength=7)
        week = np.sort(np.argsort(-open_days, kind="stable")[:5])
        held = np.zeros((7, len(log.service_names)))
        np.add.at(held, (weekday(log.day), log.service), 1 / loads[which])
        rooms = _whole_rooms(held[np.ix_(week, codes)] / np.maximum(open_days[week], 1)[:, None], self.rooms_in_use)
        log = replace(log, minutes=np.nan_to_num(log.minutes, nan=self.in_room_mean))
        surprise = surprises(log, log, knowledge)
        return tuple(
            Service(
                name=log.service_names[code][:80],
                arrivals_per_day=max(round(size / len(self.demand.working_days), 2), 0.01),
                case_mean_minutes=min(
                    max(round(log.minutes[log.service == code].mean() + (self.turnover or 0)), 1), 1440
                ),
                case_sd_minutes=round(float(surprise[log.service == code].std()), 1),
                block_rooms=tuple(own.tolist()),
                wait_list_use=float(not own.any()),
            )
            for code, size, own in zip(codes, sizes, rooms.T, strict=True)
        )


def _whole_rooms(average: Floats, limit: int | None) -> Any:
    """Round (weekday, service) averages, carrying each service's remainder into the next day."""
    rooms, owed = np.zeros(average.shape, int), np.zeros(average.shape[1])
    for day, wanted in enumerate(average):
        owed += wanted
        for _ in range(min(round(wanted.sum()), limit or 0)):
            taker = np.argmax(owed)
            rooms[day, taker] += 1
            owed[taker] -= 1
    return rooms
