"""The tables in which categories are edited, on more than one tab."""

from dataclasses import replace

from orcap_app.exhibits.field import Field
from orcap_app.exhibits.fields import CATEGORY
from orcap_app.study.model import Study
from orcap_app.ui.session import Session
from orcap_app.ui.widgets.grid import Column, Grid

PATH = "scenario.category"
NAME = Column(CATEGORY.name, write=Study.with_category_name)


def category_grid(session: Session, *shown: Field | Column, can_add: bool = False) -> Grid:
    columns = [NAME, *(Column(each) if isinstance(each, Field) else each for each in shown)]
    return Grid(
        session, "category", PATH, columns, (lambda name: {"name": name, "staff_per_room": 1}) if can_add else None
    )


FIXED_BONUS = Column(
    replace(CATEGORY.bonus, label="Fix bonus at", kind="money", blank="best", help="A negotiated bonus per shift."),
    lambda study, at: dict(study.questions.fixed_bonuses).get(study.scenario.category[at].name),
    lambda study, at, amount: study.with_fixed_bonus(study.scenario.category[at].name, amount),
)
