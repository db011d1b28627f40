"""The inputs behind a result, and where each came from."""

from orcap_app.exhibits.field import Field
from orcap_app.exhibits.fields import EXPANSION, GROUPS, HOSPITAL, NEED, ORIGINS, OUTLOOK, SATURDAY
from orcap_app.exhibits.table import Table
from orcap_app.study.cautions import made_up_inputs, simulated_rankings
from orcap_app.study.model import Study
from orcap_app.wording import count, listed, number, percent, some


def _table(study: Study, title: str, fields: list[Field]) -> Table:
    rows = [(f.label, f.shown(study.get(f.path), study.currency), ORIGINS[study.origin(f.path)]) for f in fields]
    return Table(title, ("Input", "Value", "Source"), rows)


def why_illustrative(study: Study, for_staff: bool = False) -> list[str]:
    """The inputs that earn a result its mark. Staff are not told of margins."""
    paths, simulated = made_up_inputs(study), simulated_rankings(study)
    fields = [field for group in GROUPS for field in group if field.path in paths]
    names = dict.fromkeys(
        "the money figures" if for_staff and field.kind == "money" else field.label.lower() for field in fields
    )
    causes = [f"these are still examples: {listed(list(names))}"] * bool(names)
    causes += [f"{count(simulated, 'ranking is', 'rankings are')} simulated"] * bool(simulated)
    return [f"For illustration only, because {', and '.join(causes[::-1])}."] if causes else []


def examples_left(study: Study) -> list[str]:
    """A caution for the lesser inputs that nobody has looked at, once the main ones are the hospital's own."""
    lesser = (
        *(
            (HOSPITAL.rooms, HOSPITAL.arrivals_per_day, NEED.latest_finish, NEED.handover)
            if study.scenario.need
            else ()
        ),
        HOSPITAL.current_reliability,
        HOSPITAL.overtime_premium_per_hour,
        HOSPITAL.working_days_per_year,
        EXPANSION.running_cost_per_room_year,
        EXPANSION.evening_setup_cost,
        EXPANSION.horizon_years,
    )
    fields = [field for field in lesser if study.origin(field.path) == "example"]
    names = [f"{field.label.lower()} ({field.shown(study.get(field.path), study.currency)})" for field in fields]
    return [f"Still at example values: {listed(names)}."] if names and not made_up_inputs(study) else []


def _pools_table(study: Study) -> Table:
    rows = [
        (
            pool.name,
            percent(pool.share),
            number(pool.case_mean_minutes, 0, "min"),
            number(pool.case_sd_minutes, 0, "min"),
            ORIGINS[
                study.origin(
                    f"scenario.evening_pool.{at}"
                    if at < len(study.scenario.evening_pool)
                    else HOSPITAL.case_sd_minutes.path
                )
            ],
        )
        for at, pool in enumerate(study.scenario.pools)
    ]
    ends = study.scenario.day_ends
    caption = "Lengths include turnover. The day lists end " + (
        "as they did in the log, add-ons included." if ends else "as full ones would in the model."
    )
    caption += f" The rooms that may work extra shifts are {some(ends.rooms, 30)}." if ends and ends.rooms else ""
    return Table("Cases that could move to an extra shift", ("", "Share", "Mean", "Spread", "Source"), rows, caption)


def assumptions(study: Study) -> list[Table]:
    hospital = _table(study, "The hospital today", [f for f in HOSPITAL if f not in (HOSPITAL.name, HOSPITAL.currency)])
    if study.scenario.need is None:
        return [hospital, _table(study, "The expansion", list(EXPANSION))]
    planned = EXPANSION.rooms, EXPANSION.cases_per_room, EXPANSION.arrivals_per_day, EXPANSION.profit_polynomial
    stated = [field for field in NEED if field.blank or study.get(field.path) is not None]
    if not any(pool.logged_cases for pool in study.scenario.evening_pool):
        stated.remove(NEED.most_of_logged_pool)
    stated += list(SATURDAY) if study.scenario.saturday else []
    stated += list(OUTLOOK) if study.scenario.outlook else []
    costs = [field for field in EXPANSION if field not in planned]
    return [hospital, _table(study, "The need and its costs", [*stated, *costs]), _pools_table(study)]
