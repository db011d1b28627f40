"""What a phone is shown, and what counts as an answer to it."""

import hashlib
from dataclasses import dataclass

from orcap_app.errors import InputError
from orcap_app.study.model import Study
from survey.cards import Deck
from survey.names import category_key
from survey.rankings import Response, ranks_from_groups

_LONGEST_ID = 200


@dataclass(frozen=True)
class Ballot:
    """It is all that leaves the laptop, so it holds nothing else of the study."""

    deck: Deck
    categories: tuple[str, ...]
    instruction: str

    @classmethod
    def of(cls, study: Study, deck: Deck) -> "Ballot":
        if not study.scenario.category:
            raise InputError("The study has no category of staff yet. Add one under Survey > Prepare.")
        return cls(deck, tuple(category.name for category in study.scenario.category), study.instruction)

    def response(self, answer: object) -> Response:
        """From the JSON that was sent. Nothing of it is kept as it came, so it cannot carry a name into the study."""
        if not isinstance(answer, dict):
            raise InputError("An answer is a JSON object with id, category and order.")
        code, category, order = answer.get("id"), answer.get("category"), answer.get("order")
        if not (isinstance(code, str) and 0 < len(code) <= _LONGEST_ID):
            raise InputError(f"The id must be text of 1 to {_LONGEST_ID} characters.")
        known = {category_key(name): name for name in self.categories}
        if not (isinstance(category, str) and category_key(category) in known):
            raise InputError("The category is not one of this survey's.")
        labels = self.deck.labels
        if not (isinstance(order, list) and len(order) == len(labels) and all(label in order for label in labels)):
            raise InputError(f"The order must name each of the {len(labels)} cards once.")
        return Response(
            hashlib.sha256(code.encode(errors="surrogatepass")).hexdigest()[:32],
            self.deck.id,
            known[category_key(category)],
            ranks_from_groups([[labels.index(label)] for label in order], len(labels)),
            "phone",
        )
