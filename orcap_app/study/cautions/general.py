"""What a reader has to know before trusting a result."""

from collections.abc import Iterator

from orcap_app.planning.expansion.contract.rota import short_of
from orcap_app.planning.rooms.day import Day
from orcap_app.planning.rooms.longer_lists import LongerLists
from orcap_app.planning.sources import KINDS
from orcap_app.study.cards.frequency import is_more_often, more_often_words
from orcap_app.study.cards.shift_deck import BONUS, RELIABILITY, SHIFT_TERMS, stated_finish, stated_frequency
from orcap_app.study.cautions.logs import log_cautions, not_logged, outdated_use
from orcap_app.study.cautions.shifts import shift_cautions
from orcap_app.study.cautions.slips import slips
from orcap_app.study.cautions.staffing import cannot_be_staffed, staffing_cautions
from orcap_app.study.model import Study
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.staff.utilities import PUBLISHED, CategoryUtility, groups_of
from orcap_app.study.staff.volunteers import evenings_each
from orcap_app.wording import clock, count, in_sentence, listed, money, people, percent
from survey.names import category_key

FEWEST_TO_TRUST = 10
PROVISIONAL = "Provisional: staff not yet asked"
IDEAL_WAIT = "This is the wait in one shared queue. Block time makes real waits far longer."
NO_REGULAR_HOURS = (
    "The best staffed day has no regular hours: the rooms are used so rarely, or overtime costs so little "
    "extra, that calling staff in for each case is cheaper than a standing shift."
)

HOSPITAL_FIGURES = {
    "hospital.case_mean_minutes": "mean case length",
    "hospital.case_sd_minutes": "spread of case length",
    "hospital.margin_per_case": "margin per case",
    "hospital.regular_cost_per_hour": "room cost an hour",
}
"""The hospital's main inputs, and what a sentence calls each."""
_MONEY_BESIDE_A_CURVE = ("expansion.build_cost_per_room", "expansion.cost_of_capital")


def demand_key(study: Study) -> str:
    """The input of the scenario that states the extra demand."""
    need = study.scenario.need
    if need is None:
        return "expansion.arrivals_per_day"
    if study.scenario.outlook:
        return "outlook.growth_per_year"
    return "need.extra_cases_per_day" if need.growth is None else "need.growth"


def made_up_inputs(study: Study) -> list[str]:
    """The paths of the main inputs that are still examples."""
    keys = [*HOSPITAL_FIGURES, *_MONEY_BESIDE_A_CURVE, demand_key(study)]
    return [f"scenario.{key}" for key in keys if study.origin(f"scenario.{key}") == "example"]


def simulated_rankings(study: Study) -> int:
    return sum(response.source == "simulated" and not response.excluded for response in study.responses)


def illustrative(study: Study) -> str:
    """Words for the mark that results carry while they rest on made-up input; empty when they do not."""
    made_up = {path.removeprefix("scenario.") for path in made_up_inputs(study)}
    # With a typed profit curve, the rooms' figures shape only the timetables.
    typed_curve = study.scenario.expansion.profit_polynomial and not study.scenario.need
    money_is_real = typed_curve and made_up.isdisjoint(_MONEY_BESIDE_A_CURVE)
    marks = ["example figures for rooms and timetables" if money_is_real else "example figures"] * bool(made_up)
    marks += ["simulated rankings"] if simulated_rankings(study) else []
    return listed(marks).capitalize()


def mark_words(standing: str, made_up: str) -> str:
    """The mark at the head of every page: where the document stands, and what `illustrative` found."""
    return " · ".join(filter(None, (standing, f"{made_up}: for illustration only" if made_up else "")))


def day_cautions(day: Day) -> Iterator[str]:
    if day.point.day_minutes == 0:
        yield NO_REGULAR_HOURS
    if not day.point.fits_in_day:
        yield "A full room's day would not fit in 24 hours. Take fewer cases a room or promise fewer on time."


def too_few_asked(entry: CategoryUtility) -> bool:
    """Unless they are all that there are."""
    enough = min(FEWEST_TO_TRUST, entry.category.headcount or FEWEST_TO_TRUST)
    return entry.survey is not None and entry.survey.fit.respondents < enough


