"""What a phone is shown, and what counts as an answer to it.

A ballot is all that leaves the laptop, so it holds nothing else of the study. Nothing of an answer is kept as it
came, so it cannot carry a name into the study.
"""

import hashlib
from dataclasses import dataclass

from orcap_app.errors import InputError
from orcap_app.exhibits.offers.notice import Notice, plain_notice
from orcap_app.exhibits.offers.offer import offer_code
from orcap_app.study.model import Study
from orcap_app.study.offers.offer import MOST_REVISIONS, Offer, SignUp
from survey.cards import Deck
from survey.names import category_key
from survey.rankings import Response, ranks_from_groups

_LONGEST_ID = 200
_MOST_A_MONTH = 31

Answer = Response | SignUp


def _categories(study: Study) -> tuple[str, ...]:
    if not study.scenario.category:
        raise InputError("The study has no category of staff yet. Add one under Staff > Team.")
    return tuple(category.name for category in study.scenario.category)


def _hashed_id(code: object, prefix: str = "") -> str:
    if not (isinstance(code, str) and 0 < len(code) <= _LONGEST_ID):
        raise InputError(f"The id must be text of 1 to {_LONGEST_ID} characters.")
    return hashlib.sha256((prefix + code).encode(errors="surrogatepass")).hexdigest()[:32]


def _known_category(category: object, names: tuple[str, ...]) -> str:
    known = {category_key(name): name for name in names}
    if not (isinstance(category, str) and category_key(category) in known):
        raise InputError("The category is not one of this survey's.")
    return known[category_key(category)]


@dataclass(frozen=True)
class Ballot:
    """Cards to put in order."""

    deck: Deck
    categories: tuple[str, ...]
    instruction: str

    @classmethod
    def of(cls, study: Study, deck: Deck) -> "Ballot":
        return cls(deck, _categories(study), study.instruction)

    @property
    def code(self) -> str:
        """How its typed codes begin."""
        return self.deck.code

    def response(self, answer: object) -> Response:
        """From the JSON that was sent."""
        if not isinstance(answer, dict):
            raise InputError("An answer is a JSON object with id, category and order.")
        hashed, category = _hashed_id(answer.get("id")), _known_category(answer.get("category"), self.categories)
        order, labels = answer.get("order"), self.deck.labels
        if not (isinstance(order, list) and len(order) == len(labels) and all(label in order for label in labels)):
            raise InputError(f"The order must name each of the {len(labels)} cards once.")
        ranks = ranks_from_groups([[labels.index(label)] for label in order], len(labels))
        return Response(hashed, self.deck.id, category, ranks, "phone")


@dataclass(frozen=True)
class OfferBallot:
    """An offer to sign up to."""

    notice: Notice
    categories: tuple[str, ...]

    @classmethod
    def of(cls, study: Study, asked: Notice | Offer) -> "OfferBallot":
        """A bare offer will do for reading answers. One that is shown needs its notice."""
        return cls(asked if isinstance(asked, Notice) else plain_notice(study, asked), _categories(study))

    @property
    def offer(self) -> Offer:
        return self.notice.offer

    def id_of(self, sent: object) -> str:
        """The same person may answer a later offer too."""
        return _hashed_id(sent, prefix=self.offer.id)

    @property
    def code(self) -> str:
        """How its typed codes begin."""
        return offer_code(self.offer)

    def response(self, answer: object) -> SignUp:
        """From the JSON that was sent. A shift that it leaves out was not asked."""
        if not isinstance(answer, dict):
            raise InputError("An answer is a JSON object with id, category and a_month.")
        hashed, revision = self.id_of(answer.get("id")), answer.get("revision", 0)
        if isinstance(revision, bool) or revision not in range(MOST_REVISIONS + 1):
            raise InputError(f"The revision must be a whole number from 0 to {MOST_REVISIONS}.")
        category = _known_category(answer.get("category"), self.categories)
        a_month, kinds = answer.get("a_month"), [shift.kind for shift in self.offer.shifts]
        if not (isinstance(a_month, dict) and a_month and all(kind in kinds for kind in a_month)):
            raise InputError(f"a_month must give a number for {' or '.join(kinds)}, and for nothing else.")
        if any(isinstance(number, bool) or number not in range(_MOST_A_MONTH + 1) for number in a_month.values()):
            raise InputError(f"Shifts a month must be a whole number from 0 to {_MOST_A_MONTH}.")
        numbers = tuple((kind, int(a_month[kind])) for kind in kinds if kind in a_month)
        return SignUp(
            id=hashed, offer=self.offer.id, category=category, a_month=numbers, source="phone", revision=int(revision)
        )


AnyBallot = Ballot | OfferBallot
