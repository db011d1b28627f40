"""A deck: its cards, and whether it is good enough."""

from orcap_app.exhibits.rooms.day import promise
from orcap_app.exhibits.survey.utilities import NO_BONUS, no_bonus_share
from orcap_app.exhibits.table import Table
from orcap_app.planning.sources import EVENING
from orcap_app.study.cards.frequency import is_more_often, more_often_words
from orcap_app.study.cards.precision import SURVEYS, TIMES_AN_EVENING, Precision
from orcap_app.study.cards.shift_deck import (
    RANKING_STORED,
    RELIABILITY,
    DeckPlan,
    as_shown,
    finish_in,
    optional_kinds_on,
    stated_finish,
    stated_frequency,
    todays_card,
)
from orcap_app.study.model import Study
from orcap_app.wording import NONE, clock, count, listed, money, number, people, percent
from survey.cards import CARDS_A_PARAMETER, Card, Deck
from survey.design import efficiency
from survey.estimate import Interval


def full_instruction(study: Study) -> str:
    """Whatever the study's own words are, people are told what is stored."""
    return study.instruction if RANKING_STORED in study.instruction else f"{study.instruction} {RANKING_STORED}".strip()


def day_shift_reminder(study: Study) -> str:
    if study.deck_plan.day_shift != "unstated":
        return ""
    return (
        "Staff will ask whether an extra shift replaces a day shift or comes on top. "
        "Choose it under Cards, at “An extra shift”, and the cards and the offer will say so."
    )


def card_lines(deck: Deck, card: Card) -> list[tuple[str, str]]:
    """Each attribute's heading and wording, as a respondent reads them."""
    shown = as_shown(deck)
    levels = shown.cards[deck.labels.index(card.label)].levels
    return [(a.title or a.name, a.say(level)) for a, level in zip(shown.attributes, levels, strict=True)]


def wordings(deck: Deck) -> tuple[str, ...]:
    """Every level as it reads. They are drawn at one size, so that none stands out."""
    return tuple(attribute.say(level) for attribute in as_shown(deck).attributes for level in attribute.levels)


def deck_sentence(deck: Deck) -> str:
    holdouts = int((~deck.fitted).sum())
    extra = f" and {count(holdouts, 'test card')}" if holdouts else ""
    quality = f"{percent(efficiency(as_shown(deck)))} as informative as an ideal deck"
    return f"{count(int(deck.fitted.sum()), 'card')}{extra}, {quality}"


def hours_cautions(deck: Deck, planned: DeckPlan) -> list[str]:
    """For each planned shift that ends later or comes more often than the cards say, or of which they do not say."""
    found = []
    for kind in [*([EVENING] if EVENING in deck.terms else []), *optional_kinds_on(deck)]:
        hours = planned.hours(kind)
        said, ends = stated_finish(deck, kind), finish_in(hours, kind)
        if ends is not None and (said is None or ends > said):
            on_cards = f"say it ends at {clock(said)}" if said else "give no hours"
            found.append(f"The plan's {kind.noun} is {hours}, but the cards {on_cards}.")
        asked, stated = min(planned.shifts_a_week or 1, len(kind.days)), stated_frequency(deck, kind)
        if is_more_often(asked, stated):
            found.append(more_often_words(kind, asked, stated))
    return found


def deck_cautions(study: Study, deck: Deck) -> list[str]:
    found, today = [], study.scenario.hospital.current_reliability
    if deck.cards_a_parameter < CARDS_A_PARAMETER:
        found.append(
            f"There are only {number(deck.cards_a_parameter, 1)} cards for each number to estimate. "
            f"Use {CARDS_A_PARAMETER} or more, or one slip will move a person's prices."
        )
    if todays_card(deck, today) is None:
        found.append(f"No card shows today's shift ({promise(today)} on time).")
    levels = [
        float(level) for attribute in deck.attributes if attribute.name == RELIABILITY for level in attribute.levels
    ]
    if not min(levels) - 0.005 <= today <= max(levels) + 0.005:
        found.append(
            f"Today's on-time starts are outside the {promise(min(levels))} to {promise(max(levels))} on the cards."
        )
    return found


def deck_table(study: Study, deck: Deck) -> Table:
    today = todays_card(deck, study.scenario.hospital.current_reliability)
    rows = []
    for card in deck.cards:
        note = "today's shift" if card.label == today else "test card" if card.holdout else ""
        rows.append((card.label, *(text for _, text in card_lines(deck, card)), note))
    headings = (attribute.title or attribute.name for attribute in as_shown(deck).attributes)
    return Table(f"Deck {deck.code}", ("Card", *headings, "Note"), rows)


def precision_table(found: Precision, currency: str) -> Table:
    def bounded(interval: Interval) -> list[float | None]:
        return [x if x is not None and abs(x) < 1e9 else None for x in (interval.value, interval.low, interval.high)]

    rows = [(f"Price of {kind.one}", *(money(x, currency) for x in bounded(own))) for kind, own in found.prices.items()]
    if level := found.no_bonus_reliability:
        rows.append((NO_BONUS, *(NONE if end is None else no_bonus_share(end) for end in bounded(level))))
    caption = (
        f"{SURVEYS} simulated surveys of people like the surgeons of a published study, whose views differ by a "
        "quarter."
    )
    if others := [f"{kind.one} {TIMES_AN_EVENING[kind]} times" for kind in found.prices if kind != EVENING]:
        caption += f" They are taken to mind {listed(others)} as much as an evening."
    return Table(
        f"How precise {people(found.people)} would be (simulated)",
        ("", "If the truth is", "19 surveys in 20 find from", "To"),
        rows,
        caption,
    )
