"""The short code that carries an answer by hand. `resources/phone/page.js` writes it, and this reads it.

Its digits are Crockford's base 32: four for the deck, two for the category, the order as a number among all
orders, four random ones that tell equal answers apart, and a check. Saved pages stay in use, so this must not change.
"""

import hashlib
import math
import re
from collections.abc import Sequence

from orcap_app.errors import InputError
from orcap_app.phones.ballot import Ballot
from orcap_app.study.model import Study
from survey.cards import Deck
from survey.names import category_key
from survey.rankings import Response

DIGITS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_LOOKALIKES = str.maketrans("OIL", "011")
_WRITTEN = r"[0-9A-F]{4}(?:-[0-9A-Z]{4}){3,}(?:-[0-9A-Z]{1,3})?(?![\w-])"
_DECK, _CATEGORY, _TAIL = 4, 2, 5


def order_digits(cards: int) -> int:
    return math.ceil((math.factorial(cards) - 1).bit_length() / 5)


def category_digits(names: Sequence[str]) -> dict[str, str]:
    """From the names, so that a code outlives a change in the categories' order."""
    found: dict[str, str] = {}
    for name in sorted(names, key=category_key):
        number = int.from_bytes(hashlib.sha256(category_key(name).encode()).digest()[:2])
        while (digits := DIGITS[number // 32 % 32] + DIGITS[number % 32]) in found.values():
            number += 1
        found[name] = digits
    return found


def _remainder(code: str) -> int:
    """A polynomial over GF(32), which any one wrong digit or swap of neighbours makes other than zero."""
    total = 0
    for digit in code:
        total = total << 1 ^ (0b100101 if total & 16 else 0) ^ DIGITS.index(digit)
    return total


def _order(digits: str, labels: Sequence[str]) -> list[str] | None:
    number, left, order = 0, list(labels), []
    for digit in digits:
        number = 32 * number + DIGITS.index(digit)
    while left:
        number, place = divmod(number, len(left))
        order.append(left.pop(place))
    return None if number else order


def read_code(typed: str, study: Study) -> Response:
    code = re.sub(r"[\W_]", "", typed.upper()).translate(_LOOKALIKES)
    if wrong := sorted(set(code) - set(DIGITS)):
        raise InputError(f"no code has “{wrong[0]}” in it")
    if len(code) <= _DECK + _CATEGORY + _TAIL:
        raise InputError("it is too short for a code")
    deck = next((deck for deck in reversed(study.decks) if deck.code == code[:_DECK]), None)
    if deck and len(code) != (size := _length(deck)):
        raise InputError(f"it has {len(code)} letters and digits, and should have {size}")
    if _remainder(code):
        raise InputError("a letter or digit is wrong")
    if deck is None:
        raise InputError(f"it is for deck {code[:_DECK]}, which is not in this study")
    ballot = Ballot.of(study, deck)
    names = {digits: name for name, digits in category_digits(ballot.categories).items()}
    if (category := names.get(code[_DECK : _DECK + _CATEGORY])) is None:
        raise InputError(
            "its category has been renamed or removed. Add it again under the old name, and merge it later"
        )
    if (order := _order(code[_DECK + _CATEGORY : -_TAIL], deck.labels)) is None:
        raise InputError("a letter or digit is wrong")
    # A phone sends its code as its id, so an answer that comes both ways counts once.
    return ballot.response({"id": code, "category": category, "order": order})


def _length(deck: Deck) -> int:
    return _DECK + _CATEGORY + order_digits(len(deck.cards)) + _TAIL


def read_codes(text: str, study: Study) -> list[Response]:
    """One code as it was typed, or every code in a pasted message. Whatever begins like a code must be one."""
    text, found = re.sub("[‐-―]", "-", text.upper()), []
    spaced = (
        rf"{d.code}(?:[\s-]*[0-9A-Z]){{{_length(d) - _DECK}}}\b|{d.code}[\w-]+|{d.code}(?: \w{{4}}\b)+"
        for d in study.decks
    )
    written = re.findall(rf"(?<![\w-])(?:{'|'.join([_WRITTEN, *spaced])})", text)
    for typed in written or [text]:
        try:
            found.append(read_code(typed, study))
        except InputError as error:
            raise InputError(f"in {typed}, {error}" if len(written) > 1 else str(error)) from None
    return found
