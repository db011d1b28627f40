"""Fast entry of paper sign-up sheets: type the circled numbers, press Enter."""

import re
import uuid

from orcap_app.errors import InputError
from orcap_app.exhibits.offers.offer import answer_words, asked_categories, offer_code
from orcap_app.study.offers.offer import Offer, SignUp
from orcap_app.ui.session import Session
from orcap_app.ui.tabs.survey.answer_entry import AnswerEntry
from orcap_app.ui.widgets.basics import Choice, StudyLine, button, column, label, row


def _how_to_type(offer: Offer) -> str:
    names = ", then a space, then of ".join(shift.kind.plural for shift in offer.shifts)
    return f"type the number of {names}"


def _read(text: str, offer: Offer, category: str) -> SignUp:
    typed = text.replace(",", " ").replace(";", " ").split()
    if len(typed) != len(offer.shifts) or not all(re.fullmatch("[0-9]{1,3}", each) for each in typed):
        raise InputError(_how_to_type(offer))
    a_month = []
    for shift, number in zip(offer.shifts, map(int, typed), strict=True):
        if number > shift.most_a_month:
            raise InputError(f"a month has at most {shift.most_a_month} of these {shift.kind.plural}")
        a_month.append((shift.kind, number))
    return SignUp(id=uuid.uuid4().hex, offer=offer.id, category=category, a_month=tuple(a_month), source="paper")


class SheetEntry(AnswerEntry):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._offers: dict[str, Offer] = {}
        self._followed = self._last_issued = ""
        self._which = Choice("Offer of the sheet")
        self._which.activated.connect(self._follow_offer)
        self._last: SignUp | None = None
        self._category = Choice("Category of the sheet")
        self._numbers = StudyLine(placeholderText="What is circled; then Enter")
        self._numbers.setAccessibleName("Shifts a month")
        self._take_back = button("Take it back", self._withdraw, "link")
        self._take_back.hide()
        top = row(label("Offer", wrap=False), self._which, label("Category", wrap=False), self._category)
        foot = row(self.status, self._take_back)
        self.setLayout(column(top, self._numbers, foot, spacing=4))
        top.setStretch(3, 1)
        foot.setStretch(0, 1)
        self._numbers.returnPressed.connect(self._record)

    def _offer(self) -> Offer:
        return self._offers[self._which.value]

    def follow(self, present: Offer) -> None:
        """Sheets may come back after the terms have moved, so it turns only to an offer that is newly put to staff."""
        issued = self._session.study.offers
        newly_issued = issued[-1] if issued and issued[-1].id != self._last_issued else None
        self._offers = {offer.id: offer for offer in (*reversed(issued), present)}
        self._which.offer((key, offer_code(offer)) for key, offer in self._offers.items())
        if newly_issued:
            self._last_issued = newly_issued.id
            self._which.pick(newly_issued.id)
        self._follow_offer()

    def _follow_offer(self) -> None:
        offer = self._offer()
        self._category.offer((name, name) for name in asked_categories(offer))
        if offer.id != self._followed:
            self._followed = offer.id
            self._take_back.hide()
            self._say(f"For each sheet of offer {offer_code(offer)}, {_how_to_type(offer)}.")

    def _record(self) -> None:
        self._take_back.hide()
        try:
            answer = _read(self._numbers.text(), self._offer(), self._category.value)
            self._session.record_sign_ups([answer], [self._offer()])
        except InputError as error:
            self._refuse(error)
            return
        self._last = answer
        self._numbers.clear()
        self._take_back.show()
        self._confirm(f"Recorded: {answer.category}, {answer_words(answer.a_month)}.")

    def _withdraw(self) -> None:
        assert self._last is not None
        self._session.withdraw(self._last)
        self._take_back.hide()
        self._numbers.setFocus()
        self._confirm("That sheet is taken back. Type it again.")
