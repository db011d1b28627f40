"""The ranking page as one piece of HTML, with nothing to fetch."""

import base64
import hashlib

from jinja2 import Environment, StrictUndefined

from orcap_app.exhibits.deck import card_lines
from orcap_app.phones.ballot import Ballot
from orcap_app.phones.codes import DIGITS, category_digits, order_digits
from orcap_app.shipped import RESOURCES


def _resource(name: str) -> str:
    return (RESOURCES / "phone" / name).read_text(encoding="utf-8")


def _only(source: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(source.encode()).digest()).decode()}'"


def ranking_page(ballot: Ballot, served: bool) -> str:
    """A page that is not `served` sends nothing, and ends with a code."""
    deck, style, script = ballot.deck, _resource("page.css"), _resource("page.js")
    digits = category_digits(ballot.categories)
    survey = {
        "served": served,
        "deck": deck.id,
        "instruction": ballot.instruction,
        "categories": [{"name": name, "digits": digits[name]} for name in ballot.categories],
        "cards": [{"label": card.label, "lines": card_lines(deck, card)} for card in deck.cards],
        "code": {"digits": DIGITS, "deck": deck.code, "orderDigits": order_digits(len(deck.cards))},
    }
    policy = f"default-src 'none'; style-src {_only(style)}; script-src {_only(script)}; img-src data:; base-uri 'none'"
    template = Environment(autoescape=True, undefined=StrictUndefined).from_string(_resource("page.html"))
    return template.render(survey=survey, style=style, script=script, policy=policy + "; connect-src 'self'" * served)
