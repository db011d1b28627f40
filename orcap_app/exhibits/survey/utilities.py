"""What the rankings say, in the users' terms, by each method."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from orcap_app.exhibits.chart import Axis, Chart, Dots, Mark, money_axis, percent_axis, spans, whiskers
from orcap_app.exhibits.colours import BLUE, SERIES
from orcap_app.exhibits.inputs.fields import ORIGINS, STUDY
from orcap_app.exhibits.table import Table
from orcap_app.planning.sources import EVENING, KINDS, ShiftKind
from orcap_app.progress import Progress, stage
from orcap_app.study.cards.shift_deck import BONUS, RELIABILITY, SHIFT, SHIFT_TERMS
from orcap_app.study.model import Study
from orcap_app.study.staff.utilities import CategoryUtility, Group, Surveyed, surveyed
from orcap_app.wording import NONE, listed, money, number, percent, significant
from survey.diagnostics import Curvature, importances
from survey.estimate import Estimator, Fit, Interval
from survey.fitting import individuals

METHODS: tuple[Estimator, ...] = ("logit", "ols", "linmap", "hb")
TERM_NAMES = {kind: kind.noun.capitalize() for kind in KINDS} | {SHIFT: "Shift", RELIABILITY: "On time", BONUS: "Bonus"}
ON_TIME, NO_BONUS = "Worth of 10 more in 100 on time", "On-time starts for no bonus"


def method_name(method: str) -> str:
    return STUDY.estimator.text(method)


def _range(interval: Interval | None, say: Callable[[float], str]) -> str:
    if interval is None:
        return "none"
    if interval.low is None or interval.high is None:
        return f"{say(interval.value)} (no limit)"
    return f"{say(interval.value)} ({say(interval.low)} to {say(interval.high)})"


def kinds_asked(groups: Iterable[Group]) -> list[ShiftKind]:
    """The kinds of shift that any of these people's cards offered."""
    terms = {term for group in groups for term in group.sample.terms}
    return [kind for kind in KINDS if kind in terms]


def price_heading(kind: ShiftKind) -> str:
    return f"Price of {kind.one}"


def price_headings(kinds: Iterable[ShiftKind]) -> tuple[str, ...]:
    return *map(price_heading, kinds), ON_TIME, NO_BONUS


def no_bonus_share(share: float) -> str:
    """A share above 100% cannot be promised, and one below zero is no demand."""
    return "needs a bonus" if share > 1 else percent(max(share, 0))


def _no_bonus(level: Interval | None) -> str:
    return (
        no_bonus_share(level.value)
        if level and level.value > 1
        else _range(level, lambda end: no_bonus_share(min(end, 1)))
    )


def _in_words(study: Study, survey: Surveyed, kinds: Iterable[ShiftKind]) -> list[str]:
    """A cell for each of `price_headings`."""

    def amount(value: float) -> str:
        return money(value, study.currency)

    level = survey.no_bonus_reliability(study.scenario.hospital.current_reliability)
    prices = (_range(survey.price(kind), amount) if kind in survey.fit.terms else "not asked" for kind in kinds)
    return [*prices, _range(survey.ten_points, amount), _no_bonus(level)]


_INTERVALS = (
    "Brackets hold the likely range (95%). “No limit” means that the rankings set none. “None” means that the "
    "category does not want more money, or more on-time starts."
)


_STEADY = "each rise in the bonus or in on-time starts is worth as much as the last"


def _label(group: Group) -> str:
    return f"{group.name} (simulated)" if group.simulated else group.name


def prices_sentence(study: Study, surveys: Sequence[Surveyed]) -> str:
    """Which category asks the most for each kind of shift, and how much."""
    asked_by: dict[str, list[str]] = {}
    free: list[str] = []
    for kind in KINDS:
        if priced := [(found.value, survey.group.name) for survey in surveys if (found := survey.price(kind))]:
            price, name = max(priced)
            if price > 0:
                asked_by.setdefault(name, []).append(f"{money(price, study.currency)} for {kind.one}")
            else:
                free.append(kind.one)
    ask = "ask the most of any category" if len(surveys) > 1 else "ask for a bonus"
    said = [f"{name} {ask}: on average {listed(prices)}." for name, prices in asked_by.items()]
    if free:
        said.append(f"On average, every surveyed category would work {listed(free, 'or')} with no bonus.")
    nobody = "Nobody surveyed so far prefers a larger bonus. Look for reversed rankings under Analysis > Survey checks."
    return " ".join(said) or nobody


