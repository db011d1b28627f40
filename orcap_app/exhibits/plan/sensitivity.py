"""What would turn the decision."""

import math
from dataclasses import replace

import numpy as np

from orcap_app.exhibits.chart import Axis, Chart, Rule, money_axis, spans
from orcap_app.exhibits.colours import BLUE, ORANGE
from orcap_app.exhibits.inputs.fields import GROUPS, NEED
from orcap_app.exhibits.plan.options import cases, step_name
from orcap_app.exhibits.plan.verdict import story_of
from orcap_app.exhibits.rooms.day import promise
from orcap_app.exhibits.table import Columns, Table
from orcap_app.planning.expansion.sensitivity import FINISH_SWING_MINUTES, HANDOVERS, SWING, Swing
from orcap_app.planning.sources import KINDS, LONGER_LIST
from orcap_app.study.recommendation import Recommendation
from orcap_app.wording import NONE, clock, label_in_sentence, money, number, percent, sentence, significant

_BARS_DRAWN = 10
_FIELDS = {field.path.removeprefix("scenario."): field for group in GROUPS for field in group}
_THINGS = {kind.value: kind.plural for kind in KINDS} | {"reliability": "on-time starts", "bonus": "a bonus"}
_WEAK_POINTS_NAMED = 2
_WHAT_TURNS = (
    "The decision turns when it orders or rents otherwise, or gains or loses all its shifts. A smaller change may "
    "still alter how many shifts there are, and of what kind."
)


def _name(swing: Swing) -> str:
    if swing.category:
        return f"{swing.category}: how much they {'mind' if swing.key in KINDS else 'value'} {_THINGS[swing.key]}"
    return _FIELDS[swing.key].label


def _value(swing: Swing, value: float, currency: str) -> str:
    if swing.category:
        return percent(value / swing.value) if swing.value else significant(value)
    if swing.key == "need.extra_cases_per_day":
        return cases(value)
    if swing.key in ("need.latest_finish", "need.handover"):
        return clock(value) if swing.key == "need.latest_finish" else NEED.handover.text(HANDOVERS[int(value)]).lower()
    return _FIELDS[swing.key].shown(float(f"{value:.3g}") if value != swing.value else value, currency)


def _distance(swing: Swing) -> float:
    """To the value that turns the decision, in the input's own size. An input of zero has none to judge by."""
    if swing.flips_at is None or (swing.key != "need.handover" and not 0 < abs(swing.value) < math.inf):
        return math.inf
    if swing.key == "need.extra_cases_per_day" and swing.flips_at < 0.05:
        return math.inf  # That no growth needs no plan goes without saying.
    return abs(swing.flips_at - swing.value) / swing.size


def _condition(swing: Swing, currency: str) -> str:
    assert swing.flips_at is not None
    then, now = _value(swing, swing.flips_at, currency), _value(swing, swing.value, currency)
    if swing.key == "need.handover":
        rule = "could take the first rooms to come free" if swing.flips_at else "had to wait for its own room"
        return f"the evening {rule}"
    if swing.category and swing.flips_at / swing.value > 0:
        feeling = "valued" if swing.key not in KINDS else "minded" if swing.value < 0 else "liked"
        way = "more" if swing.flips_at / swing.value > 1 else "less"
        # A bonus that is rounded up jumps at the slightest change in a price that lies on its step.
        how_much = percent(_distance(swing)) if _distance(swing) > 0.005 else "any"
        return f"{swing.category} {feeling} {_THINGS[swing.key]} {how_much} {way}"
    if swing.key == "need.extra_cases_per_day":
        return f"there were {then} extra cases a day, and not {now}"
    if swing.key == "waiting.patients":
        return f"{then} were waiting today, and not {number(swing.value)}"
    name = _name(swing) if swing.category else f"the {label_in_sentence(_name(swing))}"
    return f"{name} were {then}, and not {now}"


def nearest(swings: list[Swing], most: int) -> list[Swing]:
    """Those that turn the decision soonest."""
    return sorted((swing for swing in swings if _distance(swing) < math.inf), key=_distance)[:most]


def turning_table(answer: Recommendation, swings: list[Swing]) -> Table:
    rows = [
        (sentence(_condition(swing, answer.study.currency)).removesuffix("."), step_name(swing.flips_to))
        for swing in swings
        if swing.flips_to
    ]
    caption = _WHAT_TURNS if answer.planned else ""
    return Table("Single changes that would turn the decision", ("If", "Then the best is"), rows, caption)


def _later_shifts(answer: Recommendation, swings: list[Swing]) -> list[str]:
    """Shifts that are no part of the first step may fall away while that step stands. One sentence, or none."""
    if not (answer.follows_the_best and answer.recommended) or answer.outcome.first_step.shifts:
        return []
    has_standard = answer.study.get("scenario.waiting.target_share")

    def drops_them(advantage: float | None) -> bool:
        """Shifts that lose money may still be kept for a standard."""
        return advantage is None or (advantage < 0 and not has_standard)

    weak_points = [
        _condition(replace(swing, flips_at=value), answer.study.currency)
        for swing in swings
        if swing.value != 0  # It would have been moved by an amount that the hospital never gave.
        for value, advantage in ((swing.lower, swing.advantage_low), (swing.higher, swing.advantage_high))
        if drops_them(advantage)
    ]
    causes = "; or if ".join(weak_points[:_WEAK_POINTS_NAMED])
    return [f"The shifts of later years are less sure. The plan would drop them if {causes}."] if causes else []


