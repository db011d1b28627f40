"""Cards that describe shifts: what the facilitator chooses, and the deck that follows from it."""

import re
from dataclasses import replace
from functools import lru_cache
from typing import Annotated, Self

from pydantic import Field, StringConstraints, model_validator

from orcap_app.planning.inputs import MINUTES_PER_DAY, Frozen, Money, Name, Share, Text
from orcap_app.study.offers.offer import DayShift
from orcap_app.wording import money, plain
from survey.cards import Attribute, Card, Deck, Level
from survey.design import generate
from survey.names import fold

EVENING, RELIABILITY, BONUS = SHIFT_TERMS = ("evening", "reliability", "bonus")
SATURDAY = "saturday"
SHIFT, DAY = "shift", "day"
"""The line of a card that names its shift, and that line's level when it is neither an evening nor a Saturday."""
_NEXT_DAY_BEFORE = {EVENING: 12 * 60, SATURDAY: 6 * 60}
"""A shift that ends before this time of day has run past midnight."""
_TIME = re.compile(r"\b(\d{1,2})(?:[:.h](\d\d)|(?= ?[ap]m))(?: ?([ap])m)?", re.IGNORECASE)
_BESIDE_DAY_SHIFTS: dict[DayShift, str] = {
    "unstated": "",
    "replaced": ", in place of a day shift",
    "kept": ", on top of your day shifts",
}
RANKING_STORED = "Your category, your ranking and the order in which answers arrive are stored. Your name is not."
INSTRUCTION = (
    "We are thinking of reorganising a shift in the operating rooms. Each card describes one way that it "
    "could be. Put the cards in order, from the shift that you would most like to work to the one that you "
    "would like least. “On time” counts every case after a room's first. There are no right "
    f"answers. {RANKING_STORED}"
)


class Extra(Frozen):
    """A further attribute. Its first level is today's, and the contract holds it at `offered`."""

    name: Name
    levels: tuple[Name, ...] = Field(min_length=2, max_length=5)
    offered: Name

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if fold(self.name) in (*SHIFT_TERMS, "shift", "card", "holdout") or "=" in self.name:
            raise ValueError(f"“{self.name}” cannot be the name of a further attribute")
        if self.offered not in self.levels:
            raise ValueError(f"the level in the contract must be one of: {'; '.join(self.levels)}")
        return self


class DeckPlan(Frozen):
    """The default levels span the trade-off; narrower ones bias the no-bonus reliability."""

    reliabilities: tuple[Share, ...] = Field(default=(0.5, 0.75, 0.95), min_length=2, max_length=6)
    bonuses: tuple[Money, ...] = Field(default=(0, 750, 1500), min_length=2, max_length=6)
    shift_title: Name = "Shift"
    day_wording: Name = "Day"
    evening_wording: Name = "Evening"
    evening_hours: Text = ""
    """From the plan. They follow the word for evening, unless that states hours of its own."""
    saturday: bool = False
    """Whether cards offer a Saturday beside the day and the evening."""
    saturday_wording: Name = "Saturday"
    saturday_hours: Text = ""
    """As `evening_hours`."""
    day_shift: DayShift = "unstated"
    """The offer says it too."""
    reliability_title: Name = "Cases starting on time"
    bonus_title: Name = "Bonus per shift"
    extras: tuple[Extra, ...] = Field(default=(), max_length=4)
    size: Annotated[int, Field(ge=2, le=24)] = 12
    holdouts: Annotated[int, Field(ge=0, le=6)] = 0
    seed: Annotated[int, Field(ge=0, le=999_999)] = 1

    @model_validator(mode="after")
    def _names_differ(self) -> Self:
        if len({fold(extra.name) for extra in self.extras}) < len(self.extras):
            raise ValueError("two further attributes have the same name")
        # Not a rule of `Extra`, because older studies may hold one of this name.
        if self.saturday and any(fold(extra.name) == SATURDAY for extra in self.extras):
            raise ValueError("cards cannot offer a Saturday while a further attribute has that name")
        return self


Instruction = Annotated[str, StringConstraints(max_length=600)]


def _with_hours(wording: str, hours: str) -> str:
    return wording if _TIME.search(wording) else f"{wording} {hours}".strip()


def _shift_words(plan: DeckPlan) -> dict[str, str]:
    beside = _BESIDE_DAY_SHIFTS[plan.day_shift]
    return {
        DAY: plan.day_wording,
        EVENING: _with_hours(plan.evening_wording, plan.evening_hours) + beside,
        SATURDAY: _with_hours(plan.saturday_wording, plan.saturday_hours) + beside,
    }


