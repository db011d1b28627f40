"""A waiting list, patient by patient and week by week. It shares no code with the product."""

import numpy as np


def _in_week(week, a_year):
    return round((week + 1) * a_year / 52) - round(week * a_year / 52)


def play_list(random, joining, done, leave_per_year, in_turn, patients, weeks=18):
    """The patients waiting at each year's end, and the share of them who have waited at most so many weeks.

    `joining` and `done` have an entry per year. Patients are taken strictly `in_turn`, or else in no order.
    """
    joined, found, stay = np.zeros(patients), [], (1 - leave_per_year) ** (1 / 52)
    for year, (arrivals, cases) in enumerate(zip(joining, done, strict=True)):
        for week in range(52 * year, 52 * year + 52):
            new, taken = _in_week(week % 52, arrivals), _in_week(week % 52, cases)
            joined = np.append(joined[random.random(len(joined)) < stay], week + np.sort(random.random(new)))
            joined = joined[taken:] if in_turn else np.delete(joined, random.permutation(len(joined))[:taken])
        found.append((len(joined), np.mean(52 * year + 52 - joined <= weeks)))
    return np.array(found).T
