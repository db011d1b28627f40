"""The offer to staff, on one page, with the list of procedures after it. It shows nobody's answers, and no margins.

It is written from agreements alone. So once terms are recorded as agreed, no later input can change it.
"""

from collections.abc import Callable, Iterable, Iterator

from orcap_app.exhibits.inputs.assumptions import why_illustrative
from orcap_app.exhibits.offers.agreement import differences
from orcap_app.exhibits.offers.offer import DAY_SHIFT
from orcap_app.exhibits.plan.picture import Span, spans_chart
from orcap_app.exhibits.plan.shift import days_text, handover_rule, kinds_of_case
from orcap_app.exhibits.rooms.day import promise
from orcap_app.exhibits.table import Table
from orcap_app.planning.inputs import clock_minutes
from orcap_app.planning.logs.agreement import Agreement
from orcap_app.planning.sources import WEEKDAYS, ShiftKind
from orcap_app.report.document import Block, Document, Figure, NewPage, Text, bullets
from orcap_app.report.frame import PROVISIONAL, framed, signatures, to_fill_in
from orcap_app.study.cautions.general import illustrative
from orcap_app.study.model import Study
from orcap_app.study.offers.agreement import agreement_of
from orcap_app.study.recommendation import Recommendation
from orcap_app.wording import NONE, clock, count, hours, listed, long_date, money, sentence

_PROCEDURES_IN_A_SENTENCE = 4
_NOT_RECOMMENDED = "Draft, not recommended"

Agreed = dict[ShiftKind, Agreement]


def _plural(kinds: Iterable[ShiftKind]) -> str:
    return listed([kind.plural for kind in kinds])


def _opens(agreed: Agreement) -> int:
    return clock_minutes(agreed.evening_start)


def _home_by(agreed: Agreement) -> float:
    return _opens(agreed) + agreed.home_by_minutes


def _lead(shifts: Agreed, recorded: bool) -> str:
    each = [
        f"{count(agreed.rooms, 'operating room') if agreed.rooms else 'operating rooms'} on "
        f"{days_text(kind, agreed.days)}, {agreed.evening_start} to {clock(_home_by(agreed))}"
        for kind, agreed in shifts.items()
    ]
    words = f"We {'will' if recorded else 'would like to'} open {', and '.join(each)}."
    return f"{words} {DAY_SHIFT[next(iter(shifts.values())).day_shift].replace('It ', 'Each shift ')}".strip()


def _week(study: Study, shifts: Agreed) -> Figure:
    spans = [Span(kind, own.days or WEEKDAYS, _opens(own), _home_by(own), own.rooms) for kind, own in shifts.items()]
    opens = clock_minutes(next(iter(shifts.values())).day_start)
    ends = min((_opens(own) for kind, own in shifts.items() if kind.follows_day_lists), default=opens + 8 * 60)
    day_end = study.scenario.hospital.day_end
    return Figure(
        (spans_chart("The week", spans, (opens, min(ends, clock_minutes(day_end)) if day_end else ends)),), 170
    )


def _promises(study: Study, shifts: Agreed) -> Table:
    def bonus(name: str) -> Callable[[Agreement], str]:
        def say(agreed: Agreement) -> str:
            amount = dict(agreed.bonuses).get(name, 0)
            return money(amount, agreed.currency or study.currency) if amount >= 0.5 else "no bonus"

        return say

    def hourly(agreed: Agreement) -> str:
        return f"{promise(agreed.pay_premium)} more" if agreed.pay_premium else "as by day"

    first = next(iter(shifts.values()))
    on_time = "Cases that start on time" + (f" ({promise(first.today)} by day)" if first.today else "")
    rows: dict[str, Callable[[Agreement], str]] = {
        "Cases are scheduled at": lambda own: listed([clock(_opens(own) + at) for at in own.start_minutes]),
        "In one room, at most": lambda own: count(own.cap, "case"),
        on_time: lambda own: promise(own.reliability),
        "Free to go home, nine days out of ten, by": lambda own: clock(_home_by(own)),
    }
    if first.paid_minutes is not None:
        rows["Paid for at least; later work is overtime"] = lambda own: (
            hours(own.paid_minutes) if own.paid_minutes else NONE
        )
        rows["Hourly pay"] = hourly
    rows |= {f"Bonus a shift: {name}": bonus(name) for name, _ in first.bonuses}
    headings = ("", *(kind.label for kind in shifts))
    return Table("What we promise", headings, [(name, *map(say, shifts.values())) for name, say in rows.items()])


