"""The inputs behind a result, and where each came from."""

from orcap_app.files.sheets import Table
from orcap_app.report.exhibits.fields import EXPANSION, HOSPITAL, ORIGINS, Field
from orcap_app.study.model import Study


def _table(study: Study, title: str, fields: list[Field]) -> Table:
    rows = [(f.label, f.shown(study.get(f.path), study.currency), ORIGINS[study.origin(f.path)]) for f in fields]
    return Table(title, ("Input", "Value", "Source"), rows)


def assumptions(study: Study) -> tuple[Table, Table]:
    hospital = [field for key, field in HOSPITAL.items() if key not in ("name", "currency")]
    return _table(study, "The hospital today", hospital), _table(study, "The expansion", list(EXPANSION.values()))
