"""Every input that differs between two plans."""

from collections.abc import Iterator

from orcap_app.exhibits.inputs.assumptions import inputs_in_use
from orcap_app.exhibits.inputs.field import Field
from orcap_app.exhibits.inputs.fields import CATEGORY, HOSPITAL, POOL, QUESTIONS, SOURCE_GROUPS
from orcap_app.exhibits.plan.options import COURSES
from orcap_app.exhibits.survey.utilities import ON_TIME, price_heading
from orcap_app.exhibits.table import Table
from orcap_app.planning.sources import KINDS, OPTIONAL_SECTIONS, SOURCES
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


def _of_the_staff(study: Study, findings: Findings | None, other: Study) -> Labelled:
    currency, priced_in_both = study.currency, {RELIABILITY, *other.scenario.kinds}
    for category in study.scenario.category:
        yield from _of_a_row(category.name, category, list(CATEGORY)[1:], currency)
        for kind in KINDS:
            yield _of(category.name, f"Least bonus for {kind.one}"), money(category.least_bonus.of(kind), currency)
    if findings:
        for name, term, amount in findings.prices:
            if term in priced_in_both:
                yield _of(name, _PRICES[term]), money(amount, currency)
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


def _permitted(study: Study) -> Labelled:
    for source in SOURCES:
        if source.section in OPTIONAL_SECTIONS:
            yield source.label, "permitted" if study.get(f"scenario.{source.section}") else "not permitted"


def _inputs(study: Study, findings: Findings | None, other: Study) -> dict[str, str]:
    """A source that the other plan does not permit takes one line, and not one for each of its inputs."""
    hospital, costs = inputs_in_use(study)
    of_sources = {field for group in SOURCE_GROUPS for field in group}
    costs = [field for field in costs if field not in of_sources or other.has_place_for(field.path)]
    fields, pools = [HOSPITAL.currency, *hospital, *costs, *_ASKED_OF_THE_TERMS], study.scenario.evening_pool
    return {
        **dict(_permitted(study)),
        **{field.label: field.shown(study.get(field.path), study.currency) for field in fields},
        **dict(each for pool in pools for each in _of_a_row(pool.name, pool, list(POOL)[1:], study.currency)),
        **dict(_of_the_staff(study, findings, other)),
        **dict(_fixed_by_hand(study)),
    }


def changes_table(study: Study, first: KeptPlan, second: KeptPlan) -> Table:
    one, other = study.with_inputs_of(first), study.with_inputs_of(second)
    before, after = _inputs(one, first.findings, other), _inputs(other, second.findings, one)
    both = ((label, before.get(label, NONE), after.get(label, NONE)) for label in before | after)
    rows = [(label, then, now) for label, then, now in both if then != now]
    if first.scenario.day_ends != second.scenario.day_ends:
        then, now = ("as logged" if plan.scenario.day_ends else "as in the model" for plan in (first, second))
        rows.append(("When day lists end", then, "from another log" if then == now else now))
    dashes = any(NONE in row for row in rows)
    caption = "A dash means that the plan did not state it." if dashes else ""
    return Table("What was changed", ("", first.name, second.name), rows, caption)
