"""An offer in the words that staff are asked it in, on every medium."""

from collections import Counter
from collections.abc import Collection, Iterable

from orcap_app.exhibits.plan.shift import days_of
from orcap_app.exhibits.rooms.day import promise
from orcap_app.exhibits.table import Table
from orcap_app.planning.sources import LONGER_LIST, ShiftKind
from orcap_app.study.offers.offer import DayShift, Offer, OfferedShift, SignUp
from orcap_app.wording import clock, count, in_sentence, listed, money, number, sentence
from survey.rankings import Source

TITLE = "Would you work these shifts?"
SIGN_UP_STORED = "Your category, your answer and how you gave it are stored. Your name is not."
QUESTION = "How many of these a month would you work?"
_SOURCES: dict[Source, str] = {"screen": "On screen", "phone": "Phone", "paper": "Paper"}
DAY_SHIFT: dict[DayShift, str] = {
    "unstated": "",
    "replaced": "It replaces one of your day shifts.",
    "kept": "It comes on top of your day shifts.",
}
OWN_LIST = "It is your own day list, with the same team and the same kinds of case."
_DAY_SHIFT_IN_BRIEF = {"replaced": "in place of a day shift", "kept": "on top of day shifts"}


def _when(shift: OfferedShift) -> str:
    if shift.booked_until:
        return f"{days_of(shift)}, until {clock(shift.booked_until)}"
    return f"{days_of(shift)}, {clock(shift.opens)} to {clock(shift.home_by)}"


def shift_title(shift: OfferedShift) -> str:
    return sentence(_when(shift)).removesuffix(".")


def pay_words(offer: Offer, shift: OfferedShift, category: str) -> str:
    bonus = (
        f"a bonus of {money(shift.bonus(category), offer.currency)} a shift" if shift.bonus(category) else "no bonus"
    )
    if shift.pay_premium is None:
        return sentence(bonus)
    hourly = "Your usual hourly pay" + (f" plus {promise(shift.pay_premium)}" if shift.pay_premium else "")
    if shift.booked_until:
        hourly += f" from {clock(shift.opens)} to {clock(shift.booked_until)}, overtime after that"
    return f"{hourly}, {'and' if shift.bonus(category) else 'with'} {bonus}."


def terms_in_brief(offer: Offer, shift: OfferedShift, categories: Collection[str] | None = None) -> str:
    """A shift's terms, to go inside a sentence. The bonuses are those of these categories, or of all."""
    paid = [
        f"{money(bonus, offer.currency)} for {in_sentence(name)}"
        for name, bonus in shift.bonuses
        if bonus and (categories is None or name in categories)
    ]
    terms = [f"{promise(shift.reliability)} on time"]
    if shift.pay_premium:
        terms.append(f"hourly pay plus {promise(shift.pay_premium)}")
    terms.append(f"a bonus of {listed(paid)}" if paid else "no bonus")
    terms += [] if shift.booked_until else filter(None, [_DAY_SHIFT_IN_BRIEF.get(offer.day_shift)])
    return f"{_when(shift)} ({', '.join(terms)})"


def answer_words(a_month: Iterable[tuple[ShiftKind, int]]) -> str:
    """A person's answer said back to them, such as “2 evenings and no Saturdays a month”."""
    return (
        listed(
            [
                count(number, kind.noun) if number or kind == LONGER_LIST else f"no {kind.plural}"
                for kind, number in a_month
            ]
        )
        + " a month"
    )


def shift_lines(offer: Offer, shift: OfferedShift, category: str) -> list[str]:
    """What follows the title, for one category."""
    lines = (
        pay_words(offer, shift, category),
        f"{promise(shift.reliability)} of cases start on time. Nine shifts in ten end by {clock(shift.home_by)}.",
        OWN_LIST if shift.booked_until else DAY_SHIFT[offer.day_shift],
    )
    return [line for line in lines if line]


def asked_categories(offer: Offer) -> list[str]:
    """Those whose pay the offer states."""
    return list(dict.fromkeys(name for shift in offer.shifts for name, _ in shift.bonuses))


def offer_code(offer: Offer) -> str:
    """A short name to print on sheets."""
    return offer.id[:4].upper()


def terms_table(offer: Offer) -> Table:
    rows = [
        (shift_title(shift), name, pay_words(offer, shift, name))
        for shift in offer.shifts
        for name in asked_categories(offer)
    ]
    has_own_shifts = not all(shift.booked_until for shift in offer.shifts)
    return Table(
        f"Offer {offer_code(offer)}",
        ("Shift", "Category", "Pay"),
        rows,
        DAY_SHIFT[offer.day_shift] if has_own_shifts else "",
    )


def answered_table(offer: Offer, sign_ups: Iterable[SignUp]) -> Table:
    """How many have answered, and not what they said."""
    counts = Counter((each.category, each.source) for each in sign_ups if each.offer == offer.id)
    totals = Counter(name for name, _ in counts.elements())
    rows = [
        (name, *(number(counts[name, source]) for source in _SOURCES), number(totals[name]))
        for name in dict.fromkeys([*asked_categories(offer), *totals])
    ]
    return Table("Answers so far", ("Category", *_SOURCES.values(), "Answered"), rows)
