"""Every input of a study. Forms, help and the printed assumptions use these."""

from orcap_app.exhibits.inputs.field import Field, FieldGroup
from orcap_app.planning.sources import OPTIONAL_KINDS, OWN_DAY_KINDS, ShiftKind
from orcap_app.study.model import Study
from orcap_app.wording import sentence

ORIGINS = {
    "typed": "typed",
    "logged": "logged",
    "example": "example",
    "published": "published",
    "file": "from file",
    "surveyed": "surveyed",
    "simulated": "simulated",
}
SHAPES = (("lognormal", "Lognormal"), ("gamma", "Gamma"), ("normal", "Normal"), ("empirical", "As logged"))
_RELIABILITY = "The share of cases that find the room free at their scheduled start, not counting a room's first."


class _Hospital(FieldGroup):
    name = Field("Hospital", "text", "Printed on every report.")
    currency = Field("Currency", "text", "The symbol before every amount. Changing it converts nothing.")
    rooms = Field("Rooms", "count", "Operating rooms staffed on a working day.")
    cases_per_room = Field("Most cases a room", "count", "The cap on cases scheduled in one room on one day.")
    arrivals_per_day = Field("New cases a day", "number", "Cases added to the queue on an average working day.")
    current_reliability = Field("On time today", "percent", _RELIABILITY, slider=(1, 99))
    day_start = Field(
        "First case at",
        "clock",
        "The first scheduled start of the day, as 24-hour time.",
        write=lambda study, clock: study.with_day_hours("day_start", clock),
    )
    day_end = Field(
        "Day lists end at",
        "clock",
        "The end of the day lists' hours. It sets the space by day.",
        blank="evening",
        write=Study.with_day_end,
    )
    day_lists = Field(
        "Lists are paid",
        "choice",
        "Whether a list is paid until its stated end, or has a cap on cases and is staffed as long as is cheapest.",
        choices=(("hours", "For their hours"), ("paper", "The cheapest hours")),
    )
    weekdays = Field("Lists on", "days", "The days of the week that have day lists.", write=Study.with_weekdays)
    lists_a_week = Field(
        "Lists a week", "count", "A list is one room for one day. Rooms without one stand empty.", blank="all"
    )
    day_use = Field(
        "Hours filled",
        "percent",
        "The share of a list's hours that cases of any kind and their turnovers fill today. A case log measures it.",
        blank="by cases",
    )
    unplanned_minutes_per_room = Field(
        "Emergencies take",
        "number",
        "What emergencies and add-ons take of one room's day. It leaves less space for extra cases.",
        "min",
    )
    working_days_per_year = Field("Working days a year", "number", "Days on which cases are scheduled.")
    case_mean_minutes = Field("Mean case length", "number", "Room time per case, turnover included.", "min")
    case_sd_minutes = Field(
        "Spread of case length",
        "number",
        "The standard deviation of the part of case length that the scheduler cannot foresee.",
        "min",
    )
    case_distribution = Field(
        "Shape of case length",
        "choice",
        "Lognormal suits most surgery. “As logged” takes the shape of an applied case log.",
        choices=SHAPES,
    )
    first_start_mean_minutes = Field("First case late by", "number", "The day's first delay, on average.", "min")
    first_start_sd_minutes = Field("Spread of that delay", "number", "The first delay's standard deviation.", "min")
    margin_per_case = Field("Margin per case", "money", "Revenue less every cost except staffing the room.")
    regular_cost_per_hour = Field("Room cost an hour", "money", "Staffing one room for one regular hour.")
    overtime_premium_per_hour = Field(
        "Overtime premium",
        "money",
        "Paid per room-hour on top of the regular cost. 50% is half of that cost.",
        share_of="scenario.hospital.regular_cost_per_hour",
    )