def shift_attribute(name: str, levels: tuple[float, ...], plan: DeckPlan, currency: str) -> Attribute:
    """One of the attributes that a contract rests on, in the plan's words."""
    if name in (EVENING, SATURDAY):
        words = [_shift_words(plan)[name if level else DAY] for level in levels]
        return Attribute(name, levels, plan.shift_title, tuple(words))
    if name == RELIABILITY:
        return Attribute(name, levels, plan.reliability_title, tuple(f"{plain(100 * x)}%" for x in levels))
    words = [str(money(level, currency)) if level else "None" for level in levels]
    return Attribute(name, levels, plan.bonus_title, tuple(words))


@lru_cache(maxsize=8)
def shift_deck(plan: DeckPlan, today: float, currency: str) -> Deck:
    """Today's shift is always a card, so today's reliability and a bonus of zero are always levels."""
    today = round(today, 2)
    levels: dict[str, set[float]] = {
        EVENING: {0, 1},
        RELIABILITY: {today, *plan.reliabilities},
        BONUS: {0, *plan.bonuses},
    }
    attributes = [shift_attribute(name, tuple(sorted(map(float, at))), plan, currency) for name, at in levels.items()]
    attributes += [Attribute(extra.name, extra.levels, extra.name) for extra in plan.extras]
    anchor: tuple[Level, ...] = (0.0, today, 0.0, *(extra.levels[0] for extra in plan.extras))
    if not plan.saturday:
        return generate(tuple(attributes), anchor, plan.size, plan.holdouts, plan.seed)
    # Designed as one attribute of three levels, so that no card can be both an evening and a Saturday.
    words = _shift_words(plan)
    shift = Attribute(SHIFT, tuple(words), plan.shift_title, tuple(words.values()))
    shown = generate((shift, *attributes[1:]), (DAY, *anchor[1:]), plan.size, plan.holdouts, plan.seed)
    evening, saturday = (shift_attribute(name, (0.0, 1.0), plan, currency) for name in (EVENING, SATURDAY))
    return Deck((evening, saturday, *attributes[1:]), tuple(map(_with_shift_as_numbers, shown.cards)))


def _with_shift_as_numbers(card: Card) -> Card:
    shift, *others = card.levels
    return replace(card, levels=(float(shift == EVENING), float(shift == SATURDAY), *others))


def offers_saturday(deck: Deck) -> bool:
    """As a shift. An older deck may have a further attribute of that name, which has no wording."""
    return any(attribute.name == SATURDAY and attribute.wording for attribute in deck.attributes)


@lru_cache(maxsize=8)
def as_shown(deck: Deck) -> Deck:
    """The same cards as people see them: `evening` and `saturday` are one attribute, which comes first."""
    if not offers_saturday(deck):
        return deck
    shifts = {at: own for at, own in enumerate(deck.attributes) if own.name in (EVENING, SATURDAY) and own.numeric}
    others = [at for at in range(len(deck.attributes)) if at not in shifts]
    first = shifts[min(shifts)]
    words = {DAY: first.say(0.0)} | {own.name: own.say(1.0) for own in shifts.values()}
    line = Attribute(SHIFT, tuple(words), first.title, tuple(words.values()))

    def shown(card: Card) -> Card:
        shift = next((own.name for at, own in shifts.items() if card.levels[at]), DAY)
        return replace(card, levels=(shift, *(card.levels[at] for at in others)))

    return Deck((line, *(deck.attributes[at] for at in others)), tuple(map(shown, deck.cards)))


def todays_card(deck: Deck, today: float) -> str | None:
    """The label of the card that describes today's shift, if the deck has one."""
    wanted = {EVENING: 0.0, RELIABILITY: round(today, 2), BONUS: 0.0}
    levels = tuple(wanted.get(attribute.name, attribute.levels[0]) for attribute in deck.attributes)
    return next((card.label for card in deck.cards if card.levels == levels), None)


def stated_finish(deck: Deck, term: str = EVENING) -> int | None:
    """When the cards say that the evening, or the Saturday, ends."""
    words = "".join(attribute.say(1.0) for attribute in deck.attributes if attribute.name == term)
    return finish_in(words, term)


def finish_in(words: str, term: str = EVENING) -> int | None:
    """When these words say that the evening, or the Saturday, ends, in minutes after the midnight before it."""
    if len(times := _TIME.findall(words)) < 2 and not (times and re.search(r"(until|till|to|by|[-–]) ?\d", words)):
        return None
    hour, minute, half = times[-1]
    minutes = 60 * (int(hour) % 12 + 12 * (half.lower() == "p") if half else int(hour)) + int(minute or 0)
    return minutes + MINUTES_PER_DAY * (minutes < _NEXT_DAY_BEFORE[term])
