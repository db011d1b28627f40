"""How the decision moves with each utility, financial input and limit (section 7.2)."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any, NamedTuple

from orcap_app.errors import InputError
from orcap_app.planning.arrays import boundary
from orcap_app.planning.expansion.contract.terms import Terms
from orcap_app.planning.expansion.outcome import Outcome
from orcap_app.planning.expansion.week.limits import permitted_hours
from orcap_app.planning.expansion.week.obstacles import LATEST_FINISH_SUGGESTED
from orcap_app.planning.expansion.years.course import FirstStep
from orcap_app.planning.inputs import LONGEST_OUTLOOK_YEARS, clock_of
from orcap_app.planning.sources import EVENING, KINDS
from orcap_app.progress import Progress, unwatched

SWING = 0.25
FINISH_SWING_MINUTES = 30
HANDOVERS = "own", "any"
"""As an input, the handover is 0 or 1."""
_PLAUSIBLE = 4
"""No input is moved to more than so many times its value, or to less than that part of it."""
_SHORTEST_HORIZON, _LONGEST_HORIZON = 3, 100


class _Effort(NamedTuple):
    """The search for a flip moves away from an input by `steps` times its size, both ways, and then halves the gap."""

    steps: tuple[float, ...]
    halvings: int
    skips_zeros: bool = False


_STEPS = (0.1, 0.25, 0.5, 0.75, 1.0, 2.0, 3.0)
_OF_THE_PAPER, _OF_A_PLAN, _OF_COURSES = _Effort(_STEPS, 14), _Effort(_STEPS, 8), _Effort((SWING, 1.0), 6, True)


@dataclass(frozen=True)
class Swing:
    """One input, moved alone. An advantage is None where the plan has no shift."""

    key: str
    """Its path in a scenario; or for a category, the name of a utility."""
    category: str | None
    value: float
    size: float
    """What a move is measured against: the value itself, unless that is zero, endless or a time of day."""
    lower: float
    higher: float
    """The two values that were tried."""
    advantage_low: float | None
    advantage_high: float | None
    flips_at: float | None
    flips_to: FirstStep | None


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


def _within_reason(value: float, size: float, least: float, most: float) -> tuple[float, float]:
    if value == 0 or math.isinf(value):
        return least, min(most, _PLAUSIBLE * size)
    low, high = sorted((value / _PLAUSIBLE, value * _PLAUSIBLE))
    return min(max(low, least), value), max(min(high, most), value)


def _with_utility(base: Outcome, name: str, key: str, value: float) -> Outcome:
    """Solves again with one of a category's utilities changed. The `key` of a shift's own utility is its kind."""

    def moved(terms: Terms) -> Terms:
        if key in KINDS and key != terms.kind:
            return terms
        parties = []
        for party in terms.parties:
            if party.name == name:
                utility = replace(party.utility, **{"shift" if key in KINDS else key: value})
                party = replace(party, utility=utility, goal=party.goal and party.goal.moved(party.utility, utility))
            parties.append(party)
        return replace(terms, parties=tuple(parties))

    return base.solved(terms=base.week_terms.each(moved))


def _utilities(base: Outcome) -> Iterator[_Input]:
    terms = base.week_terms
    for at, party in enumerate(terms.of(EVENING).parties):
        values: dict[str, float] = {kind: terms.of(kind).parties[at].utility.shift for kind in base.scenario.kinds}
        values |= {"reliability": party.utility.reliability, "bonus": party.utility.bonus}
        others = max(abs(party.utility.shift), abs(party.utility.reliability))
        for key, value in values.items():
            size = abs(value) or (others / 1000 if key == "bonus" else others)
            least, most = _within_reason(value, size, -size if value == 0 else -math.inf, math.inf)
            yield _Input(key, party.name, value, size, least, most, partial(_with_utility, base, party.name, key))


def _with(base: Outcome, path: str, value: Any) -> Outcome:
    return base.solved(base.scenario.with_input(path, value))


def _finances(base: Outcome) -> Iterator[_Input]:
    scenario = base.scenario
    hospital, extra, build = scenario.hospital, scenario.expansion, scenario.expansion.build_cost_per_room
    longest = LONGEST_OUTLOOK_YEARS if scenario.outlook else _LONGEST_HORIZON
    shortest = max(_SHORTEST_HORIZON, scenario.waiting.by_year if scenario.waiting else 0)
    # By path: the size used when the value is zero or endless, and the range allowed.
    inputs: dict[str, tuple[float, float, float]] = {
        "expansion.build_cost_per_room": (1e6, 0, 1e13),
        "expansion.cost_of_capital": (0.08, 1e-6 if math.isinf(extra.horizon_years) else 0, 0.25),
        "expansion.horizon_years": (_LONGEST_HORIZON, shortest, longest),
        "expansion.running_cost_per_room_year": (build / 10, 0, 1e13),
        "expansion.evening_setup_cost": (build / 2, 0, 1e13),
        "hospital.working_days_per_year": (260, 200, 312),
    }
    if scenario.need or not extra.profit_polynomial:
        worth = "outlook.lost_per_case" if scenario.future.lost_per_case else "hospital.margin_per_case"
        inputs["hospital.regular_cost_per_hour"] = 1, 0.01, 1e10
        inputs["hospital.overtime_premium_per_hour"] = hospital.regular_cost_per_hour, 0, 1e10
        inputs[worth] = 1e3, 0, 1e13
    inputs |= {kind.path("pay_premium"): (0.4, 0, 1) for kind in base.limits}
    prices = {"rented.cost_per_room_year": scenario.rented, "outsourcing.cost_per_case": scenario.outsourcing}
    inputs |= {path: (1e3, 0, 1e13) for path, section in prices.items() if section}
    if scenario.future.backlog_cases:
        inputs["outlook.backlog_cases"] = 1, 0, 1e7
    if scenario.waiting and scenario.waiting.patients >= _PLAUSIBLE:
        inputs["waiting.patients"] = 1, 1, 1e7
    if scenario.future.build_months:
        inputs["outlook.build_months"] = 1, 0, 360
    for path, (fallback, least, most) in inputs.items():
        value = scenario.get(path)
        size = value if 0 < value < math.inf else fallback
        whole = path.endswith(("horizon_years", "days_per_year", "backlog_cases", "patients", "build_months"))
        yield _Input(
            path, None, value, size, *_within_reason(value, size, least, most), partial(_with, base, path), whole
        )


def _limits(base: Outcome) -> Iterator[_Input]:
    """Yearly growth is left to `years.growth`, which says more of it."""
    scenario, need = base.scenario, base.scenario.need
    if need is None:
        return
    if (extra := scenario.extra_cases) or not scenario.outlook:
        path = "need.extra_cases_per_day"
        yield _Input(path, None, extra, extra or 1, extra / _PLAUSIBLE, 2 * extra + 1, partial(_with, base, path))
    if EVENING not in scenario.kinds:
        return

    def finishing(at: float) -> Outcome:
        return _with(base, "need.latest_finish", clock_of(at))

    def handed_over(rule: float) -> Outcome:
        return _with(base, "need.handover", HANDOVERS[int(rule)])

    start, finish = permitted_hours(scenario, EVENING)
    earliest, latest = min(start + 120, finish), max(finish, LATEST_FINISH_SUGGESTED)
    yield _Input("need.latest_finish", None, finish, FINISH_SWING_MINUTES / SWING, earliest, latest, finishing, True)
    yield _Input("need.handover", None, HANDOVERS.index(need.handover), 1 / SWING, 0, 1, handed_over, True)


def _swing(entry: _Input, base: Outcome, effort: _Effort, progress: Callable[[], None]) -> Swing:
    now, gain_now = base.first_step, base.of_any_shift().gain

    @cache
    def solved(value: float) -> tuple[FirstStep, float | None]:
        progress()
        try:
            outcome = entry.apply(value)
        except InputError:
            return now, gain_now.advantage  # The move would pass one of orcap's limits, so it is not made.
        return outcome.first_step, outcome.of_any_shift().gain.beside(gain_now)

    def flipped(value: float) -> bool:
        return not solved(entry.valid(value))[0].decides_as(now)

    def flip() -> float | None:
        reached = {-1: entry.moved(0), 1: entry.moved(0)}
        if effort.skips_zeros and entry.value == 0 and not entry.whole:
            return None
        for step in effort.steps:
            for side, last in reached.items():
                value = reached[side] = entry.moved(side * step)
                if value != last and flipped(value):
                    return entry.valid(boundary(flipped, last, value, effort.halvings))
        return None

    # A dislike is a negative utility, so it is higher when that utility is lower.
    up = -SWING if entry.category and entry.value < 0 else SWING
    ends = entry.moved(-up), entry.moved(up)
    low, high, at = solved(ends[0])[1], solved(ends[1])[1], flip()
    turned = None if at is None else solved(at)[0]
    return Swing(entry.key, entry.category, entry.value, entry.size, *ends, low, high, at, turned)


def swings(outcome: Outcome, progress: Progress = unwatched) -> list[Swing]:
    """Every input moved by a quarter either way, with everything solved again; the largest effect first.

    An option that was picked by hand would never turn, so the best one is followed.
    """
    base = outcome.unpicked()
    inputs = [*_utilities(base), *_finances(base), *_limits(base)]
    effort = _OF_COURSES if base.scenario.outlook else _OF_A_PLAN if base.scenario.need else _OF_THE_PAPER
    found = [_swing(entry, base, effort, partial(progress, done / len(inputs))) for done, entry in enumerate(inputs)]

    def reach(swing: Swing) -> float:
        ends, now = (swing.advantage_low, swing.advantage_high), base.decision.advantage
        return max(0 if end == now else math.inf if end is None else round(abs(end - (now or 0))) for end in ends)

    return sorted(found, key=reach, reverse=True)
