"""How the decision moves with each utility and financial input (section 7.2)."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from orcap_app.planning.arrays import boundary
from orcap_app.planning.expansion.contract import Program
from orcap_app.planning.expansion.investment import Decision, decide
from orcap_app.planning.inputs import Scenario
from orcap_app.planning.rooms.profit_curve import profit_curve
from orcap_app.progress import Progress, unwatched

SWING = 0.25
# The search for a flip moves away from the input by these multiples of its size, in both directions.
_STEPS = (0.1, 0.25, 0.5, 0.75, 0.9, 0.99, 1.0, 1.5, 2.0, 4.0, 10.0, 30.0)
_LONGEST_HORIZON = 100


@dataclass(frozen=True)
class Swing:
    """One input, moved alone. An advantage is None where there is no contract."""

    key: str
    category: str | None
    value: float
    low: float
    high: float
    advantage_low: float | None
    advantage_high: float | None
    flips_at: float | None


@dataclass(frozen=True)
class _Input:
    key: str
    category: str | None
    value: float
    size: float
    least: float
    most: float
    apply: Callable[[float], tuple[Scenario, Program]]

    def moved(self, multiple: float) -> float:
        return min(max(min(self.value, self.most) + multiple * self.size, self.least), self.most)


def _utilities(scenario: Scenario, program: Program) -> Iterator[_Input]:
    for index, party in enumerate(program.parties):
        for key in ("evening", "reliability", "bonus"):

            def apply(value: float, index: int = index, key: str = key) -> tuple[Scenario, Program]:
                parties = list(program.parties)
                parties[index] = replace(parties[index], utility=replace(parties[index].utility, **{key: value}))
                return scenario, replace(program, parties=tuple(parties))

            value = getattr(party.utility, key)
            others = max(abs(party.utility.evening), abs(party.utility.reliability))
            size = abs(value) or (others / 1000 if key == "bonus" else others)
            yield _Input(key, party.name, value, size, -math.inf, math.inf, apply)


def _finances(scenario: Scenario, program: Program) -> Iterator[_Input]:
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
    if not extra.profit_polynomial:
        inputs += [
            ("hospital", "margin_per_case", 1000, 0, 1e13),
            ("hospital", "regular_cost_per_hour", 1, 0.01, 1e10),
            ("hospital", "overtime_premium_per_hour", hospital.regular_cost_per_hour, 0, 1e10),
        ]
    for section, key, fallback, least, most in inputs:

        def apply(value: float, section: str = section, key: str = key) -> tuple[Scenario, Program]:
            moved = scenario.changed(**{section: getattr(scenario, section).changed(**{key: value})})
            return moved, replace(program, curve=profit_curve(moved))

        value = getattr(getattr(scenario, section), key)
        yield _Input(key, None, value, value if 0 < value < math.inf else fallback, least, most, apply)


def _swing(entry: _Input, extends: bool, promised: float | None) -> Swing:
    def decision(value: float) -> Decision:
        scenario, program = entry.apply(value)
        return decide(scenario, program, program.solve(promised))

    def flipped(value: float) -> bool:
        return decision(value).extends != extends

    def flip() -> float | None:
        reached = {-1: entry.moved(0), 1: entry.moved(0)}
        for step in _STEPS:
            for side, last in reached.items():
                value = reached[side] = entry.moved(side * step)
                if value != last and flipped(value):
                    return boundary(flipped, last, value, 16)
        return None

    low, high = entry.moved(-SWING), entry.moved(SWING)
    return Swing(
        entry.key, entry.category, entry.value, low, high, decision(low).advantage, decision(high).advantage, flip()
    )


def swings(
    scenario: Scenario, program: Program, promised: float | None = None, progress: Progress = unwatched
) -> list[Swing]:
    """Every input moved by a quarter either way, with the contract solved again; the largest effect first."""
    base = decide(scenario, program, program.solve(promised))
    inputs = [*_utilities(scenario, program), *_finances(scenario, program)]
    found: list[Swing] = []
    for entry in inputs:
        progress(len(found) / len(inputs))
        found.append(_swing(entry, base.extends, promised))

    def reach(swing: Swing) -> float:
        ends = swing.advantage_low, swing.advantage_high
        return max(math.inf if end is None else abs(end - (base.advantage or 0)) for end in ends)

    return sorted(found, key=reach, reverse=True)
