"""The parts of the report and the workbook that the paper's case has in place of a plan's."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from orcap_app.exhibits.offers.agreement import marked_if_agreed
from orcap_app.exhibits.plan import acceptance, contract
from orcap_app.exhibits.plan.paper_case import PaperStory, slopes_table
from orcap_app.exhibits.plan.verdict import money_sentence
from orcap_app.exhibits.rooms import day
from orcap_app.exhibits.rooms.day import promise
from orcap_app.exhibits.table import Cell, Table, formula
from orcap_app.planning.expansion.outcome import Outcome
from orcap_app.planning.expansion.paper_case import PaperOutcome
from orcap_app.planning.inputs import Scenario
from orcap_app.report.document import Block, Figure, Text, Tiles
from orcap_app.report.evidence import Evidence
from orcap_app.report.following_rates import with_formulas
from orcap_app.report.money_sheets import Rates, addresses, annuity_formula, common_rates, rates_sheet
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.settings import Section
from orcap_app.wording import clock, count, money, number, plain


def first_page(answer: Recommendation) -> Iterator[Block]:
    story, decision, terms, evening = PaperStory(answer), answer.decision, answer.contract, answer.day
    if terms is None or decision.advantage is None:
        yield Tiles([(story.amount(decision.build.npv), f"net present value of building, over {story.over}")])
    elif not (answer.unstaffed and decision.extends):
        better = f"better by {'extending' if decision.extends else 'building'}, over {story.over}"
        figures: list[tuple[str, str]] = [(story.amount(abs(decision.advantage)), better)]
        if answer.recommended:
            on_time = f"of evening cases on time, against {promise(answer.today)} today"
            figures.append((promise(terms.reliability), on_time))
            figures.append((story.amount(terms.bonus_cost, short=False), "in bonuses per shift"))
        yield Tiles(figures)
    yield Text("The money", "subheading")
    rooms, price = count(answer.outcome.shift_rooms, "room"), story.amount(decision.build.outlay)
    when = f", from {clock(evening.opens)} to {clock(evening.opens + evening.home_by)}" if evening else ""
    words = f"The choice is to build {rooms} for {price}, or to open as many in the evening{when}."
    yield Text(f"{words} {money_sentence(answer)} {story.break_even_sentence()}" if terms else words)
    yield story.options_table()
    if terms and answer.recommended:
        yield marked_if_agreed(contract.board_terms_table(answer, terms), answer)


def _evening(evidence: Evidence) -> Iterator[Block]:
    answer = evidence.answer
    heading = "The evening and its terms" if answer.recommended else "The best evening, which is not recommended"
    yield Text(heading, "heading")
    if answer.day:
        height = 110 + 30 * min(len(answer.day.late_ends), 12)
        yield Figure((day.day_chart(answer.day, "A full evening on these terms"),), height)
    yield Text(
        "On-time starts are bought once, with buffers between cases, and benefit everyone in the room. A bonus is paid "
        "to each person. The best terms raise the promise until more buffers would cost more "
        "than the bonuses saved."
    )
    if evidence.curves:
        yield Figure((PaperStory(answer).promise_chart(evidence.curves),))
        yield contract.rivals_table(answer)


def _money(evidence: Evidence) -> Iterator[Block]:
    story = PaperStory(evidence.answer)
    yield Text("The money", "heading")
    yield Figure((story.cash_chart(), *([story.advantage_chart(evidence.curves)] if evidence.curves else [])))


SECTIONS: dict[Section, Callable[[Evidence], Iterator[Block]]] = {"contract": _evening, "money": _money}


_STEPS = "Net profit per shift", "Net cash a year", "Today's value of 1 a year", "Paid at the start", "Value today"


def _rates(scenario: Scenario) -> Rates:
    return common_rates(scenario) | {"days": ("Working days a year", plain(scenario.hospital.working_days_per_year))}


def money_sheet(outcome: Outcome) -> Table:
    scenario, decision = outcome.scenario, outcome.decision
    currency, days = scenario.hospital.currency, scenario.hospital.working_days_per_year
    rates = _rates(scenario)
    at = addresses(rates, len(_STEPS)) | {"rooms": str(scenario.expansion.rooms or 0)}
    options = [("Build rooms", decision.build, decision.build_profit_per_shift, "-{rooms}*{upkeep}", "{rooms}*{room}")]
    if decision.extend:
        options.insert(0, ("Extend hours", decision.extend, decision.extend.yearly / days, "", "{set_up}"))
    factor = number(decision.shift_value / days, 4)
    columns = [
        [
            money(per_shift, currency),
            formula(f"{own}2*{at['days']}{less_upkeep.format(**at)}", money(cash.yearly, currency)),
            formula(annuity_formula(scenario).format(**at), factor),
            formula(outlay.format(**at), money(cash.outlay, currency)),
            formula(f"{own}3*{own}4-{own}5", money(cash.npv, currency)),
        ]
        for own, (_, cash, per_shift, less_upkeep, outlay) in zip("BC", options, strict=False)
    ]
    return rates_sheet([option[0] for option in options], list(zip(_STEPS, *columns, strict=True)), rates)


def _following_rates(story: PaperStory) -> tuple[Table, Table]:
    """The two options and their cumulative cash, as formulas over the Money sheet."""
    scenario, (extending, building) = story.outcome.scenario, story.rival_names()
    columns = {extending: "B", building: "C"} if story.answer.decision.extend else {building: "B"}
    options = [{name: f"Money!{column}{row}" for name, column in columns.items()} for row in (5, 2, 3, 6)]
    cash, at = story.cash_chart().table(), addresses(_rates(scenario), len(_STEPS))

    def point(name: Cell, years: Cell, value: Cell) -> tuple[Cell, ...]:
        if not (name in columns and isinstance(years, float) and isinstance(value, float)):
            return name, years, value
        column, annuity = columns[str(name)], annuity_formula(scenario, years).format(**at)
        return name, years, formula(f"Money!{column}3*{annuity}-Money!{column}5", story.amount(value, short=False))

    return with_formulas(story.options_table(), options), replace(cash, rows=[point(*row) for row in cash.rows])


def sheets(evidence: Evidence) -> Iterator[Table]:
    answer, story = evidence.answer, PaperStory(evidence.answer)
    options, cash = _following_rates(story)
    yield from (options, money_sheet(answer.outcome))
    if answer.contract:
        yield from (contract.terms_table(answer, answer.contract), contract.money_table(answer, answer.contract))
    if answer.turnouts and answer.recommended:
        yield acceptance.turnout_table(answer)
    if evidence.curves and isinstance(answer.best, PaperOutcome):
        yield from (
            contract.rivals_table(answer),
            story.promise_chart(evidence.curves).table(),
            slopes_table(answer.best),
        )
    yield cash
    if answer.day:
        yield day.timetable(answer.day, "Evening timetable")
