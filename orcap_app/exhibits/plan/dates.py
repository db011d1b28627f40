"""A plan's years and months in words: by their dates if it has a start, and otherwise by their numbers."""

from dataclasses import dataclass
from typing import Self

from orcap_app.exhibits.chart import Axis
from orcap_app.planning.expansion.years.course import Course, Order
from orcap_app.planning.inputs import Scenario
from orcap_app.wording import count, in_words, month_name, number, price


@dataclass(frozen=True)
class Calendar:
    start: str | None

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        return cls(scenario.future.start)

    def label(self, year: int) -> str:
        """For a table or an axis: “2027/28”, “2027” if it starts in January, or “1”."""
        if self.start is None:
            return number(year)
        first = int(self.start[:4]) + year - 1
        return str(first) if self.start.endswith("-01") else f"{first}/{(first + 1) % 100:02}"

    def name(self, year: int) -> str:
        return self.label(year) if self.start else f"year {year}"

    def start_of(self, year: int) -> str:
        return month_name(self.start, 12 * (year - 1)) if self.start else self.name(year)

    def end_of(self, year: int) -> str:
        return month_name(self.start, 12 * year - 1) if self.start else f"the end of year {year}"

    def at_end_of(self, year: int) -> str:
        return f"{'in' if self.start else 'at'} {self.end_of(year)}"

    @property
    def now(self) -> str:
        return f"from {self.start_of(1)}" if self.start else "now"

    def not_before(self, month: int) -> str:
        return f"until {month_name(self.start, month)}" if self.start else "yet"

    def by(self, month: int) -> str:
        """Months are counted from 0."""
        if self.start:
            return f"by {month_name(self.start, month)}"
        return f"within {count(month, 'month')}" if month else "now"

    def axis(self, years: int) -> Axis:
        steps = (1,) if years < 8 else (2, 5)
        return Axis("Year", lambda year: self.label(round(year)), low=0.5, high=years + 0.5, steps=steps)


def calendar_of(course: Course) -> Calendar:
    return Calendar.of(course.years[0].scenario)


def order_in_words(course: Course, order: Order) -> str:
    """Such as “one room by August 2027, for £6 million”."""
    currency = course.years[0].scenario.hospital.currency
    return f"{in_words(order.rooms, 'room')} {calendar_of(course).by(order.month)}, for {price(order.cost, currency)}"
