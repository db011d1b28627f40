"""The offer to staff, on one page, with the list of procedures after it. It shows nobody's answers, and no margins.

It is written from agreements alone. So once terms are recorded as agreed, no later input can change it.
"""

from collections.abc import Callable, Iterator

from orcap_app.errors import InputError
from orcap_app.exhibits.inputs.assumptions import why_illustrative
from orcap_app.exhibits.offers.notice import NOT_BINDING, notice_of
from orcap_app.exhibits.offers.offer import DAY_SHIFT, OWN_LIST
from orcap_app.exhibits.plan.picture import Span, spans_chart
from orcap_app.exhibits.plan.shift import days_text, handover_rule, kinds_of_case
from orcap_app.exhibits.rooms.day import promise
from orcap_app.exhibits.table import Table
from orcap_app.planning.inputs import clock_minutes
from orcap_app.planning.logs.agreement import Agreement
from orcap_app.planning.sources import LONGER_LIST, WEEKDAYS, ShiftKind
from orcap_app.report.document import Block, Document, Figure, NewPage, Text, bullets
from orcap_app.report.frame import framed, signatures, to_fill_in
from orcap_app.study.cautions.rest import Hours, short_rests
from orcap_app.study.model import Study
from orcap_app.study.offers.agreement import why_no_terms
from orcap_app.study.offers.drafting import Shifts
from orcap_app.study.recommendation import Recommendation
from orcap_app.wording import NONE, clock, count, hours, label_in_sentence, listed, money, sentence

_PROCEDURES_IN_A_SENTENCE = 4
_AS_BY_DAY = "as on a day list"


def _opens(agreed: Agreement) -> int:
    return clock_minutes(agreed.evening_start)


def _home_by(agreed: Agreement) -> float:
    return _opens(agreed) + agreed.home_by_minutes


def _booked_until(agreed: Agreement) -> float:
    return _opens(agreed) + (agreed.paid_minutes or 0)


def _what_opens(kind: ShiftKind, agreed: Agreement) -> str:
    if agreed.longer_lists:
        return f"{count(agreed.longer_lists, kind.noun)} a week, until {clock(_booked_until(agreed))}"
    rooms = count(agreed.rooms, "operating room") if agreed.rooms else "operating rooms"
    return f"{rooms} on {days_text(kind, agreed.days)}, {agreed.evening_start} to {clock(_home_by(agreed))}"


def _timetabled(shifts: Shifts) -> Shifts:
    return {kind: agreed for kind, agreed in shifts.items() if not agreed.longer_lists}


def _lead(shifts: Shifts, recorded: bool) -> str:
    each = ", and ".join(_what_opens(kind, agreed) for kind, agreed in shifts.items())
    words, own = f"We {'will' if recorded else 'would like to'} open {each}.", _timetabled(shifts)
    if not own:
        return words
    subject = "shift" if own == shifts else listed([kind.noun for kind in own], "or")
    return f"{words} {DAY_SHIFT[next(iter(own.values())).day_shift].replace('It ', f'Each {subject} ')}".strip()


def _span(kind: ShiftKind, agreed: Agreement) -> Span:
    ends = _booked_until(agreed) if agreed.longer_lists else _home_by(agreed)
    return Span(kind, agreed.days or WEEKDAYS, _opens(agreed), ends, agreed.rooms, agreed.longer_lists)


def _week(study: Study, shifts: Shifts) -> Figure:
    weekdays = study.scenario.hospital.weekdays
    spans = [_span(kind, own) for kind, own in shifts.items()]
    opens = clock_minutes(next(iter(shifts.values())).day_start)
    followers = [_opens(own) for kind, own in shifts.items() if kind.follows_day_lists]
    day_lists = opens, min([opens + study.scenario.day_minutes, *followers])
    return Figure((spans_chart("The week", spans, weekdays, day_lists),), 170)


def _promises(study: Study, shifts: Shifts) -> Table:
    def bonus(name: str) -> Callable[[Agreement], str]:
        def say(agreed: Agreement) -> str:
            amount = dict(agreed.bonuses).get(name, 0)
            return money(amount, agreed.currency or study.currency) if amount >= 0.5 else "no bonus"

        return say

    def hourly(agreed: Agreement) -> str:
        after = f" after {agreed.evening_start}" if agreed.longer_lists else ""
        return f"{promise(agreed.pay_premium)} more{after}" if agreed.pay_premium else _AS_BY_DAY

    def starts(agreed: Agreement) -> str:
        return (
            _AS_BY_DAY if agreed.longer_lists else listed([clock(_opens(agreed) + at) for at in agreed.start_minutes])
        )

    def most(agreed: Agreement) -> str:
        return f"what fits by {clock(_booked_until(agreed))}" if agreed.longer_lists else count(agreed.cap, "case")

    def paid(agreed: Agreement) -> str:
        if agreed.longer_lists:
            return f"{agreed.day_start} to {clock(_booked_until(agreed))}"
        return f"{hours(agreed.paid_minutes)}, until {clock(_booked_until(agreed))}" if agreed.paid_minutes else NONE

    first = next(iter(shifts.values()))
    on_time = "Cases that start on time" + (f" ({promise(first.today)} by day)" if first.today else "")
    rows: dict[str, Callable[[Agreement], str]] = {
        "Cases are scheduled at": starts,
        "In one room, at most": most,
        on_time: lambda own: promise(own.reliability),
        "Free to go home, nine days out of ten, by": lambda own: clock(_home_by(own)),
    }
    if first.paid_minutes is not None:
        rows["Paid hours (any more is overtime)"] = paid
        rows["Hourly pay"] = hourly
    rows |= {f"Bonus a shift: {name}": bonus(name) for name, _ in first.bonuses}
    headings = ("", *(kind.label for kind in shifts))
    return Table("What we promise", headings, [(name, *map(say, shifts.values())) for name, say in rows.items()])


