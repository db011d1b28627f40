"""Cards that describe shifts: what the facilitator chooses, and the deck that follows from it."""

import re
from functools import lru_cache
from typing import Annotated, Self

from pydantic import Field, StringConstraints, model_validator

from orcap_app.planning.inputs import MINUTES_PER_DAY, Frozen, Money, Name, Share, Text
from orcap_app.wording import money, plain
from survey.cards import Attribute, Deck, Level
from survey.design import generate
from survey.names import fold

EVENING, RELIABILITY, BONUS = SHIFT_TERMS = ("evening", "reliability", "bonus")
SATURDAY = "saturday"
_TIME = re.compile(r"\b(\d{1,2})(?:[:.h](\d\d)|(?= ?[ap]m))(?: ?([ap])m)?", re.IGNORECASE)
INSTRUCTION = (
    "We are thinking of reorganising a shift in the operating rooms. Each card describes one way that it "
    "could be. Put the cards in order, from the shift that you would most like to work to the one that you "
    "would like least. “On time” counts every case after a room's first. There are no right "
    "answers, and your name is not recorded."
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
        return self


Instruction = Annotated[str, StringConstraints(max_length=600)]


def shift_attribute(name: str, levels: tuple[float, ...], plan: DeckPlan, currency: str) -> Attribute:
    """One of the three attributes that the contract needs, in the plan's words."""
    if name == EVENING:
        evening = (
            plan.evening_wording
            if _TIME.search(plan.evening_wording)
            else f"{plan.evening_wording} {plan.evening_hours}".strip()
        )
        words = [evening if level else plan.day_wording for level in levels]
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
    return generate(tuple(attributes), anchor, plan.size, plan.holdouts, plan.seed)


def todays_card(deck: Deck, today: float) -> str | None:
    """The label of the card that describes today's shift, if the deck has one."""
    wanted = {EVENING: 0.0, RELIABILITY: round(today, 2), BONUS: 0.0}
    levels = tuple(wanted.get(attribute.name, attribute.levels[0]) for attribute in deck.attributes)
    return next((card.label for card in deck.cards if card.levels == levels), None)


def stated_finish(deck: Deck) -> int | None:
    return finish_in("".join(attribute.say(1.0) for attribute in deck.attributes if attribute.name == EVENING))


def finish_in(words: str) -> int | None:
    """When these words say that the evening ends, in minutes after midnight."""
    if len(times := _TIME.findall(words)) < 2 and not (times and re.search(r"(until|till|to|by|[-–]) ?\d", words)):
        return None
    hour, minute, half = times[-1]
    minutes = 60 * (int(hour) % 12 + 12 * (half.lower() == "p") if half else int(hour)) + int(minute or 0)
    return minutes + MINUTES_PER_DAY * (minutes < MINUTES_PER_DAY / 2)
