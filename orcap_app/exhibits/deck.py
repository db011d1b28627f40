"""A deck: its cards, and whether it is good enough."""

from orcap_app.exhibits.day import promise
from orcap_app.exhibits.table import Table
from orcap_app.study.cautions import BEYOND_CERTAINTY
from orcap_app.study.model import Study
from orcap_app.study.precision import SURVEYS, Precision
from orcap_app.study.shift_deck import RELIABILITY, finish_in, stated_finish, todays_card
from orcap_app.wording import clock, count, money, number, people, percent
from survey.cards import CARDS_A_PARAMETER, Card, Deck
from survey.design import efficiency


def card_lines(deck: Deck, card: Card) -> list[tuple[str, str]]:
    """Each attribute's heading and wording, as a respondent reads them."""
    return [(a.title or a.name, a.say(level)) for a, level in zip(deck.attributes, card.levels, strict=True)]


def wordings(deck: Deck) -> tuple[str, ...]:
    """Every level as it reads. They are drawn at one size, so that none stands out."""
    return tuple(attribute.say(level) for attribute in deck.attributes for level in attribute.levels)


def deck_sentence(deck: Deck) -> str:
    holdouts = int((~deck.fitted).sum())
    extra = f" and {count(holdouts, 'holdout')}" if holdouts else ""
    quality = f"{percent(efficiency(deck))} as informative as an ideal deck (its D-efficiency)"
    return f"{count(int(deck.fitted.sum()), 'card')}{extra}, {quality}"


def lacks_hours(deck: Deck, hours: str) -> bool:
    """Whether the planned `hours` end later than the cards say, or the cards give none."""
    said, ends = stated_finish(deck), finish_in(hours)
    return ends is not None and (said is None or ends > said)


def deck_cautions(study: Study, deck: Deck, hours: str = "") -> list[str]:
    found, today = [], study.scenario.hospital.current_reliability
    if deck.cards_a_parameter < CARDS_A_PARAMETER:
        found.append(
            f"There are only {number(deck.cards_a_parameter, 1)} cards for each number to estimate. "
            f"Use {CARDS_A_PARAMETER} or more, or one slip will move a person's utilities."
        )
    if todays_card(deck, today) is None:
        found.append(f"No card shows today's shift ({promise(today)} on time).")
    levels = [
        float(level) for attribute in deck.attributes if attribute.name == RELIABILITY for level in attribute.levels
    ]
    if not min(levels) - 0.005 <= today <= max(levels) + 0.005:
        found.append(
            f"Today's reliability is outside the {promise(min(levels))} to {promise(max(levels))} on the cards."
        )
    if lacks_hours(deck, hours):
        said = stated_finish(deck)
        found.append(
            f"The plan's evening is {hours}, but the cards "
            f"{f'say it ends at {clock(said)}' if said else 'give no hours'}."
        )
    return found


def deck_table(study: Study, deck: Deck) -> Table:
    today = todays_card(deck, study.scenario.hospital.current_reliability)
    rows = [
        (
            card.label,
            *(text for _, text in card_lines(deck, card)),
            "today's shift" if card.label == today else "holdout" * card.holdout,
        )
        for card in deck.cards
    ]
    return Table(f"Deck {deck.code}", ("Card", *(a.title or a.name for a in deck.attributes), "Note"), rows)


def precision_table(found: Precision, currency: str) -> Table:
    price, level = found.evening_price, found.no_bonus_reliability

    def bounded(value: float | None) -> float | None:
        return value if value is not None and abs(value) < 1e9 else None

    return Table(
        f"How precise {people(found.people)} would be (simulated)",
        ("", "If the truth is", "95% of surveys find from", "To"),
        [
            ("Price of an evening", *(money(bounded(x), currency) for x in (price.value, price.low, price.high))),
            ("No-bonus reliability", *(percent(bounded(x)) for x in (level.value, level.low, level.high))),
        ],
        f"{SURVEYS} simulated surveys of people like the paper's surgeons, whose tastes differ by a quarter."
        + f" {BEYOND_CERTAINTY}" * (level.value > 1),
    )