def utility_cautions(entry: CategoryUtility) -> Iterator[str]:
    name, survey = entry.name, entry.survey
    if entry.category.staff_per_room == 0:
        yield f"{name}: left out of the terms, because their staff per room is 0."
    elif entry.utility is None and entry.category.bonus is not None:
        lacking = "Punctuality (0 if it is worth nothing)" if entry.category.reliability is None else "a shift's price"
        yield f"{name}: their typed amounts do not count until {lacking} is typed too."
    elif entry.utility is None:
        yield f"{name}: not asked yet, so the terms may not win them. Survey them, or type their views."
    else:
        if not entry.utility.values_money:
            yield f"{name}: a bonus does not attract them, so only on-time starts can win them."
        if entry.utility.reliability < 0 or (survey and entry.utility.reliability == 0):
            yield f"{name}: on-time starts do not attract them."
    if survey:
        yield from (f"{name}: {note}." for note in survey.fit.notes)
        if too_few_asked(entry):
            yield (
                f"{name}: only {people(survey.fit.respondents)} gave a ranking, too few to trust. Ask "
                f"{FEWEST_TO_TRUST} or more."
            )


def _extrapolations(answer: Recommendation) -> Iterator[str]:
    if (contract := answer.contract) is None:
        return
    for name, survey in answer.surveys.items():
        low, high = survey.group.span(RELIABILITY)
        if not low - 1e-9 <= contract.reliability <= high + 1e-9:
            yield (
                f"{name}: their view is a guess, because the promise of {percent(contract.reliability, 1)} is outside "
                f"the {percent(low)} to {percent(high)} on their cards."
            )
        if not low - 0.005 <= answer.today <= high + 0.005:
            yield (
                f"{name}: their view is a guess, because today's {percent(answer.today)} on time is outside the "
                f"{percent(low)} to {percent(high)} on their cards."
            )
        most = survey.group.span(BONUS)[1]
        if contract.bonuses[name] > most:
            yield (
                f"{name}: their view is a guess, because their cards offered no bonus above "
                f"{money(most, answer.study.currency)}."
            )


def _later_than_asked(answer: Recommendation) -> Iterator[str]:
    decks = [deck for survey in answer.surveys.values() for deck in survey.group.decks]
    said = min(filter(None, (stated_finish(deck, answer.kind) for deck in decks)), default=None)
    shift, day = answer.outcome.shift, answer.day
    # A card gives a longer list's paid hours, as today's card does. Either may run late.
    if shift:
        ends = shift.each.booked_until if isinstance(shift, LongerLists) else shift.home_by
    else:
        ends = day.opens + day.home_by if day else 0
    if said and round(ends) > said:
        yield (
            f"The {answer.kind.noun} ends at {clock(ends)}, but the cards said "
            f"{clock(said)}. Staff were not asked about so late a finish, and may want more for it."
        )


def _more_often_than_asked(answer: Recommendation) -> Iterator[str]:
    asked = min(answer.study.questions.evenings_a_week, answer.outcome.shift_days)
    decks = (deck for survey in answer.surveys.values() for deck in survey.group.decks)
    for stated in dict.fromkeys(stated_frequency(deck, answer.kind) for deck in decks):
        if is_more_often(asked, stated):
            yield f"{more_often_words(answer.kind, asked, stated)} Staff may want more for each, or say no."


def _token_bonuses(answer: Recommendation) -> Iterator[str]:
    """Amounts are judged against the hourly cost, so that any currency will do."""
    scenario, paid = answer.study.scenario, answer.contract.bonuses if answer.contract else {}
    for name, bonus in paid.items() if scenario.need else ():
        if 0.5 <= bonus < scenario.hospital.regular_cost_per_hour / 100:
            yield (
                f"{name}: a bonus of {answer.amount(bonus)} for {answer.kind.one} may give offence. Round bonuses up, "
                "or state the least that pay rules require."
            )


def _held_attributes(answer: Recommendation) -> Iterator[str]:
    stated = {extra.name for extra in answer.study.deck_plan.extras}
    terms = {term.partition("=")[0] for survey in answer.surveys.values() for term in survey.fit.terms}
    if others := sorted(terms - stated - {*SHIFT_TERMS, *KINDS}):
        yield f"The terms leave {listed(others)} as today."


