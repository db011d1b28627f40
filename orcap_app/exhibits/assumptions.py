"""The inputs behind a result, and where each came from."""

from orcap_app.exhibits.field import Field
from orcap_app.exhibits.fields import EXPANSION, HOSPITAL, ORIGINS
from orcap_app.exhibits.table import Table
from orcap_app.study.cautions import illustrative
from orcap_app.study.model import Study
from orcap_app.wording import listed


def _table(study: Study, title: str, fields: list[Field]) -> Table:
    rows = [(f.label, f.shown(study.get(f.path), study.currency), ORIGINS[study.origin(f.path)]) for f in fields]
    return Table(title, ("Input", "Value", "Source"), rows)


def examples_left(study: Study) -> list[str]:
    """A caution for the money inputs that nobody has looked at, once the study no longer counts as an example."""
    lesser = (
        HOSPITAL.overtime_premium_per_hour,
        HOSPITAL.working_days_per_year,
        EXPANSION.running_cost_per_room_year,
        EXPANSION.evening_setup_cost,
        EXPANSION.horizon_years,
    )
    fields = [field for field in lesser if study.origin(field.path) == "example"]
    names = [f"{field.label.lower()} ({field.shown(study.get(field.path), study.currency)})" for field in fields]
    return [f"Still at example values: {listed(names)}."] if names and not illustrative(study) else []


def assumptions(study: Study) -> tuple[Table, Table]:
    hospital = [field for field in HOSPITAL if field not in (HOSPITAL.name, HOSPITAL.currency)]
    return _table(study, "The hospital today", hospital), _table(study, "The expansion", list(EXPANSION))
