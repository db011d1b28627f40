"""What a plan assumes about the staff: how many they are, their pay rules, and what a shift is worth to them."""

from collections.abc import Sequence

from orcap_app.exhibits.inputs.fields import ORIGINS
from orcap_app.exhibits.survey.utilities import ON_TIME, price_heading
from orcap_app.exhibits.table import Columns, Table
from orcap_app.planning.sources import EVENING, ShiftKind
from orcap_app.study.model import Study
from orcap_app.study.staff.prices import price_of_a_shift, worth_of_punctuality
from orcap_app.study.staff.utilities import CategoryUtility
from orcap_app.wording import money

_ASSUMED = "An amount marked “assumed” follows from the evening's, because none was given for that shift."


def _kinds(study: Study) -> tuple[ShiftKind, ...]:
    return study.scenario.kinds or (EVENING,)


def _price(entry: CategoryUtility, kind: ShiftKind, currency: str) -> str:
    amount = money(price_of_a_shift(entry.on(kind).utility), currency)
    return amount if amount.value is None or entry.was_asked_about(kind) else f"{amount} (assumed)"


def _views_from(entry: CategoryUtility) -> str:
    return ORIGINS[entry.origin] if entry.utility else "none yet"


def _price_columns(study: Study, entries: Sequence[CategoryUtility]) -> Columns:
    currency = study.currency
    return {
        **{price_heading(kind): [_price(entry, kind, currency) for entry in entries] for kind in _kinds(study)},
        ON_TIME: [money(worth_of_punctuality(entry.utility), currency) for entry in entries],
        "Source": [_views_from(entry) for entry in entries],
    }


def _is_assumed(study: Study, entries: Sequence[CategoryUtility]) -> bool:
    return any(entry.utility and not entry.was_asked_about(kind) for entry in entries for kind in _kinds(study))


def typed_prices_table(study: Study, entries: Sequence[CategoryUtility]) -> Table:
    columns: Columns = {"Category": [entry.name for entry in entries], **_price_columns(study, entries)}
    return Table.of_columns("Staff who were not asked", columns, _ASSUMED if _is_assumed(study, entries) else "")
