"""Cards that describe shifts: what the facilitator chooses, and the deck that follows from it."""

import re
from dataclasses import replace
from functools import lru_cache
from typing import Annotated, Self

from pydantic import Field, StringConstraints, model_validator

from orcap_app.planning.inputs import MINUTES_PER_DAY, Frozen, Money, Name, Share, Text, with_fields
from orcap_app.planning.sources import EVENING, KINDS, LONGER_LIST, OPTIONAL_KINDS, ShiftKind
from orcap_app.study.cards.frequency import frequency_in, how_often
from orcap_app.study.offers.offer import DayShift
from orcap_app.wording import money, plain
from survey.cards import Attribute, Card, Deck, Level
from survey.design import generate
from survey.names import fold

RELIABILITY, BONUS = "reliability", "bonus"
SHIFT_TERMS = (EVENING.value, RELIABILITY, BONUS)
"""The attributes that every new deck has. Each optional kind of shift that it offers adds one, which is 0 or 1."""
SHIFT, DAY = "shift", "day"
"""The line of a card that names its shift, and that line's level for today's shift."""
KIND_NAMES = {fold(name): kind for kind in KINDS for name in (kind.value, kind.section)}
"""By the folded headings that name them."""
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


@with_fields(bool, dict.fromkeys(OPTIONAL_KINDS, False))
@with_fields(Name, {kind.key("wording"): kind.noun.capitalize() for kind in KINDS})
@with_fields(Text, {kind.key("hours"): "" for kind in KINDS})
class DeckPlan(Frozen):
    """The default levels span the trade-off; narrower ones bias the no-bonus reliability.

    Each kind of shift also has its wording and its hours, and each optional kind a switch that puts it on the cards.
    """

    reliabilities: tuple[Share, ...] = Field(default=(0.5, 0.75, 0.95), min_length=2, max_length=6)
    bonuses: tuple[Money, ...] = Field(default=(0, 750, 1500), min_length=2, max_length=6)
    shift_title: Name = "Shift"
    day_wording: Name = "Day"
    day_shift: DayShift = "unstated"
    """The offer says it too."""
    shifts_a_week: Annotated[float, Field(gt=0, le=7)] | None = None
    """What the plan asks of one volunteer. Like the hours, it follows the plan."""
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
        for kind in self.kinds:
            if any(fold(extra.name) == fold(kind) for extra in self.extras):
                raise ValueError(f"cards cannot offer {kind.one} while a further attribute has that name")
        return self

    @property
    def kinds(self) -> tuple[ShiftKind, ...]:
        """The kinds of shift that the cards offer."""
        return EVENING, *(kind for kind in OPTIONAL_KINDS if getattr(self, kind))

    def hours(self, kind: ShiftKind) -> str:
        """The hours that the plan has for this kind."""
        return str(getattr(self, kind.key("hours")))

    def words(self, shift: str) -> str:
        """The line for a kind of shift, or the day. The plan's hours and frequency follow, unless it has its own."""
        if shift == DAY:
            return self.day_wording
        wording: str = getattr(self, (kind := ShiftKind(shift)).key("wording"))
        with_hours = wording if _TIME.search(wording) else f"{wording} {self.hours(kind)}".strip()
        if self.shifts_a_week and frequency_in(wording) is None:
            with_hours += f", {how_often(min(self.shifts_a_week, len(kind.days)))}"
        return with_hours if kind == LONGER_LIST else with_hours + _BESIDE_DAY_SHIFTS[self.day_shift]


Instruction = Annotated[str, StringConstraints(max_length=600)]


def shift_attribute(name: str, levels: tuple[float, ...], plan: DeckPlan, currency: str) -> Attribute:
    """One of the attributes that a contract rests on, in the plan's words."""
    if name in KINDS:
        words = [plan.words(name if level else DAY) for level in levels]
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
        EVENING.value: {0, 1},
        RELIABILITY: {today, *plan.reliabilities},
        BONUS: {0, *plan.bonuses},
    }
    attributes = [shift_attribute(name, tuple(sorted(map(float, at))), plan, currency) for name, at in levels.items()]
    attributes += [Attribute(extra.name, extra.levels, extra.name) for extra in plan.extras]
    anchor: tuple[Level, ...] = (0.0, today, 0.0, *(extra.levels[0] for extra in plan.extras))
    if len(plan.kinds) == 1:
        return generate(tuple(attributes), anchor, plan.size, plan.holdouts, plan.seed)
    # The kinds are designed as the levels of one attribute, so that no card can be two of them at once.
    names = [kind.value for kind in plan.kinds]
    shift = Attribute(SHIFT, (DAY, *names), plan.shift_title, tuple(map(plan.words, (DAY, *names))))
    shown = generate((shift, *attributes[1:]), (DAY, *anchor[1:]), plan.size, plan.holdouts, plan.seed)
    shifts = (shift_attribute(name, (0.0, 1.0), plan, currency) for name in names)
    cards = (replace(c, levels=(*(float(c.levels[0] == name) for name in names), *c.levels[1:])) for c in shown.cards)
    return Deck((*shifts, *attributes[1:]), tuple(cards))


def optional_kinds_on(deck: Deck) -> list[ShiftKind]:
    """Those that it offers as shifts. An older deck may have a further attribute of that name, with no wording."""
    return [kind for kind in OPTIONAL_KINDS if any(own.name == kind and own.wording for own in deck.attributes)]


@lru_cache(maxsize=8)
def as_shown(deck: Deck) -> Deck:
    """The same cards as people see them: the kinds of shift are one attribute, which comes first."""
    if not optional_kinds_on(deck):
        return deck
    shifts = {at: own for at, own in enumerate(deck.attributes) if own.name in KINDS and own.numeric}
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


def _words_for(deck: Deck, kind: ShiftKind) -> str:
    return "".join(attribute.say(1.0) for attribute in deck.attributes if attribute.name == kind)


def stated_frequency(deck: Deck, kind: ShiftKind) -> float | None:
    """How many a week of this kind of shift the cards say that one person works."""
    return frequency_in(_words_for(deck, kind))


def stated_finish(deck: Deck, kind: ShiftKind = EVENING) -> int | None:
    """When the cards say that this kind of shift ends."""
    return finish_in(_words_for(deck, kind), kind)


def finish_in(words: str, kind: ShiftKind = EVENING) -> int | None:
    """When these words say that this kind of shift ends, in minutes after the midnight before it."""
    if len(times := _TIME.findall(words)) < 2 and not (times and re.search(r"(until|till|to|by|[-–]) ?\d", words)):
        return None
    hour, minute, half = times[-1]
    minutes = 60 * (int(hour) % 12 + 12 * (half.lower() == "p") if half else int(hour)) + int(minute or 0)
    past_midnight = minutes < 60 * (12 if kind.follows_day_lists else 6)
    return minutes + MINUTES_PER_DAY * past_midnight
