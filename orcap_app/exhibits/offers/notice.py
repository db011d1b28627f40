"""What staff are told beside an offer's terms. The printed offer, the sheets, the screen and phones all say this."""

from dataclasses import dataclass, replace

from orcap_app.exhibits.offers.agreement import differences
from orcap_app.exhibits.offers.years_ahead import not_needed_yet, years_ahead
from orcap_app.exhibits.plan.shift import hours_of, what_opens
from orcap_app.planning.logs.agreement import Agreement
from orcap_app.progress import Progress, unwatched
from orcap_app.study.cautions.general import PROVISIONAL, illustrative, mark_words
from orcap_app.study.model import Study
from orcap_app.study.offers.offer import Offer
from orcap_app.study.offers.proposal import Proposal
from orcap_app.study.recommendation import Recommendation, recommend
from orcap_app.wording import count, listed, long_date

NOT_BINDING = "Your answer does not bind you: it has no name on it, so nobody is rostered from it."
_TOO_FEW = "On the answers so far, too few staff would work these shifts. They go ahead only if more say yes."
_NOT_RECOMMENDED = "Draft, not recommended"


@dataclass(frozen=True)
class Notice:
    offer: Offer
    title: str
    start: str
    contact: str
    made_up: str
    """What is only an example, if anything is."""
    standing: str = ""
    """Such as “Agreed on 2 March 2026”."""
    cautions: tuple[str, ...] = ()
    can_be_signed: bool = True

    @property
    def mark(self) -> str:
        return mark_words(self.standing, self.made_up)

    @property
    def practical(self) -> tuple[str, str, str]:
        """Whether an answer binds, when the shifts start and whom to ask."""
        start = f"The shifts start: {self.start}" if self.start else "No start date has been set"
        contact = f"Questions to: {self.contact}" if self.contact else "Put any question to whoever gave you this"
        return NOT_BINDING, f"{start.rstrip('.')}.", f"{contact.rstrip('.')}."


def _shifts_named(offer: Offer) -> str:
    return listed([shift.kind.plural for shift in offer.shifts])


def plain_notice(study: Study, offer: Offer) -> Notice:
    """All that can be said without a plan."""
    printing = study.printing
    title = f"Our offer for {_shifts_named(offer)}"
    return Notice(offer, title, printing.start_date.strip(), printing.contact.strip(), illustrative(study))


def _stopped_by_the_answers(answer: Recommendation) -> bool:
    if answer.recommended or not answer.answers_that_count:
        return False
    return bool(answer.unstaffed) or (answer.planned is not None and answer.wanted.recommended)


def _why_a_draft(answer: Recommendation) -> str:
    """It gives none of the verdict's money."""
    if _stopped_by_the_answers(answer):
        return _TOO_FEW
    outcome, words = answer.outcome, "This draft is not recommended, and is not an offer."
    if answer.unstaffed:
        return f"{words} Too few staff would work it."
    rooms = outcome.chosen.built_rooms if answer.planned else outcome.shift_rooms if answer.decision.pays else 0
    instead = f"The plan is to build {count(rooms, 'room')} instead." if rooms else "The plan has no such shift."
    return f"{words} {instead}"


def _what_the_answers_leave(answer: Recommendation) -> str:
    shifts = [each.outcome.shift for each in answer.first_week if each.outcome.shift]
    each = [f"{what_opens(shift)}, {hours_of(shift)}" for shift in shifts]
    return f"On the answers so far, the plan has only {', and '.join(each)}."


def _beside_agreed_terms(answer: Recommendation, agreed: Agreement) -> list[str]:
    """Their forecast is the one of that day. For terms that have none, a plan that still holds them gives the start."""
    differs = differences(answer, beside_the_terms=True)
    if _stopped_by_the_answers(answer):
        return [*differs, _TOO_FEW]
    if agreed.forecast:
        return [*differs, f"The forecast when these terms were agreed: {agreed.forecast}"]
    return differs or not_needed_yet(answer)


def notice_of(answer: Recommendation, proposal: Proposal) -> Notice:
    notice, offered = plain_notice(answer.study, proposal.offer), proposal.outcome
    if offered is None:
        agreed = next(iter(proposal.shifts.values()))
        standing = f"Agreed on {long_date(agreed.agreed_on)}" if agreed.agreed_on else "Agreed"
        return replace(notice, standing=standing, cautions=tuple(_beside_agreed_terms(answer, agreed)))
    cautions = differences(answer)
    if not answer.recommended:
        cautions.append(_why_a_draft(answer))
        title = f"A draft offer for {_shifts_named(proposal.offer)}"
        return replace(notice, title=title, standing=_NOT_RECOMMENDED, cautions=tuple(cautions), can_be_signed=False)
    if offered is not answer.outcome:
        cautions.append(_what_the_answers_leave(answer))
    cautions += years_ahead(answer)
    standing = PROVISIONAL if answer.provisional else ""
    return replace(notice, standing=standing, cautions=tuple(cautions), can_be_signed=offered is answer.outcome)


def present_notice(study: Study, progress: Progress = unwatched) -> Notice | None:
    """Of the study's one offer. None where there is no shift to offer."""
    answer = recommend(study, progress, allow_provisional=True).for_print()
    return notice_of(answer, answer.proposal) if answer.proposal else None
