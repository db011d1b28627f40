"""What staff have said to the offer, kept apart from what is estimated, and who should be asked again."""

from dataclasses import replace

from orcap_app.exhibits.offers.offer import terms_in_brief
from orcap_app.exhibits.plan.shift import days_of
from orcap_app.exhibits.table import Table
from orcap_app.planning.expansion.contract.population import range_of
from orcap_app.planning.expansion.outcome import Outcome
from orcap_app.planning.sources import LONGER_LIST, ShiftKind
from orcap_app.study.offers.drafting import offer_from
from orcap_app.study.offers.offer import Offer, OfferedShift
from orcap_app.study.offers.sign_ups import FEWEST_TO_COUNT, Answers, confidence_asked
from orcap_app.study.recommendation import Recommendation
from orcap_app.wording import NONE, clock, count, in_sentence, listed, number, plain, sentence

_WITHHELD = "No group's answers are shown, because one group is under five"
_ENOUGH = f"it takes {FEWEST_TO_COUNT} of a category, or half of its staff"


def _whom(answer: Recommendation, names: list[str]) -> str:
    return "the staff" if answer.withholds_answers else listed([in_sentence(name) for name in names])


def _wanted(answer: Recommendation) -> Outcome | None:
    """This kind of shift as the plan would have it, if enough staff said yes."""
    wanted = replace(answer.wanted, about=answer.kind)
    return wanted if wanted.recommended and wanted.contract else None


def _too_few(answer: Recommendation) -> list[Answers]:
    wanted, confidence = _wanted(answer), confidence_asked(answer.study)
    return [each for each in answer.counted.values() if wanted and not each.fill(wanted, confidence)]


def _must_hold(each: Answers, outcome: Outcome) -> int | None:
    """None unless the yeses themselves fill this shift's rota."""
    return each.pledges.yeses_that_must_hold(outcome.shift_rooms * each.category.staff_per_room, outcome.shift_days)


def is_confirmed(answer: Recommendation) -> bool:
    """Whether the yeses themselves fill every category's rota, on these terms, with nothing predicted or estimated."""
    counted = answer.counted
    if not answer.recommended or answer.to_ask_again or any(entry.name not in counted for entry in answer.staffed):
        return False
    return all(_must_hold(each, answer.outcome) for each in counted.values())


def _yeses_and_noes(each: Answers) -> str:
    yes, asked = each.pledges.yes, len(each.pledges.answers)
    words = f"{yes:,} of {asked:,} {in_sentence(each.name)} said yes"
    if yes < asked:
        words += f" and {asked - yes:,} no"
    return f"{words} ({each.earlier_noes:,} to an earlier offer)" if each.earlier_noes else words


def _what_was_said(answer: Recommendation) -> str:
    whole = is_confirmed(answer) and not _too_few(answer)
    if answer.withholds_answers:
        return f"{'confirmed' if whole else 'staff have answered'}. {_WITHHELD}"
    if not whole:
        return "; ".join(map(_yeses_and_noes, answer.counted.values()))
    pledges = [each.pledges for each in answer.counted.values()]
    return f"confirmed by {sum(own.yes for own in pledges):,} of {sum(len(own.answers) for own in pledges):,} asked"


def _why_none(answer: Recommendation, wanted: Outcome) -> str:
    """Answers that fall short hold the plan to the hours that were offered."""
    offered = [shift.home_by for each in answer.counted.values() if (shift := each.offer.shift(answer.kind))]
    if answer.kind == LONGER_LIST and wanted.shift and wanted.shift.home_by > min(offered) + 0.5:
        return (
            f"A longer list would now end by {clock(wanted.shift.home_by)}, and not the {clock(min(offered))} offered"
        )
    return "That is too few"


def _shortfall(answer: Recommendation) -> str:
    wanted, too_few = _wanted(answer), _too_few(answer)
    if wanted is None:
        return (
            ""
            if answer.recommended
            else f"On today's figures and terms the plan has {answer.kind.none}, whatever they say."
        )
    if not too_few:
        return ""
    most = min(each.most_lists(wanted.shift_days, confidence_asked(answer.study)) for each in too_few)
    lists = wanted.shift_rooms * wanted.shift_days
    words = f"The answers would fill {count(most, 'list')} a week, and not the {lists} wanted"
    if not answer.planned:
        return f"{words}."
    if answer.recommended:
        return f"{words}, so the plan has {answer.outcome.shift_rooms * answer.outcome.shift_days}."
    return f"{words}. {_why_none(answer, wanted)}, so the plan has {answer.kind.none}."


def _on_what(answer: Recommendation, offer: Offer | None, names: list[str]) -> str:
    shift = offer.shift(answer.kind) if offer else None
    if offer is None or shift is None:
        return ""
    return f" about {terms_in_brief(offer, shift, None if answer.withholds_answers else names)}"


def _pays_better(shift: OfferedShift, said: Answers) -> bool:
    """Whether its promise or its pay is above what these answers were given to, and it ends no later."""
    return any(
        shift.reliability > then.reliability + 1e-9
        or shift.bonus(said.name) > then.bonus(said.name)
        or (shift.pay_premium or 0) > (then.pay_premium or 0)
        for then in said.offer.shifts
        if then.kind == shift.kind and shift.home_by <= then.home_by
    )


