"""The page of a ballot as one piece of HTML, with nothing to fetch."""

import base64
import hashlib
from typing import Any

from jinja2 import Environment, FunctionLoader, StrictUndefined

from orcap_app.exhibits.offers.offer import QUESTION, answer_words, shift_lines, shift_title
from orcap_app.exhibits.survey.deck import card_lines
from orcap_app.phones import codes
from orcap_app.phones.ballot import AnyBallot, Ballot, OfferBallot
from orcap_app.shipped import RESOURCES


def _resource(name: str) -> str:
    return (RESOURCES / "phone" / name).read_text(encoding="utf-8")


def _only(source: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(source.encode()).digest()).decode()}'"


def _cards(ballot: Ballot) -> dict[str, Any]:
    deck = ballot.deck
    return {
        "id": deck.id,
        "instruction": ballot.instruction,
        "cards": [{"label": card.label, "lines": card_lines(deck, card)} for card in deck.cards],
        "code": {"orderDigits": codes.order_digits(len(deck.cards)), "randomDigits": codes.RANKING_RANDOM},
    }


def _shifts(ballot: OfferBallot) -> dict[str, Any]:
    shifts = [
        {
            "kind": shift.kind,
            "title": shift_title(shift),
            "said": [answer_words([(shift.kind, number)]) for number in range(shift.most_a_month + 1)],
            "most": shift.most_a_month,
            "lines": [shift_lines(ballot.offer, shift, name) for name in ballot.categories],
        }
        for shift in ballot.offer.shifts
    ]
    code = {"kinds": codes.kinds_in_code(ballot.offer), "randomDigits": codes.SIGN_UP_RANDOM}
    notice = ballot.notice
    told = {"title": notice.title, "mark": notice.mark, "cautions": notice.cautions, "practical": notice.practical}
    return {"id": ballot.offer.id, "question": QUESTION, "shifts": shifts, "code": code, **told}


def ranking_page(ballot: AnyBallot, served: bool) -> str:
    """For either kind of ballot. A page that is not `served` sends nothing, and ends with a code."""
    form, survey = ("ranking", _cards(ballot)) if isinstance(ballot, Ballot) else ("offer", _shifts(ballot))
    digits = codes.category_digits(ballot.categories)
    survey |= {"served": served, "categories": [{"name": name, "digits": digits[name]} for name in ballot.categories]}
    survey["code"] |= {"digits": codes.DIGITS, "start": ballot.code}
    style, script = _resource("page.css"), _resource("page.js") + _resource(f"{form}.js")
    policy = f"default-src 'none'; style-src {_only(style)}; script-src {_only(script)}; img-src data:; base-uri 'none'"
    templates = Environment(loader=FunctionLoader(_resource), autoescape=True, undefined=StrictUndefined)
    return templates.get_template(f"{form}.html").render(
        survey=survey, style=style, script=script, policy=policy + "; connect-src 'self'" * served
    )
