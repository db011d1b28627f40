"""The one-page offer to staff. It shows nobody's answers, and no margins."""

from orcap_app.exhibits.day import day_chart, promise, timetable
from orcap_app.exhibits.table import Table
from orcap_app.report.document import Block, Document, Figure, Text, Tiles, bullets
from orcap_app.report.frame import framed
from orcap_app.study.cautions import illustrative
from orcap_app.study.recommendation import Recommendation
from orcap_app.wording import Shown, clock, count, money, percent


def staff_offer(answer: Recommendation) -> Document:
    agreed, evening, currency = answer.agreement(), answer.evening, answer.study.currency
    assert evening is not None
    home, cap = clock(evening.opens + evening.home_by), count(agreed.cap, "case")
    pay = [(name, money(bonus, currency) if bonus >= 0.5 else Shown("no bonus", 0)) for name, bonus in agreed.bonuses]
    blocks: list[Block] = [
        Text(
            f"We would like to open {count(evening.hospital.rooms, 'operating room')} in the evening, from "
            f"{agreed.evening_start}. This is what we promise to those who work there.",
            "lead",
        ),
        Tiles(
            [
                (promise(agreed.reliability), f"of cases start on time, against {promise(answer.free.today)} by day"),
                (cap, "at most, in one room on one evening"),
                (home, "or earlier, you are free to go home on nine days out of ten"),
            ]
        ),
        Table("Your bonus", ("", "Per evening shift"), pay),
        Figure((day_chart(evening, "A full evening"),), 95 + 26 * min(agreed.cap, 8)),
        timetable(evening, "The timetable"),
        Text(
            f"Regular hours run to {clock(evening.opens + evening.point.day_minutes)}; later work is overtime. "
            f"A room has all {cap} on {percent(evening.point.room_load[-1])} of evenings; the others end earlier."
        ),
        Text("How you can hold us to it", "subheading"),
        *bullets(
            [
                f"The buffers are protected. No case is added beyond {cap}, and no start is scheduled "
                "earlier to fill one.",
                "A case is on time if the patient is in the room within "
                f"{count(agreed.grace_minutes, 'minute')} of the "
                "scheduled start. The promise covers every case after the first, which has no case "
                "before it to wait for.",
                "It is measured from the case log, week by week. A one-page audit says kept, broken or too early to "
                "tell, and lists the days on which the cap or a buffer was overrun.",
            ]
        ),
    ]
    return framed(answer.study, "The evening shift: our offer", blocks, illustrative(answer.study), one_page=True)