def prices_table(study: Study, surveys: Sequence[Surveyed]) -> Table:
    kinds = kinds_asked(survey.group for survey in surveys)
    all_simulated = all(survey.group.simulated for survey in surveys)
    names = [survey.group.name if all_simulated else _label(survey.group) for survey in surveys]
    rows = [
        (name, number(s.fit.respondents), *_in_words(study, s, kinds)) for name, s in zip(names, surveys, strict=True)
    ]
    people = "Simulated people" if all_simulated else "People"
    caption = (
        "A price is the bonus that makes the shift as good as a day shift, and the last column is the on-time starts "
        f"that would do so for {(kinds or [EVENING])[0].one}. All are for the average member, so terms that must win "
        f"more or fewer than half will differ. {_INTERVALS}"
    )
    return Table("What the rankings say", ("Category", people, *price_headings(kinds)), rows, caption)


def _interval_chart(title: str, axis: Axis, intervals: dict[str, Interval | None]) -> Chart:
    found = np.array([(i.value, i.low, i.high) if i else (None,) * 3 for i in intervals.values()], float).T
    rows = np.arange(len(intervals))
    marks: list[Mark] = [whiskers("", rows, found[1], found[2], BLUE), Dots("", found[0], rows, BLUE)]
    data = Table(
        title,
        ("Category", "Estimate", "From", "To"),
        [(n, *map(significant, found[:, r])) for r, n in enumerate(intervals)],
    )
    names = [name + " (no limit)" * bool(each and each.high is None) for name, each in intervals.items()]
    return Chart(title, axis, Axis("", names=names), marks, data=data)


def _promisable(name: str, level: Interval | None) -> tuple[str, Interval | None]:
    if level is None or level.value > 1:
        return f"{name} (needs a bonus)", None
    low, high = (None if end is None else min(max(end, 0), 1) for end in (level.low, level.high))
    return name, Interval(max(level.value, 0), low, high)


def price_charts(study: Study, surveys: Sequence[Surveyed]) -> dict[str, Chart]:
    """A chart for each of `price_headings`, under that heading."""
    axis, today = money_axis("Bonus per shift", study.currency), study.scenario.hospital.current_reliability
    kinds = kinds_asked(survey.group for survey in surveys)
    charts = [
        _interval_chart(title, axis, {s.group.name: s.price(kind) for s in surveys if kind in s.fit.terms})
        for kind, title in zip(kinds, price_headings(kinds), strict=False)
    ]
    charts.append(_interval_chart(ON_TIME, axis, {s.group.name: s.ten_points for s in surveys}))
    levels = dict(_promisable(s.group.name, s.no_bonus_reliability(today)) for s in surveys)
    charts.append(_interval_chart(NO_BONUS, percent_axis("Cases starting on time", None, None), levels))
    return {chart.title: chart for chart in charts}


def importance_chart(surveys: Sequence[Surveyed]) -> Chart:
    one_shift = dict.fromkeys(map(str, KINDS), SHIFT) if len(kinds_asked(s.group for s in surveys)) > 1 else {}
    shares = [importances(s.group.sample, individuals(s.group.sample, s.fit.method), one_shift) for s in surveys]
    attributes = list(dict.fromkeys(name for own in shares for name in own))
    marks, rows, height = list[Mark](), [], 0.8 / len(attributes)
    for index, name in enumerate(attributes):
        found = np.array(
            [(i.value, i.low, i.high) if (i := own.get(name)) else (0, None, None) for own in shares], float
        ).T
        at = np.arange(len(surveys)) - 0.4 + (index + 0.5) * height
        title = TERM_NAMES.get(name, name)
        marks.append(spans(title, at, 0 * at, found[0], 0.9 * height, SERIES[index % len(SERIES)], pale=index % 2 == 1))
        marks.append(whiskers("", at, found[1], found[2]))
        rows += [(s.group.name, title, *(percent(x, 1) for x in found[:, row])) for row, s in enumerate(surveys)]
    return Chart(
        "What matters most",
        percent_axis("Share of what decides a person's ranking", 0, None),
        Axis("", names=[survey.group.name for survey in surveys]),
        marks,
        "Averaged over people, with likely ranges (95%). The shares depend on the levels on the cards.",
        Table("Importance", ("Category", "Attribute", "Importance", "From", "To"), rows),
    )


