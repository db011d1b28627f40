"""The tables that have a row for each category of staff."""

from orcap_app.exhibits.inputs.field import Field
from orcap_app.exhibits.inputs.fields import CATEGORY
from orcap_app.planning.sources import OPTIONAL_KINDS, ShiftKind
from orcap_app.study.model import Study
from orcap_app.study.staff.prices import price, with_price
from orcap_app.ui.session import Session
from orcap_app.ui.widgets.grid import Column, Grid

PATH = "scenario.category"


def category_grid(session: Session, name: str, *shown: Field | Column, can_add: bool = False) -> Grid:
    """Categories are renamed only in the table that adds them."""
    renamable = Column(CATEGORY.name, write=Study.with_category_name)
    fixed = Column(CATEGORY.name, lambda study, at: study.scenario.category[at].name)
    columns = [renamable if can_add else fixed, *(Column(each) if isinstance(each, Field) else each for each in shown)]
    return Grid(session, name, PATH, columns, (lambda new: {"name": new, "staff_per_room": 1}) if can_add else None)


def fixed_bonus(kind: ShiftKind) -> Column:
    return Column(
        Field("Fix bonus at", "money", "A negotiated bonus per shift.", blank="best"),
        lambda study, at: study.fixed_bonuses(kind).get(study.scenario.category[at].name),
        lambda study, at, amount: study.with_fixed_bonus(study.scenario.category[at].name, amount, kind),
    )


def least_bonus(kind: ShiftKind) -> Column:
    return Column(
        Field(kind.noun.capitalize(), "money", f"What pay rules require for {kind.one}.", blank="none"),
        lambda study, at: study.scenario.category[at].least_bonus.of(kind) or None,
        lambda study, at, amount: study.with_value(f"{PATH}.{at}.least_bonus.{kind}", amount or 0),
    )


def _price(term: str, field: Field) -> Column:
    def read(study: Study, at: int) -> float | None:
        amount = price(study.scenario.category[at], term)
        return None if amount is None else round(amount, 2)

    return Column(field, read, lambda study, at, amount: with_price(study, at, term, amount))


PRICES = (
    _price(
        "evening", Field("Evening", "money", "The bonus that makes an evening as good as a day shift.", blank="assumed")
    ),
    *(
        _price(kind, Field(kind.noun.capitalize(), "money", f"The same for {kind.one}.", blank="assumed"))
        for kind in OPTIONAL_KINDS
    ),
    _price(
        "reliability",
        Field("Punctuality", "money", "What 10 more cases in 100 starting on time are worth a shift.", blank="none"),
    ),
)