def survey_cautions(study: Study) -> Iterator[str]:
    """Where the rankings and the scenario have drifted apart."""
    groups, known = groups_of(study.responses, study.decks), {category_key(c.name) for c in study.scenario.category}
    for key, group in groups.items():
        if key not in known:
            yield f"{group.name}: no longer a category, so their rankings are left out. Add it again to count them."
    bonuses = (a for group in groups.values() for deck in group.decks for a in deck.attributes if a.name == BONUS)
    for attribute in bonuses:
        top = attribute.levels[-1]
        if (asked := attribute.say(top)) != (now := money(float(top), study.currency)):
            yield f"The cards said {asked}, which is now taken as {now}. No amount is converted."
            return


def refusal(answer: Recommendation) -> str:
    """Why there is no contract."""
    refusers, names = answer.outcome.refusers, listed(answer.outcome.refusers)
    if short := short_of(answer.terms.everyone(answer.outcome.shift_rooms, answer.outcome.shift_days)):
        return (
            f"At {count(evenings_each(answer.study), 'shift')} a week each, the {answer.kind.noun} "
            f"{cannot_be_staffed(short)}."
        )
    whom = "staff" if answer.blames_nobody else listed([in_sentence(name) for name in refusers])
    said_no = answer.withholds_answers or any(name in answer.counted for name in refusers)
    if said_no and not answer.terms_refused:
        return f"Too few {whom} have said yes to {answer.kind.one}."
    capped = [p.name for p in answer.terms.parties if p.name in refusers and p.most_bonus is not None]
    if capped and not answer.blames_nobody:
        return f"No terms win {listed(capped)} within the bonus that their pay rules allow."
    if answer.blames_nobody or any(party.goal for party in answer.terms.parties if party.name in refusers):
        terms = "The negotiated terms do not" if answer.terms_refused else "No terms"
        return f"{terms} win as many {whom} as they must."
    if answer.terms_refused:
        return f"{names} would refuse the negotiated terms."
    return f"No terms win {names}: money does not move them, and no promise within reach makes up for it."


def _borrowed_tastes(answer: Recommendation) -> Iterator[str]:
    study = answer.study
    if answer.provisional:
        yield "Your staff have not been asked yet, so the surgeons and nurses of a published study stand in for them."
    published = [entry.name for entry in answer.staffed if entry.utility in PUBLISHED]
    if (answer.provisional or published) and study.currency != "$":
        names = listed([in_sentence(name) for name in published])
        whose = "Their" if answer.provisional else f"For {names}, the published"
        yield f"{whose} prices are in US dollars of 2002, and are taken as {money(1, study.currency)} to the dollar."


def input_cautions(answer: Recommendation) -> list[str]:
    return [
        *slips(answer.study.scenario),
        *not_logged(answer.study),
        *outdated_use(answer.study),
        *_borrowed_tastes(answer),
    ]


def plan_cautions(answer: Recommendation) -> list[str]:
    """Those on the inputs and the evening, and not on the survey."""
    found = [*input_cautions(answer), *staffing_cautions(answer), *log_cautions(answer), *shift_cautions(answer)]
    for each in answer.first_week if answer.recommended or not answer.planned else ():
        found += [*_later_than_asked(each), *_more_often_than_asked(each), *_token_bonuses(each)]
        found += day_cautions(each.day) if each.day else ()
        if each.contract and each.contract.reliability < each.today - 0.005:
            found.append(f"The promise is below today's {percent(each.today)} on time.")
    return list(dict.fromkeys(found))


def _held_back(answer: Recommendation) -> Iterator[str]:
    if names := [entry.name for entry in answer.staffed if entry.name in answer.hidden]:
        yield f"{listed(names)}: fewer than five, so their views are not shown. The terms still rest on them."


def cautions(answer: Recommendation) -> list[str]:
    """The gravest first."""
    asked = [] if answer.provisional else [caution for entry in answer.shown for caution in utility_cautions(entry)]
    return [
        *plan_cautions(answer),
        *dict.fromkeys(caution for each in answer.first_week if each.recommended for caution in _extrapolations(each)),
        *asked,
        *_held_back(answer),
        *survey_cautions(answer.study),
        *_held_attributes(answer),
    ]