class _Expansion(FieldGroup):
    rooms = Field("Extra rooms", "count", "Rooms to build, or to open in the evening.")
    cases_per_room = Field("Most cases an extra room", "count", "The cap on cases in one extra room per shift.")
    arrivals_per_day = Field("Extra cases a day", "number", "The new demand that the extra rooms will serve.")
    evening_start = Field(
        "Evening from", "clock", "The evening's first scheduled start. A plan may start later, never earlier."
    )
    profit_polynomial = Field(
        "Typed profit curve",
        "numbers",
        "Profit per shift as a + b×r + c×r², where r is the share on time. Type a; b; c. It replaces the computed "
        "curve.",
        blank="computed",
    )
    build_cost_per_room = Field(
        "Cost to build a room", "money", "Paid when a room is ordered. It may be typed as 4.5M."
    )
    running_cost_per_room_year = Field("Upkeep a year", "money", "What each new room costs a year, apart from staff.")
    most_new_rooms = Field("Most new rooms", "count", "What the site or the capital allows.", blank="no limit")
    evening_setup_cost = Field("Set-up cost", "money", "Paid once, today, if there is to be any extra shift.")
    cost_of_capital = Field("Cost of capital", "percent", "The yearly rate at which later cash is discounted.")
    horizon_years = Field(
        "Horizon", "number", "Years of cash that count. Empty is for ever.", "years", blank="for ever"
    )
    cash_flow_timing = Field(
        "Cash arrives at",
        "choice",
        "Whether a year's profit is counted at its end or at its start.",
        choices=(("end", "Year end"), ("start", "Year start")),
    )


def _launch_cost(what: str) -> Field:
    return Field(f"Launching {what}", "money", f"Paid in each year that has {what} after one that had not.")


class _Need(FieldGroup):
    growth = Field(
        "Growth in demand",
        "percent",
        "The extra cases to plan for, as a share of today's.",
        slider=(0, 50),
        derived=lambda study: round(study.scenario.extra_cases / study.scenario.hospital.arrivals_per_day, 3),
    )
    extra_cases_per_day = Field(
        "Extra cases a day",
        "number",
        "The same in cases, of today's mix. Type either one.",
        derived=lambda study: round(study.scenario.extra_cases, 2),
    )
    latest_finish = Field(
        "Latest finish", "clock", "A full evening ends by then on nine evenings in ten.", blank="none"
    )
    handover = Field(
        "Handover",
        "choice",
        "Whether an evening waits for its own room's day list, or takes whichever rooms come free first.",
        choices=(("own", "Its own room"), ("any", "First free room")),
    )
    most_evening_rooms = Field("Most evening rooms", "count", "How many rooms may open in the evening.", blank="all")
    shortest_shift_hours = Field("Shortest shift", "number", "The least that a shift is staffed and paid.", "hours")
    evening_pay_premium = Field(
        "Evening pay premium", "percent", "Added to both hourly rates in the evening, such as an unsocial-hours rate."
    )
    launch_cost = _launch_cost("evenings")
    evenings = Field(
        "Evenings",
        "days",
        "The weekdays that may have an evening.",
        blank="every working day",
        among="scenario.hospital.weekdays",
        write=Study.with_evenings,
    )
    slot_minutes = Field(
        "Round starts to", "count", "Every scheduled start is rounded up to a multiple of this.", "min"
    )
    bonus_step = Field("Round bonuses up to", "money", "Every bonus is rounded up to a multiple of this; 0 for none.")
    overhead_per_shift = Field(
        "Overhead a shift", "money", "Recovery, porters and sterile supply, however many rooms open."
    )
    most_cases_per_shift = Field("Most cases a shift", "count", "What recovery or the beds can take.", blank="no limit")
    most_of_logged_pool = Field(
        "Share that may move",
        "percent",
        "Of the logged cases that suit an extra shift. The rest need a surgeon, a bed or equipment by day.",
    )
    longest_wait_days = Field(
        "Longest wait for a slot", "number", "The average wait for a place on an extra shift.", "shifts"
    )
    fullest_day_rooms = Field(
        "Lists could fill to",
        "percent",
        "The share of a day list's hours that cases could really fill. The plan counts on that space before it opens "
        "anything. Lists that are fuller today stay so.",
    )


