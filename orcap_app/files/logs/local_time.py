"""A log's times on the hospital's own clock. Databases often keep them in UTC."""

from dataclasses import dataclass
from functools import cached_property
from zoneinfo import ZoneInfo

import numpy as np

from orcap_app.files.logs.times import Clock, LogTimes
from orcap_app.files.logs.working_day import WorkingDay, working_day
from orcap_app.files.tables.reading import Undecided, quoted
from orcap_app.files.tables.zones import offset_in_heading, offsets_at, zone_names
from orcap_app.planning.arrays import Flags, Floats, Ints
from orcap_app.planning.inputs import MINUTES_PER_DAY
from orcap_app.wording import clock as time_of_day
from orcap_app.wording import count

TIME_ZONE = "--time-zone "
_NAME_THE_ZONE = "name the hospital's time zone with --time-zone NAME"
_HALF_A_DAY = MINUTES_PER_DAY / 2
_NEARLY_ALL = 0.98


def _within_half_a_day(minutes: Floats) -> Floats:
    return (minutes + _HALF_A_DAY) % MINUTES_PER_DAY - _HALF_A_DAY


def _day_of(moments: Floats, otherwise: Ints) -> Ints:
    return np.where(np.isnan(moments), otherwise, moments // MINUTES_PER_DAY).astype(int)


def _spread_of(days: Ints) -> tuple[int, int]:
    """The days in use, and the cases at weekends. A date that is a day out makes more of them."""
    days = days[days >= 0]
    return len(np.unique(days)), int(np.isin(days % 7, (6, 0)).sum())


@dataclass
class LocalTime:
    times: LogTimes
    written: Clock
    minutes: Floats
    zone: ZoneInfo | None

    @cached_property
    def _stamped(self) -> list[str]:
        """The roles of the times that say they are in UTC."""
        return [role for role in ("in", "out", "scheduled") if self.times.stamps[role].in_utc.any()]

    @cached_property
    def _said_to_be_utc(self) -> bool:
        """By the times themselves, by the date's heading, or by a title above the headings."""
        around = (self.times.heading("date"), *self.times.records.above.cells)
        return bool(self._stamped) or (self._unstamped and any(offset_in_heading(text) == 0 for text in around))

    @property
    def _unstamped(self) -> bool:
        return not any(self.times.stamps[role].present for role in ("in", "out", "scheduled"))

    @property
    def _began(self) -> Floats:
        return np.where(np.isnan(self.written.entered), self.written.scheduled, self.written.entered)

    def _working_day(self, ahead: Floats | float = 0) -> WorkingDay | None:
        return working_day(self._began + ahead, self.minutes) if (self.written.day >= 0).any() else None

    def _doubt(self) -> None:
        """With no zone: ask where the stamps and the hours both point to UTC, and warn where one does."""
        day, reading = self._working_day(), self.times.reading
        odd = f"the rooms open at about {time_of_day(day.opens)}" if day and not day.opens_in_the_morning else ""
        if self._said_to_be_utc and odd:
            raise Undecided(
                self.times.records.table.path,
                f"The times are stamped in UTC, and as they are written {odd}.",
                TIME_ZONE,
                zone_names(),
                "Name the hospital's zone with --time-zone NAME, such as America/Chicago; UTC keeps them as written.",
            )
        if self._said_to_be_utc:
            warning = "The times are stamped in UTC, and are taken as the hospital's own clock."
        elif day and odd and self._unstamped and not day.could_be_a_late_shift:
            warning = f"The hours do not fit a working day: {odd}. The times may be in UTC."
        elif self._dates_are_moments:
            warning = "The dates are stamped in UTC, and may be a day out."
        else:
            return
        reading.warn(f"{warning} If they are not local, {_NAME_THE_ZONE}.")
        reading.open_flags[TIME_ZONE] = zone_names()

    @property
    def _dates_are_moments(self) -> bool:
        """Midnight in UTC is how a plain date is exported. Any other time is a moment, with a local date."""
        return bool((self.times.stamps["date"].in_utc & (self.times.datetimes["date"].minutes > 0)).any())

    def _ahead(self, moments: Floats, zone: ZoneInfo) -> Floats:
        """The zone's offset at each moment. A case with no date gets that of the log's middle day."""
        day = self.written.day
        middle = np.median(day[day >= 0]) * MINUTES_PER_DAY
        return offsets_at(np.where(day >= 0, moments, moments + middle), zone)

    def _to_convert(self, zone: ZoneInfo) -> Flags:
        """The cases whose time in is in UTC. Unstamped times are, unless they are plainly local already."""
        every = np.ones(len(self.minutes), bool)
        for role in ("in", "out") if "in" in self.times.columns else ("scheduled",):
            if self.times.stamps[role].present:
                return self.times.stamps[role].in_utc
        if self._stamped and "in" in self.times.columns:
            return every & self._is_nearer_in_utc(self.written.entered, self.written.scheduled, zone)
        if self._said_to_be_utc:
            return every
        if not self._unstamped or self._dates_are_moments or np.isnan(self._began).all():
            return ~every
        before, after = self._working_day(), self._working_day(self._ahead(self._began, zone))
        if before and after and before.opens_in_the_morning and not after.opens_in_the_morning:
            self.times.reading.warn(
                f"The times have no stamp, and are left as they are. Moved from UTC to {zone.key}, the rooms would "
                f"open at about {time_of_day(after.opens)}."
            )
            return ~every
        if self._ahead(self._began, zone)[~np.isnan(self._began)].any():
            self.times.reading.warn(f"The times have no stamp. They are taken as UTC, and moved to {zone.key}.")
        return every

    def _is_nearer_in_utc(self, unstamped: Floats, in_utc: Floats, zone: ZoneInfo) -> bool:
        """Whether unstamped times agree better with the same cases' UTC times than with their local ones."""
        both = ~np.isnan(unstamped - in_utc)
        gaps = [_within_half_a_day(unstamped - other)[both] for other in (in_utc, in_utc + self._ahead(in_utc, zone))]
        return bool(abs(gaps[0]).sum() <= abs(gaps[1]).sum())

    def _dates_are_local(self, converted: Ints) -> bool:
        """Whether the column of dates is to be kept, where the times' local dates differ from it."""
        day = self.written.day
        if "date" not in self.times.columns or (converted == day).all():
            return False
        if offset_in_heading(self.times.heading("date")) == 0:
            return False
        if any(self.times.has_dates(role) for role in ("in", "scheduled")):
            return bool(np.mean(_day_of(self._began, day) == day) < _NEARLY_ALL)
        if _spread_of(day) == _spread_of(converted):
            self.times.reading.warn(
                f"{quoted([self.times.heading('date')])} is taken as the date in UTC, like the times."
            )
        return _spread_of(day) < _spread_of(converted)

    def _converted(self, in_utc: Flags, zone: ZoneInfo) -> Clock:
        written = self.written
        ahead = np.where(in_utc, np.nan_to_num(self._ahead(self._began, zone)), 0)
        if self.times.stamps["scheduled"].present:
            scheduled_in_utc = self.times.stamps["scheduled"].in_utc
        else:
            scheduled_in_utc = in_utc & self._is_nearer_in_utc(written.scheduled, written.entered, zone)
        entered = written.entered + ahead
        scheduled = written.scheduled + np.where(scheduled_in_utc, self._ahead(written.scheduled, zone), 0)
        day = np.where(in_utc & (written.day >= 0), _day_of(self._began + ahead, written.day), written.day)
        if self._dates_are_local(day):
            if not self.times.has_dates("in"):
                entered += (written.day - day) * MINUTES_PER_DAY
            day = written.day
        if not self.times.has_dates("scheduled"):
            nearest = entered - _within_half_a_day(entered - scheduled)
            on_the_day = np.maximum(day, 0) * MINUTES_PER_DAY + scheduled % MINUTES_PER_DAY
            scheduled = np.where(np.isnan(entered), on_the_day, nearest)
        # The time out moves with the time in, so that a case keeps its length on the night that the clocks change.
        return Clock(day, scheduled, entered, entered + (written.left - written.entered))

    def _with_local_dates(self, zone: ZoneInfo) -> Clock:
        written = self.written
        moments = written.day * MINUTES_PER_DAY + self.times.datetimes["date"].minutes
        day = np.where(written.day >= 0, _day_of(moments + self._ahead(moments, zone), written.day), -1)
        # Times of day that have no date of their own go with the column's. Those in UTC keep its date in UTC.
        moved = (day - written.day) * MINUTES_PER_DAY * (not self._said_to_be_utc)
        scheduled, entered, left = (0 if self.times.has_dates(role) else moved for role in ("scheduled", "in", "out"))
        return Clock(day, written.scheduled + scheduled, written.entered + entered, written.left + left)

    def _warn_of_other_offsets(self, zone: ZoneInfo) -> None:
        stamps = self.times.stamps["in"]
        local = ~np.isnan(stamps.ahead - self.written.entered) & ~stamps.in_utc
        if other := int(np.sum(local & (self._ahead(self.written.entered - stamps.ahead, zone) != stamps.ahead))):
            self.times.reading.warn(
                f"The offset from UTC of {count(other, 'case')} is not that of {zone.key}. "
                "Times with an offset are taken as local, and left as they are."
            )

    def clock(self) -> Clock:
        reading, zone = self.times.reading, self.zone
        if zone is None:
            self._doubt()
            return self.written
        if (self.written.day < 0).all():
            reading.warn(f"The cases have no dates, so their times cannot be moved to {zone.key}.")
            return self.written
        self._warn_of_other_offsets(zone)
        if self._dates_are_moments:
            self.written = self._with_local_dates(zone)
        in_utc = self._to_convert(zone)
        if not (in_utc.any() or self._stamped or self._dates_are_moments):
            reading.decide("Time zone", "the times are local already")
            return self.written
        reading.decide("Time zone", f"from UTC to {zone.key}", "as stated")
        local = self._converted(in_utc, zone)
        day = working_day(local.entered, self.minutes)
        if day and not (day.opens_in_the_morning or day.could_be_a_late_shift):
            reading.warn(f"In {zone.key} the rooms open at about {time_of_day(day.opens)}. Check the time zone.")
        return local