def _coefficient(fit: Fit, term: str) -> str:
    if term not in fit.terms:
        return NONE
    at = fit.terms.index(term)
    return f"{significant(fit.coefficients[at])} ({significant(fit.standard_errors[at], 2)})"


def utilities_table(categories: Sequence[CategoryUtility]) -> Table:
    fitted = [term for entry in categories if entry.survey for term in entry.survey.fit.terms]
    shifts = [kind for kind in KINDS if kind == EVENING or any(entry.was_asked_about(kind) for entry in categories)]
    terms = list(dict.fromkeys([*shifts, *SHIFT_TERMS, *fitted]))
    rows = []
    for entry in categories:
        if survey := entry.survey:
            source = f"{ORIGINS[entry.origin]}, {method_name(survey.fit.method)}"
            rows.append((entry.name, *(_coefficient(survey.fit, term) for term in terms), source))
        else:
            typed = dict(entry.category) if entry.utility else {}
            values = (significant(typed[term] if typed and term in (*KINDS, *SHIFT_TERMS) else None) for term in terms)
            rows.append((entry.name, *values, ORIGINS[entry.origin] if entry.utility else "none yet"))
    caption = "Standard errors are in brackets. Only ratios matter, so rows need not share a scale."
    return Table("Utilities in use", ("Category", *(TERM_NAMES.get(t, t) for t in terms), "Source"), rows, caption)


def methods_table(study: Study, groups: Sequence[Group], progress: Progress) -> Table:
    rows, kinds = [], kinds_asked(groups)
    no_estimate = ["no finite estimate", *(NONE for _ in price_headings(kinds)[1:])]
    for index, group in enumerate(groups):
        for method in METHODS:
            survey = surveyed(study, group, method, stage(progress, index / len(groups), (index + 1) / len(groups)))
            cells = _in_words(study, survey, kinds) if survey.fit.method == method else no_estimate
            rows.append((_label(group), method_name(method), *cells))
    return Table("The methods side by side", ("Category", "Method", *price_headings(kinds)), rows, _INTERVALS)


def methods_sentence(study: Study, groups: Sequence[Group]) -> str:
    gaps, bent = [], []
    for group in groups:
        prices = [price.value for method in METHODS if (price := surveyed(study, group, method).price(EVENING))]
        gaps += [max(prices) - min(prices)] if len(prices) > 1 else []
        bent += [group.name] if any(bend and bend.curved for bend in group.curvatures) else []
    apart = f"The methods' prices of an evening lie within {money(max(gaps), study.currency)}. " if gaps else ""
    return apart + (
        f"The plan assumes that {_STEADY}. That is not so for {listed(bent)}."
        if bent
        else f"As the plan assumes, {_STEADY}."
    )


def linearity_table(groups: Sequence[Group]) -> Table:
    def finding(bend: Curvature | None) -> str:
        if bend is None:
            return "cannot be tested"
        shape = "straight" if not bend.curved else "levels off" if bend.coefficient < 0 else "steepens"
        return f"{shape} (p {'< 0.001' if bend.p_value < 0.001 else f'= {bend.p_value:.3f}'})"

    return Table(
        "Is utility a straight line?",
        ("Category", "In reliability", "In bonus"),
        [(_label(group), *map(finding, group.curvatures)) for group in groups],
        "The contract assumes so. Below p = 0.05 a curve fits better: trust only terms near the "
        "middle of the cards' levels.",
    )
