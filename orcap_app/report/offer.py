"""The offer to staff, on one page, with the list of procedures after it. It shows nobody's answers, and no margins."""

from collections.abc import Iterator

from orcap_app.exhibits.assumptions import why_illustrative
from orcap_app.exhibits.day import day_chart, promise, timetable
from orcap_app.exhibits.shift import handover_rule, kinds_of_case, shift_chart
from orcap_app.exhibits.table import Table
from orcap_app.planning.inputs import Pool
from orcap_app.planning.logs.agreement import Agreement
from orcap_app.planning.rooms.day import Day
from orcap_app.report.document import Block, Document, Figure, NewPage, Text, Tiles, bullets
from orcap_app.report.frame import framed
from orcap_app.study.agreement import agreement_of
from orcap_app.study.cautions import illustrative
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.volunteers import evenings_each
from orcap_app.wording import Shown, clock, count, hours, money, percent

_PROCEDURES_IN_A_SENTENCE = 4


def _pay(answer: Recommendation, agreed: Agreement, day: Day) -> Iterator[Block]:
    currency, need = answer.study.currency, answer.study.scenario.need
    pay = [(name, money(bonus, currency) if bonus >= 0.5 else Shown("no bonus", 0)) for name, bonus in agreed.bonuses]
    words = f"Regular hours run to {clock(day.opens + day.point.day_minutes)}; later work is overtime."
    if need:
        paid = hours(day.point.day_minutes).removesuffix(" 00\u00a0min")
        words = f"Each evening is paid from {agreed.evening_start}, for at least {paid}. {words}"
        words += f" Hourly pay is {promise(need.evening_pay_premium)} higher than by day." * bool(
            need.evening_pay_premium
        )
    if any(entry.category.headcount for entry in answer.staffed):
        words += (
            f" The rota is made of volunteers, for about {count(round(evenings_each(answer.study), 2), 'evening')} a "
            "week each."
        )
    yield Table("Your pay", ("", "Bonus per evening"), pay)
    yield Text(words)


def _kinds(pool: Pool) -> str:
    names = pool.procedures
    which = (
        ""
        if not names
        else f" These are: {'; '.join(names)}."
        if len(names) <= _PROCEDURES_IN_A_SENTENCE
        else " They are listed overleaf."
    )
    return f"The evening is for {kinds_of_case(pool)}.{which}"


def _procedures(pool: Pool) -> list[Block]:
    if len(pool.procedures) <= _PROCEDURES_IN_A_SENTENCE:
        return []
    rule = (
        f"The evening is for {kinds_of_case(pool)}."
        + " In the case log, these procedures usually were." * pool.by_booked_time
    )
    return [
        NewPage(),
        Table("What may be booked in the evening", ("Procedure",), [(name,) for name in sorted(pool.procedures)], rule),
    ]


def _holding_us_to_it(agreed: Agreement) -> list[Block]:
    grace, cap = count(agreed.grace_minutes, "minute"), count(agreed.cap, "case")
    later = f"A case is on time if the patient is in the room within {grace} of the scheduled start."
    if agreed.plan is None:
        measure = f"{later} The promise covers every case after the first, which has no case before it to wait for."
    else:
        first = (
            f"The first case is on time if the day list has left the room ready within {grace} of its scheduled start."
        )
        measure = f"{first} {later.replace('A case', 'A later one')}" if agreed.cap > 1 else first
    checks = " on the starts, the handover, the finish and the kinds of case" * bool(agreed.plan)
    return bullets(
        [
            f"The buffers are protected. No case is added beyond {cap}, and no start is scheduled earlier to fill one.",
            measure,
            f"It is measured from the case log. A one-page audit{checks} says kept, broken or too early to tell, and "
            "lists the days on which the terms were overrun.",
        ]
    )


def staff_offer(answer: Recommendation) -> Document:
    agreed, day, planned = agreement_of(answer), answer.day, answer.planned
    assert day is not None
    evening = planned.shift if planned else None
    home, cap = clock(day.opens + day.home_by), count(agreed.cap, "case")
    rooms, height = count(day.hospital.rooms, "operating room"), 95 + 26 * min(agreed.cap, 8)
    blocks: list[Block] = [
        Text(
            f"We would like to open {rooms} in the evening, from {agreed.evening_start} to {home}. This is "
            "what we promise to those who work there.",
            "lead",
        ),
        Tiles(
            [
                (
                    promise(agreed.reliability),
                    f"of cases start on time, against {promise(answer.today)} of later cases by day",
                ),
                (cap, "at most, in one room on one evening"),
                (home, "or earlier, you are free to go home on nine days out of ten"),
            ]
        ),
    ]
    if planned and evening:
        blocks += [
            Text("The cases and the handover", "subheading"),
            Text(f"{_kinds(evening.shape.pool)} {handover_rule(evening)}"),
        ]
        blocks.append(
            Figure(
                (shift_chart(evening, planned.plan.limits[planned.kind].latest_finish, "A full evening"),), height + 26
            )
        )
    else:
        blocks.append(Figure((day_chart(day, "A full evening"),), height))
    full = f"A room is full on {percent(day.point.room_load[-1])} of evenings; the others end earlier."
    blocks += [timetable(day, "The timetable", full), *_pay(answer, agreed, day)]
    blocks += [Text("How you can hold us to it", "subheading"), *_holding_us_to_it(agreed)]
    blocks += [Text(words, "caption") for words in why_illustrative(answer.study, for_staff=True)]
    blocks += _procedures(evening.shape.pool) if evening else []
    return framed(answer.study, "The evening shift: our offer", blocks, illustrative(answer.study), one_page=True)
