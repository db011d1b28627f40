"""The plan of a hospital like `fixtures/clockwork.toml`, by plain arithmetic. It shares no code with the product.

Its cases take a fixed time and overtime has no premium. So a case by day costs its own hours, a shift costs its cases'
hours or the shortest shift, and any promise can be kept for nothing.
"""

from functools import cache
from itertools import combinations_with_replacement, pairwise, product
from math import ceil, inf
from typing import NamedTuple

from scipy import optimize

from tests.oracles import markov_queue
from tests.plan_oracle import minutes

HIGHEST_PROMISE = 0.99


@cache
def most_cases(places, wait):
    """The cases a shift that so many places can take within the longest wait."""
    return optimize.brentq(lambda cases: markov_queue(cases, 1, places)[0] - wait, 0.05, places - 0.15, xtol=1e-7)


@cache
def _paid_minutes(cases, rooms, cap, length, shortest):
    if cap * length <= shortest:
        return shortest
    return sum(chance * max(n * length, shortest) for n, chance in enumerate(markov_queue(cases, rooms, cap)[1]))


class Shift(NamedTuple):
    """Cases and money are a working day. `taken` is in cases of today's mix, and `drawn` in those of its pool."""

    days: int = 0
    rooms: int = 0
    taken: float = 0
    drawn: float = 0
    pool_holds: float = 0
    staffing: float = 0
    overhead: float = 0
    bonuses: float = 0

    @property
    def cost(self):
        return self.staffing + self.overhead + self.bonuses


class Year(NamedTuple):
    """Cases and `day_cost` are a working day."""

    extra: float
    built: int
    by_day: float
    day_cost: float
    evening: Shift
    saturday: Shift
    sent_away: float
    cash: float


class Course(NamedTuple):
    years: list[Year]
    lines: dict[str, float]
    """What makes up its value, in today's money."""
    first_step: tuple[int, bool, bool]
    """The rooms ordered within a year, and whether the first year has evenings and Saturdays."""

    @property
    def value(self):
        return sum(self.lines.values())


