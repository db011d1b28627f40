"""How the decision moves with each utility, financial input and limit (section 7.2)."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

from orcap_app.errors import InputError
from orcap_app.planning.arrays import boundary
from orcap_app.planning.expansion.outcome import Choice, Outcome, solve
from orcap_app.planning.expansion.week.search import evening_hours
from orcap_app.planning.inputs import Scenario, clock_of
from orcap_app.progress import Progress, unwatched

SWING = 0.25
FINISH_SWING_MINUTES = 30
HANDOVERS = "own", "any"
"""As an input, the handover is 0 or 1."""
# The search for a flip moves away from the input by these multiples of its size, in both directions.
_STEPS = (0.1, 0.25, 0.5, 0.75, 0.9, 0.99, 1.0, 1.5, 2.0, 4.0, 10.0, 30.0)
_LONGEST_HORIZON = 100


@dataclass(frozen=True)
class Swing:
    """One input, moved alone. An advantage is None where there is no contract."""

    key: str
    category: str | None
    value: float
    size: float
    """What a move is measured against: the value itself, unless that is zero, endless or a time of day."""
    low: float
    high: float
    advantage_low: float | None
    advantage_high: float | None
    flips_at: float | None
    flips_to: Choice | None


@dataclass(frozen=True)
class _Input:
    key: str
    category: str | None
    value: float
    size: float
    least: float
    most: float
    apply: Callable[[float], Outcome]
    whole: bool = False

    def moved(self, multiple: float) -> float:
        return self.valid(min(max(min(self.value, self.most) + multiple * self.size, self.least), self.most))

    def valid(self, value: float) -> float:
        return round(value) if self.whole else value


def _utilities(base: Outcome) -> Iterator[_Input]:
    def apply(index: int, key: str, value: float) -> Outcome:
        parties = list(base.terms.parties)
        party, utility = parties[index], replace(parties[index].utility, **{key: value})
        parties[index] = replace(party, utility=utility, goal=party.goal and party.goal.moved(party.utility, utility))
        return base.under(parties=tuple(parties))

    for index, party in enumerate(base.terms.parties):
        for key in ("evening", "reliability", "bonus"):
            value = getattr(party.utility, key)
            others = max(abs(party.utility.evening), abs(party.utility.reliability))
            size = abs(value) or (others / 1000 if key == "bonus" else others)
            yield _Input(key, party.name, value, size, -math.inf, math.inf, partial(apply, index, key))


def _with(base: Outcome, section: str, key: str, value: Any) -> Outcome:
    scenario = base.scenario
    return solve(scenario.changed(**{section: getattr(scenario, section).changed(**{key: value})}), base.terms)


def _finances(base: Outcome) -> Iterator[_Input]:
    scenario = base.scenario
    hospital, extra = scenario.hospital, scenario.expansion
    build = extra.build_cost_per_room
    longest = _LONGEST_HORIZON if math.isinf(extra.horizon_years) else 1000
    # Section, key, the size used when the value is zero or endless, and the range allowed.
    inputs = [
        ("expansion", "build_cost_per_room", 1e6, 0, 1e13),
        ("expansion", "cost_of_capital", 0.08, 1e-6 if math.isinf(extra.horizon_years) else 0, 1),
        ("expansion", "horizon_years", _LONGEST_HORIZON, 0.01, longest),
        ("expansion", "running_cost_per_room_year", build / 10, 0, 1e13),
        ("expansion", "evening_setup_cost", build / 2, 0, 1e13),
        ("hospital", "working_days_per_year", 260, 1, 366),
    ]
    if scenario.need or not extra.profit_polynomial:
        inputs += [
            ("hospital", "margin_per_case", 1000, 0, 1e13),
            ("hospital", "regular_cost_per_hour", 1, 0.01, 1e10),
            ("hospital", "overtime_premium_per_hour", hospital.regular_cost_per_hour, 0, 1e10),
        ]
    inputs += [("need", "evening_pay_premium", 0.4, 0, 3)] if scenario.need else []
    for section, key, fallback, least, most in inputs:
        value = getattr(getattr(scenario, section), key)
        size = value if 0 < value < math.inf else fallback
        yield _Input(key, None, value, size, least, most, partial(_with, base, section, key))


def _limits(base: Outcome, scenario: Scenario) -> Iterator[_Input]:
    assert scenario.need is not None
    (start, finish, morning), extra, need = evening_hours(scenario), scenario.extra_cases, partial(_with, base, "need")
    yield _Input("extra_cases_per_day", None, extra, extra or 1, 0, 2 * extra + 1, partial(need, "extra_cases_per_day"))
    size = FINISH_SWING_MINUTES / SWING
    yield _Input(
        "latest_finish", None, finish, size, start + 1, morning, lambda at: need("latest_finish", clock_of(at)), True
    )
    rule = HANDOVERS.index(scenario.need.handover)
    yield _Input("handover", None, rule, 1 / SWING, 0, 1, lambda at: need("handover", HANDOVERS[int(at)]), True)


def _swing(entry: _Input, now: Choice, progress: Callable[[], None]) -> Swing:
    @cache
    def solved(value: float) -> tuple[Choice, float | None]:
        progress()
        try:
            outcome = entry.apply(value)
        except InputError:
            return now, None  # The move has passed one of orcap's limits, so nothing can be said of it.
        return outcome.choice, outcome.decision.advantage

    def flipped(value: float) -> bool:
        return solved(entry.valid(value))[0] != now

    def flip() -> float | None:
        reached = {-1: entry.moved(0), 1: entry.moved(0)}
        for step in _STEPS:
            for side, last in reached.items():
                value = reached[side] = entry.moved(side * step)
                if value != last and flipped(value):
                    return entry.valid(boundary(flipped, last, value, 12))
        return None

    low, high, at = entry.moved(-SWING), entry.moved(SWING), flip()
    turned = None if at is None else solved(at)[0]
    return Swing(
        entry.key, entry.category, entry.value, entry.size, low, high, solved(low)[1], solved(high)[1], at, turned
    )


def swings(outcome: Outcome, progress: Progress = unwatched) -> list[Swing]:
    """Every input moved by a quarter either way, with everything solved again; the largest effect first.

    An option that was picked by hand would never turn, so the best one is followed.
    """
    base = outcome.under(built_rooms=None)
    inputs = [*_utilities(base), *_finances(base), *(_limits(base, base.scenario) if base.scenario.need else ())]
    found = [_swing(entry, base.choice, partial(progress, done / len(inputs))) for done, entry in enumerate(inputs)]

    def reach(swing: Swing) -> float:
        ends, now = (swing.advantage_low, swing.advantage_high), base.decision.advantage
        return max(0 if end == now else math.inf if end is None else abs(end - (now or 0)) for end in ends)

    return sorted(found, key=reach, reverse=True)
