"""The short code that carries an answer by hand. `resources/phone/page.js` writes it, and this reads it.

Its digits are Crockford's base 32: four for the deck or the offer, two for the category, the answer, some random ones
that tell equal answers apart, and a check. A ranking's answer is the order as a number among all orders, and a
sign-up's is a digit for each of `KINDS`. The last of a sign-up's random digits counts its corrections, and the others
stay the same through them. Saved pages stay in use, so this must not change.
"""

import hashlib
import math
import re
from collections.abc import Sequence

from orcap_app.errors import InputError
from orcap_app.exhibits.offers.offer import offer_code
from orcap_app.phones.ballot import Answer, AnyBallot, Ballot, OfferBallot
from orcap_app.planning.sources import KINDS, ShiftKind
from orcap_app.study.model import Study
from orcap_app.study.offers.offer import Offer, SignUp
from survey.cards import Deck
from survey.names import category_key
from survey.rankings import Response

DIGITS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_LOOKALIKES = str.maketrans("OIL", "011")
_WRITTEN = r"[0-9A-F]{4}(?:-[0-9A-Z]{4}){3,}(?:-[0-9A-Z]{1,3})?(?![\w-])"
# Many people give the same sign-up, so it takes more to tell them apart.
RANKING_RANDOM, SIGN_UP_RANDOM = 4, 7
_START, _CATEGORY, _TAIL = 4, 2, RANKING_RANDOM + 1
_FEWEST_KINDS = 2
_BESIDES_KINDS = _START + _CATEGORY + SIGN_UP_RANDOM + 1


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


def kinds_in_code(offer: Offer) -> tuple[ShiftKind, ...]:
    """A code has a digit for each kind up to the last one offered. So a new kind changes no code that people have."""
    return KINDS[: max(_FEWEST_KINDS, *(KINDS.index(shift.kind) + 1 for shift in offer.shifts))]


def _length(asked: Deck | Offer) -> int:
    if isinstance(asked, Offer):
        return _BESIDES_KINDS + len(kinds_in_code(asked))
    return _START + _CATEGORY + order_digits(len(asked.cards)) + _TAIL


def _starts(study: Study) -> list[tuple[str, Deck | Offer]]:
    """All that the study has asked, the latest first, each with the digits that its codes begin with."""
    decks = [(deck.code, deck) for deck in reversed(study.decks)]
    return [*decks, *((offer_code(offer), offer) for offer in reversed(study.offers))]


def _checked(typed: str, study: Study) -> tuple[str, Deck | Offer]:
    """The code's digits, and what it answers."""
    code = re.sub(r"[\W_]", "", typed.upper()).translate(_LOOKALIKES)
    if wrong := sorted(set(code) - set(DIGITS)):
        raise InputError(f"no code has “{wrong[0]}” in it")
    if len(code) <= _START + _CATEGORY + _TAIL:
        raise InputError("it is too short for a code")
    begun = [asked for start, asked in _starts(study) if start == code[:_START]]
    fitting = [asked for asked in begun if _length(asked) == len(code)]
    if begun and not fitting:
        raise InputError(f"it has {len(code)} letters and digits, and should have {_length(begun[0])}")
    if _remainder(code):
        raise InputError("a letter or digit is wrong")
    if not fitting:
        what = "offer or deck" if _FEWEST_KINDS <= len(code) - _BESIDES_KINDS <= len(KINDS) else "deck"
        raise InputError(f"it is for {what} {code[:_START]}, which is not in this study")
    return code, fitting[0]


def _sender(code: str, ballot: AnyBallot) -> dict[str, object]:
    names = {digits: name for name, digits in category_digits(ballot.categories).items()}
    if (category := names.get(code[_START : _START + _CATEGORY])) is None:
        raise InputError(
            "its category has been renamed or removed. Add it again under the old name, and merge it later"
        )
    # A phone's id is in its code, so an answer that comes both ways counts once.
    return {"id": code, "category": category}


def _ranking(code: str, ballot: Ballot) -> Response:
    if (order := _order(code[_START + _CATEGORY : -_TAIL], ballot.deck.labels)) is None:
        raise InputError("a letter or digit is wrong")
    return ballot.response(_sender(code, ballot) | {"order": order})


def _sign_up(code: str, ballot: OfferBallot, study: Study) -> SignUp:
    digits = dict(zip(KINDS, code[_START + _CATEGORY :], strict=False))
    a_month = {shift.kind: DIGITS.index(digits[shift.kind]) for shift in ballot.offer.shifts}
    sent = _sender(code, ballot) | {"a_month": a_month}
    # Release 1.2 stored a sign-up under its whole code, and entering that again must still count once.
    if ballot.id_of(code) not in {each.id for each in study.sign_ups}:
        person, revision = code[-1 - SIGN_UP_RANDOM : -2], code[-2]
        sent |= {"id": person, "revision": DIGITS.index(revision)}
    return ballot.response(sent)


def read_answer(typed: str, study: Study) -> Answer:
    code, asked = _checked(typed, study)
    if isinstance(asked, Offer):
        return _sign_up(code, OfferBallot.of(study, asked), study)
    return _ranking(code, Ballot.of(study, asked))


def read_answers(text: str, study: Study) -> list[Answer]:
    """One code as it was typed, or every code in a pasted message. Whatever begins like a code must be one."""
    text, found = re.sub("[‐-―]", "-", text.upper()), []
    spaced = (
        rf"{start}(?:[\s-]*[0-9A-Z]){{{_length(asked) - _START}}}\b|{start}[\w-]+|{start}(?: \w{{4}}\b)+"
        for start, asked in _starts(study)
    )
    written = re.findall(rf"(?<![\w-])(?:{'|'.join([_WRITTEN, *spaced])})", text)
    for typed in written or [text]:
        try:
            found.append(read_answer(typed, study))
        except InputError as error:
            raise InputError(f"in {typed}, {error}" if len(written) > 1 else str(error)) from None
    return found