def _cases(shifts: Agreed) -> Iterator[str]:
    plans = {kind: agreed.plan for kind, agreed in shifts.items() if agreed.plan}
    for pool in dict.fromkeys(plan.pool for plan in plans.values()):
        own = {kind: plan for kind, plan in plans.items() if plan.pool == pool}
        words = [sentence(f"{_plural(own)} are for {kinds_of_case(pool)}")]
        if len(pool.procedures) > _PROCEDURES_IN_A_SENTENCE:
            words.append("They are listed overleaf.")
        elif pool.procedures:
            words.append(f"These are: {'; '.join(pool.procedures)}.")
        yield " ".join(filter(None, [*words, *(handover_rule(plan.handover, plan.rooms) for plan in own.values())]))


def _procedures(shifts: Agreed) -> Iterator[Block]:
    pools = {kind: own.plan.pool for kind, own in shifts.items() if own.plan}
    pools = {kind: pool for kind, pool in pools.items() if len(pool.procedures) > _PROCEDURES_IN_A_SENTENCE}
    yield from [NewPage()] * bool(pools)
    for kind, pool in pools.items():
        rule = sentence(f"{kind.plural} are for {kinds_of_case(pool)}")
        rule += " In the case log, these procedures usually were." * pool.by_booked_time
        title = f"What may be booked on {kind.plural}"
        yield Table(title, ("Procedure",), [(name,) for name in sorted(pool.procedures)], rule)


def _holding_us_to_it(shifts: Agreed) -> list[str]:
    agreed = next(iter(shifts.values()))
    grace, planned = count(agreed.grace_minutes, "minute"), agreed.plan is not None
    first = "The promise covers every case after the first."
    if agreed.promises_handover:
        first = f"An evening's first case is on time if its room is ready within {grace} of its start."
    checks = "the starts" + ", the finish and the kinds of case" * planned
    return [
        "The buffers are protected. No case is added beyond the cap, and no start is moved earlier to fit one in.",
        f"A case is on time if the patient is in the room within {grace} of the scheduled start. {first}",
        f"A one-page audit of the case log checks {checks}, and says kept, broken or too early to tell. It lists every "
        "list that was not booked as agreed, and more than one in ten of those breaks the promise.",
    ]


def _what_next(study: Study) -> Table:
    printing = study.printing
    rows = [
        ("The shifts start", to_fill_in(printing.start_date)),
        (
            "To sign up",
            printing.how_to_sign_up or "Say how many of these a month you would work, on your phone or on paper.",
        ),
        ("Questions to", to_fill_in(printing.contact)),
    ]
    return Table("What happens next", ("", ""), rows)


def staff_offer(answer: Recommendation) -> Document:
    study, recorded = answer.study, answer.study.agreements
    shifts = recorded or {each.kind: agreement_of(each) for each in answer.first_week or [answer]}
    names = _plural(shifts)
    title, caveat, notes = f"Our offer for {names}", PROVISIONAL * answer.provisional, differences(answer)
    if recorded:
        agreed_on = next(iter(shifts.values())).agreed_on
        caveat = f"Agreed on {long_date(agreed_on)}" if agreed_on else "Agreed"
    elif not answer.recommended:
        title, caveat = f"A draft offer for {names}", _NOT_RECOMMENDED
        notes.append(f"This draft is not recommended, and is not an offer. {_advice(answer)}")
    elif (year := answer.outcome.starts_in_year) > 1:
        notes.append(f"These shifts are not needed until year {year} of the plan.")
    blocks: list[Block] = [
        *(Text(note, "warning") for note in notes),
        Text(_lead(shifts, bool(recorded)), "lead"),
        _week(study, shifts),
        _promises(study, shifts),
        *map(Text, _cases(shifts)),
        Text("How you can hold us to it", "subheading"),
        *bullets(_holding_us_to_it(shifts)),
        _what_next(study),
        *(Text(words, "caption") for words in why_illustrative(study, for_staff=True)),
        *([signatures("For the hospital", "For the staff")] if caveat != _NOT_RECOMMENDED else []),
        *_procedures(shifts),
    ]
    return framed(study, title, blocks, illustrative(study), one_page=True, caveat=caveat)


def _advice(answer: Recommendation) -> str:
    """What is recommended instead, with none of the verdict's money."""
    if answer.unstaffed:
        return "Too few staff would work it."
    outcome = answer.outcome
    rooms = outcome.chosen.built_rooms if answer.planned else outcome.shift_rooms if answer.decision.pays else 0
    return f"The plan is to build {count(rooms, 'room')} instead." if rooms else "The plan has no such shift."