def turning_points(answer: Recommendation, swings: list[Swing], most: int = 3) -> list[str]:
    """The nearest single changes that would make another option the best."""
    story, nearest_of = story_of(answer), dict[str, Swing]()
    # A category's views all act through its bonus, so the nearest stands for the others.
    for swing in nearest(swings, len(swings)):
        nearest_of.setdefault(swing.category or swing.key, swing)
    turns = [
        f"If {_condition(swing, answer.study.currency)}, {story.if_turned(swing.flips_to)}"
        for swing in list(nearest_of.values())[:most]
        if swing.flips_to
    ]
    steady = f"No single change that was tried in a cost or in the staff's views would alter the {story.decided}."
    return [*(turns or [steady]), *_later_shifts(answer, swings)]


def _moves(swings: list[Swing]) -> str:
    words = f"Each input moves by {percent(SWING)}. One that is zero or has no limit moves by a typical amount."
    if any(swing.key == "need.handover" for swing in swings):
        words += f" The latest finish moves by {FINISH_SWING_MINUTES} minutes,"
        words += " and the handover from its own room to the first free."
    return words


def swings_table(answer: Recommendation, swings: list[Swing]) -> Table:
    """An input is left out if the plan has no shift wherever it moves, and it turns nothing."""
    currency = answer.study.currency
    swings = [s for s in swings if (s.advantage_low, s.advantage_high, s.flips_at) != (None, None, None)]

    def now(swing: Swing) -> str:
        words = _value(swing, swing.value, currency)
        has_no_quarter = swing.value == 0 and not swing.category and swing.key != "need.handover"
        return f"{words} (tried at {_value(swing, swing.higher, currency)})" if has_no_quarter else words

    def worth(advantage: float | None) -> str:
        return "no shift" if advantage is None else money(advantage, currency, short=True)

    columns: Columns = {
        "Input": [_name(swing) for swing in swings],
        "Now": [now(swing) for swing in swings],
        "If lower": [worth(swing.advantage_low) for swing in swings],
        "If higher": [worth(swing.advantage_high) for swing in swings],
        "Decision turns at": [NONE if s.flips_at is None else _value(s, s.flips_at, currency) for s in swings],
    }
    return Table.of_columns(
        "What would turn the decision",
        columns,
        f"The middle columns are the {label_in_sentence(story_of(answer).advantage)}, with the whole plan made again. "
        "Staff's views are given as a share of what they are now. "
        f"{_moves(swings)} A dash means that no plausible value changes the best {story_of(answer).decided}. "
        f"{_WHAT_TURNS if answer.planned else ''}".strip(),
    )


def tornado_chart(answer: Recommendation, swings: list[Swing]) -> Chart:
    base = answer.decision.advantage or 0.0

    def ends(swing: Swing) -> list[float]:
        """A plan that drops its shifts gains nothing from them."""
        return [min(base, 0) if end is None else end for end in (swing.advantage_low, swing.advantage_high)]

    moving = [swing for swing in swings if any(abs(end - base) >= 1 for end in ends(swing))]
    drawn = (moving or swings)[:_BARS_DRAWN]
    rows, start = np.arange(len(drawn)), [base] * len(drawn)
    lows, highs = zip(*map(ends, drawn), strict=True)
    return Chart(
        f"{story_of(answer).advantage}, as each input moves",
        money_axis("", answer.study.currency),
        Axis("", names=[_name(swing) for swing in drawn]),
        [
            spans("If lower", rows - 0.17, start, lows, 0.34, ORANGE, pale=True),
            spans("If higher", rows + 0.17, start, highs, 0.34, BLUE),
            Rule(story_of(answer).below_zero, 0),
        ],
        f"The inputs that matter most. {_moves(swings)}",
        swings_table(answer, swings),
    )


def bounds(answer: Recommendation) -> list[str]:
    """The paper's bounds of section 7.2, and what corollary 5.1 says about staff who were not asked."""
    optimum, currency = answer.best.contract, answer.study.currency
    found = [] if answer.hidden else story_of(answer).least_nets()
    levels = {party.name: answer.no_bonus_from(party) for party in answer.best.parties}
    if not levels or optimum is None or answer.hidden or answer.kind == LONGER_LIST:
        return found
    hardest = max(levels, key=lambda name: math.inf if (level := levels[name]) is None else level)
    level = levels[hardest]
    needs = "need a bonus at any promise" if level is None else f"need no bonus from {percent(level, 1)}"
    if answer.study.questions.must_win != "average" and hardest in answer.surveys:
        found.append(f"The most demanding category is {hardest}: as many as must be won {needs}.")
    else:
        found.append(f"The most demanding category is {hardest}, who {needs}.")
    best = promise(optimum.reliability)
    if optimum.bonus_cost < 0.005:
        unasked = f"change nothing, as long as they would work {answer.kind.plural} at {best} with no bonus"
        found.append(f"Counting other staff would {unasked}.")
    else:
        unasked = f"could raise the best promise above {best} but never lower it"
        found.append(f"Counting other staff who value on-time starts {unasked}.")
    if pool := answer.decision.bonus_pool:
        found.append(
            f"Every shift could cost {money(pool, currency)} more, in pay for other staff say, before building wins."
        )
    return found
