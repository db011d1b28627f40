"""Who has said yes to the offer, and whether that fills the rota."""

from orcap_app.exhibits.table import Table
from orcap_app.planning.expansion.contract.population import range_of
from orcap_app.planning.sources import ShiftKind
from orcap_app.study.offers.sign_ups import confidence_asked
from orcap_app.study.recommendation import Recommendation
from orcap_app.wording import NONE, count, in_sentence, listed, number, sentence

PREDICTED = "predicted, not yet asked"


def standing(answer: Recommendation, kind: ShiftKind) -> str:
    """ "confirmed by 31 of 40 asked". Groups that are held back are left out, or they could be found by subtracting."""
    if (signed := answer.signed.get(kind)) is None:
        return PREDICTED
    shown = [pledges for pledges in signed.by_category.values() if answer.shows(pledges)]
    if not shown:
        return "asked of too few to show"
    yes, asked = sum(pledges.yes for pledges in shown), sum(len(pledges.answers) for pledges in shown)
    return f"confirmed by {yes:,} of {asked:,} asked"


def _shortfall(answer: Recommendation, kind: ShiftKind) -> str:
    signed, noun = answer.signed[kind], kind.noun
    offered = signed.as_offered
    most = signed.most_lists(confidence_asked(answer.study))
    words = f"That fills {count(most, 'list')} a week, and not the {offered.shift_rooms * offered.shift_days} offered"
    if not answer.cut_short:
        return f"{words}."
    now = answer.about(kind).outcome
    return f"{words}, so the plan has {now.shift_rooms * now.shift_days if now.recommended else f'no {noun}'}."


def standing_sentences(answer: Recommendation) -> list[str]:
    """One for each shift that is recommended, or was offered."""
    kinds = [each.kind for each in answer.first_week if each.recommended]
    found = []
    for kind in dict.fromkeys([*kinds, *answer.signed]):
        words = sentence(f"{kind.plural}: {standing(answer, kind)}")
        if signed := answer.signed.get(kind):
            if not signed.fills(confidence_asked(answer.study)):
                words += f" {_shortfall(answer, kind)}"
            if rest := [in_sentence(entry.name) for entry in answer.staffed if entry.name not in signed.counted]:
                words += f" For {listed(rest)} it is still predicted."
        found.append(words)
    return found


def sign_ups_table(answer: Recommendation) -> Table:
    rows = []
    for kind, signed in answer.signed.items():
        now = answer.about(kind).outcome
        shift = now if now.recommended else signed.as_offered
        for category in answer.study.scenario.category:
            if (pledges := signed.by_category.get(category.name)) and answer.shows(pledges):
                people, days = shift.shift_rooms * category.staff_per_room, shift.shift_days
                value, low, high = range_of(pledges.offered(days))
                must_hold = pledges.yeses_that_must_hold(people, days)
                holding = "too few" if must_hold > pledges.yes else number(must_hold)
                name = f"{category.name}, {kind.plural}" if len(answer.signed) > 1 else category.name
                offered = f"{number(value)} ({number(low)} to {number(high)})" if high > low else number(value)
                said_yes, needed = f"{pledges.yes:,} of {len(pledges.answers):,}", number(pledges.needed(people, days))
                rows.append((name, said_yes, offered, needed, holding if category.name in signed.counted else NONE))
    return Table(
        "Who has said yes",
        ("", "Said yes", "Shifts offered a month", "Needed", "Yeses that must hold"),
        rows,
        "Staff who were not asked are taken to be like those who were; brackets hold 95% intervals. Without a "
        "headcount, only those who answered count.",
    )
