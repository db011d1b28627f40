"""Every input that differs between two plans."""

from collections.abc import Iterator

from orcap_app.exhibits.inputs.assumptions import inputs_in_use
from orcap_app.exhibits.inputs.field import Field
from orcap_app.exhibits.inputs.fields import CATEGORY, HOSPITAL, POOL, QUESTIONS
from orcap_app.exhibits.plan.options import COURSES
from orcap_app.exhibits.survey.utilities import ON_TIME, price_heading
from orcap_app.exhibits.table import Table
from orcap_app.planning.sources import KINDS
from orcap_app.study.cards.shift_deck import RELIABILITY
from orcap_app.study.kept_plan import Findings, KeptPlan
from orcap_app.study.model import Study
from orcap_app.wording import NONE, label_in_sentence, money, number, percent

Labelled = Iterator[tuple[str, str]]
_ASKED_OF_THE_TERMS = (
    *(QUESTIONS.must_win, QUESTIONS.share_to_win, QUESTIONS.rota_confidence, QUESTIONS.evenings_a_week),
    *(QUESTIONS.evening_rooms, QUESTIONS.evening_cases_per_room),
)
_PRICES = {**{kind.value: price_heading(kind) for kind in KINDS}, RELIABILITY: ON_TIME}


def _of(name: str, label: str) -> str:
    return f"{name}: {label_in_sentence(label)}"


def _of_a_row(name: str, row: object, fields: list[Field], currency: str) -> Labelled:
    return ((_of(name, field.label), field.shown(getattr(row, field.path), currency)) for field in fields)


def _of_the_staff(study: Study, findings: Findings | None) -> Labelled:
    currency = study.currency
    for category in study.scenario.category:
        yield from _of_a_row(category.name, category, list(CATEGORY)[1:], currency)
        for kind in KINDS:
            yield _of(category.name, f"Least bonus for {kind.one}"), money(category.least_bonus.of(kind), currency)
    if findings:
        yield from ((_of(name, _PRICES[term]), money(amount, currency)) for name, term, amount in findings.prices)
        yield "Rankings counted", number(findings.rankings)
        yield "Answers to the offer", number(findings.sign_ups)


def _fixed_by_hand(study: Study) -> Labelled:
    asked = study.questions
    if asked.course or asked.built_rooms is not None:
        yield "Chosen by hand", COURSES[asked.course] if asked.course else f"Build {asked.built_rooms}"
    for kind in KINDS:
        if (promised := study.promise(kind)) is not None:
            yield f"Promise fixed for {kind.plural}", percent(promised, 1)
        for name, bonus in study.fixed_bonuses(kind).items():
            yield _of(name, f"Bonus fixed for {kind.one}"), money(bonus, study.currency)


def _inputs(study: Study, findings: Findings | None) -> dict[str, str]:
    hospital, costs = inputs_in_use(study)
    fields, pools = [HOSPITAL.currency, *hospital, *costs, *_ASKED_OF_THE_TERMS], study.scenario.evening_pool
    return {
        **{field.label: field.shown(study.get(field.path), study.currency) for field in fields},
        **dict(each for pool in pools for each in _of_a_row(pool.name, pool, list(POOL)[1:], study.currency)),
        **dict(_of_the_staff(study, findings)),
        **dict(_fixed_by_hand(study)),
    }


def changes_table(study: Study, first: KeptPlan, second: KeptPlan) -> Table:
    before, after = (_inputs(study.with_inputs_of(plan), plan.findings) for plan in (first, second))
    both = ((label, before.get(label, NONE), after.get(label, NONE)) for label in before | after)
    rows = [(label, then, now) for label, then, now in both if then != now]
    if first.scenario.day_ends != second.scenario.day_ends:
        ends = ("as logged" if plan.scenario.day_ends else "as in the model" for plan in (first, second))
        then, now = ends
        rows.append(("When day lists end", then, "from another log" if then == now else now))
    dashes = any(NONE in row for row in rows)
    caption = "A dash means that the plan has no such input." if dashes else ""
    return Table("What was changed", ("", first.name, second.name), rows, caption)