def _whom_to_ask(answer: Recommendation) -> str:
    if answer.recommended and (names := answer.to_ask_again):
        on_what = _on_what(answer, offer_from(answer.study, answer.outcome), names)
        return f"The yeses were to other terms, so only noes still count. Ask {_whom(answer, names)} again{on_what}."
    if not (too_few := _too_few(answer)) or (wanted := _wanted(answer)) is None:
        return ""
    names, offer = [each.name for each in too_few], offer_from(answer.study, wanted)
    shift = offer.shift(answer.kind) if offer else None
    # Where answers are held back, these words must not depend on whose fell short.
    asked = answer.counted.values() if answer.withholds_answers else too_few
    if shift and any(_pays_better(shift, each) for each in asked):
        on_what = _on_what(answer, offer, names)
    else:
        on_what = f" about {days_of(shift)}, on better terms" if shift else ", on better terms"
    return f"To plan on more, ask {_whom(answer, names)} again{on_what}."


def _what_is_not_known(answer: Recommendation) -> str:
    if not answer.recommended or is_confirmed(answer):
        return ""
    if answer.withholds_answers:
        return "The rota is still in part an estimate."
    unasked = [entry for entry in answer.staffed if entry.name not in answer.counted]
    holding = {name: each for name, each in answer.counted.items() if name not in answer.to_ask_again}
    estimated = [name for name, each in holding.items() if not _must_hold(each, answer.outcome)]
    parts = []
    if estimated and not answer.unstaffed:
        parts.append(f"The rota counts on {_whom(answer, estimated)} who have not answered.")
    if too_few := [each.name for each in answer.answers if each.kind == answer.kind and not each.are_enough]:
        parts.append(f"Too few {_whom(answer, too_few)} have answered to count: {_ENOUGH}.")
    if predicted := [entry.name for entry in unasked if entry.survey]:
        parts.append(f"For {_whom(answer, predicted)} it is still predicted.")
    if typed := [entry.name for entry in unasked if entry.utility and not entry.survey]:
        parts.append(f"For {_whom(answer, typed)} the plan relies on the prices that were typed.")
    if unknown := [entry.name for entry in unasked if not entry.utility]:
        parts.append(f"Nothing is known yet of {_whom(answer, unknown)}.")
    return " ".join(parts)


def _standing(answer: Recommendation) -> str:
    kind = answer.kind
    if not answer.counted:
        some = any(each.kind == kind for each in answer.answers)
        words = f"too few have answered to count: {_ENOUGH}" if some else "staff have not yet answered the offer"
        return sentence(f"{kind.plural}: {words}")
    said = sentence(f"{kind.plural}: {_what_was_said(answer)}")
    return " ".join(filter(None, [said, _shortfall(answer), _what_is_not_known(answer), _whom_to_ask(answer)]))


def standing_sentences(answer: Recommendation) -> dict[ShiftKind, str]:
    """For each shift that is recommended, or about which answers count."""
    kinds = [each.kind for each in answer.first_week if each.recommended]
    kinds += [each.kind for each in answer.answers_that_count]
    return {kind: _standing(answer.about(kind)) for kind in dict.fromkeys(kinds)}


def cost_of_the_answers(answer: Recommendation) -> list[str]:
    """One sentence, or none."""
    if not answer.planned or answer.outcome is answer.wanted or not answer.outcome.chosen.works:
        return []
    if not answer.wanted.chosen.works or (loss := answer.wanted.chosen.cash.npv - answer.outcome.chosen.cash.npv) < 0.5:
        return []
    return [
        f"Every year of the plan keeps to what the answers would fill. That takes {answer.amount(loss)} off its value."
    ]


def _row(answer: Recommendation, each: Answers) -> tuple[str, ...]:
    shift, pledges = answer.outcome if answer.recommended else _wanted(answer), each.pledges
    days = shift.shift_days if shift else len(each.kind.days)
    people = shift.shift_rooms * each.category.staff_per_room if shift else 0
    value, low, high = range_of(pledges.offered(days))
    estimate = f"{number(value)} ({number(low)} to {number(high)})" if high > low else number(value)
    if answer.recommended and each.name in answer.to_ask_again:
        must_hold = "ask again"
    elif shift:
        yeses = _must_hold(each, shift)
        must_hold = number(yeses) if yeses else f"over {pledges.yes:,}"
    else:
        must_hold = NONE
    return (
        f"{each.name}, {each.kind.plural}",
        f"{pledges.yes:,} of {len(pledges.answers):,}",
        number(pledges.said(days)),
        plain(round(pledges.needed(people, days), 1)) if shift else NONE,
        must_hold,
        estimate,
    )


def sign_ups_tables(answer: Recommendation) -> list[Table]:
    """One table, or none where no answers count or can be shown."""
    rows = [_row(answer.about(each.kind), each) for each in answer.answers_that_count]
    if not rows or answer.withholds_answers:
        return []
    headings = ("", "Said yes", "Shifts they offer", "Shifts needed", "Volunteers needed", "If all staff answered")
    caption = (
        "Shifts are for an average month, of 4⅓ weeks. The rota fills if the volunteers needed, each working an "
        "average share, keep their word. The last column estimates the shifts that all staff would offer, with its "
        "likely range (95%): it takes staff who did not answer to be like those who did."
    )
    return [Table("Who has said yes", headings, rows, caption)]
