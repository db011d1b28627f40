"""The inputs behind a result, and where each came from."""

from orcap_app.exhibits.inputs.field import Field
from orcap_app.exhibits.inputs.fields import EXPANSION, GROUPS, HOSPITAL, NEED, ORIGINS, OUTLOOK, SOURCE_GROUPS, WAITING
from orcap_app.exhibits.table import Table
from orcap_app.planning.sources import EVENING, WEEKDAYS
from orcap_app.study.cautions.general import made_up_inputs, simulated_rankings
from orcap_app.study.model import Study
from orcap_app.wording import count, in_sentence, label_in_sentence, listed, number, percent, plain, some

_ONLY_IF_STATED = HOSPITAL.lists_a_week, HOSPITAL.day_use, EXPANSION.most_new_rooms, OUTLOOK.start, WAITING.share_today
_EXAMPLES_NAMED = 9
"""The report's assumptions mark every one."""


def _table(study: Study, title: str, fields: list[Field]) -> Table:
    rows = [(f.label, f.shown(study.get(f.path), study.currency), ORIGINS[study.origin(f.path)]) for f in fields]
    return Table(title, ("Input", "Value", "Source"), rows)


def why_illustrative(study: Study, for_staff: bool = False) -> list[str]:
    """The inputs that earn a result its mark. Staff are not told of margins."""
    paths, simulated = made_up_inputs(study), simulated_rankings(study)
    fields = [field for group in GROUPS for field in group if field.path in paths]
    names = dict.fromkeys(
        "the money figures" if for_staff and field.kind == "money" else label_in_sentence(field.label)
        for field in fields
    )
    causes = [f"these are still examples: {listed(list(names))}"] * bool(names)
    causes += [f"{count(simulated, 'ranking is', 'rankings are')} simulated"] * bool(simulated)
    return [f"For illustration only, because {', and '.join(causes[::-1])}."] if causes else []


def _is_left_out(study: Study, field: Field) -> bool:
    if field.path.endswith("launch_cost"):
        return not study.get(field.path)
    return field in _ONLY_IF_STATED and study.get(field.path) is None


def inputs_in_use(study: Study) -> tuple[list[Field], list[Field]]:
    """Every input that the answer depends on: the hospital's, and those of the need and its costs."""
    scenario, need = study.scenario, study.scenario.need
    unused = [HOSPITAL.name, HOSPITAL.currency]
    if need is None:
        unused += [HOSPITAL.day_end, HOSPITAL.unplanned_minutes_per_room, EXPANSION.most_new_rooms]
        unused += [HOSPITAL.day_lists, HOSPITAL.weekdays, HOSPITAL.lists_a_week, HOSPITAL.day_use]
        costs = list(EXPANSION)
    else:
        unused += [EXPANSION.rooms, EXPANSION.cases_per_room, EXPANSION.arrivals_per_day, EXPANSION.profit_polynomial]
        unused += [NEED.most_of_logged_pool] * (not any(pool.logged_cases for pool in scenario.evening_pool))
        unused += [HOSPITAL.cases_per_room] if scenario.hospital.day_lists == "hours" else []
        unused += [HOSPITAL.weekdays] if scenario.hospital.weekdays == WEEKDAYS else []
        if need.evenings == ():
            unused += [
                NEED.launch_cost,
                NEED.latest_finish,
                NEED.handover,
                NEED.most_evening_rooms,
                NEED.evening_pay_premium,
            ]
            unused += [EXPANSION.evening_start] * (scenario.hospital.day_end is not None)
        stated = [field for field in NEED if not field.derived or study.get(field.path) is not None]
        hours = [field for group in SOURCE_GROUPS for field in group]
        unused += [] if scenario.future.backlog_cases else [OUTLOOK.backlog_cases, OUTLOOK.backlog_years]
        unused += [OUTLOOK.lost_per_case] if scenario.waiting else []
        unused += [WAITING.by_year] if scenario.waiting and not scenario.waiting.target_share else []
        costs = [*OUTLOOK, *WAITING, *stated, *hours, *EXPANSION]
    unused += [field for field in costs if not study.has_place_for(field.path)]
    unused += [field for field in (*HOSPITAL, *costs) if _is_left_out(study, field)]
    return [field for field in HOSPITAL if field not in unused], [field for field in costs if field not in unused]


def examples_left(study: Study) -> list[str]:
    """The lesser inputs that nobody has looked at. `why_illustrative` names the main ones, and a whole example."""
    in_use, main = [field for part in inputs_in_use(study) for field in part], made_up_inputs(study)
    if all(study.origin(field.path) in ("example", "published") for field in in_use):
        return []
    fields = [field for field in in_use if study.origin(field.path) == "example" and field.path not in main]
    # Sums and rates move the value most, so they are the last to be cut from the list.
    fields.sort(key=lambda field: not ("money" in field.kind or "percent" in field.kind))
    names = [
        f"{label_in_sentence(field.label)} ({field.shown(study.get(field.path), study.currency)})" for field in fields
    ]
    for at, category in enumerate(study.scenario.category):
        if category.staff_per_room and study.origin(f"scenario.category.{at}.staff_per_room") == "example":
            names.append(f"{in_sentence(category.name)} a room ({plain(category.staff_per_room)})")
    for at, pool in enumerate(study.scenario.evening_pool if study.scenario.need else ()):
        names += [f"“{pool.name}”"] * (study.origin(f"scenario.evening_pool.{at}.share") == "example")
    return [f"Still at example values: {some(names, _EXAMPLES_NAMED)}."] if names else []


def _pools_table(study: Study) -> Table:
    rows = []
    for at, pool in enumerate(study.scenario.pools):
        path = f"scenario.evening_pool.{at}" if pool in study.scenario.evening_pool else HOSPITAL.case_sd_minutes.path
        lengths = (number(minutes, 0, "min") for minutes in (pool.case_mean_minutes, pool.case_sd_minutes))
        rows.append((pool.name, percent(pool.share), *lengths, ORIGINS[study.origin(path)]))
    ends = study.scenario.day_ends
    caption = "Lengths include turnover."
    if ends:
        caption += " The day lists end as they did in the log, add-ons included."
    elif EVENING in study.scenario.kinds:
        caption += " With no case log, an evening is timed to follow a full day list."
    caption += f" The rooms that may work extra shifts are {some(ends.rooms, 30)}." if ends and ends.rooms else ""
    return Table("Cases that could move to an extra shift", ("", "Share", "Mean", "Spread", "Source"), rows, caption)


def assumptions(study: Study) -> list[Table]:
    hospital, costs = inputs_in_use(study)
    today = _table(study, "The hospital today", hospital)
    if study.scenario.need is None:
        return [today, _table(study, "The expansion", costs)]
    return [today, _table(study, "The need and its costs", costs), _pools_table(study)]
