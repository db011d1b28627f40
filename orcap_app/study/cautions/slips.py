"""Figures that are valid, but more likely to have been typed in the wrong unit."""

from collections.abc import Iterator

from orcap_app.planning.inputs import Scenario, clock_minutes
from orcap_app.planning.sources import WEEKDAYS
from orcap_app.wording import clock, count, money, percent, plain

_FEWEST_WEEKS, _MOST_WEEKS = 46, 52.3
_FULLEST_LIKELY = 1.2


def _finish_in_the_morning(scenario: Scenario) -> Iterator[str]:
    """A finish that is also a possible one twelve hours later, as 08:00 is and 01:00 is not."""
    need = scenario.need
    if need is None or need.latest_finish is None or need.evenings == ():
        return
    meant = clock_minutes(need.latest_finish) + 12 * 60
    next_morning = need.latest_finish <= scenario.hospital.day_start
    if next_morning and meant > clock_minutes(scenario.expansion.evening_start):
        yield (
            f"Staff are home by {need.latest_finish} the next morning, so an evening may run all night. "
            f"Did you mean {clock(meant)}? Times are on the 24-hour clock."
        )


def slips(scenario: Scenario) -> Iterator[str]:
    """Amounts are judged against the hourly cost, so that any currency will do."""
    hospital, costs = scenario.hospital, scenario.expansion
    hourly, currency = hospital.regular_cost_per_hour, hospital.currency
    if 0 < hospital.overtime_premium_per_hour < hourly / 50:
        yield (
            f"The overtime premium is only {currency}{plain(hospital.overtime_premium_per_hour)} an hour, on a cost of "
            f"{money(hourly, currency)}. It is an amount, not a multiple: time and a half "
            f"is {money(hourly / 2, currency)}."
        )
    if 0 < costs.build_cost_per_room < 50 * hourly:
        yield (
            f"A new room costs only {currency}{plain(costs.build_cost_per_room)}. It is the "
            "whole amount, not thousands or millions."
        )
    if 0 < hospital.margin_per_case < hourly / 50:
        yield (
            f"The margin is only {currency}{plain(hospital.margin_per_case)} a case. It is the "
            "whole amount, not thousands or a share."
        )
    for name, mean, spread in ((pool.name, pool.case_mean_minutes, pool.case_sd_minutes) for pool in scenario.pools):
        if mean < 10 or (0 < spread < 3 and mean > 60):
            yield (
                f"{name}: {plain(mean)} minutes with a spread of {plain(spread)} is "
                "unusual. Both are minutes, not hours."
            )
    if (hospital.day_lists == "hours" or hospital.lists_a_week) and scenario.day_minutes > 0:
        cases = hospital.arrivals_per_day * len(hospital.weekdays) / hospital.todays_lists
        if (use := cases * hospital.case_mean_minutes / scenario.day_minutes) > _FULLEST_LIKELY:
            yield (
                f"Today's {count(hospital.todays_lists, 'list')} a week would have {cases:.1f} cases each, which take "
                f"{percent(use)} of their hours. Check the rooms, the lists a week, the cases a day and the hours."
            )
    if len(hospital.weekdays) != len(WEEKDAYS):
        weeks = hospital.working_days_per_year / len(hospital.weekdays)
        if not _FEWEST_WEEKS <= weeks <= _MOST_WEEKS:
            yield (
                f"With lists on {count(len(hospital.weekdays), 'day')} a week, {plain(hospital.working_days_per_year)} "
                f"working days make a year of {weeks:.0f} weeks. Count every day that has lists."
            )
    if costs.evening_start < "12:00":
        yield f"The evening starts at {costs.evening_start}, in the morning. Times are on the 24-hour clock."
    yield from _finish_in_the_morning(scenario)
