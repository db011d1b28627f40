"""A course played out day by day, with random arrivals and case lengths. It takes from the plan only what it orders."""

from types import SimpleNamespace

import numpy as np

from tests.plan_oracle import minutes


def _lengths(random, mean, sd, shape):
    sigma = np.sqrt(np.log1p((sd / mean) ** 2))
    return mean * random.lognormal(-(sigma**2) / 2, sigma, shape)


def _lists(random, hospital, arrivals, days, rooms, starts, mean, sd, free=0):
    """One queue, dealt evenly over the rooms each day. Gives the cases booked, and when each ended."""
    waiting, booked = 0, np.zeros((days, rooms), int)
    for day, new in enumerate(random.poisson(arrivals, days)):
        taken = min(waiting + new, rooms * len(starts))
        waiting += new - taken
        booked[day] = (taken + np.arange(rooms)) // rooms
    delay = random.normal(hospital.first_start_mean_minutes, hospital.first_start_sd_minutes, booked.shape)
    clock, ends = np.maximum(free, starts[0] + np.maximum(delay, 0)), []
    for start in starts:
        ends.append(clock := np.maximum(clock, start) + _lengths(random, mean, sd, booked.shape))
    return booked, np.array(ends)


def _pay(hospital, booked, ends, opens, premium=0, shortest=0):
    """A day's, for the staffed time that would have been cheapest."""
    worked = np.where(booked > 0, np.take_along_axis(ends, np.maximum(booked - 1, 0)[None], 0)[0] - opens, 0)
    regular, extra = hospital.regular_cost_per_hour, hospital.overtime_premium_per_hour
    staffed = max(np.quantile(worked, extra / (regular + extra)), shortest)
    return (
        (1 + premium)
        * (regular * staffed + (regular + extra) * np.maximum(worked - staffed, 0)).sum(axis=1).mean()
        / 60
    )


def _day_starts(random, hospital):
    starts = [float(minutes(hospital.day_start))]
    while len(starts) < hospital.cases_per_room:
        ends = _lists(random, hospital, 0, 1, 400_000, starts, hospital.case_mean_minutes, hospital.case_sd_minutes)[1]
        starts.append(np.quantile(ends[-1], hospital.current_reliability))
    return starts


def simulate_course(scenario, course, lifetimes):
    """Each year is played so many times over."""
    hospital, need, costs, outlook = scenario.hospital, scenario.need, scenario.expansion, scenario.outlook
    random, working = np.random.default_rng(0), int(hospital.working_days_per_year)
    days, starts = lifetimes * working, _day_starts(random, hospital)
    mix = hospital.case_mean_minutes, hospital.case_sd_minutes

    def by_day(rooms, cases, days):
        booked, ends = _lists(random, hospital, cases, days, rooms, starts, *mix)
        # Chance arrivals would swamp a year's gain, so pay is scaled to the cases that were expected.
        done = booked.sum() / days
        return done, _pay(hospital, booked, ends, starts[0]) * cases / done, ends[-1]

    pay_today, years, value, built = by_day(hospital.rooms, hospital.arrivals_per_day, 4 * days)[1], [], 0, 0
    for year in course.years:
        done, pay, list_ends = by_day(hospital.rooms + year.day.new_rooms, year.day.cases_per_day, days)
        extra, on_time, finished = 0, {}, {}
        for kind, staffed in year.week.shifts.items():
            shift, shape = staffed.shift, staffed.shift.shape
            count, pool = days * len(shift.days) // 5, shape.pool
            free = np.sort(list_ends[:count, : hospital.rooms])[:, : shape.rooms] * (kind == "evening")
            lengths = pool.case_mean_minutes, pool.case_sd_minutes
            booked, ends = _lists(
                random, hospital, shape.cases_per_shift, count, shape.rooms, shift.starts, *lengths, free
            )
            premium = scenario.saturday.pay_premium if kind == "saturday" else need.evening_pay_premium
            staffing = _pay(hospital, booked, ends, shift.opens, premium, 60 * need.shortest_shift_hours)
            pay += (staffing + staffed.bonus_cost + need.overhead_per_shift) * count / days
            extra += booked.sum() / days * pool.case_mean_minutes / mix[0]
            on_time[kind] = [np.mean(end <= start) for end, start in zip([free, *ends], shift.starts, strict=False)]
            finished[kind] = np.mean(ends[-1] <= shift.home_by)
        more = year.day.cases_per_day + extra - hospital.arrivals_per_day
        cash = working * (hospital.margin_per_case * more - pay + pay_today)
        cash -= year.built_rooms * costs.running_cost_per_room_year
        years.append(SimpleNamespace(cases=done + extra, cash=cash, on_time=on_time, finished=finished))
        rate, opened, built = 1 + costs.cost_of_capital, year.built_rooms - built, year.built_rooms
        left = (1 - (len(course.years) - year.number + 1) / outlook.room_life_years) / rate ** len(course.years)
        paid = rate ** -(year.number - 1 - outlook.build_months / 12)
        value += cash / rate**year.number + opened * costs.build_cost_per_room * (left - paid)
    return SimpleNamespace(years=years, value=value)
