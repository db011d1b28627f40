"""Two plans side by side: the first step, the waiting list and the value."""

from collections.abc import Callable

import numpy as np

from orcap_app.exhibits.chart import Axis, Chart, Line, Mark
from orcap_app.exhibits.colours import BLUE, ORANGE
from orcap_app.exhibits.inputs.fields import EXPANSION, HOSPITAL
from orcap_app.exhibits.plan.courses import VALUE, to_thousands
from orcap_app.exhibits.table import Table
from orcap_app.study.kept_plan import Findings, KeptPlan
from orcap_app.wording import NONE, label_in_sentence, listed, money, number, rounded_money

NOW = "Now"


def in_words(findings: Findings) -> str:
    return "\n".join(filter(None, [findings.advice, *(f"•  {terms}" for terms in findings.terms), findings.caveat]))


def _counted_otherwise(first: KeptPlan, second: KeptPlan) -> list[str]:
    """The inputs that change what a value means, and not only how large it is."""

    def basis(plan: KeptPlan) -> dict[str, object]:
        hospital, expansion = plan.scenario.hospital, plan.scenario.expansion
        return {
            HOSPITAL.currency.label: hospital.currency,
            HOSPITAL.margin_per_case.label: hospital.margin_per_case,
            EXPANSION.horizon_years.label: expansion.horizon_years,
            EXPANSION.cost_of_capital.label: expansion.cost_of_capital,
        }

    return [f"the {label_in_sentence(label)}" for label, value in basis(first).items() if basis(second)[label] != value]


def basis_caution(first: KeptPlan, second: KeptPlan) -> list[str]:
    changed = _counted_otherwise(first, second)
    words = f"The two values are not counted alike, because {listed(changed)} changed. The larger need not be better."
    return [words] if changed else []


def _worth(first: KeptPlan, second: KeptPlan, then: Findings, now: Findings) -> str:
    currency = second.scenario.hospital.currency
    if then.value is None or now.value is None or first.scenario.hospital.currency != currency:
        return "cannot be compared in money with"
    if not (gap := to_thousands(now.value) - to_thousands(then.value)):
        return "is worth the same as"
    return f"is worth {money(abs(gap), currency, short=True)} {'more' if gap > 0 else 'less'} than"


def comparison_sentence(first: KeptPlan, second: KeptPlan, then: Findings, now: Findings) -> str:
    def called(plan: KeptPlan) -> str:
        return "today's plan" if plan.name == NOW else f"“{plan.name}”"

    words = f"{called(second)} {_worth(first, second, then, now)} {called(first)}"
    if then.waiting and len(then.waiting) == len(now.waiting):
        more = round(now.waiting[-1]) - round(then.waiting[-1])
        words += f", and leaves {abs(more):,} {'more' if more > 0 else 'fewer'} waiting at the end" if more else ""
    advice = "The advice is the same." if (then.advice, then.terms) == (now.advice, now.terms) else ""
    return f"{words[0].upper()}{words[1:]}. {advice}".strip()


def results_table(first: KeptPlan, second: KeptPlan, then: Findings, now: Findings) -> Table:
    def amount(value: float | None, currency: str) -> str:
        return NONE if value is None else rounded_money(value, to_thousands(value), currency)

    figures: dict[str, Callable[[Findings, str], str]] = {
        VALUE: lambda found, currency: amount(found.value, currency),
        "Lowest running total": lambda found, currency: amount(found.lowest_total, currency),
        "Rooms built": lambda found, _: number(found.rooms_built),
        "Waiting at the end": lambda found, _: number(found.waiting[-1] if found.waiting else None),
        "Standard met from": lambda found, _: found.standard_met or NONE,
    }
    sides = (then, first.scenario.hospital.currency), (now, second.scenario.hospital.currency)
    rows = [(label, *(figure(*side) for side in sides)) for label, figure in figures.items()]
    return Table("What each gives", ("", first.name, second.name), [row for row in rows if set(row[1:]) != {NONE}])


def lists_chart(first: KeptPlan, second: KeptPlan, then: Findings, now: Findings) -> Chart:
    marks: list[Mark] = []
    for plan, found, colour in (first, then, ORANGE), (second, now, BLUE):
        if plan.scenario.waiting and found.waiting:
            patients = [plan.scenario.waiting.patients, *found.waiting]
            marks.append(Line(plan.name, np.arange(len(patients)), patients, colour, dashed=plan is first, width=2.5))
    years = Axis("Years from the plan's start", number, steps=(1, 2, 5))
    return Chart("The waiting list", years, Axis("Patients waiting", number, low=0), marks)
