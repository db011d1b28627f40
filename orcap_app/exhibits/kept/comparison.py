"""Two plans side by side: the first step, the waiting list and the value."""

from collections.abc import Callable

import numpy as np

from orcap_app.exhibits.chart import Axis, Chart, Line, Mark
from orcap_app.exhibits.colours import BLUE, ORANGE
from orcap_app.exhibits.inputs.fields import EXPANSION, HOSPITAL
from orcap_app.exhibits.plan.courses import AHEAD, VALUE, to_thousands
from orcap_app.exhibits.table import Table
from orcap_app.study.kept_plan import Findings, KeptPlan
from orcap_app.wording import NONE, label_in_sentence, listed, money, number, rounded_money, sentence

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


def _standard(found: Findings) -> str:
    return (
        f"meets the waiting standard from {found.standard_met}" if found.meets_standard_from else "misses the standard"
    )


def _gain(found: Findings) -> float | None:
    if found.value is None or found.doing_nothing is None:
        return None
    return to_thousands(found.value) - to_thousands(found.doing_nothing)


def _against_nothing(then: Findings, now: Findings, currency: str) -> str:
    """Other figures for the hospital raise or lower every option, which says nothing for the plan."""
    before, after = _gain(then), _gain(now)
    if before is None or after is None or to_thousands(then.doing_nothing or 0) == to_thousands(now.doing_nothing or 0):
        return ""
    gains = (money(gain, currency, short=True) for gain in (before, after))
    return "The value of doing nothing has changed too, and the gain over it goes from {} to {}.".format(*gains)


def comparison_sentence(first: KeptPlan, second: KeptPlan, then: Findings, now: Findings) -> str:
    def called(plan: KeptPlan) -> str:
        return "today's plan" if plan.name == NOW else f"“{plan.name}”"

    words = f"{called(second)} {_worth(first, second, then, now)} {called(first)}"
    if then.standard_met and now.standard_met and then.standard_met != now.standard_met:
        # That counts before any money, so it comes first.
        words = (
            f"{called(second)} {_standard(now)}, where {called(first)} {_standard(then)}. It "
            f"{_worth(first, second, then, now)} that plan"
        )
    if then.waiting and len(then.waiting) == len(now.waiting):
        more = round(now.waiting[-1]) - round(then.waiting[-1])
        words += f", and leaves {abs(more):,} {'more' if more > 0 else 'fewer'} waiting at the end" if more else ""
    advice = "The advice is the same." if (then.advice, then.terms) == (now.advice, now.terms) else ""
    currency = second.scenario.hospital.currency
    gain = _against_nothing(then, now, currency) if currency == first.scenario.hospital.currency else ""
    return " ".join(filter(None, [sentence(words), gain, advice]))


def results_table(first: KeptPlan, second: KeptPlan, then: Findings, now: Findings) -> Table:
    def amount(value: float | None, currency: str) -> str:
        return NONE if value is None else rounded_money(value, to_thousands(value), currency)

    figures: dict[str, Callable[[Findings, str], str]] = {
        VALUE: lambda found, currency: amount(found.value, currency),
        AHEAD: lambda found, currency: money(_gain(found), currency),
        "Cases sent away": lambda found, _: number(found.sent_away),
        "Lowest running total at a year's end": lambda found, currency: amount(found.lowest_total, currency),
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
