"""The inputs of a plan: the hospital's question in its own words, the finer points, and the money."""

from dataclasses import replace
from functools import partial

from orcap_app.errors import InputError
from orcap_app.exhibits.inputs.field import Field
from orcap_app.exhibits.inputs.fields import (
    EXPANSION,
    LONGER_LISTS,
    NEED,
    OUTLOOK,
    OUTSOURCING,
    POOL,
    RENTED,
    SHIFT_HOURS,
    SOURCE_GROUPS,
    WAITING,
)
from orcap_app.exhibits.plan.dates import Calendar
from orcap_app.planning.inputs import LONGEST_OUTLOOK_YEARS, clock_minutes
from orcap_app.study.model import Study
from orcap_app.ui.dialogs import announce
from orcap_app.ui.session import Session
from orcap_app.ui.tabs.recommendation import has_level_plan, has_no_plan, has_outlook, has_plan
from orcap_app.ui.widgets.basics import button
from orcap_app.ui.widgets.form import Form
from orcap_app.ui.widgets.grid import Column, Grid
from orcap_app.wording import clock, count


def _with_finish(study: Study, finish: str | None) -> Study:
    if finish is None:
        raise InputError("needs a time while an evening is ticked")
    return study.with_value(NEED.latest_finish.path, finish)


def _with_whole_years(study: Study, years: float) -> Study:
    if years % 1 or not 1 <= years <= LONGEST_OUTLOOK_YEARS:
        raise InputError(f"must be 1 to {LONGEST_OUTLOOK_YEARS} whole years")
    if years < (due := study.get(WAITING.by_year.path) or 0):
        raise InputError(f"must be at least {due} years, since the waiting standard is due in year {due}")
    return study.with_value(EXPANSION.horizon_years.path, years)


def _with_standard_due(study: Study, year: float) -> Study:
    if year > study.outlook_horizon:
        raise InputError(f"must be at most {study.outlook_horizon}: it counts the years of the plan, from 1")
    return study.with_value(WAITING.by_year.path, year)


_HOME_BY = replace(NEED.latest_finish, label="Staff home by", write=_with_finish)
_STEP = replace(
    NEED.extra_cases_per_day,
    label="Extra cases at once",
    unit="a day",
    help="Extra cases a day that come at once and stay, such as a new service. Growth comes on top.",
)
_WHOLE_YEARS = replace(EXPANSION.horizon_years, blank="", help="Years of cash that count.", write=_with_whole_years)
_DUE = replace(WAITING.by_year, write=_with_standard_due)
_EVERY_DAY = Field(
    "An evening on every working day, or on none",
    "switch",
    "Otherwise the plan uses only as many of the ticked evenings as it needs.",
    path=NEED.evenings.path,
    write=lambda study, on: study.with_evenings(None if on else study.scenario.hospital.weekdays),
)


def offer_a_plan(form: Form, session: Session) -> None:
    older = form.part(has_no_plan)
    older.heading("This study has no plan")
    older.hint(
        "It sets a typed evening against as many new rooms. "
        "A plan finds the evening from your growth and a latest finish."
    )
    older.add(button("Make a plan", lambda: session.edit(session.study.with_plan(), "Make a plan"), "primary"))


def ask_the_typed_evening(form: Form) -> None:
    """The evening's shape, for a study that has no plan to find it."""
    shape = EXPANSION.rooms, EXPANSION.cases_per_room, EXPANSION.arrivals_per_day, EXPANSION.evening_start
    form.part(has_no_plan).section("The extra rooms", *shape, EXPANSION.profit_polynomial)


def _offer_an_outlook(form: Form, session: Session) -> None:
    def accept() -> None:
        session.edit(session.study.with_outlook(), "Plan year by year")
        horizon = count(session.study.outlook_horizon, "year")
        announce(
            form,
            f"The horizon is {horizon}: a plan by years needs 1 to {LONGEST_OUTLOOK_YEARS} whole ones. "
            "Your extra cases stay, under More, as “Extra cases at once”.",
        )

    form.add(button("Plan year by year", accept))
    form.hint(f"Adds yearly growth and the waiting list. The horizon becomes 1 to {LONGEST_OUTLOOK_YEARS} whole years.")


def _if_stated(form: Form, *fields: Field) -> None:
    """Each shows only while the study has its section."""
    for field in fields:
        form.part(partial(Study.has_place_for, path=field.path)).section("", field)


def _offer_a_source(form: Form, session: Session, label: str, help: str, *fields: Field) -> None:
    """A tick box that permits it, and under that its main inputs."""
    path = fields[0].path.rpartition(".")[0]

    def write(study: Study, permitted: bool) -> Study:
        return study.with_section(permitted, path.removeprefix("scenario."), session.earlier())

    form.switch(Field(label, "switch", help, path=path, write=write), bool)
    form.part(lambda study: study.get(path) is not None).section("", *fields)


def _has_backlog(study: Study) -> bool:
    return study.scenario.future.backlog_cases > 0


def _has_list(study: Study) -> bool:
    return study.scenario.waiting is not None


def _due_date(study: Study) -> str:
    calendar, year = Calendar.of(study.scenario), study.get(WAITING.by_year.path)
    return f"Year {year} ends in {calendar.end_of(year)}." if calendar.start else ""