def _shift_hours(kind: ShiftKind) -> FieldGroup:
    one, noun = kind.one, kind.noun
    return FieldGroup(
        f"scenario.{kind}.",
        start=Field(f"{noun} from", "clock", sentence(f"{one}'s first scheduled start")),
        latest_finish=Field(f"{noun} until", "clock", f"A full {noun} ends by then on nine days in ten."),
        pay_premium=Field(f"{noun} pay premium", "percent", f"Added to both hourly rates on {one}."),
        most_rooms=Field(f"Most {noun} rooms", "count", f"How many rooms may open on {one}.", blank="all"),
        launch_cost=_launch_cost(kind.plural),
    )


class _LongerLists(FieldGroup):
    minutes = Field("Longer by", "count", "How much later a longer list is booked and paid to end.", "min")
    pay_premium = Field("Longer list pay premium", "percent", "Added to the hourly rate for the extra time.")
    most_a_week = Field("Most longer lists", "count", "How many day lists a week may be longer.", "a week", blank="all")
    launch_cost = _launch_cost("longer lists")


class _Rented(FieldGroup):
    cost_per_room_year = Field("Rent a year", "money", "For one mobile room. Its staff are paid as in any other.")
    most_rooms = Field("Most rented rooms", "count", "How many could be had, and would fit on the site.")
    launch_cost = _launch_cost("a rented room")


class _Outsourcing(FieldGroup):
    cost_per_case = Field(
        "Outsourced price",
        "money",
        "What another provider is paid for a case, less what the hospital then saves. The margin still counts.",
    )
    most_per_year = Field(
        "Outsource up to", "count", "The cases that the provider could take.", "a year", blank="no limit"
    )
    launch_cost = _launch_cost("outsourcing")


class _Outlook(FieldGroup):
    start = Field(
        "Plan starts in",
        "month",
        "The first year's first month, such as April 2027. It dates every year.",
        blank="no date",
    )
    growth_per_year = Field(
        "Growth a year", "percent", "Compound, on today's cases. It may be negative.", slider=(-2, 10)
    )
    backlog_cases = Field("Backlog", "count", "Patients who are waiting now, beyond the usual queue.", "cases")
    backlog_years = Field("Years to clear it", "number", "The backlog is cleared evenly over so many years.", "years")
    build_months = Field(
        "Building time", "number", "From the order, when a room is paid for, to its first case.", "months"
    )
    room_life_years = Field(
        "A room's life",
        "number",
        "A room loses its value in a straight line, and what is left counts at the horizon.",
        "years",
        blank="ignored",
    )
    lost_per_case = Field(
        "Cost of a case sent away", "money", "What a case costs that is sent elsewhere or not done.", blank="the margin"
    )


class _Waiting(FieldGroup):
    patients = Field("Waiting today", "count", "All who are on the list for an operation.", "patients", blank="no list")
    target_share = Field(
        "Waiting standard",
        "percent",
        "The share of those on the list who must have waited no longer than the target.",
        blank="none",
    )
    target_weeks = Field("Target wait", "number", "The wait that the standard speaks of.", "weeks")
    by_year = Field(
        "Met within", "count", "The standard holds at the end of so many years of the plan, and after.", "years"
    )
    share_today = Field(
        "Within target today",
        "percent",
        "The share of today's list that has waited no longer than the target. It tunes the estimate for later years.",
        blank="estimated",
    )
    leave_per_year = Field(
        "Leave the list each year", "percent", "The share of the list that leaves it in a year with no operation."
    )


