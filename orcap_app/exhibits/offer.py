"""An offer in the words that staff are asked it in, on every medium."""

from orcap_app.exhibits.day import promise
from orcap_app.exhibits.shift import days_of
from orcap_app.study.offers import DayShift, Offer, OfferedShift
from orcap_app.wording import clock, money, sentence

QUESTION = "How many of these a month would you work?"
DAY_SHIFT: dict[DayShift, str] = {
    "unstated": "",
    "replaced": "It replaces one of your day shifts.",
    "kept": "It comes on top of your day shifts.",
}


def shift_title(shift: OfferedShift) -> str:
    return sentence(f"{days_of(shift)}, {clock(shift.opens)} to {clock(shift.home_by)}").removesuffix(".")


def pay_words(offer: Offer, shift: OfferedShift, category: str) -> str:
    bonus, hourly = dict(shift.bonuses).get(category, 0), "Your usual hourly pay"
    hourly += f" plus {promise(shift.pay_premium)}" if shift.pay_premium else ""
    return f"{hourly}, and a bonus of {money(bonus, offer.currency)} a shift." if bonus else f"{hourly}, with no bonus."


def shift_lines(offer: Offer, shift: OfferedShift, category: str) -> list[str]:
    """What follows the title, for one category."""
    lines = (
        pay_words(offer, shift, category),
        f"{promise(shift.reliability)} of cases start on time, and it ends by then on nine days in ten.",
        DAY_SHIFT[offer.day_shift],
    )
    return [line for line in lines if line]
