"""What shorter cases would be worth to a plan, and how far it counts on fuller lists."""

from orcap_app.exhibits.plan.options import first_step_in_full
from orcap_app.exhibits.plan.waiting import when_it_is_met
from orcap_app.planning.expansion.years import efficiency
from orcap_app.planning.expansion.years.plan import Plan
from orcap_app.planning.rooms.day_lists import day_lists
from orcap_app.progress import Progress, unwatched
from orcap_app.wording import count, in_words, money, percent, plain, sentence

_WORTH_SAYING = 500


def _cut(minutes: float) -> str:
    return in_words(int(minutes), "minute") if minutes % 1 == 0 else f"{plain(minutes)} minutes"


def _under_the_cap(plan: Plan, minutes: float) -> bool:
    """Whether the paper's cap keeps a room from using the time that so many minutes less would free."""
    lists = day_lists(efficiency.with_shorter_cases(plan.scenario, minutes))
    return not lists.by_hours and lists.cases_that_fit > lists.full + 1e-6


def _worth(plan: Plan, minutes: float) -> str:
    if (shorter := efficiency.best_with_shorter_cases(plan, minutes)) is None:
        return ""
    if shorter.years_late < plan.best.years_late:
        return f"With {_cut(minutes)} less a case, the plan {when_it_is_met(shorter)}."
    gain = shorter.cash.npv - plan.best.cash.npv
    worth = money(gain, plan.scenario.hospital.currency, short=True) if gain >= _WORTH_SAYING else "nothing"
    return sentence(f"{_cut(minutes)} less a case would add {worth} to the plan's value")


def _what_puts_it_off(plan: Plan, progress: Progress) -> str:
    if (opens := plan.best.first_room_opens) is None:
        return ""
    minutes = efficiency.minutes_that_put_off_the_order(plan, progress)
    if minutes is None or (then := efficiency.best_with_shorter_cases(plan, minutes)) is None:
        return f"Even {_cut(efficiency.longest_cut(plan.scenario))} less would not put off the order of a room."
    later = (
        f"put off the order of a room by {in_words(then.first_room_opens - opens, 'year')}"
        if then.first_room_opens
        else ""
    )
    return sentence(f"{_cut(minutes)} less would {later or 'put off the order altogether, as no room would be needed'}")


def shorter_cases_sentence(plan: Plan, minutes: float, progress: Progress = unwatched) -> str:
    if not (worth := _worth(plan, minutes)):
        return ""
    words = [worth, _what_puts_it_off(plan, progress)]
    if _under_the_cap(plan, minutes):
        cap = count(plan.scenario.hospital.cases_per_room, "case")
        words.append(f"That is with the cap of {cap} a room, which wastes some of the time saved.")
    return " ".join(filter(None, words))


def fuller_lists_sentence(plan: Plan) -> str:
    """It is empty unless the best course counts on them."""
    lists, fullest = day_lists(plan.scenario), efficiency.fullest_lists(plan.best)
    if fullest is None or (without := efficiency.best_with_no_fuller_lists(plan)) is None:
        return ""
    then, now = (lists.use_with(cases) for cases in (fullest, lists.cases_today))
    decimals = int(percent(then) == percent(now))
    step = (
        "the same"
        if first_step_in_full(without) == first_step_in_full(plan.best)
        else f"to {first_step_in_full(without)}"
    )
    also = (
        ". Doing nothing counts on that too"
        if plan.nothing and plan.best is not plan.nothing and efficiency.fullest_lists(plan.nothing)
        else ""
    )
    loss = money(max(plan.best.cash.npv - without.cash.npv, 0), plan.scenario.hospital.currency, short=True)
    worse = f"is worth {loss} less" if plan.best.cash.npv - without.cash.npv >= 0.5 else "is worth as much"
    if without.years_late > plan.best.years_late:
        worse = when_it_is_met(without)
    return (
        f"The plan counts on filling {percent(then, decimals)} of the lists' hours, against {percent(now, decimals)} "
        f"today{also}. Without fuller lists the plan {worse}, and the first step is {step}."
    )


def efficiency_sentences(plan: Plan, progress: Progress = unwatched) -> list[str]:
    shorter = "" if plan.copes else shorter_cases_sentence(plan, efficiency.USUAL_CUT_MINUTES, progress)
    return list(filter(None, [shorter, fuller_lists_sentence(plan)]))