class _Questions(FieldGroup):
    people_expected = Field("People you expect", "count", "Respondents in one category, to judge the deck by.")
    grace_minutes = Field("Grace period", "number", "A case this late, or less, still counts as on time.", "min")
    turnover_minutes = Field(
        "Turnover", "number", "Between two cases in a room. State it if the log cannot tell.", "min", blank="as logged"
    )
    method = Field(
        "Method",
        "choice",
        "Exact uses the true distributions. Paper is the approximation as published. Plans always use exact.",
        choices=(("exact", "Exact"), ("paper", "Paper")),
    )
    overlay_paper = Field("Overlay the published method", "switch", "Shows what its timetables promise and deliver.")
    longest_wait_days = Field("Longest average wait", "number", "To get on the schedule; above half a day.", "days")
    least_reliability = Field("On time at least", "percent", _RELIABILITY, slider=(1, 99))
    evening_rooms = Field("Evening rooms", "count", "Fixes how many rooms open. Empty is the cheapest.", blank="best")
    evening_cases_per_room = Field(
        "Most cases in each", "count", "Fixes the evening's cap. Empty is the cheapest.", blank="best"
    )
    promised_reliability = Field(
        "Promise on time",
        "percent",
        "A negotiated share of on-time starts. It holds in every year. Empty is the most profitable one.",
        blank="best",
    )
    must_win = Field(
        "Terms must win",
        "choice",
        "Whom the promise and the bonuses have to win. Terms for the average member win about half.",
        choices=(("average", "The average member"), ("share", "A share"), ("rota", "A full rota")),
    )
    share_to_win = Field("Share to win", "percent", "Of each surveyed category.", slider=(1, 100))
    rota_confidence = Field("Sure of the rota", "percent", "How sure you want to be that each category's rota fills.")
    evenings_a_week = Field(
        "Shifts a week each", "number", "How many extra shifts a week one volunteer works. The cards say so."
    )
    simulated_days = Field("Days to simulate", "count", "Working days after the warm-up. More narrows the intervals.")
    seed = Field("Random seed", "count", "The same seed gives the same simulated patients and resamples.")


class _Improvement(FieldGroup):
    minutes_off = Field("Cases shorter by", "number", "Minutes off the average case, turnover included.", "min")
    mean_cut = Field("And by", "percent", "A further cut in mean case length, as an older study stated it.")
    spread_cut = Field("Spread smaller by", "percent", "A cut in the spread of case length.", slider=(0, 100))
    first_start_cut = Field(
        "First delay smaller by",
        "percent",
        "A cut in both the mean and the spread of the first case's delay.",
        slider=(0, 100),
    )
    share_to_reliability = Field(
        "Spent on punctuality",
        "percent",
        "How much of the saving buys longer buffers; the rest is profit.",
        slider=(0, 100),
    )


class _Deck(FieldGroup):
    size = Field("Cards", "count", "Cards from which the prices are worked out. Twelve take about ten minutes.")
    holdouts = Field(
        "Test cards", "count", "Extra cards that are kept out of the fit, to test whether it predicts them."
    )
    seed = Field("Deck number", "count", "The same number and levels give the same deck on every laptop.")
    reliabilities = Field("On-time levels", "percents", "Separate them with semicolons. Today's is always added.")
    bonuses = Field("Bonus levels", "moneys", "Separate them with semicolons. Span what you might really pay.")
    shift_title = Field("Heading for shift", "text", "Wording on the cards.")
    day_wording = Field("Word for day", "text", "Wording on the cards, such as “Day, 07:30–15:30”.")
    evening_wording = Field("Word for evening", "text", "Wording on the cards, such as “Evening, from 15:30”.")
    day_shift = Field(
        "An extra shift",
        "choice",
        "Whether it replaces one of a person's day shifts or comes on top of them. The cards and the offer say so.",
        choices=(("unstated", "Not stated"), ("replaced", "Replaces a day"), ("kept", "Comes on top")),
    )
    reliability_title = Field("Heading for on time", "text", "Wording on the cards.")
    bonus_title = Field("Heading for bonus", "text", "Wording on the cards.")


def _on_cards(kind: ShiftKind) -> dict[str, Field]:
    example = "Wording on the cards. The plan's hours follow it, unless it has its own."
    return {
        kind: Field(f"Offer {kind.one}", "switch", f"Some cards show {kind.one} in place of a day or an evening."),
        kind.key("wording"): Field(f"Word for {kind.noun}", "text", example),
    }


