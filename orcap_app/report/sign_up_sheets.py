"""The offer on paper: a sheet for each category, which shows only that category's pay."""

from orcap_app.exhibits.offers import offer as words
from orcap_app.exhibits.offers.notice import Notice
from orcap_app.report.document import Block, Document, NewPage, Text, Tiles
from orcap_app.report.frame import framed
from orcap_app.study.model import Study
from orcap_app.study.offers.offer import OfferedShift

_NUMBERS_A_ROW = 8


def _numbers_to_circle(shift: OfferedShift) -> list[Block]:
    """A circle leaves no handwriting to know a person by."""
    cells = [(str(number), "" if number else "none") for number in range(shift.most_a_month + 1)]
    cells += [("", "")] * (-len(cells) % _NUMBERS_A_ROW)
    return [Tiles(cells[at : at + _NUMBERS_A_ROW]) for at in range(0, len(cells), _NUMBERS_A_ROW)]


def _sheet(notice: Notice, category: str) -> list[Block]:
    offer = notice.offer
    blocks: list[Block] = [
        Text(notice.title, "title"),
        Text(f"For {category} · offer {words.offer_code(offer)}", "lead"),
        *(Text(caution, "warning") for caution in notice.cautions),
        Text(f"Do not write your name. {words.SIGN_UP_STORED}"),
        Text(" ".join(notice.practical)),
    ]
    for shift in offer.shifts:
        blocks += [
            Text(words.shift_title(shift), "heading"),
            *(Text(line, "lead") for line in words.shift_lines(offer, shift, category)),
            Text(f"{words.QUESTION} Circle one number. To change it, cross it out.", "subheading"),
            *_numbers_to_circle(shift),
        ]
    return blocks


def sign_up_sheets(study: Study, notice: Notice) -> Document:
    blocks = [block for name in words.asked_categories(notice.offer) for block in (NewPage(), *_sheet(notice, name))]
    title = f"Sign-up sheets, offer {words.offer_code(notice.offer)}"
    return framed(study, title, blocks[1:], notice.made_up, titled=False, caveat=notice.standing)
