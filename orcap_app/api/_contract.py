"""The `contract` command."""

from collections.abc import Mapping
from typing import Any

from orcap_app.api._answer import Answer, File, about, answer, reading_data
from orcap_app.api._rankings import RankingFiles
from orcap_app.api._study import WhomToWin, about_shift, mark_of, open_study
from orcap_app.api._summaries import plan_text, sign_ups_text, volunteers_text, warnings_of
from orcap_app.errors import InputError
from orcap_app.exhibits.plan import contract as terms
from orcap_app.exhibits.plan.confidence import confidence_sentence, intervals_table, more_people_sentence
from orcap_app.exhibits.plan.verdict import money_sentence, negotiation_note, story_of, verdict
from orcap_app.exhibits.reading import reading_table
from orcap_app.planning.sources import EVENING
from orcap_app.progress import command_progress
from orcap_app.report.console import as_text
from orcap_app.study.recommendation import Recommendation, recommend
from orcap_app.study.uncertainty import middle, uncertainty


def _rest_of_the_day(found: Recommendation) -> float:
    """Where one shift runs on every working day of a level plan, `profit_per_shift` is the whole day's gain."""
    year, deal, scenario = found.outcome.year, found.contract, found.study.scenario
    if not (year and deal) or scenario.outlook or scenario.kinds != (EVENING,):
        return 0.0
    return year.gain - deal.net if found.outcome.limits[EVENING].every_day else 0.0


def _decision(found: Recommendation) -> str:
    if found.planned:
        chosen = found.planned.chosen
        return "extend" if chosen.first_with() else "build" if chosen.built_rooms or found.terms_refused else "neither"
    return "extend" if found.outcome.recommended else "build"


def _sign_ups_data(found: Recommendation) -> dict[str, dict[str, dict[str, int]]]:
    """A yes to terms that have since got worse is neither a yes nor a no."""
    data: dict[str, dict[str, dict[str, int]]] = {}
    for each in found.answers:
        asked, yes = len(each.pledges.answers), each.pledges.yes
        lapsed = each.name in found.about(each.kind).to_ask_again
        data.setdefault(each.kind, {})[each.name] = {"asked": asked, "yes": 0 if lapsed else yes}
    return data


def _contract_data(found: Recommendation) -> dict[str, Any]:
    deal, outcome, rest = found.contract, found.decision, _rest_of_the_day(found)
    return {
        "shift": found.kind,
        "reliability": deal and deal.reliability,
        "bonuses": deal.bonuses if deal else dict.fromkeys(party.name for party in found.terms.parties),
        "no_bonus_reliability": {p.name: p.no_bonus_reliability(found.today) for p in found.terms.parties},
        "profit_per_shift": deal and deal.profit + rest,
        "bonus_cost_per_shift": deal and deal.bonus_cost,
        "net_per_shift": deal and deal.net + rest,
        "own_net_per_shift": deal and deal.net,
        "build_profit_per_shift": outcome.build_profit_per_shift,
        "decision": _decision(found),
        "npv_advantage": outcome.advantage,
        "break_even_years": outcome.years_until_building_wins,
        "break_even_reliability": found.break_even_reliability,
        "bonus_pool_per_shift": outcome.bonus_pool,
        "chance_filled": {each.name: each.chance_filled for each in found.turnouts},
        "sign_ups": _sign_ups_data(found),
        "ask_again": found.to_ask_again,
        "pays": outcome.pays or found.outcome.of_any_shift().decision.pays,
        "unstaffed": [each.name for each in found.unstaffed],
        "refused_by": () if deal else found.outcome.refusers,
    }


def contract(
    plan: File,
    *,
    reliability: float | None = None,
    rankings: File | None = None,
    cards: File | None = None,
    columns: Mapping[str, str] | None = None,
    cells: str | None = None,
    sheet: str | None = None,
    highest_is_best: bool = False,
    win: str | float | None = None,
    confidence: float | None = None,
    evenings_a_week: float | None = None,
    shift: str | None = None,
) -> Answer:
    """The best contract, or the price of `reliability`. A study's negotiated terms apply unless it is given."""
    files = RankingFiles(rankings, cards, columns, cells, sheet, highest_is_best)
    study, read, notes = open_study(plan, files, WhomToWin(win, confidence, evenings_a_week))
    if reliability is not None and not 0 <= reliability <= 1:
        raise InputError(f"The reliability must be a share from 0 to 1, not {reliability:g}.")
    with about(plan):
        found = about_shift(recommend(study), shift)
        if reliability is not None:
            priced = study.with_promise(reliability, found.kind).with_value(
                f"questions.{found.kind.key('bonuses')}", ()
            )
            found = recommend(priced).about(found.kind)
        data, spread = _contract_data(found), uncertainty(found, command_progress.get())
        if found.surveys:
            data["probability_extend"] = spread and spread.probability_extend
            data["reliability_interval"] = spread and middle(spread.reliability)
            shares = {name: found.acceptance.get(name) for name in found.surveys}
            data["never"] = {name: survey.never for name, survey in found.surveys.items()}
            data["acceptance"] = {name: share and share.value for name, share in shares.items()}
            data["acceptance_interval"] = {name: share and (share.low, share.high) for name, share in shares.items()}
        found = found.for_print()
        spread = spread and spread.without(found.hidden)
        parts = [verdict(found), *plan_text(found)]
        if found.contract:
            parts += [terms.terms_table(found, found.contract), terms.money_table(found, found.contract)]
            parts.append(f"{money_sentence(found)} {story_of(found).break_even_sentence()}")
        parts += [*volunteers_text(found), *sign_ups_text(found)]
        if spread and (found.contract or found.outcome.refusers):
            parts += [
                f"{confidence_sentence(found, spread)} {more_people_sentence(found, spread)}",
                intervals_table(found, spread),
            ]
        notes += negotiation_note(found) if reliability is None else []
        return answer(
            data | reading_data(read),
            as_text(*parts, *map(reading_table, read)),
            mark_of(study) + notes + warnings_of(found),
        )
