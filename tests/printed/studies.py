"""The studies whose results are read. Each is worked out once, whichever tests ask for it."""

from tests.printed.reader import PAPER, changed, fixture_study

DISTRICT, GROWTH = fixture_study("district"), fixture_study("growth")

EVERY_SECTION = ("contract", "money", "survey", "confidence", "frontier", "assumptions", "method", "appendix")
PUBLISHED = changed(PAPER, printing={"sections": EVERY_SECTION})

# `tests/clockwork.py` works out the plan of this hospital, and of all that follow. Its five rooms have space by day for
# one more case, and a new room for 3.8.
CLOCKWORK = fixture_study("clockwork")


def level(extra_cases, **sections):
    """One step in demand, and no outlook."""
    return changed(changed(CLOCKWORK, outlook=None, need={"extra_cases_per_day": extra_cases}), **sections)


def evenings_only(extra_cases, **sections):
    return changed(level(extra_cases, saturday=None), **sections)


def growing(rate, **sections):
    """Growth alone, with no step and no backlog."""
    study = changed(CLOCKWORK, need={"extra_cases_per_day": 0}, outlook={"backlog_cases": 0, "growth_per_year": rate})
    return changed(study, **sections)


def short_cases(share, minutes=60, **more):
    """A scenario's pools: just this one."""
    return ({"name": "Short cases", "share": share, "case_mean_minutes": minutes, "case_sd_minutes": 0} | more,)


def with_staff(study, name, **inputs):
    at = [category.name for category in study.scenario.category].index(name)
    return changed(study, **{f"category.{at}": inputs})


SHIFTS_WIN = evenings_only(2.8)
BUILDING_WINS = evenings_only(2.8, expansion={"build_cost_per_room": 200_000})
BOTH_SHIFTS = level(3.7)
NEEDS_A_ROOM = level(5.3)
NO_MARGIN = changed(CLOCKWORK, hospital={"margin_per_case": 0}, outlook={"lost_per_case": 2500})