class Clockwork:
    def __init__(self, study, promise=HIGHEST_PROMISE):
        scenario, self.promise = study.scenario, promise
        self.scenario, self.hospital, self.costs = scenario, scenario.hospital, scenario.expansion
        self.need, self.outlook = scenario.need, scenario.outlook
        self.lost = (self.outlook.lost_per_case or self.hospital.margin_per_case) if self.outlook else inf
        self.week, self.year = cache(self._week), cache(self._year)

    def bonus(self, category, kind):
        lack = -getattr(category, kind) - category.reliability * (self.promise - self.hospital.current_reliability)
        return max(lack, 0) / category.bonus

    def _limits(self, kind):
        """The days a week, the minutes that a list may last, the rooms and the pay premium."""
        need, saturday = self.need, self.scenario.saturday
        if kind == "saturday":
            window = minutes(saturday.latest_finish) - minutes(saturday.start)
            return 1, window, saturday.most_rooms, saturday.pay_premium
        window = minutes(need.latest_finish) - minutes(self.costs.evening_start)
        return len(need.evenings), window, need.most_evening_rooms, need.evening_pay_premium

    def _shifts(self, kind, permitted, spill, demand, before):
        yield Shift()
        if not permitted or spill < 1e-9 or (kind == "saturday" and not self.scenario.saturday):
            return
        hospital, need, (most_days, window, most_rooms, premium) = self.hospital, self.need, self._limits(kind)
        bonuses = sum(each.staff_per_room * self.bonus(each, kind) for each in self.scenario.category)
        pools = [(pool.share, pool.case_mean_minutes) for pool in self.scenario.evening_pool]
        for share, length in [*pools, (1, hospital.case_mean_minutes)]:
            holds, of_todays = share * demand, length / hospital.case_mean_minutes
            wanted = min(spill / of_todays, holds, max(holds, before.pool_holds) - before.drawn)
            caps = range(1, int(window // length) + 1)
            for days, rooms, cap in product(range(1, most_days + 1), range(1, most_rooms + 1), caps):
                if wanted > 1e-9:
                    often = days / 5
                    cases = min(wanted / often, most_cases(rooms * cap, need.longest_wait_days))
                    paid = _paid_minutes(cases, rooms, cap, length, 60 * need.shortest_shift_hours)
                    staffing = rooms * paid / 60 * hospital.regular_cost_per_hour * (1 + premium)
                    money = often * staffing, often * need.overhead_per_shift, often * rooms * bonuses
                    yield Shift(days, rooms, often * cases * of_todays, often * cases, holds, *money)

    def _loss(self, sent_away):
        return self.lost * sent_away if sent_away > 1e-9 else 0

    def _week(self, spill, demand, evenings, saturdays):
        """The cheapest evening, Saturday and cases sent away. The Saturday takes first."""
        weeks = (
            (evening, saturday, max(spill - saturday.taken - evening.taken, 0))
            for saturday in self._shifts("saturday", saturdays, spill, demand, Shift())
            for evening in self._shifts("evening", evenings, spill - saturday.taken, demand, saturday)
        )
        return min(weeks, key=lambda week: week[0].cost + week[1].cost + self._loss(week[2]))

    def extra_cases(self, number):
        hospital, outlook, step = self.hospital, self.outlook, self.need.extra_cases_per_day or 0
        if not outlook:
            return step
        growth = hospital.arrivals_per_day * ((1 + outlook.growth_per_year) ** number - 1)
        cleared = [outlook.backlog_cases * min(after / outlook.backlog_years, 1) for after in (number - 1, number)]
        return max(step + growth + (cleared[1] - cleared[0]) / hospital.working_days_per_year, 0)

    @property
    def cases_a_room(self):
        hospital = self.hospital
        hours = self.need.fullest_day_rooms * (minutes(hospital.day_end) - minutes(hospital.day_start))
        fullest = min(hours / hospital.case_mean_minutes, 0.95 * hospital.cases_per_room)
        return max(hospital.arrivals_per_day / hospital.rooms, fullest)

    def _year(self, number, built, evenings, saturdays):
        hospital, extra = self.hospital, self.extra_cases(number)
        demand = hospital.arrivals_per_day + extra
        a_case = hospital.regular_cost_per_hour * hospital.case_mean_minutes / 60

        def using(rooms):
            by_day = min(demand, self.cases_a_room * (hospital.rooms + rooms))
            day_cost = a_case * (by_day - hospital.arrivals_per_day)
            evening, saturday, away = self.week(demand - by_day, demand, evenings, saturdays)
            gain = hospital.margin_per_case * extra - day_cost - evening.cost - saturday.cost - self._loss(away)
            cash = gain * hospital.working_days_per_year - built * self.costs.running_cost_per_room_year
            return Year(extra, built, by_day, day_cost, evening, saturday, away, cash)

        return max(map(using, range(built + 1) if self.outlook else [built]), key=lambda year: year.cash)

    def today(self, years_from_now):
        return (1 + self.costs.cost_of_capital) ** -years_from_now

    def weight(self, number):
        """Today's value of 1 in this year's cash."""
        return self.today(number - 1 if self.costs.cash_flow_timing == "start" else number)

    def course(self, path, shifts=True, first_shifts=(True, True)):
        """`path` is the new rooms that are open in each year. None if they could not be built in time."""
        costs, days, horizon = self.costs, self.hospital.working_days_per_year, len(path)
        lead, life = (self.outlook.build_months / 12, self.outlook.room_life_years) if self.outlook else (0, None)
        opens = [at for at, (before, now) in enumerate(pairwise([0, *path])) for _ in range(now - before)]
        if opens and opens[0] < lead:
            return None
        kinds = [first_shifts, *[(True, True)] * (horizon - 1)] if shifts else [(False, False)] * horizon
        years = [self.year(at + 1, built, *kinds[at]) for at, built in enumerate(path)]

        def total(a_day):
            return days * sum(self.weight(number) * a_day(year) for number, year in enumerate(years, 1))

        left = sum(max(1 - (horizon - at) / life, 0) for at in opens) if life else 0
        lines = {
            "Margin on the extra cases": total(lambda year: self.hospital.margin_per_case * year.extra),
            "Cases sent away": -total(lambda year: self._loss(year.sent_away)),
            "More staffing by day": -total(lambda year: year.day_cost),
            "Staffing the extra shifts": -total(lambda year: year.evening.staffing + year.saturday.staffing),
            "Their overhead": -total(lambda year: year.evening.overhead + year.saturday.overhead),
            "Bonuses": -total(lambda year: year.evening.bonuses + year.saturday.bonuses),
            "Upkeep of new rooms": -total(lambda year: year.built * costs.running_cost_per_room_year / days),
            "Building": -costs.build_cost_per_room * sum(self.today(at - lead) for at in opens),
            "Setting up the shifts": -costs.evening_setup_cost * any(y.evening.days or y.saturday.days for y in years),
            "What is left of the rooms": costs.build_cost_per_room * left * self.today(horizon),
        }
        first_step = sum(at - lead < 1 for at in opens), years[0].evening.days > 0, years[0].saturday.days > 0
        return Course(years, lines, first_step)

    def _most_rooms(self):
        most = self.hospital.arrivals_per_day + max(map(self.extra_cases, range(1, int(self.costs.horizon_years) + 1)))
        return max(ceil(most / self.cases_a_room - 1e-9) - self.hospital.rooms, 0)

    def best(self, shifts=True, build=True, after=None):
        """With an outlook. `after` is a first step that has been taken: its rooms are ordered, and no other shift."""
        most = max(self._most_rooms() * build, after[0] if after else 0)
        paths = combinations_with_replacement(range(most + 1), int(self.costs.horizon_years))
        first_shifts = after[1:] if after else (True, True)
        found = (self.course(path, any_shift, first_shifts) for path in paths for any_shift in sorted({False, shifts}))
        return best_of(each for each in found if each and (not after or each.first_step[0] == after[0]))

    def options(self):
        """The mix, never building, building only and nothing. With level demand, one for each number of rooms."""
        horizon = int(self.costs.horizon_years)
        if self.outlook:
            none = [0] * horizon
            return [self.best(), self.course(none), self.best(shifts=False), self.course(none, shifts=False)]
        return [self.course([built] * horizon) for built in range(self._most_rooms() + 1)]

    def advantage(self):
        """The best option that has shifts, less building alone. None if no option with shifts works."""
        options = self.options()
        with_shifts = [each.value for each in options if each.lines["Staffing the extra shifts"] and each.value > -inf]
        return max(with_shifts) - options[2 if self.outlook else -1].value if with_shifts else None


def best_of(courses):
    return max(courses, key=lambda course: course.value)