class _Study(FieldGroup):
    instruction = Field("Instruction", "text", "What each person reads before ranking, on screen and on paper.")
    estimator = Field(
        "Method",
        "choice",
        "How rankings become a category's average prices. Who would accept always comes from HB, hierarchical Bayes.",
        choices=(("logit", "Logit"), ("ols", "OLS"), ("linmap", "LINMAP"), ("hb", "HB")),
    )


class _Printing(FieldGroup):
    title = Field("Title", "text", "The heading of the board report.")
    start_date = Field("Start date", "text", "When the shifts would begin, in your own words.")
    contact = Field("Contact", "text", "Whom staff can ask about the offer.")
    how_to_sign_up = Field("How to sign up", "text", "Such as “Scan the code at Tuesday's staff meeting”.")
    offer_new_terms = Field(
        "Offer today's plan, not the agreed terms",
        "switch",
        "To ask staff about a change. The agreed terms stand, and are audited, until you record new ones.",
    )
    paper = Field("Paper", "choice", "For everything printed.", choices=(("A4", "A4"), ("Letter", "Letter")))


class _Category(FieldGroup):
    name = Field("Category", "text", "A group of staff whose agreement an extra shift needs.")
    staff_per_room = Field("Per room", "number", "How many of them one room needs. 0 leaves them out of the terms.")
    headcount = Field("On staff", "count", "How many could be asked to work extra shifts.", blank="unknown")
    most_bonus = Field("Most bonus", "money", "What pay rules allow for a shift; 0 for none.", blank="no limit")


class _Pool(FieldGroup):
    name = Field("Cases", "text", "A set of cases that could move to an extra shift. All cases always can.")
    share = Field("Share %", "percent", "Their part of all cases.")
    case_mean_minutes = Field("Mean", "number", "Their mean length in minutes, turnover included.", "min")
    case_sd_minutes = Field("Spread", "number", "The whole standard deviation of their length, in minutes.", "min")


class _Service(FieldGroup):
    name = Field("Service", "text", "A surgical service that holds block time.")
    arrivals_per_day = Field("Cases a day", "number", "The service's new cases on an average working day.")
    case_mean_minutes = Field("Mean min", "number", "The service's mean case length, turnover included.")
    case_sd_minutes = Field("Spread min", "number", "The standard deviation of the service's case length.")
    wait_list_use = Field("Standby %", "percent", "The share of its overflow offered to other rooms the day before.")


class _Extra(FieldGroup):
    name = Field("Attribute", "text", "Such as “Team” or “Day of the week”.")
    levels = Field("Levels; today's first", "text", "Separate them with semicolons.")
    offered = Field("On the new shift", "text", "The level that the evening shift will have.")


HOSPITAL = _Hospital("scenario.hospital.")
EXPANSION = _Expansion("scenario.expansion.")
NEED = _Need("scenario.need.")
SHIFT_HOURS = {kind: _shift_hours(kind) for kind in OWN_DAY_KINDS}
LONGER_LISTS = _LongerLists("scenario.longer_lists.")
RENTED = _Rented("scenario.rented.")
OUTSOURCING = _Outsourcing("scenario.outsourcing.")
SOURCE_GROUPS = (*SHIFT_HOURS.values(), LONGER_LISTS, RENTED, OUTSOURCING)
"""Of the sources that have a section of their own."""
OUTLOOK = _Outlook("scenario.outlook.")
WAITING = _Waiting("scenario.waiting.")
QUESTIONS = _Questions("questions.")
IMPROVEMENT = _Improvement("questions.improvement.")
DECK = _Deck("deck_plan.", **{key: field for kind in OPTIONAL_KINDS for key, field in _on_cards(kind).items()})
STUDY = _Study()
PRINTING = _Printing("printing.")
CATEGORY = _Category()
POOL = _Pool()
SERVICE = _Service()
EXTRA = _Extra()
GROUPS = (
    HOSPITAL,
    EXPANSION,
    NEED,
    *SOURCE_GROUPS,
    OUTLOOK,
    WAITING,
    QUESTIONS,
    IMPROVEMENT,
    DECK,
    STUDY,
    PRINTING,
    CATEGORY,
    POOL,
    SERVICE,
    EXTRA,
)
