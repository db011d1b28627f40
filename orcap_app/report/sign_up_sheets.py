"""The offer on paper: a sheet for each category, which shows only that category's pay."""

from orcap_app.exhibits.offers import offer as words
from orcap_app.report.document import Block, Document, NewPage, Text, Tiles
from orcap_app.report.frame import framed
from orcap_app.study.model import Study
from orcap_app.study.offers.offer import Offer, OfferedShift

_NUMBERS_A_ROW = 8


def _numbers_to_circle(shift: OfferedShift) -> list[Block]:
    """A circle leaves no handwriting to know a person by."""
    cells = [(str(number), "" if number else "none") for number in range(shift.most_a_month + 1)]
    cells += [("", "")] * (-len(cells) % _NUMBERS_A_ROW)
    return [Tiles(cells[at : at + _NUMBERS_A_ROW]) for at in range(0, len(cells), _NUMBERS_A_ROW)]


def _sheet(offer: Offer, category: str) -> list[Block]:
    blocks: list[Block] = [
        Text(words.TITLE, "title"),
        Text(f"For {category} · offer {words.offer_code(offer)}", "lead"),
        Text(f"Do not write your name. {words.SIGN_UP_STORED}", "lead"),
    ]
    for shift in offer.shifts:
        blocks += [
            Text(words.shift_title(shift), "heading"),
            *(Text(line, "lead") for line in words.shift_lines(offer, shift, category)),
            Text(f"{words.QUESTION} Circle one number.", "subheading"),
            *_numbers_to_circle(shift),
        ]
    return blocks


def sign_up_sheets(study: Study, offer: Offer) -> Document:
    blocks = [block for name in words.asked_categories(offer) for block in (NewPage(), *_sheet(offer, name))]
    return framed(study, f"Sign-up sheets, offer {words.offer_code(offer)}", blocks[1:], titled=False)
