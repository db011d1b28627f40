"""Seeded D-efficient decks."""

import math
from itertools import product

import numpy as np

from survey.cards import Attribute, Card, Deck, Floats, Level
from survey.errors import SurveyError

# No I or O, which are misread as digits on an answer sheet.
LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"
MOST_COMBINATIONS = 5000
_RESTARTS = 12


def _contrasts(attribute: Attribute, curved: bool) -> dict[Level, Floats]:
    """Orthonormal columns for every shape if `curved`; otherwise numbers are a straight line from −1 to 1."""
    count = len(attribute.levels)
    at = np.array(attribute.levels, float) if attribute.numeric else np.arange(count, dtype=float)
    line = 2 * (at - at.min()) / np.ptp(at) - 1
    shapes = np.linalg.qr(np.vander(line, increasing=True))[0][:, 1:] * math.sqrt(count)
    return dict(zip(attribute.levels, shapes if curved or not attribute.numeric else line[:, None], strict=True))


def _coded(attributes: tuple[Attribute, ...], profiles: list[tuple[Level, ...]], size: int) -> Floats:
    """Decks with cards to spare are balanced for a utility per level, which lets linearity be tested."""
    curved = size > 1 + sum(len(attribute.levels) - 1 for attribute in attributes)
    tables = [_contrasts(attribute, curved) for attribute in attributes]
    return np.array([np.concatenate([[1], *map(dict.__getitem__, tables, profile)]) for profile in profiles])


def efficiency(deck: Deck) -> float:
    """D-efficiency of the fitted cards; 1 is a balanced, orthogonal deck."""
    profiles = [card.levels for card in deck.cards if not card.holdout]
    rows = _coded(deck.attributes, profiles, len(profiles))
    return float(max(np.linalg.det(rows.T @ rows / len(rows)), 0) ** (1 / rows.shape[1]))


def _exchange(rows: Floats, chosen: list[int]) -> float:
    """Fedorov's exchange, in place, keeping the first card. Returns the log determinant reached."""
    ridge = 1e-6 * np.eye(rows.shape[1])
    for _ in range(200):
        through = rows @ np.linalg.inv(rows[chosen].T @ rows[chosen] + ridge)
        leverage = np.einsum("ij,ij->i", through, rows)
        # Rounded, so that ties fall the same way on every machine.
        gain = np.round(np.outer(1 - leverage[chosen], 1 + leverage) + (through[chosen] @ rows.T) ** 2, 5)
        gain[0], gain[:, chosen] = 0, 0
        out, new = np.unravel_index(np.argmax(gain), gain.shape)
        if gain[out, new] <= 1.0001:
            break
        chosen[int(out)] = int(new)
    return round(float(np.linalg.slogdet(rows[chosen].T @ rows[chosen] + ridge)[1]), 6)


def _unhinting_labels(rows: Floats, random: np.random.Generator) -> list[str]:
    """Letters whose alphabetical order says as little as possible about any attribute."""
    letters = np.sort(random.choice(list(LETTERS), len(rows), replace=False))
    orders = np.array([random.permutation(len(rows)) for _ in range(300)])
    hints = np.abs(orders @ (rows - rows.mean(axis=0))).max(axis=1)
    return [str(letter) for letter in letters[orders[np.argmin(np.round(hints, 6))]]]


def generate(
    attributes: tuple[Attribute, ...], anchor: tuple[Level, ...], size: int, holdouts: int = 0, seed: int = 1
) -> Deck:
    """`size` different cards to fit, `anchor` among them, and `holdouts` more."""
    for attribute in attributes:
        if len(set(attribute.levels)) < max(2, len(attribute.levels)):
            raise SurveyError(f"“{attribute.title or attribute.name}” needs two or more levels, all different.")
    combinations = math.prod(len(attribute.levels) for attribute in attributes)
    if combinations > MOST_COMBINATIONS:
        raise SurveyError(f"These levels make {combinations:,} combinations; the limit is {MOST_COMBINATIONS:,}.")
    if size + holdouts > min(combinations, len(LETTERS)):
        raise SurveyError(
            f"With these levels a deck can hold at most {min(combinations, len(LETTERS))} cards, holdouts included."
        )
    random = np.random.default_rng(seed)
    profiles = list(product(*(attribute.levels for attribute in attributes)))
    rows, first = _coded(attributes, profiles, size), profiles.index(anchor)
    others = np.delete(np.arange(len(profiles)), first)
    tries = [[first, *random.choice(others, size - 1, replace=False).tolist()] for _ in range(_RESTARTS)]
    chosen = max(tries, key=lambda start: _exchange(rows, start))
    chosen += random.choice(np.setdiff1d(others, chosen), holdouts, replace=False).tolist()
    labels = _unhinting_labels(rows[chosen], random)
    cards = [Card(labels[place], profiles[index], place >= size) for place, index in enumerate(chosen)]
    deck = Deck(attributes, tuple(sorted(cards, key=lambda card: card.label)))
    deck.require_identified()
    return deck