def _rest(study: Study, shifts: Shifts) -> Iterator[str]:
    week = [Hours(kind, own.days or kind.days, _opens(own), _home_by(own)) for kind, own in shifts.items()]
    day_start = clock_minutes(next(iter(shifts.values())).day_start)
    return short_rests(week, study.scenario.hospital.weekdays, day_start)


def _cases(shifts: Shifts) -> Iterator[str]:
    if longer := shifts.get(LONGER_LIST):
        yield (
            f"{OWN_LIST.replace('It is', 'A longer list is')} Any list can run past its paid hours. The time for going "
            f"home allows for the fullest; for an ordinary day list it is {longer.ordinary_home_by}."
        )
    plans = {kind: agreed.plan for kind, agreed in _timetabled(shifts).items() if agreed.plan}
    for pool in dict.fromkeys(plan.pool for plan in plans.values()):
        own = {kind: plan for kind, plan in plans.items() if plan.pool == pool}
        words = [sentence(f"{listed([kind.plural for kind in own])} are for {kinds_of_case(pool)}")]
        if len(pool.procedures) > _PROCEDURES_IN_A_SENTENCE:
            words.append("They are listed overleaf.")
        elif pool.procedures:
            words.append(f"These are: {'; '.join(pool.procedures)}.")
        yield " ".join(filter(None, [*words, *(handover_rule(plan.handover, plan.rooms) for plan in own.values())]))


def _procedures(shifts: Shifts) -> Iterator[Block]:
    pools = {kind: own.plan.pool for kind, own in shifts.items() if own.plan}
    pools = {kind: pool for kind, pool in pools.items() if len(pool.procedures) > _PROCEDURES_IN_A_SENTENCE}
    yield from [NewPage()] * bool(pools)
    for kind, pool in pools.items():
        rule = sentence(f"{kind.plural} are for {kinds_of_case(pool)}")
        rule += " In the case log, these procedures usually were." * pool.by_booked_time
        title = f"What may be booked on {kind.plural}"
        yield Table(title, ("Procedure",), [(name,) for name in sorted(pool.procedures)], rule)


def _holding_us_to_it(shifts: Shifts) -> list[str]:
    own = _timetabled(shifts)
    of_timetables = _keeping_the_timetable(next(iter(own.values()))) if own else []
    of_longer_lists = (
        "An audit of the case log checks when the longer lists ended, and says kept, broken or too early to tell."
    )
    if own == shifts:
        return of_timetables
    whose = listed([kind.label for kind in own])
    return [*(f"{whose}: {label_in_sentence(words)}" for words in of_timetables), of_longer_lists]


def _keeping_the_timetable(agreed: Agreement) -> list[str]:
    grace, planned = count(agreed.grace_minutes, "minute"), agreed.plan is not None
    first = "The promise covers every case after the first."
    if agreed.promises_handover:
        first = f"An evening's first case is on time if its room is ready within {grace} of its start."
    checks = "the starts" + ", the finish and the kinds of case" * planned
    return [
        "The gaps between cases are protected. No case is added beyond the most that is agreed, and no start is moved "
        "earlier to fit one in.",
        f"A case is on time if the patient is in the room within {grace} of the scheduled start. {first}",
        f"A one-page audit of the case log checks {checks}, and says kept, broken or too early to tell. The promise is "
        "also broken if more than one list in ten was not booked as agreed.",
    ]


def _what_next(study: Study) -> Table:
    printing = study.printing
    how = printing.how_to_sign_up or "Say how many of these a month you would work, on your phone or on paper."
    rows = [
        ("The shifts start", to_fill_in(printing.start_date)),
        ("To sign up", how),
        ("If you say yes", NOT_BINDING),
        ("Questions to", to_fill_in(printing.contact)),
    ]
    return Table("What happens next", ("", ""), rows)


def staff_offer(answer: Recommendation) -> Document:
    if answer.proposal is None:
        raise InputError(why_no_terms(answer))
    study, shifts, notice = answer.study, answer.proposal.shifts, notice_of(answer, answer.proposal)
    blocks: list[Block] = [
        *(Text(caution, "warning") for caution in notice.cautions),
        Text(_lead(shifts, recorded=answer.proposal.outcome is None), "lead"),
        _week(study, shifts),
        _promises(study, shifts),
        *map(Text, _rest(study, shifts)),
        *map(Text, _cases(shifts)),
        Text("How you can hold us to it", "subheading"),
        *bullets(_holding_us_to_it(shifts)),
        _what_next(study),
        *(Text(words, "caption") for words in why_illustrative(study, for_staff=True)),
        *([signatures("For the hospital", "For the staff")] if notice.can_be_signed else []),
        *_procedures(shifts),
    ]
    return framed(study, notice.title, blocks, notice.made_up, one_page=True, caveat=notice.standing)
