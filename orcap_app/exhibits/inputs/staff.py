"""What a plan assumes about the staff: how many they are, their pay rules, and what a shift is worth to them."""

from collections.abc import Sequence

from orcap_app.exhibits.inputs.fields import CATEGORY, ORIGINS
from orcap_app.exhibits.survey.utilities import ON_TIME, price_heading
from orcap_app.exhibits.table import Columns, Table
from orcap_app.planning.sources import EVENING, KINDS, ShiftKind
from orcap_app.study.model import Study
from orcap_app.study.recommendation import Recommendation
from orcap_app.study.staff.prices import price_of_a_shift, worth_of_punctuality
from orcap_app.study.staff.utilities import CategoryUtility, stand_in
from orcap_app.wording import count, listed, money, number

_ASSUMED = "An amount marked “assumed” follows from another shift's, because none was given."


def _price(entry: CategoryUtility, kind: ShiftKind, currency: str) -> str:
    amount = money(price_of_a_shift(entry.on(kind).utility), currency)
    return amount if amount.value is None or entry.was_asked_about(kind) else f"{amount} (assumed)"


def _views_from(entry: CategoryUtility) -> str:
    return ORIGINS[entry.origin] if entry.utility else "none yet"


def _price_columns(study: Study, entries: Sequence[CategoryUtility]) -> Columns:
    currency = study.currency
    return {
        **{price_heading(kind): [_price(entry, kind, currency) for entry in entries] for kind in study.permitted_kinds},
        ON_TIME: [money(worth_of_punctuality(entry.utility), currency) for entry in entries],
        "Source": [_views_from(entry) for entry in entries],
    }


def _is_assumed(study: Study, entries: Sequence[CategoryUtility]) -> bool:
    return any(entry.utility and not entry.was_asked_about(kind) for entry in entries for kind in study.permitted_kinds)


def _as_published(entry: CategoryUtility, study: Study) -> CategoryUtility:
    utility, parts = stand_in(entry.name), study.scenario.parts_of_an_evening
    category = entry.category.changed(**dict.fromkeys(KINDS) | {EVENING: utility.shift})
    return CategoryUtility(category, utility, "published", parts=parts)


def _views_table(answer: Recommendation) -> Table:
    study, entries = answer.study, [entry for entry in answer.shown if entry.category.staff_per_room]
    if answer.provisional:
        entries = [_as_published(entry, study) for entry in entries]
    asked = [number(entry.survey.fit.respondents) if entry.survey else "nobody" for entry in entries]
    columns: Columns = {"Category": [e.name for e in entries], "Asked": asked, **_price_columns(study, entries)}
    caption = ["A price is the bonus that makes the shift as good as a day shift, for the average member."]
    caption += [_ASSUMED] if _is_assumed(study, entries) else []
    if answer.provisional:
        caption.append("Nobody here was asked: these are the views of staff in a published study of another hospital.")
    elif not any(entry.survey for entry in answer.categories):
        caption.append("Nobody ranked cards, so these amounts are the planner's own.")
    if held_back := [entry.name for entry in answer.staffed if entry.name in answer.hidden]:
        caption.append(f"{listed(held_back)}: the views of fewer than five people are not shown.")
    return Table.of_columns("What a shift is worth to staff", columns, " ".join(caption))


def _team_table(answer: Recommendation) -> Table:
    study, currency = answer.study, answer.study.currency
    team = [category for category in study.scenario.category if category.staff_per_room]
    columns: Columns = {"Category": [category.name for category in team]}
    for field in (CATEGORY.staff_per_room, CATEGORY.headcount):
        columns[field.label] = [field.shown(getattr(category, field.path), currency) for category in team]
    rules: Columns = {}
    for kind in study.permitted_kinds:
        if any(least := [category.least_bonus.of(kind) for category in team]):
            rules[f"Least for {kind.one}"] = [money(amount, currency) if amount else "none" for amount in least]
    if any(category.most_bonus is not None for category in team):
        rules[CATEGORY.most_bonus.label] = [CATEGORY.most_bonus.shown(each.most_bonus, currency) for each in team]
    pay = "The least and the most bonus are set by pay rules." if rules else "No pay rule limits a bonus."
    each = f"A volunteer works {count(study.questions.evenings_a_week, 'extra shift')} a week."
    return Table.of_columns("The staff and their pay rules", columns | rules, f"{each} {pay}")


def staff_assumptions(answer: Recommendation) -> list[Table]:
    return [_team_table(answer), _views_table(answer)]


def typed_prices_table(study: Study, entries: Sequence[CategoryUtility]) -> Table:
    columns: Columns = {"Category": [entry.name for entry in entries], **_price_columns(study, entries)}
    return Table.of_columns("Staff who were not asked", columns, _ASSUMED if _is_assumed(study, entries) else "")
