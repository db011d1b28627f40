"""Who answered, and who deserves a second look."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import astuple
from itertools import compress

from orcap_app.exhibits.survey.utilities import (
    METHODS,
    TERM_NAMES,
    kinds_asked,
    method_name,
    no_bonus_share,
    price_headings,
)
from orcap_app.exhibits.table import Table
from orcap_app.planning.sources import KINDS
from orcap_app.study.cards.shift_deck import BONUS, RELIABILITY, SHIFT_TERMS
from orcap_app.study.model import Study
from orcap_app.study.staff.never import would_never
from orcap_app.study.staff.utilities import Group, groups_of, surveyed
from orcap_app.wording import NONE, listed, money, number, people, percent, significant
from survey.diagnostics import PersonCheck, check_people
from survey.fitting import individuals
from survey.rankings import Response, write_order

_SOURCES = {"screen": "on screen", "phone": "phone", "paper": "paper sheet", "file": "file", "simulated": "simulated"}


def flags(check: PersonCheck) -> list[str]:
    wrong = {RELIABILITY: "prefers late starts", BONUS: "prefers less money"}
    found = ["scale likely reversed"] if check.reversed_scale else [wrong[term] for term in check.wrong_signs]
    return found + ["inconsistent"] * check.poor_fit + ["misses the test cards"] * check.poor_holdout


def checked_people(study: Study) -> list[tuple[Response, PersonCheck]]:
    """Everyone, excluded or not, in the order recorded."""
    checks: dict[str, PersonCheck] = {}
    for group in groups_of(study.responses, study.decks, everyone=True).values():
        found = check_people(group.sample, individuals(group.sample, "ols"), (RELIABILITY, BONUS))
        checks.update(zip((response.id for response in group.responses), found, strict=True))
    return [(response, checks[response.id]) for response in study.responses]


def never_by_person(study: Study) -> dict[str, list[str]]:
    """By id: the shifts of which each person ranks no card above today's. That is a view, and no fault."""
    found: dict[str, list[str]] = {response.id: [] for response in study.responses}
    for group in groups_of(study.responses, study.decks, everyone=True).values():
        for kind in KINDS:
            never = would_never(group.sample, kind, study.scenario.hospital.current_reliability)
            for response in compress(group.responses, never.never):
                found[response.id].append(kind.noun)
    return found


def people_sentence(study: Study, checked: Sequence[tuple[Response, PersonCheck]]) -> str:
    shifts = never_by_person(study)
    never = Counter(shift for response, _ in checked if not response.excluded for shift in shifts[response.id])
    refusals = listed([f"{many:,} would work no {shift}" for shift, many in never.items()])
    flagged = sum(bool(flags(check)) for response, check in checked if not response.excluded)
    excluded = sum(response.excluded for response, _ in checked)
    return (
        f"Of {people(len(checked))}, {flagged or 'none'} flagged for a second look and {excluded or 'none'} excluded."
    ) + f" At any price offered, {refusals}." * bool(never)


def people_table(study: Study, checked: Sequence[tuple[Response, PersonCheck]]) -> Table:
    labels, never = {deck.id: deck.labels for deck in study.decks}, never_by_person(study)
    rows = [
        (
            number(place),
            response.category,
            write_order(response.ranks, labels[response.deck]),
            percent(check.fit),
            percent(check.holdout),
            ", ".join([*flags(check), *(f"no {shift} at any price" for shift in never[response.id])]),
            "excluded" if response.excluded else "counted",
        )
        for place, (response, check) in enumerate(checked, 1)
    ]
    return Table(
        "People",
        ("No.", "Category", "Order, best first", "Fit", "Test cards", "Flags", "Status"),
        rows,
        "“Fit” is the share of pairs of cards that a person's own prices put in the order they gave, and “Test "
        "cards” the same for cards that were kept out of the fit.",
    )


def person_table(study: Study, index: int) -> Table:
    response = study.responses[index]
    alone, rows = Group(response.category, (response,), study.decks), []
    kinds = kinds_asked([alone])
    headings = (*(TERM_NAMES[term] for term in SHIFT_TERMS), *price_headings(kinds))
    no_estimate = ["fits perfectly", *(NONE for _ in headings[1:])]
    for method in METHODS:
        survey = surveyed(study, alone, method)
        level = survey.no_bonus_reliability(study.scenario.hospital.current_reliability)
        prices = [*map(survey.price, kinds), survey.ten_points]
        cells: list[str] = [significant(value) for value in astuple(survey.utility)]
        cells += [money(price.value, study.currency) if price else "none" for price in prices]
        cells.append(no_bonus_share(level.value) if level else "none")
        rows.append((method_name(method), *(cells if survey.fit.method == method else no_estimate)))
    return Table(f"Person {index + 1} by each method", ("Method", *headings), rows)


def counts_table(study: Study) -> Table:
    counts: Counter[tuple[str, str]] = Counter(
        (r.category, "excluded" if r.excluded else r.source) for r in study.responses
    )
    sources = [source for source in _SOURCES if source != "simulated" or any(key[1] == source for key in counts)]
    rows = [
        (
            name,
            *(number(counts[name, source]) for source in (*sources, "excluded")),
            number(sum(counts[name, source] for source in sources)),
        )
        for name in dict.fromkeys([*(c.name for c in study.scenario.category), *(key[0] for key in counts)])
    ]
    return Table(
        "Rankings so far", ("Category", *(_SOURCES[s].capitalize() for s in sources), "Excluded", "Counted"), rows
    )