def _ask_who_is_waiting(form: Form, session: Session) -> None:
    """A study that has a backlog keeps it, until it is turned into a list."""

    form.part(_has_backlog).section("", OUTLOOK.backlog_cases, OUTLOOK.backlog_years)
    patients = replace(WAITING.patients, write=lambda study, typed: study.with_waiting(typed, session.earlier()))
    form.part(lambda study: has_outlook(study) and not _has_backlog(study)).section("", patients)
    form.part(_has_list).section("", WAITING.target_share, WAITING.target_weeks)
    standard = form.part(lambda study: bool(study.get(WAITING.target_share.path)))
    standard.section("", _DUE)
    standard.told(_due_date)


def _offer_a_list(form: Form, session: Session) -> None:
    def as_a_list() -> None:
        session.edit(session.study.with_waiting(session.study.scenario.future.backlog_cases), "Plan the waiting list")
        announce(form, "The backlog is now the list, and nobody is sent away. Type all who are waiting today.")

    form.add(button("Plan the waiting list instead of a backlog", as_a_list))


def _day_hours(study: Study) -> str:
    scenario = study.scenario
    words = f"Day lists end at {scenario.day_end}, as typed under Hospital."
    if scenario.longer_lists:
        words += f" A longer one ends at {clock(clock_minutes(scenario.day_end) + scenario.longer_lists.minutes)}."
    return words


def ask_the_question(form: Form, session: Session) -> None:
    form.heading("What is coming?")
    form.part(has_outlook).section("", OUTLOOK.start, OUTLOOK.growth_per_year)
    _ask_who_is_waiting(form, session)
    level = form.part(has_level_plan)
    level.section("", NEED.growth, NEED.extra_cases_per_day)
    _offer_an_outlook(level, session)
    form.section("When could you open?", NEED.evenings)
    form.part(lambda study: study.get(NEED.evenings.path) != ()).section("", _HOME_BY)
    for kind, hours in SHIFT_HOURS.items():
        help = f"Whether rooms may open on {kind.plural}."
        _offer_a_source(form, session, kind.label, help, hours["start"], hours["latest_finish"])
    help = "Whether some day lists may end later, with the same team. A year has these or evenings, but not both."
    _offer_a_source(form, session, "Longer lists", help, LONGER_LISTS.minutes, LONGER_LISTS.most_a_week)
    form.told(_day_hours)
    form.section("Or would you build?", EXPANSION.build_cost_per_room)
    form.part(has_outlook).section("", OUTLOOK.build_months)
    help = "Whether a mobile room could be hired by the year."
    _offer_a_source(form, session, "Rent a room", help, RENTED.cost_per_room_year)
    help = "Whether another provider could do some cases."
    _offer_a_source(form, session, "Outsource", help, OUTSOURCING.cost_per_case, OUTSOURCING.most_per_year)


def _ask_of_each_kind(form: Form, name: str) -> None:
    _if_stated(form, *(hours[name] for hours in SHIFT_HOURS.values()))


def _has_logged_pool(study: Study) -> bool:
    return any(pool.logged_cases for pool in study.scenario.evening_pool)


def ask_the_finer_points(form: Form, session: Session) -> None:
    def new_pool(name: str) -> dict[str, object]:
        hospital = session.study.scenario.hospital
        mean, spread = max(round(hospital.case_mean_minutes * 0.6), 1), round(hospital.case_sd_minutes * 0.6)
        return {"name": name, "share": 0.25, "case_mean_minutes": mean, "case_sd_minutes": spread}

    _offer_a_list(form.part(_has_backlog), session)
    form.section("What a shift may do", EXPANSION.evening_start, NEED.handover, NEED.most_evening_rooms)
    _ask_of_each_kind(form, "most_rooms")
    form.section("", NEED.most_cases_per_shift, NEED.shortest_shift_hours, NEED.slot_minutes, NEED.longest_wait_days)
    form.switch(_EVERY_DAY, lambda days: days is None)
    form.heading("Cases that could move")
    form.add(Grid(session, "set", "scenario.evening_pool", [Column(field) for field in POOL], new_pool))
    form.hint("Shorter cases fit an evening better. A case log fills this in.")
    form.part(_has_logged_pool).section("", NEED.most_of_logged_pool)
    form.section("Rooms and demand", EXPANSION.most_new_rooms)
    _if_stated(form, RENTED.most_rooms)
    form.part(has_outlook).section("", _STEP)
    form.part(_has_list).section("The waiting list", WAITING.share_today, WAITING.leave_per_year)


def ask_the_money(form: Form) -> None:
    form.heading("Building")
    form.part(has_no_plan).section("", EXPANSION.build_cost_per_room)
    form.section("", EXPANSION.running_cost_per_room_year)
    form.part(has_outlook).section("", OUTLOOK.room_life_years)
    form.section("Extra shifts", EXPANSION.evening_setup_cost)
    form.part(has_plan).section("", NEED.overhead_per_shift, NEED.evening_pay_premium)
    _ask_of_each_kind(form, "pay_premium")
    _if_stated(form, LONGER_LISTS.pay_premium)
    form.part(has_plan).section("Launch costs", NEED.launch_cost)
    _if_stated(form, *(group["launch_cost"] for group in SOURCE_GROUPS))
    form.section("Counting the money", EXPANSION.cost_of_capital)
    form.part(has_outlook).section("", _WHOLE_YEARS)
    sends_away = form.part(lambda study: has_outlook(study) and not _has_list(study))
    sends_away.section("", replace(OUTLOOK.lost_per_case, label="A case sent away"))
    form.part(lambda study: not has_outlook(study)).section("", EXPANSION.horizon_years)
    form.section("", EXPANSION.cash_flow_timing)
